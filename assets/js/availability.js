// Disables each model, option and place that cannot serve the current choices, with its reason.

import { post } from "./api.js";
import { same } from "./dom.js";
import { choices, onChange } from "./state.js";

// Long enough that this never competes with a redraw.
const PAUSE_MS = 300;

const applied = new Map();
let timer;
let serial = 0;

async function refresh() {
  const asked = serial;
  // If the choices are not valid, or the server is away, the results' own request says so.
  const answer = await post("available", { form: choices.form }).catch(() => null);
  if (!answer || asked !== serial) return;
  for (const { id, props } of answer.widgets) {
    const name = `${id.key} ${id.part}`;
    if (same(applied.get(name), props)) continue;
    applied.set(name, props);
    window.dash_clientside.set_props(id, props);
  }
}

export const connectAvailability = () =>
  onChange(() => {
    serial += 1;
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  });
