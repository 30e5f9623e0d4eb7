// The board on which tasks are moved by hand, with the mouse or the keyboard. The service checks the line after each move.

import { get, post } from "./api.js";
import { actionName, byId, count, el, fill, headingWithUnit, number, signed } from "./dom.js";
import { HandLine, LEFT_IN, NEW_STATION } from "./hand_line.js";
import { guarded, showProblem } from "./problems.js";

const MOST_TASKS_SHOWN_AT_ONCE = 120;
const MOST_VIOLATIONS = 12;
const COMPARED = ["profit", "stations", "cycle_time", "recycled"];
const [section, board] = [byId("by-hand"), byId("board")];
let shown = null; // { path, line, hand, history, checked, selected }
let onSolve = null;

export function connectBoard(solve) {
  onSolve = solve;
}

/** The line as it now stands on the board, if it has been changed. */
export const stationsByHand = () => (shown?.history.length ? shown.hand.stations : null);

/** The service's check of that line. */
export const checkedByHand = () => (shown?.history.length ? shown.checked : null);

/** `path` is that of the line's request. Without a line, the board is hidden. */
export function showBoard(path, line) {
  section.hidden = !line;
  if (line && shown?.path === path && JSON.stringify(shown.line.stations) === JSON.stringify(line.stations)) return;
  shown = line && { path, line, history: [], checked: line, selected: null };
  board.replaceChildren();
  const isSmall = Boolean(line) && line.stations.flatMap((station) => station.tasks).length <= MOST_TASKS_SHOWN_AT_ONCE;
  if (section.open === isSmall) section.ontoggle();
  section.open = isSmall;
}

section.ontoggle = guarded("The line cannot be changed", async () => {
  const mine = shown;
  if (!section.open || !mine || mine.isLoading) return;
  mine.isLoading = true;
  mine.hand = new HandLine(await get(mine.path), mine.line);
  if (mine === shown) draw();
});

function draw() {
  const { hand, checked, line, selected } = shown;
  const hadFocus = board.contains(document.activeElement);
  const done = new Set(hand.stations.flatMap((station) => station.tasks.map((step) => step.id)));
  const columns = hand.stations.map((station, index) => {
    const figures = checked?.stations[index];
    const where = station.position ? `, position ${station.position} ${station.side}` : "";
    const workers = station.workers > 1 ? `, ${station.workers} workers` : "";
    const timed = new Map(figures?.tasks.map((step) => [step.id, step]));
    const cards = station.tasks.flatMap(({ id, action, leg }) => [
      changeoverNote(timed.get(id)?.changeover, "Change"),
      card(id, [actionName(action), leg && `${leg} leg`, hand.tasks.get(id).setup?.toString(), timed.has(id) && number(timed.get(id).time)]),
    ]);
    return column(index, `Station ${index + 1}${where}${workers}`, loadOf(figures, line.pace), [...cards, changeoverNote(figures?.return_changeover, "Back")]);
  });
  const leftIn = [...hand.tasks.keys()].filter((id) => !done.has(id)).map((id) => card(id, []));
  const hasAlternatives = [...hand.tasks.values()].some((task) => task.splits);
  const { scrollLeft, scrollTop } = board;
  board.replaceChildren(...columns, column(NEW_STATION, "New station", null, []), column(LEFT_IN, hasAlternatives ? "Not done" : "Left in", null, leftIn));
  board.scrollTo(scrollLeft, scrollTop);
  const chosen = cardOf(selected);
  (chosen ?? board.querySelector("button"))?.setAttribute("tabindex", 0);
  if (hadFocus) chosen?.focus();
  drawControls();
  drawVerdict();
}

const cardOf = (id) => [...board.querySelectorAll("[data-task]")].find((each) => each.dataset.task === id);

function column(place, title, load, cards) {
  const element = el("div", { className: "station", role: "group", ariaLabel: title }, el("h4", {}, title), load, cards);
  element.dataset.place = place;
  return element;
}

function loadOf(figures, allowed) {
  const bar = el("span", { className: figures?.load > allowed ? "bar over" : "bar" }, el("span"));
  bar.firstChild.style.width = `${Math.min(100, (100 * (figures?.load ?? 0)) / allowed)}%`;
  return el("p", { className: "quiet" }, figures ? `${number(figures.load)} of ${number(allowed)}` : "…", bar);
}

