// Asks the server about the current choices, draws what is ready, and asks again until it is complete.

import { recordLink } from "./address.js";
import { post, Problem } from "./api.js";
import { clearBlocks, drawBlocks } from "./blocks.js";
import { plotlyLoaded } from "./chart.js";
import { clearProblem, showNotice, showProblem, showProgress } from "./messages.js";
import { checkFits } from "./own-fits.js";
import { choices, onChange } from "./state.js";

// A lone change is sent at once. During a drag, changes closer together than this wait for a pause.
const PAUSE_MS = 70;
const RECONNECT_MS = 3000;

// Not crypto.randomUUID, which a room served over plain HTTP lacks.
const visitor = crypto.getRandomValues(new Uint32Array(4)).join("-");
let serial = 0;
let connection = new AbortController();
let timer;
let lastChange = -Infinity;
let pageDrawn;

function restart() {
  serial += 1;
  connection.abort();
  connection = new AbortController();
  clearTimeout(timer);
  if (choices.page !== pageDrawn) clearBlocks();
  pageDrawn = choices.page;
  showProgress("stale", "Working out your scenario…", 0);
  const dragging = performance.now() - lastChange < PAUSE_MS;
  lastChange = performance.now();
  if (dragging) timer = setTimeout(follow, PAUSE_MS);
  else follow();
}

async function follow() {
  const question = { ...choices, visitor, serial };
  const { signal } = connection;
  // The outcome is a value even when it is an error, since it may arrive while nothing awaits it.
  const ask = (drawn) => post("view", { ...question, drawn }, signal).catch((error) => error);
  let next = ask([]);
  while (next) {
    const [answer] = await Promise.all([next, plotlyLoaded]);
    if (question.serial !== serial) return;
    if (answer instanceof Problem) return fail(answer);
    // Asking before drawing lets the server work while the browser does.
    next = answer.done ? null : ask(answer.drawn);
    try {
      show(answer);
    } catch (error) {
      fail(new Problem({ field: "", problem: "The results could not be drawn. Reload the page." }));
      throw error;
    }
  }
}

function show({ link, no_link: whyNoLink, blocks, drawn, done, progress }) {
  clearProblem();
  if (link) recordLink(link);
  else showNotice(`The address does not hold what you see: ${whyNoLink}`);
  if (blocks) drawBlocks(blocks);
  const fewest = Math.min(...drawn);
  const runs = `${fewest.toLocaleString("en")} model run${fewest === 1 ? "" : "s"}`;
  if (done) showProgress("done", drawn.length ? `Complete: ${runs}` : "", 1);
  else if (drawn.length) showProgress("partial", `Early results from ${runs}. Still working…`, progress);
  else showProgress("stale", "Working out your scenario…", progress);
}

function fail(problem) {
  showProgress("failed", "No results for these choices", 0);
  showProblem(problem, restart);
  if (problem.field === "calibrations") checkFits();
  if (problem.unreachable) timer = setTimeout(restart, RECONNECT_MS);
}

export const connectStream = () => onChange(restart);
