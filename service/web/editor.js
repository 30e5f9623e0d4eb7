// The product's tables: its tasks, tools, products and changeovers. They are checked a moment after each edit.

import { Problem, post } from "./api.js";
import { changeoverRows, countTimes, missingPairs, readChangeovers } from "./changeovers.js";
import { CHANGEOVER_COLUMNS, PRODUCT_COLUMNS, TASK_COLUMNS, TOOL_COLUMNS, cellsOf, isFilled, valueIn, withUnits } from "./columns.js";
import { byId, count, el, fill } from "./dom.js";
import { Grid, newRow } from "./grid.js";
import { cellAt, readRows, rowsOf, withoutRows } from "./task_rows.js";

const CHECK_AFTER_MILLISECONDS = 350;
const MOST_FAULTS_LISTED = 20;
const MOST_CHANGEOVERS_SHOWN = 5000;
const tables = {
  tasks: { columns: TASK_COLUMNS, grid: new Grid(byId("task-grid"), "Tasks", 17, onEdit, withoutRows) },
  tools: { columns: TOOL_COLUMNS, grid: new Grid(byId("tool-grid"), "Tools", 8, onEdit) },
  products: { columns: PRODUCT_COLUMNS, grid: new Grid(byId("product-grid"), "Products", 8, onEdit) },
  changeovers: { columns: CHANGEOVER_COLUMNS, grid: new Grid(byId("changeover-grid"), "Changeovers", 8, onEdit) },
};
const tasks = tables.tasks.grid;
let manyChangeovers = null; // the instance's own tables, where they are too large for a grid
let units = null;
let checkTimer = null;
let checks = 0;
let hooks = null;

/** `instance` gives the instance to check, and `onEdit` is told of each edit. */
export function connectEditor(given) {
  hooks = given;
}

/** With `canBeUndone`, Undo brings back the tasks that were there. */
export function showInstance(instance, canBeUndone) {
  tasks[canBeUndone ? "replace" : "load"](rowsOf(instance));
  for (const name of ["tools", "products"]) {
    tables[name].grid.load((instance[name] ?? []).map((each) => newRow(cellsOf(tables[name].columns, each))));
  }
  byId("lists").open = Boolean(instance.tools?.length || instance.products?.length);
  showChangeovers(instance);
  byId("changeovers").open = countTimes(instance) > 0;
  search("");
  refresh();
  checkSoon();
}

function showChangeovers(instance) {
  const times = countTimes(instance);
  manyChangeovers = times > MOST_CHANGEOVERS_SHOWN ? { changeovers: instance.changeovers, return_changeovers: instance.return_changeovers } : null;
  byId("many-changeovers").hidden = !manyChangeovers;
  byId("few-changeovers").hidden = Boolean(manyChangeovers);
  byId("many-changeovers").firstElementChild.textContent = `The product has ${count(times, "changeover time")}, which are too many to show. They are used as they are.`;
  tables.changeovers.grid.load(manyChangeovers ? [] : changeoverRows(instance));
}

function listEveryPair() {
  const { grid, columns } = tables.changeovers;
  const setups = [...new Set(tasks.rows.map((row) => row.setup).filter(isFilled))];
  if (setups.length < 2) return onEdit("Give the tasks two or more different setups first.");
  if (setups.length ** 2 > MOST_CHANGEOVERS_SHOWN) return onEdit(`${count(setups.length, "setup")} have too many pairs to list.`);
  grid.replace([...grid.rows.filter((row) => columns.some(({ field }) => isFilled(row[field]))), ...missingPairs(grid.rows, setups)]);
  onEdit();
}

export function showUnits(named) {
  units = named;
  refresh();
}

export const redrawTables = () => Object.values(tables).forEach(({ grid }) => grid.redraw());

/** The instance's fields, and the faults that are known without the service. */
export function readTables() {
  const products = readList("products");
  const [tools, ofTasks] = [readList("tools"), readRows(tasks.rows, products.items.map((each) => each.id))];
  const changeovers = readChangeovers(tables.changeovers.grid.rows);
  const parts = { tasks: ofTasks, tools, products, changeovers };
  return {
    fields: { ...ofTasks.fields, ...changeovers.fields, ...manyChangeovers, tools: tools.items.length ? tools.items : undefined, products: products.items.length ? products.items : undefined },
    faults: Object.entries(parts).flatMap(([table, { faults }]) => faults.map((fault) => ({ ...fault, table }))),
    locate({ pointer, detail }) {
      const cells = Object.entries(parts).map(([table, { origins }]) => [table, cellAt(pointer ?? "", origins, tables[table].columns)]);
      const [table, [key, field] = []] = cells.find(([, cell]) => cell) ?? [];
      return key && { table, key, field, detail: detail.replace("Missing data for required field.", "The cell must not be empty.") };
    },
  };
}

