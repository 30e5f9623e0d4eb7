"""Reads a file's sheets: first the tasks, and then the links, tools, products, settings and goals on the others."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from schemas.common.errors import FaultCode, MalformedInputError, Spot
from schemas.common.limits import MAX_TASKS
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import Sheet, shown
from schemas.readers.tables.cells.numbers import POINT, NumberReader
from schemas.readers.tables.cells.table import Table, find_header
from schemas.readers.tables.cells.vocabulary import Vocabulary
from schemas.readers.tables.columns.choice import Columns, assign_columns
from schemas.readers.tables.columns.header import Header, find_tasks, header_of, headings_seen
from schemas.readers.tables.headings.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.headings.meanings import AMOUNTS, IGNORE, LINKS, SPREADS
from schemas.readers.tables.kinds.current_plan import is_our_plan
from schemas.readers.tables.kinds.link_sheets import (
    columns_of_links,
    is_named_for_links,
    matrix_columns,
    read_link_sheet,
    read_pairs,
)
from schemas.readers.tables.kinds.tasks import TaskTable
from schemas.readers.tables.kinds.unread import account_for_columns, account_for_sheet
from schemas.readers.tables.lists.goals import GOAL_COLUMNS, holds_goals, names_a_metric, read_goals
from schemas.readers.tables.lists.products import ProductList, listed_products, sheet_of_products
from schemas.readers.tables.lists.settings import (
    PLACES,
    Source,
    gives_a_volume,
    holds_settings,
    read_figure,
    read_settings,
    setting_named,
)
from schemas.readers.tables.lists.tools import lists_tools
from schemas.readers.tables.rows.sorting import sort_rows

_ROLES = Vocabulary(
    {"settings": "setting, line, line settings", "goals": "goal", "tools": "tool, tool list", "help": ""}
)
_MOST_REMARKS = 1_000
_IS_A_PLAN = (
    "This is a plan, not a task table: it has no links, so it cannot be solved by itself. "
    "Give it beside its task table, as the line to check or as the current plan."
)


class Contents(NamedTuple):
    request: dict[str, Any]  # without its settings
    settings: dict[str, Any]  # by name
    has_choices: bool


def read_sheets(
    sheets: Sequence[Sheet],
    wanted: str | None,
    decimal_mark: str | None,
    mapping: ColumnMapping,
    findings: Findings,
    products: Sequence[str],
    has_volume: bool,
) -> Contents:
    """`products` and `has_volume` say what the caller has given beside the file."""
    if is_our_plan(sheets):
        raise MalformedInputError(_IS_A_PLAN)
    products = [*products, *listed_products(sheets)]
    header = find_tasks(sheets, wanted, mapping, products)
    has_volume = has_volume or gives_a_volume(sheets, header.sheet.rows.get(header.row, {}))
    table, columns = assign_columns(header, mapping, findings, products, has_volume)
    _require_the_least(table, header)
    usual_mark = POINT if header.sheet.delimiter == "," else None
    own_columns = (column for own in columns.of_products.values() for column in own.values())
    texts = (
        cell for at in own_columns for row in table.records if isinstance(cell := table.sheet.rows[row].get(at), str)
    )
    numbers = NumberReader(
        decimal_mark,
        chain(table.texts((*AMOUNTS, *SPREADS, "recyclable_fraction", "success_rate")), texts),
        usual_mark,
        findings,
    )
    reader, rows = AmountReader(numbers, findings), sort_rows(table, columns, numbers)
    has_products = "product" in table.columns or columns.of_products
    of_products = sheet_of_products([each for each in sheets if each is not header.sheet]) if has_products else None
    tasks = TaskTable(table, columns, rows, reader, ProductList(table, numbers, of_products), has_volume)
    of_links = _read_links_beside_the_tasks(table, columns, tasks)

    others = [each for each in sheets if each is not header.sheet and each is not of_products and each.rows]
    others = [
        each for each in others if mapping.take_sheet(each.name) != IGNORE and _ROLES.meaning(each.name) != "help"
    ]
    of_tools = [each for each in others if _is_the_sheet_of_tools(each, table)][:1]
    others = [each for each in others if not any(each is sheet for sheet in of_tools)]
    others.sort(key=lambda each: not is_named_for_links(each.name))
    others = [each for each in others if not _read_as_links(each, tasks, mapping)]
    goals = _take_sheet(others, "goals", holds_goals, findings)
    of_settings = _take_sheet(others, "settings", holds_settings, findings)
    for sheet in others:
        account_for_sheet(sheet, tasks.links)
    request = tasks.read()
    for sheet in of_tools:
        tasks.tools.read_sheet(sheet)
    request["instance"] |= {"tools": tools} if (tools := list(tasks.tools.as_json())) else {}

    settings = read_settings(header.sheet, rows.settings, reader, findings, Source.AMONG_TASKS)
    unread = [column for column in columns.unread if column not in of_links]
    if takt := _column_of_the_cycle_time(table, unread):
        settings = {"cycle_time": _cycle_time_in(table, takt, reader)} | settings
    if settings:
        findings.note(f"From beside the tasks: {listed(f'{name} {value}' for name, value in settings.items())}.")
    settings |= _read_sheet_of_settings(of_settings, settings, reader, findings) if of_settings else {}
    if not has_volume and settings.pop("volume", None):
        note = "The volume was not read, since the table gives each part's pieces as its demand."
        findings.note(
            f"{note} To make the demand a limit on sales, add a column 'quantity', or use --volume.", Risk.FIGURE
        )
    request |= {"goals": listed_goals} if goals and (listed_goals := read_goals(goals, reader, findings)) else {}
    request["instance"] |= {"units": reader.units} if reader.units else {}

    account_for_columns(table, [column for column in unread if column != takt], tasks)
    if not tasks.links.count and not columns.links and "splits" not in table.columns and len(tasks.links.names) > 1:
        findings.note("No precedence links were found, so the tasks may be done in any order.", Risk.RULE)
    for key in mapping.unused:
        findings.refuse(
            Spot(header.sheet.name),
            f"No column or sheet is called {quoted(key)}. {headings_seen(header)}",
            FaultCode.UNCLEAR_COLUMN,
        )
    return Contents(request, settings, tasks.has_choices)


def _is_the_sheet_of_tools(sheet: Sheet, tasks: Table) -> bool:
    return (
        "tools" in tasks.columns
        and _ROLES.meaning(sheet.name) == "tools"
        and not sheet.is_hidden
        and lists_tools(sheet)
    )


def _require_the_least(table: Table, header: Header) -> None:
    for name in ("id", "time"):
        table.require(name, remedy=f"{headings_seen(header)} Name one so, or use {how_to_map('HEADING', name)}.")
    if len({table.value(row, "id") for row in table.records}) > MAX_TASKS + _MOST_REMARKS:
        table.findings.refuse(Spot(table.sheet.name), f"There are more than {MAX_TASKS:,} tasks.", FaultCode.TOO_LARGE)
    table.findings.stop_at_faults()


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


def _read_as_links(sheet: Sheet, tasks: TaskTable, mapping: ColumnMapping) -> bool:
    """Another task table has links of its own, and a hidden sheet may be an old one."""
    if not mapping.take_sheet(sheet.name):
        fields = header_of(sheet, mapping).fields
        if sheet.is_hidden or ("time" in fields and not fields.isdisjoint(LINKS) and tasks.links.count):
            return False
    is_read = read_link_sheet(sheet, tasks.links, mapping)
    if is_read:
        tasks.links.findings.note(f"Links were read from the sheet {quoted(sheet.name or '')}.")
    return is_read


def _take_sheet(sheets: list[Sheet], role: str, is_alike: Callable[[Sheet], bool], findings: Findings) -> Sheet | None:
    """By its name, or else by its looks. It is removed from the list."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    named = [sheet for sheet in visible if _ROLES.meaning(sheet.name) == role]
    if role == "goals":
        named = [sheet for sheet in named if names_a_metric(sheet) or find_header(sheet, GOAL_COLUMNS, 2)]
    found = named or [sheet for sheet in visible if _ROLES.meaning(sheet.name) in (None, "tools") and is_alike(sheet)]
    if len(found) > 1:
        several = listed(quoted(sheet.name or "") for sheet in found)
        cause = f"The sheets {several} each hold {role}. Name only the right one {role.title()!r}."
        if named:
            raise MalformedInputError(cause)
        findings.note(f"{cause} None of them was read.", Risk.RULE)
    if len(found) != 1:
        return None
    if not named:
        note = f"The {role} were taken from the sheet {quoted(found[0].name or '')}. Hide it if that is wrong."
        findings.note(note, Risk.FIGURE)
    sheets[:] = [sheet for sheet in sheets if sheet is not found[0]]
    return found[0]


