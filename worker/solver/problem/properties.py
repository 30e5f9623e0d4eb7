"""What the solver's shortcuts assume, and which problems have those properties.

A problem has a property only if every field that its request uses is listed here as keeping it. So a new field
switches every shortcut off, until someone has checked them and listed it.
"""

from collections.abc import Iterator
from dataclasses import MISSING, fields, is_dataclass
from enum import Flag, auto
from typing import Any

from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.timings import Mix


class Property(Flag):
    # A plan read from its end is a plan of the reversed graph, if every task is required. For searching backwards.
    REVERSIBLE = auto()
    # The beam meets every way to go on from a partial plan, and those depend only on its tasks and its length.
    # For dominance between partial plans, and for any proof by a beam.
    STATE_IS_THE_TASK_SET = auto()
    # Moving a ready task to an earlier station that has room for it keeps a plan valid. For maximal loads.
    EARLIER_IS_ALLOWED = auto()
    # A load is at least the sum of its steps' times. For dual feasible functions and for pricing whole loads.
    TIMES_ADD_UP = auto()
    # The product passes each position once, so its zones form a sequence. For branching on shapes.
    ZONES_IN_SEQUENCE = auto()
    # Which tasks may share a station depends on nothing but loads, zones and AND links. For Jackson's dominance rule.
    ONLY_TIMES_AND_LINKS = auto()
    # The same, but every task has a setup, and changeovers take time. For searching sequences of steps.
    ONLY_TIMES_LINKS_AND_SETUPS = auto()
    # Each station has one worker, and no task stands before one that it needs. For refuting a selection by packing it.
    IS_A_CLASSIC_LINE_TOO = auto()
    # Steps that fit the stations still do if some are left out or made lighter, and an OR list holds for all products
    # by one member. For refuting a selection by a depth-first packing, or by a part of it.
    FEWER_STEPS_STILL_FIT = auto()
    # On a two-sided line, products meet only in which stations are open. For solving each product by itself.
    INDEPENDENT_PRODUCTS = auto()

    # These depend on the aim too, so a subproblem adds them.
    PLAIN_SUMS = auto()  # there is one product, no safety time, and a capacity above 0
    NO_TOOLS = auto()  # that cost anything or take any time
    NO_MOVES = auto()  # are counted
    NO_EXPOSURE = auto()  # is counted
    NO_BLEND = auto()
    EVERY_TASK_IS_DONE = auto()
    ONLY_THE_LINE_COUNTS = auto()  # its positions and stations, and not which steps are done or where


NOTHING = Property(0)
_OF_THE_AIM = Property.PLAIN_SUMS | Property.NO_TOOLS | Property.NO_MOVES | Property.NO_EXPOSURE | Property.NO_BLEND
_ALL = ~(_OF_THE_AIM | Property.EVERY_TASK_IS_DONE | Property.ONLY_THE_LINE_COUNTS)
_JOINS_PRODUCTS = ("hazardous", "keep_apart", "keep_together", "earliest_station", "latest_station", "tools")
_ONLY_LINKS = Property.ONLY_TIMES_AND_LINKS | Property.ONLY_TIMES_LINKS_AND_SETUPS
_NOT_CLASSIC = ~(_ONLY_LINKS | Property.IS_A_CLASSIC_LINE_TOO)
_ONE_WAY = ~(Property.REVERSIBLE | _ONLY_LINKS)

# The fields of an instance and of all its parts, each with the properties that it keeps.
_KEPT_BY = {
    **dict.fromkeys(("id", "name", "note", "units", "tasks", "actions", "time", "cycle_time", "max_stations"), _ALL),
    **dict.fromkeys(("demand", "weight", "recyclable_fraction", "revenue", "revenue_per", "cost", "kind"), _ALL),
    **dict.fromkeys(("station_cost", "transport_cost", "current_plan"), _ALL),
    **dict.fromkeys(("hazardous", "required", "after_all"), _ALL),
    # These are reduced to times and amounts before the solver starts.
    **dict.fromkeys(("volume", "working_time", "cycle_time_follows_volume", "quantity", "cost_per"), _ALL),
    **dict.fromkeys(("success_rate", "fallback", "piece_of", "before_division"), _ALL),
    "keep_apart": ~_ONLY_LINKS,
    **dict.fromkeys(("demand_low", "demand_high", "time_low", "time_high", "confidence", "mix"), _ALL),
    # These hold for each product by itself, and a safety time only adds to a load.
    **dict.fromkeys(("products", "share", "duration", "time_std"), _ALL),
    "max_workers": _NOT_CLASSIC & ~Property.TIMES_ADD_UP,
    # A load is not skipped as too small for the sake of a task that needs another tool.
    "tools": _ALL,
    # Nor for a member of a group, a task with alternatives, or at a station whose number matters.
    **dict.fromkeys(("splits", "yields"), _ONE_WAY),
    **dict.fromkeys(("after_any", "keep_together", "earliest_station", "latest_station"), _ONE_WAY),
    # Exposure belongs to an aim, and the changeovers are judged together, below.
    **dict.fromkeys(("urgency", "setup", "changeover_time", "changeovers", "return_changeovers"), _ALL),
    # Each layout is judged by itself, below. Timing works backwards too, and fewer steps never take longer.
    **dict.fromkeys(("layout", "side"), _ALL),
}


