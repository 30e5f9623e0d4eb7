"""A task, how it differs between products, and what each of its actions comes to in a period."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from schemas.common.exact import ONE, ZERO, total
from schemas.common.words import task_label
from schemas.inputs.action import Action, ActionVariant, CostBasis, Estimate, RevenueBasis
from schemas.inputs.amounts import Amounts, Pieces
from schemas.inputs.layout import Side
from schemas.inputs.plan import ActionKind

_SAME_ACTION = ActionVariant()


class Variant(NamedTuple):
    """What one product replaces in a task."""

    actions: Mapping[str, ActionVariant] = {}
    demand: Estimate | None = None
    weight: Fraction | None = None
    recyclable_fraction: Fraction | None = None
    share: Fraction = ONE  # of the volume of the products that have the task
    quantity: int | None = None

    @property
    def changes_amounts(self) -> bool:
        own = (self.demand, self.weight, self.recyclable_fraction, self.quantity)
        return any(each is not None for each in own) or any(
            action.revenue is not None or action.cost is not None for action in self.actions.values()
        )


_WHOLE_LINE = Variant()


class _Outcome(NamedTuple):
    """What becomes of one product's pieces in a period."""

    pieces: Fraction
    taken: dict[str, Fraction]  # by the action, and by its fallback


@dataclass(frozen=True)
class Task:
    id: str
    actions: Mapping[str, Action]  # by name
    name: str | None = None
    demand: Fraction | None = None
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
    quantity: int = 1
    divisible: bool = False
    setup: str | None = None  # a label for the state in which it needs the product
    urgency: Fraction | None = None  # by default, 1 if it is hazardous and otherwise 0
    volume: Fraction | None = None  # the products per period that have it, if the line has a volume
    piece_of: "Task | None" = None  # the divisible task of which this is one piece

    @property
    def label(self) -> str:
        return task_label(self.id, self.name)

    @property
    def must_be_done(self) -> bool:
        """On a task that splits a subassembly, `required` only asks that some task splits it."""
        return self.required and self.splits is None

    @property
    def whole(self) -> "Task":
        """The task as the request lists it."""
        return self.piece_of or self

    @cached_property
    def transport_share(self) -> Fraction:
        """The share of one transport cost that is charged if the task is not done."""
        if self.splits is not None or all(action.kind is ActionKind.WORK for action in self.actions.values()):
            return ZERO
        return Fraction(1, self.piece_of.quantity) if self.piece_of else ONE

    @cached_property
    def own_urgency(self) -> Fraction:
        """With its default, and as a piece's share of the whole task's."""
        urgency = (ONE if self.hazardous else ZERO) if self.urgency is None else self.urgency
        return urgency / self.piece_of.quantity if self.piece_of else urgency

    @property
    def quickest(self) -> Fraction:
        return self.quantity * min(action.time for action in self.actions.values())

    def quantity_in(self, product: str) -> int:
        return self.products.get(product, _WHOLE_LINE).quantity or self.quantity

    def duration(self, action: str, product: str) -> Estimate | None:
        """Of one piece. It is None if the product lacks the task."""
        if (variant := self.products.get(product)) is None:
            return None
        return variant.actions.get(action, _SAME_ACTION).duration or self.actions[action].duration

    @cached_property
    def amounts(self) -> Mapping[str, Amounts]:
        """By action: over all products, at the expected demand."""
        if self.piece_of:
            return self.piece_of._amounts_of_a_piece
        if self.varies_in_amounts:
            return {name: Amounts.total(self.amounts_by_product(name).values()) for name in self.actions}
        return {name: self._amounts_of(name, _WHOLE_LINE) for name in self.actions}

    @cached_property
    def _amounts_of_a_piece(self) -> Mapping[str, Amounts]:
        return {name: amounts.times(Fraction(1, self.quantity)) for name, amounts in self.amounts.items()}

    def pieces(self, action: str) -> Pieces:
        """Over all products, at the expected demand."""
        variants = self.products.values() if self.varies_in_amounts else [_WHOLE_LINE]
        outcomes = [self._outcome(action, variant) for variant in variants]
        by_kind = dict.fromkeys(ActionKind, ZERO)
        for outcome in outcomes:
            for name, count in outcome.taken.items():
                by_kind[self.actions[name].kind] += count
        handled = total(outcome.pieces for outcome in outcomes)
        return Pieces(
            handled,
            reused=by_kind[ActionKind.NON_DESTRUCTIVE],
            recycled=by_kind[ActionKind.DESTRUCTIVE],
            disposed=by_kind[ActionKind.DISPOSAL],
            unrecovered=handled - total(by_kind.values()),
        )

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
        return Estimate(self.demand or ZERO, None, self.demand_low, self.demand_high)

    def _portion(self, amount: Fraction, variant: Variant, is_its_own: bool) -> Fraction:
        """A product takes its share of what is given for the whole line, and a piece its share of the whole task."""
        if not is_its_own and variant is not _WHOLE_LINE:
            amount *= variant.share
        return amount / self.piece_of.quantity if self.piece_of else amount

    def _outcome(self, name: str, variant: Variant, demand: Fraction | None = None) -> _Outcome:
        """By default, the demand is the expected one."""
        action, has_own_demand = self.actions[name], variant.demand is not None
        demand = (variant.demand or self._own_demand).expected if demand is None else demand
        pieces = demand = self._portion(demand, variant, has_own_demand)
        if self.volume is not None:
            pieces = self.volume * variant.share * (variant.quantity or self.quantity)
        taken = pieces if action.success_rate == 1 else pieces * action.success_rate
        is_capped = self.volume is not None and (has_own_demand or self.demand is not None)
        if is_capped and action.kind is ActionKind.NON_DESTRUCTIVE:
            taken = min(taken, demand)
        return _Outcome(pieces, {name: taken, action.fallback: pieces - taken} if action.fallback else {name: taken})

    def _amounts_of(self, name: str, variant: Variant, demand: Fraction | None = None) -> Amounts:
        outcome = self._outcome(name, variant, demand)
        cost = self._cost(name, variant, outcome.pieces)
        parts = [self._recovery(each, variant, count) for each, count in outcome.taken.items()]
        return (Amounts.total(parts) if parts[1:] else parts[0])._replace(cost=cost)

    def _cost(self, name: str, variant: Variant, pieces: Fraction) -> Fraction:
        action, own = self.actions[name], variant.actions.get(name, _SAME_ACTION).cost
        cost = action.cost if own is None else own
        return cost * pieces if action.cost_per is CostBasis.PIECE else self._portion(cost, variant, own is not None)

    def _recovery(self, name: str, variant: Variant, count: Fraction) -> Amounts:
        """What so many pieces earn and count for under this action, before its cost."""
        action, own = self.actions[name], variant.actions.get(name, _SAME_ACTION).revenue
        revenue, basis = action.revenue if own is None else own, action.revenue_basis
        is_recycled = action.kind is ActionKind.DESTRUCTIVE and not self.hazardous  # hazardous material does not count
        mass = count * self._mass(action.kind, variant) if is_recycled or basis is RevenueBasis.MASS else ZERO
        if basis is RevenueBasis.PERIOD:
            earnings = self._portion(revenue, variant, own is not None)
        else:
            earnings = revenue * (count if basis is RevenueBasis.PIECE else mass)
        reused = count if action.kind is ActionKind.NON_DESTRUCTIVE else ZERO
        return Amounts(earnings, ZERO, mass if is_recycled else ZERO, reused)

    def _mass(self, kind: ActionKind, variant: Variant) -> Fraction:
        """Of one piece: all of it for disposal, and otherwise what can be recovered."""
        weight = self.weight if variant.weight is None else variant.weight
        fraction = self.recyclable_fraction if variant.recyclable_fraction is None else variant.recyclable_fraction
        return weight if kind is ActionKind.DISPOSAL else weight * fraction
