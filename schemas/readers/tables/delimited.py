"""CSV and TSV. The delimiter is the one under which the task table's headings appear."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from schemas.errors import MalformedInputError
from schemas.readers.tables.columns import HEADER_SEARCH_ROWS, TASK_COLUMNS
from schemas.readers.tables.grid import Row, Sheet, refuse_too_many

_DELIMITERS = ",;\t|"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(\r\n|\r|\n)', re.IGNORECASE)
_MOST_SEARCHED = 200_000  # characters


def read_delimited(text: str) -> Sheet:
    text = text.removesuffix("\x1a")
    if "\0" in text:
        raise MalformedInputError("The file is not text. Expected JSON, CSV, TSV or an xlsx workbook.")
    hint = _EXCEL_HINT.match(text)
    if hint and hint[1] in _DELIMITERS:
        delimiter, text = hint[1], text[hint.end() :]  # a spreadsheet does not count that line either
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _most_headings(text[:_MOST_SEARCHED], each))
    sheet, cells, number = Sheet(None, {}, delimiter), 0, 0
    try:
        for number, fields in enumerate(_records(text, delimiter), 1):
            refuse_too_many(cells := cells + max(1, len(fields)) // 4 + sum(map(bool, fields)))
            if row := _row(fields):
                sheet.rows[number], sheet.widths[number] = row, len(fields)
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quoted cell does not end at its closing quote"
        raise MalformedInputError(f"Row {number + 1} cannot be read: {cause}. Check its quotes.") from None
    return sheet


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    if '"' in text:  # spaces between a closing quote and the delimiter are harmless
        text = re.sub(f'(?<=[^"{re.escape(delimiter)}\\s])" +(?=[{re.escape(delimiter)}\\r\\n]|$)', '"', text)
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)


def _row(fields: list[str]) -> Row:
    """Exports write ="007" to keep a spreadsheet from dropping the zeros."""
    return {
        column: field[2:-1] if field.startswith('="') and field.endswith('"') else field
        for column, field in enumerate(fields, 1)
        if field.strip()
    }


def _most_headings(text: str, delimiter: str) -> int:
    most = 0
    with suppress(csv.Error):
        for fields in islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), HEADER_SEARCH_ROWS):
            most = max(most, TASK_COLUMNS.count_headings(_row(fields)))
    return most
