"""Whether a table is a bill of materials, and which columns show its parts, their places and their quantities."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from schemas.readers.tables.cells.grid import Value, shown
from schemas.readers.tables.cells.id_lists import id_key
from schemas.readers.tables.cells.units import label_readings, parse_unit
from schemas.readers.tables.cells.values import says_nothing
from schemas.readers.tables.cells.vocabulary import plain_word, word_set
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.headings.meanings import AMOUNTS, LINKS, Rank
from schemas.readers.tables.kinds.bill_levels import are_indented, are_levels, are_outline_numbers, stairs_among

_QUANTITIES = word_set(
    """qty per, quantity per, qty per parent, quantity per parent, qty per assembly, quantity per assembly,
    per assembly qty, comp qty, component qty, component quantity, child qty, child quantity, bom qty, bom quantity,
    bom lines quantity, bom line quantity, bom line ids product qty, qty items, qty required, quantity required,
    required qty, required quantity, usage, usage qty, komponentenmenge"""
)
_BARE_QUANTITIES = word_set(
    "qty, quantity, item qty, product qty, pcs, count, miktar, adet, menge, anzahl, qté, quantité, cantidad, cant, 수량"
)
_TOTAL_QUANTITIES = word_set("qty per product, quantity per product, pieces per product, pcs per product")
_NO_PARENT = word_set("0, root, top, top level, nil")
_POSITION = re.compile(r"\d{1,4}([.,-]\d{1,2})*\.?")


class Form(Enum):
    """How a bill shows which part is in which."""

    PARENTS = auto()
    LEVELS = auto()
    OUTLINE = auto()
    STAIRS = auto()
    INDENTS = auto()
    FLAT = auto()


@dataclass(frozen=True)
class BillColumns:
    form: Form
    structure: list[int]  # the column that shows it; several for stairs, and none in a flat bill
    part: int
    quantity: int | None
    is_total: bool  # the quantity is multiplied down the levels already
    unit: int | None
    base_quantity: int | None


def parent_named(cell: Value | None) -> str:
    """It is empty for a part at the top."""
    return "" if says_nothing(cell) or plain_word(shown(cell)) in _NO_PARENT else shown(cell)


def bill_columns(evidence: ColumnCells) -> BillColumns | None:
    """A table that has links of its own is a bill only if a heading says so beyond doubt."""
    parts, quantities = _columns_of_parts(evidence), _columns_of_quantities(evidence)
    if not (found := _structure(evidence, parts, bool(quantities))):
        return None
    form, structure, part = found
    totals = list(evidence.in_exports("total_quantity")) or [
        at for at in evidence.filled("quantity") if plain_word(evidence.headings.get(at, "")) in _TOTAL_QUANTITIES
    ]
    if totals and evidence.is_mapped(totals[0]):
        quantities = []
    quantity = next(iter(quantities or totals), None)
    of_the_parent = [at for at in quantities[1:] if form is Form.PARENTS and structure[0] < at < part]
    base = [*evidence.in_exports("base_quantity", Rank.USUAL), *of_the_parent] if form is Form.PARENTS else []
    unit = _column_of_units(evidence, quantity) if quantity else None
    return BillColumns(form, structure, part, quantity, not quantities, unit, next(iter(base), None))


def _structure(evidence: ColumnCells, parts: list[int], has_quantities: bool) -> tuple[Form, list[int], int] | None:
    """The form, the columns that show it, and the column of the parts."""
    parents, levels = _parents_and_parts(evidence, parts, has_quantities), evidence.in_exports("level")
    has_links = any(column != (parents or (0,))[0] for column in evidence.filled(*LINKS))
    names_parts = bool(evidence.in_exports("item_code").keys() - levels.keys()) or (
        bool(parts) and parts[0] in evidence.in_exports("item_code") and not _are_positions(evidence, parts[0])
    )
    is_likely = not has_links and (has_quantities or names_parts)
    if parents and parents[2] and (not has_links or parents[0] in evidence.in_exports("parent_part", Rank.PREFERRED)):
        return Form.PARENTS, [parents[0]], parents[1]
    for column, rank in levels.items():
        cells, others = evidence.of[column], [at for at in parts if at != column]
        is_dotted = any(shown(cell).startswith("..") for cell in cells.values())
        is_sure = rank in (Rank.MAPPED, Rank.PREFERRED) or is_dotted
        is_first = column == evidence.columns[0] and rank < Rank.DOUBTFUL and not has_links
        if are_outline_numbers(cells) and not is_dotted and (is_sure or is_likely):
            return Form.OUTLINE, [column], next(iter(others), column)
        if others and (is_sure or (rank < Rank.DOUBTFUL and (is_likely or is_first) and are_levels(cells))):
            return Form.LEVELS, [column], others[0]
    if (stairs := stairs_among(evidence.headings)) and not has_links and _are_stairs(evidence, stairs):
        return Form.STAIRS, stairs, next(iter(parts), stairs[0])
    if is_likely and (indented := [at for at in parts if are_indented(evidence.of[at])]):
        return Form.INDENTS, indented[:1], parts[0]
    if parents and not has_links:
        return Form.PARENTS, [parents[0]], parents[1]
    has_positions = any(_are_positions(evidence, column) for column in levels)
    is_a_parts_list = has_positions and evidence.in_exports("item_code", Rank.USUAL) and not evidence.filled("revenue")
    if is_likely and has_quantities and parts and (is_a_parts_list or not _may_have_times(evidence)):
        return Form.FLAT, [], parts[0]
    return None


def _may_have_times(evidence: ColumnCells) -> bool:
    return bool(evidence.filled("time", "observation") or evidence.declared)


def _are_stairs(evidence: ColumnCells, columns: list[int]) -> bool:
    """Unlike a task's time at each level of skill, they are not all filled with figures."""
    return not all(
        evidence.holds_figures(at) and len(evidence.of[at]) == len(evidence.of[columns[0]]) for at in columns
    )


