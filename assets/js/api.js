// Calls to tbdash/callbacks/routes.py.

let root = "/";
export const setRoot = (path) => (root = path);
export const assetUrl = (path) => `${root}assets/${path}`;
// Without `topojsonURL`, a map would fetch its outlines from Plotly's servers.
export const plotConfig = () => ({ displayModeBar: false, showSendToCloud: false, topojsonURL: assetUrl("topojson/") });

/** What the server says is wrong: with one field, or, if `field` is empty, with the run. */
export class Problem extends Error {
  constructor({ field, problem }) {
    super(problem);
    this.field = field;
  }
}

/** The server's JSON answer, or a Blob if it sent a file. */
export async function post(route, body, signal) {
  let answer;
  try {
    const response = await fetch(`${root}api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal,
    });
    const isFile = response.ok && response.headers.get("Content-Type") === "application/octet-stream";
    answer = await (isFile ? response.blob() : response.json());
  } catch {
    const problem = "The tbdash server is not answering. Check that it is running and that you are connected.";
    throw Object.assign(new Problem({ field: "", problem }), { unreachable: true });
  }
  if (answer.error) throw new Problem(answer.error);
  return answer;
}
