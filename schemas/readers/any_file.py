"""Any file that holds a request: JSON, a task table, a workbook, or an .alb or .IN2 instance."""

import copy
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import PurePath
from typing import Any

from schemas.common.errors import (
    Fault,
    FaultCode,
    InvalidRequestError,
    MalformedInputError,
    OversizedInputError,
    Spot,
)
from schemas.common.limits import MAX_BODY_BYTES, MAX_NOTES
from schemas.common.words import listed, quoted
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
from schemas.readers.tables.dialect import FURTHER_FILES, Dialect, File
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.kinds.current_plan import read_plan_table
from schemas.readers.tables.pipeline import read_sheets
from schemas.readers.tables.preview import describe_columns
from schemas.readers.tables.sheets.code_pages import decode_table
from schemas.readers.tables.sheets.delimited import read_delimited
from schemas.readers.text import TOO_LARGE
from schemas.wire.action_consistency import actions_of
from schemas.wire.plant_consistency import has_a_cycle_time
from schemas.wire.raw import Object, as_list, as_object

_ZIP = b"PK\x03\x04"
_TABLE_SUFFIXES = (".csv", ".tsv")
_NO_CYCLE_TIME = ("instance", "cycle_time")
_HOW_TO_GIVE_TIMES = (
    "Add a column of times, or a second file of them by part number with --part-data FILE. "
    "For a first look, use --default-time 30."
)
_FIELD_ORDER = ("name", "model", "analysis", "instance", "goals", "current_plan", "options")


class _Format(Enum):
    JSON, ALB, IN2, TABLE = auto(), auto(), auto(), auto()


@dataclass(frozen=True)
class Reading:
    document: Any
    findings: Findings = field(default_factory=Findings)
    is_table: bool = False
    may_lack_a_cycle_time: bool = False
    may_lack_times: bool = False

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
            # A row of a bill may stand for several tasks, and its fault is listed once.
            faults = list({(fault.spot or fault.place, fault.detail): fault for fault in faults}.values())
            raise InvalidRequestError(self._with_one_for_the_times(sorted(faults, key=_reading_order)), "file")
        return loaded

    def _with_one_for_the_times(self, faults: list[Fault]) -> list[Fault]:
        """One fault stands for all the times that a bill lacks."""
        untimed = [fault for fault in faults if fault.place[-1:] == ("time",) and fault.code is FaultCode.MISSING]
        if not (self.may_lack_times and untimed):
            return faults
        first = replace(untimed[0], detail=f"{self._lack_of_times()} {_HOW_TO_GIVE_TIMES}")
        return [first, *(fault for fault in faults if fault not in untimed)]

    def _lack_of_times(self) -> str:
        ids = list(map(quoted, dict.fromkeys(task["id"] for task, _ in _untimed(self.document))))
        count = len(self.document["instance"]["tasks"])
        return f"There is no time for {len(ids):,} of the {count:,} tasks: {listed(ids)}."

    def check_what_is_there(self) -> None:
        """A table is of use before anyone has chosen a cycle time or goals, and a bill before it has times."""

        def load_if_complete(document: Any) -> None:
            try:
                load_request(with_every_time(document) if self.may_lack_times else document)
            except InvalidRequestError as refusal:
                lacks_it = self.may_lack_a_cycle_time and not has_a_cycle_time(document["instance"])
                if others := [fault for fault in refusal.faults if not (lacks_it and fault.place == _NO_CYCLE_TIME)]:
                    raise InvalidRequestError(others) from None
                self.findings.note(
                    "The request needs a cycle time, a volume with a working time, or goals before it can be solved."
                )

        self.load(load_if_complete)
        if self.may_lack_times and any(_untimed(self.document)):
            self.findings.note(f"{self._lack_of_times()} {_HOW_TO_GIVE_TIMES}", Risk.LOAD)

    def _traced(self, fault: Fault) -> Fault:
        origins = self.findings.origins
        place = next(
            (fault.place[:end] for end in range(len(fault.place), 0, -1) if fault.place[:end] in origins), None
        )
        detail = fault.detail.replace("Missing data for required field.", "The cell must not be empty.")
        return Fault(fault.place, detail, fault.code, origins[place]()) if place else fault


def _untimed(document: Any) -> Iterator[tuple[Object, Object]]:
    """Each task and action that has no time."""
    tasks = as_list(as_object(as_object(document).get("instance")).get("tasks"))
    return ((task, action) for task in tasks for action in actions_of(task).values() if action.get("time") is None)


def with_every_time(document: Any) -> Any:
    """With 0 for each time that is missing, so that the rest can be checked."""
    completed = copy.deepcopy(document) if any(_untimed(document)) else document
    for _, action in list(_untimed(completed)):
        action["time"] = 0
    return completed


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
    if form is not _Format.TABLE:
        _refuse_what_is_for_tables(dialect)
    if form is _Format.JSON:
        request, notes = without_sides(overridden(parse_json(content), settings), settings.get("layout"))
        if notes and isinstance(earlier := request.get("import_notes") or [], list):
            request["import_notes"] = [*earlier[: MAX_NOTES - 1], *notes]
        return Reading(request)
    may_lack_times = False
    if form is _Format.TABLE:
        request, may_lack_times = _read_table(content, dialect, settings, findings)
    else:
        request = overridden((parse_alb if form is _Format.ALB else parse_in2)(content, findings), settings)
    request, notes = without_sides(request, settings.get("layout"))
    for note in notes:
        findings.note(note, Risk.RULE)
    request |= {"import_notes": findings.notes} if findings.notes else {}
    return Reading(request, findings, form is _Format.TABLE, form is not _Format.ALB, may_lack_times)


