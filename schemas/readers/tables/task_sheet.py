"""From a file's sheets to one table of tasks, whatever kind of table the file holds."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from schemas.common.errors import FaultCode, Spot
from schemas.common.exact import as_written
from schemas.common.limits import MAX_TASKS
from schemas.common.words import figure
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import Sheet, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import as_cell, says_nothing
from schemas.readers.tables.columns.choice import Columns, assign_columns
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.columns.header import Header, candidates, header_of, headings_seen, is_named_for_tasks
from schemas.readers.tables.dialect import Dialect, Duration
from schemas.readers.tables.headings.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.headings.meanings import LINKS, PART_DATA
from schemas.readers.tables.kinds.bill import Bill
from schemas.readers.tables.kinds.export import Export, claim
from schemas.readers.tables.kinds.link_sheets import is_named_for_links
from schemas.readers.tables.kinds.other_sheets import has_a_role
from schemas.readers.tables.kinds.part_data import PartData
from schemas.readers.tables.kinds.routing import Routing
from schemas.readers.tables.kinds.station_times import StationTimes
from schemas.readers.tables.kinds.time_study import TimeStudy
from schemas.readers.tables.lists.changeover_sheets import blocks_on, is_named_for_changeovers
from schemas.readers.tables.rows.rewriting import NewColumn, rewritten
from schemas.readers.tables.rows.sorting import SortedTable, numbers_of, sort_rows

_MOST_REMARKS = 1_000
_OF_A_BILL = frozenset(("level", "parent_part", "item_code", "quantity", "demand"))


class Understood(NamedTuple):
    table: Table
    columns: Columns
    exports: list[Export]  # the kinds of table that it is, if it is no plain task table


class TaskSheet(NamedTuple):
    tasks: SortedTable
    reader: AmountReader
    of_part_data: list[Sheet]  # those of the file's own sheets that were added to the tasks
    may_lack_times: bool


def header_of_a_bill(sheets: Sequence[Sheet], dialect: Dialect, mapping: ColumnMapping) -> Header | None:
    """A bill holds the tasks, even though another sheet looks more like them for having their times."""
    visible = [each for each in sheets if each.rows and not each.is_hidden and not mapping.take_sheet(each.name)]
    if dialect.sheet or len(visible) < 2 or any(is_named_for_links(each.name) for each in visible):
        return None
    rivals = [each for each in candidates(sheets, None, mapping) if "time" in each.fields]
    headers = (header for sheet in visible if (header := header_of(sheet, mapping)).fields & _OF_A_BILL)
    bills = [(each, bill) for each in headers if (bill := Bill.recognised(ColumnCells(each, mapping, Findings(), ())))]
    bills = [(header, bill) for header, bill in bills if bill.has_levels] or bills
    if len(bills) != 1:
        return None
    [(header, bill)] = bills
    for rival in (each for each in rivals if each.sheet is not header.sheet):
        is_a_task_table = is_named_for_tasks(rival.sheet) or not rival.fields.isdisjoint(LINKS)
        if is_a_task_table or not PartData(rival.sheet, bill.parts.values(), mapping, Findings()).is_evident:
            return None
    return header


def understand(
    header: Header,
    mapping: ColumnMapping,
    findings: Findings,
    products: Collection[str],
    setups: Collection[str],
    has_volume: bool,
) -> Understood:
    """`products` are the ids that are known from elsewhere, which headings may name. So may cells name `setups`."""
    evidence = ColumnCells(header, mapping, findings, products, setups)
    routing, bill = Routing.recognised(evidence), Bill.recognised(evidence)
    is_a_routing = routing and routing.work_centre and not (bill and bill.has_levels)
    structure = routing if is_a_routing else bill or routing or StationTimes.recognised(evidence)
    exports: list[Export] = [each for each in (structure, TimeStudy.recognised(evidence)) if each]
    claims = {column: meaning for each in exports for column, meaning in each.claims.items()}
    return Understood(evidence.table, assign_columns(evidence, claims, has_volume), exports)


def read_task_sheet(
    header: Header,
    understood: Understood,
    others: Sequence[Sheet],
    dialect: Dialect,
    mapping: ColumnMapping,
    has_volume: bool,
) -> TaskSheet:
    """`others` are the file's other sheets, and those of the file of part data."""
    table, columns, exports = understood
    is_a_bill = any(isinstance(each, Bill) for each in exports)
    asked_for = [sheet for sheet in others if sheet.is_part_data or mapping.take_sheet(sheet.name) == PART_DATA]
    _require_the_least(
        header, understood, has_times_elsewhere=bool(is_a_bill or asked_for or dialect.default_time is not None)
    )
    if dialect.only is not None and not any(isinstance(each, Bill | Routing) for each in exports):
        detail = "--only picks one of a file's routings or bills of materials, and this table is neither."
        table.findings.refuse(Spot(table.sheet.name), detail, FaultCode.INCONSISTENT)

    reader = AmountReader(numbers_of(table, columns, dialect.decimal), table.findings)
    tasks = sort_rows(table, columns, reader.numbers, {row for each in exports for row in each.sure_rows})
    for export in exports:
        tasks = export.as_tasks(tasks, reader, dialect.only)
    parts = {shown(tasks.table.value(row, name)) for row in tasks.rows.tasks for name in ("id", "item_code")} - {""}
    free = [
        sheet
        for sheet in others
        if is_a_bill
        and not (sheet.is_hidden or has_a_role(sheet) or mapping.take_sheet(sheet.name))
        and not (is_named_for_changeovers(sheet, mapping) and blocks_on(sheet, mapping))
    ]
    added = [
        sheet for sheet in free if not sheet.is_part_data and PartData(sheet, parts, mapping, Findings()).is_evident
    ]
    for sheet in [*asked_for, *added]:
        tasks = PartData(sheet, parts, mapping, table.findings).added_to(tasks, dialect.decimal, has_volume)
    has_no_time = not any(tasks.table.filled(column) for column in tasks.columns.holding("time"))
    may_lack_times = is_a_bill or bool(asked_for) or has_no_time
    return TaskSheet(_with_the_default_time(tasks, dialect.default_time), reader, [*asked_for, *added], may_lack_times)


