"""CP-SAT on a straight line with changeovers, or with goals on profit, stations and exposure.

A station works in *runs*, each of tasks with one setup. With few labels that is far smaller than an arc for each pair
of tasks. The search begins with few runs, and only a model with as many as can fit gives a bound or a proof.
"""

import itertools
import math
import time
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat import SCALE, Line, follow_predecessors, line_model
from benchmarks.peers.greedy import Place, greedy_plan
from benchmarks.peers.product import Document, Product
from benchmarks.run import Run

_FIRST_RUNS = (2, 3)
_MOST_BOOLEANS = 400_000
_SECONDS_FOR_A_HINT = 5
_MOST_TASKS_PROVEN = 25  # with changeovers; beyond that, it does better to improve its first plan


class _Ordered(NamedTuple):
    line: Line
    slot: dict[str, Any]  # by task: its station times the runs of a station, plus its run
    runs: int
    passed: dict[str, Any]  # by urgent task: the stations before it


class _Effort(NamedTuple):
    seconds: float
    threads: int
    only_improves: bool  # by searching the neighbourhoods of a hint, where a proof is out of reach


def solve_in_order(
    product: Product, goals: list[str], seconds: float, threads: int
) -> tuple[Run, list[Document] | None]:
    """Returns the stations too. Like the other models, it proves a plan only up to a generous number of stations."""
    count = min(product.max_stations, math.ceil(1.15 * product.stations_needed()) + 1)
    affordable, enough = max(1, _MOST_BOOLEANS // (len(product.tasks) * count)), _most_runs(product)
    ladder = sorted({min(each, enough, affordable) for each in (*_FIRST_RUNS, enough)})
    run, best, values = Run(), greedy_plan(product, count, ladder[0]), list[int]()
    is_proven = not product.setup or len(product.tasks) <= _MOST_TASKS_PROVEN
    for rung, runs in enumerate(ladder):
        ordered = _with_runs(product, count, runs)
        _hint(ordered, best)
        began, share = time.monotonic(), 0.5 if rung == 0 and len(ladder) > 1 else 1
        effort = _Effort(share * seconds, threads, only_improves=not is_proven)
        solver, is_proven = _in_stages(ordered, product, goals, effort, run)
        seconds -= time.monotonic() - began
        if solver and (reached := [solver.value(_value(ordered, product, goal)) for goal in goals]) >= values:
            best, values = _plan_of(solver, ordered), reached
            run.status = "optimal" if is_proven and runs == enough else "feasible"
        if solver and runs == enough and goals == ["profit"]:
            run.bound = solver.best_objective_bound / SCALE + product.all_left_in
        if seconds <= 0 or (rung > 0 and not is_proven):
            break
    if not values and any(about.get("required") for task, about in product.tasks.items() if task not in best):
        return run, None
    run.status = run.status if values else "feasible"
    return run, _stations(best, product)


def _hint(ordered: _Ordered, plan: dict[str, Place]) -> None:
    model = ordered.line.model
    for (task, action), places in ordered.line.placed.items():
        for station, place in enumerate(places):
            model.add_hint(place, task in plan and (plan[task].station, plan[task].action) == (station, action))
    for task, (station, run, _) in plan.items():
        model.add_hint(ordered.slot[task], station * ordered.runs + run)
    completer = cp_model.CpSolver()
    completer.parameters.fix_variables_to_their_hinted_value, completer.parameters.num_workers = True, 1
    completer.parameters.max_time_in_seconds = _SECONDS_FOR_A_HINT
    if completer.solve(model) == cp_model.OPTIMAL:
        _hint_every_variable(model, completer)


def _hint_every_variable(model: Any, solver: Any) -> None:
    model.clear_hints()
    for number, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(number), value)


def _in_stages(ordered: _Ordered, product: Product, goals: list[str], effort: _Effort, run: Run) -> tuple[Any, bool]:
    """Returns the solver with the best plan, if any. Each goal starts from the last one's plan, and keeps its value."""

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            run.note(self.value(ordered.line.gain) / SCALE + product.all_left_in)

    model, ends, best, is_proven = ordered.line.model, time.monotonic() + effort.seconds, None, True
    for index, goal in enumerate(goals):
        model.maximize(value := _value(ordered, product, goal))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = effort.threads
        solver.parameters.interleave_search = solver.parameters.use_lns_only = effort.only_improves
        solver.parameters.max_time_in_seconds = max(
            0.01, (ends - time.monotonic()) * (0.6 if goals[index + 1 :] else 1)
        )
        status = solver.solve(model, Watcher())
        is_proven &= status == cp_model.OPTIMAL
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            best = solver
            model.add(value >= solver.value(value))
            _hint_every_variable(model, solver)
    return best, is_proven


