"""The ways in which a bill of materials shows which part is in which. Each gives every row's parent row."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from schemas.common.errors import FaultCode
from schemas.common.words import quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.grid import CellError, Row, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.vocabulary import plain_word

_LEVEL = re.compile(r"(?:0[.,]|[\s.\u2026*>_+|-]*|(?i:level|lvl|l)\s*)(\d{1,2})(?:[.,]0+)?|([.*>+]+)")
_OUTLINE = re.compile(r"\d{1,6}(?:[.,-]\d{1,6})*\.?")
_INDENT = re.compile(r"(?:[\s\u2500-\u257f|>]|\.(?!\d)|-(?=[-\s]))*")
_STAIR = re.compile(r"(?:level|lvl|l|ebene|stufe|niveau|nivel|seviye)(\d{1,2})")
_MOST = 0.6  # of the cells; the others may be totals or remarks
_MOST_JUMPS = 0.1  # of the rows, in a column whose heading leaves it open


class Tree(NamedTuple):
    parent: dict[int, int | None]  # by row
    level_0: Sequence[int] = ()  # the rows that call themselves so


def level_in(cell: Value) -> int | None:
    """From 2, "..2" or "..". A spreadsheet turns SAP's ".1" into 0.1."""
    match = _LEVEL.fullmatch(shown(cell)[:60])
    return None if not match else int(match[1]) if match[1] else len(match[2])


def are_levels(cells: Row) -> bool:
    """Whether they start at the top, and seldom go down by more than one at a time."""
    levels = [level for cell in cells.values() if (level := level_in(cell)) is not None]
    jumps = sum(later > earlier + 1 for earlier, later in pairwise(levels))
    is_most = len(levels) >= _MOST * len(cells)
    return is_most and levels[0] == min(levels) <= 1 and jumps <= _MOST_JUMPS * len(levels)


def by_level(table: Table, rows: Sequence[int], column: int) -> Tree:
    def read(cell: Value) -> int:
        if (level := level_in(cell)) is None:
            raise CellError(f"{quoted(shown(cell))} is no level. Write one like 2 or ..2.", FaultCode.WRONG_TYPE)
        return level

    levels = {row: table.read_at(row, column, read) for row in rows}
    for row in (row for row in rows[1:] if not shown(table.sheet.rows[row].get(column))):
        table.refuse_at(row, column, "The part has no level.", FaultCode.MISSING)
    depths = {row: level or 0 for row, level in levels.items()}
    for earlier, row in pairwise(rows):
        if depths[row] > depths[earlier] + 1:
            note = f"Row {row} is more than one level below the row above it, and was put into that part."
            table.findings.note(note, Risk.RULE, "level skipped")
    return Tree(by_depth(depths), [row for row in rows if not depths[row]])


def by_depth(depths: Mapping[int, int]) -> dict[int, int | None]:
    """A row's parent is the nearest one above it that is less deep."""
    parent: dict[int, int | None] = {}
    path: list[int] = []
    for row, depth in depths.items():
        while path and depths[path[-1]] >= depth:
            path.pop()
        parent[row] = path[-1] if path else None
        path.append(row)
    return parent


def _outline(cell: Value | None) -> tuple[int, ...] | None:
    if not _OUTLINE.fullmatch(text := shown(cell)[:200]):
        return None
    numbers = tuple(map(int, re.findall(r"\d+", text)))
    return numbers[:-1] if numbers[1:] and not numbers[-1] else numbers  # 2.0 is 2


def are_outline_numbers(cells: Row) -> bool:
    """Whether most numbers like 1.2 have their 1. In a table that only numbers its sections so, none has."""
    numbers = [each for each in map(_outline, cells.values()) if each]
    known, inner = set(numbers), [each for each in numbers if each[1:]]
    return len(numbers) >= _MOST * len(cells) and sum(each[:-1] in known for each in inner) > len(inner) / 2


def by_outline(table: Table, rows: Sequence[int], column: int) -> Tree:
    """A row with no number, as in a cut list, is in the last part that has one."""

    def read(cell: Value) -> tuple[int, ...]:
        if (number := _outline(cell)) is None:
            raise CellError(f"{quoted(shown(cell))} is no outline number like 1.2.1.", FaultCode.WRONG_TYPE)
        return number

    numbers = {row: table.read_at(row, column, read) for row in rows}
    row_of = {number: row for row, number in reversed(numbers.items()) if number}
    parent: dict[int, int | None] = {}
    last: int | None = None
    for row, number in numbers.items():
        if not number:
            parent[row] = last
            continue
        if last and numbers[last] == _as_a_decimal(number[:-1]):
            row_of[number[:-1]] = last
        above = [*(number[:size] for size in range(len(number) - 1, 0, -1)), (0,)] if number != (0,) else []
        parent[row] = next((row_of[each] for each in above if each in row_of), None)
        if number[1:] and number[:-1] not in row_of:
            note = f"No row has the number of the assembly that row {row} is in."
            table.findings.note(note, Risk.RULE, "level skipped")
        row_of[number] = last = row  # of two rows with one number, the later counts from here on
    return Tree(parent, [row for row in rows if numbers[row] == (0,)])


def _as_a_decimal(number: tuple[int, ...]) -> tuple[int, ...]:
    """A spreadsheet makes 1.1 of 1.10."""
    return (number[0], int(str(number[1]).rstrip("0") or 0)) if len(number) == 2 else number


def indent_of(cell: Value | None) -> int:
    match = _INDENT.match(cell[:200]) if isinstance(cell, str) else None
    return match.end() if match else 0


def are_indented(cells: Row) -> bool:
    """One stray space makes no level, and neither do numbers that are set to the right."""
    indents = [indent_of(cell) for cell in cells.values()]
    deeper = [cell for cell in cells.values() if indent_of(cell) > indents[0]]
    is_stray = len(deeper) == 1 and (max(indents) == indents[0] + 1) and shown(deeper[0]) == str(deeper[0]).lstrip(" ")
    is_aligned = len({len(str(cell)) for cell in cells.values()}) == 1
    return bool(deeper) and indents[0] == min(indents) and not (is_stray or is_aligned)


def stairs_among(headings: Mapping[int, str]) -> list[int]:
    """The columns "Level 1", "Level 2" and so on, of which a part fills the one for its depth."""
    columns = [column for column, heading in headings.items() if _STAIR.fullmatch(plain_word(heading))]
    return columns if columns[1:] else []
