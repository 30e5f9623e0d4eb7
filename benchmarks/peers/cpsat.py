"""A careful model for OR-Tools' CP-SAT."""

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
    placed = {way: [model.new_bool_var("") for _ in range(count)] for way in ways}
    chosen = {way: model.new_bool_var("") for way in ways}
    left_in = {task: model.new_bool_var("") for task in product.tasks}
    station = {task: model.new_int_var(0, count, "") for task in product.tasks}
    for way in ways:
        model.add(sum(placed[way]) == chosen[way])
    for task, about in product.tasks.items():
        own = [(task, action) for action in product.times(task)]
        model.add_exactly_one([left_in[task], *(chosen[way] for way in own)])
        model.add(
            station[task] == count * left_in[task] + sum(at * placed[way][at] for way in own for at in range(count))
        )
        model.add(left_in[task] <= int(not about.get("required")))
        _follow_predecessors(model, task, about, station, left_in)

    opened, hazardous = ([model.new_bool_var("") for _ in range(count)] for _ in range(2))
    for at in range(count):
        for zone, is_open in ((True, hazardous[at]), (False, opened[at] - hazardous[at])):
            work = sum(
                product.times(task)[action] * placed[task, action][at]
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
