"""A careful model for OR-Tools' CP-SAT."""

import itertools
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.product import Product
from benchmarks.run import Run

_SCALE = 10_000


def solve_cpsat(product: Product, seconds: float, threads: int) -> Run:
    run, solver = Run(), cp_model.CpSolver()

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            run.note(self.objective_value / _SCALE + product.all_left_in)

    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(_model(product), Watcher())
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        run.bound = solver.best_objective_bound / _SCALE + product.all_left_in
        run.status = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return run


def _model(product: Product) -> Any:
    model, count = cp_model.CpModel(), product.stations_needed()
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
        if about.get("required"):
            model.add(left_in[task] == 0)
        _follow_predecessors(model, task, about, station, left_in)

    time = {(task, action): product.times(task)[action] for task, action in ways}
    for at in range(count):
        for zone, is_open in ((True, hazardous[at]), (False, opened[at] - hazardous[at])):
            work = sum(
                time[task, action] * placed[task, action][at]
                for task, action in ways
                if product.is_hazardous(task) == zone
            )
            model.add(work <= product.cycle_time * is_open)
        if at:
            model.add_implication(opened[at], opened[at - 1])
    gains = sum(round(_SCALE * product.gain(*way)) * chosen[way] for way in ways)
    model.maximize(gains - round(_SCALE * product.station_cost) * sum(opened))
    return model


def _follow_predecessors(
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
