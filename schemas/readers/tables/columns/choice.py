"""Decides which column of the task table holds what, from the headings and from the cells under them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from schemas.common.errors import FaultCode
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import Value, letter_of, shown
from schemas.readers.tables.cells.units import is_unit, parse_unit
from schemas.readers.tables.cells.values import yes_or_no
from schemas.readers.tables.cells.vocabulary import ACTIONS, KINDS, plain_word, plain_words, word_set
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.columns.quantities import bare_quantities, quantity_or_demand
from schemas.readers.tables.headings.mapping import how_to_map
from schemas.readers.tables.headings.meanings import (
    ADDITIONS,
    AMOUNTS,
    IGNORE,
    LINKS,
    READ_IF_THEY_FIT,
    SPREADS,
    Meaning,
    Rank,
    resembles,
    unit_in,
)
from schemas.readers.tables.headings.related import other_amount_of_a_product, related_meanings

Claims = Mapping[int, Meaning | None]  # what a kind of table says of its columns; None keeps one from being read

_PASSED_OVER = ""
_MOST_COLUMNS_TRIED_AS_IDS = 8
_IN_WORDS = {
    "after_all": "the tasks that come before",
    "successors": "the tasks that come after",
    "quantity": "the pieces in one product, which multiply the time",
}
_OF_MONEY = ("currency", "mass", "is_per_piece", "period")
_SUITS = {"time": ("time",), "weight": ("mass",), "revenue": _OF_MONEY, "cost": _OF_MONEY}  # the parts of a unit
_UNIT_HEADINGS = word_set("unit, units, uom, per, basis, currency, birim, einheit, währung, unité, unidad, 단위")


@dataclass
class Columns:
    fields: dict[str, int] = field(default_factory=dict)  # of several columns of links, the first
    meanings: dict[int, Meaning] = field(default_factory=dict)  # of those that are read or ignored
    units_beside: dict[str, int] = field(default_factory=dict)  # by field: a column with each row's unit
    unread: list[int] = field(default_factory=list)
    other_ids: Mapping[str, str] = field(default_factory=dict)  # the tasks, by what other columns call them

    def holding(self, *names: str) -> list[int]:
        return [column for column, each in sorted(self.meanings.items()) if each.field in names]

    @property
    def of_products(self) -> dict[str, dict[str, int]]:
        """In a table with a column of times for each product: by product, its own columns."""
        own: dict[str, dict[str, int]] = {}
        for column, each in sorted(self.meanings.items()):
            if each.product:
                own.setdefault(each.product, {})[each.field] = column
        return own

    @property
    def links(self) -> dict[int, str]:
        return {column: each.field for column, each in sorted(self.meanings.items()) if each.field in LINKS}


def assign_columns(evidence: ColumnCells, claims: Claims, has_volume: bool) -> Columns:
    return _Assignment(evidence, claims, has_volume).columns


class _Assignment:
    def __init__(self, evidence: ColumnCells, claims: Claims, has_volume: bool) -> None:
        self.columns, self.table, self._findings = Columns(evidence.fields), evidence.table, evidence.table.findings
        self._evidence, self._cells, self._meanings = evidence, evidence.of, evidence.meanings
        every, texts, products = evidence.columns, evidence.headings, evidence.declared
        for column, meaning in ((at, each) for at, each in claims.items() if not evidence.is_mapped(at)):
            self._meanings[column] = meaning or Meaning(_PASSED_OVER, Rank.BY_KIND)
        bare = bare_quantities(texts, self._meanings)
        self._meanings |= {at: quantity_or_demand(at, texts[at], self._meanings, has_volume) for at in bare}
        self._meanings |= related_meanings(texts, self._meanings, products, self._evidence.holds_figures)
        self._choose_id_and_name(every)
        claimed = dict.fromkeys(each.field for each in self._meanings.values() if each.field != _PASSED_OVER)
        for name in sorted(claimed, key=lambda name: name in ADDITIONS):
            if name not in ("id", "name"):
                self._choose(name)
        if "time" not in self.columns.fields and not claims:
            self._take_the_only_figures_for_times(every)
        self._note_how_to_change_a_bare_quantity(bare)
        self._find_units_beside_amounts()
        self._refuse_other_amounts_by_product(texts)
        taken = {*self.columns.meanings, *self.columns.units_beside.values()}
        self.columns.unread = [column for column in every if column not in taken]

    def _claims(self, name: str) -> list[int]:
        """The columns whose headings name this field, the surest first."""
        claims = [at for at, each in self._meanings.items() if each.field == name and at not in self.columns.meanings]
        return sorted(claims, key=lambda column: (self._standing(column), column))

    def _standing(self, column: int) -> tuple[int, bool]:
        return self._meanings[column].rank, self._meanings[column].has_suffix

    def _take(self, column: int, name: str) -> None:
        meaning = self._meanings.get(column, Meaning(name, Rank.DOUBTFUL))
        self.columns.meanings[column] = meaning._replace(field=name)
        if name not in (IGNORE, *ADDITIONS) and (name == "time" or not meaning.product):
            self.columns.fields.setdefault(name, column)
        is_news = (
            name in SPREADS and meaning.rank is Rank.USUAL and not shown(self.table.headings[column]).startswith(name)
        )
        if is_news or (meaning.rank is Rank.DOUBTFUL and name != "name"):
            risk = Risk.NONE if name in ("id", "action") else Risk.RULE if name in LINKS else Risk.FIGURE
            note = f"The column {self.table.title(column)} was read as {_IN_WORDS.get(name, name)}."
            self._findings.note(note, risk, topic=f"meaning of {column}")

    def _choose(self, name: str) -> None:
        claims = [column for column in self._claims(name) if self._cells_fit(column, name)]
        for column in (column for column in claims if self._meanings[column].product):
            self._take(column, name)
        claims = [
            column for column in claims if column not in self.columns.meanings and name not in self.columns.fields
        ]
        if name in (*LINKS, *ADDITIONS, "observation", "level", IGNORE):
            for column in claims:
                self._take(column, name)
        elif claims:
            best, *rivals = (column for column in claims if self._standing(column) == self._standing(claims[0]))
            if rivals and (name in READ_IF_THEY_FIT or (self._meanings[best].rank is Rank.DOUBTFUL and name != "time")):
                return
            self._take(best, name)
            for rival in rivals:
                key = f"${letter_of(rival)}"
                detail = f"Column {letter_of(best)} holds {name} too."
                detail += f" Merge them, or leave one out, as in {how_to_map(key, IGNORE)}."
                if name == "time":
                    detail += f" For a product's time, use {how_to_map(key, 'time:PRODUCT')}."
                self.table.refuse_at(self.table.header, rival, detail, FaultCode.UNCLEAR_COLUMN)

    def _cells_fit(self, column: int, name: str) -> bool:
        """A column that fits in part is kept, so that its other cells are refused and not dropped."""
        rank = self._meanings[column].rank
        if name in READ_IF_THEY_FIT and rank > Rank.BY_KIND:
            return self._evidence.holds_what_it_says(column, name)
        if rank < Rank.USUAL:
            return True
        if name in ("hazardous", "required"):
            return (
                not self._evidence.sample(column)
                or self._evidence.share(column, lambda cell: yes_or_no(cell) is not None) > 0
            )
        if name in (*AMOUNTS, "recyclable_fraction"):
            return self._evidence.holds_figures(column)
        if name == "action":
            words = ACTIONS if rank is Rank.DOUBTFUL else KINDS
            is_word = self._evidence.share(column, lambda cell: bool(words.meaning(cell)) and not shown(cell).isdigit())
            return is_word > (0.5 if rank is Rank.DOUBTFUL else 0)
        if name in LINKS and rank is Rank.DOUBTFUL and "id" in self.columns.fields:
            return self._share_of_links_known(self.columns.fields["id"], [column]) >= 0.5
        return True

    def _share_of_links_known(self, ids: int, links: list[int]) -> float:
        lists = self._evidence.id_lists(ids, next(iter(self._claims("name")), self.columns.fields.get("name")))
        read = [
            known for column in links for cell in self._evidence.sample(column) if (known := lists.known(cell)) != []
        ]
        return sum(known is not None for known in read) / max(1, len(read))

    def _doubt_as_the_id(self, links: list[int], column: int) -> tuple[float, bool, bool]:
        by_itself = self._evidence.id_lists(column, None)
        beside_others = self._evidence.id_lists(column, None, self._evidence.other_ids(column)) if links else by_itself
        cells = (cell for at in links for cell in self._evidence.sample(at))
        misleads = any(by_itself.known(cell) != beside_others.known(cell) for cell in cells)
        return -self._share_of_links_known(column, links), misleads, not self._tells_apart(column)

    def _choose_id_and_name(self, every: list[int]) -> None:
        """The id is what the links refer to. Of "No" and "Task", the one that is not the id is the name."""
        claims, names = self._claims("id"), self._claims("name")
        if not claims or self._meanings[claims[0]].rank > Rank.OWN_NAME:
            links = [column for column, each in self._meanings.items() if each.field in LINKS]
            free = (column for column in (every if links else every[:2]) if column not in self._meanings)
            others = [
                at for at in free if self._is_unique(at) and (at in every[:2] or not self._evidence.holds_figures(at))
            ]
            names_free = [column for column in names if self._meanings[column].rank > Rank.MAPPED]
            tried = [at for at in (*claims, *names_free, *others) if self._cells[at]][
                :_MOST_COLUMNS_TRIED_AS_IDS
            ] or claims
            claims = sorted(tried, key=partial(self._doubt_as_the_id, links))
        if claims:
            self._take(claims[0], "id")
            self.columns.other_ids = self._evidence.other_ids(claims[0])
        for rival in self._claims("id"):
            if self._meanings[rival].rank <= Rank.OWN_NAME and self._standing(rival) == self._standing(claims[0]):
                self.table.refuse_at(
                    self.table.header, rival, f"Column {letter_of(claims[0])} holds id too.", FaultCode.UNCLEAR_COLUMN
                )
        worded = [column for column in self._claims("id") if self._evidence.share(column, is_amount) < 0.5]
        for column in [*self._claims("name"), *worded][:1]:
            if self._cells[column] or self._meanings[column].field == "name":
                self._take(column, "name")

    def _take_the_only_figures_for_times(self, every: list[int]) -> None:
        """As in a table of tasks, predecessors and one more column."""
        free = [at for at in every if at not in self._meanings and at not in self.columns.meanings and self._cells[at]]
        figures = [column for column in free if self._evidence.share(column, is_amount) > 0.9]
        if len(figures) == 1 and self.columns.links and "action" not in self.columns.fields:
            heading = shown(self.table.headings.get(figures[0]))
            self._meanings[figures[0]] = Meaning("time", Rank.DOUBTFUL, unit_in(heading))
            self._take(figures[0], "time")

    def _note_how_to_change_a_bare_quantity(self, bare: list[int]) -> None:
        for column in (at for at in bare if self._cells[at] and "quantity" not in self.columns.fields):
            if parse_unit(self._meanings[column].unit).period:
                continue
            title, remedy = self.table.title(column), how_to_map(shown(self.table.headings[column]), "quantity")
            how = "was read as demand" if column in self.columns.meanings else "was not read"
            note = f"The column {title} {how}, and multiplies no time."
            note += f" If it holds the pieces in one product, use {remedy}."
            self._findings.note(note, Risk.LOAD, topic=f"meaning of {column}")

    def _refuse_other_amounts_by_product(self, headings: dict[int, str]) -> None:
        """Read, one product's demand would stand for the whole line."""
        products = self.columns.of_products
        for column, heading in headings.items() if products else ():
            is_mapped = column in self._meanings and self._meanings[column].rank is Rank.MAPPED
            if not is_mapped and (field := other_amount_of_a_product(heading, products)):
                detail = (
                    f"Only times can have a column for each product. For each one's {field}, use a column 'product'."
                )
                self.table.refuse_at(self.table.header, column, detail, FaultCode.UNCLEAR_COLUMN)

    def _is_unique(self, column: int) -> bool:
        return len(set(self._cells[column].values())) == len(self._cells[column])

    def _tells_apart(self, column: int) -> bool:
        """Whether it could be the id of every row. With two actions, a task may have two rows."""
        meaning = self._meanings.get(column)
        has_actions = any(each.field == "action" for each in self._meanings.values())
        return self._is_unique(column) or bool(meaning and has_actions)

    def _find_units_beside_amounts(self) -> None:
        """A column of units belongs to the amount that it names, or else to the one on its left, if that has none."""
        for column in [at for at in list(self._cells) if at not in self.columns.meanings]:
            heading = shown(self.table.headings.get(column))
            if heading and _UNIT_HEADINGS.isdisjoint(plain_words(heading)):
                continue
            left = self.columns.meanings.get(column - 1)
            titles = {each: plain_word(self.table.heading(each)) for each in _SUITS if self.table.heading(each)}
            named = (each for each, title in titles.items() if plain_word(heading).startswith(title))
            name = resembles(heading) or next(named, None) or (left.field if left else "")
            if name in self.columns.fields and name in _SUITS:
                own = parse_unit(self.columns.meanings[self.columns.fields[name]].unit)
                suits = partial(_is_unit_for, name)
                if not (own.mass or own.time or own.is_per_piece) and self._evidence.share(column, suits) >= 0.5:
                    self.columns.units_beside[name] = column
                    self._findings.note(f"The column {self.table.title(column)} was read as the unit of each {name}.")


def _is_unit_for(name: str, cell: Value) -> bool:
    unit = parse_unit(shown(cell)[:40])
    return is_unit(shown(cell)) and any(getattr(unit, part) for part in _SUITS[name])
