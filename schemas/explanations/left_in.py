"""What is known for certain about each task that a plan does not do. It never guesses at the solver's motives."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from schemas.checking.station_load import heaviest_works, is_too_long, least_load
from schemas.common.words import figure, listed, quoted, rounded
from schemas.explanations.remedies import Remedy, in_words, remedies_for_a_step
from schemas.explanations.room import Room
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Station, Step
from schemas.inputs.precedence import working_order
from schemas.inputs.task import Task
from schemas.inputs.timings import Mix


class Reason(StrEnum):
    TOO_LONG = "too_long"
    BLOCKED = "blocked"
    NOT_CHOSEN = "not_chosen"
    OTHER_ROUTE = "other_route"


@dataclass(frozen=True)
class LeftIn:
    id: str
    name: str | None
    splits: str | None
    reason: Reason
    detail: str
    blocked_by: tuple[str, ...]
    worth: Fraction  # of doing it against not doing it, before the cost of any station or tool
    allowed_by: list[Remedy]


def explain_parts_left_in(instance: Instance, tasks: Sequence[Task], room: Room) -> list[LeftIn]:
    staying = {task.id for task in tasks}
    ruled_out = _ruled_out_by_the_route(instance, staying) if instance.subassembly else {}
    return [_explain(instance, task, staying, ruled_out.get(task.id), room) for task in tasks]


def _ruled_out_by_the_route(instance: Instance, staying: set[str]) -> dict[str, str]:
    """By task: why it cannot join the tasks that are done, whatever else were added."""
    causes: dict[str, str] = {}
    for each in instance.subassembly.values():
        for verb, tasks in (("yields", each.yielded_by), ("splits", each.split_by)):
            if done := [task for task in tasks if task not in staying]:
                cause = f"Task {instance.task[done[0]].label} {verb} {quoted(each.id)} instead."
                causes |= {task: cause for task in tasks if task in staying}
    others = [task for task in instance.tasks if task.id not in causes]
    reached = set(working_order({t.id: t.after_all for t in others}, {t.id: instance.or_lists(t) for t in others}))
    for task in others:
        if (yielders := instance.yielders_before(task)) and reached.isdisjoint(yielders):
            causes[task.id] = f"The chosen route does not lead to {quoted(task.splits or '')}."
    return causes


def _explain(instance: Instance, task: Task, staying: set[str], ruled_out: str | None, room: Room) -> LeftIn:
    needed = [earlier for earlier in task.after_all if earlier in staying]
    or_lists = [
        [earlier for earlier in options if earlier != task.id]
        for options in instance.or_lists(task)
        if staying.issuperset(options)
    ]
    blocked_by = tuple(dict.fromkeys([*needed, *(earlier for options in or_lists for earlier in options)]))
    (worth, action), is_a_part = _richest_action(instance, task), task.splits is None

    remedies: list[Remedy] = []
    if ruled_out:
        reason, detail = Reason.OTHER_ROUTE, ruled_out
    elif is_too_long(instance, task.id):
        quickest = min(task.actions, key=lambda name: least_load(instance, task.id, name))
        reason, remedies = Reason.TOO_LONG, remedies_for_a_step(instance, task, quickest)
        detail = f"It {too_long_in_words(instance, task, quickest)}. {in_words(remedies)}".strip()
    elif needed:
        reason = Reason.BLOCKED
        detail = f"It comes after {instance.labels(needed)}, which {'stay' if needed[1:] else 'stays'} in."
    elif or_lists and or_lists[0]:
        reason, options = Reason.BLOCKED, or_lists[0]
        one, several = ("stays in", "all stay in") if is_a_part else ("is not done", "are not done")
        detail = f"It comes after {instance.labels(options, 'or')}, which {several if options[1:] else one}."
    else:
        reason, detail = Reason.NOT_CHOSEN, _why_not_chosen(task, action, worth, room)
    return LeftIn(task.id, task.name, task.splits, reason, detail, blocked_by, worth, remedies)


def _why_not_chosen(task: Task, action: str, worth: Fraction, room: Room) -> str:
    doing = "Removing it" if task.splits is None else f"Splitting {quoted(task.splits)} in this way"
    if worth <= 0:
        return f"{doing} would {f'lose {rounded(-worth)}' if worth else 'bring nothing'}."
    before_tools = ", before the cost of its tools" * bool(task.actions[action].tools)
    return f"{doing} would bring {rounded(worth)}{before_tools}. {room.obstacle(task, action)}"


def too_long_in_words(instance: Instance, task: Task, action: str) -> str:
    """As in "takes 12 on 'large' with its tools, and the cycle time is 10"."""
    [(column, work)] = heaviest_works(instance, (Station((Step(task.id, action),)),))
    has_safety = work.safety or work.planned != instance.timings.step[task.id][action].likely[column]
    words = f"takes {figure(work.ticks * instance.tick)}"
    if instance.products and instance.layout is not Layout.PARALLEL:
        words += f" on {quoted(instance.products[column].id)}" if instance.mix is Mix.EACH else " on average"
    extras = {"tools": work.tools, "safety time": has_safety, "return changeover": work.changeovers}
    if included := [what for what, is_so in extras.items() if is_so]:
        words += f" with its {listed(included)}"
    words += f", and the cycle time is {figure(instance.cycle_time or 0)}"
    return words if instance.max_workers == 1 else f"{words}, with {instance.max_workers} workers at most"


def _richest_action(instance: Instance, task: Task) -> tuple[Fraction, str]:
    """Its worth and name. It saves one transport, and causes one for each subassembly it yields that could be split."""
    fitting = [name for name in task.actions if not is_too_long(instance, task.id, name)]
    saved = task.transport_share if task.splits is None else 1
    transports = saved - sum(bool(instance.subassembly[each].split_by) for each in task.yields)
    richest = max(fitting or task.actions, key=lambda name: task.amounts[name].margin)
    return task.amounts[richest].margin + transports * instance.transport_cost, richest
