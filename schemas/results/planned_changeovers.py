"""A station's changeovers as a planner reads them: each just before the step that needs it, and the return last."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from schemas.checking.station_load import changeovers_after
from schemas.common.exact import ZERO, plain
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Station


class PlannedChangeover(NamedTuple):
    """Its time and its labels are those of the product that sets the station's load, which may have none here."""

    time: Fraction = ZERO
    earlier: str | None = None
    later: str | None = None
    times: Mapping[str, float] | None = None  # by the products on which it takes time


def planned_changeovers(instance: Instance, station: Station, column: int) -> list[PlannedChangeover | None]:
    """Returns the one before each step, and then the return. It is None where no product needs time for it."""
    turns = range(len(station.steps) + 1)
    if not instance.has_changeovers:
        return [None for _ in turns]
    products = [] if instance.layout is Layout.PARALLEL else instance.products
    by_product = {product.id: _of_column(instance, station, index) for index, product in enumerate(products)}
    planned = _of_column(instance, station, column)
    for turn in turns:
        if times := {product: plain(own[turn].time) for product, own in by_product.items() if turn in own}:
            planned[turn] = planned.get(turn, PlannedChangeover())._replace(times=times)
    return [planned.get(turn) for turn in turns]


def _of_column(instance: Instance, station: Station, column: int) -> dict[int, PlannedChangeover]:
    """Returns those that take time, by the index of the step that follows."""
    timings, ticks = instance.timings, changeovers_after(instance, station, column)
    labelled = [
        (turn, label)
        for turn, step in enumerate(station.steps)
        if (label := instance.task[step.task].setup) is not None
        and timings.step[step.task][step.action].is_present[column]
    ]
    returns = [(len(station.steps), label) for _, label in labelled[:1]]
    return {
        following: PlannedChangeover(ticks[turn] * timings.tick, earlier, later)
        for (turn, earlier), (following, later) in zip(labelled, [*labelled[1:], *returns], strict=True)
        if ticks[turn]
    }
