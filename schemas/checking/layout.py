"""The layout: the order in which the product meets the steps of a plan. On a straight line, it is the plan's own."""

from collections.abc import Iterator

from schemas.inputs.instance import Instance
from schemas.inputs.plan import Plan, steps_of
from schemas.inputs.task import Task


def product_path(instance: Instance, plan: Plan) -> Iterator[tuple[int, Task]]:
    """Each known task that the plan does, as the product meets it, with the number of its station."""
    known = instance.task
    return ((number, known[task]) for number, (task, _) in steps_of(plan) if task in known)
