"""A file's own columns with what we take each for, so that a user can correct that before it is read."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Any

from schemas.readers.findings import Findings
from schemas.readers.tables.cells.grid import Sheet, letter_of, shown
from schemas.readers.tables.cells.vocabulary import plain_word
from schemas.readers.tables.columns.header import candidates
from schemas.readers.tables.dialect import Dialect
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.headings.meanings import COLUMNS, IGNORE, Meaning
from schemas.readers.tables.lists.changeover_sheets import listed_setups
from schemas.readers.tables.lists.products import listed_products
from schemas.readers.tables.lists.settings import gives_a_volume
from schemas.readers.tables.task_sheet import header_of_a_bill, understand

_MOST_COLUMNS, _SAMPLES, _LONGEST = 100, 3, 40


def describe_columns(sheets: Sequence[Sheet], dialect: Dialect, has_volume: bool) -> dict[str, Any]:
    described: dict[str, Any] = {"sheet": None, "columns": [], "other_sheets": [], "choices": [*COLUMNS, IGNORE]}
    mapping = ColumnMapping(dialect.column or ())
    of_a_bill = header_of_a_bill(sheets, dialect, mapping)
    for header in [of_a_bill] if of_a_bill else candidates(sheets, dialect.sheet, mapping)[:1]:
        has_volume = has_volume or gives_a_volume(sheets, header.sheet.rows.get(header.row, {}))
        table, columns, _ = understand(
            header, mapping, Findings(), listed_products(sheets), listed_setups(sheets, mapping), has_volume
        )
        spellings = Counter(plain_word(shown(heading)) for heading in table.headings.values())
        body = [row for number, row in islice(header.sheet.rows.items(), 1000) if number > header.row]
        for column in sorted([*columns.meanings, *columns.unread])[:_MOST_COLUMNS]:
            heading = shown(table.headings.get(column))
            is_distinct = 0 < len(heading) <= _LONGEST and spellings[plain_word(heading)] == 1
            described["columns"].append(
                {
                    "key": heading if is_distinct else f"${letter_of(column)}",
                    "letter": letter_of(column),
                    "heading": heading[:_LONGEST],
                    "field": _as_mapped(columns.meanings[column]) if column in columns.meanings else None,
                    "samples": [shown(row[column])[:_LONGEST] for row in body if column in row][:_SAMPLES],
                }
            )
        described["choices"] += [_as_mapped(each) for each in columns.meanings.values() if each.product]
        described["sheet"] = header.sheet.name
        described["other_sheets"] = [each.name for each in sheets if each is not header.sheet and each.rows]
    return described


def _as_mapped(meaning: Meaning) -> str:
    return f"{meaning.field}:{meaning.product}" if meaning.product else meaning.field
