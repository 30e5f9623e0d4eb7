"""The steps of a plan for which another action would bring more, and what is certain to stand against that."""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from operator import attrgetter

from schemas.checking.station_load import heaviest_works, is_too_long, tools_at
from schemas.checking.two_sided import Position
from schemas.common.exact import total
from schemas.common.words import action_in_words, rounded
from schemas.explanations.left_in import too_long_in_words
from schemas.explanations.remedies import Remedy, in_words, remedies_for_a_station, remedies_for_a_step
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Plan, Station, steps_of
from schemas.inputs.task import Task

_MOST_EXPLAINED = 20


class Obstacle(StrEnum):
    TOO_LONG = "too_long"
    NO_ROOM = "no_room"
    TOOLS = "tools"
    NONE_AT_THE_STATION = "none_at_the_station"


@dataclass(frozen=True)
class BetterAction:
    id: str
    name: str | None
    tasks: tuple[str, ...]  # itself, or those of its pieces that this is about
    action: str
    better_action: str
    gain: Fraction
    reason: Obstacle
    detail: str
    allowed_by: list[Remedy]


def better_actions(instance: Instance, plan: Plan) -> list[BetterAction]:
    """The largest gains first. Pieces of one task that have the same action are taken together."""
    alike: defaultdict[tuple[str, str], list[_Swap]] = defaultdict(list)
    for number, step in steps_of(plan):
        task = instance.task[step.task]
        if len(task.actions) > 1 and (swap := _Swap(instance, plan, number, task, step.action)).gain > 0:
            alike[task.whole.id, step.action].append(swap)
    richest = sorted(alike.values(), key=lambda swaps: -swaps[0].gain * len(swaps))[:_MOST_EXPLAINED]
    return list(map(_explained, richest))


def _explained(swaps: list["_Swap"]) -> BetterAction:
    """The first of several pieces speaks for them."""
    first = swaps[0]
    whole, gain = first.task.whole, first.gain * len(swaps)
    reason, obstacle, remedies = first.obstacle()
    pieces = f" for {len(swaps)} of its {whole.quantity} pieces" if first.task.piece_of else ""
    chosen, better = action_in_words(first.action), action_in_words(first.better)
    lead = f"{better[0].upper()}{better[1:]} would bring {rounded(gain)} more than {chosen}{pieces}."
    detail = f"{lead} {obstacle} {in_words(remedies)}".strip()
    tasks = tuple(each.task.id for each in swaps)
    return BetterAction(whole.id, whole.name, tasks, first.action, first.better, gain, reason, detail, remedies)


class _Swap:
    """One step of the plan, with the task's richest action in place of the chosen one."""

    def __init__(self, instance: Instance, plan: Plan, number: int, task: Task, action: str) -> None:
        self._instance, self._plan, self._number, self.task, self.action = instance, plan, number, task, action
        margins = {name: amounts.margin for name, amounts in task.amounts.items()}
        self.better = max(margins, key=margins.__getitem__)
        self.gain = margins[self.better] - margins[action]

    def obstacle(self) -> tuple[Obstacle, str, list[Remedy]]:
        instance, task, station = self._instance, self.task, self._plan[self._number - 1]
        if is_too_long(instance, task.id, self.better):
            subject = "one piece" if task.piece_of else "it"
            words = f"But {subject} {too_long_in_words(instance, task, self.better)}."
            return Obstacle.TOO_LONG, words, remedies_for_a_step(instance, task, self.better)
        work, cycle_time = self._work(), instance.cycle_time
        where = f"position {station.position}" if station.position and station.side else f"station {self._number}"
        if task.piece_of:
            where = f"with the first of them, {where}"
        if cycle_time is not None and work > cycle_time * station.workers:
            load = f"a load of {rounded(work / station.workers)}, and the cycle time is {rounded(cycle_time)}"
            words = f"But {where} would have {load}."
            if work > cycle_time * instance.max_workers:
                return Obstacle.NO_ROOM, words, remedies_for_a_station(instance, work)
            return Obstacle.NO_ROOM, f"{words} Another worker there costs {rounded(instance.station_cost)}.", []
        dearer = station.workers * (_tool_cost(instance, self._swapped(station)) - _tool_cost(instance, station))
        if dearer >= self.gain:
            return Obstacle.TOOLS, f"But {where} would pay {rounded(dearer)} more for tools.", []
        words = f"Station {self._number} has time for it. So a goal stands against it, or a better line exists."
        return Obstacle.NONE_AT_THE_STATION, f"{self._loss()} {words}".strip(), []

    def _loss(self) -> str:
        chosen, better = self.task.amounts[self.action], self.task.amounts[self.better]
        if better.recycled < chosen.recycled:
            return "But less mass would be recycled."
        return "But fewer pieces would be reused." if better.reused < chosen.reused else ""

    def _swapped(self, station: Station) -> Station:
        steps = (step._replace(action=self.better) if step.task == self.task.id else step for step in station.steps)
        return replace(station, steps=tuple(steps))

    def _work(self) -> Fraction:
        """The time that one product would need at the station. On a two-sided line, that is at its position."""
        instance, station = self._instance, self._plan[self._number - 1]
        if instance.layout is not Layout.TWO_SIDED or station.position is None:
            [(_, work)] = heaviest_works(instance, (self._swapped(station),))
            return work.ticks * instance.tick
        done = {step.task for each in self._plan if (each.position or 0) < station.position for step in each.steps}
        sides = [self._swapped(each) for each in self._plan if each.position == station.position]
        position = Position(instance, sides, self._number, done)
        schedules = (position.schedule(column, attrgetter("planned")) for column in instance.timings.counted)
        return max(max(each.ends) for each in schedules) * instance.tick


def _tool_cost(instance: Instance, station: Station) -> Fraction:
    return total(tool.cost for tool in tools_at(instance, station))
