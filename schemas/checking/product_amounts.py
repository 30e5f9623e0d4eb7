"""What a plan's steps come to for each product, and as the fuzzy demands vary."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.checking.metrics import Metrics
from schemas.common.exact import total
from schemas.inputs.amounts import Amounts
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.task import Task

Steps = Sequence[tuple[Task, str]]
_FOLLOW_DEMAND = {Metric.PROFIT: "margin", Metric.RECYCLED: "recycled", Metric.REUSED: "reused"}  # of `Amounts`


class Span(NamedTuple):
    worst: Fraction
    best: Fraction


def amounts_by_product(instance: Instance, steps: Steps) -> dict[str, Amounts]:
    """Tasks that the same products merely share are added up first, which saves most of the arithmetic."""
    parts: dict[str, list[Amounts]] = {product.id: [] for product in instance.products}
    shared: defaultdict[tuple[str, ...], list[tuple[Task, str]]] = defaultdict(list)
    for task, action in steps:
        if not task.varies_in_amounts:
            shared[tuple(task.products)].append((task, action))
            continue
        for product, amounts in task.amounts_by_product(action).items():
            parts[product].append(amounts)
    for alike in shared.values():
        whole = Amounts.total(task.amounts[action] for task, action in alike)
        for product, variant in alike[0][0].products.items():
            parts[product].append(whole.times(variant.share))
    return {product: Amounts.total(each) for product, each in parts.items()}


def demand_spans(steps: Steps, metrics: Metrics) -> dict[Metric, Span]:
    """Each fuzzy demand may be at either end, whatever the others are."""
    steps = [(task, action) for task, action in steps if task.has_fuzzy_demand]
    ends = [pair for task, action in steps for pair in task.amounts_at_each_end(action)]
    expected, spans = Amounts.total(task.amounts[action] for task, action in steps), {}
    for metric, amount in _FOLLOW_DEMAND.items():
        certain = metrics[metric] - getattr(expected, amount)
        values = [(getattr(low, amount), getattr(high, amount)) for low, high in ends]
        spans[metric] = Span(certain + total(map(min, values)), certain + total(map(max, values)))
    return spans
