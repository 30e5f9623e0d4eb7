"""A sheet as the file holds it, before any cell is understood."""

from dataclasses import dataclass, field
from typing import NamedTuple

from schemas.common.errors import FaultCode, OversizedInputError
from schemas.common.limits import MAX_CELLS

HEADER_SEARCH_ROWS = 100
TOO_MANY_CELLS = f"The file has more than {MAX_CELLS:,} cells."


class CellError(Exception):
    def __init__(self, detail: str, code: FaultCode = FaultCode.INVALID_VALUE) -> None:
        super().__init__(detail)
        self.code = code


class Unreadable(NamedTuple):
    shown: str
    cause: str


class Percentage(float):
    """A workbook's number that is shown as a percentage. Its value is the fraction."""


class Measured(float):
    """A workbook's number that is shown with a unit or a currency."""

    unit: str


class HoursAndMinutes(str):
    """A workbook's time that is shown like 1:20. Whoever typed it may have meant minutes and seconds."""


Value = str | int | float | bool | Unreadable
Row = dict[int, Value]  # by column, from 1; empty cells are left out


@dataclass
class Sheet:
    name: str | None
    rows: dict[int, Row]  # by number, from 1; empty rows are left out
    delimiter: str | None = None
    widths: dict[int, int] = field(default_factory=dict)  # of a text file's rows, with their empty cells
    is_hidden: bool = False
    is_part_data: bool = False  # it comes from the file of part data
    is_of_changeovers: bool = False  # it comes from the file of changeovers


def refuse_too_many(cells: int) -> None:
    if cells > MAX_CELLS:
        raise OversizedInputError(TOO_MANY_CELLS)


def letter_of(column: int) -> str:
    return letter_of((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def shown(value: Value | None) -> str:
    """The text of a cell, without the spaces around it."""
    if isinstance(value, Unreadable):
        return value.shown
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value).strip().strip("\u200b\ufeff").strip()
