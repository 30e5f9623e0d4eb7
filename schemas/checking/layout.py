"""The layout: the order in which the product meets the steps of a plan. On a straight line, it is the plan's own."""

from collections.abc import Iterator

from schemas.inputs.instance import Instance, Task
from schemas.inputs.plan import Plan


def product_path(instance: Instance, plan: Plan) -> Iterator[tuple[int, Task]]:
    """Each known task that the plan does, as the product meets it, with the number of its station."""
    known = instance.task
    return ((number, known[task]) for number, station in enumerate(plan, 1) for task, _ in station if task in known)
