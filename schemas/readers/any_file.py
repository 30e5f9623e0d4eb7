"""Any file that holds a request: JSON, a task table, a workbook, or an .alb or .IN2 instance."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from pathlib import PurePath
from typing import Any

from schemas.common.errors import Fault, InvalidRequestError, MalformedInputError, OversizedInputError, Spot
from schemas.common.limits import MAX_BODY_BYTES, MAX_NOTES
from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from schemas.readers.alb import parse_alb
from schemas.readers.findings import Findings, Risk
from schemas.readers.in2 import looks_like_in2, parse_in2
from schemas.readers.json_document import parse_json
from schemas.readers.overrides import model_for, overridden, place_of, without_sides
from schemas.readers.request import load_request
from schemas.readers.sweeps import with_sweeps
from schemas.readers.tables.cells.grid import Sheet
from schemas.readers.tables.headings.mapping import ColumnMapping, Mapped
from schemas.readers.tables.kinds.current_plan import read_plan_table
from schemas.readers.tables.pipeline import read_sheets
from schemas.readers.tables.preview import describe_columns
from schemas.readers.tables.sheets.code_pages import decode_table
from schemas.readers.tables.sheets.delimited import read_delimited
from schemas.readers.text import TOO_LARGE
from schemas.wire.plant_consistency import has_a_cycle_time

_ZIP = b"PK\x03\x04"
_TABLE_SUFFIXES = (".csv", ".tsv")
_NO_CYCLE_TIME = ("instance", "cycle_time")
_FIELD_ORDER = ("name", "model", "analysis", "instance", "goals", "current_plan", "options")


class _Format(Enum):
    JSON, ALB, IN2, TABLE = auto(), auto(), auto(), auto()


@dataclass(frozen=True)
class Dialect:
    """What a table cannot always say for itself."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    column: Sequence[Mapped] | None = None

    @classmethod
    def taken_from(cls, settings: dict[str, Any]) -> "Dialect":
        """Its fields are removed, which leaves those of the request."""
        return cls(*(settings.pop(each.name, None) for each in fields(cls)))


@dataclass(frozen=True)
class Reading:
    document: Any
    findings: Findings = field(default_factory=Findings)
    is_table: bool = False
    may_lack_a_cycle_time: bool = False

    def load(self, loader: Any = load_request) -> Any:
        """What the loader makes of the document. Its faults are traced to their cells, beside the table's own."""
        faults = list(self.findings.faults)
        try:
            loaded = loader(self.document)
        except InvalidRequestError as refusal:
            if not self.is_table:
                raise
            refused = {fault.spot for fault in faults}  # cells and whole rows, which need no second complaint
            faults += (
                fault
                for fault in map(self._traced, refusal.faults)
                if fault.spot is None or refused.isdisjoint((fault.spot, Spot(fault.spot.sheet, fault.spot.row)))
            )
        if faults:
            raise InvalidRequestError(sorted(faults, key=_reading_order), "file")
        return loaded

    def check_all_but_the_cycle_time(self) -> None:
        """A table is of use before anyone has chosen a cycle time or goals."""

        def load_if_complete(document: Any) -> None:
            try:
                load_request(document)
            except InvalidRequestError as refusal:
                lacks_it = self.may_lack_a_cycle_time and not has_a_cycle_time(document["instance"])
                if others := [fault for fault in refusal.faults if not (lacks_it and fault.place == _NO_CYCLE_TIME)]:
                    raise InvalidRequestError(others) from None
                self.findings.note(
                    "The request needs a cycle time, a volume with a working time, or goals before it can be solved."
                )

        self.load(load_if_complete)

    def _traced(self, fault: Fault) -> Fault:
        origins = self.findings.origins
        place = next(
            (fault.place[:end] for end in range(len(fault.place), 0, -1) if fault.place[:end] in origins), None
        )
        detail = fault.detail.replace("Missing data for required field.", "The cell must not be empty.")
        return Fault(fault.place, detail, fault.code, origins[place]()) if place else fault


def _reading_order(fault: Fault) -> tuple[Any, ...]:
    spot = fault.spot
    return (
        (True,) if spot is None else (False, spot.sheet or "", spot.row or 0, len(spot.letter or ""), spot.letter or "")
    )