def _refuse_what_is_for_tables(dialect: Dialect) -> None:
    given = [name for name in ("order", "only", "default_time", *FURTHER_FILES) if getattr(dialect, name) is not None]
    if given:
        detail = "This is for a CSV file or a workbook, and the file is neither."
        raise InvalidRequestError(Fault((name,), detail, FaultCode.INCONSISTENT) for name in given)


def convert(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> tuple[Any, list[str]]:
    """The file as a JSON request, with notes on how it was read."""
    reading = read_file(content, name, dialect, settings)
    reading.check_what_is_there()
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
    return describe_columns(sheets, dialect, has_volume)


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


def _added_sheets(dialect: Dialect, findings: Findings) -> list[Sheet]:
    """Returns the sheets of the further files. Each goes by its file's name, so that a fault says where it is."""
    added = []
    if dialect.part_data:
        name, (first, *others) = _sheets_of_another(dialect.part_data, "part data", dialect, findings)
        if others:
            findings.note(f"Of {quoted(name)}, only the first sheet was read.", Risk.FIGURE)
        added.append(replace(first, name=name, is_part_data=True))
    if dialect.changeovers:
        name, sheets = _sheets_of_another(dialect.changeovers, "changeovers", dialect, findings)
        added += [
            replace(each, name=f"{name}: {each.name}" if each.name else name, is_of_changeovers=True) for each in sheets
        ]
    return added


def _sheets_of_another(file: File, what: str, dialect: Dialect, findings: Findings) -> tuple[str, list[Sheet]]:
    """Returns the file's name and its visible sheets, of which there is at least one."""
    name = PurePath(file.name).name or what
    try:
        if _format_of(*file) is not _Format.TABLE:
            raise MalformedInputError("It must be a CSV, TSV or xlsx table.")
        sheets = [each for each in _sheets(file.content, dialect, findings) if each.rows and not each.is_hidden]
        if not sheets:
            raise MalformedInputError("It is empty.")
    except MalformedInputError as error:
        raise MalformedInputError(f"The {what} in {quoted(name)} cannot be read. {error}") from None
    return name, sheets


def _read_table(
    content: bytes, dialect: Dialect, settings: Mapping[str, Any], findings: Findings
) -> tuple[dict[str, Any], bool]:
    """The request, and whether it may lack times."""
    sheets, added = _sheets(content, dialect, findings), _added_sheets(dialect, findings)
    products = [product["id"] for product in settings.get("products") or ()]
    contents = read_sheets(sheets, added, dialect, findings, products, settings.get("volume") is not None)
    request, own = contents.request, contents.settings
    request["model"] = model_for(request.get("goals", ()))
    for replaced in (place_of(each) for each, value in settings.items() if value is not None):
        findings.origins = {place: at for place, at in findings.origins.items() if place[: len(replaced)] != replaced}
    request = overridden(overridden(request, own), settings)
    if "layout" not in request["instance"] and any("side" in task for task in request["instance"]["tasks"]):
        request["instance"]["layout"] = Layout.TWO_SIDED.value
        findings.note("The tasks have sides, so the table was read as a two-sided line.")
    if not contents.has_choices:
        has_an_aim = (
            own.get("model")
            or settings.get("model")
            or (contents.has_costs and request["instance"].get("station_cost"))
        )
        _require_every_task(request, findings, "revenue" if contents.has_costs else "money", not has_an_aim)
    request["instance"] = dict(sorted(request["instance"].items(), key=lambda each: isinstance(each[1], list)))
    return {name: request[name] for name in (*_FIELD_ORDER, *request) if name in request}, contents.may_lack_times


def _require_every_task(request: dict[str, Any], findings: Findings, lacking: str, may_set_a_goal: bool) -> None:
    """The classic balancing problem, unless a cost of parts left in or a goal of recovery gives a reason to choose."""
    instance, goals = request["instance"], request.get("goals", [])
    if instance.get("transport_cost") or any(goal.get("metric") in (Metric.RECYCLED, Metric.REUSED) for goal in goals):
        return
    for task in instance["tasks"]:
        task["required"] = True
    note = f"The table has no {lacking} and no column 'required', so every task is required."
    if may_set_a_goal and not goals:
        has_only_stations = instance.get("max_stations") and not has_a_cycle_time(instance)
        request |= {"model": "gp", "goals": [{"metric": "cycle_time" if has_only_stations else "stations"}]}
        answer = "least cycle time" if has_only_stations else "fewest stations"
        note += f" Unless other goals are set, the answer is the {answer}."
    findings.note(note, Risk.FIGURE)
