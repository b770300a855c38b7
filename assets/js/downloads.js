// Download buttons. messages.js enables them only while the results are complete and current.

import { post } from "./api.js";
import { button, element } from "./dom.js";
import { showNotice } from "./messages.js";
import { choices } from "./state.js";

const KEEP_BLOB_MS = 60_000;

/** `make` gives the file's name and its content. */
function downloadButton(label, make) {
  async function save() {
    try {
      const [name, content] = await make();
      const href = URL.createObjectURL(content);
      element("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
    } catch (error) {
      showNotice(`The download failed. ${error.message}`);
    }
  }
  return button(label, save, { className: "download", disabled: true, ariaLabel: `Download ${label}` });
}

export const csvButton = (currentBlock) =>
  downloadButton("CSV", () => {
    const { stem, csv } = currentBlock().download;
    return [`${stem}.csv`, new Blob([csv], { type: "text/csv" })];
  });

export const imageButton = (format, currentChart, config) =>
  downloadButton(format.toUpperCase(), async () => {
    const { figure, download } = currentChart();
    const { width, height } = download.layout;
    const slide = { data: figure.data, layout: download.layout, config: config() };
    const image = await Plotly.toImage(slide, { format, width, height, scale: format === "png" ? 2 : 1 });
    return [`${download.stem}.${format}`, await (await fetch(image)).blob()];
  });

export const fileButton = ({ name, label, save_as: saveAs }) =>
  downloadButton(label, async () => [saveAs, await post("file", { ...choices, name })]);
