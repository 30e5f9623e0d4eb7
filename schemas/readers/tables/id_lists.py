"""A cell that lists tasks. An id may itself hold a comma or a space, so the known ids decide how it is split."""

import re
from collections import defaultdict
from collections.abc import Iterable

from schemas.readers.tables.grid import CellError, Value, shown
from schemas.readers.tables.table import says_nothing
from schemas.wire.fields import quoted

_WHOLE = re.compile(r"0*(\d+)(\.0+)?")


class IdLists:
    def __init__(self, ids: Iterable[str]) -> None:
        self._ids = set(ids)
        self._by_number: defaultdict[str, list[str]] = defaultdict(list)
        for task in self._ids:
            if whole := _WHOLE.fullmatch(task):
                self._by_number[whole[1]].append(task)

    def read(self, value: Value, joint: str) -> list[str]:
        """`joint` is the word that may stand between two ids. An unknown id is passed on, to be refused later."""
        text = shown(value)
        if text not in self._ids and (says_nothing(value) or (text == "0" and not self._known(text))):
            return []
        ids = self._split(text, (r"[;|\r\n]", rf",|\s(?i:{joint})\s", r"\s"))
        if isinstance(value, float) and not self._ids.issuperset(ids):
            raise CellError(f"There is no task {text}. If the spreadsheet made a number of a list, use semicolons.")
        return ids

    def _split(self, text: str, separators: tuple[str, ...]) -> list[str]:
        if not separators:
            return [self._known(text) or text]
        pieces = [piece.strip() for piece in re.split(separators[0], text) if piece.strip()]
        if text in self._ids:
            if len(pieces) > 1 and self._ids.issuperset(pieces):
                raise CellError(f"{quoted(text)} is ambiguous: it is one task's id, and a list of others.")
            return [text] if len(pieces) > 1 else self._split(text, separators[1:])
        ids = [task for piece in pieces for task in self._split(piece, separators[1:])]
        return ids if len(separators) > 1 or self._ids.issuperset(ids) else [text]

    def _known(self, text: str) -> str | None:
        """A spreadsheet drops the zeros of 007, and a database export adds one to make 7.0."""
        whole = _WHOLE.fullmatch(text)
        same = self._by_number.get(whole[1], []) if whole and text not in self._ids else []
        return same[0] if len(same) == 1 else None
