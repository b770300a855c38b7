// A chart's card: its finding, its scope, the figure, its source and its downloads.

import { assetUrl } from "./api.js";
import { byId, element } from "./dom.js";
import { csvButton, imageButton } from "./downloads.js";
import { openView } from "./state.js";

export const plotlyLoaded = new Promise((resolve) => {
  if (window.Plotly) resolve();
  else for (const event of ["load", "error"]) byId("plotly-script").addEventListener(event, resolve);
});

// Without `topojsonURL`, a map would fetch its outlines from Plotly's servers.
const config = () => ({ displayModeBar: false, showSendToCloud: false, topojsonURL: assetUrl("topojson/") });

export function chartCard(node) {
  let chart;
  const title = element("h2");
  const subtitle = element("p", { className: "subtitle" });
  const plot = element("div", { className: "plot", role: "img" });
  const source = element("p");
  const buttons = [...["png", "svg"].map((format) => imageButton(format, () => chart, config)), csvButton(() => chart)];
  node.append(title, subtitle, plot, element("div", { className: "card-foot" }, source, ...buttons));

  // Plotly's own `responsive` follows only the window, not a card that changes with the page around it.
  const resized = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height, layout } = plot;
    if (width && layout && (layout.width !== width || layout.height !== height)) Plotly.relayout(plot, { width, height });
  });
  resized.observe(plot);

  let painted;
  function paint() {
    const { top, bottom } = plot.getBoundingClientRect();
    // Early results out of sight are not worth delaying those in sight. Final ones are always drawn.
    if (painted === chart || (!chart.download && (bottom < 0 || top > window.innerHeight))) return;
    const isFirst = !painted;
    painted = chart;
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    Plotly.react(plot, chart.figure.data, { ...chart.figure.layout, ...size }, config());
    if (isFirst) plot.on("plotly_click", ({ points: [{ customdata }] }) => customdata?.opens && openView(customdata.opens));
  }
  const scrolledTo = new IntersectionObserver(paint);
  scrolledTo.observe(plot);

  return {
    draw(block) {
      chart = block;
      title.textContent = block.title;
      subtitle.textContent = block.subtitle;
      source.textContent = block.source;
      plot.ariaLabel = `Chart: ${block.title}. Its numbers are in the CSV download.`;
      paint();
    },
    remove() {
      resized.disconnect();
      scrolledTo.disconnect();
      Plotly.purge(plot);
    },
  };
}
