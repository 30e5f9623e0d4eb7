"""Rules that tie the goals to each other, to the model and to the analysis. They read the raw document."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import as_written
from schemas.inputs.metric import Metric
from schemas.inputs.request import Analysis, Model
from schemas.wire.plant_consistency import count_tasks, has_a_cycle_time
from schemas.wire.raw import Object, as_list, as_number, as_object

_NEEDS_A_CURRENT_PLAN = "Moves are counted from today's line, so the request needs a current_plan."
_A_CYCLE_TIME = "a cycle_time, or a volume and a working_time"


def model_faults(document: Any) -> Iterator[Fault]:
    """What only a request to solve must keep."""
    request = as_object(document)
    yield from _model_has_what_it_needs(request)
    yield from _limits_suit_the_model(request)
    if request.get("analysis") == Analysis.PRIORITY_ORDERS:
        yield from _orders_are_few_enough(request)
    if request.get("analysis") == Analysis.WHAT_IF and request.get("variations") in (None, []):
        yield Fault(("variations",), "The analysis what_if needs at least one variation.", FaultCode.MISSING)
    elif request.get("analysis") != Analysis.WHAT_IF and request.get("variations"):
        yield Fault(("variations",), "Variations are solved only by the analysis what_if.", FaultCode.INCONSISTENT)


def goal_faults(document: Any) -> Iterator[Fault]:
    request, seen = as_object(document), set()
    is_weighted = any(goal.get("priority") or goal.get("weight") for _, goal in _goals(request))
    has_current_plan = request.get("current_plan") is not None
    for place, goal in _goals(request):
        if goal.get("target") is None and (cause := _why_a_target_is_needed(request, place, goal)):
            yield Fault((*place, "target"), cause, FaultCode.MISSING)
        if goal.get("metric") in list(Metric):
            metric = Metric(goal["metric"])
            if metric in seen:
                yield Fault((*place, "metric"), f"There is already a goal on {metric}.", FaultCode.DUPLICATE)
            seen.add(metric)
            if metric is Metric.MOVES and not has_current_plan:
                yield Fault((*place, "metric"), _NEEDS_A_CURRENT_PLAN, FaultCode.MISSING)
            yield from _levels_suit_the_metric(place, metric, goal)
        scale = abs((as_number(goal.get("target")) or 0) - (as_number(goal.get("limit")) or 0))
        if is_weighted and 0 < scale < limits.MIN_SCALE:
            yield Fault(
                (*place, "target"),
                "It is too near to its limit, or to 0, to weigh a shortfall against.",
                FaultCode.OUT_OF_RANGE,
            )
    if as_object(request.get("options")).get("tie_break") == Metric.MOVES and not has_current_plan:
        yield Fault(("options", "tie_break"), _NEEDS_A_CURRENT_PLAN, FaultCode.MISSING)


def _why_a_target_is_needed(request: Object, place: Place, goal: Object) -> str | None:
    is_frontier = request.get("analysis") == Analysis.FRONTIER
    if goal.get("limit") is not None or (request.get("model") == Model.FGP and not is_frontier):
        return "A fuzzy goal needs a target."
    priorities = _priorities(request)
    if not is_frontier and list(priorities.values()).count(priorities[place]) > 1:
        return "A goal that shares its priority needs a target, which its shortfall is weighed against."
    return None


def _priorities(request: Object) -> dict[Place, float]:
    return {place: as_number(goal.get("priority")) or number for number, (place, goal) in enumerate(_goals(request), 1)}


def _goals(request: Object) -> list[tuple[Place, Object]]:
    return [
        (("goals", index), goal) for index, goal in enumerate(as_list(request.get("goals"))) if isinstance(goal, dict)
    ]


def _model_has_what_it_needs(request: Object) -> Iterator[Fault]:
    model, instance, goals = request.get("model"), request.get("instance"), request.get("goals")
    if model == Model.BASE:
        if isinstance(instance, dict) and not has_a_cycle_time(instance):
            yield Fault(("instance", "cycle_time"), f"The base model needs {_A_CYCLE_TIME}.", FaultCode.MISSING)
        if goals:
            yield Fault(("goals",), "The base model takes no goals. Use gp or fgp.", FaultCode.INCONSISTENT)
        if request.get("analysis") in (Analysis.PRIORITY_ORDERS, Analysis.FRONTIER):
            yield Fault(
                ("analysis",),
                "This analysis compares goals, and the base model has none. Use gp or fgp.",
                FaultCode.INCONSISTENT,
            )
    elif model in (Model.GP, Model.FGP) and goals in (None, []):
        yield Fault(("goals",), f"The {model} model needs at least one goal.", FaultCode.MISSING)
    elif _asks_only_for_the_fewest_stations(request) and not has_a_cycle_time(as_object(instance)):
        yield Fault(
            ("instance", "cycle_time"),
            f"To find the fewest stations, the line needs {_A_CYCLE_TIME}.",
            FaultCode.MISSING,
        )


def _asks_only_for_the_fewest_stations(request: Object) -> bool:
    goals = [(goal.get("metric"), goal.get("target")) for _, goal in _goals(request)]
    return goals == [(Metric.STATIONS, None)] and request.get("analysis") != Analysis.FRONTIER


def _limits_suit_the_model(request: Object) -> Iterator[Fault]:
    for place, goal in _goals(request):
        if (
            request.get("model") == Model.FGP
            and goal.get("limit") is None
            and request.get("analysis") != Analysis.FRONTIER
        ):
            yield Fault((*place, "limit"), "A fuzzy goal needs a limit.", FaultCode.MISSING)
        if request.get("model") == Model.GP and goal.get("limit") is not None:
            yield Fault(
                (*place, "limit"),
                "A precise goal takes no limit. Remove it, or use the fgp model.",
                FaultCode.INCONSISTENT,
            )


def _orders_are_few_enough(request: Object) -> Iterator[Fault]:
    priorities = len(set(_priorities(request).values()))
    tasks = count_tasks(as_object(request.get("instance")))
    most = max(
        count
        for count in range(1, 1 + limits.MAX_PRIORITIES_COMPARED)
        if math.factorial(count) * tasks <= limits.MAX_RESULT_STEPS
    )
    if priorities > most:
        yield Fault(
            ("goals",),
            f"There are too many orders to compare: this request may have {most} priorities, and has {priorities}. "
            "Drop a goal, or give two the same priority.",
            FaultCode.TOO_LARGE,
        )


def _levels_suit_the_metric(place: Place, metric: Metric, goal: Object) -> Iterator[Fault]:
    target, limit = as_number(goal.get("target")), as_number(goal.get("limit"))
    if target is None:
        return
    if target < 0 and metric is not Metric.PROFIT:
        yield Fault((*place, "target"), f"A target for {metric} must not be negative.", FaultCode.OUT_OF_RANGE)
    if limit is not None and metric.sign * (as_written(target) - as_written(limit)) <= 0:
        side = "below" if metric.sign > 0 else "above"
        yield Fault(
            (*place, "limit"),
            f"The limit is the worst acceptable {metric}, so it must be {side} the target.",
            FaultCode.INCONSISTENT,
        )
