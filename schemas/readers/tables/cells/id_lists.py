"""A cell that lists tasks. An id may itself hold a comma or a space, so the known ids decide how it is split."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress

from schemas.common.errors import FaultCode
from schemas.common.words import quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import CellError, Value, shown
from schemas.readers.tables.cells.values import says_nothing
from schemas.readers.tables.cells.vocabulary import plain_word, word_set

AND, OR = "and|ve|und|et|y", "or|veya|oder|ou|o"
_NO_TASK = word_set("0, nil, no, start, end, yok, kein, keine, aucun, aucune, néant, ninguno, ninguna, 없음")
_NO_TASK_SIGNS = re.compile(r"0[.,]0+|-1|[/_.\u2205\u00d8]+|\[\s*\]|\(\s*\)|\{\s*\}|set\(\)")
_WHOLE = re.compile(r"0*(\d+)(\.0+)?")
_NUMBERED = re.compile(r"([^\W\d]{1,10}|#)[ ._-]?(\d+)")
_ENCLOSED = re.compile(r"\[(.*)\]|\((.*)\)|\{(.*)\}|'([^']*)'|\"([^\"]*)\"", re.DOTALL)
_FINISH_TO_START = re.compile(r"(.+?)\s*FS(\s*\+\s*0\D*)?")
_RANGE = re.compile(r"\s*(?:[-\u2013\u2014~]|\.\.+|\u2026|\s(?:to|bis|à)\s)\s*")
_MOST_IN_A_RANGE, _LONGEST_RANGE_TEXT = 1_000, 200


def id_key(text: str) -> str:
    """A spreadsheet drops the zeros of 007, and a database export adds one to make 7.0."""
    return (
        whole[1]
        if (whole := _WHOLE.fullmatch(text))
        else " ".join(unicodedata.normalize("NFC", text).casefold().split())
    )


class IdLists:
    def __init__(self, names: Mapping[str, str | None], other_ids: Mapping[str, str] | None = None) -> None:
        """`names` has each task's name by its id, in the table's order. `other_ids` has ids by another column."""
        self._by_other_id = {id_key(text): [task] for text, task in (other_ids or {}).items() if task in names}
        self._ids = {task: place for place, task in enumerate(names)}
        self.ids = list(names)
        self._by_key, self._by_name, self._by_number = (defaultdict[str, list[str]](list) for _ in range(3))
        for task, name in names.items():
            self._by_key[id_key(task)].append(task)
            self._by_name[id_key(name or "")].append(task)
            if numbered := _NUMBERED.fullmatch(task):
                self._by_number[id_key(numbered[2])].append(task)
        self._numbers = sorted(int(key) for key in self._by_key if key.isdecimal() and len(key) <= _LONGEST_RANGE_TEXT)
        self._are_letters = all(len(task) == 1 and task.isalpha() for task in names)

    def read(self, value: Value, findings: Findings, joint: str = AND) -> list[str]:
        """`joint` has the words that may stand between two ids. An unknown id is passed on, to be refused later."""
        text = shown(value)
        is_no_task = says_nothing(value) or plain_word(text) in _NO_TASK or _NO_TASK_SIGNS.fullmatch(text)
        if is_no_task and text not in self._ids and (says_nothing(value) or not self.task(text)):
            return []
        separators = (
            r"[;|\r\n\uff1b]",
            "[,\u3001\uff0c]",
            rf"(?:^|\s)(?i:{joint})\s" + ("|[&+]" if joint == AND else ""),
            "/",
            r"\s",
        )
        ids = self._split(text, separators, findings)
        if isinstance(value, float) and not self._are_known(ids):
            raise CellError(
                f"There is no task {text}. If the spreadsheet made a number of a list, use semicolons.",
                FaultCode.UNKNOWN_TASK,
            )
        if joint == AND and "/" in text and len(ids) > 1 and not any("/" in task for task in ids):
            findings.note(f"A slash between tasks, as in {quoted(text)}, was read as 'and'.", Risk.FIGURE, "slash")
        return ids

    def known(self, value: Value, joint: str = AND) -> list[str] | None:
        """The tasks in the cell, or None if it holds anything else."""
        with suppress(CellError):
            if self._are_known(ids := self.read(value, Findings(), joint)):
                return ids
        return None

    def task(self, text: str) -> str | None:
        """The one task that this is the id or the name of."""
        if text in self._ids:
            return text
        key, numbered = id_key(text), _NUMBERED.fullmatch(text)
        same = self._by_key.get(key) or (self._by_name.get(key) if key else None)
        if not same and (by_digits := self._by_digits(key, numbered)):
            same = self._by_other_id.get(key) or by_digits  # a column that holds the whole text knows better
        return same[0] if same and len(same) == 1 else None

    def _by_digits(self, key: str, numbered: re.Match[str] | None) -> list[str] | None:
        """As 2 stands for T2, and "Task 2" for 2."""
        if numbered and plain_word(numbered[1]) in ("", "t", "task", "tasks", "op", "no"):
            return self._by_key.get(id_key(numbered[2]))
        return self._by_number.get(key)

    def _are_known(self, ids: list[str]) -> bool:
        return all(task in self._ids for task in ids)

    def _split(self, text: str, separators: tuple[str, ...], findings: Findings) -> list[str]:
        if task := self.task(text):
            for separator in separators[:2]:
                pieces = _pieces(text, separator)
                if text == task and len(pieces) > 1 and self._are_known(pieces):
                    raise CellError(
                        f"{quoted(text)} is ambiguous: it is one task's id, and a list of others.", FaultCode.AMBIGUOUS
                    )
            return [task]
        if len(text) < 10_000 and (enclosed := _ENCLOSED.fullmatch(text)) and text[1:2] != text[:1]:
            ids = self._split(enclosed[enclosed.lastindex or 0].strip(), separators, findings)
            if self._are_known(ids):
                return ids
        if ids := self._shorthand(text, findings):
            return ids
        if not separators:
            return [text]
        ids = [task for piece in _pieces(text, separators[0]) for task in self._split(piece, separators[1:], findings)]
        return ids if len(separators) > 3 or self._are_known(ids) else [text]

    def _shorthand(self, text: str, findings: Findings) -> list[str]:
        """Such as 3FS from a project plan, the range 11-14, or DF for the tasks D and F."""
        if len(text) > _LONGEST_RANGE_TEXT:
            return []
        if (link := _FINISH_TO_START.fullmatch(text)) and (task := self.task(link[1])):
            return [task]
        if self._are_letters and len(set(text)) == len(text) and self._are_known(list(text)):
            return list(text)
        ends = [self.task(piece) or "" for piece in _RANGE.split(text)]
        if len(ends) < 2 or not self._are_known(ends):
            return []
        ids = self._between(*ends) if len(ends) == 2 else ends
        if len(ids) > len(ends):
            note = f"A link like {quoted(text)} was read as a range: those two tasks, and all between them."
            findings.note(note, Risk.FIGURE, "range")
        return ids

    def _between(self, first: str, last: str) -> list[str]:
        """By number where the ids are numbers, and otherwise by row."""
        if id_key(first).isdecimal() and id_key(last).isdecimal():
            start, end = (bisect_left(self._numbers, int(id_key(task))) for task in (first, last))
            between = [task for number in self._numbers[start:end] for task in self._by_key.get(str(number), ())]
        else:
            between = self.ids[self._ids[first] : self._ids[last] + 1]
        if len(between) > _MOST_IN_A_RANGE:
            raise CellError(f"A range may hold {_MOST_IN_A_RANGE:,} tasks at most.", FaultCode.TOO_LARGE)
        return list(dict.fromkeys([first, *between, last]))


def _pieces(text: str, separator: str) -> list[str]:
    return [piece.strip() for piece in re.split(separator, text) if piece.strip()]
