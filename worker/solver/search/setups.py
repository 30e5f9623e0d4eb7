"""The setups and the changeovers, as the kernels read them."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.problem.problem import Problem
from worker.solver.search.links import Links


class Setups(NamedTuple):
    take_time: bool  # if not, the arrays by task are empty
    setup: Ints  # by product and task; NO_SETUP where the product passes over the task
    onward: Ints  # by the setup before and the setup after, like the next
    back: Ints
    before: Links  # by task: its predecessors by any kind of link
    after: Links
    family: Ints  # by task
    family_of_setup: Ints  # this and the next two are those of `SetupTours`
    least_rest: Ints
    least_whole: Ints
    may_join_its_like: Flags  # by task: no order is made worse by doing it straight after a step of the same setup

    @classmethod
    def of(cls, problem: Problem, tasks: Ints, links: Ints, backwards: bool) -> "Setups":
        """`links` are rows of (task, predecessor), by the places in `tasks`."""
        changeovers = problem.changeovers
        if not changeovers.take_time:
            tasks, links = tasks[:0], links[:0]
        tours = changeovers.tours
        setup, tables = changeovers.setup[tasks], (changeovers.onward, changeovers.back)
        onward, back = (np.ascontiguousarray(each.T if backwards else each) for each in tables)
        is_free = np.append(onward.diagonal(), 0)[setup] == 0
        return cls(
            changeovers.take_time,
            np.ascontiguousarray(np.where(problem.loads.is_present[tasks].T, setup, NO_SETUP)),
            onward,
            back,
            Links.of(links, len(tasks)),
            Links.of(links[:, ::-1], len(tasks)),
            changeovers.family[tasks],
            tours.family,
            np.ascontiguousarray(tours.rest.swapaxes(0, 1) if backwards else tours.rest),
            tours.whole,
            is_free & (changeovers.detour_gain[tasks] == 0) & (problem.loads.product_count == 1),
        )
