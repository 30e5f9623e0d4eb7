// The request that the form stands for: the loaded one, with the fields laid over it.

import { Problem } from "./api.js";
import { actionName, byId, count, el, headingWithUnit, notices, number, numberIn, splitInWords, table, withoutEmpty } from "./dom.js";
import { goalsAreEdited, readGoals, showGoals } from "./goals.js";
import { previewOf } from "./preview.js";

const MOST_NOTES = 100;
const fields = [...document.querySelectorAll("#form [data-pointer]")];
const keysOf = (field) => field.dataset.pointer.split("/").slice(1);
let loaded = null;

const typed = new Set();
for (const field of fields) field.oninput = () => typed.add(field);

/** With `keepsTyped`, what the user typed stays wherever the request has no value, as a task table has none. */
export function loadRequest(request, source, about = "", keepsTyped = false) {
  loaded = request;
  for (const field of fields) {
    const value = keysOf(field).reduce((holder, key) => holder?.[key], request) ?? null;
    if (value !== null || !keepsTyped) typed.delete(field);
    if (!typed.has(field)) field.value = value ?? "";
    if (field.selectedIndex < 0) field.selectedIndex = 0; // the default, where the request spells it out
  }
  const hasOwnGoals = request.goals?.length > 1 || request.goals?.[0]?.target !== undefined; // an import may add one
  if (hasOwnGoals || !keepsTyped || !goalsAreEdited()) showGoals(request);
  const { tasks } = request.instance;
  byId("loads").open ||= /"(products|max_workers|time_std|time_low|time_high)":/.test(JSON.stringify(request.instance));
  const hazardous = tasks.filter((task) => task.hazardous).length;
  const noun = tasks.some((task) => task.splits) ? "task" : "part";
  byId("product").textContent = `${source}: ${count(tasks.length, noun)}, ${hazardous} hazardous.`;
  byId("about").textContent = about;
  const { time, mass, currency, period } = request.instance.units ?? {};
  const units = [time && `times in ${time}`, mass && `mass in ${mass}`, currency && `money in ${currency}`, period && `totals per ${period}`].filter(Boolean);
  byId("units").textContent = units.length ? `Give ${units.join(", ")}.` : "";
  setCurrentPlan(request.current_plan);
}

export function unloadRequest() {
  loaded = null;
  byId("product").textContent = "No product yet.";
  byId("about").textContent = byId("units").textContent = "";
}

export function setCurrentPlan(stations) {
  if (!loaded) throw new Problem({ detail: "Drop the task table first, and then choose today’s line." });
  loaded = { ...loaded, current_plan: stations };
  byId("today").hidden = !stations;
  byId("line-file").hidden = Boolean(stations);
}

export function readRequest(analysis) {
  if (!loaded) throw new Problem({ detail: "Drop a file or pick an example first." });
  const shown = [...document.querySelectorAll("#form [data-number]")].filter((field) => !field.parentElement.hidden);
  const garbled = shown.filter((field) => Number.isNaN(numberIn(field)));
  if (garbled.length) {
    const errors = garbled.map((field) => ({ pointer: field.dataset.pointer, detail: "Write a number like 1200.5, with nothing between the thousands." }));
    throw new Problem({ detail: "Some fields cannot be read.", errors });
  }
  // Solving again from here must not call back whoever posted the original, or pass for their job.
  const request = { ...structuredClone(loaded), ...readGoals(), analysis, callback_url: undefined, metadata: undefined };
  if (!request.goals && analysis !== "plan") throw new Problem({ detail: "Add two or more goals to compare first." });
  for (const field of fields) {
    const keys = keysOf(field);
    const holder = keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), request);
    holder[keys.at(-1)] = "number" in field.dataset ? numberIn(field) : field.value || undefined;
  }
  return withoutUnusedSides(request);
}

/** A two-sided product can be tried on another layout, and the result then says so. */
function withoutUnusedSides(request) {
  const { layout = "straight", tasks } = request.instance;
  if (layout === "two_sided" || !tasks.some((task) => task.side)) return request;
  for (const task of tasks) delete task.side;
  const note = `The tasks' sides were not used, since the layout was set to ${layout}.`;
  return { ...request, import_notes: [note, ...(request.import_notes ?? [])].slice(0, MOST_NOTES) };
}

export const preview = () => previewOf(loaded);
