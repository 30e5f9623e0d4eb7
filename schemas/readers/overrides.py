"""Settings that a caller gives beside a file, which replace the file's own."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from schemas.common.errors import Fault, FaultCode, InvalidRequestError, Place
from schemas.common.exact import as_written, plain
from schemas.common.words import quoted
from schemas.inputs.layout import Layout
from schemas.inputs.request import Model
from schemas.readers.tables.cells.units import SECONDS, parse_unit
from schemas.readers.tables.cells.vocabulary import METRICS
from schemas.readers.tables.dialect import Duration
from schemas.readers.tables.lists.goals import GOAL_COLUMNS
from schemas.readers.tables.lists.settings import PLACES
from schemas.wire.raw import as_list, as_object
from schemas.wire.strict import suggestion

GOAL_FORM = "METRIC[:TARGET[:LIMIT]][,priority=P][,weight=W]"
PRODUCT_FORM = "ID:SHARE"


def parse_goal(text: str) -> dict[str, Any]:
    """Raises ValueError. After the metric, = does as well as a colon."""
    first, *named = text.split(",")
    metric, *levels = re.split("[:=]", first)
    if not METRICS.meaning(metric):
        raise ValueError(f"Unknown metric {quoted(metric)}. {suggestion(metric, METRICS.names)}")
    fields = [*zip(("target", "limit"), levels, strict=False), *(each.partition("=")[::2] for each in named)]
    goal: dict[str, Any] = {"metric": METRICS.meaning(metric)}
    for name, value in fields:
        if len(levels) > 2 or name.strip() not in GOAL_COLUMNS.names or name.strip() in goal:
            raise ValueError(f"{quoted(text)} is not like {GOAL_FORM}. Write numbers as 1200.5.")
        goal[name.strip()] = parse_number(value)
    return goal


def parse_product(text: str) -> dict[str, Any]:
    """Raises ValueError. The share follows the last colon."""
    product, _, share = text.rpartition(":")
    if not product.strip():
        raise ValueError(f"{quoted(text)} is not like {PRODUCT_FORM}.")
    return {"id": product.strip(), "share": parse_number(share)}


def parse_setting(name: str, text: str) -> float | Duration:
    """Raises ValueError. The working time, the default time and the changeover time may have a unit, as in 160h."""
    match = re.fullmatch(r"(.*[\d.])\s*([^\W\d]+)\s*", text[:100])
    if (
        name in ("working_time", "default_time", "changeover_time")
        and match
        and (unit := parse_unit(match[2]).time) in SECONDS
    ):
        return Duration(parse_number(match[1]), unit or "")
    return parse_number(text)


def parse_number(text: str) -> float:
    """Raises ValueError."""
    if not re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", text, re.ASCII) or math.isinf(float(text)):
        raise ValueError(f"{quoted(text)} is not a number like 1200.5.")
    return int(number) if (number := float(text)).is_integer() else number


def overridden(document: Any, settings: Mapping[str, Any]) -> Any:
    """Those that are None are not given. Where the document is malformed, it is left for the reader to refuse."""
    given = {name: value for name, value in settings.items() if value is not None}
    if given.get("goals") and "model" not in given:
        given["model"] = model_for(given["goals"])
    for name, value in given.items():
        plain_value = _in_the_unit_of(document, name, value) if isinstance(value, Duration) else value
        document = _with(document, place_of(name), plain_value)
    return document


def _in_the_unit_of(document: Any, name: str, time: Duration) -> float:
    label = as_object(as_object(as_object(document).get("instance")).get("units")).get("time")
    if (unit := parse_unit(str(label)[:40]).time) not in SECONDS:
        detail = f"It is in {time.unit}, but the task times have no known unit. Give it as a plain number in theirs."
        raise InvalidRequestError([Fault(place_of(name), detail, FaultCode.UNCONVERTIBLE_UNIT)])
    return plain(as_written(time.value) * SECONDS[time.unit] / SECONDS[unit or ""])


def without_sides(document: Any, layout: str | None) -> tuple[Any, list[str]]:
    """For a layout that a caller gives beside a two-sided file. It also returns a note, if any side was dropped."""
    tasks = as_list(as_object(as_object(document).get("instance")).get("tasks"))
    if layout in (None, Layout.TWO_SIDED) or not any(as_object(task).get("side") for task in tasks):
        return document, []
    tasks = [
        {name: value for name, value in task.items() if name != "side"} if isinstance(task, dict) else task
        for task in tasks
    ]
    note = f"The tasks' sides were not used, since the layout was set to {layout}."
    return _with(document, ("instance", "tasks"), tasks), [note]


def place_of(setting: str) -> Place:
    return ("instance", setting) if setting == "products" else PLACES.get(setting, (setting,))


def model_for(goals: Sequence[Mapping[str, Any]]) -> str:
    return (Model.FGP if any("limit" in goal for goal in goals) else Model.GP if goals else Model.BASE).value


def _with(holder: Any, place: Place, value: Any) -> Any:
    if not place:
        return value
    if not isinstance(holder, dict | None):
        return holder
    return (holder or {}) | {place[0]: _with((holder or {}).get(place[0]), place[1:], value)}
