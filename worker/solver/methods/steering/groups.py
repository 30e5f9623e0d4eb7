"""Ties `keep_together` groups into bundles, so that a beam places each whole.

Left alone, a beam takes a member as soon as it is ready and strands the rest. So the members to do are
settled first, along with the tasks that lie between them. A bundle's first task then waits for all that
the bundle needs and takes up all its time; the others are glued to it, and take none.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.methods.beam_parameters import BeamParameters
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import NEVER, Flags, Floats, Ints
from worker.solver.problem.clusters import Clusters, overlapping
from worker.solver.problem.task_graph import any_action
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.graph import GraphSpec
from worker.solver.search.links import as_pairs


class Bundled(NamedTuple):
    spec: GraphSpec
    is_glued: Flags


def bundle(
    subproblem: Subproblem, wish: Floats, action: Ints, parameters: BeamParameters, deadline: Deadline
) -> Bundled:
    """`wish` says by task how much it is wanted, and `action` how it is best done."""
    bundler = _Bundler(subproblem, parameters, deadline)
    bundler.tie(bundler.choose_members(wish))
    return bundler.rewire(action)


class _Bundler:
    def __init__(self, subproblem: Subproblem, parameters: BeamParameters, deadline: Deadline) -> None:
        self._subproblem, self._problem, self._whim, self._deadline = (
            subproblem,
            subproblem.problem,
            parameters.whim,
            deadline,
        )
        self._order = self._problem.working_order(any_action(subproblem.possible))
        self._groups, self._clusters = self._problem.rules.groups_of, Clusters()

    def choose_members(self, wish: Floats) -> set[int]:
        """Of each group, those with the most at stake that can share a station. A stake passes to predecessors."""
        problem, rng = self._problem, self._subproblem.rng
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
        self._clusters.merge_all(overlapping(self._problem.rules.together, self._clusters.parents))
        if not all(map(self._can_share, self._clusters.all())):
            self._clusters = Clusters()
            for task in self._order:
                if self._add(task, members) and task in members and not self._join_its_groups(task):
                    del self._clusters.parents[task]

    def _add(self, task: int, members: set[int]) -> bool:
        """Where it has a choice of predecessors, it is held to one."""
        problem, rng, added = self._problem, self._subproblem.rng, self._clusters.parents
        options = sorted(earlier for earlier in problem.after_any[task] if earlier in added)
        if (task in self._groups and task not in members) or (problem.after_any[task] and not options):
            return False
        if not all(earlier in added for earlier in problem.after_all[task]):
            return False
        if options and rng.random() < self._whim:
            options = [options[rng.integers(len(options))]]
        self._clusters.add(task, problem.after_all[task] + options[:1])
        return True

    def _join_its_groups(self, task: int) -> bool:
        if self._deadline.passed:
            return False
        mates = {mate for group in self._groups[task] for mate in group if mate in self._clusters.parents}
        if len(mates) == 1:
            return True
        if not self._can_share(joined := self._clusters.around(mates)):
            return False
        self._clusters.merge(joined)
        return True

    def _can_share(self, tasks: set[int]) -> bool:
        return self._problem.rules.room_to_share(tasks) <= self._subproblem.capacity

    def rewire(self, action: Ints) -> Bundled:
        problem, plain = self._problem, self._subproblem.spec
        time, earliest, latest = plain.time.copy(), plain.earliest.copy(), plain.latest.copy()
        time[[task for task in range(problem.size) if task not in self._clusters.parents]] = NEVER
        after_all, after_any, lead_of = list(problem.after_all), list(problem.after_any), np.arange(problem.size)
        for members in self._clusters.all():
            lead, *others = tasks = sorted(members, key=self._clusters.turn.__getitem__)
            actions = self._actions(tasks, action)
            work, time[tasks] = time[tasks, actions].sum(), NEVER
            time[tasks, actions] = [work] + [0] * len(others)
            earliest[lead], latest[lead], lead_of[tasks] = earliest[tasks].max(), latest[tasks].min(), lead
            for task in tasks:
                after_all[task], after_any[task] = [lead], []
            after_all[lead] = list(self._needs(tasks) - members)
        spec = GraphSpec(
            time, as_pairs(after_all), as_pairs(after_any), lead_of[plain.apart], earliest, latest, plain.due
        )
        return Bundled(spec, lead_of != np.arange(problem.size))

    def _needs(self, tasks: Iterable[int]) -> set[int]:
        return {earlier for task in tasks for earlier in self._clusters.parents[task]}

    def _actions(self, tasks: list[int], preferred: Ints) -> Ints:
        time = self._subproblem.spec.time
        fits = time[tasks, preferred[tasks]].sum() <= self._subproblem.capacity
        return preferred[tasks] if fits else time[tasks].argmin(axis=1)
