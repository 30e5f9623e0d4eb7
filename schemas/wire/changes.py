"""Where a variation's raw instance differs from the posted one, so that only that is read and checked again."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from schemas.wire.action_consistency import actions_of
from schemas.wire.raw import Object, as_list, as_object


class Changes:
    """A value counts as unchanged only if it is the very same object, since Python takes true and 1 to be equal.

    `passed` is an instance that has passed every rule. Without one, everything has changed.
    """

    def __init__(self, instance: Any, passed: Object | None) -> None:
        self._instance, self._passed = as_object(instance), passed
        self._tasks, self._earlier = (as_list(as_object(each).get("tasks")) for each in (instance, passed))

    def in_line(self, *fields: str) -> bool:
        """Whether any of these fields of the instance has changed."""
        return self._passed is None or any(self._instance.get(name) is not self._passed.get(name) for name in fields)

    def in_tasks(self, *fields: str) -> bool:
        """Whether any of these fields has changed in some task."""
        return self._fields_of_tasks is None or not self._fields_of_tasks.isdisjoint(fields)

    def earlier_task(self, index: int) -> Object:
        return as_object(self._earlier[index])

    def leave_task(self, index: int) -> bool:
        """Whether the task is as it was."""
        return index < len(self._earlier) and self._tasks[index] is self._earlier[index]

    def leave_products_of(self, index: int) -> bool:
        """Whether the task still has the same entries for its products, and actions of the same names."""
        if index >= len(self._earlier):
            return False
        now, before = as_object(self._tasks[index]), self._earlier[index]
        return now.get("products") is before.get("products") and actions_of(now).keys() == actions_of(before).keys()

    @cached_property
    def _fields_of_tasks(self) -> set[str] | None:
        """It is None if the tasks cannot be paired with the earlier ones."""
        if self._passed is None or len(self._tasks) != len(self._earlier):
            return None
        return {
            name
            for now, before in zip(map(as_object, self._tasks), self._earlier, strict=True)
            if now is not before
            for name in changed_fields(now, before)
        }


def changed_fields(now: Object, before: Object) -> list[str]:
    """A field that was dropped counts, and so does one that was added, even as null."""
    return [name for name in now | before if name not in now or name not in before or now[name] is not before[name]]


def some_product_replaces(task: Object, fields: Collection[str]) -> bool:
    """Whether a product has a value of its own for one of these fields, in the task or in one of its actions."""
    entries = [entry for entry in as_object(task.get("products")).values() if isinstance(entry, dict)]
    holders = [actions for entry in entries if isinstance(actions := entry.get("actions"), dict)]
    actions = [action for holder in holders for action in holder.values() if isinstance(action, dict)]
    return not set[str]().union(*entries, *actions).isdisjoint(fields)