function readList(name) {
  const { grid, columns } = tables[name];
  const rows = grid.rows.filter((row) => columns.some(({ field }) => isFilled(row[field])));
  const faults = [];
  const items = rows.map((row) => Object.fromEntries(columns.map((column) => [column.field, valueIn(row, column, faults)])));
  return { items, faults, origins: new Map(rows.map((row, index) => [`/instance/${name}/${index}`, [row.key]])) };
}

/** Marks those of the service's faults that are in a cell, and returns the others. */
export function markFaults(errors, reading = readTables()) {
  const located = errors.map(reading.locate);
  const known = new Set(reading.faults.map(({ key, field }) => `${key} ${field}`));
  showFaults([...reading.faults, ...located.filter((fault) => fault && !known.has(`${fault.key} ${fault.field}`))]);
  return errors.filter((_, index) => !located[index]);
}

function showFaults(faults) {
  for (const [name, { grid }] of Object.entries(tables)) grid.markFaults(faults.filter(({ table }) => table === name));
  refresh(faults);
  const more = faults.length - MOST_FAULTS_LISTED;
  const items = faults.slice(0, MOST_FAULTS_LISTED).map(({ table, key, field, detail }) => {
    const { grid, columns } = tables[table];
    const index = grid.rows.findIndex((row) => row.key === key);
    const subject = table === "changeovers" ? "Changeover" : columns[0].label;
    const where = `${subject} ${grid.rows[index].id?.trim() || `in row ${index + 1}`}, ${columns.find((column) => column.field === field).label}`;
    const goThere = () => {
      search("");
      grid.element.closest("details")?.setAttribute("open", "");
      grid.goTo(key, field);
    };
    return el("li", {}, el("button", { type: "button", className: "link", onclick: goThere }, where), `: ${detail}`);
  });
  fill(byId("cell-faults"), faults.length > 0 && [el("strong", {}, `${count(faults.length, "cell")} to mend`), el("ul", {}, items, more > 0 && el("li", {}, `And ${more} more.`))].flat());
}

let faultyFields = new Set();

function refresh(faults) {
  if (faults) faultyFields = new Set(faults.map(({ field }) => field));
  const isShown = ({ field, isUsual }) => isUsual || byId("all-columns").checked || faultyFields.has(field) || tasks.rows.some((row) => row[field]);
  tasks.setColumns(withUnits(TASK_COLUMNS.filter(isShown), units));
  for (const name of ["tools", "products", "changeovers"]) tables[name].grid.setColumns(withUnits(tables[name].columns, units));
  byId("undo").disabled = !tasks.canUndo;
  byId("redo").disabled = !tasks.canRedo;
}

function onEdit(refusal = "") {
  byId("edit-message").textContent = refusal;
  refresh();
  hooks.onEdit();
  checkSoon();
}

export function checkSoon() {
  clearTimeout(checkTimer);
  const mine = ++checks;
  byId("cell-faults").ariaBusy = "true";
  checkTimer = setTimeout(async () => {
    const reading = readTables();
    // A check of the empty line reads the whole request, and starts no job.
    const answer = post("evaluations", { instance: hooks.instance(reading.fields), stations: [] });
    const errors = await answer.then(() => [], (problem) => (problem instanceof Problem ? problem.errors : []));
    if (mine !== checks) return;
    markFaults(errors, reading);
    byId("cell-faults").ariaBusy = "false";
  }, CHECK_AFTER_MILLISECONDS);
}

function search(text) {
  byId("task-search").value = text;
  tasks.search(text);
}

byId("task-search").oninput = ({ target }) => tasks.search(target.value);
byId("all-columns").onchange = () => refresh();
byId("lists").ontoggle = byId("changeovers").ontoggle = redrawTables;
byId("list-pairs").onclick = listEveryPair;
byId("drop-changeovers").onclick = () => {
  showChangeovers({});
  redrawTables();
  onEdit();
};
byId("undo").onclick = () => tasks.undo();
byId("redo").onclick = () => tasks.redo();
for (const button of document.querySelectorAll("[data-table]")) {
  button.onclick = () => {
    if (button.value === "addRow") search("");
    tables[button.dataset.table].grid[button.value]();
  };
}