def _read_sheet_of_settings(
    sheet: Sheet, so_far: dict[str, Any], reader: AmountReader, findings: Findings
) -> dict[str, Any]:
    source = Source.OUR_SHEET if _ROLES.meaning(sheet.name) == "settings" else Source.OTHER_SHEET
    own = read_settings(sheet, sheet.rows, reader, findings, source)
    if clash := [name for name in so_far if own.get(name, so_far[name]) != so_far[name]]:
        raise MalformedInputError(f"{clash[0]} differs between the sheet of tasks and the sheet of settings.")
    return own


def _column_of_the_cycle_time(table: Table, unread: Sequence[int]) -> int | None:
    """Some tables give the takt time once in a column of its own, or repeat it on every row."""
    named = (at for at in unread if setting_named(shown(table.headings.get(at)))[0] == "cycle_time")
    return next((column for column in named if len(set(table.filled(column).values())) == 1), None)


def _cycle_time_in(table: Table, column: int, reader: AmountReader) -> float | None:
    row, (_, unit) = min(table.filled(column)), setting_named(shown(table.headings[column]))
    table.findings.origins[PLACES["cycle_time"]] = partial(table.spot, row, column)
    return table.read_at(row, column, partial(read_figure, "cycle_time", unit=unit, reader=reader))