def _are_positions(evidence: ColumnCells, column: int) -> bool:
    return evidence.share(column, lambda cell: bool(_POSITION.fullmatch(shown(cell)))) >= 0.6


def _columns_of_parts(evidence: ColumnCells) -> list[int]:
    """The likeliest first: a part number, then an id, then a name. A column of positions comes last."""
    named = evidence.in_exports("item_code")
    columns = [*named, *evidence.filled("id"), *evidence.filled("name")]
    fullest = max((len(evidence.of[column]) for column in columns), default=0)

    def doubt(column: int) -> tuple[bool, ...]:
        is_chosen = evidence.is_mapped(column) and evidence.meanings[column].field != "name"
        is_sure = named.get(column, Rank.DOUBTFUL) < Rank.DOUBTFUL
        is_a_material = plain_word(evidence.headings.get(column, "")) == "material" and bool(evidence.filled("name"))
        is_repeated = is_a_material and 2 * len(set(evidence.of[column].values())) <= len(evidence.of[column])
        is_sparse = 2 * len(evidence.of[column]) < fullest
        return not is_chosen, is_sparse, not is_sure and _are_positions(evidence, column), is_repeated

    return sorted(dict.fromkeys(columns), key=doubt)


def _parents_and_parts(evidence: ColumnCells, parts: list[int], has_quantities: bool) -> tuple[int, int, bool] | None:
    """The column of the parents, that of the parts which they name, and whether any parent is itself a part."""
    found = []
    unknown = [at for at in evidence.columns if at not in evidence.meanings and parts and at < parts[0]]
    for column, rank in (dict.fromkeys(unknown, Rank.DOUBTFUL) | evidence.in_exports("parent_part")).items():
        named = {id_key(name) for name in map(parent_named, evidence.of[column].values()) if name}
        known = {at: named & {id_key(shown(cell)) for cell in evidence.of[at].values()} for at in parts if at != column}
        if not (named and known):
            continue
        part = max(known, key=lambda at: len(known[at]))
        if rank is Rank.DOUBTFUL:
            is_a_bill = _is_a_parent_beside_components(evidence, column, part, bool(known[part]))
        else:
            is_a_bill = rank < Rank.USUAL or not _are_plain_links(evidence, column, part, has_quantities)
        is_named_so = column in evidence.in_exports("parent_part")
        if is_a_bill and (known[part] or (is_named_so and (has_quantities or len(named) == 1 or rank is Rank.MAPPED))):
            found.append((column, part, bool(known[part])))
    return max(found, key=lambda each: each[2], default=None)


def _is_a_parent_beside_components(evidence: ColumnCells, column: int, part: int, has_levels: bool) -> bool:
    """A column like "Product" may also say which of a line's products a task is for."""
    heading = plain_word(evidence.headings.get(part, ""))
    is_a_component = evidence.in_exports("item_code").get(part) is Rank.PREFERRED or heading in (
        "component",
        "material",
    )
    is_own_name = any(shown(cell) == shown(evidence.of[part].get(row)) for row, cell in evidence.of[column].items())
    is_left_blank = len(evidence.of[column]) < len(evidence.of[part]) and min(evidence.of[column]) <= min(
        evidence.of[part]
    )
    is_evident = has_levels or (is_left_blank and heading != "component") or not _may_have_times(evidence)
    return is_a_component and column < part and not is_own_name and is_evident and (has_levels or heading != "material")


def _are_plain_links(evidence: ColumnCells, column: int, part: int, has_quantities: bool) -> bool:
    """Under the heading "Parent", which an ordinary task table may have for its predecessors."""
    lists = evidence.id_lists(part, next(iter(evidence.filled("name")), None))
    cells = [cell for cell in evidence.of[column].values() if parent_named(cell)]
    read = [lists.known(cell) for cell in cells]
    starts_at_the_top = not parent_named(evidence.of[column].get(min(evidence.of[part])))
    if any(tasks and tasks[1:] for tasks in read) or (None in read and starts_at_the_top):
        return True
    is_repeated = len(lists.ids) < len(evidence.of[part]) and not evidence.filled("action", "product")
    return None not in read and not has_quantities and not is_repeated and _may_have_times(evidence)


def _columns_of_quantities(evidence: ColumnCells) -> list[int]:
    """The caller's first, then those that say that they are for one parent."""
    ranks = {at: 0 for at in evidence.filled("quantity") if evidence.is_mapped(at)}
    for column, heading in evidence.table.headings.items():
        readings = (*label_readings(shown(heading)), *label_readings(evidence.headings[column]))
        names = {plain_word(name) for name, unit, _ in readings if not parse_unit(unit).period}
        holds_numbers = evidence.share(column, lambda cell: shown(cell).lstrip("-.")[:1].isdigit()) > 0.5
        if holds_numbers and not evidence.is_mapped(column) and names & (_QUANTITIES | _BARE_QUANTITIES):
            ranks[column] = 1 if names & _QUANTITIES else 2
    return sorted(ranks, key=ranks.__getitem__)


def _column_of_units(evidence: ColumnCells, quantity: int) -> int | None:
    """One that stands right after a time, a mass or a price is the unit of that."""
    others = {column + 1 for column in evidence.headed(*AMOUNTS) if column != quantity}
    ranks = evidence.in_exports("quantity_unit")
    columns = [
        at for at, rank in ranks.items() if (at not in others or rank < Rank.USUAL) and not evidence.holds_figures(at)
    ]
    return min(columns, key=lambda at: (ranks[at] > Rank.PREFERRED, abs(at - quantity)), default=None)
