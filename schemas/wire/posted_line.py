"""A line that a caller posts: the `stations` of a result, or just their ids and actions."""

from typing import Any, NamedTuple

from marshmallow import ValidationError, fields, post_load

from schemas.common import limits
from schemas.inputs.layout import Leg, Side
from schemas.inputs.plan import Plan, Station, Step
from schemas.wire.strict import Choice, Count, Id, StrictSchema, optional, required


def _recomputed(**kwargs: Any) -> fields.Raw:
    return fields.Raw(**optional("Ignored, so that a result can be posted as it is."), **kwargs)


class PostedStepSchema(StrictSchema):
    """A task, with its action."""

    id = Id(**required("The task's id. That of a divisible task stands for all of its pieces.", "cover"))
    action = Id("an action's name", **required("The name of one of the task's actions.", "non_destructive"))
    leg = Choice(Leg, **optional("On a U-line.", default=Leg.ENTRY.value))
    name, kind, time, start, revenue, cost, tools, splits, yields, times = (_recomputed() for _ in range(10))
    line, waiting_time, note, quantity, piece_of, pieces = (_recomputed() for _ in range(6))
    setup, urgency, changeover = (_recomputed() for _ in range(3))

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> Step:
        return Step(data["id"], data["action"], data.get("leg"))


class PostedStation(NamedTuple):
    station: Station
    number: int | None


class PostedStationSchema(StrictSchema):
    """One station. Its place in the list is its number."""

    tasks = fields.List(fields.Nested(PostedStepSchema), **required("In working order."))
    number = Count(0, limits.MAX_AMOUNT, **optional("Its place in the list counts, not this."))
    workers = Count(1, limits.MAX_WORKERS, **optional("How many work there in parallel.", default=1))
    position = Count(1, limits.MAX_AMOUNT, **optional("On a two-sided line: its position, from 1."))
    side = Choice(Side, **optional("On a two-sided line: its side."))
    lines, waiting_time, changeover_time, return_changeover = (_recomputed() for _ in range(4))
    work = _recomputed(data_key="load")
    idle_time, hazardous, tools, tool_time, mean_work, safety_time, on_time_chance, products = (
        _recomputed() for _ in range(8)
    )

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> PostedStation:
        station = Station(tuple(data["tasks"]), data.get("workers", 1), data.get("position"), data.get("side"))
        return PostedStation(station, data.get("number"))


class PostedLine(fields.List[Any]):
    """A list of stations, or any object that holds one as `stations`, such as a result."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(fields.Nested(PostedStationSchema), **kwargs)
        self.error_messages["invalid"] = "Must be a list of stations, or an object with such a list as `stations`."

    def _deserialize(self, value: Any, *arguments: Any, **options: Any) -> Any:
        if not isinstance(value, dict) or not isinstance(value.get("stations"), list):
            return super()._deserialize(value, *arguments, **options)
        try:
            return super()._deserialize(value["stations"], *arguments, **options)
        except ValidationError as error:
            raise ValidationError({"stations": error.messages}) from None


def plan_of(stations: list[PostedStation]) -> Plan:
    return tuple(each.station for each in stations)
