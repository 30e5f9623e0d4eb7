// An instance's tasks as rows, and back. A task has a row for each action, and one more where a product has its own figures.

import { PIECE_COST, TASK_COLUMNS, cellsOf, isFilled, usualAction, valueIn } from "./columns.js";
import { PURPOSES, actionName } from "./dom.js";
import { newRow } from "./grid.js";

const of = (owner) => TASK_COLUMNS.filter((column) => column.of === owner);
export const given = (holder) => Object.entries(holder ?? {}).filter(([, value]) => value !== null);
export const dictionary = () => Object.create(null); // a user's name may be that of a built-in property

export function rowsOf({ tasks, keep_apart: pairs, keep_together: groups }) {
  const apart = Map.groupBy(pairs ?? [], ([one]) => String(one));
  const members = (groups ?? []).flatMap((group, index) => group.map((id) => [String(id), String(index + 1)]));
  const inGroups = Map.groupBy(members, ([id]) => id);
  return tasks.flatMap((task) => {
    const [id, products] = [String(task.id), given(task.products)];
    const rules = { products: products.map(([name]) => name), keep_apart: apart.get(id)?.map((pair) => pair[1]), keep_together: inGroups.get(id)?.map((pair) => pair[1]) };
    return given(task.actions).flatMap(([name, action], index) => {
      const step = { id, action: actionName(name), ...cellsOf(of("action"), { kind: actionName(name) === name ? action.kind : null }) };
      const ofAction = (holder) => cellsOf(of("action"), action.cost_per === "piece" ? { ...holder, cost: null, [PIECE_COST]: holder?.cost } : holder);
      const fallback = action.fallback && actionName(String(action.fallback));
      const ofTask = (holder) => (index ? {} : cellsOf(of("task"), holder));
      const ofProducts = products.map(([product, entry]) => [product, { ...ofTask(entry), ...ofAction(given(entry.actions).find(([each]) => each === name)?.[1]) }]);
      return [
        newRow({ ...ofTask(task), ...(index ? {} : cellsOf(of("rule"), rules)), ...ofAction({ ...action, kind: null, fallback }), ...step }),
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

export const escaped = (name) => name.replaceAll("~", "~0").replaceAll("/", "~1");

function readTask(rows, pointer, rules, productIds, reading) {
  const task = { id: rows[0].id, actions: dictionary() };
  const [entries, steps] = [dictionary(), new Set()];
  const fault = (row, field, detail) => reading.faults.push({ key: row.key, field, detail });
  reading.origins.set(pointer, [rows[0].key]);
  for (const row of rows) {
    const name = isFilled(row.action) ? (!isFilled(row.kind) && usualAction(row.action)) || row.action : "non_destructive";
    const product = isFilled(row.product) ? row.product : null;
    const holder = product === null ? task : (entries[product] ??= { actions: dictionary() });
    const own = product === null ? pointer : `${pointer}/products/${escaped(product)}`;
    const step = JSON.stringify([product, name]);
    if (steps.has(step)) fault(row, "action", "The task has a row for this action already.");
    steps.add(step);
    if (product === null && !PURPOSES.has(name) && !isFilled(row.kind)) fault(row, "action", "Write reuse, recycle, disposal or work. For a name of your own, also fill in “Kind of a named action”.");
    holder.actions[name] ??= {};
    if (product !== null && !reading.origins.has(own)) reading.origins.set(own, [row.key, undefined, "product"]);
    reading.origins.set(`${own}/actions/${escaped(name)}`, [row.key, undefined, "action"]);

    for (const column of TASK_COLUMNS.filter((each) => each.of !== "row")) {
      const value = valueIn(row, column, reading.faults);
      if (value === undefined) continue;
      // On a product's row, what is the same for every product belongs to the task.
      const isShared = product !== null && !column.byProduct;
      const [owner, place] = isShared ? [task, pointer] : [holder, own];
      const target = column.of === "rule" ? rules : column.of === "task" ? owner : (owner.actions[name] ??= {});
      if (column.field === PIECE_COST) reading.origins.set(`${own}/actions/${escaped(name)}/cost`, [row.key, PIECE_COST]);
      if (column.field in target && String(target[column.field]) !== String(value)) fault(row, column.field, "Another row of this task says something else. Leave one of them empty.");
      else target[column.field] = value;
      if (column.of !== "action") reading.origins.set(`${place}/${column.field}`, [row.key, column.field]);
    }
  }
  const hasRowForAll = rows.some(({ product }) => !isFilled(product));
  if (!hasRowForAll) takeFiguresFromProducts(task, entries, pointer, reading);
  for (const name of Object.keys(task.actions)) {
    if (!settleAction(task, name, entries)) fault(rows[0], "cost", "Give an action’s cost per piece or per period, and not both.");
  }
  for (const entry of Object.values(entries)) {
    entry.actions = Object.fromEntries(Object.entries(entry.actions).filter(([, own]) => Object.keys(own).length));
  }
  const others = hasRowForAll && Object.keys(entries).length ? productIds : [];
  const names = rules.products ?? [...new Set([...others, ...Object.keys(entries)])];
  for (const row of rows.filter(({ product }) => isFilled(product) && !names.includes(product))) fault(row, "product", "The column “In products” does not list this product.");
  return names.length ? { ...task, products: Object.fromEntries(names.map((name) => [name, entries[name] ?? {}])) } : task;
}

/** With no row for every product, the task is in the products that its rows name. The first gives it its time, price and weight. */
function takeFiguresFromProducts(task, entries, pointer, reading) {
  for (const [product, entry] of Object.entries(entries)) {
    for (const field of ["weight", "recyclable_fraction"]) task[field] ??= entry[field];
    for (const [name, { time, revenue }] of Object.entries(entry.actions)) {
      const [action, place] = [(task.actions[name] ??= {}), `/actions/${escaped(name)}`];
      Object.assign(action, { time: action.time ?? time, revenue: action.revenue ?? revenue });
      if (!reading.origins.has(pointer + place)) reading.origins.set(pointer + place, reading.origins.get(`${pointer}/products/${escaped(product)}${place}`));
    }
  }
  const quantities = new Set(Object.values(entries).map((entry) => entry.quantity));
  if (quantities.size > 1) return;
  [task.quantity] = quantities;
  for (const entry of Object.values(entries)) delete entry.quantity;
}

/** Turns the page's cells of an action into the request's fields. It returns false if the action has both kinds of cost. */
function settleAction(task, name, entries) {
  const action = task.actions[name];
  if (action.fallback && !task.actions[action.fallback]) action.fallback = usualAction(action.fallback) ?? action.fallback;
  const holders = [action, ...Object.values(entries).map((entry) => entry.actions[name] ?? {})];
  const perPiece = holders.filter((each) => PIECE_COST in each);
  const hasBoth = perPiece.length > 0 && holders.some((each) => each.cost);
  for (const each of perPiece) {
    [each.cost, action.cost_per] = [each[PIECE_COST], "piece"];
    delete each[PIECE_COST];
  }
  return !hasBoth;
}

/** The [key, field] of the cell that a pointer into the request leads to, if it leads into these rows. */
export function cellAt(pointer, origins, columns) {
  const keys = pointer.split("/");
  for (let length = keys.length; length > 0; length--) {
    const [key, field, otherwise = "id"] = origins.get(keys.slice(0, length).join("/")) ?? [];
    if (key) return [key, field ?? (columns.some((column) => column.field === keys[length]) ? keys[length] : otherwise)];
  }
}
