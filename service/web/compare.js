// Lines side by side: those of any jobs, and any of an analysis's plans or variations.

import { get } from "./api.js";
import { actionName, byId, count, el, fill, headingWithUnit, number, percent, signed, table, words } from "./dom.js";
import { fieldsOf } from "./fields.js";
import { isPinned } from "./hand_line.js";
import { withPieces } from "./pieces.js";
import { plantFigures, verdict } from "./result.js";

const compared = new Map(); // by the path of the line's request

export const isCompared = (path) => compared.has(path);

/** `path` is that of the line's request, and tells the lines apart. */
export async function addToComparison(path, title, line) {
  const { instance, goals } = await get(path);
  compared.set(path, { title, line, instance, goals: goals ?? [] });
  draw();
}

export function removeFromComparison(path) {
  compared.delete(path);
  draw();
}

export function forgetJob(id) {
  for (const path of compared.keys()) if (path.startsWith(`jobs/${id}/`)) removeFromComparison(path);
}

function draw() {
  const entries = [...compared.values()];
  byId("compare-count").textContent = entries.length ? ` (${entries.length})` : "";
  byId("nothing-compared").hidden = entries.length > 1;
  const headings = [...compared].map(([path, { title }]) => {
    const remove = el("button", { className: "link", ariaLabel: `Take ${title} out of the comparison`, onclick: () => removeFromComparison(path) }, "Take out");
    return el("span", {}, title, el("br"), remove);
  });
  const section = (title, first, rows) => (entries.length && rows.length ? [el("h3", {}, title), table(title, [first, ...(title === "Figures" ? headings : entries.map((each) => each.title))], rows)] : []);
  fill(byId("comparison"), section("Figures", "Figure", figures(entries)), section("Settings that differ", "Setting", settings(entries)), section("Tasks that differ", "Task", tasks(entries)));
}

function figures(entries) {
  const lines = entries.map(({ line }) => line);
  const isWorthShowing = (name) => lines.some(({ metrics }) => metrics?.[name] && (!["workers", "positions"].includes(name) || metrics[name] !== metrics.stations));
  const names = [...new Set(lines.flatMap((line) => Object.keys(line.metrics ?? {})))].filter(isWorthShowing);
  const withChange = (name) => (line) => {
    const [value, first] = [line.metrics?.[name], lines[0].metrics?.[name]];
    const change = value === undefined || first === undefined ? "" : signed(value - first);
    return value === undefined ? null : `${number(value)}${change && ` (${change})`}`;
  };
  const hasOneUnit = new Set(lines.filter((line) => line.metrics).map((line) => JSON.stringify(line.units ?? {}))).size <= 1;
  const units = hasOneUnit ? lines[0]?.units : null;
  return [
    ["Status", ...lines.map(statusOf)],
    ...(hasOneUnit ? [] : [["Units, which differ", ...lines.map((line) => Object.values(line.units ?? {}).join(", ") || "none given")]]),
    ...names.map((name) => [headingWithUnit(name, units), ...lines.map(withChange(name))]),
    ...["profit_per_product", "capacity"]
      .map((name) => [headingWithUnit(name, units), ...lines.map((line) => plantFigures(line)[name])])
      .filter(([, ...cells]) => cells.some(Boolean)),
    ...(lines.some((line) => line.changeover_time) ? [[headingWithUnit("time", units, "Time for changeovers"), ...lines.map((line) => (line.stations ? number(line.changeover_time ?? 0) : null))]] : []),
    ["Efficiency", ...lines.map((line) => (line.line_efficiency ? `${percent(line.line_efficiency)} at a cycle time of ${number(line.pace)}` : null))],
    ["Station loads", ...lines.map((line) => line.stations?.map((station) => number(station.load)).join(" · "))],
  ];
}

function statusOf(line) {
  if (line.violations) return line.valid ? "Keeps every rule" : `Breaks ${count(line.violations.length, "rule")}`;
  return verdict({ ...line, status: line.own_status ?? line.status, variations: undefined });
}

const goalInWords = ({ metric, target, limit }) => `${words(metric)}${(target ?? null) === null ? "" : ` ${number(target)}`}${(limit ?? null) === null ? "" : ` (at worst ${number(limit)})`}`;
const differs = (cells) => new Set(cells).size > 1;

function settings(entries) {
  const shown = (value) => (typeof value === "number" ? number(value) : value ? words(value) : "not set");
  const rows = fieldsOf("line").map(({ name, label }) => [label, ...entries.map(({ instance }) => shown(instance[name]))]);
  rows.push(["Goals", ...entries.map(({ goals }) => goals.map(goalInWords).join(" › ") || "the most profit")]);
  rows.push(["Pinned tasks", ...entries.map(({ instance }) => number(instance.tasks.filter(isPinned).length))]);
  return rows.filter(([, ...cells]) => differs(cells));
}

function tasks(entries) {
  const names = new Map(entries.flatMap(({ instance }) => withPieces(instance.tasks).map((task) => [task.id, task.name])));
  const places = entries.map(({ line, instance }) => {
    const undone = withPieces(instance.tasks).map((task) => [task.id, line.stations ? "left in" : ""]);
    const done = (line.stations ?? []).flatMap((station) => station.tasks.map((step) => [step.id, `station ${station.number}, ${actionName(step.action)}`]));
    return new Map([...undone, ...done]);
  });
  const rows = [...names].map(([id, name]) => [name ? `${id} (${name})` : id, ...places.map((place) => place.get(id) ?? "not in this product")]);
  return rows.filter(([, ...cells]) => differs(cells.filter(Boolean)));
}
