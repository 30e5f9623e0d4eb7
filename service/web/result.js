// A result: its analysis, if it has one, and the chosen line.

import { EXPOSURE_IN_WORDS, actionName, byId, chance, count, el, fill, headingWithUnit, notices, number, percent, signed, splitInWords, table, withoutEmpty, words } from "./dom.js";
import { piecesTable } from "./pieces.js";
import { showPicture } from "./pictures.js";
import { hasChances, loadDetails } from "./load_details.js";

const partsOf = (result) => result?.plans ?? result?.scenarios ?? result?.variations ?? [];

/** The plan, scenario or variation with this number, from 1, or else the result's own line. */
export const lineOf = (result, chosen) => partsOf(result)[chosen - 1] ?? result;

export const planQuery = (result, chosen) => (partsOf(result)[chosen - 1] ? `?plan=${chosen}` : "");

const PROOFS = { optimal: "proven best", feasible: "not proven best", infeasible: "no line is possible" };
/** For a table of several results. */
export const proofInWords = (result) => PROOFS[result.own_status ?? result.status] ?? "no line was found";

export function verdict(result) {
  if (result.variations) {
    const open = [result, ...result.variations].filter((part) => !["optimal", "infeasible"].includes(part.own_status ?? part.status));
    return `${count(result.variations.length, "variation")}; ${open.length ? `${open.length} of the answers not proven best` : "every answer proven"}`;
  }
  if (result.status === "infeasible") return "No line is possible";
  if (result.status === "unknown") return "No line was found";
  if (result.plans) return result.complete ? "Every trade-off, proven" : "The best trade-offs found, not proven";
  if (result.status === "optimal") {
    if (result.efficient) return "Proven best";
    return `Proven best on ${result.goals.length ? "the goals" : "profit"}; tie-breaks not proven`;
  }
  if (result.bound === null) return "A valid line, not proven best";
  const distance = `${number(result.bound - result.metrics.profit)} ${result.units?.currency ?? ""}`.trim();
  return `A valid line, within ${distance} (${number(Math.ceil(1000 * result.gap) / 10)}%) of the most that any could earn`;
}

/** As text, those figures that the request's volume and working time allow. */
export function plantFigures({ profit_per_product: perProduct = null, capacity, volume }) {
  const products = capacity && number(capacity >= 10 ? Math.floor(capacity + 1e-9) : capacity);
  return {
    ...(perProduct !== null && { profit_per_product: number(perProduct) }),
    ...(products && { capacity: volume ? `${products} for ${number(volume)}` : products }),
  };
}

export function showResult(job, chosen, isRunning) {
  const { result } = job;
  const line = lineOf(result, chosen);
  const hasPlan = Boolean(line?.stations);
  const messages = [job.error?.detail, !isRunning && line?.reason].filter(Boolean);
  if (hasPlan && !line.stations.length) messages.push("This plan removes nothing, so the line has no stations.");
  const warnings = notices("Check before you use this result", (result?.variations ? line : result)?.warnings ?? []);
  fill(byId("messages"), messages.map((text) => el("p", { className: "notice" }, text)), warnings);
  byId("line").hidden = !hasPlan;
  byId("analysis").hidden = !(hasPlan || result?.variations) || !partsOf(result).length;

  const version = JSON.stringify([line?.stations]);
  const path = (name, applies) => (hasPlan && applies ? `jobs/${job.id}/pictures/${name}.svg${planQuery(result, chosen)}` : null);
  showPicture("frontier", path("frontier", result?.plans), JSON.stringify(partsOf(result).map((part) => part.metrics)));
  const hasFigures = result?.variations && [result, ...result.variations].some((part) => part.metrics);
  showPicture("variations", hasFigures ? `jobs/${job.id}/pictures/variations.svg${planQuery(result, chosen)}` : null, JSON.stringify([result, ...partsOf(result)].map((part) => part?.metrics)));
  showPicture("floor", path("floor", line?.stations?.length && (line.layout ?? "straight") !== "straight"), version);
  showPicture("loads", path("loads", line?.stations?.length), version);
  showPicture("goals", path("goals", line?.goals.some((goal) => goal.target !== null)), version);
  showPicture("precedence", path("precedence", !isRunning), version);
  if (result?.variations) showVariations(result, line === result ? 0 : chosen);
  if (!hasPlan) return;

  const isShown = (part) => JSON.stringify([part.stations]) === version;
  const shown = line === result ? partsOf(result).findIndex(isShown) + 1 : chosen;
  if (result.plans) showFrontier(result, shown);
  else if (result.scenarios) showOrders(result, shown);
  byId("which-line").hidden = !shown && !result.variations;
  showLine(line);
}

