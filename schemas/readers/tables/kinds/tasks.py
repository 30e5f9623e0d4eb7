"""The task table: a row for each task, action and any product. What belongs to the task may stand on any row."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, product
from typing import Any

from schemas.common.errors import FaultCode, Place
from schemas.common.limits import MAX_NAME_LENGTH
from schemas.common.words import action_label, quoted, task_label
from schemas.fields import fields_of
from schemas.fields.field import Owner, Type
from schemas.inputs.plan import ActionKind
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import CellError, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import (
    CROSSES,
    TICKS,
    choice,
    flag,
    is_blank,
    names_in,
    number,
    says_nothing,
    word,
)
from schemas.readers.tables.cells.vocabulary import ACTIONS, KINDS, SIDES, plain_word, word_set
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.headings.meanings import ADDITIONS, IN_PRODUCTS, TASK_NOTE
from schemas.readers.tables.kinds.current_plan import read_current_plan
from schemas.readers.tables.kinds.links import Links, Origin
from schemas.readers.tables.lists.products import ProductList
from schemas.readers.tables.lists.tools import ToolList
from schemas.readers.tables.rows.figures import EVERY_PRODUCT, ActionRows, TaskFigures, as_json
from schemas.readers.tables.rows.sorting import Rows
from schemas.wire.raw import Object

_ANY_SETUP = word_set("any, either, fark etmez, beliebig, egal, indifférent, cualquiera, 무관")


class TaskTable:
    def __init__(
        self, table: Table, columns: Columns, rows: Rows, reader: AmountReader, products: ProductList, has_volume: bool
    ) -> None:
        self._table, self._columns, self._numbers = table, columns, reader.numbers
        self._products, self._figures = products, TaskFigures(table, columns, rows, reader, products, has_volume)
        self._amounts = self._figures.amounts
        self._rows: dict[str, dict[str, int]] = {}  # by task and action
        self._rows_of_action: dict[int, list[int]] = {}  # by its first row, like the next
        self._by_product: dict[int, dict[str, int]] = {}
        self._kinds: dict[int, ActionKind] = {}  # by row
        self.tools = ToolList(table, reader)
        self._subassemblies: dict[str, str] = {}
        self.setups: dict[str, str] = {}  # by their spelling without case
        self._first_row: dict[str, int] = {}
        self.task_of_row: dict[int, str] = {}
        self.ran_on: set[tuple[int, int]] = set()  # the rows and columns of cells that go on with a list of links
        self._additions = {at: each.field for at, each in sorted(columns.meanings.items()) if each.field in ADDITIONS}
        self._group_rows(rows.tasks)
        self.links = Links(
            {task: self._agreed(task, "name", shown)[0] for task in self._rows}, columns.other_ids, table.findings
        )
        self._parsers = self._plain_parsers()
        for row in self.task_of_row if "setup" in table.columns else ():
            self._setup(table.value(row, "setup"))
        self._read_links()
        self._note_parts_listed_twice()

    @property
    def has_choices(self) -> bool:
        """Whether the table says what makes a task worth doing: a revenue, or that it is required."""
        has_required = any(not says_nothing(self._table.value(row, "required")) for row in self.task_of_row)
        return has_required or self._amounts.has("revenue")

    @property
    def has_costs(self) -> bool:
        return self._amounts.has("cost")

    def read(self) -> Object:
        """The parts of a request that the table holds. Call it once the links of other sheets are in."""
        tasks = [self._task(index, task) for index, task in enumerate(self._rows)]
        groups: Object = {"keep_apart": list(self._pairs_apart()), "keep_together": self._groups()}
        groups |= {"products": self._products.as_json(), "volume": 1 if self._figures.is_for_one_product else None}
        request: Object = {"instance": {"tasks": tasks} | {name: each for name, each in groups.items() if each}}
        plan = read_current_plan(
            self._table,
            {
                task: {action: self._rows_of_action[row] for action, row in own.items()}
                for task, own in self._rows.items()
            },
            tasks,
            self._numbers,
        )
        return request | ({"current_plan": plan} if plan else {})

    # Rows

    def _group_rows(self, rows: list[int]) -> None:
        table, task = self._table, None
        for row in rows:
            if not is_blank(table.value(row, "id")):
                task = table.read(row, "id", shown)
            elif task is None or row - 1 not in self.task_of_row:
                table.refuse(row, "id", "The task has no id.", FaultCode.MISSING)
                continue
            action = self._action(row)
            if task is not None:
                self._add_row(task, action, row)

    def _action(self, row: int) -> str | None:
        """The name of the row's action. Beside a kind, any text will do."""
        table = self._table
        kind, value = table.read(row, "kind", choice(KINDS)), table.value(row, "action")
        if kind and not is_blank(value):
            self._kinds[row] = ActionKind(kind)
            usual_name = None if shown(value).isdigit() else ACTIONS.meaning(value)
            return usual_name or table.read(row, "action", shown)
        if usual := self._usual_action(row):
            self._kinds[row] = usual
        return usual and usual.value

    def _usual_action(self, row: int) -> ActionKind | None:
        table = self._table
        if "action" not in table.columns:
            is_recycled = self._amounts.is_priced_by_mass(row)
            note = f"There is no action column, so each task has one action: {'recycle' if is_recycled else 'reuse'}."
            table.findings.note(note, Risk.FIGURE if self._amounts.has("weight") else Risk.NONE)
            return ActionKind.DESTRUCTIVE if is_recycled else ActionKind.NON_DESTRUCTIVE
        if is_blank(value := table.value(row, "action")):
            table.refuse(row, "action", "The row has no action, such as reuse or recycle.", FaultCode.MISSING)
        kind = table.read(row, "action", _usual_action)
        if kind and shown(value).isdigit():
            table.findings.note("Action 1 was read as non_destructive, and 2 as destructive, as in the paper.")
        return ActionKind(kind) if kind else None

    def _add_row(self, task: str, action: str | None, row: int) -> None:
        table, rows = self._table, self._rows.setdefault(task, {})
        self.task_of_row[row] = task
        self._first_row.setdefault(task, row)
        if action is None:
            return
        by_product = self._by_product.setdefault(rows.setdefault(action, row), {})
        first = min(by_product.setdefault(each, row) for each in self._products.of_row(row) or [EVERY_PRODUCT])
        if first == row or self._only_adds_links(row, first):
            self._rows_of_action.setdefault(rows[action], []).append(row)
            return
        label, what = (
            self._label(task),
            f"its {action_label(action)} action" if "action" in table.columns else "its time",
        )
        if is_blank(table.value(row, "id")):
            table.refuse(row, "id", f"The row has no id, and task {label} above has {what}.", FaultCode.DUPLICATE)
        else:
            table.refuse(row, "id", f"Task {label} has {what} in row {first} already.", FaultCode.DUPLICATE)

    def _only_adds_links(self, row: int, first: int) -> bool:
        """Some tables give a task one row for each of its links. A time with no id may be another task's."""
        cells, own, links = self._table.sheet.rows[row], self._table.sheet.rows[first], self._columns.links
        others = (column for name, column in self._table.columns.items() if column not in links and name != "tools")
        is_anonymous = is_blank(self._table.value(row, "id")) and not is_blank(self._table.value(row, "time"))
        has_new_links = any(not says_nothing(cells.get(at)) and cells[at] != own.get(at) for at in links)
        return has_new_links and not is_anonymous and all(cells.get(at) in (None, own.get(at)) for at in others)

    def _label(self, task: str) -> str:
        return task_label(task[:200], shown(self._table.value(self._first_row[task], "name")))

    def _note_parts_listed_twice(self) -> None:
        """With a row number for an id, a part's two actions become two tasks, which can both be done."""
        ways = {
            (name, self._kinds[row])
            for task, name in self.links.names.items()
            if name
            for row in self._rows[task].values()
        }
        tasks = Counter(self.links.names.values())
        for name, actions in Counter(name for name, _ in ways).items() if "splits" not in self._table.columns else ():
            if actions > 1 and tasks[name] > 1:
                note = f"{quoted(name)} is reused under one id and recycled under another, so it counts as two parts."
                self._table.findings.note(f"{note} If it is one, give its rows one id.", Risk.FIGURE, "listed twice")

    # Links

    def _read_links(self) -> None:
        table, links = self._table, self.links
        for column, field in self._columns.links.items():
            given: dict[str, tuple[frozenset[str], int]] = {}
            for row, task in self.task_of_row.items():
                others = links.read_cell(Origin(table, row, column), task, field)
                others |= self._read_links_that_run_on(row, column, task, field) if others else others
                if others and row in self._main_rows(task):
                    first, first_row = given.setdefault(task, (others, row))
                    if first != others and field != "after_any":
                        self._refuse_disagreement(task, column, first_row, row)

    def _read_links_that_run_on(self, row: int, column: int, task: str, field: str) -> set[str]:
        """An unquoted list in a text file, or one id to a cell, goes on into columns that have no heading."""
        table, others, cells = self._table, set[str](), self._table.sheet.rows[row]
        while (column := column + 1) in cells and column not in table.headings and column not in self._columns.meanings:
            others |= self.links.read_cell(Origin(table, row, column), task, field)
            self.ran_on.add((row, column))
            note = f"Links that run on into the next cells, as in row {row}, were read as one list."
            table.findings.note(note, Risk.FIGURE, "run on")
        return others

    # Cells

    def _plain_parsers(self) -> dict[str, Callable[[Value], Any]]:
        """For the fields of a task that have no unit, and are the same for every product."""
        parsers: dict[str, Callable[[Value], Any]] = {}
        for name, field in fields_of(Owner.TASK).items():
            if field.type is Type.FLAG:
                parsers[name] = self._flag_parser(name)
            elif field.type is Type.COUNT and not field.by_product:
                parsers[name] = number(self._numbers)
        urgencies = self._numbers.beside(self._table.texts(("urgency",)))
        parsers |= {"setup": self._setup, "urgency": number(urgencies)}
        return parsers | {"side": word(SIDES), "splits": self._subassembly_split, "yields": self._subassemblies_yielded}

    def _task(self, index: int, task: str) -> Object:
        table = self._table
        place: Place = ("instance", "tasks", index)
        table.trace(place, self._first_row[task], "id")
        table.trace((*place, "actions"), self._first_row[task], "action")

        def cell(name: str, parse: Callable[[Value], Any]) -> Any:
            value, row = self._agreed(task, name, parse)
            table.trace((*place, name), row, name)
            return None if value is False else value

        figures = self._figures.read(place, self._action_rows(task), partial(self._agreed_by_row, task))
        fields = {
            "id": task,
            "name": self.links.names[task],
            **{name: value for name, value in figures.items() if not isinstance(value, dict)},
            **{name: cell(name, parse) for name, parse in self._parsers.items()},
            "after_all": self._traced_links((*place, "after_all"), self.links.after_all.get(task, {})),
            "after_any": self._traced_links((*place, "after_any"), self.links.after_any.get(task, {})),
        }
        actions = {action: self._with_kind_and_tools(task, action, own) for action, own in figures["actions"].items()}
        table.trace((*place, "name"), self._first_row[task], "name")
        fields |= {"actions": actions, "products": figures.get("products")}
        return as_json(self._with_additions(place, task, fields))

    def _with_additions(self, place: Place, task: str, fields: Object) -> Object:
        """The notes on a task's several rows are joined."""
        table, note = self._table, ""
        steps = sorted((row, name) for name, first in self._rows[task].items() for row in self._rows_of_action[first])
        for (column, field), (row, action) in product(self._additions.items(), steps):
            if says_nothing(cell := table.sheet.rows[row].get(column, "")):
                continue
            if field == TASK_NOTE:
                note = note if shown(cell) in note else f"{note} {shown(cell)}".strip()
            elif field == IN_PRODUCTS:
                fields["products"] = {name: (fields["products"] or {}).get(name, {}) for name in names_in(cell)}
                table.findings.origins[(*place, "products")] = partial(table.spot, row, column)
            else:
                fields["actions"][action]["revenue_per"] = shown(cell)
                table.findings.origins[(*place, "actions", action, "revenue_per")] = partial(table.spot, row, column)
        if len(note) > MAX_NAME_LENGTH:
            table.findings.note(f"Notes were cut after {MAX_NAME_LENGTH:,} characters.")
        return fields | {"note": note[:MAX_NAME_LENGTH] or None}

    def _action_rows(self, task: str) -> dict[str, ActionRows]:
        return {action: ActionRows(self._kinds[row], self._by_product[row]) for action, row in self._rows[task].items()}

    def _with_kind_and_tools(self, task: str, action: str, figures: Object) -> Object:
        first = self._rows[task][action]
        kind, tools = self._kinds[first], dict.fromkeys(chain(*map(self.tools.of_row, self._rows_of_action[first])))
        return as_json({"kind": None if action == kind else kind.value, **figures, "tools": list(tools) or None})

    def _main_rows(self, task: str) -> list[int]:
        """All but those that only add links."""
        return sorted({row for first in self._rows[task].values() for row in self._by_product[first].values()})

    def _setup(self, value: Value | None) -> str | None:
        """Labels that differ only in case are one setup, under its first spelling."""
        if says_nothing(value) or plain_word(shown(value)) in _ANY_SETUP:
            return None
        return self.setups.setdefault(shown(value).casefold(), shown(value))

    def _subassembly_split(self, value: Value) -> str | None:
        return None if says_nothing(value) else self._subassembly(shown(value))

    def _subassemblies_yielded(self, value: Value) -> list[str]:
        """A comma is part of the name if some task splits a subassembly of that whole name."""
        names = [shown(value)] if shown(value).casefold() in self._names_split else names_in(value)
        return [] if says_nothing(value) else list(map(self._subassembly, names))

    @cached_property
    def _names_split(self) -> set[str]:
        return {text.casefold() for text in self._table.texts(("splits",))}

    def _subassembly(self, name: str) -> str:
        """Names that differ only in case are one subassembly, under its first spelling."""
        return self._subassemblies.setdefault(name.casefold(), name)

    def _traced_links(self, place: Place, links: dict[str, Origin]) -> list[str] | None:
        for index, origin in enumerate(links.values()):
            self._table.findings.origins[(*place, index)] = origin.spot
        return list(links) or None

    def _agreed(self, task: str, name: str, parse: Callable[[Value], Any]) -> tuple[Any, int]:
        return self._agreed_by_row(task, name, lambda row: self._table.read(row, name, parse), self._main_rows(task))

    def _agreed_by_row(self, task: str, name: str, read: Callable[[int], Any], rows: Iterable[int]) -> tuple[Any, int]:
        """The value on these rows of the task, and the row that has it."""
        rows = list(rows)
        given = [(value, row) for row in rows if name in self._table.columns and (value := read(row)) not in (None, [])]
        rows_by_value = {frozenset(value) if isinstance(value, list) else value: row for value, row in reversed(given)}
        if len(rows_by_value) > 1:
            first, second, *_ = sorted(rows_by_value.values())
            is_same_part = name == "name" and len({_without_remark(each) for each, _ in given}) == 1
            if is_same_part and not is_blank(self._table.value(second, "id")):
                self._table.findings.note(f"Task {self._label(task)} has two names; that of row {first} is used.")
            else:
                self._refuse_disagreement(task, self._table.columns[name], first, second)
        return given[0] if given else (None, min(rows, default=self._first_row[task]))

    def _refuse_disagreement(self, task: str, column: int, first: int, second: int) -> None:
        table = self._table
        other = f"Row {first} has {quoted(shown(table.sheet.rows[first][column]))} here for task {self._label(task)}."
        has_id = not is_blank(table.value(second, "id"))
        remedy = "Its rows must agree, or be empty." if has_id else "If this is another task, give it an id."
        table.refuse_at(second, column, f"{other} {remedy}", FaultCode.INCONSISTENT)

    def _flag_parser(self, name: str) -> Callable[[Value], bool | None]:
        """A cross by itself marks a yes. Beside ticks, it says no."""
        marks = set(self._table.texts((name,)))
        if marks.isdisjoint(TICKS) or marks.isdisjoint(CROSSES):
            return flag
        note = f"In the column {quoted(self._table.heading(name))}, a tick or an O was read as yes, and a cross as no."
        self._table.findings.note(note, Risk.RULE)
        return lambda value: False if shown(value) in CROSSES else flag(value)

    def _pairs_apart(self) -> Iterator[list[str]]:
        pairs: set[frozenset[str]] = set()
        for task in self._rows:
            others, row = self._agreed(
                task, "keep_apart", partial(self.links.lists.read, findings=self._table.findings)
            )
            for other in others or ():
                if frozenset((task, other)) not in pairs:
                    self._table.trace(("instance", "keep_apart", len(pairs)), row, "keep_apart")
                    pairs.add(frozenset((task, other)))
                    yield [task, other]

    def _groups(self) -> list[list[str]]:
        """Tasks with the same label, such as a machine's name, form a group."""
        groups: dict[str, dict[str, int]] = {}
        for task in self._rows:
            labels, row = self._agreed(task, "keep_together", _labels)
            for label in filter(None, labels or ()):
                groups.setdefault(label, {})[task] = row
        for label, members in groups.items():
            if len(members) == 1:
                detail = f"No other task has the label {quoted(label)}. Give all tasks of a group the same label."
                self._table.refuse(min(members.values()), "keep_together", detail, FaultCode.INCONSISTENT)
        return [list(members) for members in groups.values() if len(members) > 1]


def _usual_action(value: Value) -> str:
    try:
        return choice(KINDS)(value)
    except CellError as error:
        hint = "An action of your own needs one of these in a column 'kind'."
        raise CellError(f"{error} {hint}", error.code) from None


def _without_remark(name: str) -> str:
    return plain_word(re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", name))


def _labels(value: Value) -> list[str]:
    text = shown(value).casefold()
    if says_nothing(value) or text in ("no", "false", "0"):
        return []
    return re.split(r"\s*;\s*", text)
