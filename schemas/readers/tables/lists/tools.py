"""Tools: their names in the task table, and their costs and times there or on a sheet of their own."""

from collections.abc import Iterator
from functools import partial

from schemas.common.errors import FaultCode
from schemas.common.words import listed, quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import CellError, Sheet, Value, shown
from schemas.readers.tables.cells.table import Table, header_of_a_list
from schemas.readers.tables.cells.values import names_in, says_nothing, yes_or_no
from schemas.readers.tables.cells.vocabulary import Vocabulary
from schemas.readers.tables.headings.meanings import unit_in
from schemas.readers.tables.lists.settings import read_figure
from schemas.wire.raw import Object
from schemas.wire.strict import nearest

_COLUMNS = Vocabulary({"id": "tool, tools, tool id, name", "cost": "tool cost", "time": "tool time, change time"})
_READ_LIKE = {"cost": "station_cost", "time": "cycle_time"}  # the settings that have the same units


def lists_tools(sheet: Sheet) -> bool:
    return _header_of(sheet) is not None


def _header_of(sheet: Sheet) -> int | None:
    return header_of_a_list(sheet, _COLUMNS, least=2)


class ToolList:
    """The tools read so far. Names that differ only in case are one tool, under its first spelling."""

    def __init__(self, table: Table, reader: AmountReader) -> None:
        self._table, self._reader = table, reader
        self._tools: dict[str, Object] = {}
        self._given_in: dict[tuple[str, str], str] = {}  # by tool and figure: where it stands

    def of_row(self, row: int) -> list[str]:
        """The tools of a row of the task table. It takes in their costs and times too."""
        table = self._table
        names = table.read(row, "tools", lambda cell: [] if yes_or_no(cell) is False else names_in(cell))
        tools = [self._tools.setdefault(name.casefold(), {"id": name}) for name in names or ()]
        for figure in _READ_LIKE:
            unit = unit_in(table.heading(f"tool_{figure}"))
            table.read(row, f"tool_{figure}", partial(self._take_figures, table, row, tools, figure, unit))
        return list(dict.fromkeys(tool["id"] for tool in tools))

    def read_sheet(self, sheet: Sheet) -> None:
        """Call it after every row of the task table."""
        findings, unlisted = self._table.findings, dict(self._tools)
        table = Table.of_a_list(sheet, _header_of(sheet) or 0, _COLUMNS, "tools", findings)
        for row in table.records:
            if not (name := table.read(row, "id", shown)):
                table.refuse(row, "id", "The tool has no id.", FaultCode.MISSING)
                continue
            tool = self._tools.setdefault(name.casefold(), {"id": name})
            unlisted.pop(name.casefold(), None)
            for figure in _READ_LIKE:
                unit = unit_in(table.heading(figure))
                table.read(row, figure, partial(self._take_figures, table, row, [tool], figure, unit))
        if free := [tool["id"] for tool in unlisted.values() if len(tool) == 1]:
            meant = nearest(free[0], (key for key in self._tools if key not in unlisted))
            note = f"The sheet of tools lacks {listed(map(quoted, free))}, so no cost or time is counted there."
            findings.note(f"{note} Is {quoted(free[0])} meant to be {quoted(meant)}?" if meant else note, Risk.FIGURE)

    def as_json(self) -> Iterator[Object]:
        """Nothing, unless some tool has a cost or a time."""
        if self._given_in:
            yield from self._tools.values()

    def _take_figures(self, table: Table, row: int, tools: list[Object], figure: str, unit: str, cell: Value) -> None:
        """A cell holds one figure for each of the row's tools, with semicolons between."""
        values: list[Value] = [*cell.split(";")] if isinstance(cell, str) else [cell]
        if says_nothing(cell) or (not tools and shown(cell) == "0"):
            return
        if len(values) != len(tools):
            detail = f"The row has {len(tools)} tools. Give a {figure} for each, with semicolons between."
            raise CellError(detail, FaultCode.INCONSISTENT)
        for tool, value in zip(tools, values, strict=True):
            if (amount := read_figure(_READ_LIKE[figure], value, unit, self._reader)) is None:
                continue
            place = f"row {row} of the sheet {quoted(table.sheet.name)}" if table.sheet.name else f"row {row}"
            first = self._given_in.setdefault((tool["id"], figure), place)
            if tool.setdefault(figure, amount) != amount:
                detail = f"The tool {quoted(tool['id'])} has another {figure} in {first}. It is the same for every use."
                raise CellError(detail, FaultCode.INCONSISTENT)
            name = f"tool_{figure}" if table is self._table else figure
            table.trace(("instance", "tools", list(self._tools).index(tool["id"].casefold()), figure), row, name)
