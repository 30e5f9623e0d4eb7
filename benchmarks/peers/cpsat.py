"""A careful model for OR-Tools' CP-SAT."""

import itertools
import math
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_layouts import serve_neighbouring_lines, stops_on_the_path, work_on_two_sides
from benchmarks.peers.product import Product
from benchmarks.run import Run

SCALE = 10_000
_POSITIONS_PER_STATION = 0.7  # on a two-sided line


class Line(NamedTuple):
    model: Any
    gain: Any  # the profit over leaving every part in, scaled
    opened: list[Any]
    loads: list[Any]
    placed: dict[tuple[str, str], list[Any]]  # by task and action, and then by station
    station: dict[str, Any]  # a task that is left in stands past the last
    left_in: dict[str, Any]


def solve_cpsat(product: Product, seconds: float, threads: int) -> Run:
    run, solver = Run(), cp_model.CpSolver()

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            run.note(self.objective_value / SCALE + product.all_left_in)

    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    if product.is_rich:  # of the settings that we tried on such products, this did best
        solver.parameters.linearization_level = 2
    # Stations that are kept apart, or kept waiting, take more than the usual count.
    latest = max(about.get("earliest_station", 0) for about in product.tasks.values())
    count = min(product.max_stations, max(product.stations_needed(), latest) + 2 * bool(product.apart or latest))
    line = line_model(
        product, 2 * math.ceil(_POSITIONS_PER_STATION * count) if product.layout == "two_sided" else count
    )
    line.model.maximize(line.gain)
    status = solver.solve(line.model, Watcher())
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        run.bound = solver.best_objective_bound / SCALE + product.all_left_in
        run.status = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return run


def find_tidier(product: Product, profit: float, stations: int, imbalance: int, seconds: float) -> str:
    """Whether a line with this profit has fewer stations, or as many and less imbalance: yes, no or unknown."""
    line, pace, solver = line_model(product, stations), product.cycle_time, cp_model.CpSolver()
    model, squares = line.model, []
    for load in line.loads:
        idle, square = model.new_int_var(0, pace, ""), model.new_int_var(0, pace**2, "")
        model.add(idle == pace - load)
        model.add_multiplication_equality(square, [idle, idle])
        squares.append(square)
    model.add(sum(squares) < imbalance).only_enforce_if(line.opened[-1])
    model.add(line.gain >= round(SCALE * (profit - product.all_left_in)) - len(product.tasks))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    status = solver.solve(model)
    return "no" if status == cp_model.INFEASIBLE else "unknown" if status == cp_model.UNKNOWN else "yes"


def line_model(product: Product, count: int) -> Line:
    model = cp_model.CpModel()
    ways = [(task, action) for task in product.tasks for action in product.times(task)]
    # CP-SAT's search depends on the order of variables and constraints; other orders did worse.
    placed: dict[tuple[str, str], list[Any]] = {way: [] for way in ways}
    for task, _station in itertools.product(product.tasks, range(count)):
        for action in product.times(task):
            placed[task, action].append(model.new_bool_var(""))
    chosen = {way: model.new_bool_var("") for way in ways}
    left_in = {task: model.new_bool_var("") for task in product.tasks}
    station = {task: model.new_int_var(0, count, "") for task in product.tasks}
    opened, hazardous = ([model.new_bool_var("") for _ in range(count)] for _ in range(2))
    for task, about in product.tasks.items():
        own = [(task, action) for action in product.times(task)]
        model.add_exactly_one([left_in[task], *(chosen[way] for way in own)])
        for way in own:
            model.add(sum(placed[way]) == chosen[way])
        model.add(
            station[task] == count * left_in[task] + sum(at * placed[way][at] for way in own for at in range(count))
        )
        if about.get("required") and "splits" not in about:
            model.add(left_in[task] == 0)
        if product.layout in ("straight", "parallel"):
            follow_predecessors(model, task, about, station, left_in)
    _arrange_the_stations(model, product, placed, station, left_in, opened, hazardous)
    _keep_the_floor_rules(model, product, placed, station, left_in, opened)
    equipped = _provide_tools(model, product, placed, count)

    workers = _staff(model, product, opened, hazardous)
    _fit_the_cycle_time(model, product, placed, equipped, workers)
    for earlier, later in itertools.pairwise(opened if product.layout != "two_sided" else ()):
        model.add_implication(later, earlier)
    gains = sum(round(SCALE * product.gain(*way)) * chosen[way] for way in ways)
    gains -= sum(round(SCALE * product.tools[tool].get("cost", 0)) * sum(has) for (tool, _), has in equipped.items())
    staff = sum(workers.values()) if product.max_workers > 1 else sum(opened)
    loads = [
        sum(product.times(task)[action] * placed[task, action][at] for task, action in ways) for at in range(count)
    ]
    return Line(model, gains - round(SCALE * product.station_cost) * staff, opened, loads, placed, station, left_in)


