"""What a packer is asked, and what it answers: whether steps with AND links fit a number of stations of each zone."""

import math
from enum import Enum, auto
from typing import NamedTuple, Protocol

import numpy as np

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.runtime.deadline import Deadline


class Verdict(Enum):
    FITS = auto()
    DOES_NOT_FIT = auto()
    NOT_YET_KNOWN = auto()
    CANNOT_TELL = auto()  # it fits only by breaking a rule that the search does not know


class Question(NamedTuple):
    tasks: Ints
    action: Ints  # like the next, by a task's place in `tasks`
    follows: Flags  # and by other task: whether that one comes after it
    groups: list[list[int]]
    effort: int  # each more is four times the work
    budget: float = math.inf  # for tools, and for positions that have room for more workers
    may_be_empty: bool = True  # a station may


class Placed(NamedTuple):
    place: Ints
    turn: Ints  # an order in which the product meets the tasks


class Packer(Protocol):
    """What it refutes has no plan. A plan that it finds may still break a rule."""

    def pack(self, question: Question, deadline: Deadline) -> Placed | Verdict: ...


def link(follows: Flags, earlier: list[int], later: int) -> None:
    """Adds links to a transitive relation, and keeps it so."""
    before, after = np.array(follows[:, earlier].any(axis=1)), follows[later].copy()
    before[earlier] = after[later] = True
    follows[before] |= after
