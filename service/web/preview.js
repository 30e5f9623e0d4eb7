// The tasks as they were understood, so that a misread shows before anything is solved.

import { actionName, count, el, headingWithUnit, notices, number, splitInWords, table, withoutEmpty } from "./dom.js";

const MOST_ROWS = 2000;
const OPTIONAL = ["Splits", "Product", "Tools", "Spread", "Demand’s range"];

export function previewOf({ instance, import_notes: notes }) {
  const { tasks, tools, products, units } = instance;
  const [time, cost, demand, weight] = ["time", "cost", "demand", "weight"].map((name) => headingWithUnit(name, units));
  const price = units?.currency ? `Price (${units.currency})` : "Price";
  const headings = ["Task", "Part", "Splits", "Product", "Action", "Tools", time, "Spread", price, "Per", cost, demand, "Demand’s range", weight, "Recyclable", "After", "Notes"];
  const shown = [];
  for (let rows = 0; rows < MOST_ROWS && shown.length < tasks.length; rows += shown.at(-1).length) shown.push(rowsOf(tasks[shown.length], instance));
  const listed = (title, titles, rows) => (rows?.length ? [el("h2", {}, `${title}, as read`), table(title, titles, rows)] : []);
  return [
    el("div", { id: "notes" }, notices("Check how the file was read", notes ?? [])),
    el("h2", {}, `${shown.length < tasks.length ? `The first ${count(shown.length, "task")}` : "Tasks"}, as read`),
    table("Tasks", ...withoutEmpty(OPTIONAL, headings, shown.flat())),
    ...listed("Tools", ["Tool", cost, time], tools?.map((tool) => [String(tool.id), tool.cost ?? 0, tool.time ?? 0])),
    ...listed("Products", ["Product", "Share"], products?.map((product) => [String(product.id), product.share ?? 1])),
  ];
}

const given = (holder) => Object.entries(holder ?? {}).filter(([, value]) => value !== null);

/** A row for each action. A task that names its products has those rows for the whole line, and then for each product. */
function rowsOf(task, { products, units }) {
  const after = [task.after_all?.join(" and "), task.after_any?.join(" or ")].filter(Boolean).join("; ");
  const marks = [...["hazardous", "required"].filter((mark) => task[mark]), ...(task.side ? [`${task.side} side`] : [])].join(", ");
  const entries = given(task.products);
  const ofLine = products?.length ? (entries.length ? "whole line" : "all") : null;
  return [[ofLine, task], ...entries].flatMap(([product, holder], turn) =>
    given(task.actions).map(([name, action], index) => {
      const first = (applies, ...cells) => cells.map((cell) => (applies ? cell : null));
      const own = holder.actions?.[name] ?? {};
      const timed = typeof own.time === "number" ? own : action;
      const kind = action.kind ?? name;
      const basis = action.revenue_per ?? (kind === "destructive" ? "mass" : "piece");
      return [
        ...first(!turn && !index, String(task.id), task.name, splitInWords(task)),
        ...first(!index, product),
        kind === name ? actionName(name) : `${name} (${actionName(kind)})`,
        turn ? null : action.tools?.join(", "),
        ...first(turn || !entries.length, timed.time, spread(timed, "time")),
        own.revenue,
        own.revenue ? (units?.[basis] ?? basis) : null,
        own.cost,
        ...first(!index, holder.demand, spread(holder, "demand"), holder.weight, holder.recyclable_fraction),
        ...first(!turn && !index, after, marks),
      ];
    }),
  );
}

/** As in "± 4" or "20 to 35", on one line. `name` is time or demand. */
function spread(holder, name) {
  const [std, low, high] = ["std", "low", "high"].map((end) => holder[`${name}_${end}`] ?? null);
  if (std !== null) return `±\u00a0${number(std)}`;
  return low === null && high === null ? null : `${number(low ?? holder[name])}\u00a0to\u00a0${number(high ?? holder[name])}`;
}
