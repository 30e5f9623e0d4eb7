"""Ties `keep_together` groups into bundles, so that a beam places each whole.

Left alone, a beam takes a member as soon as it is ready and strands the rest. So the members to do are
settled first, along with the tasks that lie between them. A bundle's first task then waits for all that
the bundle needs and takes up all its time; the others are glued to it, and take none.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.knots import Knots, overlapping
from worker.solver.problem import NEVER, Flags, Floats, Ints, any_action
from worker.solver.search.graph import Wiring
from worker.solver.search.links import as_pairs
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.recipe import Recipe


class Bundled(NamedTuple):
    wiring: Wiring
    is_glued: Flags


def bundle(campaign: Campaign, wish: Floats, action: Ints, recipe: Recipe, deadline: Deadline) -> Bundled:
    """`wish` says by task how much it is wanted, and `action` how it is best done."""
    bundler = _Bundler(campaign, recipe, deadline)
    bundler.tie(bundler.choose_members(wish))
    return bundler.rewire(action)


class _Bundler:
    def __init__(self, campaign: Campaign, recipe: Recipe, deadline: Deadline) -> None:
        self._campaign, self._problem, self._whim, self._deadline = campaign, campaign.problem, recipe.whim, deadline
        self._order = self._problem.working_order(any_action(campaign.possible))
        self._groups, self._knots = self._problem.rules.groups_of, Knots()

    def choose_members(self, wish: Floats) -> set[int]:
        """Of each group, those with the most at stake that can share a station. A stake passes to predecessors."""
        problem, rng = self._problem, self._campaign.rng
        stake = np.where(problem.required, 1e6 * (1 + wish.sum()), wish).tolist()
        for task in reversed(self._order):
            needs = problem.after_all[task] + problem.after_any[task]
            for earlier in needs:
                stake[earlier] += stake[task] / len(needs)
        members = [task for task in self._order if task in self._groups]
        wanted = {
            task for task in members if problem.essential[task] or (stake[task] and rng.random() > self._whim / 4)
        }
        crowded = [tasks for tasks in overlapping(problem.rules.together, wanted) if not self._can_share(tasks)]
        chosen = wanted.difference(*crowded)
        for task in sorted(set(members) - chosen, key=lambda each: -stake[each] * rng.uniform(1 - self._whim, 1)):
            if self._deadline.passed:
                break
            mates = (mate for group in self._groups[task] for mate in group if mate in chosen)
            if self._can_share({task, *mates}) if task in wanted else next(mates, None) is None:
                chosen.add(task)
        return chosen

    def tie(self, members: set[int]) -> None:
        """All at once if that fits. If not, one by one, so that a member that does not fit can be left in."""
        for task in self._order:
            self._add(task, members)
        self._knots.tie_all(overlapping(self._problem.rules.together, self._knots.parents))
        if not all(map(self._can_share, self._knots.all())):
            self._knots = Knots()
            for task in self._order:
                if self._add(task, members) and task in members and not self._join_its_groups(task):
                    del self._knots.parents[task]

    def _add(self, task: int, members: set[int]) -> bool:
        """Where it has a choice of predecessors, it is held to one."""
        problem, rng, added = self._problem, self._campaign.rng, self._knots.parents
        options = sorted(earlier for earlier in problem.after_any[task] if earlier in added)
        if (task in self._groups and task not in members) or (problem.after_any[task] and not options):
            return False
        if not all(earlier in added for earlier in problem.after_all[task]):
            return False
        if options and rng.random() < self._whim:
            options = [options[rng.integers(len(options))]]
        self._knots.add(task, problem.after_all[task] + options[:1])
        return True

    def _join_its_groups(self, task: int) -> bool:
        if self._deadline.passed:
            return False
        mates = {mate for group in self._groups[task] for mate in group if mate in self._knots.parents}
        if len(mates) == 1:
            return True
        if not self._can_share(joined := self._knots.around(mates)):
            return False
        self._knots.tie(joined)
        return True

    def _can_share(self, tasks: set[int]) -> bool:
        return self._problem.rules.room_to_share(tasks) <= self._campaign.capacity

    def rewire(self, action: Ints) -> Bundled:
        problem, plain = self._problem, self._campaign.wiring
        time, earliest, latest = plain.time.copy(), plain.earliest.copy(), plain.latest.copy()
        time[[task for task in range(problem.size) if task not in self._knots.parents]] = NEVER
        after_all, after_any, lead_of = list(problem.after_all), list(problem.after_any), np.arange(problem.size)
        for members in self._knots.all():
            lead, *others = tasks = sorted(members, key=self._knots.turn.__getitem__)
            actions = self._actions(tasks, action)
            work, time[tasks] = time[tasks, actions].sum(), NEVER
            time[tasks, actions] = [work] + [0] * len(others)
            earliest[lead], latest[lead], lead_of[tasks] = earliest[tasks].max(), latest[tasks].min(), lead
            for task in tasks:
                after_all[task], after_any[task] = [lead], []
            after_all[lead] = list(self._needs(tasks) - members)
        wiring = Wiring(
            time, as_pairs(after_all), as_pairs(after_any), lead_of[plain.apart], earliest, latest, plain.due
        )
        return Bundled(wiring, lead_of != np.arange(problem.size))

    def _needs(self, tasks: Iterable[int]) -> set[int]:
        return {earlier for task in tasks for earlier in self._knots.parents[task]}

    def _actions(self, tasks: list[int], preferred: Ints) -> Ints:
        time = self._campaign.wiring.time
        fits = time[tasks, preferred[tasks]].sum() <= self._campaign.capacity
        return preferred[tasks] if fits else time[tasks].argmin(axis=1)