def _require_the_least(header: Header, understood: Understood, has_times_elsewhere: bool) -> None:
    table, _, exports = understood
    makes_ids = any(isinstance(each, StationTimes) for each in exports)
    for name, is_given in (("id", makes_ids), ("time", has_times_elsewhere or "observation" in table.columns)):
        if not is_given:
            table.require(name, remedy=f"{headings_seen(header)} Name one so, or use {how_to_map('HEADING', name)}.")
    if not exports and len({table.value(row, "id") for row in table.records}) > MAX_TASKS + _MOST_REMARKS:
        table.findings.refuse(Spot(table.sheet.name), f"There are more than {MAX_TASKS:,} tasks.", FaultCode.TOO_LARGE)
    table.findings.stop_at_faults()


def _with_the_default_time(tasks: SortedTable, default: float | Duration | None) -> SortedTable:
    """The table that it gives has a column of times in any case."""
    table, rows = tasks.table, tasks.rows.tasks
    column, times = table.columns.get("time"), [table.value(row, "time") for row in rows]
    if column and (default is None or tasks.columns.of_products or not any(map(says_nothing, times))):
        return tasks
    value, unit = default if isinstance(default, Duration) else (default, "")
    if value is not None:
        missing = sum(map(says_nothing, times))
        note = f"{missing:,} of the {len(rows):,} rows have no time, and were given {figure(value)} {unit}".strip()
        table.findings.note(f"{note}. The line is only a first look until they have their own.", Risk.LOAD)
        times = [as_cell(as_written(value), unit) if says_nothing(time) else time for time in times]
    meaning = tasks.columns.meanings[column] if column else claim("time")
    return rewritten(tasks, rows, [NewColumn(meaning, times, column, "time")])
