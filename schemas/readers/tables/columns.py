"""The headings of each table, and the ways people write them."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping

from schemas.metrics import Metric
from schemas.readers.tables.grid import Row, Value, shown
from schemas.readers.tables.units import split_unit

HEADER_SEARCH_ROWS = 100
_LONGEST_HEADING = 80
_NEARLY_THE_SAME = 0.82
_CHANGES_THE_MEANING = re.compile(r"\b(or|any|not|non)\b", re.IGNORECASE)


def plain_word(text: str) -> str:
    """Without case, accents, spaces or punctuation, and with the four Turkish i's as one."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_HEADING].replace("\u0131", "i")).casefold()
    return "".join(char for char in letters if char.isalnum())


class Vocabulary:
    def __init__(self, aliases: Mapping[str, str], has_units: bool = False) -> None:
        """For each name, its other spellings, with commas between."""
        self.names, self._has_units = tuple(aliases), has_units
        self._meanings = {
            plain_word(alias): name for name, others in aliases.items() for alias in (name, *others.split(",")) if alias
        }

    def meaning(self, value: Value | None) -> str | None:
        return self._meanings.get(self._key(value))

    def is_own_name(self, value: Value) -> bool:
        return self._key(value) == plain_word(self.meaning(value) or "")

    def nearly(self, value: Value, missing: Collection[str]) -> str | None:
        """The missing name that this may be a slip for, or holds among other words."""
        spellings = [spelling for spelling, name in self._meanings.items() if name in missing]
        close = difflib.get_close_matches(self._key(value), spellings, 1, _NEARLY_THE_SAME)
        words = map(plain_word, re.findall(r"[^\W_]+", shown(value)[:_LONGEST_HEADING]))
        close += (word for word in words if word in spellings and self._meanings[word] not in ("id", "name"))
        return self._meanings[close[0]] if close else None

    def count_headings(self, row: Row) -> int:
        return len({self.meaning(value) for value in list(row.values())[:1000]} - {None})

    def _key(self, value: Value | None) -> str:
        text = shown(value)[:_LONGEST_HEADING]
        if not self._has_units or plain_word(text) in self._meanings:
            return plain_word(text)
        bare, unit = split_unit(text)
        return plain_word(text if _CHANGES_THE_MEANING.search(unit) else bare)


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
        "after_all": "predecessors, and predecessors, predecessors and, predecessors all",
        "after_any": "or predecessors, predecessors or, predecessors any",
        "earliest_station": "",
        "latest_station": "",
        "keep_together": "",
        "keep_apart": "",
        "current_station": "",
    },
    has_units=True,
)
GOAL_COLUMNS = Vocabulary({"metric": "goal", "target": "", "limit": "", "priority": "", "weight": ""})
METRICS = Vocabulary({metric.value: "" for metric in Metric} | {"recycled": "recycled mass"})
