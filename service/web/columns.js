// The columns of the page's tables, and how each turns a value of the request into a cell's text and back.

import { PURPOSES, numberFrom, withInputUnit } from "./dom.js";
import { fieldsOf } from "./fields.js";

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
  read: (cell) => usualAction(cell) ?? refuse("Write reuse, recycle, disposal or work."),
};

/** The name of the kind of action that this text stands for, if any. */
export const usualAction = (cell) => [...PURPOSES].find((names) => names.includes(word.read(cell)))?.[0];

const TYPES = { id: text, ids: list, text, flag, choice: word, time: figure, amount: figure, share, count: figure };
const WIDTHS = { id: 86, ids: 116, text: 160, flag: 88, choice: 90, time: 74, amount: 96, share: 88, count: 78 };

/** `of` says where the value belongs: to the row itself, a task, an action, or the line's rules. */
function column({ name, owner, type, label, help, dimension, by_product: byProduct, is_usual: isUsual }) {
  return { field: name, label, help, dimension, width: WIDTHS[type], of: owner, byProduct, isUsual, ...(name === "kind" ? kind : TYPES[type]) };
}

/** In place of the field `cost_per`, the page has a column for each kind of cost. */
export const PIECE_COST = "piece_cost";
const withBothCosts = (each) => (each.field === "cost" ? [{ ...each, field: PIECE_COST, dimension: "money_per_piece" }, each] : [each]);
const taskFields = fieldsOf("row", "task", "action", "rule").filter(({ name }) => name !== "cost_per");

export const TASK_COLUMNS = taskFields.map(column).flatMap(withBothCosts);
export const TOOL_COLUMNS = fieldsOf("tool").map(column);
export const PRODUCT_COLUMNS = fieldsOf("product").map(column);
export const CHANGEOVER_COLUMNS = [
  { name: "from", type: "id", label: "From setup" },
  { name: "to", type: "id", label: "To setup" },
  { name: "time", type: "time", label: "Time", dimension: "time" },
  { name: "return_time", type: "time", label: "Time of the return", dimension: "time" },
].map((each) => ({ ...column(each), width: 130 }));

export const withUnits = (columns, units) => columns.map((each) => ({ ...each, title: withInputUnit(each.label, each.dimension, units) }));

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
