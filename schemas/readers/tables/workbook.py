"""xlsx, cell by cell.

Only the cells that exist are read, since two far apart would make a dense table of gigabytes. That
takes openpyxl's sheet parser, which also shows error cells, and formulas that were never computed.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable
from typing import Any

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from schemas.errors import MalformedInputError, OversizedInputError, RefusedInputError
from schemas.limits import MAX_UNPACKED_BYTES
from schemas.readers.tables.grid import Money, Percentage, Sheet, Unreadable, Value, refuse_too_many
from schemas.readers.tables.units import currency_in
from schemas.wire.fields import quoted

_MOST_PARTS = 2_000
_NEVER_COMPUTED = Unreadable("=…", "The formula has no stored result. Open the workbook in a spreadsheet and save it.")


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = _NEVER_COMPUTED
        return cell


def read_workbook(content: bytes, note: Callable[[str], None]) -> list[Sheet]:
    try:
        _refuse_too_large(content)
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl would not write back
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            reader = _Reader(book, note)
            return [reader.sheet(each) for each in book.worksheets if reader.is_visible(each)]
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
    def __init__(self, book: Any, note: Callable[[str], None]) -> None:
        self._book, self._note, self._cells = book, note, 0
        formats = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        styles = dict(enumerate(formats.get(style.numFmtId, "") for style in book._cell_styles))
        self._percent_styles = {style for style, shown_as in styles.items() if _is_percentage(shown_as)}
        self._currencies = {style: _currency(shown_as) for style, shown_as in styles.items()}

    def is_visible(self, worksheet: Any) -> bool:
        if worksheet.sheet_state != "visible":
            self._note(f"The hidden sheet {quoted(worksheet.title)} was not read.")
        return bool(worksheet.sheet_state == "visible")

    def sheet(self, worksheet: Any) -> Sheet:
        book, sheet = self._book, Sheet(worksheet.title, {})
        with worksheet._get_source() as source:
            parser = _Parser(
                source, worksheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
            )
            for number, cells in parser.parse():
                if row := {cell["column"]: value for cell in cells if (value := self._value(cell)) is not None}:
                    sheet.rows[number] = row
                    self._count(len(row))
        sheet.rows = dict(sorted(sheet.rows.items()))
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            self._fill_down(sheet, merged)
        if any(parser.row_dimensions.get(str(number), {}).get("hidden") in ("1", "true") for number in sheet.rows):
            self._note(f"The sheet {quoted(worksheet.title)} has hidden rows, which count like the others.")
        return sheet

    def _value(self, cell: dict[str, Any]) -> Value | None:
        value = cell["value"]
        if value is None or isinstance(value, Unreadable):
            return value
        if cell["data_type"] == "e":
            return Unreadable(str(value), f"The cell holds the error {quoted(str(value))}.")
        if cell["data_type"] == "d":
            return Unreadable(str(value), "The cell holds a date or a time of day. Format it as a number or as text.")
        if isinstance(value, str):
            return value.replace("_x000D_", "") if value.strip() else None
        if isinstance(value, bool):
            return value
        if currency := self._currencies.get(cell["style_id"]):
            value = Money(value)
            value.currency = currency
        return Percentage(value) if cell["style_id"] in self._percent_styles else value

    def _fill_down(self, sheet: Sheet, merged: Any) -> None:
        """A merged cell's value holds for each of its rows that has anything else in it."""
        if (value := sheet.rows.get(merged.min_row, {}).get(merged.min_col)) is not None:
            numbers = range(merged.min_row + 1, min(merged.max_row, next(reversed(sheet.rows))) + 1)
            self._count(len(numbers))
            for number in numbers:
                if number in sheet.rows:
                    sheet.rows[number][merged.min_col] = value

    def _count(self, cells: int) -> None:
        self._cells += cells
        refuse_too_many(self._cells)


def _is_percentage(number_format: str) -> bool:
    """A quoted or escaped sign is only a label, and does not scale the number."""
    return "%" in "".join(number_format.replace("\\%", "").split('"')[::2])


def _currency(number_format: str) -> str | None:
    """Only where the format names one: a bare $ stands for whatever currency the reader's machine has."""
    named = re.search(r'\[\$([^-\]]+)|"([^"]+)"|([€£₺¥])', number_format)
    return currency_in(named[named.lastindex or 0]) if named else None
