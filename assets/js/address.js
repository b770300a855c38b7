// The address holds the whole state, so it can be shared and reloaded, and back and forward work.

import { post } from "./api.js";
import { byId, element } from "./dom.js";
import { showNotice } from "./messages.js";
import { change, onChange } from "./state.js";

const FROM_ADDRESS = "address";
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

async function openAddress(whatIsShown) {
  const link = location.hash.slice(1);
  const myTurn = ++turn;
  let opened = {};
  try {
    if (link) opened = await post("open", { link });
    showNotice("");
  } catch (error) {
    const field = error.field && error.field !== "link" ? `${error.field}: ` : "";
    showNotice(`That link could not be opened: ${field}${error.message} ${whatIsShown}`);
  }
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
  window.addEventListener("popstate", () => openAddress("Your own choices are unchanged."));
  return openAddress("This is the opening example instead.");
}
