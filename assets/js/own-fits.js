// The visitor's own fits: kept in this browser, and named by the scenario when they are in use.

import { post } from "./api.js";
import { button, byId, element, same } from "./dom.js";
import { change, choices, onChange } from "./state.js";

const PREFIX = "tbdash fit ";
const unstored = new Map(); // what the browser had no room for, or would not keep

/** Storage can be full or forbidden. Says whether it worked. */
export function attempt(action) {
  try {
    return action() ?? true;
  } catch {
    return false;
  }
}

export function keptFits() {
  const keys = (attempt(() => Object.keys(localStorage)) || []).filter((key) => key.startsWith(PREFIX));
  const stored = keys.map((key) => attempt(() => JSON.parse(localStorage[key]))).filter((fit) => fit.name);
  return [...stored, ...unstored.values()].sort((a, b) => b.time - a.time);
}

export function keep(fit) {
  const kept = { ...fit, time: Date.now() };
  unstored.delete(fit.name);
  if (!attempt(() => localStorage.setItem(PREFIX + fit.name, JSON.stringify(kept)))) {
    unstored.set(fit.name, { ...kept, unstored: true });
  }
}

export function forget(fit) {
  unstored.delete(fit.name);
  attempt(() => localStorage.removeItem(PREFIX + fit.name));
  stopUsing(fit.name);
}

export const namesInUse = () => choices.form.calibrations || [];
export const stopUsing = (name) => change({ form: { calibrations: namesInUse().filter((each) => each !== name) } });

/** It replaces any other fit of that model to that country, and its country is brought on screen. */
export function use({ name, model, iso3 }) {
  const others = namesInUse().filter((each) => !each.startsWith(`${model}-${iso3}-`));
  const where = choices.form.where.includes(iso3) ? choices.form.where : [iso3];
  change({ form: { calibrations: [...others, name], model, where } });
}

const banner = element("div", { id: "own-banner", role: "status" });
let shownFor = [];

/** Says which fits are in use, and sends the server those that it has lost. */
export async function checkFits() {
  const names = (shownFor = namesInUse());
  if (!names.length) return banner.replaceChildren();
  try {
    const { fits } = await post("own/held", { names });
    const lost = keptFits().filter((kept) => fits.some(({ name, held }) => name === kept.name && !held));
    const restored = await Promise.all(lost.map(({ name, content }) => post("own/load", { name, content })));
    if (restored.some(({ name }) => names.includes(name))) {
      shownFor = null;
      return change({});
    }
    if (shownFor === names) drawBanner(fits.map(({ title }) => title).join("; "));
  } catch {
    // The results' own request says what is wrong.
    if (shownFor === names) drawBanner(names.map((name) => name.split("-")[1]).join("; "));
  }
}

function drawBanner(titles) {
  banner.replaceChildren(
    element("p", {}, element("b", {}, "Your own data: "), `${titles}. Results that use them say so.`),
    button("Stop using them", () => change({ form: { calibrations: "" } })),
  );
}

export function connectOwnFits() {
  byId("notice").before(banner);
  onChange(() => same(shownFor, namesInUse()) || checkFits());
  // Most visitors never open the page, so its scripts wait until then.
  let drawn;
  onChange(() => {
    if (choices.page !== "your-data") return;
    drawn ??= import("./own-page.js").then((page) => page.drawOwnPage()).catch(() => (drawn = null));
  });
}
