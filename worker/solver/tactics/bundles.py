"""Ties `keep_together` groups into bundles, so that a beam places each whole.

Left alone, a beam takes a member as soon as it is ready and strands the rest. So the members to do are
settled first, along with the tasks that lie between them. A bundle's first task then waits for all that
the bundle needs and takes up all its time; the others are glued to it, and take none.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.knots import Knots
from worker.solver.problem import NEVER, Flags, Floats, Ints, any_action
from worker.solver.search.graph import Wiring
from worker.solver.search.links import as_pairs
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.recipe import Recipe


class Bundled(NamedTuple):
    wiring: Wiring
    is_glued: Flags


def bundle(campaign: Campaign, wish: Floats, action: Ints, recipe: Recipe) -> Bundled:
    """`wish` says by task how much it is wanted, and `action` how it is best done."""
    bundler = _Bundler(campaign, recipe)
    bundler.tie(bundler.choose_members(wish))
    return bundler.rewire(action)


class _Bundler:
    def __init__(self, campaign: Campaign, recipe: Recipe) -> None:
        self._campaign, self._problem, self._whim = campaign, campaign.problem, recipe.whim
        problem = self._problem
        self._order = problem.working_order(any_action(campaign.possible))
        self._groups, self._knots = problem.rules.groups_of, Knots()
        self._parents = self._knots.parents  # of the tasks that can be done, in a working order

    def choose_members(self, wish: Floats) -> set[int]:
        """Of each group, those with the most at stake that can share a station. A stake passes to predecessors."""
        problem, rng = self._problem, self._campaign.rng
        stake = np.where(problem.required, 1e6 * (1 + wish.sum()), wish).tolist()
        for task in reversed(self._order):
            needs = problem.after_all[task] + problem.after_any[task]
            for earlier in needs:
                stake[earlier] += stake[task] / len(needs)
        chosen: set[int] = set()
        members = [task for task in self._order if task in self._groups]
        for task in sorted(members, key=lambda each: -stake[each] * rng.uniform(1 - self._whim, 1)):
            mates = {mate for group in self._groups[task] for mate in group if mate in chosen}
            is_wanted = problem.essential[task] or (stake[task] > 0 and rng.random() > self._whim / 4)
            if not mates or (is_wanted and self._can_share({task, *mates})):
                chosen.add(task)
        return chosen

    def tie(self, members: set[int]) -> None:
        """In working order, so that all a task needs is settled before it."""
        problem, rng = self._problem, self._campaign.rng
        for task in self._order:
            options = [earlier for earlier in problem.after_any[task] if earlier in self._parents]
            if task in self._groups and task not in members:
                continue
            if all(earlier in self._parents for earlier in problem.after_all[task]) and (
                options or not problem.after_any[task]
            ):
                if options and rng.random() < self._whim:
                    options = [options[rng.integers(len(options))]]
                self._parents[task] = problem.after_all[task] + sorted(options)[:1]
                if task in members and not self._join_its_groups(task):
                    del self._parents[task]

    def _join_its_groups(self, task: int) -> bool:
        mates = {mate for group in self._groups[task] for mate in group if mate in self._parents}
        if len(mates) == 1:
            return True
        joined = self._knots.around(mates)
        if not self._can_share(joined):
            return False
        self._knots.tie(joined)
        return True

    def _can_share(self, tasks: set[int]) -> bool:
        return self._problem.rules.room_to_share(tasks) <= self._campaign.capacity

    def rewire(self, action: Ints) -> Bundled:
        problem, plain = self._problem, self._campaign.wiring
        time, earliest, latest = plain.time.copy(), plain.earliest.copy(), plain.latest.copy()
        time[[task for task in range(problem.size) if task not in self._parents]] = NEVER
        after_all, after_any, lead_of = list(problem.after_all), list(problem.after_any), np.arange(problem.size)
        turn = {task: index for index, task in enumerate(self._parents)}
        for members in self._knots.all():
            lead, *others = tasks = sorted(members, key=turn.__getitem__)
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
        return {earlier for task in tasks for earlier in self._parents[task]}

    def _actions(self, tasks: list[int], preferred: Ints) -> Ints:
        time = self._campaign.wiring.time
        fits = time[tasks, preferred[tasks]].sum() <= self._campaign.capacity
        return preferred[tasks] if fits else time[tasks].argmin(axis=1)
