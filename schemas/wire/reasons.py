"""The JSON form of the reasons: why a part stays in, and why a richer action was not chosen."""

from marshmallow import Schema, fields

from schemas.explanations.better_actions import Obstacle
from schemas.explanations.left_in import Reason
from schemas.wire.strict import Choice, Number, nullable, required, sometimes


class RemedySchema(Schema):
    """A setting under which a station would have the time. Whether that pays is for another solve to say."""

    pointer = fields.String(**required("The setting, as a JSON Pointer into the request.", "/instance/max_workers"))
    value = fields.Raw(**required("The number that it needs, or true.", 2))


class LeftInSchema(Schema):
    """What is known for certain about a task that is not done."""

    id = fields.String(**required("The task's id.", "yoke"))
    name = fields.String(**nullable("The task's name.", "Deflection yoke"))
    splits = fields.String(allow_none=True, **sometimes("What it would split. Such a task is not a part left in."))
    reason = Choice(
        Reason,
        **required(
            "`other_route` if the chosen alternatives rule it out, `too_long` for the cycle time, "
            "`blocked` by a task that is not done, or else `not_chosen`."
        ),
    )
    detail = fields.String(**required("The same, for people.", "It comes after 'tube', which stays in."))
    blocked_by = fields.List(fields.String(), **required("The parts in its way that stay in.", ["tube"]))
    worth = Number(
        **required(
            "What its best action earns, less its cost, plus the transport it saves. Stations and tools do not count.",
            430,
        )
    )
    allowed_by = fields.List(fields.Nested(RemedySchema), **sometimes("With `too_long`: each would make it fit."))


class BetterActionSchema(Schema):
    """A task that is done, but for which another action would bring more."""

    id = fields.String(**required("The task's id, as in the request.", "module"))
    name = fields.String(**nullable("The task's name.", "Module"))
    tasks = fields.List(fields.String(), **required("The steps that this is about: the task, or some of its pieces."))
    action = fields.String(**required("The action that was chosen.", "destructive"))
    better_action = fields.String(**required("The action that earns most, less its cost.", "non_destructive"))
    gain = Number(**required("How much more that is per period. Stations and tools do not count.", 252061))
    reason = Choice(
        Obstacle,
        **required(
            "`too_long` for any station, `no_room` at its own, its `tools` cost more than the gain, "
            "or `none_at_the_station`, where a goal stands against it or a better line exists."
        ),
    )
    detail = fields.String(**required("The same, for people."))
    allowed_by = fields.List(fields.Nested(RemedySchema), **required("Each of these would make it fit."))
