"""Steering for `keep_together`: each group is contracted into a bundle, which a beam places whole.

Left alone, a beam takes a member as soon as it is ready, and the rest can then never join it. So the members to do
are settled first, along with the tasks that lie between them. A bundle's first task waits for all that the bundle
needs and takes up all of its time and tools. The others follow it at once, and take none. That would
mislead the timing of two sides, so bundles are used only while each position gets one station.
"""

from collections.abc import Iterable
from typing import ClassVar

import numpy as np

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import NEVER, Ints
from worker.solver.problem.clusters import Clusters, overlapping
from worker.solver.search.links import as_or_rows, as_pairs


class GroupSteering(Steering):
    choices: ClassVar[Choices] = {"member_randomness": [0, 0.1, 0.5, 1]}

    @property
    def applies(self) -> bool:
        return bool(self.problem.rules.together)

    @property
    def escapes_the_relaxation(self) -> bool:
        return True

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        if not is_exact and not (self.problem.sides > 1 and setup.fills_both_sides):
            bundler = _Bundler(self.subproblem, setup)
            bundler.form_clusters(bundler.choose_members())
            bundler.contract()


class _Bundler:
    def __init__(self, subproblem: Subproblem, setup: BeamSetup) -> None:
        self._subproblem, self._problem, self._setup = subproblem, subproblem.problem, setup
        self._randomness = setup.parameters["member_randomness"]
        self._order = self._problem.working_order(setup.spec.is_possible)
        self._groups, self._clusters = self._problem.rules.groups_of, Clusters()

    def choose_members(self) -> set[int]:
        """Of each group, those with the most at stake that can share a station. A stake passes to predecessors."""
        problem, rng, setup = self._problem, self._subproblem.rng, self._setup
        own = np.where(setup.is_chosen, setup.stake + setup.station_price * 0.01, 0)
        stake = np.where(problem.required, 1e6 * (1 + own.sum()), own).tolist()
        for task in reversed(self._order):
            needs = problem.predecessors(task)
            for earlier in needs:
                stake[earlier] += stake[task] / len(needs)
        members = [task for task in self._order if task in self._groups]
        wanted = {
            task for task in members if problem.essential[task] or (stake[task] and rng.random() > self._randomness / 4)
        }
        crowded = [tasks for tasks in overlapping(problem.rules.together, wanted) if not self._can_share(tasks)]
        chosen = wanted.difference(*crowded)
        for task in sorted(set(members) - chosen, key=lambda each: -stake[each] * rng.uniform(1 - self._randomness, 1)):
            if setup.deadline.passed:
                break
            mates = (mate for group in self._groups[task] for mate in group if mate in chosen)
            if self._can_share({task, *mates}) if task in wanted else next(mates, None) is None:
                chosen.add(task)
        return chosen

    def form_clusters(self, members: set[int]) -> None:
        """All at once if they fit. If not, member by member, so that one that does not fit can be left in."""
        for task in self._order:
            self._add(task, members)
        self._clusters.merge_all(overlapping(self._problem.rules.together, self._clusters.parents))
        if not all(map(self._can_share, self._clusters.all())):
            self._clusters = Clusters()
            for task in self._order:
                if self._add(task, members) and task in members and not self._join_its_groups(task):
                    del self._clusters.parents[task]

    def _add(self, task: int, members: set[int]) -> bool:
        """Returns whether the task can be done. It is held to one member of each of its OR lists."""
        problem, rng, added = self._problem, self._subproblem.rng, self._clusters.parents
        or_lists = [sorted(earlier for earlier in options if earlier in added) for options in problem.or_lists[task]]
        if (task in self._groups and task not in members) or not all(or_lists):
            return False
        if not all(earlier in added for earlier in problem.after_all[task]):
            return False
        picked = [each[rng.integers(len(each)) if rng.random() < self._randomness else 0] for each in or_lists]
        self._clusters.add(task, problem.after_all[task] + picked)
        return True

    def _join_its_groups(self, task: int) -> bool:
        if self._setup.deadline.passed:
            return False
        mates = {mate for group in self._groups[task] for mate in group if mate in self._clusters.parents}
        if len(mates) == 1:
            return True
        if not self._can_share(joined := self._clusters.around(mates)):
            return False
        self._clusters.merge(joined)
        return True

    def _can_share(self, tasks: set[int]) -> bool:
        problem, most_work = self._problem, self._problem.most_work(self._subproblem.capacity)
        if problem.rules.room_to_share(tasks) > most_work:
            return False
        if problem.loads.is_sum:
            return True
        steps = list(tasks), problem.time_alone[list(tasks)].argmin(axis=1)
        time, variance = (table[steps].sum(axis=0) for table in (problem.loads.time, problem.loads.variance))
        return bool((time + problem.loads.safety(variance) <= most_work).all())

    def contract(self) -> None:
        """Turns each cluster into a bundle in the setup."""
        problem, setup, spec = self._problem, self._setup, self._setup.spec
        time, earliest, latest = spec.time.copy(), spec.earliest.copy(), spec.latest.copy()
        time[[task for task in range(problem.size) if task not in self._clusters.parents]] = NEVER
        after_all, or_lists, first_of = list(problem.after_all), list(problem.or_lists), np.arange(problem.size)
        first_action, aisles = np.zeros(problem.size, np.int64), spec.aisles.copy()
        loads = spec.loads.of_tasks(np.arange(problem.size))  # a copy
        for members in self._clusters.all():
            first, *others = tasks = sorted(members, key=self._clusters.turn.__getitem__)
            actions = self._actions(tasks)
            work, time[tasks] = time[tasks, actions].sum(), NEVER
            time[tasks, actions], first_action[first] = [work] + [0] * len(others), actions[0]
            for table in (loads.time, loads.variance):
                table[first, actions[0]], table[others] = table[tasks, actions].sum(axis=0), 0
            loads.is_present[first] = loads.is_present[tasks].any(axis=0)
            earliest[first], latest[first], first_of[tasks] = earliest[tasks].max(), latest[tasks].min(), first
            aisles[tasks] = aisles[tasks, 0].max(), aisles[tasks, 1].min()
            for task in tasks:
                after_all[task], or_lists[task] = list({first} | self._needs([task]) & members), []
            after_all[first] = list(self._needs(tasks) - members)
        follows = first_of != np.arange(problem.size)
        uses = spec.tool_uses[time[spec.tool_uses[:, 0], spec.tool_uses[:, 1]] < NEVER]
        task, action, tool = uses.T
        uses = np.column_stack([first_of[task], np.where(follows[task], first_action[first_of[task]], action), tool])
        setup.spec = spec._replace(
            time=time,
            loads=loads,
            tool_uses=np.unique(uses, axis=0),
            after_all=as_pairs(after_all),
            after_any=as_or_rows(or_lists),
            apart=first_of[spec.apart],
            earliest=earliest,
            latest=latest,
            aisles=aisles,
        )
        setup.is_bundled = np.bincount(first_of, minlength=problem.size) != 1
        setup.priority[follows], setup.fills_up = np.inf, setup.fills_up | follows

    def _needs(self, tasks: Iterable[int]) -> set[int]:
        return {earlier for task in tasks for earlier in self._clusters.parents[task]}

    def _actions(self, tasks: list[int]) -> Ints:
        """The preferred ones if they fit a station together, or else the quickest."""
        is_possible = self._setup.spec.time[tasks] < NEVER
        time = np.where(is_possible, self._problem.time_alone[tasks], NEVER)
        preferred = np.where(is_possible, self._setup.priority[tasks], -np.inf).argmax(axis=1)
        fits = time[np.arange(len(tasks)), preferred].sum() <= self._problem.most_work(self._subproblem.capacity)
        actions: Ints = preferred if fits else time.argmin(axis=1)
        return actions
