// An instance's tasks as rows, and back. A task has a row for each action, and one more where a product has its own figures.

import { TASK_COLUMNS, cellsOf, isFilled, usualAction, valueIn } from "./columns.js";
import { PURPOSES, actionName } from "./dom.js";
import { newRow } from "./grid.js";

const of = (owner) => TASK_COLUMNS.filter((column) => column.of === owner);
const given = (holder) => Object.entries(holder ?? {}).filter(([, value]) => value !== null);
const dictionary = () => Object.create(null); // a user's name may be that of a built-in property

export function rowsOf({ tasks, keep_apart: pairs, keep_together: groups }) {
  const apart = Map.groupBy(pairs ?? [], ([one]) => String(one));
  const members = (groups ?? []).flatMap((group, index) => group.map((id) => [String(id), String(index + 1)]));
  const inGroups = Map.groupBy(members, ([id]) => id);
  return tasks.flatMap((task) => {
    const [id, products] = [String(task.id), given(task.products)];
    const rules = { products: products.map(([name]) => name), keep_apart: apart.get(id)?.map((pair) => pair[1]), keep_together: inGroups.get(id)?.map((pair) => pair[1]) };
    return given(task.actions).flatMap(([name, action], index) => {
      const step = { id, action: actionName(name), ...cellsOf(of("action"), { kind: actionName(name) === name ? action.kind : null }) };
      const ofTask = (holder) => (index ? {} : cellsOf(of("task"), holder));
      const ofProducts = products.map(([product, entry]) => [product, { ...ofTask(entry), ...cellsOf(of("action"), given(entry.actions).find(([each]) => each === name)?.[1]) }]);
      return [
        newRow({ ...ofTask(task), ...(index ? {} : cellsOf(of("rule"), rules)), ...cellsOf(of("action"), { ...action, kind: null }), ...step }),
        ...ofProducts.filter(([, cells]) => Object.keys(cells).length).map(([product, cells]) => newRow({ ...cells, ...step, product })),
      ];
    });
  });
}

/** Deletes rows. What a deleted row says of its whole task passes to a row of that task that stays. */
export function withoutRows(rows, keys) {
  const owner = (row) => JSON.stringify([row.id, row.product || ""]);
  const deleted = Map.groupBy(rows.filter((row) => keys.has(row.key) && isFilled(row.id)), owner);
  return rows.filter((row) => !keys.has(row.key)).map((row) => {
    const others = deleted.get(owner(row));
    if (!deleted.delete(owner(row))) return row;
    const cells = [...of("task"), ...of("rule")].map(({ field }) => [field, [row, ...others].find((each) => isFilled(each[field]))?.[field] ?? ""]);
    return { ...row, ...Object.fromEntries(cells) };
  });
}

/** Returns the instance's fields, the faults of single cells, and the cell that each JSON Pointer came from. */
export function readRows(rows, productIds) {
  const reading = { faults: [], origins: new Map() };
  const filled = rows.filter((row) => TASK_COLUMNS.some(({ field }) => isFilled(row[field])));
  for (const row of filled.filter(({ id }) => !isFilled(id))) reading.faults.push({ key: row.key, field: "id", detail: "The task needs an id." });
  const byTask = [...Map.groupBy(filled.filter(({ id }) => isFilled(id)), (row) => row.id).values()];
  const rules = byTask.map(dictionary);
  const tasks = byTask.map((own, index) => readTask(own, `/instance/tasks/${index}`, rules[index], productIds, reading));

  const pairs = [];
  const groups = new Map();
  byTask.forEach(([first], index) => {
    for (const other of rules[index].keep_apart ?? []) reading.origins.set(`/instance/keep_apart/${pairs.push([first.id, other]) - 1}`, [first.key, "keep_apart"]);
    for (const label of rules[index].keep_together ?? []) {
      if (!groups.has(label)) reading.origins.set(`/instance/keep_together/${groups.size}`, [first.key, "keep_together"]);
      groups.set(label, [...(groups.get(label) ?? []), first.id]);
    }
  });
  return { ...reading, fields: { tasks, keep_apart: pairs.length ? pairs : undefined, keep_together: groups.size ? [...groups.values()] : undefined } };
}

const escaped = (name) => name.replaceAll("~", "~0").replaceAll("/", "~1");

function readTask(rows, pointer, rules, productIds, reading) {
  const task = { id: rows[0].id, actions: dictionary() };
  const entries = dictionary();
  const fault = (row, field, detail) => reading.faults.push({ key: row.key, field, detail });
  reading.origins.set(pointer, [rows[0].key]);
  for (const row of rows) {
    const name = isFilled(row.action) ? (!isFilled(row.kind) && usualAction(row.action)) || row.action : "non_destructive";
    const product = isFilled(row.product) ? row.product : null;
    const holder = product === null ? task : (entries[product] ??= { actions: dictionary() });
    const own = product === null ? pointer : `${pointer}/products/${escaped(product)}`;
    if (holder.actions[name]) fault(row, "action", "The task has a row for this action already.");
    if (product === null && !PURPOSES.has(name) && !isFilled(row.kind)) fault(row, "action", "Write reuse or recycle. For a name of your own, also fill in “Kind of a named action”.");
    holder.actions[name] = {};
    if (product !== null && !reading.origins.has(own)) reading.origins.set(own, [row.key, undefined, "product"]);
    reading.origins.set(`${own}/actions/${escaped(name)}`, [row.key, undefined, "action"]);

    for (const column of TASK_COLUMNS.filter((each) => each.of !== "row")) {
      const value = valueIn(row, column, reading.faults);
      const target = { task: holder, action: holder.actions[name], rule: rules }[column.of];
      if (value === undefined || (product !== null && column.field === "kind")) continue;
      if (product !== null && !column.byProduct) fault(row, column.field, "This is the same for every product. Put it on a row that names none.");
      else if (column.field in target && String(target[column.field]) !== String(value)) fault(row, column.field, "Another row of this task says something else. Leave one of them empty.");
      else target[column.field] = value;
      if (column.of !== "action") reading.origins.set(`${own}/${column.field}`, [row.key, column.field]);
    }
  }
  const names = rules.products ?? (Object.keys(entries).length ? [...new Set([...productIds, ...Object.keys(entries)])] : []);
  for (const row of rows.filter(({ product }) => isFilled(product) && !names.includes(product))) fault(row, "product", "The column “In products” does not list this product.");
  return names.length ? { ...task, products: Object.fromEntries(names.map((name) => [name, entries[name] ?? {}])) } : task;
}

/** The [key, field] of the cell that a pointer into the request leads to, if it leads into these rows. */
export function cellAt(pointer, origins, columns) {
  const keys = pointer.split("/");
  for (let length = keys.length; length > 0; length--) {
    const [key, field, otherwise = "id"] = origins.get(keys.slice(0, length).join("/")) ?? [];
    if (key) return [key, field ?? (columns.some((column) => column.field === keys[length]) ? keys[length] : otherwise)];
  }
}