def _arrange_the_stations(
    model: Any,
    product: Product,
    placed: dict[tuple[str, str], list[Any]],
    station: dict[str, Any],
    left_in: dict[str, Any],
    opened: list[Any],
    hazardous: list[Any],
) -> None:
    stop, when_left_in = station, len(opened)
    if product.layout in ("u", "two_sided"):
        stop, when_left_in = stops_on_the_path(model, product, placed, station, left_in), 2 * len(opened)
        for task, about in product.tasks.items():
            follow_predecessors(model, task, about, stop, left_in)
    _choose_a_route(model, product, stop, left_in, when_left_in)
    if product.layout == "two_sided":
        work_on_two_sides(model, product, placed, opened, hazardous, left_in)
    elif product.layout == "parallel":
        serve_neighbouring_lines(model, product, placed, opened)


def _keep_the_floor_rules(
    model: Any,
    product: Product,
    placed: dict[tuple[str, str], list[Any]],
    station: dict[str, Any],
    left_in: dict[str, Any],
    opened: list[Any],
) -> None:
    for one, other in product.apart:
        model.add(station[one] != station[other]).only_enforce_if(~left_in[one])
    for one, other in (pair for group in product.together for pair in itertools.combinations(group, 2)):
        model.add(station[one] == station[other]).only_enforce_if(~left_in[one], ~left_in[other])
    for task, about in product.tasks.items():
        if "earliest_station" in about:
            model.add(station[task] + 1 >= about["earliest_station"]).only_enforce_if(~left_in[task])
        if "latest_station" in about:
            model.add(station[task] + 1 <= about["latest_station"]).only_enforce_if(~left_in[task])
    if any("earliest_station" in about for about in product.tasks.values()):  # an empty station has no number
        for at, is_open in enumerate(opened):
            model.add(sum(places[at] for places in placed.values()) >= is_open)


def _staff(model: Any, product: Product, opened: list[Any], hazardous: list[Any]) -> dict[tuple[int, bool], Any]:
    """Returns the workers by station and zone."""
    workers = {}
    for at in range(len(opened)):
        for zone, is_open in ((True, hazardous[at]), (False, opened[at] - hazardous[at])):
            workers[at, zone] = is_open
            if product.max_workers > 1:
                workers[at, zone] = model.new_int_var(0, product.max_workers, "")
                model.add(workers[at, zone] <= product.max_workers * is_open)
                model.add(workers[at, zone] >= is_open)
    return workers


