"""Replaces each divisible task by a chain of tasks of one piece each, so that nothing else need know of them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

from schemas.inputs.instance import Instance
from schemas.inputs.plan import Plan
from schemas.inputs.task import Task


def piece_ids(task: str, quantity: int) -> list[str]:
    return [f"{task}#{number}" for number in range(1, quantity + 1)]


def divided(instance: Instance) -> Instance:
    if not (pieces := _pieces_by_task(instance)):
        return instance

    def each_piece(task: str) -> list[str]:
        return pieces.get(task, [task])

    def last_pieces(tasks: Iterable[str]) -> tuple[str, ...]:
        return tuple(each_piece(task)[-1] for task in tasks)

    def tasks() -> Iterator[Task]:
        for task in instance.tasks:
            linked = task
            if not pieces.keys().isdisjoint((*task.after_all, *task.after_any)):
                linked = replace(task, after_all=last_pieces(task.after_all), after_any=last_pieces(task.after_any))
            yield from _chain(linked, pieces[task.id]) if task.divisible else [linked]

    return replace(
        instance,
        tasks=tuple(tasks()),
        keep_apart=tuple(
            pair for one, other in instance.keep_apart for pair in product(each_piece(one), each_piece(other))
        ),
        keep_together=tuple(
            tuple(piece for task in group for piece in each_piece(task)) for group in instance.keep_together
        ),
        current_plan=instance.current_plan and divided_plan(instance, instance.current_plan),
        before_division=instance,
    )


def divided_plan(instance: Instance, plan: Plan) -> Plan:
    """A step that names a divisible task stands for all of its pieces."""
    pieces = _pieces_by_task(instance.undivided)
    return tuple(
        replace(
            station,
            steps=tuple(
                step._replace(task=each) for step in station.steps for each in pieces.get(step.task, [step.task])
            ),
        )
        for station in plan
    )


def _pieces_by_task(instance: Instance) -> dict[str, list[str]]:
    return {task.id: piece_ids(task.id, task.quantity) for task in instance.tasks if task.divisible}


def _chain(whole: Task, ids: list[str]) -> Iterator[Task]:
    after_all, after_any = whole.after_all, whole.after_any
    for number, piece in enumerate(ids, 1):
        name = f"{whole.name or whole.id}, {number} of {len(ids)}"
        yield replace(
            whole,
            id=piece,
            name=name,
            after_all=after_all,
            after_any=after_any,
            quantity=1,
            divisible=False,
            piece_of=whole,
        )
        after_all, after_any = (piece,), ()
