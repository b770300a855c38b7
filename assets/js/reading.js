// Blocks that guide and explain: ready-made questions, terms and pictures.

import { assetUrl } from "./api.js";
import { button, byId, element, same } from "./dom.js";
import { openView } from "./state.js";

/** Rebuilt only when it changes, so that arriving results do not take the focus from it. */
const steady = (build) => (node) => {
  let drawn;
  return {
    draw(block) {
      if (!same(drawn, block)) node.replaceChildren(...build(block));
      drawn = block;
    },
  };
};

function ask(view) {
  openView(view);
  byId("main").focus({ preventScroll: true });
}

export const questionsRow = steady(({ title, opens }) => [
  element("h2", {}, title),
  ...Object.entries(opens).map(([question, view]) => button(question, () => ask(view))),
]);

export const termsList = steady(({ title, terms }) => [
  element("h2", {}, title),
  element("dl", {}, ...Object.entries(terms).flatMap(([term, meaning]) => [element("dt", {}, term), element("dd", {}, meaning)])),
]);

export const pictureCard = steady(({ title, caption, file, description }) => [
  element("h2", {}, title),
  element("p", { className: "subtitle" }, caption),
  element("div", { className: "scrolls", tabIndex: 0, role: "group", ariaLabel: title }, element("img", { src: assetUrl(file), alt: description })),
]);
