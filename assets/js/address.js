// The address holds the whole state, so it can be shared and reloaded, and back and forward work.

import { post } from "./api.js";
import { byId, element } from "./dom.js";
import { readStored } from "./kept.js";
import { explain, showNotice } from "./messages.js";
import { change, FROM_ADDRESS, onChange } from "./state.js";

const ONE_GESTURE_MS = 1000;
const COPIED_MS = 2000;

let last = { cause: "", time: 0 };
let startsNewStep = false;
let turn = 0; // rises with every change, so that a slow link never undoes a later choice

export function recordLink(link) {
  if (location.hash !== `#${link}`) history[startsNewStep ? "pushState" : "replaceState"](null, "", `#${link}`);
  startsNewStep = false;
  byId("copy-link").disabled = false;
}

async function openAddress(isFirst) {
  const link = location.hash.slice(1);
  const myTurn = ++turn;
  const problems = [];
  let opened = {};
  try {
    if (link) opened = await post("open", { link });
    // A page's name alone says nothing about the scenarios, so it takes none away.
    if (link && !link.includes("/")) opened = { page: opened.page };
  } catch (error) {
    const shown = isFirst ? "This is the opening example instead." : "Your own choices are unchanged.";
    problems.push(`That link could not be opened: ${explain(error, "link")} ${shown}`);
  }
  try {
    if (isFirst) opened.compared ??= await readStored();
  } catch (error) {
    problems.push(`Your kept scenarios could not be opened: ${explain(error)}`);
  }
  showNotice(problems.join(" "));
  if (myTurn === turn) change(opened, FROM_ADDRESS);
}

async function copyLink({ target }) {
  let copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  if (!copied) {
    // A room served over plain HTTP has no clipboard API.
    const box = element("textarea", { value: location.href, className: "unseen" });
    target.after(box);
    box.select();
    copied = document.execCommand("copy");
    box.remove();
    target.focus();
  }
  if (!copied) return showNotice("This browser would not copy the link. Copy it from the address bar.");
  target.textContent = "Link copied";
  setTimeout(() => (target.textContent = "Copy link"), COPIED_MS);
}

export function connectAddress() {
  onChange((cause) => {
    const time = performance.now();
    const sameGesture = cause && cause === last.cause && time - last.time < ONE_GESTURE_MS;
    startsNewStep = cause !== FROM_ADDRESS && (startsNewStep || !sameGesture);
    last = { cause, time };
    turn += 1;
    if (cause !== FROM_ADDRESS) showNotice("");
    byId("copy-link").disabled = true; // until the address has caught up
  });
  byId("copy-link").addEventListener("click", copyLink);
  window.addEventListener("popstate", () => openAddress(false));
  return openAddress(true);
}