def properties_of(instance: Instance) -> Property:
    actions = [action for task in instance.tasks for action in task.actions.values()]
    variants = [variant for task in instance.tasks for variant in task.products.values()]
    own_actions = [action for variant in variants for action in variant.actions.values()]
    parts = ([instance], instance.tasks, actions, variants, own_actions, instance.tools, instance.products)
    properties = _ALL & _kept_by_the_layout(instance) & _kept_by_the_changeovers(instance)
    for name in {name for each in parts if each for name in _fields_in_use(each)}:
        properties &= _KEPT_BY.get(name, NOTHING)
        if name in _JOINS_PRODUCTS:
            properties &= ~Property.INDEPENDENT_PRODUCTS
    return properties if _has_separate_products(instance) else properties & ~Property.INDEPENDENT_PRODUCTS


def _has_separate_products(instance: Instance) -> bool:
    """Whether two or more products are timed each by itself on a two-sided line, and no task or link joins them."""
    if instance.layout is not Layout.TWO_SIDED or instance.mix is not Mix.EACH or len(instance.products) < 2:
        return False
    links = [(task.id, other) for task in instance.tasks for other in (*task.after_all, *task.after_any)]
    groups = [*links, *(each.yielded_by + each.split_by for each in instance.subassemblies)]
    groups += [(task.id,) for task in instance.tasks]
    return all(len({name for task in group for name in instance.task[task].products}) == 1 for group in groups)


def _kept_by_the_changeovers(instance: Instance) -> Property:
    """The packers know no order of steps. The beam does, but it gives each task of a U-line only one leg."""
    if not instance.has_changeovers:
        return ~Property.ONLY_TIMES_LINKS_AND_SETUPS
    kept = _NOT_CLASSIC & ~Property.FEWER_STEPS_STILL_FIT
    if all(task.setup is not None for task in instance.tasks):
        kept |= Property.ONLY_TIMES_LINKS_AND_SETUPS
    return kept & ~Property.STATE_IS_THE_TASK_SET if instance.layout is Layout.U else kept


def _kept_by_the_layout(instance: Instance) -> Property:
    has_or_lists = any(instance.or_lists(task) for task in instance.tasks)
    match instance.layout:
        case Layout.STRAIGHT:
            return _ALL
        case Layout.PARALLEL:  # two lines have one aisle, and so are one straight line
            return _ALL if len(instance.products) <= 2 else _NOT_CLASSIC
        case Layout.TWO_SIDED:
            # The beam times all products in one order, but each may be unlocked by another member of an OR list.
            has_one_product = len(instance.timings.counted) <= 1
            kept = _NOT_CLASSIC if has_one_product else _NOT_CLASSIC & ~Property.FEWER_STEPS_STILL_FIT
            beam_is_exact = has_one_product or not has_or_lists
        case Layout.U:
            # The beam takes a task to the exit leg only when its followers are done, and only if it cannot enter yet.
            does_all = all(task.must_be_done and not task.yields for task in instance.tasks)
            kept = _NOT_CLASSIC & _ONE_WAY & ~Property.ZONES_IN_SEQUENCE
            beam_is_exact = does_all and not has_or_lists and instance.current_plan is None
    return kept if beam_is_exact else kept & ~Property.STATE_IS_THE_TASK_SET


def _fields_in_use(parts: Any) -> Iterator[str]:
    """The fields that any of these dataclasses or named tuples has set to something other than the default."""
    if is_dataclass(first := parts[0]):
        defaults = {field.name: field.default for field in fields(first)}
    else:
        defaults = dict.fromkeys(first._fields, MISSING) | first._field_defaults
    return (name for name, default in defaults.items() if any(getattr(part, name) != default for part in parts))
