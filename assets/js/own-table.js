// The figures to be fitted, as boxes that can be corrected, with the fit's progress beside each.

import { element } from "./dom.js";

const BOXES = { year: "Year", best: "Best estimate", lo: "Lowest", hi: "Highest" };
const TYPED = "Entered on the page.";

// As in tbdash/figures/own_data.py.
const keyOf = ({ cells }) => `${cells.measure} ${cells.age_min} ${cells.age_max} ${Number(cells.year)}`;

/** What the server reads. A row that is not used is sent empty, so that nothing is borrowed in its place. */
export const cellsOf = (rows) => rows.map(({ cells, used }) => (used ? cells : { ...cells, best: "", lo: "", hi: "" }));

/** A ticked row with nothing in it must not pass for one that was used. */
export const firstEmpty = (rows) =>
  rows.findIndex(({ used, cells: { best, lo, hi } }) => used && !/\d/.test(best + lo + hi));

export function figuresTable(rows, onEdit) {
  const lines = rows.map((row) => line(row, onEdit));
  const headings = ["Use", "Figure", ...Object.values(BOXES), "The model so far"];
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  return {
    node: element("table", {}, element("thead", {}, head), element("tbody", {}, ...lines.map(({ node }) => node))),
    showFit: (closeness = {}, missed = []) =>
      rows.forEach((row, at) => {
        lines[at].showFit(row.used && closeness[keyOf(row)]);
        lines[at].mark(row.used && missed.includes(keyOf(row)) ? "In conflict." : "");
      }),
    mark(at, message) {
      lines[at].mark(message);
      lines[at].node.querySelector("input[type=text]").focus();
    },
  };
}

function line(row, onEdit) {
  const note = element("small", {}, row.cells.note);
  const problem = element("strong");
  const progress = element("td", { className: "closeness" });
  const tick = element("input", { type: "checkbox", checked: row.used, ariaLabel: `Use ${row.label}` });
  const edited = (used) => {
    tick.checked = row.used = used;
    node.classList.toggle("unused", !used);
    onEdit();
  };
  tick.onchange = () => edited(tick.checked);

  function box([name, heading]) {
    if (row.is_input && (name === "lo" || name === "hi")) return element("td");
    const oninput = ({ target }) => {
      row.cells[name] = target.value;
      note.textContent = row.cells.note = TYPED;
      edited(true);
    };
    const properties = { type: "text", inputMode: "decimal", autocomplete: "off", value: row.cells[name], oninput };
    return element("td", {}, element("input", { ...properties, ariaLabel: `${row.label}: ${heading}` }));
  }

  const node = element(
    "tr",
    { className: row.used ? "" : "unused" },
    element("td", {}, tick),
    element("th", { scope: "row" }, row.label, element("small", {}, `${row.unit}. `, note), problem),
    ...Object.entries(BOXES).map(box),
    progress,
  );
  return {
    node,
    mark(message) {
      problem.textContent = message;
      node.classList.toggle("marked", Boolean(message));
    },
    showFit(closeness) {
      if (!closeness) return progress.replaceChildren(row.is_input && row.used ? "Used as it is" : "");
      const [from, to] = closeness.span;
      const bar = element("i", { style: `left: min(${100 * from}%, 100% - 4px); width: ${100 * (to - from)}%` });
      const gauge = element("span", { className: `gauge${closeness.met ? " met" : ""}`, ariaHidden: "true" }, bar);
      progress.replaceChildren(gauge, `${closeness.met ? "✓ " : ""}${closeness.text}`);
    },
  };
}
