"""Any file that holds a request: JSON, a task table, a workbook or an .alb instance."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import PurePath
from typing import Any

from schemas.errors import Fault, InvalidRequestError, MalformedInputError, OversizedInputError, Spot
from schemas.limits import MAX_BODY_BYTES
from schemas.readers.alb import parse_alb
from schemas.readers.json_document import parse_json
from schemas.readers.overrides import model_for, overridden
from schemas.readers.request import load_request
from schemas.readers.tables.code_pages import decode_table
from schemas.readers.tables.delimited import read_delimited
from schemas.readers.tables.settings import PLACES
from schemas.readers.tables.sheets import read_sheets
from schemas.readers.tables.table import Findings
from schemas.readers.text import TOO_LARGE

_ZIP = b"PK\x03\x04"
_TABLE_SUFFIXES = (".csv", ".tsv")
_NO_CYCLE_TIME = ("instance", "cycle_time")
_FIELD_ORDER = ("name", "model", "analysis", "instance", "goals", "current_plan", "options")


@dataclass(frozen=True)
class Dialect:
    """What a table cannot always say for itself."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    @classmethod
    def taken_from(cls, settings: dict[str, Any]) -> "Dialect":
        """Its fields are removed, which leaves those of the request."""
        return cls(*(settings.pop(each.name, None) for each in fields(cls)))


@dataclass(frozen=True)
class Reading:
    document: Any
    findings: Findings = field(default_factory=Findings)
    is_table: bool = False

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
                lacks_it = self.is_table and document["instance"].get("cycle_time") is None
                if others := [fault for fault in refusal.faults if not (lacks_it and fault.place == _NO_CYCLE_TIME)]:
                    raise InvalidRequestError(others) from None
                self.findings.note("The request needs a cycle time, or goals, before it can be solved.")

        self.load(load_if_complete)

    def _traced(self, fault: Fault) -> Fault:
        origins = self.findings.origins
        place = next(
            (fault.place[:end] for end in range(len(fault.place), 0, -1) if fault.place[:end] in origins), None
        )
        detail = fault.detail.replace("Missing data for required field.", "The cell must not be empty.")
        return Fault(fault.place, detail, origins[place]()) if place else fault


def _reading_order(fault: Fault) -> tuple[Any, ...]:
    spot = fault.spot
    return (True,) if spot is None else (False, spot.sheet or "", spot.row, len(spot.letter or ""), spot.letter or "")


def read_file(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> Reading:
    """The content decides the format, and the name helps. `settings` replace the file's own."""
    if len(content) > MAX_BODY_BYTES:
        raise OversizedInputError(TOO_LARGE)
    suffix, start = PurePath(name).suffix.lower(), _first_characters(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise MalformedInputError("This is an old .xls workbook, or one with a password. Save it as plain xlsx.")
    is_named_a_table = suffix in _TABLE_SUFFIXES
    if not content.startswith(_ZIP):
        if suffix == ".alb" or re.match(r"<number\s+of\s+tasks>", start, re.IGNORECASE):
            return Reading(overridden(parse_alb(content), settings))
        if suffix == ".json" or start.startswith("{") or (start.startswith("[") and not is_named_a_table):
            return Reading(overridden(parse_json(content), settings))
    return _read_table(content, dialect, settings)


def convert(content: bytes, name: str, dialect: Dialect, settings: Mapping[str, Any]) -> tuple[Any, list[str]]:
    """The file as a JSON request, with notes on how it was read."""
    reading = read_file(content, name, dialect, settings)
    reading.check_all_but_the_cycle_time()
    return reading.document, reading.findings.notes


def _first_characters(content: bytes) -> str:
    return content[:4096].decode(json.detect_encoding(content), "ignore").lstrip()


def _read_table(content: bytes, dialect: Dialect, settings: Mapping[str, Any]) -> Reading:
    findings = Findings()
    if content.startswith(_ZIP):
        from schemas.readers.tables.workbook import read_workbook  # openpyxl is slow to import

        sheets = read_workbook(content, findings.note)
    else:
        sheets = [read_delimited(decode_table(content, dialect.encoding, findings.note))]
    request, own = read_sheets(sheets, dialect.sheet, dialect.decimal, findings)
    request["model"] = model_for(request.get("goals", ()))
    for replaced in (PLACES.get(each, (each,)) for each, value in settings.items() if value is not None):
        findings.origins = {place: at for place, at in findings.origins.items() if place[: len(replaced)] != replaced}
    request = overridden(overridden(request, own), settings)
    request["instance"] = dict(sorted(request["instance"].items(), key=lambda each: isinstance(each[1], list)))
    return Reading(
        {name: request[name] for name in (*_FIELD_ORDER, *request) if name in request}, findings, is_table=True
    )
