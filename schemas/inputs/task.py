"""A task, its actions, and how it differs between products."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from schemas.common.exact import ONE, ZERO, total
from schemas.common.words import task_label
from schemas.inputs.layout import Side
from schemas.inputs.plan import ActionKind


class RevenueBasis(StrEnum):
    PIECE = "piece"
    MASS = "mass"
    PERIOD = "period"

    @classmethod
    def usual(cls, kind: ActionKind) -> "RevenueBasis":
        """A reused part sells by the piece, and its material by mass."""
        return cls.MASS if kind is ActionKind.DESTRUCTIVE else cls.PIECE


class Estimate(NamedTuple):
    """A time or a demand. It is normal if it has a `std`, and a triangular fuzzy number if it has an end."""

    likely: Fraction
    std: Fraction | None = None
    low: Fraction | None = None
    high: Fraction | None = None

    @property
    def is_fuzzy(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        return self.likely if self.low is None else self.low, self.likely if self.high is None else self.high

    @property
    def expected(self) -> Fraction:
        return (sum(self.ends) + 2 * self.likely) / 4 if self.is_fuzzy else self.likely


@dataclass(frozen=True)
class Action:
    kind: ActionKind
    time: Fraction
    revenue: Fraction = ZERO
    cost: Fraction = ZERO
    revenue_per: RevenueBasis | None = None  # by default, the usual one for its kind
    tools: tuple[str, ...] = ()
    time_std: Fraction | None = None
    time_low: Fraction | None = None
    time_high: Fraction | None = None

    @property
    def duration(self) -> Estimate:
        return Estimate(self.time, self.time_std, self.time_low, self.time_high)


class ActionVariant(NamedTuple):
    """What one product replaces in an action."""

    duration: Estimate | None = None
    revenue: Fraction | None = None
    cost: Fraction | None = None


_SAME_ACTION = ActionVariant()


class Variant(NamedTuple):
    """What one product replaces in a task."""

    actions: Mapping[str, ActionVariant] = {}
    demand: Estimate | None = None
    weight: Fraction | None = None
    recyclable_fraction: Fraction | None = None
    share: Fraction = ONE  # of the volume of the products that have the task

    @property
    def changes_amounts(self) -> bool:
        own = (self.demand, self.weight, self.recyclable_fraction)
        return any(each is not None for each in own) or any(
            action.revenue is not None or action.cost is not None for action in self.actions.values()
        )


_WHOLE_LINE = Variant()


class Amounts(NamedTuple):
    """What one action comes to in a period."""

    earnings: Fraction
    cost: Fraction
    recycled: Fraction
    reused: Fraction

    @classmethod
    def total(cls, parts: Iterable["Amounts"]) -> "Amounts":
        return cls(*map(total, zip(cls(ZERO, ZERO, ZERO, ZERO), *parts, strict=True)))

    def times(self, share: Fraction) -> "Amounts":
        return Amounts(*(share * amount for amount in self))

    @property
    def margin(self) -> Fraction:
        return self.earnings - self.cost


@dataclass(frozen=True)
class Task:
    id: str
    actions: Mapping[str, Action]  # by name
    name: str | None = None
    demand: Fraction = ZERO
    weight: Fraction = ZERO
    recyclable_fraction: Fraction = Fraction(1)
    hazardous: bool = False
    required: bool = False
    after_all: tuple[str, ...] = ()
    after_any: tuple[str, ...] = ()
    earliest_station: int | None = None
    latest_station: int | None = None
    splits: str | None = None
    yields: tuple[str, ...] = ()
    demand_low: Fraction | None = None
    demand_high: Fraction | None = None
    side: Side | None = None  # on a two-sided line; None for either
    products: Mapping[str, Variant] = field(default_factory=dict)  # all that have it; none on a line of one product
    note: str | None = None  # for the worker

    @property
    def label(self) -> str:
        return task_label(self.id, self.name)

    @property
    def must_be_done(self) -> bool:
        """On a task that splits a subassembly, `required` only asks that some task splits it."""
        return self.required and self.splits is None

    @property
    def quickest(self) -> Fraction:
        return min(action.time for action in self.actions.values())

    def duration(self, action: str, product: str) -> Estimate | None:
        """None if the product lacks the task."""
        if (variant := self.products.get(product)) is None:
            return None
        return variant.actions.get(action, _SAME_ACTION).duration or self.actions[action].duration

    @cached_property
    def amounts(self) -> Mapping[str, Amounts]:
        """By action: over all products, at the expected demand."""
        if self.varies_in_amounts:
            return {name: Amounts.total(self.amounts_by_product(name).values()) for name in self.actions}
        return {name: self._amounts_of(name, _WHOLE_LINE) for name in self.actions}

    @cached_property
    def varies_in_amounts(self) -> bool:
        """If not, each product just has its share of them."""
        return any(variant.changes_amounts for variant in self.products.values())

    def amounts_by_product(self, action: str) -> Mapping[str, Amounts]:
        if action not in self._by_product:
            self._by_product[action] = {name: self._amounts_of(action, each) for name, each in self.products.items()}
        return self._by_product[action]

    @cached_property
    def _by_product(self) -> dict[str, Mapping[str, Amounts]]:
        return {}

    @property
    def has_fuzzy_demand(self) -> bool:
        return (self._own_demand.is_fuzzy or self.varies_in_amounts) and any(
            demand.is_fuzzy for demand, _ in self._demands()
        )

    def amounts_at_each_end(self, action: str) -> Iterator[tuple[Amounts, Amounts]]:
        """For each demand that can vary by itself: the amounts at its low end and at its high end."""
        for demand, variants in self._demands():
            low, high = (Amounts.total(self._amounts_of(action, each, end) for each in variants) for end in demand.ends)
            yield low, high

    def _demands(self) -> Iterator[tuple[Estimate, list[Variant]]]:
        """The task's own demand, with the products that share it, and then each product's own."""
        variants = self.products.values() or [_WHOLE_LINE]
        if sharing := [variant for variant in variants if variant.demand is None]:
            yield self._own_demand, sharing
        yield from ((variant.demand, [variant]) for variant in variants if variant.demand)

    @cached_property
    def _own_demand(self) -> Estimate:
        return Estimate(self.demand, None, self.demand_low, self.demand_high)

    def _amounts_of(self, name: str, variant: Variant, demand: Fraction | None = None) -> Amounts:
        """What is given for the whole line and not replaced, a product takes its share of."""
        action, own = self.actions[name], variant.actions.get(name, _SAME_ACTION)

        def shared(amount: Fraction) -> Fraction:
            return amount if variant is _WHOLE_LINE else amount * variant.share

        parts = (variant.demand or self._own_demand).expected if demand is None else demand
        parts = parts if variant.demand else shared(parts)
        basis, is_destructive = (
            action.revenue_per or RevenueBasis.usual(action.kind),
            action.kind is ActionKind.DESTRUCTIVE,
        )
        material = parts * self._mass_recovered(variant) if is_destructive or basis is RevenueBasis.MASS else ZERO
        revenue = action.revenue if own.revenue is None else own.revenue
        if basis is RevenueBasis.PERIOD:
            earnings = shared(revenue) if own.revenue is None else revenue
        else:
            earnings = revenue * (parts if basis is RevenueBasis.PIECE else material)
        return Amounts(
            earnings=earnings,
            cost=shared(action.cost) if own.cost is None else own.cost,
            recycled=material if is_destructive and not self.hazardous else ZERO,  # hazardous material does not count
            reused=ZERO if is_destructive else parts,
        )

    def _mass_recovered(self, variant: Variant) -> Fraction:
        """From one part."""
        weight = self.weight if variant.weight is None else variant.weight
        return weight * (
            self.recyclable_fraction if variant.recyclable_fraction is None else variant.recyclable_fraction
        )
