"""What a bill of materials, a routing and a time study have in common: each becomes an ordinary task table."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from typing import Protocol

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import listed, quoted
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.id_lists import id_key
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.columns.choice import Claims
from schemas.readers.tables.headings.meanings import Meaning, Rank
from schemas.readers.tables.rows.sorting import SortedTable
from schemas.wire.strict import suggestion


class Export(Protocol):
    @property
    def claims(self) -> Claims: ...

    @property
    def sure_rows(self) -> Collection[int]:
        """Those that are tasks even if they have no time."""

    def as_tasks(self, table: SortedTable, reader: AmountReader, only: str | None) -> SortedTable: ...


def claim(field: str, unit: str = "") -> Meaning:
    return Meaning(field, Rank.BY_KIND, unit)


def numbered_apart(names: Sequence[str], tasks: Sequence[Hashable]) -> list[str]:
    """Ids for rows, of which several may belong to one task. A name that another task has gets a number."""
    ids: dict[Hashable, str] = {}
    taken, counts = set(names), Counter[str]()
    for name, task in zip(names, tasks, strict=True):
        if task not in ids:
            counts[name] += 1
            while counts[name] > 1 and f"{name} ({counts[name]})" in taken:
                counts[name] += 1
            ids[task] = name if counts[name] == 1 else f"{name} ({counts[name]})"
    return [ids[task] for task in tasks]


def the_one_to_read(table: Table, what: str, names: Sequence[str], only: str | None, other_remedy: str = "") -> str:
    """Of a file's products or routings. It refuses the file if that is open."""
    chosen = [name for name in names if only is None or id_key(name) == id_key(only)]
    if not chosen:
        detail = f"The file has no {what} {quoted(only or '')}. {suggestion(only or '', names)}"
        table.findings.refuse(Spot(table.sheet.name), detail, FaultCode.UNKNOWN_VALUE)
    elif chosen[1:] and only is None:
        detail = f"The file holds {len(names):,} {what}s: {listed(map(quoted, names))}."
        detail += f' To read one, use --only "{names[0][:200]}". {other_remedy}'
        table.findings.refuse(Spot(table.sheet.name), detail.strip(), FaultCode.AMBIGUOUS)
    table.findings.stop_at_faults()
    return chosen[0]
