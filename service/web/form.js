// The request that the form stands for: the loaded one, with the fields laid over it.

import { Problem } from "./api.js";
import { actionName, byId, count, el, headingWithUnit, notices, number, numberIn, splitInWords, table, withoutEmpty } from "./dom.js";
import { goalsAreEdited, readGoals, showGoals } from "./goals.js";

const MOST_TASKS_PREVIEWED = 1000;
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
  return request;
}

/** As in "± 4" or "20 to 35". `name` is time or demand. */
function spread(holder, name) {
  const [std, low, high] = ["std", "low", "high"].map((end) => holder[`${name}_${end}`] ?? null);
  if (std !== null) return `± ${number(std)}`;
  return low === null && high === null ? null : `${number(low ?? holder[name])} to ${number(high ?? holder[name])}`;
}

/** The products that have the task, each with any time of its own. */
function byProduct(task, action) {
  const inWords = ([id, entry]) => {
    const own = entry.actions?.[action];
    return typeof own?.time === "number" ? [`${id}: ${number(own.time)}`, spread(own, "time")].filter(Boolean).join(", ") : id;
  };
  return task.products ? Object.entries(task.products).filter(([, entry]) => entry).map(inWords).join("; ") : "all";
}

/** The tasks as they were understood, so that a misread shows before anything is solved. */
export function preview() {
  const { tasks, tools, products, units } = loaded.instance;
  const paidFor = (kind, basis = kind === "destructive" ? "mass" : "piece") => units?.[basis] ?? basis;
  const rows = tasks.slice(0, MOST_TASKS_PREVIEWED).flatMap((task) => {
    const after = [task.after_all?.join(" and "), task.after_any?.join(" or ")].filter(Boolean).join("; ");
    const marks = ["hazardous", "required"].filter((mark) => task[mark]).join(", ");
    const actions = Object.entries(task.actions).filter(([, action]) => action);
    return actions.map(([name, terms], index) => {
      const { kind, time, revenue, revenue_per: basis, cost, tools } = terms;
      const once = (...cells) => cells.map((cell) => (index ? null : cell));
      const own = once(task.demand, spread(task, "demand"), task.weight, task.recyclable_fraction, after, marks);
      const action = kind && kind !== name ? `${name} (${actionName(kind)})` : actionName(name);
      const price = [revenue, revenue ? paidFor(kind ?? name, basis ?? undefined) : null];
      return [...once(String(task.id), task.name, splitInWords(task)), action, tools?.join(", "), time, spread(terms, "time"), products && byProduct(task, name), ...price, cost, ...own];
    });
  });
  const [time, cost, demand, weight] = ["time", "cost", "demand", "weight"].map((name) => headingWithUnit(name, units));
  const price = units?.currency ? `Price (${units.currency})` : "Price";
  const headings = ["Task", "Part", "Splits", "Action", "Tools", time, "Spread", "By product", price, "Per", cost, demand, "Demand’s range", weight, "Recyclable", "After", "Notes"];
  const title = tasks.length > MOST_TASKS_PREVIEWED ? `The first ${count(MOST_TASKS_PREVIEWED, "task")}` : "Tasks";
  const notes = el("div", { id: "notes" }, notices("Check how the file was read", loaded.import_notes ?? []));
  const toolRows = (tools ?? []).map((tool) => [String(tool.id), tool.cost ?? 0, tool.time ?? 0]);
  const ofTools = toolRows.length ? [el("h2", {}, "Tools, as read"), table("Tools", ["Tool", cost, time], toolRows)] : [];
  const productRows = (products ?? []).map((product) => [String(product.id), product.share ?? 1]);
  const ofProducts = productRows.length ? [el("h2", {}, "Products, as read"), table("Products", ["Product", "Share"], productRows)] : [];
  return [notes, el("h2", {}, `${title}, as read`), table("Tasks", ...withoutEmpty(["Splits", "Tools", "Spread", "By product", "Demand’s range"], headings, rows)), ...ofTools, ...ofProducts];
}
