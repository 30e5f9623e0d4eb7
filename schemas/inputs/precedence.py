"""Walking the AND/OR precedence graph."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
Links = Mapping[Node, Sequence[Node]]


def working_order(after_all: Links[Node], after_any: Links[Node]) -> list[Node]:
    """An order in which the keys of `after_all` can be done, without those that no order reaches.

    A predecessor that is not itself a key is never done.
    """
    unlocks: defaultdict[Node, list[tuple[Node, bool]]] = defaultdict(list)
    waiting_for_all = {task: len(earlier) for task, earlier in after_all.items()}
    waiting_for_any = {task for task in after_all if after_any[task]}
    for task in after_all:
        for earlier in after_all[task]:
            unlocks[earlier].append((task, True))
        for earlier in after_any[task]:
            unlocks[earlier].append((task, False))

    order = []
    ready = deque(task for task in after_all if not after_all[task] and not after_any[task])
    while ready:
        order.append(ready.popleft())
        for task, needs_all in unlocks[order[-1]]:
            if needs_all:
                waiting_for_all[task] -= 1
            elif task in waiting_for_any:
                waiting_for_any.remove(task)
            else:
                continue
            if not waiting_for_all[task] and task not in waiting_for_any:
                ready.append(task)
    return order


def deadlocks(after_all: Links[Node], after_any: Links[Node]) -> Iterator[list[Node]]:
    """Loops that leave tasks unreachable. In each, a task waits for the next, the last for the first."""
    reached = set(working_order(after_all, after_any))
    seen = set(reached)
    for start in after_all:
        task, path = start, []
        while task not in seen:
            seen.add(task)
            path.append(task)
            blockers = [earlier for earlier in after_all[task] if earlier not in reached]
            task = (blockers or after_any[task])[0]
        if task in path:
            yield path[path.index(task) :]
