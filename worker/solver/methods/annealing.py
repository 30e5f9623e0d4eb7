"""Improves good plans by simulated annealing: by turns the incumbent, and the beam's best of late."""

import time

import numpy as np

from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.steering.base import AnnealingSetup
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, Ints, any_action
from worker.solver.problem.layout import Slots
from worker.solver.problem.properties import NOTHING
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.annealing.anneal import Placed, Weights, anneal
from worker.solver.search.annealing.editable_plan import EditablePlan

_MOVES_PER_SECOND = 7e6  # roughly; it only sizes the runs
_SHIFT_EVERY = 100  # moves
_RUN_SHARE = 0.5  # of the time spent so far, for one run
_FEWEST_MOVES_PER_TASK, _MOST_MOVES_PER_TASK = 500, 200_000


class Annealing:
    needs = NOTHING

    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam) -> None:
        self.subproblem, self._beam, self._steering = subproblem, beam, steering_for(subproblem)
        self._runs, self._spent = 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        started = time.monotonic()
        self._runs += 1
        if chosen := self._choose_start():
            start, tasks = chosen
            setup = self._plain_setup(start, tasks, deadline)
            for steering in self._steering:
                steering.steer_annealing(setup)
            if setup.positions:
                self._anneal(Placed(start.place[tasks], start.action[tasks]), tasks, setup, deadline)
        self._spent += time.monotonic() - started
        return True

    def _choose_start(self) -> tuple[Placed, Ints] | None:
        """A plan with its positions numbered from 0, and the possible tasks in a working order."""
        subproblem, problem = self.subproblem, self.subproblem.problem
        is_possible = any_action(subproblem.possible)
        for steering in self._steering:
            if steered := steering.annealing_start(self._runs):
                return steered, np.array(problem.working_order(is_possible), np.int64)
        start = subproblem.incumbent and subproblem.incumbent.arrays
        if self._runs % 2 and subproblem.starts:
            start = subproblem.starts.pop(0)
        elif self._runs % 2 and self._beam.recent_best:
            start, self._beam.recent_best = self._beam.recent_best, None
        if start is None:
            return None
        is_done = start.station != LEFT_IN
        for steering in self._steering:
            is_possible = is_possible & steering.annealing_tasks(is_done)
        left_in = [task for task in problem.working_order(is_possible) if not is_done[task]]
        return Placed(problem.places(start), start.action), np.array(problem.path(start) + left_in, np.int64)

    def _plain_setup(self, start: Placed, tasks: Ints, deadline: Deadline) -> AnnealingSetup:
        subproblem, rng, size = self.subproblem, self.subproblem.rng, self.subproblem.problem.size
        moves = max(_FEWEST_MOVES_PER_TASK * size, _RUN_SHARE * self._spent * _MOVES_PER_SECOND)
        moves = min(moves, _MOST_MOVES_PER_TASK * size, 0.8 * deadline.remaining * _MOVES_PER_SECOND)
        unevenness = subproblem.station_price(subproblem.prices) * rng.choice([1, 1, 0.8])
        usual_task = unevenness * float(subproblem.share[tasks].max(axis=1).mean()) or unevenness
        # A long line starts cooler, since one run could not rebuild it. A short one needs the heat to change at all.
        temperature = usual_task * min(0.5, 30 / len(tasks)) * 10 ** rng.uniform(-1, 0)
        return AnnealingSetup(moves, int(start.place.max()) // 2 + 1, temperature, unevenness, repair=usual_task)

    def _anneal(self, start: Placed, tasks: Ints, setup: AnnealingSetup, deadline: Deadline) -> None:
        """`start` is by the order of `tasks`."""
        subproblem = self.subproblem
        graph = subproblem.graphs.graph(tasks, subproblem.spec, subproblem.capacity)
        scoring = subproblem.scoring.of_tasks(tasks, subproblem.problem)
        scoring = scoring._replace(penalty=scoring.penalty * 10 ** subproblem.rng.uniform(-0.5, 1))
        crowding = max(graph.most_at_a_position, int(np.bincount(start.place // 2 + 1)[1:].max(initial=0)))
        slots = Slots.of(subproblem.problem.layout, min(setup.positions, subproblem.most_positions))
        plan = EditablePlan.empty(
            graph, scoring, slots, subproblem.most_stations, subproblem.numbered_positions, crowding
        )
        can_shift = not (subproblem.problem.rules.has_windows or subproblem.counts_moves)
        weights = Weights(
            float(setup.unevenness),
            float(setup.repair),
            setup.restore_chance,
            shift_every=_SHIFT_EVERY if can_shift else 0,
            changeovers=float(setup.changeover_price),
        )
        temperatures = (setup.temperature, setup.temperature / 10)
        if found := anneal(graph, plan, start, weights, temperatures, round(setup.moves), subproblem.seed(), deadline):
            subproblem.offer_if_better(subproblem.plan_from(tasks, *found))
