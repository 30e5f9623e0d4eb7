"""Walking the precedence graph. A task waits for all of its AND links, and for one member of each of its OR lists."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
AndLinks = Mapping[Node, Sequence[Node]]
OrLists = Mapping[Node, Sequence[Sequence[Node]]]

_AND = -1


def working_order(after_all: AndLinks[Node], or_lists: OrLists[Node]) -> list[Node]:
    """An order in which the keys of `after_all` can be done, without those that no order reaches.

    A predecessor that is not itself a key is never done.
    """
    unlocks: defaultdict[Node, list[tuple[Node, int]]] = defaultdict(list)
    waiting = {task: len(earlier) + len(or_lists[task]) for task, earlier in after_all.items()}
    for task in after_all:
        for earlier in after_all[task]:
            unlocks[earlier].append((task, _AND))
        for index, options in enumerate(or_lists[task]):
            for earlier in options:
                unlocks[earlier].append((task, index))

    order: list[Node] = []
    met: set[tuple[Node, int]] = set()
    ready = deque(task for task, count in waiting.items() if not count)
    while ready:
        order.append(ready.popleft())
        for link in unlocks[order[-1]]:
            task, index = link
            if index != _AND:
                if link in met:
                    continue
                met.add(link)
            waiting[task] -= 1
            if not waiting[task]:
                ready.append(task)
    return order


def deadlocks(after_all: AndLinks[Node], or_lists: OrLists[Node]) -> Iterator[list[Node]]:
    """Loops that leave tasks unreachable. In each, a task waits for the next, the last for the first."""
    reached = set(working_order(after_all, or_lists))
    seen = set(reached)
    for start in after_all:
        task, path = start, []
        while task not in seen:
            seen.add(task)
            path.append(task)
            blockers = [earlier for earlier in after_all[task] if earlier not in reached]
            blockers += (options[0] for options in or_lists[task] if reached.isdisjoint(options))
            task = blockers[0]
        if task in path:
            yield path[path.index(task) :]
