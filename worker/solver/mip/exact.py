"""Settles a stage by solving the whole line on CBC."""

import math
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

import mip
import numpy as np

from schemas.checker import violations
from schemas.metrics import Metric, measure
from worker.solver.aim import Aim, Levels, stricter
from worker.solver.bounds.conflicts import too_few_stations
from worker.solver.deadline import Deadline
from worker.solver.isolation import CrashError, isolated
from worker.solver.mip.cbc import optimize
from worker.solver.mip.line_model import LineModel
from worker.solver.problem import LEFT_IN, Layout, Problem
from worker.solver.scoreboard import Scoreboard
from worker.solver.stages import Stage


class Verdict(Enum):
    """Only a finished search proves anything: the bound CBC gives when it stops on time can be false."""

    OPTIMAL = auto()
    INFEASIBLE = auto()


@dataclass(frozen=True)
class ExactSolve:
    """A model that holds every plan at least as good as the best so far."""

    board: Scoreboard
    stage: Stage
    aim: Aim
    levels: Levels
    station_count: int
    threads: int

    @classmethod
    def of(cls, board: Scoreboard, stage: Stage, threads: int) -> "ExactSolve":
        problem, aim = board.problem, board.aim(stage)
        levels = stricter(aim.keep, {aim.metric: board.best.metrics[aim.metric]} if board.best else {})
        possible = problem.possible_actions(problem.capacity(levels))
        count = min(problem.most_stations(levels), int(possible.any(axis=1).sum()))
        profit = problem.linear[Metric.PROFIT]
        if Metric.PROFIT in levels and profit.per_station:
            # More stations would cost more than all tasks together can pay for.
            most_gain = np.where(possible, profit.per_action, 0).max(axis=1).clip(0).sum()
            spare = most_gain + profit.constant - float(levels[Metric.PROFIT]) + 1e-9 * profit.magnitude
            count = math.floor(min(count, spare / -profit.per_station))
        return cls(board, stage, aim, levels, count, threads)

    @property
    def size(self) -> int:
        """About how many coefficients the model has."""
        problem = self.board.problem
        links = sum(map(len, problem.after_all)) + sum(map(len, problem.after_any))
        return self.station_count * (8 * problem.size + 4 * len(problem.keep_apart) + 2 * links * self.station_count)

    def run(self, deadline: Deadline) -> bool:
        """Returns whether more time could help."""
        board = self.board
        if not self.station_count:  # nothing but the empty plan is left
            return self._conclude(Verdict.OPTIMAL if board.best else Verdict.INFEASIBLE)
        try:
            with closing(isolated(partial(self._solve, deadline), deadline)) as messages:
                for message in messages:
                    if isinstance(message, Verdict):
                        return self._conclude(message)
                    board.offer(message)
                    if self.stage not in board.worthwhile_stages():
                        return True
        except CrashError as error:
            board.warn(f"CBC crashed ({error}) in the stage '{self.stage.label}', so that stage is unproven.")
            return False
        return deadline.passed

    def _conclude(self, verdict: Verdict) -> bool:
        board = self.board
        if verdict is Verdict.OPTIMAL and board.best:
            # If the best plan has since risen in an earlier stage, it may have given way on this metric.
            if board.aim(self.stage) == self.aim:
                board.prove(self.aim, board.best.metrics[self.aim.metric])
            return True
        if verdict is Verdict.INFEASIBLE and not board.best:
            board.prove_infeasible(too_few_stations(board.problem))
            return True
        return False  # CBC contradicts a checked plan

    def _solve(self, deadline: Deadline, send: Callable[[Layout | Verdict], None]) -> None:
        """In the forked process. Solutions that are only valid within CBC's tolerances are cut off."""
        problem, options = self.board.problem, self.board.request.options
        line = LineModel(problem, self.aim, self.levels, self.station_count)
        line.model.seed = options.seed % 2**31
        line.model.threads = self.threads if self.threads > 1 else 0

        def send_if_valid(layout: Layout) -> None:
            if not violations(problem.instance, problem.to_plan(layout)):
                send(layout)

        while True:
            if self.board.best:
                line.start_from(self.board.best.layout)
            status = optimize(line.model, deadline.at_most + 1, lambda names: send_if_valid(line.layout(names)))
            if status == mip.OptimizationStatus.INFEASIBLE:
                send(Verdict.INFEASIBLE)
            if status != mip.OptimizationStatus.OPTIMAL:
                return
            layout = line.solution()
            if not self._cut_off_if_inexact(line, layout):
                send(layout)
                if not self._is_worse_than_the_start(layout):
                    send(Verdict.OPTIMAL)
                return

    def _is_worse_than_the_start(self, layout: Layout) -> bool:
        """Then CBC has made a mistake, and its word is worth nothing."""
        problem, metric = self.board.problem, self.aim.metric
        value = measure(problem.instance, problem.to_plan(layout))[metric]
        start = self.levels.get(metric, value)
        return metric.shortfall(value, start) > 1e-9 * abs(start)

    def _cut_off_if_inexact(self, line: LineModel, layout: Layout) -> bool:
        problem: Problem = self.board.problem
        done = np.flatnonzero(layout.station != LEFT_IN)
        loads = np.zeros(self.station_count, np.int64)
        np.add.at(loads, layout.station[done], problem.time[done, layout.action[done]])
        if loads.max() > line.capacity:
            line.forbid_load(layout, int(loads.argmax()))
            return True
        plan = problem.to_plan(layout)
        if broken := self.aim.broken_by(measure(problem.instance, plan)):
            line.forbid_choice(layout, 0 if Metric.RECYCLED in broken else len(plan))
        return bool(broken)
