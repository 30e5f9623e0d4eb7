"""What the best-first search needs to know of pairs of tasks, from their sets of followers."""

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.search import bits
from worker.solver.search.jit import kernel, kernel_entry


@kernel_entry
def find_dominated(follows: Ints, time: Ints, zone: Ints, is_dominated: Flags) -> None:
    """An earlier task dominates a task of its zone if it takes as long, and has all that task's followers."""
    for task in range(len(time)):
        for other in range(task):
            is_as_long = time[other] >= time[task] and zone[other] == zone[task]
            is_dominated[task, other] = is_as_long and _is_subset(follows[task], follows[other])


@kernel
def _is_subset(one: Ints, other: Ints) -> bool:
    for word in range(len(one)):  # noqa: SIM110 (a kernel has no generators)
        if one[word] & ~other[word]:
            return False
    return True


@kernel_entry
def find_direct_links(follows: Ints, zone: Ints, zone_tail: Ints, indirect: Ints, links: Ints) -> int:
    """Writes rows of (task, predecessor) for the links that no others imply, and returns their number.

    It also lengthens the tails, since a task needs a station before those of a follower in the other zone.
    """
    count = 0
    for task in range(len(zone) - 1, -1, -1):
        for later in range(task + 1, len(zone)):
            if bits.has(follows[task], later) and not bits.has(indirect[task], later):
                links[count, 0], links[count, 1], count = later, task, count + 1
                for word in range(follows.shape[1]):
                    indirect[task, word] |= follows[later, word]
                for each in range(zone_tail.shape[1]):
                    tail = zone_tail[later, each] + (zone[task] == each != zone[later])
                    zone_tail[task, each] = max(zone_tail[task, each], tail)
    return count
