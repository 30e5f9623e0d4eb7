// The request that the page stands for: the loaded one, with the tables and the form's fields laid over it.

import { Problem } from "./api.js";
import { answerTo, byId, count, fill, notices, number, numberFrom, withInputUnit } from "./dom.js";
import { checkSoon, connectEditor, markFaults, readTables, showInstance, showUnits } from "./editor.js";
import { hasChosenGoals, readGoals, showGoals } from "./goals.js";
import { withPieces } from "./pieces.js";

const MOST_NOTES = 100;
const fields = [...document.querySelectorAll("#form [data-pointer]")];
const keysOf = (field) => field.dataset.pointer.split("/").slice(1);
const valueAt = (request, field) => keysOf(field).reduce((holder, key) => holder?.[key], request) ?? null;
const ofTheProduct = fields.filter((field) => /volume|working_time|changeover_time|units/.test(field.dataset.pointer));
const nameField = fields.find((field) => field.dataset.pointer === "/name");
let loaded = null;
let source = "";
let today = null; // the stations of today's line
let hasEdits = false;
let hasUnsavedEdits = false;

/** For when the tables have been solved or downloaded. */
export const markAsSaved = () => (hasUnsavedEdits = false);
export const mayReplaceTables = async () => !hasUnsavedEdits || (await answerTo(byId("replace-dialog"))) === "replace";
window.onbeforeunload = (event) => void (hasUnsavedEdits && event.preventDefault());

const markResultAsOutdated = () => (byId("outdated").hidden = false);
byId("form").addEventListener("change", ({ target }) => target.matches("[data-pointer^='/instance'], #goals *, #fuzzy") && markResultAsOutdated());

export const hasProduct = () => loaded !== null;
export const isEdited = () => hasEdits;

/** The volume in the form, unless it only came with the last product. */
export const typedVolume = () => (byId("volume").value === String(loaded?.instance.volume) ? undefined : numberFrom(byId("volume").value) || undefined);

/** The units in the labels and the headings, and the cycle time that follows from the volume. */
function showWhatFollows() {
  const { units, volume, working_time: workingTime, layout } = withSettings({}).instance;
  for (const field of fields.filter((each) => each.dataset.dimension)) {
    field.dataset.name ??= field.labels[0].firstChild.textContent.trim();
    field.labels[0].firstChild.textContent = `${withInputUnit(field.dataset.name, field.dataset.dimension, units)} `;
  }
  const takt = layout === "parallel" ? "From the volume" : `${number(workingTime / volume)} (by volume)`;
  byId("cycle-time").placeholder = volume > 0 && workingTime > 0 ? takt : "";
  showUnits(units);
}
byId("form").addEventListener("change", ({ target }) => {
  if (ofTheProduct.includes(target) || target.id === "layout") showWhatFollows();
  if (target.id === "volume" && loaded) checkSoon();
});

/** Takes the tables of the same file, read again. The form stays as it is. */
export function reloadTables(request) {
  loaded = { ...loaded, import_notes: request.import_notes };
  fill(byId("notes"), notices("Check how the file was read", request.import_notes ?? []));
  showInstance(request.instance, true);
}

/** With `keepsSettings`, the settings, the goals and today's line stay wherever the request has none, as a table has none. */
export function loadRequest(request, from, about = "", keepsSettings = false) {
  const keepsName = keepsSettings && nameField.value !== (loaded?.name ?? "");
  // A layout that only came with the last product's sides or lines is no setting of the user's.
  if (["two_sided", "parallel"].includes(loaded?.instance.layout) && byId("layout").value === loaded.instance.layout) byId("layout").value = "";
  for (const field of ofTheProduct.filter((each) => each.value === String(valueAt(loaded, each)))) field.value = "";
  [loaded, source, hasEdits, hasUnsavedEdits] = [request, from, false, false];
  markResultAsOutdated();
  for (const field of fields.filter((each) => each !== nameField || !keepsName)) {
    const value = valueAt(request, field);
    if (value !== null || !keepsSettings) field.value = value ?? "";
    if (field.selectedIndex < 0) field.selectedIndex = 0; // the default, where the request spells it out
  }
  const isImplied = keepsSettings && request.goals?.length === 1 && request.goals[0].target === undefined; // by a table with no money
  if (!(keepsSettings && hasChosenGoals() && (isImplied || !request.goals?.length))) showGoals(request, !isImplied);
  byId("loads").open ||= /"(products|max_workers|time_std|time_low|time_high|layout)":/.test(JSON.stringify(request.instance));
  byId("about").textContent = about;
  showWhatFollows();
  fill(byId("notes"), notices("Check how the file was read", request.import_notes ?? []));
  setCurrentPlan(request.current_plan ?? (keepsSettings ? today : null));
  showInstance(request.instance, keepsSettings);
  describeProduct("");
}

function describeProduct(remark) {
  const { tasks } = readTables().fields;
  const noun = tasks.some((task) => task.splits) ? "task" : "part";
  byId("product").textContent = `${source}${remark}: ${count(tasks.length, noun)}, ${tasks.filter((task) => task.hazardous).length} hazardous.`;
}

export function setCurrentPlan(line) {
  today = line?.stations ?? line ?? null;
  byId("today").hidden = !today;
  byId("line-file").hidden = Boolean(today);
}

