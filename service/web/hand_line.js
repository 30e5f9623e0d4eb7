// A line that is changed by hand, as the stations that the API takes.

import { withPieces } from "./pieces.js";

export const LEFT_IN = "left in";
export const NEW_STATION = "new";
const PINNED = "Pinned by hand:";

export const isPinned = (task) => Boolean(task.required && task.earliest_station && task.earliest_station === task.latest_station);
const linksOf = (task) => [...(task.after_all ?? []), ...(task.after_any ?? [])].map(String);

export class HandLine {
  constructor(request, line) {
    this.request = request;
    this.tasks = new Map(withPieces(request.instance.tasks).map((task) => [task.id, task]));
    this.layout = line.layout ?? "straight";
    this.stations = line.stations.map(({ workers, position, side, tasks }) => ({ workers, position, side, tasks: tasks.map(({ id, action, leg }) => ({ id, action, leg })) }));
    this.pinned = new Set([...this.tasks].filter(([, task]) => isPinned(task)).map(([id]) => id));
    this.pinnedAtFirst = new Set(this.pinned);
  }

  /** The index of the task's station, or LEFT_IN. */
  placeOf(id) {
    const index = this.stations.findIndex((station) => station.tasks.some((step) => step.id === id));
    return index < 0 ? LEFT_IN : index;
  }

  /** The step's index within its station. */
  turnOf(id) {
    return this.stations[this.placeOf(id)]?.tasks.findIndex((step) => step.id === id);
  }

  stepOf(id) {
    return this.stations[this.placeOf(id)]?.tasks.find((step) => step.id === id);
  }

  actionsOf(id) {
    return Object.entries(this.tasks.get(id).actions).filter(([, action]) => action).map(([name]) => name);
  }

  /** `place` is a station's index, LEFT_IN, or NEW_STATION, which opens one before the index `before`. `turn` is the wanted index there. */
  move(id, place, changes = {}, before = this.stations.length, turn = place === this.placeOf(id) ? this.turnOf(id) : Infinity) {
    const step = { id, action: this.actionsOf(id)[0], ...this.stepOf(id), ...changes };
    const stations = this.stations.map((station) => ({ ...station, tasks: station.tasks.filter((each) => each.id !== id) }));
    if (place === NEW_STATION) stations.splice((place = before), 0, this.#newStation(id, stations[before - 1]));
    if (place === LEFT_IN) this.pinned.delete(id);
    else stations[place].tasks = this.#inWorkingOrder(stations[place].tasks.toSpliced(turn, 0, step));
    const kept = stations.filter((station) => station.tasks.length);
    if (this.layout === "two_sided") kept.sort((one, other) => one.position - other.position);
    const positions = [...new Set(kept.map((station) => station.position))];
    this.stations = kept.map((station) => ({ ...station, position: station.position && positions.indexOf(station.position) + 1 }));
  }

  /** Puts a step at this index within its own station, even if that breaks a rule. */
  reorder(id, turn) {
    const place = this.placeOf(id);
    const tasks = this.stations[place].tasks.filter((step) => step.id !== id).toSpliced(turn, 0, this.stepOf(id));
    this.stations = this.stations.with(place, { ...this.stations[place], tasks });
  }

  setWorkers(place, workers) {
    this.stations = this.stations.with(place, { ...this.stations[place], workers });
  }

  #newStation(id, previous) {
    if (this.layout !== "two_sided") return { tasks: [] };
    return { position: (previous?.position ?? 0) + 0.5, side: this.tasks.get(id).side === "right" ? "right" : "left", tasks: [] };
  }

  /** As near to the given order as the links allow, with the entry leg first. */
  #inWorkingOrder(steps) {
    const waiting = steps.toSorted((one, other) => (one.leg === "exit") - (other.leg === "exit"));
    const needs = (step, other, links) => {
      const [task, earlier] = [this.tasks.get(step.id), this.tasks.get(other.id)];
      return other !== step && (other.leg === "exit") === (step.leg === "exit") && (links(task).includes(other.id) || earlier.yields?.includes(task.splits));
    };
    const firstFree = (links) => waiting.findIndex((step) => !waiting.some((other) => needs(step, other, links)));
    return steps.map(() => {
      const free = firstFree(linksOf);
      return waiting.splice(free < 0 ? Math.max(0, firstFree((task) => (task.after_all ?? []).map(String))) : free, 1)[0];
    });
  }

  /** The request in which each pinned task must be done at the station where it now stands. A divisible task is held to the span of its pieces. */
  pinnedRequest() {
    const steps = Map.groupBy(this.tasks.values(), (task) => task.pieceOf ?? task.id);
    const tasks = this.request.instance.tasks.map((task) => {
      const ids = steps.get(String(task.id)).map(({ id }) => id);
      if (!ids.some((id) => this.pinned.has(id))) return this.#unpinned(ids[0], task);
      const places = ids.map((id) => this.placeOf(id)).filter((place) => place !== LEFT_IN);
      const numbers = places.map((place) => this.stations[place].position ?? place + 1);
      const required = task.required || places.length === ids.length;
      return { ...task, required, earliest_station: Math.min(...numbers), latest_station: Math.max(...numbers) };
    });
    const ids = [...this.pinned].map((id) => `'${id}'`);
    const named = ids.length > 5 ? `${ids.slice(0, 5).join(", ")} and ${ids.length - 5} more` : ids.join(", ");
    const note = `${PINNED} ${named.slice(0, 600)}. A line without these pins may be better. In the table, a pin fills in “Must be removed”, “Earliest station” and “Latest station”.`;
    const notes = [...(ids.length ? [note] : []), ...(this.request.import_notes ?? []).filter((each) => !each.startsWith(PINNED)).slice(0, 99)];
    return { ...this.request, instance: { ...this.request.instance, tasks }, analysis: undefined, variations: undefined, import_notes: notes };
  }

  /** A task that was pinned stays required, since the request does not say whether it was before. */
  #unpinned(id, task) {
    return this.pinnedAtFirst.has(id) ? { ...task, earliest_station: undefined, latest_station: undefined } : task;
  }

  /** What the service needs to check the line. */
  proposal() {
    const { instance, goals, current_plan: today } = this.pinnedRequest();
    return { instance, goals: goals?.filter((goal) => (goal.target ?? null) !== null), current_plan: today, stations: this.stations };
  }
}
