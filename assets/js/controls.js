// Keeps the Dash widgets (tbdash/pages/controls.py) and the form in step.

import { same } from "./dom.js";
import { change, choices, onChange } from "./state.js";

// By key and part: its Dash id, the value it is known to show, and whether the visitor has touched it since.
const widgets = new Map();
const lastNumber = {}; // by key, to return to when "lifelong" is unticked
const lastAboveZero = {}; // by key, to return to when a strategy needs it again

const isWord = (key, value) => widgets.has(`${key} word:${value}`);
const isAboveZero = (value) => Number(value) !== 0; // a word, such as "country", counts
const firstMatch = (table, matches) =>
  Object.keys(table).find((name) => Object.entries(table[name]).every(matches));

/** How each part of a value is shown, and what an edit of that part makes of the value. */
const PARTS = {
  whole: { show: (_, value) => value, edit: (_, shown) => shown },
  number: { show: (key, value) => (isWord(key, value) ? "" : String(value)), edit: (_, shown) => shown ?? "" },
  level: { show: (key, value) => (isWord(key, value) ? 0 : Number(value)), edit: (_, shown) => shown },
  word: {
    show: (_, value, word) => value === word,
    edit: (key, ticked, word) => (ticked ? word : (lastNumber[key] ?? "")),
  },
  item: {
    show: (_, value, index) => String(value[index]),
    edit: (key, shown, index) => choices.form[key].map((old, at) => (at === Number(index) ? (shown ?? "") : old)),
  },
};

/** Controls that are no key of their own, but set several. */
const shortcutsFor = ({ presets, strategies, form: defaults }) => ({
  preset: {
    show: () => firstMatch(presets, ([key, value]) => String(choices.form[key]) === String(value)) ?? null,
    // The old name would now label another scenario.
    edit: (name) => ({ ...presets[name], name: "" }),
  },
  strategy: {
    show: () => firstMatch(strategies, ([key, used]) => isAboveZero(choices.form[key]) === used) ?? "",
    edit(name) {
      const edits = {};
      for (const [key, used] of Object.entries(strategies[name] ?? {})) {
        if (isAboveZero(choices.form[key])) lastAboveZero[key] = choices.form[key];
        edits[key] = used ? (lastAboveZero[key] ?? defaults[key]) : 0;
      }
      return edits;
    },
  },
});

export function connectControls(settings) {
  const shortcuts = shortcutsFor(settings);

  function readWidgets() {
    const edits = {};
    let cause = "";
    for (const { id, value } of window.tbdashWidgets ?? []) {
      const name = `${id.key} ${id.part}`;
      const known = widgets.get(name);
      widgets.set(name, { ...known, id, value });
      // Some widgets report a value that was written to them, late enough to undo a newer one.
      if (!known?.touched || same(known.value ?? "", value ?? "")) continue;
      const [part, detail] = id.part.split(":");
      const shortcut = shortcuts[id.key];
      Object.assign(edits, shortcut ? shortcut.edit(value) : { [id.key]: PARTS[part].edit(id.key, value, detail) });
      cause = shortcut ? "" : id.key;
    }
    if (Object.keys(edits).length) change({ form: edits }, cause);
    else writeWidgets();
  }

  function writeWidgets() {
    for (const widget of widgets.values()) {
      const { key, prop } = widget.id;
      const [part, detail] = widget.id.part.split(":");
      const value = shortcuts[key] ? shortcuts[key].show() : PARTS[part].show(key, choices.form[key], detail);
      if (same(widget.value ?? "", value ?? "")) continue;
      Object.assign(widget, { value, touched: false });
      window.dash_clientside.set_props(widget.id, { [prop]: value });
    }
    for (const readout of document.querySelectorAll(".field-readout")) {
      const { key, readout: unit } = readout.parentElement.dataset;
      readout.textContent = choices.form[key] + unit;
    }
  }

  function remember() {
    for (const [key, value] of Object.entries(choices.form)) {
      if (!isWord(key, value)) lastNumber[key] = value;
    }
  }

  function noteTouch({ target }) {
    // A list's options are drawn outside its field, but the field keeps the focus.
    const field = target.closest?.(".field") ?? document.activeElement.closest(".field");
    for (const widget of widgets.values()) widget.touched ||= widget.id.key === field?.dataset.key;
  }

  /** Enter, or leaving the box, finishes a number. It applies before any button pressed next can miss it. */
  function commitNumber({ type, key: pressed, target }) {
    if ((type === "keydown" && pressed !== "Enter") || !/"part":"(number|item:\d)"/.test(target.id)) return;
    const { key, part } = JSON.parse(target.id);
    if (same(widgets.get(`${key} ${part}`).value ?? "", target.value)) return;
    const [kind, detail] = part.split(":");
    change({ form: { [key]: PARTS[kind].edit(key, target.value, detail) } }, key);
  }

  for (const event of ["pointerdown", "click", "keydown", "input"]) window.addEventListener(event, noteTouch, true);
  for (const event of ["keydown", "change"]) window.addEventListener(event, commitNumber, true);
  onChange(remember);
  onChange(writeWidgets);
  window.addEventListener("tbdash:widgets", readWidgets);
  readWidgets();
  remember();
}
