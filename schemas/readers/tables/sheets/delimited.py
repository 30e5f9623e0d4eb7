"""CSV and TSV. The delimiter is the one under which the task table's headings appear, or else the rows line up."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from schemas.common.errors import MalformedInputError
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, Row, Sheet, refuse_too_many
from schemas.readers.tables.headings.mapping import ColumnMapping

_DELIMITERS = ",;\t|"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(\r\n|\r|\n)', re.IGNORECASE)
_MOST_SEARCHED = 200_000  # characters
_EMPTY_CELLS_FOR_ONE = 4  # against the limit, in a row that is mostly empty


def read_delimited(text: str, mapping: ColumnMapping) -> Sheet:
    text = text.removesuffix("\x1a")
    if "\0" in text:
        raise MalformedInputError("The file is not text. Expected JSON, CSV, TSV or an xlsx workbook.")
    hint = _EXCEL_HINT.match(text)
    if hint and hint[1] in _DELIMITERS:
        delimiter, text = hint[1], text[hint.end() :]  # a spreadsheet does not count that line either
    else:
        delimiter = _likeliest_delimiter(text[:_MOST_SEARCHED], mapping)
    sheet, cells, number = Sheet(None, {}, delimiter), 0, 0
    try:
        for number, fields in enumerate(_records(text, delimiter), 1):
            filled = sum(map(bool, fields))
            refuse_too_many(cells := cells + max(filled, len(fields) // _EMPTY_CELLS_FOR_ONE))
            if row := _row(fields):
                sheet.rows[number], sheet.widths[number] = row, len(fields)
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quoted cell does not end at its closing quote"
        raise MalformedInputError(f"Row {number + 1} cannot be read: {cause}. Check its quotes.") from None
    return sheet


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    if '"' in text:  # spaces between a closing quote and the delimiter are harmless
        text = re.sub(f'(?<=[^"{re.escape(delimiter)}\\s])" +(?=[{re.escape(delimiter)}\\r\\n]|$)', '"', text)
    if delimiter != " ":  # those before an opening quote are too, while others may be the indents of a bill
        text = re.sub(f'(?<![^{re.escape(delimiter)}\\r\\n]) +(?="|=")', "", text)
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter == " ", strict=True
    )


def _row(fields: list[str]) -> Row:
    """Exports write ="007" to keep a spreadsheet from dropping the zeros."""
    return {
        column: field[2:-1] if field.startswith('="') and field.endswith('"') else field
        for column, field in enumerate(fields, 1)
        if field.strip()
    }


def _likeliest_delimiter(text: str, mapping: ColumnMapping) -> str:
    """Spaces are the last resort, since a title's words would pass for headings."""
    fits = {delimiter: _fit(text, delimiter, mapping) for delimiter in _DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    return " " if fits[best] < (0, 0.6) and _fit(text, " ", mapping) > fits[best] else best


def _fit(text: str, delimiter: str, mapping: ColumnMapping) -> tuple[int, float]:
    """The most fields that one row names, if that is two or more, and the share of rows of the commonest width."""
    most, widths = 0, Counter[int]()
    with suppress(csv.Error):
        records = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        for fields in islice(filter(None, records), HEADER_SEARCH_ROWS):
            most = max(most, len(mapping.fields_in(_row(fields))))
            widths[len(fields)] += 1
    lined_up = max((count for width, count in widths.items() if width > 1), default=0)
    return most if most > 1 else 0, lined_up / max(1, widths.total())
