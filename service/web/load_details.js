// What uncertain times, several products, fuzzy demand and parallel workers mean for a line.

import { chance, el, headingWithUnit, table, withoutEmpty } from "./dom.js";

/** Whether times vary, so that it is worth saying how often the line is on time. */
export const hasChances = (line) => line.stations.some((station) => station.safety_time || station.on_time_chance % 1);

export function loadDetails(line) {
  return [...stations(line), ...products(line), ...demand(line)];
}

const section = (title, remark, headings, rows) => [el("h3", {}, title), remark && el("p", { className: "quiet" }, remark), table(title, headings, rows)];

function stations(line) {
  const hasWorkers = line.metrics.workers > line.metrics.stations;
  if (!hasChances(line) && !hasWorkers) return [];
  const [mean, safety, load] = ["mean_work", "safety_time", "load"].map((name) => headingWithUnit(name, line.units));
  const rows = line.stations.map((each) => [String(each.number), hasWorkers && each.workers, each.mean_work, each.safety_time, each.load, hasChances(line) && chance(each.on_time_chance)]);
  const remark = `A station’s load is its mean work${hasChances(line) ? " plus a safety time for the work that runs long" : ""}${hasWorkers ? ", divided by its workers" : ""}.`;
  return section("What each load is made of", remark, ...withoutEmpty(["Workers", safety, "On time"], ["Station", "Workers", mean, safety, load, "On time"], rows));
}

function products(line) {
  if (!line.products) return [];
  const figures = ["revenue", "task_cost", "recycled", "largest_load"];
  const rows = line.products.map((each) => [each.id, chance(each.share), ...figures.map((name) => each[name]), chance(each.on_time_chance)]);
  const headings = ["Product", "Share", ...figures.map((name) => headingWithUnit(name, line.units)), "On time"];
  return section("Products", "The whole line pays for the stations, the tools and the parts left in.", headings, rows);
}

function demand({ demand_spans: spans, metrics, units }) {
  const rows = Object.entries(spans ?? {}).map(([name, span]) => [headingWithUnit(name, units), span.worst, metrics[name], span.best]);
  return rows.length ? section("As the demand varies", null, ["Metric", "Worst", "Expected", "Best"], rows) : [];
}
