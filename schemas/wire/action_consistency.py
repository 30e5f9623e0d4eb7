"""Rules that tie actions to their tasks, to the tools and to posted lines. They read the raw document."""

from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import ZERO
from schemas.common.words import listed, quoted
from schemas.inputs.action import CostBasis, RevenueBasis
from schemas.inputs.instance import Instance
from schemas.inputs.plan import KINDS, USUAL_ACTIONS, ActionKind
from schemas.wire.plant_consistency import piece_count
from schemas.wire.raw import Object, as_list, as_number, as_object, duplicate_ids, stations_in
from schemas.wire.strict import as_id, nearest, suggestion

_TASKS: Place = ("instance", "tasks")
_MOST_HINTS = 20  # each compares a name with every tool's


def actions_of(task: Any) -> dict[str, Object]:
    return {name: each for name, each in as_object(as_object(task).get("actions")).items() if isinstance(each, dict)}


def count_tool_uses(tasks: list[Any]) -> int:
    return sum(
        piece_count(task) * len(as_list(action.get("tools"))) for task in tasks for action in actions_of(task).values()
    )


def action_faults(request: Object) -> Iterator[Fault]:
    instance = as_object(request.get("instance"))
    yield from duplicate_ids(instance, "tools")
    yield from _tools_are_known(instance)
    for index, task in enumerate(as_list(instance.get("tasks"))):
        yield from _fallbacks_are_other_actions((*_TASKS, index), task)
    yield from _posted_actions_are_known(request, as_list(instance.get("tasks")))


def actions_can_be_valued(place: Place, task: Object, volume: Any) -> Iterator[Fault]:
    """`volume` is the instance's, as it was sent."""
    actions = task.get("actions")
    if isinstance(actions, dict) and all(action is None for action in actions.values()):
        yield Fault((*place, "actions"), f"Needs at least one action: {listed(KINDS, 'or')}.", FaultCode.MISSING)
    revenues, costs = list(_revenues(task)), list(_costs_per_piece(task))
    if volume is None and task.get("demand") is None:
        remedy = "so it needs a demand, or the instance a volume."
        if any(basis != RevenueBasis.PERIOD for _, _, basis in revenues):
            yield Fault((*place, "demand"), f"The task has revenue, {remedy}", FaultCode.MISSING)
        elif costs:
            yield Fault((*place, "demand"), f"The task has a cost per piece, {remedy}", FaultCode.MISSING)
    if any(basis == RevenueBasis.MASS for _, _, basis in revenues) and task.get("weight") is None:
        yield Fault((*place, "weight"), "The task has revenue by mass, so it needs a weight.", FaultCode.MISSING)

    if volume is None:
        pieces = as_number(task.get("demand_high")) or as_number(task.get("demand")) or 0
    else:
        pieces = (as_number(volume) or 0) * (as_number(task.get("quantity")) or 1)
    mass = pieces * (as_number(task.get("weight")) or 0)
    too_large = f"is over {limits.MAX_AMOUNT:g} per period, too large to solve accurately. Use a larger unit."
    if volume is not None and pieces > limits.MAX_AMOUNT >= (as_number(volume) or 0):
        yield Fault((*place, "quantity"), f"The volume times the quantity {too_large}", FaultCode.TOO_LARGE)
    if mass > limits.MAX_AMOUNT:
        yield Fault((*place, "weight"), f"The mass (pieces times weight) {too_large}", FaultCode.TOO_LARGE)
    sold = {RevenueBasis.PIECE: pieces, RevenueBasis.MASS: mass, RevenueBasis.PERIOD: 1}
    for name, revenue, basis in revenues:
        if abs(revenue) * sold[basis] > limits.MAX_AMOUNT:
            yield Fault((*place, "actions", name, "revenue"), f"What the action earns {too_large}", FaultCode.TOO_LARGE)
    for name in (name for name, cost in costs if cost * pieces > limits.MAX_AMOUNT):
        yield Fault((*place, "actions", name, "cost"), f"What the action costs {too_large}", FaultCode.TOO_LARGE)


def _revenues(task: Object) -> Iterator[tuple[str, float, RevenueBasis]]:
    for name, action in actions_of(task).items():
        kind, basis = name if name in USUAL_ACTIONS else action.get("kind") or name, action.get("revenue_per")
        if (revenue := as_number(action.get("revenue"))) and kind in KINDS:
            yield (
                name,
                revenue,
                RevenueBasis(basis) if basis in list(RevenueBasis) else RevenueBasis.usual(ActionKind(kind)),
            )