def _value(ordered: _Ordered, product: Product, goal: str) -> Any:
    """More is better."""
    if goal == "profit":
        return ordered.line.gain
    if goal == "stations":
        return -sum(ordered.line.opened)
    return -sum(round(SCALE * product.urgency(task)) * passed for task, passed in ordered.passed.items())


def _most_runs(product: Product) -> int:
    """No station has room for more."""
    times = sorted(min(product.times(task).values()) for task in product.setup)
    onward = [product.changeover(*pair) for pair in itertools.permutations(set(product.setup.values()), 2)]
    ends = itertools.accumulate(each + min(onward, default=0) for each in times)
    return max(1, sum(end - min(onward) <= product.cycle_time for end in ends)) if onward else 1


def _with_runs(product: Product, count: int, runs: int) -> _Ordered:
    line = line_model(product, count)
    model, passed = line.model, {}
    for task in filter(product.urgency, product.tasks):
        passed[task] = line.station[task]
        if not product.tasks[task].get("required"):
            passed[task] = model.new_int_var(0, count, "")
            model.add_min_equality(passed[task], [line.station[task], sum(line.opened)])
    if not product.setup:
        return _Ordered(line, line.station, 1, passed)

    slot = {task: model.new_int_var(0, count * runs, "") for task in product.tasks}
    in_run = {
        key: [model.new_bool_var("") for _ in range(runs)] for key in itertools.product(product.setup, range(count))
    }
    for task, about in product.tasks.items():
        follow_predecessors(model, task, about, slot, line.left_in)
        model.add_linear_constraint(slot[task] - runs * line.station[task], 0, runs - 1)
    for task in product.setup:
        for at in range(count):
            model.add(sum(in_run[task, at]) == sum(line.placed[task, action][at] for action in product.times(task)))
        own_run = sum(run * each for at in range(count) for run, each in enumerate(in_run[task, at]))
        model.add(slot[task] == runs * line.station[task] + own_run)
    for at in range(count):
        labels = [
            _label_of_a_run(model, product, {task: in_run[task, at][run] for task in product.setup})
            for run in range(runs)
        ]
        model.add(line.loads[at] + _changeovers(model, product, labels) <= product.cycle_time * line.opened[at])
    return _Ordered(line, slot, runs, passed)


def _label_of_a_run(model: Any, product: Product, is_in: dict[str, Any]) -> dict[str, Any]:
    """By label. A run has a label only if it has such a task, or an empty run could serve as a detour."""
    has = {label: model.new_bool_var("") for label in dict.fromkeys(product.setup.values())}
    model.add_at_most_one(has.values())
    for label, is_so in has.items():
        model.add_max_equality(is_so, [each for task, each in is_in.items() if product.setup[task] == label])
    return has


def _changeovers(model: Any, product: Product, runs: list[dict[str, Any]]) -> Any:
    """The time of one station. One unit flows through the labels of its runs, and from the last back to the first."""
    labels, terms = list(runs[0]), []
    is_last = dict(runs[-1])
    for this, following in itertools.pairwise(runs):
        arcs = {pair: model.new_bool_var("") for pair in itertools.permutations(labels, 2)}
        terms += [product.changeover(*pair) * arc for pair, arc in arcs.items()]
        for label in labels:
            ends_here = model.new_bool_var("")
            model.add(this[label] == ends_here + sum(arc for pair, arc in arcs.items() if pair[0] == label))
            model.add(following[label] == sum(arc for pair, arc in arcs.items() if pair[1] == label))
            is_last[label] = is_last[label] + ends_here
    back = {(last, first): model.new_bool_var("") for last in labels for first in labels}
    for label in labels:
        model.add(is_last[label] == sum(back[label, first] for first in labels))
        model.add(runs[0][label] == sum(back[last, label] for last in labels))
    return sum(terms) + sum(product.return_changeover(*pair) * arc for pair, arc in back.items())


def _plan_of(solver: Any, ordered: _Ordered) -> dict[str, Place]:
    done = (way for way, places in ordered.line.placed.items() if any(map(solver.value, places)))
    slots = ((task, solver.value(ordered.slot[task]), action) for task, action in done)
    return {task: Place(slot // ordered.runs, slot % ordered.runs, action) for task, slot, action in slots}


def _stations(plan: dict[str, Place], product: Product) -> list[Document]:
    waiting, done, stations = sorted(plan, key=plan.__getitem__), set[str](), dict[int, list[Document]]()
    while waiting:
        task = next((each for each in waiting if product.is_ready(each, done)), waiting[0])
        waiting.remove(task)
        done.add(task)
        stations.setdefault(plan[task].station, []).append({"id": task, "action": plan[task].action})
    return [{"tasks": steps} for _, steps in sorted(stations.items())]
