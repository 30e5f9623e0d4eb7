"""Warnings about volumes, quantities, rates and costs that cannot be meant. They read the tasks as they are listed."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from schemas.common.words import figure, rounded
from schemas.inputs.action import Action, RevenueBasis
from schemas.inputs.instance import Instance
from schemas.inputs.plan import ActionKind
from schemas.inputs.task import Task

_FAR_MORE = 2  # times the pieces
_TINY_COST = Fraction(1, 10)  # for each product
_ODD_TAKT = 10  # times shorter than the usual piece


def plant_advice(instance: Instance) -> list[str]:
    return [warning for check in _CHECKS for warning in check(instance.undivided)]


def _named(instance: Instance, holds: Callable[[Task], object]) -> str:
    """The tasks of which something holds, in words. It is empty if there are none."""
    ids = [task.id for task in instance.tasks if holds(task)]
    return instance.task_names(ids) if ids else ""


def _has_kind(task: Task, kind: ActionKind) -> bool:
    return any(action.kind is kind for action in task.actions.values())


def _fraction_is_never_used(instance: Instance) -> Iterator[str]:
    def is_idle(task: Task) -> bool:
        actions = task.actions.values()
        is_sold_by_mass = any(
            a.revenue_basis is RevenueBasis.MASS and a.kind is not ActionKind.DISPOSAL for a in actions
        )
        return 0 < task.recyclable_fraction < 1 and not (is_sold_by_mass or _has_kind(task, ActionKind.DESTRUCTIVE))

    if tasks := _named(instance, is_idle):
        yield (
            f"The recyclable_fraction of {tasks} has no effect, since no action recycles. "
            "For the share of the pieces that are fit for reuse, give a success_rate."
        )


def _demand_does_not_suit_the_pieces(instance: Instance) -> Iterator[str]:
    def is_far_more(task: Task) -> bool:
        most_pieces = max([task.quantity, *(each.quantity or 0 for each in task.products.values())])
        return bool(task.demand and task.volume and task.demand >= _FAR_MORE * task.volume * most_pieces)

    demands = [task.demand for task in instance.tasks if task.demand is not None]
    if instance.volume is None:
        if tasks := _named(instance, lambda task: task.demand and task.demand < task.quantity):
            yield f"The demand of {tasks} is less than the quantity. With no volume, it is all the pieces of a period."
        return
    if tasks := _named(instance, is_far_more):
        yield (
            f"The demand of {tasks} is at least {_FAR_MORE} times the pieces that the volume brings, so it limits "
            "nothing. Is a quantity missing, or is the demand for a longer period?"
        )
    if tasks := _named(instance, lambda task: task.demand and not _has_kind(task, ActionKind.NON_DESTRUCTIVE)):
        yield f"The demand of {tasks} has no effect. With a volume, it only limits what is sold for reuse."
    if instance.volume > 1 and len(demands) == len(instance.tasks) > 1 and set(demands) == {1}:
        yield "Every demand is 1, so one piece of each part is sold per period. With a volume, leave the demand out."


def _costs_seem_to_be_per_piece(instance: Instance) -> Iterator[str]:
    def is_tiny(task: Task) -> bool:
        least = _TINY_COST * (task.volume or 0)
        return any(action.cost_per is None and 0 < action.cost < least for action in task.actions.values())

    if tasks := _named(instance, is_tiny):
        yield (
            f"The cost of {tasks} is for a whole period, and comes to less than {figure(_TINY_COST)} for each product. "
            "Set cost_per to piece if that is meant, or to period if it is right."
        )


def _fields_have_no_effect(instance: Instance) -> Iterator[str]:
    def takes_every_piece(task: Task, action: Action) -> bool:
        has_demand = task.demand is not None or any(each.demand for each in task.products.values())
        is_capped = task.volume and has_demand and action.kind is ActionKind.NON_DESTRUCTIVE
        return action.success_rate == 1 and not is_capped

    def has_an_idle_fallback(task: Task) -> bool:
        return any(action.fallback and takes_every_piece(task, action) for action in task.actions.values())

    if tasks := _named(instance, has_an_idle_fallback):
        yield f"The fallback of {tasks} gets no pieces, since there is no success_rate, and no demand limits the sales."
    if tasks := _named(instance, lambda task: task.divisible and task.quantity == 1):
        yield f"There is nothing to divide in {tasks}, where the quantity is 1."


def _working_time_seems_to_be_in_another_unit(instance: Instance) -> Iterator[str]:
    if not (instance.cycle_time_follows_volume and instance.cycle_time):
        return
    times = sorted(task.quickest / task.quantity for task in instance.tasks if task.quickest)
    if times and times[len(times) // 2] >= _ODD_TAKT * instance.cycle_time:
        yield (
            f"The working_time and the volume give a cycle time of {rounded(instance.cycle_time)}, far less than most "
            "tasks take. The working_time must be in the unit of the task times."
        )


_CHECKS = (
    _working_time_seems_to_be_in_another_unit,
    _fraction_is_never_used,
    _demand_does_not_suit_the_pieces,
    _costs_seem_to_be_per_piece,
    _fields_have_no_effect,
)