def read_file(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> Reading:
    """`settings` replace the file's own. The notes on how it was read go into the request."""
    settings = dict(settings)
    sweeps = settings.pop("vary", None)
    reading = _read(content, name, dialect, settings)
    return replace(reading, document=with_sweeps(reading.document, sweeps))


def _read(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> Reading:
    form, findings = _format_of(content, name), Findings()
    if form is _Format.JSON:
        request, notes = without_sides(overridden(parse_json(content), settings), settings.get("layout"))
        if notes and isinstance(earlier := request.get("import_notes") or [], list):
            request["import_notes"] = [*earlier[: MAX_NOTES - 1], *notes]
        return Reading(request)
    if form is _Format.TABLE:
        request = _read_table(content, dialect, settings, findings)
    else:
        request = overridden((parse_alb if form is _Format.ALB else parse_in2)(content, findings), settings)
    request, notes = without_sides(request, settings.get("layout"))
    for note in notes:
        findings.note(note, Risk.RULE)
    request |= {"import_notes": findings.notes} if findings.notes else {}
    return Reading(request, findings, form is _Format.TABLE, may_lack_a_cycle_time=form is not _Format.ALB)


def convert(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> tuple[Any, list[str]]:
    """The file as a JSON request, with notes on how it was read."""
    reading = read_file(content, name, dialect, settings)
    reading.check_all_but_the_cycle_time()
    return reading.document, reading.findings.notes


def read_line(content: bytes, name: str, dialect: Dialect) -> list[Any]:
    """The stations in a plan's CSV or workbook, a result, a job, or a JSON list of them."""
    if _format_of(content, name) is not _Format.JSON:
        return read_plan_table(_sheets(content, dialect, findings := Findings()), findings)
    line = parse_json(content)
    for wrapper in ("result", "stations"):
        line = line[wrapper] if isinstance(line, dict) and wrapper in line else line
    if not isinstance(line, list):
        raise MalformedInputError("There is no line in it. Expected a result or a job with a plan, or its stations.")
    return line


def columns_of(content: bytes, name: str, dialect: Dialect, has_volume: bool = False) -> dict[str, Any]:
    """A file that is no table has none."""
    sheets = _sheets(content, dialect, Findings()) if _format_of(content, name) is _Format.TABLE else []
    return describe_columns(sheets, dialect.sheet, ColumnMapping(dialect.column or ()), has_volume)


def _format_of(content: bytes, name: str) -> _Format:
    """The content decides, and the name helps."""
    if len(content) > MAX_BODY_BYTES:
        raise OversizedInputError(TOO_LARGE)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise MalformedInputError("This is an old .xls workbook, or one with a password. Save it as plain xlsx.")
    if content.startswith(_ZIP):
        return _Format.TABLE
    suffix, start = (
        PurePath(name).suffix.lower(),
        content[:4096].decode(json.detect_encoding(content), "ignore").lstrip(),
    )
    if suffix == ".alb" or re.match(r"<number\s+of\s+tasks>", start, re.IGNORECASE):
        return _Format.ALB
    if suffix == ".json" or start.startswith("{") or (start.startswith("[") and suffix not in _TABLE_SUFFIXES):
        return _Format.JSON
    return _Format.IN2 if suffix == ".in2" or looks_like_in2(start) else _Format.TABLE


def _sheets(content: bytes, dialect: Dialect, findings: Findings) -> list[Sheet]:
    if content.startswith(_ZIP):
        from schemas.readers.tables.sheets.workbook import read_workbook  # openpyxl is slow to import

        return read_workbook(content, findings)
    return [read_delimited(decode_table(content, dialect.encoding, findings), ColumnMapping(dialect.column or ()))]


def _read_table(content: bytes, dialect: Dialect, settings: Mapping[str, Any], findings: Findings) -> dict[str, Any]:
    sheets, mapping = _sheets(content, dialect, findings), ColumnMapping(dialect.column or ())
    products = [product["id"] for product in settings.get("products") or ()]
    request, own, has_choices = read_sheets(
        sheets, dialect.sheet, dialect.decimal, mapping, findings, products, settings.get("volume") is not None
    )
    request["model"] = model_for(request.get("goals", ()))
    for replaced in (place_of(each) for each, value in settings.items() if value is not None):
        findings.origins = {place: at for place, at in findings.origins.items() if place[: len(replaced)] != replaced}
    request = overridden(overridden(request, own), settings)
    if "layout" not in request["instance"] and any("side" in task for task in request["instance"]["tasks"]):
        request["instance"]["layout"] = Layout.TWO_SIDED.value
        findings.note("The tasks have sides, so the table was read as a two-sided line.")
    if not has_choices:
        _require_every_task(request, findings, may_set_a_goal=not (own.get("model") or settings.get("model")))
    request["instance"] = dict(sorted(request["instance"].items(), key=lambda each: isinstance(each[1], list)))
    return {name: request[name] for name in (*_FIELD_ORDER, *request) if name in request}


def _require_every_task(request: dict[str, Any], findings: Findings, may_set_a_goal: bool) -> None:
    """The classic balancing problem, unless a cost of parts left in or a goal of recovery gives a reason to choose."""
    instance, goals = request["instance"], request.get("goals", [])
    if instance.get("transport_cost") or any(goal.get("metric") in (Metric.RECYCLED, Metric.REUSED) for goal in goals):
        return
    for task in instance["tasks"]:
        task["required"] = True
    note = "The table has no money and no column 'required', so every task is required."
    if may_set_a_goal and not goals:
        has_only_stations = instance.get("max_stations") and not has_a_cycle_time(instance)
        request |= {"model": "gp", "goals": [{"metric": "cycle_time" if has_only_stations else "stations"}]}
        answer = "least cycle time" if has_only_stations else "fewest stations"
        note += f" Unless other goals are set, the answer is the {answer}."
    findings.note(note, Risk.FIGURE)
