"""Columns that add to tasks which are already read: notes, and two that let a workbook hold any request."""

from collections.abc import Mapping
from functools import partial

from schemas.common.limits import MAX_NAME_LENGTH
from schemas.inputs.action import RevenueBasis
from schemas.readers.tables.cells import says_nothing
from schemas.readers.tables.columns import Columns
from schemas.readers.tables.grid import Unreadable, Value, shown
from schemas.readers.tables.headings import ADDED_FIELDS, IN_PRODUCTS, PAID_FOR, TASK_NOTE
from schemas.readers.tables.links import Links
from schemas.readers.tables.table import Table
from schemas.readers.tables.tools import names_in
from schemas.readers.tables.vocabulary import plain_word, word_set
from schemas.wire.raw import Object

_NOTE_HEADINGS = word_set(
    """note, notes, remark, remarks, comment, comments, instruction, instructions, work instruction, work instructions,
    notlar, talimat, notiz, bemerkung, bemerkungen, hinweis, remarque, remarques, nota, notas, observaciones, 비고"""
)


def added_field(heading: Value | None) -> str | None:
    """The two rare columns are known under their exact headings alone."""
    text = shown(heading)
    if text in ADDED_FIELDS:
        return text
    return TASK_NOTE if plain_word(text) in _NOTE_HEADINGS else None


def read_added_columns(
    table: Table,
    columns: Columns,
    tasks: list[Object],
    step_of_row: Mapping[int, tuple[str, str]],
    links: Links,
    has_products: bool,
) -> None:
    """Changes the tasks, and takes the columns that it reads out of the unread ones. A step is a task and an action."""
    index = {task["id"]: number for number, task in enumerate(tasks)}
    by_heading = {at: field for at in columns.unread if (field := added_field(table.headings.get(at)))}
    for column, field in (by_heading | columns.added).items():
        rows = table.sheet.rows
        cells = {row: rows[row][column] for row in step_of_row if not says_nothing(rows[row].get(column))}
        if column in by_heading:
            by_task = [(step_of_row[row][0], value) for row, value in cells.items()]
            if cells and not _cells_fit(field, shown(table.headings[column]), by_task, has_products, links):
                continue
            columns.unread.remove(column)
        for row, value in cells.items():
            task_id, action = step_of_row[row]
            task, place = tasks[index[task_id]], ("instance", "tasks", index[task_id])
            if field == TASK_NOTE:
                _add_note(table, task, shown(value))
            elif field == IN_PRODUCTS:
                task["products"] = {name: task.get("products", {}).get(name, {}) for name in names_in(value)}
                table.findings.origins[(*place, "products")] = partial(table.spot, row, column)
            else:
                task["actions"][action]["revenue_per"] = shown(value)
                table.findings.origins[(*place, "actions", action, "revenue_per")] = partial(table.spot, row, column)


def _cells_fit(field: str, heading: str, cells: list[tuple[str, Value]], has_products: bool, links: Links) -> bool:
    """A user's own column may have the same heading."""
    if field == PAID_FOR:
        return all(shown(value) in list(RevenueBasis) for _, value in cells)
    if field == IN_PRODUCTS:
        return has_products
    is_unreadable = any(isinstance(value, Unreadable) for _, value in cells)
    return heading == TASK_NOTE or not (is_unreadable or links.look_like_links(cells))


def _add_note(table: Table, task: Object, text: str) -> None:
    """The notes on a task's several rows are joined."""
    note = task.get("note", "")
    note = note if text in note else f"{note} {text}".strip()
    if len(note) > MAX_NAME_LENGTH:
        table.findings.note(f"Notes were cut after {MAX_NAME_LENGTH:,} characters.")
    task["note"] = note[:MAX_NAME_LENGTH]
