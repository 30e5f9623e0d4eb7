// The service's table of fields, and its metrics.

import table from "../v1/fields" with { type: "json" };

export const METRICS = table.metrics;

export const fieldsOf = (...owners) => table.fields.filter(({ owner }) => owners.includes(owner));

/** Of a column of a task table, by the name that a mapping gives it. */
export const labelOfColumn = (name) => table.fields.find(({ column }) => column === name)?.label;
