"""A sheet of links beside the task table: pairs, a list for each task, or a matrix."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice, permutations

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, CellError, Row, Sheet, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import is_blank, says_nothing, yes_or_no
from schemas.readers.tables.cells.vocabulary import plain_word, plain_words, word_set
from schemas.readers.tables.columns.link_likeness import look_like_links
from schemas.readers.tables.headings import spellings
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.headings.meanings import LINKS, Rank, meaning_of
from schemas.readers.tables.kinds.links import Links, Origin

_EARLIER, _LATER = word_set(spellings.EARLIER), word_set(spellings.LATER)
_SHEETS_OF_LINKS = word_set(
    "links, relations, relationships, edges, arcs, adjacency, graph, network, matrix, ilişkiler"
)
_OF_A_LINK = word_set("type, lag, delay, logic, relation, typ, tipo, tür")
_PLAIN_LINK = word_set(", 0, FS, and, finish to start, precedence, precedes")
_MOST_COLUMNS_COMPARED = 12


def is_named_for_links(name: str | None) -> bool:
    meaning, words = meaning_of(name or ""), set(plain_words(name or ""))
    is_sure = meaning and meaning.field in LINKS and meaning.rank < Rank.DOUBTFUL
    return bool(is_sure or (words & _SHEETS_OF_LINKS and words <= _SHEETS_OF_LINKS | {"task", "tasks", "of"}))


def read_link_sheet(sheet: Sheet, links: Links, mapping: ColumnMapping) -> bool:
    """Returns whether it was understood. A sheet that is mapped to a field has the tasks in its first column."""
    field = mapping.take_sheet(sheet.name)
    is_for_links = field in LINKS or is_named_for_links(sheet.name)
    if field and field not in LINKS:
        links.findings.refuse(Spot(sheet.name), f"A sheet can hold links, but not {field}.", FaultCode.UNCLEAR_COLUMN)
        return True
    for number, row in islice(sheet.rows.items(), HEADER_SEARCH_ROWS):
        table = Table(sheet, number, {}, links.findings)
        if matrix := _matrix_under(table, links):
            field = field or _direction_in_the_corner(row, matrix[1])
            if is_understood := bool(field) or is_for_links:
                links.read_matrix(table, *matrix, field)
            return is_understood
        if not field and (columns := columns_of_links(row, mapping)):
            return _read_list(table, links, *columns, is_sure=is_for_links or _is_mapped(row, mapping))
    if is_for_links and _read_bare_lists(sheet, links, field):
        return True
    if field:
        _read_as_mapped(sheet, links, field)
    return bool(field)


def _read_as_mapped(sheet: Sheet, links: Links, field: str) -> None:
    """The tasks are in the first column that holds mostly tasks, and their links in the next. Others get a note."""
    first, cells = min(sheet.rows), defaultdict[int, list[Value]](list)
    has_headings = not any(links.lists.known(cell) for cell in sheet.rows[first].values())
    table = Table(sheet, first if has_headings else 0, {}, links.findings)
    for column, cell in (each for number, row in sheet.rows.items() if number > table.header for each in row.items()):
        cells[column] += [] if says_nothing(cell) else [cell]
    columns = [
        at for at in sorted(cells) if 2 * sum(bool(links.lists.known(cell)) for cell in cells[at]) > len(cells[at])
    ]
    if len(columns) < 2:
        detail = "The sheet needs a column of tasks, and to its right a column of the tasks that they are linked to."
        links.findings.refuse(Spot(sheet.name), detail, FaultCode.MISSING_COLUMN)
        return
    for column in (at for at in table.headings if at not in columns[:2] and cells[at]):
        _account_for_column(table, column, links)
    read_pairs(table, links, columns[0], {columns[1]: field})


def _is_mapped(headings: Row, mapping: ColumnMapping) -> bool:
    return any(mapping.for_heading(shown(heading)) for heading in headings.values())


def _read_list(table: Table, links: Links, own: int, linked: dict[int, str], is_sure: bool) -> bool:
    """From and To also head distances and shifts, so on a sheet of another name they count only as a last resort."""
    body = [row for number, row in table.sheet.rows.items() if number > table.header]
    others = [
        at for at in table.headings if at not in (own, *linked) and any(not says_nothing(row.get(at)) for row in body)
    ]
    if not (is_sure or any(is_named_for_links(shown(table.headings[column])) for column in (own, *linked))):
        cells = (row[column] for row in body for column in (own, *linked) if column in row)
        if links.count or any(links.lists.known(cell) is None for cell in cells):
            return False
        note = f"The sheet {quoted(table.sheet.name or '')} was taken for precedence links."
        links.findings.note(f"{note} If it holds something else, ignore it with --column.", Risk.RULE)
    for column in others:
        _account_for_column(table, column, links)
    named = meaning_of(table.sheet.name or "")
    if named and named.field == "after_any":
        linked = {column: "after_any" if field == "after_all" else field for column, field in linked.items()}
    read_pairs(table, links, own, linked)
    return True


def _account_for_column(table: Table, column: int, links: Links) -> None:
    """Beside a list of links, a type or a lag changes what they mean."""
    meaning = meaning_of(heading := shown(table.headings[column]))
    for number, row in table.sheet.rows.items() if _OF_A_LINK.intersection(plain_words(heading)) else ():
        if number > table.header and plain_word(shown(row.get(column))) not in _PLAIN_LINK:
            detail = (
                "A list of links takes only plain ones. Put OR links in a column of the task table, and lags in times."
            )
            table.refuse_at(number, column, detail, FaultCode.INVALID_VALUE)
    note = f"On the sheet {quoted(table.sheet.name or '')}, the column {table.title(column)} was not read."
    links.findings.note(note, Risk.NONE if meaning and meaning.field in ("id", "name") else Risk.RULE)


def columns_of_links(headings: Row, mapping: ColumnMapping) -> tuple[int, dict[int, str]] | None:
    """The column of the tasks, and what each other column's cells are to them."""
    meanings = {column: meaning_of(shown(heading)) for column, heading in headings.items()}
    mapped = mapping.take_columns(headings, headings, by_letter=False)
    fields = {column: each.field for column, each in (meanings | mapped).items() if each}
    words = {at: plain_words(shown(heading)) for at, heading in headings.items() if at not in mapped}
    earlier, later = (
        [at for at, each in words.items() if len(each) <= 2 and side.intersection(each)] for side in (_EARLIER, _LATER)
    )
    linked = {column: field for column, field in fields.items() if field in LINKS}
    own = [at for name in ("id", "name") for at, field in fields.items() if field == name]
    if len(earlier) == len(later) == 1 and earlier != later and not mapped:
        is_unclear = own and "before" in words[earlier[0]]  # "Task, Before, After" can be read either way
        return None if is_unclear else (earlier[0], {later[0]: "successors"})
    if own and linked:
        return own[0], linked
    if sorted(linked.values()) == ["after_all", "successors"]:  # "Predecessor" and "Successor" of each other
        before, after = sorted(linked, key=linked.__getitem__)
        return before, {after: "successors"}
    return None


