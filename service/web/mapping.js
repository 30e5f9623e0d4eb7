// How a file is read: its own columns beside our guesses, which the user can correct.

import { call } from "./api.js";
import { byId, el, fill, heading as title, table } from "./dom.js";
import { labelOfColumn } from "./fields.js";

const SHEET_MEANINGS = { after_all: "Each row: a task, then its predecessors", successors: "Each row: a task, then its successors", part_data: "Times and prices by part number", changeovers: "Changeovers, as pairs or a matrix", return_changeovers: "Return changeovers", ignore: "Ignore it" };
const mapped = new Map(); // what the user chose, by heading or sheet
const dialectFields = () => [...byId("dialect").querySelectorAll("[name]")];

export function forgetHowToRead() {
  mapped.clear();
  for (const field of dialectFields()) field.value = "";
}

/** The form to post for this file. A volume decides what some columns mean. */
export function upload(file, volume) {
  const body = new FormData();
  body.append("file", file);
  if (volume) body.append("volume", volume);
  for (const { name, value, files } of dialectFields()) if (value) body.append(name, files?.[0] ?? value);
  for (const [key, field] of mapped) body.append("column", `${key}=${field}`);
  return { method: "POST", body };
}

/** A file that cannot be opened has no columns, and its import says why. */
export const columnsOf = (file, volume) => call("imports/columns", upload(file, volume)).then((response) => response.json(), () => null);

function chooser(key, label, meanings, guess, none, onChange) {
  const options = Object.entries(meanings).map(([value, text]) => el("option", { value }, text));
  const select = el("select", { ariaLabel: label }, !guess && el("option", { value: "" }, none), options);
  select.value = mapped.get(key) ?? guess ?? "";
  select.onchange = (event) => {
    if (select.value) mapped.set(key, select.value);
    else mapped.delete(key);
    onChange(event);
  };
  return select;
}

export function showMapping(described, isOpen, onChange) {
  const box = byId("mapping");
  box.hidden = !described?.columns.length;
  if (box.hidden) return;
  const { sheet, columns, choices, other_sheets: sheets } = described;
  const meanings = Object.fromEntries(choices.map((name) => [name, name === "ignore" ? "Ignore it" : (labelOfColumn(name) ?? title(name))]));
  const rows = [
    ...columns.map(({ key, letter, heading, field, samples }) => [
      `${letter}: ${heading || "(no heading)"}`,
      chooser(key, `Column ${heading || letter}`, meanings, field, "Not read", onChange),
      samples.join(" · "),
    ]),
    ...sheets.map((name) => [`Sheet ${name}`, chooser(name, `Sheet ${name}`, SHEET_MEANINGS, null, "As its headings say", onChange), ""]),
  ];
  const unread = columns.filter((column) => !column.field).length;
  box.querySelector("summary").textContent = `The file’s columns${sheet ? `, on the sheet ${sheet}` : ""}${unread ? `: ${unread} not read` : ""}`;
  box.querySelector("details").open = isOpen || mapped.size > 0;
  fill(byId("mapping-table"), table("The file’s columns", ["In the file", "Read as", "First cells"], rows));
}
