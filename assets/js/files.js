// Saving a scenario or a comparison to a file, and opening one.

import { post } from "./api.js";
import { button, byId, element } from "./dom.js";
import { saveFile } from "./downloads.js";
import { explain, showNotice } from "./messages.js";
import { showSidebar } from "./navigation.js";
import { change, choices, openView } from "./state.js";

// More than the server accepts, so that it can say that a file is too large.
const MOST_BYTES = 300_000;

/** A `form`, or a list of them in `compared`. The server decodes the bytes, since it can tell encodings apart. */
export async function readSaved(name, blob) {
  const bytes = new Uint8Array(await blob.slice(0, MOST_BYTES).arrayBuffer());
  return post("kept/load", { name, content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) });
}

async function open(file) {
  try {
    const { form, compared, left_out: leftOut } = await readSaved(file.name, file);
    if (compared) openView({ page: "compare", compared });
    else change({ form });
    const defaults = leftOut ? ` It leaves out ${leftOut} of the settings, which take their usual values.` : "";
    const where = form && choices.page === "compare" ? " Press “Keep to compare” to add it." : "";
    showNotice(`Opened ${file.name}.${defaults}${where} The browser’s back button undoes this.`);
  } catch (error) {
    showNotice(`${file.name} could not be opened: ${explain(error, file.name)} Your own choices are unchanged.`);
  }
  showSidebar(false);
}

export function openButton() {
  const picker = element("input", { type: "file", accept: ".toml,.json,.txt" });
  picker.onchange = async () => {
    if (picker.files.length) await open(picker.files[0]);
    picker.value = ""; // or the same file, corrected, could not be chosen again
  };
  return button("Open a file", () => picker.click());
}

function saveButton(label, route, name) {
  return button(label, async () => {
    try {
      saveFile(name, new Blob([(await post(route, choices)).file]));
    } catch (error) {
      showNotice(`Nothing was saved: ${explain(error)}`);
      showSidebar(false);
    }
  });
}

export const saveComparisonButton = () => saveButton("Save to a file", "kept/describe", "tb-vaccine-comparison.json");

export function connectFiles() {
  const save = saveButton("Save this scenario", "kept/save", "tb-vaccine-scenario.toml");
  byId("sidebar").append(element("div", { className: "actions" }, save, openButton()));
}
