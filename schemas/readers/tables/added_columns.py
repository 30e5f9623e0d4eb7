"""Columns that add to tasks which are already read: notes, and two that let a workbook hold any request."""

from collections.abc import Mapping
from functools import partial

from schemas.common.limits import MAX_NAME_LENGTH
from schemas.readers.tables.cells import says_nothing
from schemas.readers.tables.grid import Unreadable, Value, shown
from schemas.readers.tables.links import Links
from schemas.readers.tables.table import Table
from schemas.readers.tables.tools import names_in
from schemas.readers.tables.vocabulary import plain_word, word_set
from schemas.wire.raw import Object

TASK_NOTE, IN_PRODUCTS, PAID_FOR = "task_note", "in_products", "paid_for"
_NOTE_HEADINGS = word_set(
    """note, notes, remark, remarks, comment, comments, instruction, instructions, work instruction, work instructions,
    notlar, talimat, notiz, bemerkung, bemerkungen, hinweis, remarque, remarques, nota, notas, observaciones, 비고"""
)


def own_field(heading: Value | None) -> str | None:
    """The two rare columns are known under their exact headings alone."""
    text = shown(heading)
    if text in (TASK_NOTE, IN_PRODUCTS, PAID_FOR):
        return text
    return TASK_NOTE if plain_word(text) in _NOTE_HEADINGS else None


def read_own_columns(
    table: Table, unread: list[int], tasks: list[Object], step_of_row: Mapping[int, tuple[str, str]], links: Links
) -> None:
    """Changes the tasks, and takes the columns that it reads out of `unread`. A step is a task and an action."""
    index = {task["id"]: number for number, task in enumerate(tasks)}
    for column in [at for at in unread if own_field(table.headings.get(at))]:
        field, rows = own_field(table.headings[column]), table.sheet.rows
        cells = {row: rows[row][column] for row in step_of_row if not says_nothing(rows[row].get(column))}
        is_exact = shown(table.headings[column]) == field
        if not is_exact and (
            links.look_like_links([(step_of_row[row][0], value) for row, value in cells.items()])
            or any(isinstance(value, Unreadable) for value in cells.values())
        ):
            continue
        unread.remove(column)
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


def _add_note(table: Table, task: Object, text: str) -> None:
    """The notes on a task's several rows are joined."""
    note = task.get("note", "")
    note = note if text in note else f"{note} {text}".strip()
    if len(note) > MAX_NAME_LENGTH:
        table.findings.note(f"Notes were cut after {MAX_NAME_LENGTH:,} characters.")
    task["note"] = note[:MAX_NAME_LENGTH]
