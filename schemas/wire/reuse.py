"""Lets a variation take over the tasks that were loaded for the posted request, with all that they have cached."""

from dataclasses import dataclass, replace
from typing import Any

from marshmallow import Schema, ValidationError, fields

from schemas.inputs.instance import Instance
from schemas.inputs.task import Task
from schemas.wire.actions import ActionSchema
from schemas.wire.changeover_consistency import TABLES
from schemas.wire.changeovers import LoadedTable
from schemas.wire.changes import Changes, changed_fields
from schemas.wire.products import Settled
from schemas.wire.raw import Object
from schemas.wire.strict import Number

_ACTION = ActionSchema()


@dataclass(frozen=True)
class _Reused:
    """It stands in a document in the place of a task. No JSON can give one."""

    now: Object
    before: Object
    loaded: Task  # from `before`
    products: Any  # in a form that `with_products` takes


class ReusableTask(fields.Nested):
    """A task. Of one that `with_loaded_tasks` has marked, only what has changed is loaded."""

    def _deserialize(self, value: Any, *arguments: Any, **options: Any) -> Any:
        if not isinstance(value, _Reused):
            return super()._deserialize(value, *arguments, **options)
        task = value.loaded if value.now is value.before else self._with_new_figures(value)
        return task or super()._deserialize(value.now | {"products": None}, *arguments, **options)[0], value.products

    def _with_new_figures(self, task: _Reused) -> Task | None:
        """Returns None if anything but a number has changed, or a number is refused. The schema then has the word."""
        now, before = task.now["actions"], task.before["actions"]
        if list(now) != list(before) or any(now[name] is not None for name in now if name not in task.loaded.actions):
            return None
        actions = dict(task.loaded.actions)
        for name, action in actions.items():
            if (figures := _new_figures(_ACTION, now[name], before[name])) is None:
                return None
            actions[name] = replace(action, **figures) if figures else action
        figures = _new_figures(self.schema, task.now | {"actions": before}, task.before)
        return None if figures is None else replace(task.loaded, actions=actions, **figures)


def _new_figures(schema: Schema, now: Object, before: Object) -> dict[str, Any] | None:
    """Loads the fields that have changed, if all are valid numbers. A schema takes several times longer."""
    figures = {}
    for name in changed_fields(now, before):
        if not isinstance(field := schema.fields.get(name), Number) or now.get(name) is None:
            return None
        try:
            figures[name] = field.deserialize(now[name])
        except ValidationError:
            return None
    return figures


def with_loaded_tasks(document: Object, changes: Changes, posted: Instance) -> Object:
    """Returns the document for the schema alone, with what was loaded for `posted` wherever that has not changed."""
    instance, has_other_products = document["instance"], changes.in_line("products")

    def reused(index: int, task: Any) -> Any:
        if not changes.leave_products_of(index):
            return task
        loaded, has_entries = posted.undivided.tasks[index], task.get("products") is not None
        products: Any = Settled(loaded.products)
        if has_other_products:
            products = loaded.products if has_entries else None
        return _Reused(task, changes.earlier_task(index), loaded, products)

    if not isinstance(tasks := instance.get("tasks"), list):
        return document
    tables = {
        name: LoadedTable(getattr(posted, name)) for name in TABLES if instance.get(name) and not changes.in_line(name)
    }
    tasks = [reused(index, task) for index, task in enumerate(tasks)]
    return document | {"instance": instance | tables | {"tasks": tasks}}
