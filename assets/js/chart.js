// A chart's card: its finding, its scope, the figure, its source and its downloads.

import { plotConfig } from "./api.js";
import { byId, element } from "./dom.js";
import { csvButton, imageButton } from "./downloads.js";
import { enlarged, typeScale } from "./presenting.js";
import { openView } from "./state.js";

export const plotlyLoaded = new Promise((resolve) => {
  if (window.Plotly) resolve();
  else for (const event of ["load", "error"]) byId("plotly-script").addEventListener(event, resolve);
});

const waiting = new Set();

/** One chart after each frame, so that the page stays responsive in between. */
function paintLater(paint) {
  if (!waiting.size) afterNextFrame(paintNext);
  waiting.add(paint);
}

function paintNext() {
  const [paint] = waiting;
  waiting.delete(paint);
  if (waiting.size) afterNextFrame(paintNext);
  // If the visitor has moved on, newer results are coming.
  if (byId("main").dataset.phase !== "stale") paint();
}

const afterNextFrame = (work) => requestAnimationFrame(() => setTimeout(work));

export function chartCard(node) {
  let chart;
  let figureText; // so that a figure that a change leaves as it was is not painted again
  const title = element("h2");
  const subtitle = element("p", { className: "subtitle" });
  const plot = element("div", { className: "plot", role: "img" });
  const source = element("p");
  const buttons = [...["png", "svg"].map((format) => imageButton(format, () => chart)), csvButton(() => chart)];
  node.append(title, subtitle, plot, element("div", { className: "card-foot" }, source, ...buttons));

  // Plotly's own `responsive` follows only the window, not a card that changes with the page around it.
  const resized = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height, layout } = plot;
    if (painted && scale !== typeScale()) paint();
    else if (width && layout && (layout.width !== width || layout.height !== height)) Plotly.relayout(plot, { width, height });
  });
  resized.observe(plot);

  let painted, scale;
  function paint() {
    if (!chart || (painted === figureText && scale === typeScale())) return;
    const isFirst = !painted;
    painted = figureText;
    scale = typeScale();
    const { data, layout } = enlarged(chart.figure, scale);
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    // Even an empty template is searched for each of a figure's hundreds of attributes.
    Plotly.react(plot, data, { ...layout, ...size, template: undefined }, plotConfig());
    if (isFirst) plot.on("plotly_click", ({ points: [{ customdata }] }) => customdata?.opens && openView(customdata.opens));
  }
  const scrolledTo = new IntersectionObserver((entries) => entries.at(-1).isIntersecting && paint());
  scrolledTo.observe(plot);

  return {
    draw(block) {
      chart = block;
      figureText = JSON.stringify(block.figure);
      title.textContent = block.title;
      subtitle.textContent = block.subtitle;
      source.textContent = block.source;
      plot.ariaLabel = `Chart: ${block.title}. Its numbers are in the CSV download.`;
    },
    paint() {
      const { top, bottom } = plot.getBoundingClientRect();
      if (bottom >= 0 && top <= window.innerHeight) paint();
      // Charts out of sight never delay those in sight. They skip early results, and take final ones later.
      else if (chart.download) paintLater(paint);
    },
    remove() {
      chart = null;
      resized.disconnect();
      scrolledTo.disconnect();
      Plotly.purge(plot);
    },
  };
}