def _costs_per_piece(task: Object) -> Iterator[tuple[str, float]]:
    for name, action in actions_of(task).items():
        if action.get("cost_per") == CostBasis.PIECE and (cost := as_number(action.get("cost"))):
            yield name, cost


def _fallbacks_are_other_actions(place: Place, task: Any) -> Iterator[Fault]:
    actions = actions_of(task)
    for name, action in actions.items():
        if (fallback := as_id(action.get("fallback"))) is None:
            continue
        own, others = (*place, "actions", name, "fallback"), [each for each in actions if each != name]
        if fallback not in others:
            hint = suggestion(fallback, others) if others else "Add one that says what the rest earn."
            yield Fault(own, f"The task has no other action {quoted(fallback)}. {hint}", FaultCode.UNKNOWN_VALUE)
        elif actions[fallback].get("revenue_per") == RevenueBasis.PERIOD:
            detail = (
                f"The revenue_per of {quoted(fallback)} is period, and a fallback must earn by the piece or by mass."
            )
            yield Fault(own, detail, FaultCode.INCONSISTENT)


def _tools_are_known(instance: Object) -> Iterator[Fault]:
    """Without a list of tools, any id will do, up to the limit on their number."""
    is_listed = isinstance(instance.get("tools"), list)
    known = dict.fromkeys(filter(None, (as_id(as_object(tool).get("id")) for tool in as_list(instance.get("tools")))))
    uses = (
        ((*_TASKS, index, "actions", name, "tools", entry), tool)
        for index, task in enumerate(as_list(instance.get("tasks")))
        for name, action in actions_of(task).items()
        for entry, tool in enumerate(map(as_id, as_list(action.get("tools"))))
    )
    hints_left = _MOST_HINTS
    for place, tool in uses:
        if tool is None or tool in known:
            continue
        if is_listed:
            meant, hints_left = nearest(tool, known) if hints_left > 0 else None, hints_left - 1
            hint = f" Did you mean {meant!r}?" if meant else ""
            yield Fault(
                place, f"Unknown tool {quoted(tool)}: the list of tools lacks it.{hint}", FaultCode.UNKNOWN_TOOL
            )
        elif len(known) == limits.MAX_TOOLS:
            yield Fault(place, f"There are more than {limits.MAX_TOOLS} tools.", FaultCode.TOO_LARGE)
            return
        else:
            known[tool] = None


def times_can_be_counted(instance: Instance) -> Iterator[Fault]:
    """The solver adds up ticks in 64 bits. A tool's time counts for each use, since each may be at another station.

    Each step that has a setup may be followed by the longest changeover.
    """
    timings, ticks = instance.timings, 0
    longest_changeover = timings.ticks(max(instance.changeover.times(), default=ZERO))
    for task in instance.tasks:
        if task.setup is not None:
            ticks += longest_changeover
        for action, times in timings.step[task.id].items():
            tool_ticks = sum(timings.tool[tool] for tool in task.actions[action].tools)
            ticks += max(times.planned) + timings.safety(max(times.variance)) + tool_ticks
    if ticks * len(timings.counted) * instance.max_workers > limits.MAX_TICKS:
        yield Fault(
            _TASKS,
            "The times span more than 18 digits from their sum to their last decimal. Round them.",
            FaultCode.TOO_LARGE,
        )


def _posted_actions_are_known(request: Object, tasks: list[Any]) -> Iterator[Fault]:
    """Where no action has a name of its own, any other name is a misspelling. Elsewhere the checker reports it."""
    if any(name not in USUAL_ACTIONS for task in tasks for name in actions_of(task)):
        return
    for start, stations in (stations_in(request, field) for field in ("current_plan", "stations")):
        for index, station in enumerate(stations):
            for turn, step in enumerate(as_list(as_object(station).get("tasks"))):
                if (name := as_id(as_object(step).get("action"))) is not None and name not in USUAL_ACTIONS:
                    detail = f"Unknown value {quoted(name)}. {suggestion(name, USUAL_ACTIONS)}"
                    yield Fault((*start, index, "tasks", turn, "action"), detail, FaultCode.UNKNOWN_VALUE)