function showAnalysis(title, explanation, which, ...tables) {
  byId("analysis").querySelector("h3").textContent = title;
  byId("analysis").querySelector("p").textContent = explanation;
  byId("which-line").textContent = which;
  fill(byId("choices"), tables);
}

function chooser(text, index, shown) {
  const button = el("button", { className: "link", ariaPressed: String(index + 1 === shown) }, text);
  button.dataset.plan = index + 1;
  return button;
}

function showFrontier({ plans, ranges, units }, shown) {
  const heading = (name) => headingWithUnit(name, units);
  const metrics = [...new Set([...Object.keys(ranges), "stations"])];
  const rows = plans.map((plan, index) => [chooser(`Plan ${index + 1}`, index, shown), ...metrics.map((name) => plan.metrics[name])]);
  const spans = Object.entries(ranges).map(([name, span]) => [heading(name), span.best, span.worst, span.best_proven ? "yes" : "no"]);
  showAnalysis(
    "Trade-offs",
    `${count(plans.length, "plan")}, none beaten by another on every goal. Click a point or a plan to see its line.`,
    `Plan ${shown}`,
    table("Plans", ["Plan", ...metrics.map(heading)], rows),
    table("What can be reached", ["Goal", "Best", "Worst", "Best is proven"], spans),
  );
}

function showVariations(result, shown) {
  const parts = [{ ...result, name: "As it is" }, ...result.variations];
  const usual = ["profit", "stations", "cycle_time", "recycled"].filter((name) => parts.some((part) => part.metrics?.[name]));
  const [first = "profit", ...others] = new Set([...parts.flatMap((part) => part.goals.map((goal) => goal.metric)), ...usual]);
  const rows = parts.map((part, index) => [
    chooser(part.name, index - 1, shown),
    part.metrics?.[first],
    part.differences && signed(part.differences.metrics[first]),
    ...others.map((name) => part.metrics?.[name]),
    missed(part),
    proofInWords(part),
  ]);
  const heading = (name) => headingWithUnit(name, parts.find((part) => part.units)?.units);
  const headings = ["Variation", heading(first), "Change", ...others.map(heading), "Goals missed", "Status"];
  showAnalysis("What if", "Click a variation or its bar to see its line.", `The line for “${parts[shown].name}”`, table("Variations", ...withoutEmpty(["Goals missed"], headings, rows)));
}

const missed = (line) => line.goals.filter((goal) => goal.shortfall).map((goal) => words(goal.metric)).join(", ");

function showOrders({ scenarios, lines, units }, shown) {
  const heading = (name) => headingWithUnit(name, units);
  const metrics = [...new Set([...scenarios[0].order, "stations"])];
  const order = (scenario) => scenario.order.map(words).join(" › ");
  const rows = scenarios.map((scenario, index) => [
    chooser(order(scenario), index, shown),
    scenario.line_number,
    ...metrics.map((name) => scenario.metrics[name]),
    missed(scenario) || "none",
    scenario.status === "optimal" ? "yes" : "no",
  ]);
  showAnalysis(
    "Which goal comes first?",
    `The goals can be ranked in ${count(scenarios.length, "way")}, which lead to ${count(lines.length, "different line")}. Click a ranking to see its line.`,
    `Line ${scenarios[shown - 1].line_number}, for ${order(scenarios[shown - 1])}`,
    table("Rankings of the goals", ["Ranking", "Line", ...metrics.map(heading), "Missed", "Proven"], rows),
  );
}

function showLine(line) {
  const heading = (name) => headingWithUnit(name, line.units);
  const figures = worthShowing(line, line.metrics).map(([name, value]) => [heading(name), number(value)]);
  for (const [name, text] of Object.entries(plantFigures(line))) figures.push([heading(name), text]);
  if (line.line_efficiency !== null) figures.push([`Efficiency at a cycle time of ${number(line.pace)}`, percent(line.line_efficiency)]);
  byId("imbalance").textContent = "imbalance" in line ? `${heading("imbalance")}: ${number(line.imbalance)}. The lower it is, the more evenly the idle time is spread.` : "";
  if (line.layout === "two_sided") figures.push([heading("waiting_time"), number(line.waiting_time)]);
  if (line.changeover_time) figures.push([headingWithUnit("time", line.units, "Time for changeovers"), number(line.changeover_time)]);
  byId("exposure").textContent = worthShowing(line, line.metrics).some(([name]) => name === "exposure") ? EXPOSURE_IN_WORDS : "";
  if (hasChances(line)) figures.push(["On time at every station", chance(line.on_time_chance)]);
  fill(byId("load-details"), loadDetails(line));
  fill(byId("figures"), figures.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))));

  const tools = line.stations.filter((station) => station.tools?.length).map((station) => [String(station.number), station.tools.join(", "), station.tool_time]);
  // A job of an earlier release has no `left_in`. Alternatives off the chosen route are not worth listing.
  const whole = new Set(line.left_whole);
  const undone = (line.left_in ?? line.not_removed.map((id) => ({ id }))).filter((task) => !task.splits || whole.has(task.splits));
  fill(
    byId("details"),
    titled("Work at each station", ...workAtEachStation(line)),
    titled("Tools at each station", ["Station", "Tools", heading("tool_time")], tools),
    titled(whole.size ? "Parts left in or left whole" : "Parts left in", ["Task", "Part", "Why"], undone.map((task) => [task.id, task.name, task.detail])),
    titled(`Pieces per ${line.units?.period ?? "period"}`, ...piecesTable(line)),
  );
  const better = (line.better_actions ?? []).map((task) => [task.name ?? task.id, task.gain, task.detail]);
  fill(byId("better-actions"), titled("Actions that would bring more", ["Part", headingWithUnit("profit", line.units, "Gain"), "Why it was not chosen"], better));
  fill(byId("rebalance"), line.rebalance ? againstToday(line) : []);
}

