// The comparisons that this browser holds, the latest first. Each has its `titles` and its saved `file`.

const VERSION = 1;
// A later format takes a key of its own, so that neither tbdash overwrites the other's.
const KEY = `tbdash.comparisons.v${VERSION}`;
const MOST = 20;

const isWhole = (entry) => Array.isArray(entry?.titles) && typeof entry.file === "string";

/** Read afresh each time, since another tab may have written. */
export function storedComparisons() {
  try {
    return JSON.parse(localStorage.getItem(KEY)).comparisons.filter(isWhole);
  } catch {
    return [];
  }
}

/** Whether the browser allowed it. */
function write(comparisons) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, comparisons: comparisons.slice(0, MOST) }));
    return true;
  } catch {
    return false;
  }
}

/** An empty comparison stays only at the head, where it says to open with none. */
export function store(entry, replacedFile) {
  const others = storedComparisons().filter(({ titles, file }) => titles.length && ![entry.file, replacedFile].includes(file));
  return write([entry, ...others]);
}

export const forget = (entry) => write(storedComparisons().filter(({ file }) => file !== entry.file));