def read_pairs(table: Table, links: Links, own: int, linked: Mapping[int, str]) -> None:
    """In a list for each task, a row with no task goes on with the one above."""

    def known_tasks(value: Value) -> list[str]:
        if (tasks := links.lists.known(value)) is None:
            raise CellError(f"Unknown task {quoted(shown(value))}: no task has this id.", FaultCode.UNKNOWN_TASK)
        return tasks

    tasks: list[str] = []
    for number, row in table.sheet.rows.items():
        if number > table.header and any(not says_nothing(row.get(column)) for column in linked):
            goes_on = own not in row and "successors" not in linked.values()
            tasks = tasks if goes_on else table.read_at(number, own, known_tasks) or []
            for task in tasks:
                for column, field in linked.items():
                    links.read_cell(Origin(table, number, column), task, field)
    beyond = max(linked) + 1
    if beyond not in table.headings and any(beyond in row for row in table.sheet.rows.values()) and beyond != own:
        read_pairs(table, links, own, {beyond: linked[beyond - 1]})


def _read_bare_lists(sheet: Sheet, links: Links, field: str | None) -> bool:
    """Rows of ids under no heading that we know. The sheet's name or its mapping says which way they run."""
    rows = {number: list(_tasks_by_cell(row, links)) for number, row in sheet.rows.items()}
    first = next((number for number, row in rows.items() if len(row) > 1 and all(task for _, task in row)), None)
    body = {number: row for number, row in rows.items() if first and number >= first}
    if not body or not all(task for row in body.values() for _, task in row):
        return False
    if not field:
        place = {task: place for place, task in enumerate(links.names)}
        ways = {place[row[0][1]] < place[task] for row in body.values() for _, task in row[1:]}
        if len(ways) > 1 or any(len(row) > 2 for row in body.values()):
            return False
        field = "successors" if True in ways else "after_all"
        note = f"The sheet {quoted(sheet.name or '')} does not say which way its links run."
        links.findings.note(f"{note} They were read so that the task listed earlier comes first.", Risk.RULE)
    table = Table(sheet, 0, {}, links.findings)
    for number, row in body.items():
        if len(row) > 1:
            links.add(Origin(table, number, row[1][0]), row[0][1], field, [task for _, task in row[1:]])
    return True


