"""xlsx, cell by cell.

Only the cells that exist are read, since two far apart would make a dense table of gigabytes. That
takes openpyxl's sheet parser, which also shows error cells, and formulas that were never computed.
"""

import datetime
import io
import re
import warnings
import zipfile
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from schemas.common.errors import MalformedInputError, OversizedInputError, RefusedInputError
from schemas.common.limits import MAX_UNPACKED_BYTES
from schemas.common.words import quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import (
    HoursAndMinutes,
    Measured,
    Percentage,
    Sheet,
    Unreadable,
    Value,
    refuse_too_many,
)
from schemas.readers.tables.cells.units import is_unit

_MOST_PARTS = 2_000
_MOST_HIDDEN_ROWS = 2_000  # enough to see whether a hidden sheet holds links
_NEVER_COMPUTED = Unreadable(
    "=…", "The formula has no stored result. Open the workbook in a spreadsheet, recalculate it, and save it."
)
_AWAITS_RECALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcCompleted=["'](0|false)""")


class _Parser(WorkSheetParser):
    """Some writers compute nothing: they store 0 for each formula, and flag the workbook for recalculation."""

    awaits_recalculation = has_unchecked_results = False

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:
            is_placeholder = self.awaits_recalculation and element.findtext(VALUE_TAG) in (None, "", "0")
            if is_placeholder or (cell["value"] is None and element.get("t") != "str"):
                cell["value"] = _NEVER_COMPUTED
            else:
                self.has_unchecked_results |= self.awaits_recalculation
        return cell


def read_workbook(content: bytes, findings: Findings) -> list[Sheet]:
    try:
        _refuse_too_large(content)
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl would not write back
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            return list(map(_Reader(book, findings).sheet, book.worksheets))
    except RefusedInputError:
        raise
    except Exception:  # a damaged file can fail anywhere in zipfile, the XML parser or openpyxl
        raise MalformedInputError("The file is damaged, or is not an xlsx workbook. Save it again as xlsx.") from None


def _refuse_too_large(content: bytes) -> None:
    """zipfile never gives more than a part's stated size."""
    parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        limits = f"{MAX_UNPACKED_BYTES // 2**20} MiB or {_MOST_PARTS:,} parts"
        raise OversizedInputError(f"The workbook unpacks to more than the limit of {limits}.")
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise zipfile.BadZipFile  # other methods are unpacked without regard to that size


class _Reader:
    def __init__(self, book: Any, findings: Findings) -> None:
        self._book, self._findings, self._cells = book, findings, 0
        # openpyxl reports the flag as set where the file does not have it.
        parts = (name for name in book._archive.namelist() if name.endswith("workbook.xml"))
        self._awaits_recalculation = any(_AWAITS_RECALCULATION.search(book._archive.read(name)) for name in parts)
        formats = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        styles = dict(enumerate(formats.get(style.numFmtId, "") for style in book._cell_styles))
        self._percent_styles = {style for style, shown_as in styles.items() if _is_percentage(shown_as)}
        self._units = {style: _unit(shown_as) for style, shown_as in styles.items()}
        self._indents = {
            at: int(book._alignments[each.alignmentId].indent) for at, each in enumerate(book._cell_styles)
        }
        self._styles_with_seconds = {style for style, shown_as in styles.items() if ":s" in shown_as.lower()}

    def sheet(self, worksheet: Any) -> Sheet:
        book, sheet = self._book, Sheet(worksheet.title, {}, is_hidden=worksheet.sheet_state != "visible")
        with worksheet._get_source() as source:
            parser = _Parser(
                source, worksheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
            )
            parser.awaits_recalculation = self._awaits_recalculation
            for number, cells in islice(parser.parse(), _MOST_HIDDEN_ROWS if sheet.is_hidden else None):
                if row := {cell["column"]: value for cell in cells if (value := self._value(cell)) is not None}:
                    sheet.rows[number] = row
                    self._count(len(row))
        sheet.rows = dict(sorted(sheet.rows.items()))
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            self._fill_down(sheet, merged)
        if sheet.is_hidden:
            return sheet
        if parser.has_unchecked_results:
            note = "The workbook is flagged for recalculation. Its formulas were read by their stored results."
            self._findings.note(note, Risk.FIGURE)
        if any(parser.row_dimensions.get(str(number), {}).get("hidden") in ("1", "true") for number in sheet.rows):
            self._findings.note(f"The sheet {quoted(worksheet.title)} has hidden rows, which count like the others.")
        return sheet

    def _value(self, cell: dict[str, Any]) -> Value | None:
        value = cell["value"]
        if value is None or isinstance(value, Unreadable):
            return value
        if cell["data_type"] == "e":
            return Unreadable(str(value), f"The cell holds the error {quoted(str(value))}.")
        if isinstance(value, datetime.time | datetime.timedelta):
            return _clock(value, cell["style_id"] in self._styles_with_seconds)
        if cell["data_type"] == "d":
            return Unreadable(str(value), "The cell holds a date. Type it again in a cell that is formatted as text.")
        if isinstance(value, str):
            indent = "  " * self._indents.get(cell["style_id"], 0)  # it may show a part's level in a bill
            return indent + value.replace("_x000D_", "") if value.strip() else None
        if isinstance(value, bool):
            return value
        if unit := self._units.get(cell["style_id"]):
            value = Measured(value)
            value.unit = unit
        return Percentage(value) if cell["style_id"] in self._percent_styles else value

    def _fill_down(self, sheet: Sheet, merged: Any) -> None:
        """A merged cell's value holds for each of its rows that has anything else in it."""
        if (value := sheet.rows.get(merged.min_row, {}).get(merged.min_col)) is not None:
            numbers = range(merged.min_row + 1, min(merged.max_row, next(reversed(sheet.rows))) + 1)
            self._count(len(numbers))
            if numbers and isinstance(value, int | float) and not sheet.is_hidden:
                note = f"On the sheet {quoted(sheet.name or '')}, a number in merged cells counts in full on each row."
                self._findings.note(note)
            for number in numbers:
                if number in sheet.rows:
                    sheet.rows[number][merged.min_col] = value

    def _count(self, cells: int) -> None:
        self._cells += cells
        refuse_too_many(self._cells)


def _is_percentage(number_format: str) -> bool:
    """A quoted or escaped sign is only a label, and does not scale the number."""
    return "%" in "".join(number_format.replace("\\%", "").split('"')[::2])


def _unit(number_format: str) -> str | None:
    """Only where the format names one: a bare $ stands for whatever currency the reader's machine has."""
    named = re.findall(r'\[\$([^-\]]+)|"([^"]+)"|([€£₺¥])|\\([^\W\d]|/)', number_format.split(";")[0])
    unit = "".join(map("".join, named)).strip()
    is_scaled = re.search(r"[0#],+(?![0#,])", number_format)  # it shows thousands, so its unit is not the value's
    return unit if is_unit(unit) and unit != "%" and not is_scaled else None


def _clock(value: datetime.time | datetime.timedelta, shows_seconds: bool) -> str:
    """The text that a spreadsheet shows for it."""
    if isinstance(value, datetime.time):
        value = datetime.timedelta(0, 3600 * value.hour + 60 * value.minute + value.second, value.microsecond)
    minutes, seconds = divmod(value.total_seconds(), 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
    return f"{text}:{seconds:06.3f}".removesuffix(".000") if shows_seconds or seconds else HoursAndMinutes(text)
