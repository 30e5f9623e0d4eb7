// What went wrong: a file's faults at their rows, and a request's at their fields.

import { byId, count, el, fill, table, words } from "./dom.js";

const MOST_ROWS_SHOWN = 50;
const box = byId("problems");

export function clearProblems() {
  box.hidden = true;
  for (const field of document.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
}

export function showProblem(problem, title = "That did not work") {
  const errors = problem.errors ?? [];
  const rows = new Map();
  for (const error of errors.filter((each) => each.row)) {
    const place = `${error.sheet ? `Sheet ${error.sheet}, row` : "Row"} ${error.row}`;
    rows.set(place, [...(rows.get(place) ?? []), error]);
  }
  fill(
    box,
    el("h2", {}, title),
    el("p", {}, problem.message),
    el("ul", {}, errors.filter((each) => !each.row).map(atField)),
    [...rows].slice(0, MOST_ROWS_SHOWN).map(atRow),
    rows.size > MOST_ROWS_SHOWN && el("p", {}, `And ${count(rows.size - MOST_ROWS_SHOWN, "more row")}.`),
  );
  box.hidden = false;
  box.focus();
}

function atField({ pointer, detail }) {
  const field = [...document.querySelectorAll("[data-pointer]")].find((each) => pointer && each.dataset.pointer === pointer);
  if (!field) return el("li", {}, pointer && !/^\/(vary|variations)/.test(pointer) && el("code", {}, `${pointer}: `), detail);
  field.ariaInvalid = "true";
  const name = field.dataset.name ?? field.labels[0].firstChild.textContent.trim();
  field.closest("details")?.setAttribute("open", "");
  return el("li", {}, el("button", { className: "link", onclick: () => field.focus() }, name), `: ${detail.replaceAll(/\b(cycle_time|max_stations|max_workers|working_time|changeover_time)\b/g, words)}`);
}

function atRow([place, errors]) {
  const { excerpt } = errors[0];
  const isWrong = (column) => errors.some((error) => error.column === column);
  const columns = Object.keys(excerpt ?? {}).filter((column) => excerpt[column] || isWrong(column));
  const cells = columns.map((column) => (isWrong(column) ? el("mark", {}, excerpt[column] || "(empty)") : excerpt[column]));
  const where = ({ column, cell }) => (column && cell ? `${column} (${cell})` : (column ?? cell));
  const faults = errors.map((error) => el("li", {}, where(error) && el("strong", {}, `${where(error)}: `), error.detail));
  return el("div", { className: "bad-row" }, el("h3", {}, place), el("ul", {}, faults), excerpt && table(place, columns, [cells]));
}

/** Wraps an event handler, so that its failure is shown. */
export const guarded = (title, work) => async (event) => {
  try {
    await work(event);
  } catch (problem) {
    showProblem(problem, title);
  }
};
