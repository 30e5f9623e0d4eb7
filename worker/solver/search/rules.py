"""Where a task may stand, given where the others do: the shop-floor rules, for both searches."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from worker.solver.problem.arrays import ANY_STATION, LEFT_IN, Flags, Ints
from worker.solver.search.jit import kernel
from worker.solver.search.links import Links


class Rules(NamedTuple):
    applies: Flags  # by task: whether any of them does
    earliest: Ints
    latest: Ints
    first_aisle: Ints
    last_aisle: Ints
    apart: Links
    groups: Links  # of each task
    members: Links  # of each group
    due: Links  # by position: the tasks that no plan does later
    bound_to_group: Ints  # the members of groups that no plan leaves in

    @classmethod
    def of(
        cls, earliest: Ints, latest: Ints, aisles: Ints, apart: Ints, together: Ints, due: Ints, essential: Flags
    ) -> "Rules":
        """`aisles` holds (first, last), `apart` each pair both ways round, and `together` (group, task)."""
        size, is_due = len(earliest), np.flatnonzero(due < len(due))
        is_grouped = np.bincount(together[:, 1], minlength=size) > 0
        return cls(
            applies=(earliest > 0)
            | (latest < ANY_STATION)
            | (np.bincount(apart[:, 0], minlength=size) > 0)
            | is_grouped,
            earliest=earliest,
            latest=latest,
            first_aisle=aisles[:, 0].copy(),
            last_aisle=aisles[:, 1].copy(),
            apart=Links.of(apart, size),
            groups=Links.of(together[:, ::-1], size),
            members=Links.of(together, int(together[:, 0].max(initial=0)) + 1),
            due=Links.of(np.stack([due[is_due].clip(0), is_due], axis=1), size),
            bound_to_group=np.flatnonzero(is_grouped & essential),
        )


def placement_rule(position_of: Callable[[Any, int], int]) -> Callable[[Rules, Any, int, int], bool]:
    """The kernel for one kind of plan, given the kernel that finds a task's position in it."""

    @kernel
    def may_stand(rules: Rules, plan: Any, task: int, position: int) -> bool:
        if not rules.applies[task]:
            return True
        for link in range(rules.apart.start[task], rules.apart.start[task + 1]):
            if position_of(plan, rules.apart.others[link]) == position:
                return False
        for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
            group = rules.groups.others[link]
            for member in range(rules.members.start[group], rules.members.start[group + 1]):
                where = position_of(plan, rules.members.others[member])
                if where != LEFT_IN and where != position:
                    return False
        return bool(rules.earliest[task] <= position <= rules.latest[task])

    return may_stand