/** As [headings, rows]. Each changeover has a row between those of the steps. */
function workAtEachStation({ stations, layout, products, units }) {
  const ids = layout === "parallel" ? null : products?.map((product) => product.id);
  const times = ids?.map((id) => headingWithUnit("time", units, `Time on ${id}`)) ?? [headingWithUnit("time", units)];
  const optional = ["Leg", "Line", "Splits", "Quantity", "Action", "Setup", "Tools", headingWithUnit("time", units, "Waits first")];
  const timesOf = (each) => ids?.map((id) => (Object.hasOwn(each.times ?? {}, id) ? each.times[id] : null)) ?? [each.time];
  const changeoverRows = (changeover, setup) => (changeover ? [[null, el("em", {}, changeoverInWords(changeover, setup)), ...optional.map(() => null), ...timesOf(changeover), null]] : []);
  const stepRow = (task) => [task.id, task.name, task.leg, task.line, splitInWords(task), task.quantity > 1 ? task.quantity : null, actionName(task.action), task.setup, task.tools?.join(", "), task.waiting_time || null, ...timesOf(task), task.note];
  const rows = stations.flatMap((station) => {
    const name = `${station.number}${positionOf(station)}${station.hazardous ? ", hazardous" : ""}${station.workers > 1 ? ` (${station.workers} workers)` : ""}`;
    const own = [...station.tasks.flatMap((task) => [...changeoverRows(task.changeover, task.setup), stepRow(task)]), ...changeoverRows(station.return_changeover, null)];
    return own.map((cells, index) => [index ? null : name, ...cells]);
  });
  return withoutEmpty([...optional, "Note"], ["Station", "Task", "Part", ...optional, ...times, "Note"], rows);
}

/** `setup` is that of the step that follows, and null for the return. Products may differ in the other labels. */
function changeoverInWords({ from, to, times }, setup) {
  if (times) return setup === null ? "Change back for the next product" : `Change to ${setup}`;
  return `${setup === null ? "Change back" : "Change"} from ${from} to ${to}`;
}

/** The entries of `figures`. A line need not say that it has no tools, nothing urgent, or one worker and one position to a station, unless today’s differs. */
function worthShowing({ metrics, rebalance, layout, stations }, figures) {
  const both = [metrics, rebalance?.current_metrics ?? metrics];
  const isTrivial = { tools: !both.some((each) => each.tools), workers: both.every((each) => each.workers === each.stations) };
  isTrivial.positions = layout !== "two_sided" && both.every((each) => each.positions === each.stations);
  isTrivial.exposure = !both.some((each) => each.exposure) && !stations.some((station) => station.tasks.some((task) => task.urgency));
  return Object.entries(figures).filter(([name]) => !isTrivial[name]);
}

const positionOf = ({ position, side }) => (position ? `, position ${position} ${side ?? ""}`.trimEnd() : "");

function againstToday({ rebalance, metrics, units, layout, stations }) {
  const place = (at) => (at ? `station ${at.station}${positionOf(at)}${at.leg ? `, ${at.leg} leg` : ""}, ${actionName(at.action)}` : "left in");
  const changes = rebalance.changes.map((change) => [change.id, change.name, place(change.before), place(change.after)]);
  const gains = worthShowing({ metrics, rebalance, layout, stations }, rebalance.gains).map(([name, gain]) => [headingWithUnit(name, units), rebalance.current_metrics[name], metrics[name], gain]);
  return [
    ...titled("Against today’s line", ["Metric", "Today", "New", "Gain"], gains),
    ...titled(count(changes.length, "change"), ["Task", "Part", "Today", "New"], changes),
  ];
}

const titled = (title, headings, rows) => (rows.length ? [el("h3", {}, title), table(title, headings, rows)] : []);
