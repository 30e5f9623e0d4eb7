"""Calls the stages in order, from a file's sheets to the parts of a request."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from schemas.common.errors import FaultCode, MalformedInputError, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import AmountReader, is_amount
from schemas.readers.tables.cells.grid import Sheet, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.columns.header import find_tasks, headings_seen
from schemas.readers.tables.dialect import Dialect, Order
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.kinds.changeovers import ChangeoverSheets
from schemas.readers.tables.kinds.current_plan import is_our_plan
from schemas.readers.tables.kinds.link_sheets import (
    columns_of_links,
    matrix_columns,
    read_pairs,
)
from schemas.readers.tables.kinds.links import Origin
from schemas.readers.tables.kinds.other_sheets import read_sheet_of_settings, sort_other_sheets
from schemas.readers.tables.kinds.routing import chain_operations
from schemas.readers.tables.kinds.tasks import TaskTable
from schemas.readers.tables.kinds.unread import account_for_columns
from schemas.readers.tables.lists.changeover_sheets import listed_setups
from schemas.readers.tables.lists.goals import read_goals
from schemas.readers.tables.lists.products import ProductList, listed_products, sheet_of_products
from schemas.readers.tables.lists.settings import (
    PLACES,
    Source,
    gives_a_volume,
    read_figure,
    read_settings,
    setting_named,
)
from schemas.readers.tables.rows.sorting import SortedTable
from schemas.readers.tables.task_sheet import TaskSheet, header_of_a_bill, read_task_sheet, understand

_IS_A_PLAN = (
    "This is a plan, not a task table: it has no links, so it cannot be solved by itself. "
    "Give it beside its task table, as the line to check or as the current plan."
)


class Contents(NamedTuple):
    request: dict[str, Any]  # without its settings
    settings: dict[str, Any]  # by name
    has_choices: bool
    has_costs: bool
    may_lack_times: bool


def read_sheets(
    sheets: Sequence[Sheet],
    added: Sequence[Sheet],
    dialect: Dialect,
    findings: Findings,
    products: Sequence[str],
    has_volume: bool,
) -> Contents:
    """`added`, `products` and `has_volume` are what the caller has given beside the file."""
    if is_our_plan(sheets):
        raise MalformedInputError(_IS_A_PLAN)
    mapping, products = ColumnMapping(dialect.column or ()), [*products, *listed_products(sheets)]
    header = header_of_a_bill(sheets, dialect, mapping) or find_tasks(sheets, dialect.sheet, mapping, products)
    has_volume = has_volume or gives_a_volume(sheets, header.sheet.rows.get(header.row, {}))
    others = [each for each in (*sheets, *added) if each is not header.sheet and each.rows]
    understood = understand(header, mapping, findings, products, listed_setups(others, mapping), has_volume)
    task_sheet = read_task_sheet(header, understood, others, dialect, mapping, has_volume)
    (table, columns, rows), reader = task_sheet.tasks, task_sheet.reader

    of_products = sheet_of_products(others) if "product" in table.columns or columns.of_products else None
    tasks = TaskTable(table, columns, rows, reader, ProductList(table, reader.numbers, of_products), has_volume)
    of_links = _read_links_beside_the_tasks(table, columns, tasks)
    others = _but(others, of_products, *task_sheet.of_part_data)
    changeovers = ChangeoverSheets(others, tasks, mapping, findings)
    others = _but(others, *changeovers.sheets)
    tasks.links.has_an_order = dialect.order is not None
    beside = sort_other_sheets(others, table, tasks, mapping)
    _settle_the_order(task_sheet.tasks, tasks, dialect.order)

    request = tasks.read()
    if beside.tools:
        tasks.tools.read_sheet(beside.tools)
    unread = [column for column in columns.unread if column not in of_links]
    takt = _column_of_the_cycle_time(table, unread)
    settings = _settings(task_sheet, takt, beside.settings, has_volume, bool(tasks.setups))
    changeovers.add_to(request["instance"], reader, "changeover_time" in settings)
    _note_what_setups_need(table, tasks, "changeover_time" in settings or bool(changeovers.sheets))
    request |= {"goals": goals} if beside.goals and (goals := read_goals(beside.goals, reader, findings)) else {}
    additions = {"tools": list(tasks.tools.as_json()), "units": reader.units}
    request["instance"] |= {name: each for name, each in additions.items() if each}

    account_for_columns(table, [column for column in unread if column != takt], tasks)
    for key in mapping.unused:
        detail = f"No column or sheet is called {quoted(key)}. {headings_seen(header)}"
        findings.refuse(Spot(header.sheet.name), detail, FaultCode.UNCLEAR_COLUMN)
    return Contents(request, settings, tasks.has_choices, tasks.has_costs, task_sheet.may_lack_times)


def _but(sheets: Sequence[Sheet], *read: Sheet | None) -> list[Sheet]:
    return [sheet for sheet in sheets if not any(sheet is each for each in read)]


def _note_what_setups_need(table: Table, tasks: TaskTable, has_changeovers: bool) -> None:
    if not tasks.setups:
        return
    subject = f"The column {quoted(table.heading('setup'))} was read as the label of each task's setup"
    if all(map(is_amount, tasks.setups)):
        table.findings.note(f"{subject}, and not as a time.", Risk.FIGURE)
    elif not has_changeovers:
        table.findings.note(f"{subject}. A change of setup takes no time unless there is a changeover time.")


def _settle_the_order(sorted_table: SortedTable, tasks: TaskTable, order: str | None) -> None:
    """Call it once every link that the file gives has been read."""
    (table, columns, _), links, note = sorted_table, tasks.links, sorted_table.table.findings.note
    if order == Order.ANY:
        if links.count:
            note(f"The order was set to any, so the file's {links.count:,} links were left out.", Risk.RULE)
        links.clear()
    elif order == Order.ROWS:
        first_rows = {task: row for row, task in reversed(tasks.task_of_row.items())}
        links.add_sequence([(task, Origin(table, first_rows[task], table.columns["id"]))] for task in links.names)
        note("The order was set to rows, so each task comes after the one above it.")
    elif links.count or len(links.names) < 2 or "splits" in table.columns:
        return
    elif chain_operations(sorted_table, tasks):
        note(
            "The table was read as a routing, so its operations are a chain. To lift that, use --order any.", Risk.RULE
        )
    elif not columns.links:
        remedy = "To keep the order of the rows, use --order rows."
        note(f"No precedence links were found, so the tasks may be done in any order. {remedy}", Risk.RULE)


def _settings(
    task_sheet: TaskSheet, takt: int | None, sheet: Sheet | None, has_volume: bool, has_setups: bool
) -> dict[str, Any]:
    """`takt` is the task table's column for the cycle time, and `sheet` that of the settings."""
    (table, _, rows), reader = task_sheet.tasks, task_sheet.reader
    findings = table.findings
    settings = read_settings(table.sheet, rows.settings, reader, findings, Source.AMONG_TASKS, has_setups)
    if takt:
        settings = {"cycle_time": _cycle_time_in(table, takt, reader)} | settings
    if settings:
        findings.note(f"From beside the tasks: {listed(f'{name} {value}' for name, value in settings.items())}.")
    settings |= read_sheet_of_settings(sheet, settings, reader, findings, has_setups) if sheet else {}
    if not has_volume and settings.pop("volume", None):
        note = "The volume was not read, since the table gives each part's pieces as its demand."
        remedy = "To make the demand a limit on sales, add a column 'quantity', or use --volume."
        findings.note(f"{note} {remedy}", Risk.FIGURE)
    return settings


