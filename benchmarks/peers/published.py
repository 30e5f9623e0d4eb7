"""The station-indexed model as Hezer and Kara (2022) give it, with its misprints corrected."""

from collections.abc import Iterable

import mip

from benchmarks.peers.product import Product
from benchmarks.run import Run

_MOST_TASKS = 300  # it has a row for each station and each pair of a hazardous and a clean task


def solve_published(solver: str, product: Product, seconds: float, threads: int) -> Run:
    if len(product.tasks) > _MOST_TASKS:
        return Run(status="too large")
    run, stations = Run(), range(product.stations_needed())
    model = mip.Model(sense=mip.MAXIMIZE, solver_name=solver)
    model.verbose, model.threads, model.max_mip_gap = 0, threads, 1e-9
    placed = {
        (task, station, action): model.add_var(var_type=mip.BINARY)
        for task in product.tasks
        for station in stations
        for action in product.times(task)
    }
    opened = [model.add_var(var_type=mip.BINARY) for _ in stations]

    def done(task: str, where: Iterable[int]) -> mip.LinExpr:
        return mip.xsum(placed[task, station, action] for station in where for action in product.times(task))

    clean = [task for task in product.tasks if not product.is_hazardous(task)]
    for task, about in product.tasks.items():
        model += done(task, stations) == 1 if about.get("required") else done(task, stations) <= 1
        for station in stations:
            for earlier in about.get("after_all", []):
                model += done(task, [station]) <= done(earlier, range(station + 1))
            if options := about.get("after_any"):
                model += done(task, [station]) <= mip.xsum(done(earlier, range(station + 1)) for earlier in options)
            for other in clean if product.is_hazardous(task) else []:
                model += done(task, [station]) + done(other, [station]) <= 1
    for station in stations:
        work = (
            time * placed[task, station, action]
            for task in product.tasks
            for action, time in product.times(task).items()
        )
        model += mip.xsum(work) <= product.cycle_time * opened[station]
    gains = mip.xsum(product.gain(task, action) * variable for (task, _, action), variable in placed.items())
    model.objective = gains - product.station_cost * mip.xsum(opened)

    status = model.optimize(max_seconds=seconds)
    if status in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        run.profit, run.bound = (
            value + product.all_left_in for value in (model.objective_value, model.objective_bound)
        )
        run.status = status.name.lower()
    return run
