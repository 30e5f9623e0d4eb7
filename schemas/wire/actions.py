"""The fields of a task's actions, and of the tools that they use."""

from typing import Any

from marshmallow import Schema, ValidationError, fields, post_load

from schemas.common import limits
from schemas.common.errors import FaultCode
from schemas.common.words import listed, quoted
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.inputs.action import Action
from schemas.inputs.instance import Tool
from schemas.inputs.plan import KINDS, USUAL_ACTIONS, ActionKind
from schemas.wire.from_table import schema_of
from schemas.wire.strict import (
    Id,
    Refusal,
    UnknownField,
    nearest,
    optional,
    refused,
)

_NAME = Id("an action's name")


_ActionFields: Any = schema_of(fields_of(Owner.ACTION).values())
_ToolFields: Any = schema_of(fields_of(Owner.TOOL).values())


class ActionSchema(_ActionFields):
    """One way to remove a part. Its time has one kind of spread, or none."""


class ActionsSchema(Schema):
    """The ways to do a task, by name: at least one, and at most eight. A name other than these needs a `kind`."""

    non_destructive = fields.Nested(ActionSchema, **optional("Recovers the part for reuse."))
    destructive = fields.Nested(ActionSchema, **optional("Recovers its material for recycling."))
    disposal = fields.Nested(ActionSchema, **optional("Removes it as waste."))
    work = fields.Nested(ActionSchema, **optional("Removes nothing, as in isolating or draining."))


class Actions(fields.Nested):
    """The two usual actions come first, and then the others as they are listed."""

    _ACTION = ActionSchema()

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(ActionsSchema, **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Action]:
        if not isinstance(value, dict):
            raise refused("Must be an object.", FaultCode.WRONG_TYPE)
        given = {name: value[name] for name in (*USUAL_ACTIONS, *value) if value.get(name) is not None}
        if len(given) > limits.MAX_ACTIONS:
            raise refused(f"There are {len(given):,} actions; the limit is {limits.MAX_ACTIONS}.", FaultCode.TOO_LARGE)
        actions, errors = {}, {}
        for name, action in given.items():
            try:
                actions[name] = self._load_action(_NAME.deserialize(name), action)
            except ValidationError as error:
                errors[UnknownField(name)] = error.messages
        if errors:
            raise ValidationError(errors)
        return actions

    def _load_action(self, name: str, given: Any) -> Action:
        if name not in KINDS and not (isinstance(given, dict) and given.get("kind") is not None):
            if meant := nearest(name, KINDS):
                hint = f"Did you mean {meant!r}? An action of any other name needs a kind."
                raise refused(f"Unknown field {quoted(name)}. {hint}", FaultCode.UNKNOWN_FIELD)
            if isinstance(given, dict):
                detail = f"The action {quoted(name)} needs a kind: {listed(KINDS, 'or')}."
                raise ValidationError({"kind": [Refusal(detail, FaultCode.MISSING)], **self._ACTION.validate(given)})
        data = self._ACTION.load(given)
        if name in KINDS:
            data.setdefault("kind", ActionKind(name))
        if name in USUAL_ACTIONS and data["kind"] != name:
            detail = f"An action called {name} is of that kind. Give it another name, or leave out its kind."
            raise ValidationError({"kind": [Refusal(detail, FaultCode.INCONSISTENT)]})
        return Action(**data | {"tools": tuple(dict.fromkeys(data.get("tools", ())))})


class ToolSchema(_ToolFields):
    """A tool. A station pays for it and spends its time once, however many of its steps use it."""

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> Tool:
        return Tool(**data)
