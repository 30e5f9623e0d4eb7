"""The caller's word on what a column or sheet holds, for headings that we do not know."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from schemas.common.words import quoted
from schemas.readers.tables.cells.grid import Row, letter_of, shown
from schemas.readers.tables.cells.units import is_unit
from schemas.readers.tables.cells.vocabulary import plain_word
from schemas.readers.tables.headings.meanings import (
    ADDITIONS,
    COLUMNS,
    IGNORE,
    OF_CHANGEOVERS,
    OF_EXPORTS,
    PART_DATA,
    TIME_SPREADS,
    Meaning,
    Rank,
    field_in_exports,
    meaning_of,
    unit_in,
)
from schemas.wire.strict import suggestion

MAPPING_FORM = "HEADING=FIELD"
_MOST_COLUMNS_SEARCHED = 200


class Mapped(NamedTuple):
    key: str  # a heading, a column's letter, or a sheet's name
    field: str
    unit: str = ""
    product: str = ""


def parse_mapping(text: str) -> Mapped:
    """Raises ValueError. The field may have a unit, as in "Kolom B=time (min)", and a product, as in "time:tv21"."""
    key, _, field = map(str.strip, text.rpartition("="))
    if not key:
        raise ValueError(f"{quoted(text)} is not like {MAPPING_FORM}.")
    if field.lower() in (IGNORE, PART_DATA, *OF_CHANGEOVERS, *OF_EXPORTS):
        return Mapped(key, field.lower())
    field, product = _with_a_product(field)
    if not (meaning := meaning_of(field)) or meaning.rank is Rank.DOUBTFUL:
        raise ValueError(f"Unknown field {quoted(field)}. {suggestion(field, (*COLUMNS, IGNORE))}")
    if product and meaning.field not in ("time", *TIME_SPREADS):
        raise ValueError(
            f"Only a time or its spread can have a column for each product, and {quoted(field)} is neither."
        )
    return Mapped(key, meaning.field, meaning.unit, product)


def _with_a_product(field: str) -> tuple[str, str]:
    """The colon of "time (mm:ss)" parts nothing."""
    parted = re.fullmatch(r"((?:[^:(]|\([^()]*\))*):(.*)", field[:400])
    return (parted[1].strip(), parted[2].strip()) if parted else (field, "")


def how_to_map(key: str, field: str) -> str:
    """A shell leaves a dollar sign alone only between single quotes."""
    return f"--column '{key[:60]}={field}'" if "$" in key else f'--column "{key[:60]}={field}"'


class ColumnMapping:
    def __init__(self, entries: Sequence[Mapped] = ()) -> None:
        self.entries = entries
        self._used: set[str] = set()

    def for_heading(self, heading: str) -> Mapped | None:
        """An exact match wins over one in another case or spacing."""
        exact = (entry for entry in reversed(self.entries) if entry.key == heading)
        loose = (entry for entry in reversed(self.entries) if plain_word(entry.key) == (plain_word(heading) or None))
        return next(exact, None) or next((entry for entry in loose if not entry.key.startswith("$")), None)

    def meaning(self, heading: str) -> Meaning | None:
        """The caller's, or else the usual one."""
        entry = self.for_heading(heading) if self.entries else None
        return _meaning(entry, heading) if entry else meaning_of(heading)

    def fields_in(self, row: Row) -> frozenset[str]:
        """Those that the row would name as a header. Doubtful spellings and notes alone make none."""
        texts = [shown(value) for value in islice(row.values(), _MOST_COLUMNS_SEARCHED) if isinstance(value, str)]
        meanings = [each for text in texts if (each := self.meaning(text)) and each.field not in (IGNORE, *ADDITIONS)]
        others = (text.removesuffix("1") for text in texts if not self.meaning(text))  # "Level 1" is a level too
        of_exports = set(filter(None, map(field_in_exports, others)))
        is_header = of_exports or any(each.rank < Rank.DOUBTFUL for each in meanings)
        return frozenset(of_exports.union(each.field for each in meanings) if is_header else ())

    def take_sheet(self, name: str | None) -> str | None:
        """The field that a whole sheet was mapped to."""
        entry = self.for_heading(name) if name else None
        self._used.update([entry.key] if entry else [])
        return entry.field if entry else None

    def take_columns(self, headings: Row, columns: Iterable[int], by_letter: bool = True) -> dict[int, Meaning]:
        """A letter names its column unless it is also a heading. With $ before it, it always does."""
        by_key, found = {entry.key: entry for entry in self.entries}, {}
        spelled = {plain_word(shown(heading)) for heading in headings.values()}
        for column in columns if self.entries else ():
            heading, letter = shown(headings.get(column)), letter_of(column)
            lettered = by_key.get(f"${letter}") or (None if letter.lower() in spelled else by_key.get(letter))
            entry = (lettered if by_letter else None) or self.for_heading(heading)
            if entry and entry.field not in OF_CHANGEOVERS:
                self._used.add(entry.key)
                found[column] = _meaning(entry, heading)
        return found

    @property
    def unused(self) -> list[str]:
        return [entry.key for entry in self.entries if entry.key not in self._used]


def _meaning(entry: Mapped, heading: str) -> Meaning:
    usual = meaning_of(heading)
    unit = usual.unit if usual and usual.field == entry.field else unit_in(heading)
    unit = unit if is_unit(unit) or not entry.product else ""  # or it is the product's name
    return Meaning(entry.field, Rank.MAPPED, entry.unit or unit, product=entry.product)
