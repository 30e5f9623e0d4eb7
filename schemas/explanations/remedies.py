"""The settings under which a station would have time for work that is too much for it now."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from schemas.checking.station_load import heaviest_works
from schemas.common.exact import plain, rounded_up
from schemas.common.limits import MAX_WORKERS
from schemas.common.words import figure, listed
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Station, Step
from schemas.inputs.task import Task

_DIGITS = 4


class Remedy(NamedTuple):
    pointer: str  # into the request
    value: float | bool
    in_words: str


def remedies_for_a_step(instance: Instance, task: Task, action: str) -> list[Remedy]:
    """For a step that is too long even at a station of its own."""
    remedies = remedies_for_a_station(instance, _work_alone(instance, task.id, action))
    return [*remedies, *_division(instance, task, action)]


def remedies_for_a_station(instance: Instance, work: Fraction) -> list[Remedy]:
    """`work` is the time that one product needs there. With the most workers, it must be over the cycle time."""
    return [*_more_workers(instance, work), *_longer_cycle(instance, rounded_up(work / instance.max_workers, _DIGITS))]


def in_words(remedies: Sequence[Remedy]) -> str:
    """A sentence, or nothing."""
    return f"It would fit with {listed((each.in_words for each in remedies), 'or')}." if remedies else ""


def _work_alone(instance: Instance, task: str, action: str) -> Fraction:
    [(_, work)] = heaviest_works(instance, (Station((Step(task, action),)),))
    return work.ticks * instance.tick


def _more_workers(instance: Instance, work: Fraction) -> Iterator[Remedy]:
    assert instance.cycle_time
    workers = math.ceil(work / instance.cycle_time)
    if workers <= MAX_WORKERS and instance.layout is not Layout.TWO_SIDED:
        crew = "a second worker" if workers == 2 else f"{workers} workers"
        yield Remedy("/instance/max_workers", workers, f"{crew} at the station (max_workers {workers})")


def _longer_cycle(instance: Instance, needed: Fraction) -> Iterator[Remedy]:
    """A cycle time must keep up with the volume, so past the takt it takes more working time."""
    if instance.cycle_time_follows_volume and instance.volume:
        time = rounded_up(needed * instance.volume * instance.busiest_share, _DIGITS)
        yield Remedy("/instance/working_time", plain(time), f"a working_time of {figure(time)}")
    elif instance.takt is None or needed <= instance.takt:
        yield Remedy("/instance/cycle_time", plain(needed), f"a cycle_time of {figure(needed)}")


def _division(instance: Instance, task: Task, action: str) -> Iterator[Remedy]:
    has_own_quantities = any(variant.quantity for variant in task.products.values())
    is_grouped = any(task.id in group for group in instance.keep_together)
    if task.quantity == 1 or task.splits or task.yields or has_own_quantities or is_grouped:
        return
    one_piece = replace(task, quantity=1, after_all=(), after_any=())
    alone = replace(instance, tasks=(one_piece,))
    assert instance.cycle_time
    if _work_alone(alone, task.id, action) <= instance.cycle_time * instance.max_workers:
        pointer = f"/instance/tasks/{instance.undivided.place_of[task.id]}/divisible"
        yield Remedy(pointer, True, "its pieces spread over several stations (divisible)")
