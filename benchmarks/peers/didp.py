"""A dynamic program for DIDPPy's complete anytime beam search, with a bound from the closure LP."""

from typing import Any

import didppy as dp
import numpy as np
from scipy.optimize import linprog
from scipy.sparse import lil_matrix

from benchmarks.peers.product import Product
from benchmarks.run import Run

_STOPPED = 2  # a third zone, after clean and hazardous


def solve_didp(product: Product, seconds: float, threads: int) -> Run:
    run = Run()
    search, is_over = dp.CABS(_model(product), time_limit=seconds, quiet=True, threads=threads), False
    while not is_over:
        found, is_over = search.search_next()
        if found.cost is not None and (run.profit is None or found.cost + product.all_left_in > run.profit):
            run.note(found.cost + product.all_left_in)
    run.bound = None if found.best_bound is None else found.best_bound + product.all_left_in
    run.status = "optimal" if found.is_optimal else run.status
    return run


def _model(product: Product) -> Any:
    number = {task: index for index, task in enumerate(product.tasks)}
    model = dp.Model(maximize=True, float_cost=True)
    kind = model.add_object_type(number=len(number))
    to_do = model.add_set_var(object_type=kind, target=list(number.values()))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    zone = model.add_int_var(target=0)
    rest = dp.FloatExpr.state_cost()

    def all_done(tasks: list[str]) -> Any:
        return to_do.isdisjoint(model.create_set_const(object_type=kind, value=[number[task] for task in tasks]))

    for task, about in product.tasks.items():
        ready = [
            to_do.contains(number[task]),
            *(~to_do.contains(number[other]) for other in about.get("after_all", [])),
        ]
        if options := [number[other] for other in about.get("after_any", [])]:
            ready.append(~model.create_set_const(object_type=kind, value=options).issubset(to_do))
        own_zone, done = int(product.is_hazardous(task)), (to_do, to_do.remove(number[task]))
        for action, time in product.times(task).items():
            gain, fits = product.gain(task, action), (zone == own_zone) & (room >= time)
            model.add_transition(
                dp.Transition(f"{task} {action}", gain + rest, [*ready, fits], [done, (room, room - time)])
            )
            opens = [done, (room, product.cycle_time - time), (zone, own_zone)]
            model.add_transition(
                dp.Transition(f"{task} {action} +", gain - product.station_cost + rest, [*ready, ~fits], opens)
            )
    required = [task for task, about in product.tasks.items() if about.get("required")]
    model.add_transition(dp.Transition("stop", rest, [all_done(required)] if required else [], [(zone, _STOPPED)]))
    model.add_base_case([zone == _STOPPED])

    rate = product.station_cost / product.cycle_time
    worth, transfer = _worths(product, number, rate)
    claim = np.where([task in required for task in number], worth + transfer, np.maximum(0, worth + transfer))
    potential = model.add_float_table((claim - transfer).tolist())
    model.add_dual_bound((zone == _STOPPED).if_then_else(0.0, float(transfer.sum()) + potential[to_do] + room * rate))
    return model


def _worths(product: Product, number: dict[str, int], rate: float) -> tuple[Any, Any]:
    """Each task's worth after paying for its time, and the closure LP's transfer to or from it."""
    worth = np.array(
        [
            max(product.gain(task, action) - rate * time for action, time in product.times(task).items())
            for task in number
        ]
    )
    links = [(task, [other]) for task, about in product.tasks.items() for other in about.get("after_all", [])]
    links += [(task, about["after_any"]) for task, about in product.tasks.items() if about.get("after_any")]
    rows = lil_matrix((len(links) + 1, len(number)))
    for row, (task, options) in enumerate(links):
        rows[row, number[task]] = 1
        for other in options:
            rows[row, number[other]] = -1
    bounds = [(int(bool(about.get("required"))), 1) for about in product.tasks.values()]
    solved = linprog(-worth, A_ub=rows.tocsr(), b_ub=np.zeros(len(links) + 1), bounds=bounds)
    return worth, rows.T @ solved.ineqlin.marginals
