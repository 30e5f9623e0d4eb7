"""Says why there is no plan: drops requirements for as long as the rest are still proven to conflict."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, groupby

import numpy as np

from schemas.common.errors import Fault
from schemas.common.words import figure, listed
from schemas.inputs.division import divided
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.request import Options
from schemas.inputs.task import Task
from schemas.inputs.timings import Mix
from schemas.results.result import NO_PLAN_YET, Result, Status
from worker.solver.analyses.requirements import Requirement, in_words, longest_changeovers, requirements_of, with_only
from worker.solver.engines.auto import AutoEngine
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline

_MOST_SECONDS = 5
_FIRST_TRIAL_SECONDS = 0.25
_MOST_SPELLED_OUT = 6  # of one kind, in the reason
_MOST_LISTED = 200  # in `conflict`
_OF_A_TASK = ("after_all", "after_any", "earliest_station", "latest_station", "side")
_NOT_NARROWED = "No line can do the required tasks within the rules of this request."


class ConflictFinder:
    def __init__(self, pool: PlanPool) -> None:
        self._pool, self._instance = pool, pool.problem.instance.undivided
        self._kept: set[Requirement] | None = None  # always proven to conflict
        self._undecided: list[Requirement] = []  # whose trial gave neither a plan nor a proof

    def result(self) -> Result:
        """The result to give while there is no plan."""
        warnings = tuple(self._pool.warnings)
        if not self._pool.is_infeasible:
            return Result(Status.UNKNOWN, 0, reason=NO_PLAN_YET, warnings=warnings)
        if self._kept is None:
            return Result(Status.INFEASIBLE, 0, reason=_NOT_NARROWED, warnings=warnings)
        reason, conflict = _explain(self._instance, self._kept, self._detours)
        return Result(Status.INFEASIBLE, 0, reason=reason, conflict=conflict, warnings=warnings)

    @cached_property
    def _detours(self) -> set[str]:
        """It goes by their setups alone, since a dropped requirement can shorten their own times."""
        problem = self._pool.problem
        return {problem.tasks[task].whole.id for task in np.flatnonzero(problem.changeovers.detour_gain)}

    def narrow(self, deadline: Deadline) -> None:
        """A deletion filter: it tries dropping whole kinds first, and then halves, quarters and so on of each."""
        deadline, kinds = deadline.within(_MOST_SECONDS), list(requirements_of(self._instance))
        self._kept = kept = set(chain.from_iterable(kinds))
        problem = self._pool.problem
        for task in np.flatnonzero(problem.required & ~problem.possible_actions(problem.capacity({})).any(axis=1))[:1]:
            # No other task need be required, but a required subassembly may be what makes this one impossible.
            others = (each for each in enumerate(self._instance.tasks) if each[1].id != problem.tasks[task].whole.id)
            kept.difference_update(Requirement("required", index) for index, other in others if other.must_be_done)
        self._drop([], deadline)
        for kind in kinds[1:]:
            self._drop(kind, deadline)
        for kind in kinds:
            size = len(kind) - 1
            while size > 0 and not deadline.passed:
                left = [requirement for requirement in kind if requirement in kept]
                size = (min(size, len(left)) + 1) // 2
                for start in range(0, len(left), size or 1):
                    self._drop(left[start : start + size], deadline)
                if size == 1:
                    break
        for requirement in dict.fromkeys(self._undecided):
            self._drop([requirement], deadline, _MOST_SECONDS / 2)

    def _drop(self, requirements: list[Requirement], deadline: Deadline, seconds: float = _FIRST_TRIAL_SECONDS) -> None:
        assert self._kept is not None
        if deadline.passed or (requirements and self._kept.isdisjoint(requirements)):
            return
        relaxed = with_only(self._instance, self._kept.difference(requirements), self._detours)
        status = _trial(relaxed, deadline.within(seconds), seconds) if requirements else Status.INFEASIBLE
        if status is Status.INFEASIBLE:
            self._kept.difference_update(requirements)
            # A task that no required task needs is out of the relaxed instance, so its requirements go too.
            tasks = self._instance.tasks
            self._kept.difference_update(
                [each for each in self._kept if each.field in _OF_A_TASK and tasks[each.number].id not in relaxed.task]
            )
        elif status is Status.UNKNOWN and len(requirements) == 1:
            self._undecided += requirements


def _trial(instance: Instance, deadline: Deadline, seconds: float) -> Status:
    if not any(task.required for task in instance.tasks):
        return Status.FEASIBLE
    pool = PlanPool(divided(instance), Options(time_limit=seconds))
    pool.offer_baselines()
    if not pool.latest:
        AutoEngine(pool, threads=1).run(lambda _: None, deadline)
    return Status.INFEASIBLE if pool.is_infeasible else Status.FEASIBLE if pool.latest else Status.UNKNOWN


def _explain(instance: Instance, kept: set[Requirement], detours: set[str]) -> tuple[str, tuple[Fault, ...] | None]:
    relaxed, with_detours = with_only(instance, kept), with_only(instance, kept, detours)
    involved = [(index, task) for index, task in enumerate(instance.tasks) if task.id in with_detours.task]
    order = [each for kind in requirements_of(instance) for each in kind if each in kept]
    if Requirement("hazardous") in kept:
        place = order.index(Requirement("hazardous"))
        order[place : place + 1] = [Requirement("hazardous", index) for index, task in involved if task.hazardous]
    if Requirement("changeovers") in kept:
        place, longest = order.index(Requirement("changeovers")), longest_changeovers(instance)
        order[place : place + 1] = [Requirement("changeovers", index) for index, time in enumerate(longest) if time]

    phrases, conflict = [], []
    for field, same in groupby(order, key=lambda requirement: requirement.field):
        faults = [in_words(instance, requirement) for requirement in same]
        conflict += faults
        if field == "cycle_time":
            phrases.append(_times_in_words(relaxed))
        if (
            field == "required"
            and len(faults) > 1
            and all(task.must_be_done for task in relaxed.tasks if task.required)
        ):
            phrases.append(f"{listed(task.label for task in relaxed.tasks if task.required)} are required")
        elif len(faults) > _MOST_SPELLED_OUT:
            phrases.append(f"{faults[0].detail}, with {len(faults) - 1:,} more {field} rules")
        else:
            phrases += [fault.detail for fault in faults]
    if any(requirement.field == "earliest_station" for requirement in order):
        phrases.append(f"no {instance.layout.position_word} may be empty")
    if instance.layout is Layout.PARALLEL and np.ptp(list(with_detours.line_of.values())) > 1:
        phrases.append("a station can serve only two neighbouring lines")
    conflict = [replace(fault, detail=f"{fault.detail[0].upper()}{fault.detail[1:]}.") for fault in conflict]
    return f"These cannot all hold: {'; '.join(phrases)}.", tuple(conflict) if len(conflict) <= _MOST_LISTED else None


def _times_in_words(instance: Instance) -> str:
    """Of each task's quickest action, without tools or safety time, on the product that takes longest."""
    timings = instance.timings
    ticks = np.array(
        [
            [min(each.likely[at] for each in timings.step[task.id].values()) for at in timings.counted]
            for task in instance.tasks
        ]
    )
    is_mixed = instance.products and instance.layout is not Layout.PARALLEL
    takes = "" if not is_mixed else " up to" if instance.mix is Mix.EACH else " on average"
    if len(ticks) > _MOST_SPELLED_OUT:
        return f"the {len(ticks)} tasks involved take{takes} {figure(int(ticks.sum(axis=0).max()) * timings.tick)}"
    times = zip(instance.tasks, ticks.max(axis=1).tolist(), strict=True)
    return listed(f"{task.label} takes{takes} {_time_of(task, time * timings.tick)}" for task, time in times)


def _time_of(task: Task, time: Fraction) -> str:
    if task.divisible and task.quantity > 1:
        return f"{figure(time / task.quantity)} for each of its {task.quantity} pieces"
    return figure(time) if task.quantity == 1 else f"{figure(time)} for all its pieces"
