// The public API. A 401 asks for a key, which is kept until the tab is closed.

import { byId } from "./dom.js";

const KEY = "dlbp-key";
let asking = null;

export class Problem extends Error {
  /** `isInCells` says that the tables have the faults, and mark them. */
  constructor({ status = 0, detail, errors = [], isInCells = false }) {
    super(detail);
    Object.assign(this, { status, errors, isInCells });
  }
}

function askForKey(wasRefused) {
  const [dialog, input] = [byId("key-dialog"), byId("key")];
  asking ??= new Promise((resolve) => {
    byId("key-hint").textContent = wasRefused ? "That key was not accepted." : "Ask the operator of this service for one.";
    dialog.onclose = () => {
      const isGiven = dialog.returnValue === "use";
      if (isGiven) sessionStorage.setItem(KEY, input.value.trim().replace(/[^ -~]/g, "?"));
      [input.value, asking] = ["", null];
      resolve(isGiven);
    };
    dialog.returnValue = "";
    dialog.showModal();
  });
  return asking;
}

export async function call(path, options = {}) {
  for (;;) {
    const key = sessionStorage.getItem(KEY);
    const headers = { ...options.headers, "X-Requested-With": "dlbp", ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(`v1/${path}`, { ...options, headers }).catch(() => {
      throw new Problem({ detail: "The service cannot be reached." });
    });
    if (response.ok) return response;
    if (response.status === 401 && (key !== sessionStorage.getItem(KEY) || (await askForKey(Boolean(key))))) continue;
    const problem = await response.json().catch(() => ({ detail: `The service answered ${response.status}.` }));
    throw new Problem({ ...problem, status: response.status });
  }
}

export const get = async (path) => (await call(path)).json();

export const posting = (body) => ({ method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

export const post = async (path, body) => (await call(path, posting(body))).json();

/** A plain link could not send the key. */
export async function download(path, options, name) {
  const response = await call(path, options);
  const disposition = response.headers.get("Content-Disposition");
  const encoded = disposition.match(/filename\*=UTF-8''(\S+)/);
  save(await response.blob(), name ?? (encoded ? decodeURIComponent(encoded[1]) : disposition.match(/filename="?([^";]+)/)[1]));
}

export function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
