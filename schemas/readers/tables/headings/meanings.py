"""What one heading of the task table means."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from schemas.fields.exports import EXPORT_COLUMNS
from schemas.fields.task_table import TASK_TABLE
from schemas.readers.tables.cells.units import is_unit, label_readings
from schemas.readers.tables.cells.vocabulary import LONGEST_HEADING, Vocabulary, plain_word, plain_words, word_set
from schemas.readers.tables.headings import spellings

IGNORE, PART_DATA = "ignore", "part_data"  # what a caller may say besides a field; the second is for a sheet
CHANGEOVERS, RETURN_CHANGEOVERS = OF_CHANGEOVERS = ("changeovers", "return_changeovers")  # for a sheet too
# These only add to a task, so a cell in one of them makes no row a task. A table may have several columns of each.
TASK_NOTE, IN_PRODUCTS, PAID_FOR = ADDITIONS = ("task_note", "in_products", "paid_for")
COLUMNS = {field.column: field for field in (*TASK_TABLE, *EXPORT_COLUMNS)}
FIELDS = Vocabulary({field.column: field.headings.preferred for field in TASK_TABLE})
# A heading alone gives no column one of these meanings. The table must be of the kind that has such columns.
OF_EXPORTS = tuple(field.column for field in EXPORT_COLUMNS)
AMOUNTS = tuple(name for name, field in COLUMNS.items() if field.dimension and not field.spread_of)
SPREADS = tuple(name for name, field in COLUMNS.items() if field.spread_of)
TIME_SPREADS = tuple(name for name in SPREADS if COLUMNS[name].spread_of == "time")
LINKS = ("after_all", "after_any", "successors")
# These are read under any of their headings, and a cell that does not fit is refused. A user's own column may have the
# heading of any other field, so that is read only where its cells fit.
_CORE = re.findall(
    r"\w+",
    "id name action recyclable_fraction hazardous required keep_together keep_apart earliest_station latest_station "
    "current_station",
)
READ_IF_THEY_FIT = frozenset(COLUMNS).difference(_CORE, AMOUNTS, LINKS)


class Rank(IntEnum):
    """Of two columns that could hold a field, the one of lower rank does."""

    MAPPED = 0
    BY_KIND = 1  # the table is a bill of materials, a routing or a time study, which has such a column
    OWN_NAME = 2
    PREFERRED = 3
    USUAL = 4
    DOUBTFUL = 5


class Meaning(NamedTuple):
    field: str
    rank: Rank
    unit: str = ""
    has_suffix: bool = False  # its unit stands after the name, with no brackets
    product: str = ""  # in a table with a column of times for each product


def _spellings(fields: Sequence[str]) -> dict[str, Meaning]:
    known = {plain_word(field): Meaning(field, Rank.OWN_NAME) for field in fields}
    for index, rank in enumerate((Rank.PREFERRED, Rank.USUAL, Rank.DOUBTFUL)):
        for field in fields:
            listed = COLUMNS[field].headings[index]
            for word, _, unit in (each.rstrip(")").partition("(") for each in listed.split(",") if each):
                known.setdefault(plain_word(word), Meaning(field, rank, unit))
    return known


_SPELLINGS = _spellings(FIELDS.names)
_IN_EXPORTS = {field: _spellings([field]) for field in OF_EXPORTS}
_STEMS = {field: tuple(word_set(stems)) for field, stems in spellings.STEMS.items()}
_MEANS_ANY, _MEANS_SOMETHING_ELSE = word_set(spellings.MEANS_ANY), word_set(spellings.MEANS_SOMETHING_ELSE)
_ADDS_NOTHING, _STARTS_A_COUNT = word_set(spellings.ADDS_NOTHING), word_set(spellings.STARTS_A_COUNT)
_TURNS, _ENDS_BY_TURNING = word_set(spellings.TURNS_IT_ROUND), word_set(spellings.ENDS_BY_TURNING_IT_ROUND)
_BESIDE_A_PART = word_set(spellings.BESIDE_A_PART)
_INVERTED = re.compile(r"0\s*=\s*(y|true)|1\s*=\s*(n|false)", re.IGNORECASE)
_TIME_WORDS, _OTHER_TIMES = word_set(spellings.TIME_WORDS), word_set(spellings.OTHER_TIMES)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    heading = re.sub(r"#|\u2116", " no ", heading[:LONGEST_HEADING])
    heading = re.sub(r"(?i)\(?\bif any\b\)?|\bor \w+s$", "", heading).strip()  # these make no OR link
    if _INVERTED.search(heading):
        return None
    meanings = [
        known._replace(unit=unit or known.unit, has_suffix=has_suffix)
        for name, unit, has_suffix in label_readings(heading)
        if (known := _SPELLINGS.get(plain_word(name))) and _keeps_its_meaning(known.field, unit, has_suffix)
    ]
    in_seconds = [each for each in meanings if each.field == "time" and each.unit in ("s", "S")]  # it is not "Times"
    return next(iter(in_seconds or meanings), None) or _by_its_words(heading)


@lru_cache(maxsize=4096)
def rank_in_exports(heading: str, field: str) -> Rank | None:
    """How surely the heading names this field of an export. Odoo ends one with the key that it exports, such as /id."""
    heading = re.sub(r"#|\u2116", " no ", heading[:LONGEST_HEADING])
    heading = re.sub(r"(?i)/(id|name|display.name|default.code|external id|internal reference)$", "", heading)
    readings = (name for name, _, has_suffix in label_readings(heading) if not has_suffix or "%" in heading)
    if known := next(filter(None, (_IN_EXPORTS[field].get(plain_word(name)) for name in readings)), None):
        return known.rank
    telling = [word for word in plain_words(heading) if word not in _BESIDE_A_PART]  # as in "BOM child item no"
    return Rank.PREFERRED if telling == [{"parent_part": "parent", "item_code": "child"}.get(field)] else None


def field_in_exports(heading: str) -> str | None:
    ranks = {field: rank for field in OF_EXPORTS if (rank := rank_in_exports(heading, field)) is not None}
    return min((field for field in ranks if ranks[field] < Rank.DOUBTFUL), key=ranks.__getitem__, default=None)


def _keeps_its_meaning(field: str, unit: str, has_suffix: bool) -> bool:
    """As "Predecessors (OR)" and "Hazardous (not)" do not."""
    words = set(plain_words(unit))
    if field == "cost_per":
        return not unit
    if field == "setup":  # "Setup (min)" and "Fixture (EUR)" hold figures
        return not is_unit(unit) and words.isdisjoint(_TIME_WORDS)
    if field in (*AMOUNTS, *SPREADS, "tool_cost", "tool_time"):
        return True
    return words.isdisjoint({"or", "any", "not", "non"}) and not (
        field in LINKS and (has_suffix or words & (_MEANS_ANY | _MEANS_SOMETHING_ELSE | _ENDS_BY_TURNING))
    )


def _by_its_words(heading: str) -> Meaning | None:
    words = plain_words(heading)
    if any(word.startswith(stems) for word in words for stems in _STEMS.values()):
        return _link_by_its_words(words)
    if words[1:] and words[-1].isdigit() and (known := _SPELLINGS.get("".join(words[:-1]))) and known.field in LINKS:
        return known  # "Pred 2"
    *_, (name, unit, _) = label_readings(heading)
    if not _TIME_WORDS.isdisjoint(words) and _OTHER_TIMES.isdisjoint(plain_words(name)) and len(words) < 7:
        return Meaning("time", Rank.DOUBTFUL, unit)
    return None


def _link_by_its_words(words: list[str]) -> Meaning | None:
    """None where it is unclear which way the links run, so that the table is refused."""
    fields = [field for field, stems in _STEMS.items() if any(word.startswith(stems) for word in words)]
    others = {word for word in words if not word.startswith(_STEMS[fields[0]]) and not word.isdigit()}
    ends_by_turning = words[-1] in _ENDS_BY_TURNING and words[-2:] not in (["one", "of"], ["any", "of"])
    is_turned = (not _TURNS.isdisjoint(words) and "on" not in words) or ends_by_turning
    if len(fields) > 1 or is_turned or others & _MEANS_SOMETHING_ELSE or words[0] in _STARTS_A_COUNT:
        return None
    if others & _MEANS_ANY:
        is_plain_choice = fields == ["after_all"] and others <= _ADDS_NOTHING - {"and", "all"} | _MEANS_ANY | {"of"}
        return Meaning("after_any", Rank.USUAL) if is_plain_choice else None
    return Meaning(fields[0], Rank.USUAL if others <= _ADDS_NOTHING else Rank.DOUBTFUL)


def resembles(heading: str) -> str | None:
    """The field that one of its words names, as in "Labour cost"."""
    named = (known for word in plain_words(heading) if (known := _SPELLINGS.get(word)) and known.rank < Rank.DOUBTFUL)
    return next((known.field for known in named if known.field not in ("id", "name", *READ_IF_THEY_FIT)), None)


def unit_in(heading: str) -> str:
    """For a heading whose name is not known."""
    *_, (_, unit, _) = label_readings(heading)
    return unit
