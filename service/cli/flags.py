"""Flags that say how to read a file, and settings that replace its own."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any

import click

from schemas.common.limits import MAX_TIME_LIMIT
from schemas.fields import fields_of
from schemas.fields.field import Field, Owner
from schemas.inputs.metric import Metric
from schemas.inputs.request import Analysis, Model

_WITH_A_UNIT = {"working_time": "160h", "changeover_time": "20s"}


def _one_of(kind: type[StrEnum]) -> click.Choice[str]:
    return click.Choice([each.value for each in kind])


def _parse(_context: click.Context, parameter: click.Parameter, given: Any) -> Any:
    if given in (None, ()):
        return None
    from schemas.readers.overrides import parse_goal, parse_product, parse_setting
    from schemas.readers.sweeps import parse_sweep
    from schemas.readers.tables.headings.mapping import parse_mapping

    try:
        if parameter.multiple:
            parsers = {"goals": parse_goal, "products": parse_product, "vary": parse_sweep, "column": parse_mapping}
            return [parsers[parameter.name or ""](each) for each in given]
        return parse_setting(parameter.name or "", given)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def flag_named(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def _flag_for(field: Field) -> Any:
    flag = flag_named(field.name)
    meaning = f"{field.help} It is {field.default} by default." if field.default else field.help
    if field.name in _WITH_A_UNIT:
        meaning += f" It may have a unit, as in {_WITH_A_UNIT[field.name]}."
    if field.choices:
        return click.option(flag, type=_one_of(field.choices), help=meaning)
    return click.option(flag, metavar="N", callback=_parse, help=meaning)


_FLAGS = (
    *map(_flag_for, fields_of(Owner.LINE).values()),
    click.option(
        "--product",
        "products",
        multiple=True,
        metavar="ID:SHARE",
        callback=_parse,
        help="A product and its share of the volume. Repeat it for every product.",
    ),
    click.option(
        "--goal",
        "goals",
        multiple=True,
        metavar="METRIC[:TARGET[:LIMIT]]",
        callback=_parse,
        help="Repeat it, the most important first. With no target, as good as possible. "
        "Add ,priority=P,weight=W to trade goals by weight.",
    ),
    click.option("--model", type=_one_of(Model), help="By default it follows from the goals and their limits."),
    click.option("--analysis", type=_one_of(Analysis)),
    click.option(
        "--vary",
        multiple=True,
        metavar="SETTING=VALUES",
        callback=_parse,
        help="Ask what if, as in cycle_time=120..180, max_stations=5,6, prices=-10%,+10%, or layout for every layout "
        "that applies. Repeat it to try several settings, each by itself.",
    ),
    click.option("--tie-break", type=_one_of(Metric), metavar="METRIC", help="Decides between equally good plans."),
    click.option("--time-limit", type=click.FloatRange(0.001, MAX_TIME_LIMIT), metavar="SECONDS"),
    click.option("--name", help="A label for the job and its report."),
    click.option(
        "--current-plan", type=click.File("rb"), metavar="LINE", help="Today's line: a plan's JSON, CSV or workbook."
    ),
    click.option("--encoding", help="Of a CSV or TSV file, such as windows-1254."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark of a table."),
    click.option("--sheet", help="The workbook's sheet of tasks."),
    click.option(
        "--column",
        multiple=True,
        metavar="HEADING=FIELD",
        callback=_parse,
        help="What a column or a sheet holds, such as time, after_all or ignore. Repeat it for several.",
    ),
    click.option(
        "--order", type=click.Choice(["rows", "any"]), help="Do the tasks in the order of the rows, or in any."
    ),
    click.option("--only", metavar="NAME", help="Of a file's several routings or bills of materials: the one to read."),
    click.option("--default-time", metavar="T", callback=_parse, help="For tasks that have no time, as in 30 or 30s."),
    click.option(
        "--part-data", type=click.File("rb"), metavar="FILE", help="A table of times, prices and more, by part number."
    ),
    click.option(
        "--changeovers", type=click.File("rb"), metavar="FILE", help="The times between setups, as pairs or a matrix."
    ),
)


def request_flags(command: Callable[..., None]) -> Callable[..., None]:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command
