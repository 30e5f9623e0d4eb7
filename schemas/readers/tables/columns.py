"""The headings of each table, and the ways people write them."""

import difflib
import re
import unicodedata
from collections.abc import Mapping

from schemas.readers.tables.grid import Row, Value, shown

HEADER_SEARCH_ROWS = 100
_LONGEST_HEADING = 80
_NEARLY_THE_SAME = 0.82
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def plain_word(text: str) -> str:
    """Without case, accents, spaces or punctuation, and with the four Turkish i's as one."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_HEADING].replace("\u0131", "i")).casefold()
    return "".join(char for char in letters if char.isalnum())


class Vocabulary:
    def __init__(self, aliases: Mapping[str, str]) -> None:
        """For each name, its other spellings, with commas between."""
        self.names = tuple(aliases)
        self._meanings = {
            plain_word(alias): name for name, others in aliases.items() for alias in (name, *others.split(",")) if alias
        }

    def meaning(self, value: Value | None) -> str | None:
        return self._meanings.get(_key(value))

    def is_own_name(self, value: Value) -> bool:
        return _key(value) == plain_word(self.meaning(value) or "")

    def nearly(self, value: Value) -> str | None:
        """The name that this may be a slip for."""
        close = difflib.get_close_matches(_key(value), map(plain_word, self.names), 1, _NEARLY_THE_SAME)
        return self._meanings[close[0]] if close else None

    def count_headings(self, row: Row) -> int:
        return len({self.meaning(value) for value in list(row.values())[:1000]} - {None})


def _key(value: Value | None) -> str:
    """A unit in brackets does not count."""
    return plain_word(_UNIT.sub("", shown(value)[:_LONGEST_HEADING]))


TASK_COLUMNS = Vocabulary(
    {
        "id": "task id, task no, task number, part id, part no, part number, task",
        "name": "task name, part name",
        "action": "",
        "time": "task time, duration",
        "revenue": "unit revenue",
        "cost": "task cost",
        "demand": "",
        "weight": "mass",
        "recyclable_fraction": "recyclable, recyclable percent, recyclable percentage",
        "hazardous": "hazard, is hazardous",
        "required": "is required, mandatory",
        "after_all": "predecessors, and predecessors",
        "after_any": "or predecessors",
        "earliest_station": "",
        "latest_station": "",
        "keep_together": "",
        "keep_apart": "",
        "current_station": "",
    }
)
GOAL_COLUMNS = Vocabulary({"metric": "goal", "target": "", "limit": "", "priority": "", "weight": ""})
