"""The cells under each heading, and whether they bear out what the heading says."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping
from itertools import islice

from schemas.common.limits import MAX_ID_LENGTH, MAX_PRODUCTS, MAX_TOOLS
from schemas.inputs.action import RevenueBasis
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import Percentage, Row, Unreadable, Value, shown
from schemas.readers.tables.cells.id_lists import IdLists
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import is_blank, names_in, says_nothing, yes_or_no
from schemas.readers.tables.cells.vocabulary import ACTIONS, COST_BASES, KINDS, LEGS, SIDES
from schemas.readers.tables.columns.header import Header, with_its_rows_joined
from schemas.readers.tables.columns.link_likeness import look_like_links
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.headings.meanings import (
    ADDITIONS,
    IN_PRODUCTS,
    PAID_FOR,
    Rank,
    field_in_exports,
    meaning_of,
    rank_in_exports,
)

_MOST_CELLS_TRIED = 200
_FEW_ROWS = 3
# The columns that hold words of a vocabulary, and those that mean something only beside another.
_WORDS = {"side": SIDES, "current_side": SIDES, "current_leg": LEGS, "cost_per": COST_BASES}
_BESIDE = {"product_share": "product"} | {
    f"current_{each}": "current_station" for each in ("step", "workers", "leg", "position", "side")
}


class ColumnCells:
    def __init__(
        self,
        header: Header,
        mapping: ColumnMapping,
        findings: Findings,
        declared: Collection[str],
        setups: Collection[str] = (),
    ) -> None:
        """`declared` are the ids of the products that are known from elsewhere, and `setups` the labels that are."""
        self._setups = setups
        header, self.fields = with_its_rows_joined(header, mapping), dict[str, int]()  # filled as columns are chosen
        self.table = table = Table(header.sheet, header.row, self.fields, findings)
        self.declared, self.headings = declared, _without_a_common_prefix(table.headings)
        self.of: defaultdict[int, Row] = defaultdict(dict)  # by column and row
        for number, row in table.sheet.rows.items():
            for column, value in row.items() if number > table.header else ():
                if not is_blank(value):
                    self.of[column][number] = value
        self.columns = sorted({*self.headings, *self.of})
        usual = {column: meaning for column, heading in self.headings.items() if (meaning := meaning_of(heading))}
        self.meanings = usual | mapping.take_columns(table.headings, self.columns)  # what the headings say

    def is_mapped(self, column: int) -> bool:
        return column in self.meanings and self.meanings[column].rank is Rank.MAPPED

    def in_exports(self, field: str, at_worst: Rank = Rank.DOUBTFUL) -> dict[int, Rank]:
        """The filled columns that may hold this field of an export, the surest first."""
        ranks = {at: rank_in_exports(text, field) for at, text in self.headings.items() if not self.is_mapped(at)}
        ranks |= dict.fromkeys(self.headed(field), Rank.MAPPED)
        found = [(rank, at) for at, rank in ranks.items() if rank is not None and rank <= at_worst and self.of[at]]
        return {column: rank for rank, column in sorted(found)}

    def filled(self, *fields: str) -> list[int]:
        """The columns that say something under a heading for one of these fields."""
        return [column for column in self.headed(*fields) if self.sample(column)]

    def sample(self, column: int) -> list[Value]:
        return list(islice((cell for cell in self.of[column].values() if not says_nothing(cell)), _MOST_CELLS_TRIED))

    def share(self, column: int, fits: Callable[[Value], bool]) -> float:
        cells = self.sample(column)
        return sum(map(fits, cells)) / max(1, len(cells))

    def holds_figures(self, column: int) -> bool:
        return self.share(column, lambda cell: isinstance(cell, Unreadable) or is_amount(cell)) >= 0.5

    def holds_what_it_says(self, column: int, name: str) -> bool:
        """An empty column does, since a template has them."""
        cells, heading = self.sample(column), shown(self.table.headings.get(column))
        if name in ADDITIONS:
            return self._holds_additions(column, name, is_our_heading=heading == name)
        if name == "kind":
            return not cells or self._holds_kinds(column)
        if name in ("tool_cost", "tool_time"):
            return bool(self.headed("tools")) and (heading.startswith(name) or self._is_the_same_for_each_tool(column))
        if name in ("splits", "yields", "tools"):
            return self._holds_tools_or_subassemblies(column, name)
        if name in ("quantity", "divisible", "success_rate", "fallback"):
            return not cells or heading == name or self._holds_plant_figures(column, name)
        if name in ("setup", "urgency"):
            return not cells or self._holds_setups_or_urgencies(column, name)
        if name == "product":
            return not cells or self._holds_products(column)
        if name in _WORDS or name in _BESIDE:
            has_its_neighbour = name not in _BESIDE or any(map(self.sample, self.headed(_BESIDE[name])))
            fits = self._holds_words(column, name) if name in _WORDS else self.holds_figures(column)
            return not cells or (fits and has_its_neighbour)
        return self._holds_a_spread(column, name)

    def id_lists(self, ids: int, names: int | None, other_ids: Mapping[str, str] | None = None) -> IdLists:
        name_of = {shown(task): shown(self.of[names or 0].get(row)) for row, task in self.of[ids].items()}
        return IdLists(name_of, other_ids)

    def other_ids(self, ids: int) -> dict[str, str]:
        """The tasks by what other columns call them. A bare number counts only under a heading for an id."""
        found: dict[str, str] = {}
        for column in (at for at in self.columns if at != ids and (at not in self.meanings or at in self.headed("id"))):
            pairs = {
                (shown(cell), shown(self.of[ids][row])) for row, cell in self.of[column].items() if row in self.of[ids]
            }
            if len(dict(pairs)) == len(pairs) == len({task for _, task in pairs}) > len(self.of[ids]) / 3:
                found = {text: task for text, task in pairs if column in self.meanings or not text.isdecimal()} | found
        return found

    def _holds_additions(self, column: int, name: str, is_our_heading: bool) -> bool:
        cells, fields = (
            {row: cell for row, cell in self.of[column].items() if not says_nothing(cell)},
            self.table.columns,
        )
        if name == PAID_FOR:
            return is_our_heading and all(shown(cell) in list(RevenueBasis) for cell in cells.values())
        if name == IN_PRODUCTS:
            has_products = self.declared or "product" in fields or any(each.product for each in self.meanings.values())
            return is_our_heading and bool(has_products or not cells)
        if is_our_heading or not cells or "id" not in fields:
            return True
        ids = self.of[fields["id"]]
        by_task = [(shown(ids[row]), cell) for row, cell in cells.items() if row in ids]
        is_unreadable = any(isinstance(cell, Unreadable) for cell in cells.values())
        return not (is_unreadable or look_like_links(by_task, self.id_lists(fields["id"], fields.get("name"))))

    def _is_the_same_for_each_tool(self, column: int) -> bool:
        """If it is not, it is the figure for one use of the tool."""
        tools, first = self.of[self.headed("tools")[0]], dict[str, Value]()
        cells = [(shown(tools.get(row)), cell) for row, cell in self.of[column].items() if shown(cell) != "0"]
        is_one_tool = all(len(names_in(tool)) == 1 for tool, _ in cells)
        agrees = all(first.setdefault(tool.casefold(), cell) == cell for tool, cell in cells)
        return is_one_tool and agrees and self.holds_figures(column)

    def _holds_plant_figures(self, column: int, name: str) -> bool:
        if name == "divisible":
            return self.share(column, lambda cell: yes_or_no(cell) is not None) > 0.5
        if name == "fallback":
            actions = {shown(cell) for at in self.headed("action") for cell in self.of[at].values()}
            return (
                bool(actions)
                and self.share(column, lambda cell: shown(cell) in actions or bool(KINDS.meaning(cell))) > 0.5
            )
        return self.holds_figures(column)

    def _holds_setups_or_urgencies(self, column: int, name: str) -> bool:
        """Under a heading that is not ours, a column that could not be read whole is passed over and not refused."""
        is_ours = shown(self.table.headings.get(column)) == name
        cells = [
            cell for cell in self.of[column].values() if not says_nothing(cell) and cell != self.table.headings[column]
        ]
        if not (is_ours or self._has_one_value_for_each_task(column)):
            return False
        if name == "urgency":
            are_plain = all(type(cell) in (int, float, str) and _roughly(cell) >= 0 for cell in cells)
            return self.holds_figures(column) if is_ours else are_plain
        if not is_ours and any(isinstance(each, Unreadable) or len(shown(each)) > MAX_ID_LENGTH for each in cells):
            return False
        if any(shown(cell) in self._setups for cell in cells):
            return True
        if not self.holds_figures(column):
            return not all(len(shown(cell)) > 1 and yes_or_no(cell) is not None for cell in cells)
        # Figures under "Setup" are usually times. Under "Orientation" or "Fixture" they are angles or numbers.
        return (is_ours or self.meanings[column].rank is not Rank.OWN_NAME) and all(
            shown(cell).isdigit() for cell in cells
        )

    def _has_one_value_for_each_task(self, column: int) -> bool:
        """It has not if it differs between a task's rows, or holds a remark on a row of its own."""
        ids, times = self.of[self.fields.get("id", 0)], {row for at in self.headed("time") for row in self.of[at]}
        first, task = dict[Value | None, str](), None
        for row in sorted({*ids, *self.of[column]}):
            task, cell = ids.get(row, task), self.of[column].get(row)
            if says_nothing(cell):
                continue
            if times and row not in ids and row not in times:
                return False
            if ids and first.setdefault(task, shown(cell).casefold()) != shown(cell).casefold():
                return False
        return True

    def _holds_words(self, column: int, name: str) -> bool:
        """Under our own heading most cells will do, so that a slip in the others is refused."""
        share = self.share(column, lambda cell: bool(_WORDS[name].meaning(cell)))
        return share > 0.5 if self.meanings[column].rank is Rank.OWN_NAME else share == 1

    def _holds_tools_or_subassemblies(self, column: int, name: str) -> bool:
        cells = self.sample(column)
        if name == "tools" and any(
            self.sample(at) and self.holds_what_it_says(at, each)
            for each in ("tool_cost", "tool_time")
            for at in self.headed(each)
        ):
            return True
        if not cells or not self._holds_names(column):
            return not cells
        if name == "tools":
            count = len({each for cell in self.of[column].values() for each in names_in(cell)})
            if count > MAX_TOOLS:
                note = f"The column {self.table.title(column)} was not read: it names {count:,} tools"
                self.table.findings.note(f"{note}, and the limit is {MAX_TOOLS}.", Risk.RULE, f"meaning of {column}")
            return count <= MAX_TOOLS
        if self.headed("yields" if name == "splits" else "splits"):
            return True
        # By itself, such a column may only describe the tasks. Read, it would make them exclude each other.
        if name == "splits" and self.meanings[column].rank is Rank.OWN_NAME:
            title = self.table.title(column)
            note = f"The column {title} was read as splits, so tasks that agree in it are alternatives."
            self.table.findings.note(note, Risk.RULE)
            return True
        return False

    def headed(self, *fields: str) -> list[int]:
        return [column for column, each in self.meanings.items() if each.field in fields]

    def _holds_kinds(self, column: int) -> bool:
        """Beside actions that need no kind, 1 and 2 are codes for something else."""
        actions = self.headed("action")
        has_own_names = any(self.share(at, lambda cell: not ACTIONS.meaning(cell)) for at in actions)
        share = self.share(column, lambda cell: bool(KINDS.meaning(cell)) and (has_own_names or not is_amount(cell)))
        return bool(actions) and share > 0.5

    def _holds_names(self, column: int) -> bool:
        """As opposed to yes and no, dates, or remarks. A subassembly may well be called 1 or x."""
        cells = list(self.of[column].values())
        may_be_short = self.meanings[column].field != "tools"
        is_flag = all(yes_or_no(cell) is not None for cell in cells)
        is_flag &= not (may_be_short and all(len(shown(cell)) == 1 for cell in cells))
        is_too_long = any(len(each) > MAX_ID_LENGTH for cell in cells for each in names_in(cell))
        return not (is_flag or is_too_long or isinstance(cells[0], Unreadable))

    def _holds_products(self, column: int) -> bool:
        """Under another heading than ours, it may only describe the tasks. So something must bear it out."""
        cells, heading = self.of[column], shown(self.table.headings.get(column))
        products = {name.casefold() for cell in cells.values() for name in names_in(cell)}
        if len(products) > MAX_PRODUCTS:
            return False
        if not products.isdisjoint(map(str.casefold, self.declared)) or self._tells_rows_apart(column):
            return True
        rows = len(next((self.of[at] for at in self.headed("time")), cells))
        is_a_label = len(cells) == rows and (len(products) == 1 or len(products) == rows > _FEW_ROWS)
        return heading == "product" and not is_a_label

    def _tells_rows_apart(self, column: int) -> bool:
        """Whether some task and action have several rows that differ in it."""
        actions = next((self.of[at] for at in self.headed("action")), {})
        for ids in (self.of[at] for at in self.headed("id")):
            first_seen, task = dict[tuple[object, object], object](), None
            for row in sorted({*ids, *self.of[column]}):
                task, product = ids.get(row, task), self.of[column].get(row)
                if first_seen.setdefault((task, actions.get(row)), product) != product:
                    return True
        return False

    def _holds_a_spread(self, column: int, name: str) -> bool:
        """Under our own heading it always does, so that a wrong figure is refused. "Max" may be about anything."""
        (amount, _, kind), meaning = name.partition("_"), self.meanings[column]
        heading, cells = shown(self.table.headings.get(column)), self.sample(column)
        if not (bases := self.headed(amount)) or not cells:
            return bool(bases)
        if any("%" in shown(each) or isinstance(each, Percentage) for each in (heading, *cells)):
            return False
        if heading.startswith(name):
            return True
        if not self.holds_figures(column) or (name in ("time_low", "time_high") and self._has_normal_times()):
            return False
        base = min(bases, key=lambda at: (self.meanings[at].product != meaning.product, self.meanings[at].rank))
        pairs = [(_roughly(cell), _roughly(self.of[base].get(row))) for row, cell in self.of[column].items()]
        is_comparable = meaning.unit in ("", self.meanings[base].unit)
        sign = {"low": 1, "high": -1}.get(kind, 0) if is_comparable else 0
        misfits = sum(end < 0 or sign * (end - likely) > 0 for end, likely in pairs)  # NaN is on neither side
        return not misfits if meaning.rank is Rank.DOUBTFUL else 2 * misfits <= len(pairs)

    def _has_normal_times(self) -> bool:
        """A time study lists the least and greatest times beside the deviation, and a time has one kind of spread."""
        columns = ((at, name) for name in ("time_std", "time_variance") for at in self.headed(name))
        return any(self.sample(at) and self._holds_a_spread(at, name) for at, name in columns)


def _without_a_common_prefix(headings: Row) -> dict[int, str]:
    """Odoo heads the columns of a record's lines like "Operations/Duration", in the user's language."""
    texts = {column: shown(heading) for column, heading in headings.items()}
    prefixes = Counter(text.partition("/")[0] for text in texts.values() if "/" in text)
    for column, text in texts.items():
        prefix, _, rest = text.partition("/")
        is_known = field_in_exports(text) or ((meaning := meaning_of(text)) and meaning.rank < Rank.DOUBTFUL)
        if rest and prefixes[prefix] > 2 and not is_known:
            texts[column] = rest
    return texts


def _roughly(cell: Value | None) -> float:
    """NaN unless it is a plain number."""
    try:
        return float(shown(cell).replace(",", "."))
    except ValueError:
        return math.nan
