"""Searches the orders of one position's steps, for quick changeovers first and then for early urgent steps.

Its steps are numbered in the order that they have at the start. No load is ever raised.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from operator import le
from typing import NamedTuple

from worker.solver.runtime.deadline import Deadline
from worker.solver.tidying.clocks import Clock, Reading

_QUICK_WORK = 400  # steps that are timed for each urgent one, when there is no time to spare
_MOST_STEPS_EXACT, _MOST_PARTIAL_ORDERS = 14, 20_000


class Steps(NamedTuple):
    urgency: list[int]
    side: list[int]
    waits: list[list[list[int]]]  # a step comes after one member of each of its lists
    clock: Clock
    loads: list[int]  # by side, in ticks
    lowers_loads: bool  # since they hold changeovers


class _Partial(NamedTuple):
    delay: int
    reading: Reading
    order: tuple[int, ...]


class StepOrder:
    """An order's *delay* is the sum of each step's urgency times the steps that its station does before it."""

    def __init__(self, steps: Steps) -> None:
        self._steps, self.order = steps, list(range(len(steps.urgency)))
        self._loads, self._delay = steps.loads, self._delay_of(self.order)

    def hasten(self) -> None:
        """Lifts each urgent step once, the most urgent first. It takes little time at any size."""
        urgency, tries = self._steps.urgency, max(1, _QUICK_WORK // len(self.order))
        for step in sorted(self.order, key=lambda each: -urgency[each]):
            places = (at for at, other in enumerate(self._before(step)) if urgency[other] < urgency[step])
            for place in islice(places, tries if urgency[step] else 0):
                if self._adopt_if_better(self._lifted(step, place)):
                    break

    def descend(self, deadline: Deadline) -> None:
        """Lifts any step to any place, for as long as that helps."""
        has_changed = True
        while has_changed:
            has_changed = False
            for step in [each for each in self.order if self._steps.lowers_loads or self._steps.urgency[each]]:
                for place in range(self.order.index(step)):
                    if deadline.passed:
                        return
                    if self._adopt_if_better(self._lifted(step, place)):
                        has_changed = True
                        break

    def search_exactly(self, deadline: Deadline) -> None:
        """Dynamic programming over the sets of steps that are done. It gives up if there are too many."""
        if len(self.order) > _MOST_STEPS_EXACT:
            return
        layer, count = {(0, self._steps.clock.start.setups): [_Partial(0, self._steps.clock.start, ())]}, 0
        for _ in self.order:
            grown = defaultdict[tuple[int, tuple[tuple[int, int], ...]], list[_Partial]](list)
            for (done, _), partials in layer.items():
                count += len(partials)
                if count > _MOST_PARTIAL_ORDERS or deadline.passed:
                    return
                for longer in self._extended(done, partials):
                    _add_if_undominated(grown[done | 1 << longer.order[-1], longer.reading.setups], longer)
            layer = grown
        for order in sorted(each.order for partials in layer.values() for each in partials):
            self._adopt_if_better(list(order))

    def _extended(self, done: int, partials: list[_Partial]) -> Iterator[_Partial]:
        steps = self._steps
        for step, lists in enumerate(steps.waits):
            if not done >> step & 1 and all(any(done >> each & 1 for each in options) for options in lists):
                earlier = sum(steps.side[each] == steps.side[step] for each in partials[0].order)
                for delay, reading, order in partials:
                    yield _Partial(
                        delay + steps.urgency[step] * earlier, steps.clock.after(reading, [step]), (*order, step)
                    )

    def _before(self, step: int) -> list[int]:
        return self.order[: self.order.index(step)]

    def _lifted(self, step: int, place: int) -> list[int]:
        """The order with the step moved up to this place, behind those that it needs."""
        turn = {each: at for at, each in enumerate(self.order)}
        lifted, waiting = {step}, [step]
        while waiting:
            for options in self._steps.waits[waiting.pop()]:
                first = min(options, key=turn.__getitem__)
                if turn[first] >= place and first not in lifted:
                    lifted.add(first)
                    waiting.append(first)
        passed = [each for each in self.order[place:] if each not in lifted]
        return self.order[:place] + sorted(lifted, key=turn.__getitem__) + passed

    def _delay_of(self, order: list[int]) -> int:
        delay, earlier, (urgency, side, *_) = 0, [0, 0], self._steps
        for step in order:
            delay += urgency[step] * earlier[side[step]]
            earlier[side[step]] += 1
        return delay

    def _adopt_if_better(self, order: list[int]) -> bool:
        clock, delay = self._steps.clock, self._delay_of(order)
        if delay >= self._delay and not self._steps.lowers_loads:
            return False
        loads = clock.loads(clock.after(clock.start, order))
        if not all(map(le, loads, self._loads)) or (loads == self._loads and delay >= self._delay):
            return False
        self.order, self._delay = order, delay
        if self._steps.lowers_loads:
            self._loads = loads
        return True


def _add_if_undominated(rivals: list[_Partial], new: _Partial) -> None:
    def is_as_good(one: _Partial, other: _Partial) -> bool:
        return one.delay <= other.delay and all(map(le, one.reading.ticks, other.reading.ticks))

    if not any(is_as_good(each, new) for each in rivals):
        rivals[:] = [*(each for each in rivals if not is_as_good(new, each)), new]
