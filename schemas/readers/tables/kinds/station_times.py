"""A table of stations and times with no ids, as a yamazumi chart has it. It is today's line."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import shown
from schemas.readers.tables.columns.choice import Claims
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.headings.meanings import LINKS
from schemas.readers.tables.kinds.export import claim, numbered_apart
from schemas.readers.tables.rows.rewriting import computed, rewritten
from schemas.readers.tables.rows.sorting import SortedTable


@dataclass(frozen=True)
class StationTimes:
    evidence: ColumnCells
    stations: int
    names: int | None  # they may repeat, as "Walk" does
    sure_rows: Collection[int] = ()

    @classmethod
    def recognised(cls, evidence: ColumnCells) -> "StationTimes | None":
        stations = [*evidence.filled("current_station"), *evidence.in_exports("station")]
        ids = evidence.filled("id", "name")
        tells_rows_apart = any(len(set(evidence.of[at].values())) == len(evidence.of[at]) for at in ids)
        if (
            not stations
            or tells_rows_apart
            or evidence.filled("action", "product", *LINKS)
            or not evidence.filled("time")
        ):
            return None
        return cls(evidence, stations[0], next(iter(ids), None))

    @property
    def claims(self) -> Claims:
        return {self.stations: claim("station")} | ({self.names: claim("id")} if self.names else {})

    def as_tasks(self, table: SortedTable, reader: AmountReader, only: str | None) -> SortedTable:
        """A blank cell goes on with the station above. Stations count in the order of their numbers, or their rows."""
        rows, labels = table.rows.tasks, list[str]()
        for row in rows:
            labels.append(shown(self.evidence.of[self.stations].get(row)) or (labels[-1] if labels else ""))
        in_order = list(dict.fromkeys(labels))
        if all(re.fullmatch(r"\D*\d{1,6}", label) for label in in_order):
            in_order.sort(key=lambda label: int(re.sub(r"\D", "", label)))
        number = {label: each for each, label in enumerate(in_order, 1)}
        names = [shown(self.evidence.of[self.names or 0].get(row)) or f"row {row}" for row in rows]
        note = f"Each row is a task, and the column {table.table.title(self.stations)} was read as today's line."
        table.table.findings.note(note, Risk.FIGURE)
        stations = computed("current_station", [number[label] for label in labels], self.stations)
        return rewritten(table, rows, [computed("id", numbered_apart(names, rows), self.names), stations])