def _tasks_by_cell(row: Row, links: Links) -> Iterator[tuple[int, str]]:
    """An empty id stands for a cell that holds something else."""
    for column, value in sorted(row.items()):
        known = links.lists.known(re.sub(r"-*>|\u2192", ";", value) if isinstance(value, str) else value)
        yield from ((column, task) for task in ([""] if known is None else known))


def matrix_columns(headings: Row, links: Links) -> dict[int, str]:
    """The columns that are headed by a task, if most tasks have one."""
    columns = {at: task for at, heading in headings.items() if (task := links.lists.task(shown(heading)))}
    is_square = len(set(columns.values())) == len(columns) >= max(2, 0.6 * len(links.names))
    return columns if is_square else {}


def _matrix_under(table: Table, links: Links) -> tuple[dict[int, str], dict[int, str]] | None:
    if not (columns := matrix_columns(table.headings, links)):
        return None
    below = {number: row for number, row in table.sheet.rows.items() if number > table.header}
    for own in range(min(columns) - 1, 0, -1)[:3]:
        rows = {number: task for number, row in below.items() if (task := links.lists.task(shown(row.get(own))))}
        if len(rows) >= 0.6 * len(columns):
            return rows, columns
    return None


def _direction_in_the_corner(headings: Row, columns: Mapping[int, str]) -> str | None:
    """As in "From \\ To" or "Task / Predecessor", which name the rows first."""
    corner = " ".join(shown(value) for column, value in headings.items() if column not in columns)
    sides = [side.strip() for side in re.split(r"[\\/|]|-*>|\u2192|\s-\s", corner) if plain_word(side)]
    found = columns_of_links(dict(enumerate(sides)), ColumnMapping()) if len(sides) == 2 else None
    if not found or len(found[1]) != 1:
        return None
    [field] = found[1].values()
    return field if found[0] == 0 else {"successors": "after_all", "after_all": "successors"}.get(field)


def may_hold_links(sheet: Sheet, links: Links) -> bool:
    """For a sheet that was not understood."""
    by_column: dict[int, Row] = {}
    for number, row in sheet.rows.items():
        for column, value in row.items():
            if not is_blank(value):
                by_column.setdefault(column, {})[number] = value
    if is_named_for_links(sheet.name) and by_column:
        return True
    for number in islice(sheet.rows, HEADER_SEARCH_ROWS):
        if matrix := _matrix_under(Table(sheet, number, {}, links.findings), links):
            cells = (sheet.rows[row].get(column) for row in matrix[0] for column in matrix[1])
            return all(cell is None or is_blank(cell) or yes_or_no(cell) is not None for cell in cells)
    columns = list(by_column.values())[:_MOST_COLUMNS_COMPARED]
    tasks = [{row: links.lists.task(shown(value)) for row, value in cells.items()} for cells in columns]
    for one, other in permutations(range(len(columns)), 2):
        beside = [(task, columns[other][row]) for row, task in tasks[one].items() if task and row in columns[other]]
        if 2 * sum(map(bool, tasks[one].values())) >= len(tasks[one]) and look_like_links(beside, links.lists):
            return True
    lists = [links.lists.known(cell) or () for cells in columns[:1] for cell in cells.values()]
    return 2 * sum(len(each) == 2 for each in lists) > len(lists)


def names_tasks(sheet: Sheet, links: Links) -> bool:
    """Whether it says something about several of the tasks."""
    cells = (value for row in islice(sheet.rows.values(), 1000) for value in islice(row.values(), 3))
    return len({links.lists.task(shown(value)) for value in cells} - {None}) >= min(3, len(links.names))
