// The columns of the page's tables, and how each turns a value of the request into a cell's text and back.

import { PURPOSES, headingWithUnit, numberFrom } from "./dom.js";

export class CellError extends Error {}

const YES = ["yes", "y", "x", "true", "1"];
const NO = ["no", "n", "false", "0"];
const listsByText = new Map(); // so that an id with a semicolon in it comes back whole

function refuse(detail) {
  throw new CellError(detail);
}

const text = { show: String, read: (cell) => cell };
const word = { show: String, read: (cell) => cell.trim().toLowerCase() };
const figure = {
  isFigure: true,
  show: String,
  read: (cell) => (Number.isNaN(numberFrom(cell)) ? refuse("Write a number like 1200.5, with no unit and nothing between the thousands.") : numberFrom(cell)),
};
const share = { ...figure, read: (cell) => (cell.trim().endsWith("%") ? Number((figure.read(cell.replace("%", "")) / 100).toPrecision(15)) : figure.read(cell)) };
const flag = {
  show: (value) => (value ? "yes" : ""),
  read: (cell) => YES.includes(word.read(cell)) || (NO.includes(word.read(cell)) ? false : refuse("Write yes or no.")),
};
const list = {
  show(values) {
    const joined = values.join("; ");
    if (values.some((each) => /[;,]|^\s|\s$/.test(each))) listsByText.set(joined, values);
    return joined;
  },
  read: (cell) => listsByText.get(cell) ?? cell.split(/[;,]/).map((each) => each.trim()).filter(Boolean),
};
const kind = {
  show: (value) => PURPOSES.get(value) ?? value,
  read: (cell) => usualAction(cell) ?? refuse("Write reuse or recycle."),
};

/** The name of the usual action that this text stands for, if any. */
export const usualAction = (cell) => [...PURPOSES].find((names) => names.includes(word.read(cell)))?.[0];

// `of` says where the value belongs: to the row itself, a task, an action, or the line's rules. A column that is
// `byProduct` may have another value on a product's row. One that is not `isUsual` shows only when it is used.
const column = (field, title, width, type, of, more = {}) => ({ field, title, width, of, ...type, ...more });
const usual = { isUsual: true };
const byProduct = { byProduct: true };

export const TASK_COLUMNS = [
  column("id", "Task", 86, text, "row", usual),
  column("name", "Part", 160, text, "task", usual),
  column("product", "Only for product", 84, text, "row"),
  column("action", "Action", 84, text, "row", usual),
  column("time", "Time", 58, figure, "action", { ...usual, ...byProduct }),
  column("after_all", "After all of", 120, list, "task", usual),
  column("after_any", "After one of", 110, list, "task", usual),
  column("revenue", "Price", 60, figure, "action", { ...usual, ...byProduct }),
  column("cost", "Cost", 96, figure, "action", { ...usual, ...byProduct }),
  column("demand", "Demand", 90, figure, "task", { ...usual, ...byProduct }),
  column("weight", "Weight", 66, figure, "task", { ...usual, ...byProduct }),
  column("recyclable_fraction", "Recyclable share", 90, share, "task", { ...usual, ...byProduct }),
  column("hazardous", "Hazardous", 88, flag, "task", usual),
  column("required", "Must be removed", 78, flag, "task", usual),
  column("tools", "Tools", 140, list, "action", usual),
  column("note", "Note for the worker", 200, text, "task", usual),
  column("kind", "Kind of a named action", 110, kind, "action"),
  column("revenue_per", "Price is per", 84, word, "action"),
  column("time_std", "Time’s deviation", 84, figure, "action", byProduct),
  column("time_low", "Least time", 66, figure, "action", byProduct),
  column("time_high", "Most time", 66, figure, "action", byProduct),
  column("demand_low", "Least demand", 76, figure, "task", byProduct),
  column("demand_high", "Most demand", 76, figure, "task", byProduct),
  column("products", "In products", 110, list, "rule"),
  column("splits", "Splits", 110, text, "task"),
  column("yields", "Yields", 140, list, "task"),
  column("side", "Side", 66, word, "task"),
  column("earliest_station", "Earliest station", 72, figure, "task"),
  column("latest_station", "Latest station", 72, figure, "task"),
  column("keep_together", "In group", 90, list, "rule"),
  column("keep_apart", "Apart from", 110, list, "rule"),
];
export const TOOL_COLUMNS = [column("id", "Tool", 160, text), column("cost", "Cost", 110, figure), column("time", "Time", 80, figure)];
export const PRODUCT_COLUMNS = [column("id", "Product", 160, text), column("share", "Share of the volume", 110, figure)];

export const withUnits = (columns, units) =>
  columns.map((each) => ({ ...each, title: each.field === "revenue" ? each.title : headingWithUnit(each.field, units, each.title) }));

/** The cells of these columns, for the values that the holder has. */
export const cellsOf = (columns, holder) =>
  Object.fromEntries(columns.filter(({ field }) => (holder?.[field] ?? null) !== null).map(({ field, show }) => [field, show(holder[field])]));

export const isFilled = (cell) => Boolean(cell?.trim());

/** The value in a cell: undefined if it is empty, or if it cannot be read, which is added to `faults`. */
export function valueIn(row, { field, read }, faults) {
  try {
    return isFilled(row[field]) ? read(row[field]) : undefined;
  } catch (error) {
    if (!(error instanceof CellError)) throw error;
    faults.push({ key: row.key, field, detail: error.message });
  }
}
