"""The variables of the full model, and the sums of them that its rows are made of."""

from collections.abc import Iterable
from typing import NamedTuple

import mip
import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.problem.arrays import ZONES, Flags
from worker.solver.problem.layout import Slots
from worker.solver.problem.problem import Problem
from worker.solver.runtime.cbc import new_model

ROW_SCALE = 1e2  # a row's largest coefficient
ROW_SLACK = 1e-6  # rows are loosened by this much, so that rounding never rules out a valid plan


class Arc(NamedTuple):
    """A changeover that a product may make between two tasks of a station."""

    product: int
    earlier: int
    later: int
    is_return: bool


class Variables:
    def __init__(self, problem: Problem, capacity: int, positions: int, counted_tools: Flags) -> None:
        self.problem, self.capacity, self.model = problem, capacity, new_model()
        self.layout = layout = Slots.of(problem.layout, positions)
        self.positions, self.stations = range(positions), range(layout.station_count)
        self.slots, self.slots_of = range(layout.slot_count), list(map(layout.slots_of, self.stations))
        self.stops = range(layout.slot_count // layout.sides)  # along the product's path
        self.exit_slots = self.slots[positions:] if problem.layout is Layout.U else range(0)
        self.possible = possible = problem.possible_actions(capacity)
        self.tick = ROW_SCALE / max(1, capacity)
        self.tasks: list[int] = np.flatnonzero(possible.any(axis=1)).tolist()
        self.actions = {task: np.flatnonzero(possible[task]).tolist() for task in self.tasks}
        steps = [(task, action) for task in self.tasks for action in self.actions[task]]
        self.placed = {
            (task, action, slot): self.binary(f"placed_{task}_{action}_{slot}")
            for task, action in steps
            for slot in self.slots
        }
        self.chosen = {step: self.binary() for step in steps}
        self.opened = {(station, zone): self.binary() for station in self.stations for zone in ZONES}
        self.position_opened = self.opened
        if layout.sides > 1:
            self.position_opened = {(position, zone): self.binary() for position in self.positions for zone in ZONES}
        # By station and zone: whether it has a second worker, a third, and so on.
        self.further_workers = {
            (station, zone): [self.binary(f"worker_{station}_{zone}_{each}") for each in range(1, problem.max_workers)]
            for station, zone in self.opened
        }
        # A tool that takes no time and counts for nothing needs no variable.
        self.tool_users: dict[tuple[int, int], list[tuple[int, int]]] = {}  # by tool and zone: tasks and actions
        for task, action, tool in problem.tools.uses_of(counted_tools | (problem.tools.time > 0), possible).tolist():
            self.tool_users.setdefault((tool, int(problem.zone[task])), []).append((task, action))
        self.equipped = {(station, *key): self.binary() for station in self.stations for key in self.tool_users}
        self.further_equipped: dict[tuple[int, int, int], mip.Var] = {}  # likewise: how many further workers have it
        # Only the tasks on a precedence loop have these two, unless changeovers take time.
        self.rank: dict[int, mip.Var] = {}
        self.unlocked_by: dict[tuple[int, int, int], mip.Var] = {}  # by task, OR list and member of it
        # On a two-sided line: whether one task comes before another at their station, and when each step ends.
        self.before: dict[tuple[int, int], mip.Var] = {}
        self.ends: list[mip.LinExpr] = []
        # Whether an arc is taken at a station, and whether an onward one is taken anywhere.
        self.arc_at: dict[tuple[Arc, int], mip.Var] = {}
        self.onward: dict[Arc, mip.Var] = {}
        self.changeover_time: dict[tuple[int, int, int], mip.LinExpr] = {}  # by station, zone and product

    def binary(self, name: str = "") -> mip.Var:
        return self.model.add_var(name, var_type=mip.BINARY)

    def done(self, task: int) -> mip.LinExpr:
        return mip.xsum(self.chosen[task, action] for action in self.actions.get(task, []))

    def done_in(self, task: int, slots: Iterable[int]) -> mip.LinExpr:
        actions = self.actions.get(task, [])
        return mip.xsum(self.placed[task, action, slot] for slot in slots for action in actions)

    def done_at(self, task: int, station: int) -> mip.LinExpr:
        return self.done_in(task, self.slots_of[station])

    def done_at_position(self, task: int, position: int) -> mip.LinExpr:
        return mip.xsum(self.done_at(task, station) for station in self.stations_at(position))

    def done_by(self, task: int, stop: int) -> mip.LinExpr:
        return self.done_in(task, range((stop + 1) * self.layout.sides))

    def stations_at(self, position: int) -> range:
        return range(position * self.layout.sides, (position + 1) * self.layout.sides)

    def workers(self, station: int, zone: int) -> mip.LinExpr:
        return self.opened[station, zone] + mip.xsum(self.further_workers[station, zone])

    def is_open(self, position: int) -> mip.LinExpr:
        return mip.xsum(self.position_opened[position, zone] for zone in ZONES)
