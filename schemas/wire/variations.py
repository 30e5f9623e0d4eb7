"""The fields of a what-if analysis. What a variation comes to is checked as a request of its own."""

from marshmallow import fields, validate

from schemas.common import limits
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.fields.task_table import TASK_TABLE
from schemas.wire.strict import Id, Number, StrictSchema, Text, optional, required

OF_AN_ACTION, OF_A_TASK = (
    [name for name, field in fields_of(owner).items() if not field.is_fixed] for owner in (Owner.ACTION, Owner.TASK)
)
SCALED = [field.name for field in TASK_TABLE if field.sweep]

NewValuesSchema = StrictSchema.from_dict(
    {
        name: fields.Raw(**optional(f"As in {'an action' if name in OF_AN_ACTION else 'a task'}. Null removes it."))
        for name in (*OF_AN_ACTION, *OF_A_TASK)
    },
    name="NewValues",
)
NewValuesSchema.__doc__ = "Values that replace those of the chosen tasks or actions, for every product."
FactorsSchema = StrictSchema.from_dict(
    {
        name: Number(
            0, 10**6, **optional("1.1 is 10% more. A spread is scaled with its figure, and a rate stops at 1.", 1.1)
        )
        for name in SCALED
    },
    name="Factors",
)
FactorsSchema.__doc__ = "What the figures of the chosen tasks or actions are multiplied by, for every product."


class TaskChangeSchema(StrictSchema):
    """A change to some tasks. It needs `set` or `scale`, and `set` comes first."""

    ids = fields.List(
        Id(), validate=validate.Length(min=1, error="Must hold at least one task id."), **optional("By default, all.")
    )
    action = Id("an action's name", **optional("Times and money change for this action alone. By default, for all."))
    set = fields.Nested(NewValuesSchema, **optional("New values."))
    scale = fields.Nested(FactorsSchema, **optional("Factors."))


class VariationSchema(StrictSchema):
    """The request, with some changes."""

    name = Text(limits.MAX_ID_LENGTH, **required("Unique among the variations.", "prices up 10%"))
    instance = fields.Dict(**optional("Fields that replace those of `instance`. Null removes one.", {"cycle_time": 14}))
    goals = fields.List(
        fields.Dict(),
        **optional(
            "They replace the request's goals. The model follows: `base` with none, `fgp` with limits, else `gp`."
        ),
    )
    tasks = fields.List(
        fields.Nested(TaskChangeSchema),
        validate=validate.Length(max=limits.MAX_TASK_CHANGES),
        **optional("Changes to chosen tasks, made in order."),
    )
