// The instance's two tables of changeovers as one list of pairs, and back.

import { CHANGEOVER_COLUMNS, cellsOf, isFilled, valueIn } from "./columns.js";
import { newRow } from "./grid.js";
import { dictionary, escaped, given } from "./task_rows.js";

/** The column that holds each table's times. */
const COLUMN_OF = { changeovers: "time", return_changeovers: "return_time" };
const tablesOf = (instance) => Object.keys(COLUMN_OF).map((name) => [name, given(instance[name])]);

export const countTimes = (instance) => tablesOf(instance).flatMap(([, rows]) => rows).reduce((sum, [, row]) => sum + Object.keys(row).length, 0);

export function changeoverRows(instance) {
  const pairs = new Map();
  for (const [name, rows] of tablesOf(instance)) {
    for (const [from, row] of rows) {
      for (const [to, time] of given(row)) {
        const key = JSON.stringify([from, to]);
        pairs.set(key, { from, to, ...pairs.get(key), [COLUMN_OF[name]]: time });
      }
    }
  }
  return [...pairs.values()].map((pair) => newRow(cellsOf(CHANGEOVER_COLUMNS, pair)));
}

/** Rows for the pairs of different setups that have none yet. */
export function missingPairs(rows, setups) {
  const listed = new Set(rows.map(({ from, to }) => JSON.stringify([from, to])));
  const pairs = setups.flatMap((from) => setups.map((to) => ({ from, to })));
  return pairs.filter(({ from, to }) => from !== to && !listed.has(JSON.stringify([from, to]))).map((pair) => newRow(pair));
}

/** Returns the instance's fields, the faults of single cells, and the cell that each JSON Pointer came from. */
export function readChangeovers(rows) {
  const [fields, faults, origins, seen] = [{ changeovers: undefined, return_changeovers: undefined }, [], new Map(), new Set()];
  for (const row of rows.filter((each) => Object.values(COLUMN_OF).some((field) => isFilled(each[field])))) {
    const [pair, empty] = [JSON.stringify([row.from, row.to]), ["from", "to"].find((field) => !isFilled(row[field]))];
    if (empty) faults.push({ key: row.key, field: empty, detail: "The cell must not be empty." });
    else if (seen.has(pair)) faults.push({ key: row.key, field: "to", detail: "This pair has a row already." });
    seen.add(pair);
    for (const [name, field] of empty ? [] : Object.entries(COLUMN_OF)) {
      const time = valueIn(row, CHANGEOVER_COLUMNS.find((column) => column.field === field), faults);
      if (time === undefined) continue;
      ((fields[name] ??= dictionary())[row.from] ??= dictionary())[row.to] = time;
      const start = `/instance/${name}/${escaped(row.from)}`;
      if (!origins.has(start)) origins.set(start, [row.key, "from"]);
      origins.set(`${start}/${escaped(row.to)}`, [row.key, field]);
    }
  }
  return { fields, faults, origins };
}
