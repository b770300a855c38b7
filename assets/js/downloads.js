// Download buttons. messages.js enables them only while the results are complete and current.

import { plotConfig, post } from "./api.js";
import { button, byId, element } from "./dom.js";
import { showNotice } from "./messages.js";
import { choices } from "./state.js";

const KEEP_BLOB_MS = 60_000;
const BRIEFING = "briefing.html";
// In a briefing, a chart takes half the page or all of it.
const PRINTED = { half: { width: 500, height: 300 }, wide: { width: 1000, height: 400 } };

export function saveFile(name, content) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

/** `make` gives the file's name and its content. */
function downloadButton(label, make) {
  async function save({ currentTarget: pressed }) {
    if (pressed.ariaBusy) return;
    pressed.ariaBusy = "true";
    try {
      saveFile(...(await make()));
    } catch (error) {
      showNotice(`The download failed. ${error.message}`);
    } finally {
      pressed.ariaBusy = null;
    }
  }
  return button(label, save, { className: "download", disabled: true, ariaLabel: `Download ${label}` });
}

export const csvButton = (currentBlock) =>
  downloadButton("CSV", () => {
    const { stem, csv } = currentBlock().download;
    return [`${stem}.csv`, new Blob([csv], { type: "text/csv" })];
  });

const LAYOUTS = {
  slide: (chart) => chart.download.layout,
  print: (chart) => ({ ...chart.figure.layout, ...PRINTED[chart.wide ? "wide" : "half"] }),
};

async function image(chart, size, format) {
  const layout = LAYOUTS[size](chart);
  const options = { format, width: layout.width, height: layout.height, scale: format === "png" ? 2 : 1 };
  const address = await Plotly.toImage({ data: chart.figure.data, layout, config: plotConfig() }, options);
  return (await fetch(address)).blob();
}

export const imageButton = (format, currentChart) =>
  downloadButton(format.toUpperCase(), async () => {
    const chart = currentChart();
    return [`${chart.download.stem}.${format}`, await image(chart, "slide", format)];
  });

function fileButton({ name, label, save_as: saveAs, drawings: size }, blocks) {
  return downloadButton(label, async () => {
    // Copied at once, since the choices can change while the charts are being drawn.
    const request = { ...choices, name, drawings: {} };
    for (const chart of blocks.filter(({ kind }) => size && kind === "chart")) {
      request.drawings[chart.name] = await (await image(chart, size, "svg")).text();
    }
    return [saveAs, await post("file", request)];
  });
}

/** A row of files. The briefing is also offered above the results, where a newcomer will see it. */
export function filesSection(node) {
  return {
    draw({ title, files }, blocks) {
      node.replaceChildren(element("h2", {}, title), ...files.map((file) => fileButton(file, blocks)));
      const briefings = files.filter(({ name }) => name === BRIEFING);
      byId("briefing").replaceChildren(...briefings.map((file) => fileButton({ ...file, label: "Get a briefing" }, blocks)));
    },
    remove: () => byId("briefing").replaceChildren(),
  };
}
