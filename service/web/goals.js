// The list of goals. Its rows are the only record of them.

import { EXPOSURE_IN_WORDS, byId, el, heading, numberFrom } from "./dom.js";
import { METRICS as DESCRIBED } from "./fields.js";

const METRICS = DESCRIBED.map(({ name }) => name);
const AT_LEAST = DESCRIBED.filter((metric) => metric.higher_is_better).map(({ name }) => name);
const list = byId("goals");
const fuzzy = byId("fuzzy");
let areChosen = false;

/** False for no goals, and for the goal that a table with no money implies. */
export const hasChosenGoals = () => areChosen && rows().length > 0;

const rows = () => [...list.children];
const field = (row, name) => row.querySelector(`[name=${name}]`);
const isTied = (row) => Boolean(row?.previousElementSibling) && field(row, "tied").checked;
const isTraded = (row) => isTied(row) || isTied(row.nextElementSibling);

function add(goal, tied = false) {
  const row = byId("goal").content.firstElementChild.cloneNode(true);
  field(row, "metric").append(...METRICS.map((value) => el("option", { value }, heading(value))));
  for (const name of ["metric", "target", "limit", "weight"]) field(row, name).value = goal[name] ?? "";
  field(row, "tied").checked = tied;
  list.append(row);
  return row;
}

function tidy() {
  areChosen = true;
  rows().forEach((row, index) => {
    const metric = field(row, "metric").value;
    row.ariaLabel = `Goal ${index + 1}: ${heading(metric)}`;
    field(row, "target").previousElementSibling.textContent = AT_LEAST.includes(metric) ? "At least" : "At most";
    Object.assign(row.querySelector("[data-help]"), { textContent: EXPOSURE_IN_WORDS, hidden: metric !== "exposure" });
    field(row, "limit").parentElement.hidden = !fuzzy.checked;
    field(row, "weight").parentElement.hidden = !isTraded(row);
    field(row, "tied").parentElement.hidden = field(row, "up").disabled = index === 0;
    field(row, "down").disabled = !row.nextElementSibling;
    for (const name of ["metric", "target", "limit", "weight"]) {
      Object.assign(field(row, name).dataset, { pointer: `/goals/${index}/${name}`, name: `Goal ${index + 1}, ${name === "limit" ? "worst acceptable" : name}` });
    }
  });
  byId("no-goals").hidden = rows().length > 0;
  byId("add-goal").disabled = rows().length >= METRICS.length;
}

export function showGoals(request, isChosen) {
  const ranked = (request.goals ?? []).map((goal, index) => ({ ...goal, priority: goal.priority ?? index + 1 }));
  ranked.sort((one, other) => one.priority - other.priority);
  list.replaceChildren();
  ranked.forEach((goal, index) => add(goal, goal.priority === ranked[index - 1]?.priority));
  fuzzy.checked = request.model === "fgp";
  tidy();
  areChosen = isChosen;
}

export function readGoals() {
  let priority = 0;
  const goals = rows().map((row) => {
    const figure = (name, applies = true) => (applies ? numberFrom(field(row, name).value) : undefined);
    priority += isTied(row) ? 0 : 1;
    return {
      metric: field(row, "metric").value,
      target: figure("target"),
      limit: figure("limit", fuzzy.checked),
      priority: rows().some(isTied) ? priority : undefined,
      weight: figure("weight", isTraded(row)),
    };
  });
  return goals.length ? { model: fuzzy.checked ? "fgp" : "gp", goals } : { model: "base", goals: undefined };
}

byId("add-goal").onclick = () => {
  const used = rows().map((row) => field(row, "metric").value);
  field(add({ metric: METRICS.find((metric) => !used.includes(metric)) }), "metric").focus();
  tidy();
};

list.onclick = ({ target: button }) => {
  const row = button.closest("li");
  if (button.name === "up") row.after(row.previousElementSibling);
  else if (button.name === "down") row.before(row.nextElementSibling);
  else if (button.name === "remove") row.remove();
  else return;
  tidy();
  if (!row.isConnected) byId("add-goal").focus();
  else if (button.disabled) field(row, "metric").focus();
};

list.onchange = fuzzy.onchange = tidy;
