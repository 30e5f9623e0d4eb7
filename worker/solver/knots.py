"""Tasks that are tied to one station: members of a group, and whatever must come between them."""

from collections.abc import Iterable


class Knots:
    """Tasks are added in a working order, each with the tasks that it comes after."""

    def __init__(self) -> None:
        self.parents: dict[int, list[int]] = {}
        self._knot_of: dict[int, set[int]] = {}

    def all(self) -> Iterable[set[int]]:
        return {id(knot): knot for knot in self._knot_of.values()}.values()

    def tie(self, knot: set[int]) -> None:
        self._knot_of |= dict.fromkeys(knot, knot)

    def around(self, tasks: set[int]) -> set[int]:
        """These, and those that come both before one and after one of them. A knot counts as one task."""
        followers: dict[int, list[int]] = {task: [] for task in tasks}
        waiting = list(tasks)
        while waiting:
            task = waiting.pop()
            for earlier in (*self.parents[task], *self._knot_of.get(task, ())):
                if earlier not in followers:
                    followers[earlier] = []
                    waiting.append(earlier)
                followers[earlier].append(task)
        between, waiting = set(tasks), list(tasks)
        while waiting:
            fresh = set(followers[waiting.pop()]) - between
            between |= fresh
            waiting += fresh
        return between