const changeoverNote = (changeover, verb) => (changeover?.time ? el("p", { className: "changeover" }, `${verb} to ${changeover.to}: ${number(changeover.time)}`) : null);

function card(id, details) {
  const task = shown.hand.tasks.get(id);
  const marks = [...details, task.hazardous && "hazardous", shown.hand.pinned.has(id) && "pinned"].filter(Boolean);
  const button = el("button", { type: "button", draggable: true, tabIndex: -1, ariaPressed: String(id === shown.selected) }, task.name || id, el("small", {}, marks.join(" · ")));
  button.classList.toggle("hazardous", Boolean(task.hazardous));
  button.classList.toggle("pinned", shown.hand.pinned.has(id));
  button.dataset.task = id;
  return button;
}

function drawControls() {
  const { hand, selected, history } = shown;
  const step = selected === null ? undefined : hand.stepOf(selected);
  const choose = (id, options, value, isDisabled) => {
    byId(id).replaceChildren(...options.map(([key, text]) => el("option", { value: key }, text)));
    Object.assign(byId(id), { value, disabled: isDisabled });
  };
  const places = [...hand.stations.keys()].map((index) => [index, `Station ${index + 1}`]);
  choose("move-to", [...places, [NEW_STATION, "A new station after its own"], [LEFT_IN, "Left in"]], selected === null ? "" : hand.placeOf(selected), selected === null);
  byId("do-earlier").ariaDisabled = String(!canShift(-1));
  byId("do-later").ariaDisabled = String(!canShift(1));
  choose("move-action", step ? hand.actionsOf(selected).map((name) => [name, actionName(name)]) : [], step?.action, !step);
  choose("move-leg", [["entry", "entry"], ["exit", "exit"]], step?.leg ?? "entry", !step);
  byId("move-leg").parentElement.hidden = hand.layout !== "u";
  const crews = Array.from({ length: hand.request.instance.max_workers ?? 1 }, (_, index) => [index + 1, String(index + 1)]);
  choose("move-workers", crews, step ? (hand.stations[hand.placeOf(selected)].workers ?? 1) : "", !step);
  byId("move-workers").parentElement.hidden = crews.length < 2;
  Object.assign(byId("pin"), { disabled: !step, textContent: hand.pinned.has(selected) ? "Unpin" : "Pin" });
  byId("undo-move").disabled = !history.length;
  byId("solve-rest").textContent = `Solve the rest (${number(hand.pinned.size)} pinned)`;
  byId("solve-rest").disabled = !hand.pinned.size && !hand.pinnedAtFirst.size;
}

function drawVerdict() {
  const { checked, line, history } = shown;
  if (!history.length) return fill(byId("verdict"), el("p", { className: "quiet" }, "Nothing has been moved yet."));
  if (!checked) return fill(byId("verdict"), el("p", { className: "quiet" }, "Checking…"));
  const { violations, metrics } = checked;
  const exposure = "exposure" in line.metrics && (line.metrics.exposure || metrics.exposure) ? ["exposure"] : [];
  const costs = [...new Set([...line.goals.map((goal) => goal.metric), ...COMPARED, ...exposure])].map((name) => {
    const change = signed(metrics[name] - line.metrics[name]);
    return el("span", {}, `${headingWithUnit(name, line.units)} `, el("strong", {}, number(metrics[name])), change && ` (${change})`);
  });
  const broken = violations.slice(0, MOST_VIOLATIONS).map((text) => el("li", {}, text));
  fill(
    byId("verdict"),
    el("p", { className: violations.length ? "broken" : "kept" }, violations.length ? `Your line breaks ${count(violations.length, "rule")}.` : "Your line keeps every rule."),
    el("ul", {}, broken),
    el("p", { className: "costs" }, costs),
  );
}

async function change(work) {
  const mine = shown;
  mine.history.push({ stations: mine.hand.stations, pinned: new Set(mine.hand.pinned) });
  work(mine.hand);
  await check(mine);
}

async function check(mine) {
  const { stations } = mine.hand;
  mine.checked = mine.history.length ? null : mine.line;
  draw();
  if (mine.checked) return;
  const checked = await post("evaluations", mine.hand.proposal()).catch((problem) => showProblem(problem, "The line could not be checked"));
  if (mine !== shown || stations !== mine.hand.stations) return;
  mine.checked = checked;
  draw();
}

