"""What is known for certain about each part that a plan leaves in. It never guesses at the solver's motives."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from schemas.common.words import figure
from schemas.inputs.instance import Instance, Task


class Reason(StrEnum):
    TOO_LONG = "too_long"
    BLOCKED = "blocked"
    NOT_CHOSEN = "not_chosen"


@dataclass(frozen=True)
class LeftIn:
    id: str
    name: str | None
    reason: Reason
    detail: str
    blocked_by: tuple[str, ...]
    worth: Fraction  # of removing it against leaving it, before any station's cost


def explain_parts_left_in(instance: Instance, tasks: Sequence[Task]) -> list[LeftIn]:
    staying = {task.id for task in tasks}
    return [_explain(instance, task, staying) for task in tasks]


def _explain(instance: Instance, task: Task, staying: set[str]) -> LeftIn:
    needed = [earlier for earlier in task.after_all if earlier in staying]
    options = (
        [earlier for earlier in task.after_any if earlier != task.id] if staying.issuperset(task.after_any) else []
    )
    fitting = [kind for kind, action in task.actions.items() if action.time <= (instance.cycle_time or action.time)]
    worth = max(task.margins[kind] for kind in fitting or task.actions) + instance.transport_cost

    if instance.is_too_long(task):
        reason = Reason.TOO_LONG
        detail = f"It takes {figure(task.quickest)}, and the cycle time is {figure(instance.cycle_time or 0)}."
    elif needed:
        reason = Reason.BLOCKED
        detail = f"It comes after {instance.labels(needed)}, which {'stay' if needed[1:] else 'stays'} in."
    elif options:
        reason = Reason.BLOCKED
        detail = f"It comes after {instance.labels(options, 'or')}, which {'all stay' if options[1:] else 'stays'} in."
    else:
        reason = Reason.NOT_CHOSEN
        outcome = f"{figure(abs(worth))} {'more' if worth > 0 else 'less'} than" if worth else "the same as"
        detail = f"Removing it is worth {outcome} leaving it in, before the cost of a station."
    return LeftIn(task.id, task.name, reason, detail, tuple(dict.fromkeys(needed + options)), worth)
