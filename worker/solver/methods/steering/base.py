"""What a rule may tell the searches. They call these hooks, and do not know which rules exist."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import Flags, Floats
from worker.solver.problem.linear import Linear
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.annealing.anneal import Placed
from worker.solver.search.graph_builder import GraphSpec


@dataclass
class BeamSetup:
    """A beam search that is about to start. Arrays are by the problem's task numbers."""

    parameters: Mapping[str, float]  # those that the steering brought
    prices: Prices  # that steer this search
    station_price: float
    is_chosen: Flags  # by task: whether the relaxation does it
    stake: Floats  # by task: what is lost if it is left in
    early_reward: Callable[[bool], Floats]  # by task: the reward for opening the way, given whether that is backwards
    deadline: Deadline
    # Steering may change these in any search.
    merit: Floats  # by task and action: what the step adds to a partial plan's rank
    priority: Floats  # by task and action: the highest is tried first
    displaced_rank: float  # what a step of the current plan adds to the rank at another place
    exposed_rank: float  # what a unit of exposure adds to it
    lone_worker_rank: float  # what a position with one worker adds to it
    tried_last: Flags  # by tool and then family of setups, and by task: it is tried last while a station lacks that
    spec: GraphSpec  # for an exact search, a change must cut off no plan that it could otherwise prove best
    # An exact search ignores the rest, since they can cut off plans.
    fills_up: Flags  # by task: whether a station that has room for it must take it
    held_back: int = 0  # the ticks that stay free in each of the stations whose numbers matter
    is_bundled: Flags | None = None  # by task: whether `spec` has moved time from it or to it
    fills_both_sides: bool = True  # on a two-sided line


@dataclass
class AnnealingSetup:
    """An annealing run that is about to start."""

    moves: float
    positions: int
    temperature: float  # at the start
    unevenness: float  # this and the rest are those of `Weights`
    repair: float
    restore_chance: int = 0
    changeover_price: float = 0.0


class Steering(ABC):
    """Every hook does nothing by default."""

    # The rule's own beam parameters, each with the values that tuning may give it.
    choices: ClassVar[Choices] = {}

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem, self.problem = subproblem, subproblem.problem

    @property
    @abstractmethod
    def applies(self) -> bool:
        """Whether the subproblem has this rule."""

    @property
    def escapes_the_relaxation(self) -> bool:
        """Whether the relaxation misses so much of the rule that only the full model is likely to find a proof."""
        return False

    def share_factors(self) -> Mapping[str, float]:
        """By method: what its share of the time is multiplied by."""
        return {}

    def first_parameters(self) -> Mapping[str, float]:
        return {name: values[0] for name, values in self.choices.items()}

    def fallback_parameters(self) -> list[Mapping[str, float]]:
        """To try in turn if the greedy pass finds no plan."""
        return []

    def steer_selection(self, objective: Linear, parameters: Mapping[str, float]) -> Linear:
        """The objective by which the relaxation chooses tasks for a beam."""
        return objective

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:  # noqa: B027
        pass

    def annealing_start(self, run: int) -> Placed | None:
        """A plan for this run to start from, with positions numbered from 0. It may break rules."""
        return None

    def annealing_tasks(self, is_done: Flags) -> Flags:
        """By task: whether a run that starts from a valid plan with these tasks should try it."""
        return np.ones(len(is_done), bool)

    def steer_annealing(self, setup: AnnealingSetup) -> None:  # noqa: B027
        pass