function moveTo(place, changes) {
  const { hand, selected } = shown;
  const own = hand.placeOf(selected);
  if (place !== own || changes) change(() => hand.move(selected, place, changes, own === LEFT_IN ? undefined : own + 1));
}

/** Whether the chosen step has a neighbour in its station: before it for -1, and after it for 1. */
function canShift(by) {
  const { hand, selected } = shown;
  return Boolean(hand.stations[hand.placeOf(selected)]?.tasks[hand.turnOf(selected) + by]);
}

function shift(by) {
  if (canShift(by)) change((hand) => hand.reorder(shown.selected, hand.turnOf(shown.selected) + by));
}

function select(id) {
  shown.selected = id;
  draw();
}

function togglePin() {
  const { hand, selected } = shown;
  if (!hand.pinned.delete(selected) && hand.stepOf(selected)) hand.pinned.add(selected);
  draw();
}

const placeNamed = (text) => ([LEFT_IN, NEW_STATION].includes(text) ? text : Number(text));

board.onclick = ({ target }) => target.closest("[data-task]") && select(target.closest("[data-task]").dataset.task);

board.onkeydown = (event) => {
  const id = event.target.dataset.task;
  if (id === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
  const [own, last] = [shown.hand.placeOf((shown.selected = id)), shown.hand.stations.length - 1];
  const [across, down] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], { ArrowUp: -1, ArrowDown: 1 }[event.key]];
  if (across && event.shiftKey) {
    const next = own !== LEFT_IN ? own + across : across < 0 ? Math.max(0, last) : -1;
    if (next >= 0) moveTo(next > last ? NEW_STATION : next);
  } else if (across) {
    const filled = [...board.children].filter((each) => each.querySelector("button"));
    select(filled[filled.indexOf(event.target.parentElement) + across]?.querySelector("button").dataset.task ?? id);
  } else if (down && event.shiftKey) {
    shift(down);
  } else if (down) {
    const cards = [...event.target.parentElement.querySelectorAll("[data-task]")];
    select(cards[cards.indexOf(event.target) + down]?.dataset.task ?? id);
  } else if (event.key === "Delete") moveTo(LEFT_IN);
  else if (event.key.toLowerCase() === "p") togglePin();
  else return;
  event.preventDefault();
};

board.ondragstart = (event) => {
  shown.dragged = event.target.dataset?.task;
  event.dataTransfer.setData("text/plain", event.target.textContent);
};
board.ondragend = () => (shown.dragged = undefined);
board.ondragover = (event) => {
  if (shown.dragged !== undefined && event.target.closest("[data-place]")) event.preventDefault();
};
board.ondrop = (event) => {
  const { hand, dragged } = shown;
  const station = event.target.closest("[data-place]");
  if (dragged === undefined || !station) return;
  event.preventDefault();
  [shown.selected, shown.dragged] = [dragged, undefined];
  const [place, turn] = [placeNamed(station.dataset.place), turnAt(station, event, dragged)];
  if (place !== hand.placeOf(dragged)) change(() => hand.move(dragged, place, {}, undefined, turn));
  else if (place !== LEFT_IN && turn !== hand.turnOf(dragged)) change(() => hand.reorder(dragged, turn));
};

/** A task that is dropped on another takes that one's turn. Anywhere else, it comes after those above the pointer. */
function turnAt(station, { target, clientY }, dragged) {
  const cards = [...station.querySelectorAll("[data-task]")];
  const beneath = cards.indexOf(target.closest("[data-task]"));
  return beneath >= 0 ? beneath : cards.filter((each) => each.dataset.task !== dragged && each.getBoundingClientRect().top < clientY).length;
}

byId("move-to").onchange = ({ target }) => moveTo(placeNamed(target.value));
byId("move-action").onchange = ({ target }) => moveTo(shown.hand.placeOf(shown.selected), { action: target.value });
byId("move-leg").onchange = ({ target }) => moveTo(shown.hand.placeOf(shown.selected), { leg: target.value });
byId("move-workers").onchange = ({ target }) => change((hand) => hand.setWorkers(hand.placeOf(shown.selected), Number(target.value)));
byId("do-earlier").onclick = () => shift(-1);
byId("do-later").onclick = () => shift(1);
byId("pin").onclick = togglePin;
byId("undo-move").onclick = () => {
  Object.assign(shown.hand, shown.history.pop());
  check(shown);
};
byId("solve-rest").onclick = guarded("This cannot be solved", () => onSolve(shown.hand.pinnedRequest()));