def _fit_the_cycle_time(
    model: Any,
    product: Product,
    placed: dict[tuple[str, str], list[Any]],
    equipped: dict[tuple[str, bool], list[Any]],
    workers: dict[tuple[int, bool], Any],
) -> None:
    """For normal times, the idle time squared must cover z² times the variance. A chord of the root helps too."""
    planned = product.planned
    scale = math.lcm(*(time.denominator for each in planned.values() for time, _ in each))
    longest, products = scale * product.cycle_time * product.max_workers, len(next(iter(planned.values())))
    for (at, zone), staff in workers.items():
        ways = [way for way in placed if product.is_hazardous(way[0]) == zone]
        tools = sum(product.tools[tool].get("time", 0) * has[at] for (tool, of), has in equipped.items() if of == zone)
        for each in range(products):
            work = sum(int(scale * planned[way][each][0]) * placed[way][at] for way in ways) + scale * tools
            model.add(work <= scale * product.cycle_time * staff)
            if not product.z:
                continue
            covered = {way: (product.z * scale * float(planned[way][each][1])) ** 2 for way in ways}
            needed = sum(math.ceil(SCALE * covered[way]) * placed[way][at] for way in ways)
            idle, square = model.new_int_var(0, longest, ""), model.new_int_var(0, longest**2, "")
            model.add(idle == scale * product.cycle_time * staff - work)
            model.add_multiplication_equality(square, [idle, idle])
            model.add(needed <= SCALE * square)
            densest = max((covered[way] / float(scale * planned[way][each][0] or 1e-9) for way in ways), default=0)
            model.add(needed <= math.ceil(SCALE * min(longest, math.sqrt(densest * longest)) + SCALE) * idle)


def follow_predecessors(
    model: Any, task: str, about: dict[str, Any], station: dict[str, Any], left_in: dict[str, Any]
) -> None:
    for earlier in about.get("after_all", []):
        model.add(station[earlier] <= station[task])
        model.add_implication(left_in[earlier], left_in[task])
    if unlocks := {earlier: model.new_bool_var("") for earlier in about.get("after_any", [])}:
        model.add_bool_or(list(unlocks.values()))
        model.add_bool_or([left_in[task], *(~left_in[earlier] for earlier in unlocks)])
        for earlier, applies in unlocks.items():
            model.add(station[earlier] <= station[task]).only_enforce_if(applies)


def _choose_a_route(model: Any, product: Product, station: dict[str, Any], left_in: dict[str, Any], count: int) -> None:
    """A subassembly has the station of the task that yields it, and flow rows tie its tasks together."""
    for name in {**product.splitters, **product.yielders}:
        splitters, yielders = product.splitters.get(name, []), product.yielders.get(name, [])
        split, there = (sum(1 - left_in[task] for task in tasks) for tasks in (splitters, yielders))
        for tasks in (splitters, yielders):
            model.add_at_most_one(~left_in[task] for task in tasks)
        if splitters:
            is_required = any(product.tasks[task].get("required") for task in splitters)
            model.add(split == (there if yielders else 1) if is_required else split <= (there if yielders else 1))
        if splitters and yielders:
            # Tasks that are not done stand at `count`, so these sums are the one done task's station, less `count`.
            model.add(
                sum(station[task] - count for task in yielders) <= sum(station[task] - count for task in splitters)
            )


def _provide_tools(
    model: Any, product: Product, placed: dict[tuple[str, str], list[Any]], count: int
) -> dict[tuple[str, bool], list[Any]]:
    """Returns, by tool and zone, whether each station has it."""
    users: dict[tuple[str, bool], dict[str, list[str]]] = {}
    for task, action in placed:
        for tool in product.tools_of(task, action):
            users.setdefault((tool, product.is_hazardous(task)), {}).setdefault(task, []).append(action)
    equipped = {key: [model.new_bool_var("") for _ in range(count)] for key in users}
    for (key, tasks), at in itertools.product(users.items(), range(count)):
        for task, actions in tasks.items():
            model.add_at_most_one([~equipped[key][at], *(placed[task, action][at] for action in actions)])
        work = sum(product.times(task)[action] * placed[task, action][at] for task in tasks for action in tasks[task])
        model.add(work <= (product.cycle_time - product.tools[key[0]].get("time", 0)) * equipped[key][at])
    return equipped