/** `analysis` is the API's name for it. */
export function readRequest(analysis) {
  if (!loaded) throw new Problem({ detail: "Drop a file, pick an example or start an empty table first." });
  const shown = [...document.querySelectorAll("#form [data-number][data-pointer]")].filter((field) => !field.parentElement.hidden);
  const garbled = shown.filter((field) => Number.isNaN(numberFrom(field.value)));
  if (garbled.length) {
    const errors = garbled.map((field) => ({ pointer: field.dataset.pointer, detail: "Write a number like 1200.5, with nothing between the thousands." }));
    throw new Problem({ detail: "Some fields cannot be read.", errors });
  }
  const reading = readTables();
  if (reading.faults.length) {
    markFaults([], reading);
    throw new Problem({ detail: "Some cells cannot be read.", isInCells: true });
  }
  const request = withoutItsCaller({ ...withSettings(reading.fields), ...readGoals(), analysis });
  if (analysis !== "what_if") delete request.variations;
  if (!request.goals && ["priority_orders", "frontier"].includes(analysis)) throw new Problem({ detail: "Add two or more goals to compare first." });
  const notes = [dropUnusedSides(request.instance), addTodaysLine(request), requireAllIfNothingPays(request)];
  return { ...request, import_notes: [...new Set([...notes.filter(Boolean), ...(request.import_notes ?? [])])].slice(0, MOST_NOTES) };
}

/** Solving again from here must not call back whoever posted the original, or pass for their job. */
export const withoutItsCaller = (request) => ({ ...request, callback_url: undefined, metadata: undefined });

function withSettings(tables) {
  const request = { ...loaded, instance: { ...loaded?.instance, ...tables, units: {} }, options: { ...loaded?.options } };
  for (const field of fields) {
    const keys = keysOf(field);
    const holder = keys.slice(0, -1).reduce((parent, key) => parent[key], request);
    holder[keys.at(-1)] = "number" in field.dataset ? numberFrom(field.value) : field.value || undefined;
  }
  const { instance } = request;
  if (!Object.values(instance.units).some(Boolean)) instance.units = undefined;
  // The column's heading says that these costs are per period, so the service need not ask.
  const actions = instance.volume ? (tables.tasks ?? []).flatMap((task) => Object.values(task.actions)) : [];
  for (const action of actions.filter((each) => each.cost)) action.cost_per ??= "period";
  return request;
}

// Each of these changes the request where it must, and then returns a note that says so.

function dropUnusedSides(instance) {
  const { layout = "straight", tasks } = instance;
  if (layout === "two_sided" || !tasks.some((task) => task.side)) return null;
  instance.tasks = tasks.map((task) => ({ ...task, side: undefined }));
  return `The tasks' sides were not used, since the layout was set to ${layout}.`;
}

function addTodaysLine(request) {
  const known = new Set([...request.instance.tasks, ...withPieces(request.instance.tasks)].map((task) => task.id));
  const isKnown = (step) => known.has(String(step.id));
  const steps = today?.flatMap((station) => station.tasks) ?? [];
  const gone = steps.filter((step) => !isKnown(step)).map((step) => `'${step.id}'`);
  const isOfAnotherProduct = gone.length > steps.length / 2;
  request.current_plan = today && !isOfAnotherProduct ? today.map((station) => ({ ...station, tasks: station.tasks.filter(isKnown) })) : undefined;
  if (isOfAnotherProduct) return "Today's line was not used, since the table lacks most of its tasks.";
  const named = gone.length > 5 ? `${gone.slice(0, 5).join(", ")} and ${gone.length - 5} more` : gone.join(", ");
  return gone.length > 0 && `Today's line was used without the tasks that the table no longer has: ${named}.`;
}

/** The same as for a dropped table of times alone. It holds for the rows that are added to such a table too. */
function requireAllIfNothingPays(request) {
  const { tasks, transport_cost: transportCost, max_stations: mostStations } = request.instance;
  const cycleTime = request.instance.cycle_time ?? (request.instance.volume && request.instance.working_time);
  const has = (field) => new RegExp(`"${field}":-?0?\\.?0*[1-9]`).test(JSON.stringify(tasks));
  const recovers = request.goals?.some((goal) => ["recycled", "reused"].includes(goal.metric));
  const wereAllRequired = loaded.instance.tasks.length > 0 && loaded.instance.tasks.every((task) => task.required);
  const isUnsaid = (task) => task.required === undefined;
  if (has("revenue") || transportCost || recovers || !tasks.some(isUnsaid) || (!wereAllRequired && tasks.some((task) => task.required))) return null;
  request.instance.tasks = tasks.map((task) => ({ ...task, required: task.required ?? true }));
  if (!request.goals && !(has("cost") && request.instance.station_cost)) Object.assign(request, { model: "gp", goals: [{ metric: mostStations && !cycleTime ? "cycle_time" : "stations" }] });
  return "The table has no prices. So each task was taken to be required, unless its cell “Must be removed” says no.";
}

connectEditor({
  onEdit() {
    hasEdits = hasUnsavedEdits = true;
    markResultAsOutdated();
    describeProduct(", edited");
  },
  instance(tables) {
    const { instance } = withSettings(tables);
    dropUnusedSides(instance);
    return instance;
  },
});
showWhatFollows();
