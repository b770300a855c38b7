// Blocks that lead to the scenario's controls, or set a cost for all countries or for one.

import { button, byId, element } from "./dom.js";
import { goTo } from "./messages.js";
import { change } from "./state.js";

const BY_COUNTRY = "economics.by_country";
const field = (key) => document.querySelector(`#sidebar .field[data-key="${key}"]`);

export function shortcutButtons(node) {
  return {
    draw({ title, keys }) {
      const buttons = Object.entries(keys).map(([key, label]) => button(label, () => goTo(field(key))));
      node.replaceChildren(element("span", {}, title), ...buttons);
    },
  };
}

/** The tables by country as their control holds them: one line of TOML for each value. */
const asLines = (tables) =>
  Object.entries(tables)
    .flatMap(([iso3, values]) => Object.entries(values).map(([key, value]) => `${iso3}.${key} = ${JSON.stringify(value)}`))
    .join("\n");

/** The number typed, or else what is wrong with it. */
function read(typed, { low, high, unit, is_whole: isWhole }) {
  const text = typed.replace(/\s/g, "");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    return { problem: `“${text}” can be read two ways. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.` };
  }
  const number = /^\d*[.,]?\d+$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  if (number >= low && number <= high && (!isWhole || Number.isInteger(number))) return { number };
  return { problem: `Enter a ${isWhole ? "whole " : ""}number from ${low} to ${high}${unit && ` (${unit})`}.` };
}

export function overridesForm(node) {
  let block;
  const [input, scope] = [element("select"), element("select")];
  const [forOne, forAll] = [element("option", { value: "one" }), element("option", { value: "all" }, "All countries")];
  scope.append(forOne, forAll);
  const box = element("input", { inputMode: "decimal", autocomplete: "off" });
  const said = element("p", { role: "status" });
  const labelled = (text, control) => element("label", {}, text, Object.assign(control, { ariaLabel: text }));
  const declared = () => block.inputs.find(({ key }) => key === input.value);

  /** With no number, goes back to the value that the dashboard comes with. */
  function set(number) {
    // `block.by_country` is then older than its control, and writing it back would undo an edit.
    if (!["done", "partial"].includes(byId("main").dataset.phase)) {
      return (said.textContent = "Nothing was changed. Wait for the results, or correct the problem shown above.");
    }
    const { key, label, usual, is_share: isShare } = declared();
    const tables = structuredClone(block.by_country);
    const own = (tables[block.iso3] ??= {});
    if (scope.value === "all") {
      const others = Object.keys(tables).filter((iso3) => key in tables[iso3]);
      const kept = others.length ? ` Values set for one country still win: ${others.join(", ")}.` : "";
      said.textContent = `${label}: ${number === undefined ? "reset" : "changed"} for all countries.${kept}`;
      return change({ form: { [`economics.${key}`]: number ?? usual } });
    }
    if (number === undefined) delete own[key];
    else own[key] = isShare ? Number((number / 100).toPrecision(12)) : number;
    said.textContent = `${label}: ${number === undefined ? "reset" : "changed"} for ${block.country}.`;
    change({ form: { [BY_COUNTRY]: asLines(tables) } });
  }

  function onsubmit(event) {
    event.preventDefault();
    const { number, problem } = read(box.value, declared());
    box.ariaInvalid = String(Boolean(problem));
    if (problem) said.textContent = `Nothing was changed. ${problem}`;
    else set(number);
  }

  const controls = [labelled("Input", input), labelled("For", scope), labelled("New value", box)];
  const buttons = [element("button", {}, "Use this value"), button("Reset it", () => set())];
  node.append(element("h2", {}, "Use your own figure"), element("form", { onsubmit }, ...controls, ...buttons), said);

  return {
    draw(newer) {
      block = newer;
      forOne.textContent = `${block.country} only`;
      if (input.length) return;
      input.append(...block.inputs.map(({ key, label, unit }) => new Option(unit ? `${label} (${unit})` : label, key)));
      input.value = "ds_treatment_cost";
    },
  };
}