def _read_links_beside_the_tasks(table: Table, columns: Columns, tasks: TaskTable) -> list[int]:
    """A matrix, or a pair of columns like From and To, on the sheet of tasks itself. It returns their columns."""
    unread = {column: table.headings[column] for column in columns.unread if column in table.headings}
    if matrix := matrix_columns(unread, tasks.links):
        tasks.links.read_matrix(table, tasks.task_of_row, matrix, None)
        return list(matrix)
    if not (pairs := columns_of_links(unread, ColumnMapping())):
        return []
    taken = [pairs[0], *pairs[1]]
    cells = (row[at] for n, row in table.sheet.rows.items() if n > table.header for at in taken if at in row)
    if any(tasks.links.lists.known(cell) is None for cell in cells):
        return []
    read_pairs(table, tasks.links, *pairs)
    return taken


def _column_of_the_cycle_time(table: Table, unread: Sequence[int]) -> int | None:
    """Some tables give the takt time once in a column of its own, or repeat it on every row."""
    named = (at for at in unread if setting_named(shown(table.headings.get(at)))[0] == "cycle_time")
    return next((column for column in named if len(set(table.filled(column).values())) == 1), None)


def _cycle_time_in(table: Table, column: int, reader: AmountReader) -> float | None:
    row, (_, unit) = min(table.filled(column)), setting_named(shown(table.headings[column]))
    table.findings.origins[PLACES["cycle_time"]] = partial(table.spot, row, column)
    return table.read_at(row, column, partial(read_figure, "cycle_time", unit=unit, reader=reader))
