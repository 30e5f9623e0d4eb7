"""Warnings about setups, changeovers and exposure that cannot be meant."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from schemas.common.words import LONGEST_QUOTE, quoted
from schemas.inputs.goals import Goal, tiers_of
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric

_MOST_LABELS_NAMED = 5


def order_advice(instance: Instance, goals: Sequence[Goal]) -> list[str]:
    return [
        *_changeovers_have_no_effect(instance),
        *_labels_that_no_task_has(instance),
        *_exposure_says_nothing(instance, goals),
    ]


def _changeovers_have_no_effect(instance: Instance) -> Iterator[str]:
    """A table of zeros is taken to be meant."""
    has_several_setups = len(instance.changeover.labels) > 1
    if instance.changeover_time and not has_several_setups:
        yield "The changeover_time has no effect, since no two tasks have different setups."
    if has_several_setups and not (instance.changeover_time or instance.changeovers or instance.return_changeovers):
        if instance.layout is Layout.TWO_SIDED:
            yield "The setups have no effect, since a two-sided line has no changeovers."
        else:
            yield "The setups have no effect, since no changeover takes time. Give a changeover_time, or changeovers."


def _labels_that_no_task_has(instance: Instance) -> Iterator[str]:
    """A plant's table may serve other products too, so these are not refused."""
    tables = (table or {} for table in (instance.changeovers, instance.return_changeovers))
    named = dict.fromkeys(label for table in tables for earlier, row in table.items() for label in (earlier, *row))
    used = set(instance.changeover.labels)
    unused, spelled = [label for label in named if label not in used], {label.lower(): label for label in sorted(used)}
    for label in unused[:_MOST_LABELS_NAMED]:
        meant = get_close_matches(label.lower()[:LONGEST_QUOTE], spelled, n=1)
        hint = f" Did you mean {quoted(spelled[meant[0]])}?" if meant else ""
        yield f"No task has the setup {quoted(label)}, so its changeovers have no effect.{hint}"
    if more := len(unused[_MOST_LABELS_NAMED:]):
        yield f"The same holds for {more:,} more of the setups in the changeovers."


def _exposure_says_nothing(instance: Instance, goals: Sequence[Goal]) -> Iterator[str]:
    if all(goal.metric is not Metric.EXPOSURE for goal in goals):
        return
    comes_first = [goal.metric for goal in tiers_of(goals)[0]] == [Metric.EXPOSURE]
    if not any(task.own_urgency for task in instance.tasks):
        yield "No task has an urgency above 0, so the exposure goal has no effect."
    elif comes_first and not any(task.required for task in instance.tasks):
        yield (
            "No task is required, so a line that removes nothing meets the exposure goal. "
            "Require the urgent tasks, or put another goal first."
        )
