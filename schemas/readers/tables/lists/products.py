"""The products: their names in the task table, and their shares there or on a sheet of their own."""

from collections.abc import Sequence
from functools import partial

from schemas.common.errors import FaultCode
from schemas.common.exact import plain
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import CellError, Sheet, Value, shown
from schemas.readers.tables.cells.numbers import NumberReader
from schemas.readers.tables.cells.table import Table, header_of_a_list
from schemas.readers.tables.cells.values import names_in, number_and_unit, says_nothing
from schemas.readers.tables.cells.vocabulary import Vocabulary, plain_word, word_set
from schemas.wire.raw import Object
from schemas.wire.strict import suggestion

_SHEET_NAMES = word_set("products, models, product mix, model mix, mix, ürünler, produkte, produits, productos")
_COLUMNS = Vocabulary(
    {
        "id": "product, product id, model, variant, name, ürün, produkt, produit, producto",
        "share": "product share, mix, ratio, volume, demand, quantity, qty, percent, pay, anteil, part, cuota",
    }
)


def _header_of(sheet: Sheet) -> int | None:
    return header_of_a_list(sheet, _COLUMNS, least=1)


def sheet_of_products(sheets: Sequence[Sheet]) -> Sheet | None:
    named = (sheet for sheet in sheets if plain_word(sheet.name or "") in _SHEET_NAMES and not sheet.is_hidden)
    return next(filter(_header_of, named), None)


def listed_products(sheets: Sequence[Sheet]) -> list[str]:
    """The ids on the sheet of products, if there is one."""
    if not (sheet := sheet_of_products(sheets)):
        return []
    table = _table_on(sheet, Findings())
    return [shown(table.value(row, "id")) for row in _rows_of(table)]


def _table_on(sheet: Sheet, findings: Findings) -> Table:
    return Table.of_a_list(sheet, _header_of(sheet) or 0, _COLUMNS, "products", findings)


def _rows_of(table: Table) -> list[int]:
    return [row for row in table.records if plain_word(shown(table.value(row, "id"))) not in ("total", "sum")]


class ProductList:
    """The products read so far. Names that differ only in case are one product, under its first spelling."""

    def __init__(self, table: Table, numbers: NumberReader, sheet: Sheet | None) -> None:
        self._table, self._numbers, self._is_closed = table, numbers, False
        self._products: dict[str, Object] = {}
        self._share_units: set[bool] = set()  # whether in per cent
        if sheet:
            self._read_sheet(_table_on(sheet, table.findings))

    @property
    def ids(self) -> list[str]:
        return [product["id"] for product in self._products.values()]

    def named(self, name: str) -> str:
        """Its id. Raises CellError if the sheet of products lacks it."""
        if self._is_closed and name.casefold() not in self._products:
            detail = f"The sheet of products lacks {quoted(name)}. {suggestion(name, self.ids)}"
            raise CellError(detail, FaultCode.UNKNOWN_PRODUCT)
        return str(self._products.setdefault(name.casefold(), {"id": name})["id"])

    def of_row(self, row: int) -> list[str]:
        """The products that a row of the task table is for; none if it is for all. It takes in a share too."""
        ids = self._table.read(row, "product", self._named_in) or []
        if "product" in self._table.columns:
            self._table.read(row, "product_share", partial(self._take_share, self._table, row, "product_share", ids))
        return ids

    def _named_in(self, cell: Value) -> list[str]:
        if plain_word(shown(cell)) in ("all", "both") or shown(cell) == "*":
            return []
        return [
            self.named(name) for name in ([shown(cell)] if shown(cell).casefold() in self._products else names_in(cell))
        ]

    def as_json(self) -> list[Object]:
        products = list(self._products.values())
        lacking = [quoted(product["id"]) for product in products if "share" not in product]
        if products[1:] and lacking:
            which = "each product" if len(lacking) == len(products) else listed(lacking)
            note = f"The file gives no share for {which}, so that is 1 unless the products are given beside it."
            self._table.findings.note(note, Risk.FIGURE)
        return products

    def _read_sheet(self, table: Table) -> None:
        for row in _rows_of(table):
            if not (name := table.read(row, "id", shown)):
                table.refuse(row, "id", "The product has no id.", FaultCode.MISSING)
            else:
                table.trace(("instance", "products", len(self._products)), row, "id")
                table.read(row, "share", partial(self._take_share, table, row, "share", [self.named(name)]))
        self._is_closed = bool(self._products)

    def _take_share(self, table: Table, row: int, column: str, ids: list[str], cell: Value) -> None:
        """Shares count against each other, so any one unit will do."""
        if says_nothing(cell):
            return
        if len(ids) != 1:
            raise CellError("Give a share on a row of one product.", FaultCode.INCONSISTENT)
        amount, unit = number_and_unit(self._numbers, cell)
        self._share_units.add(unit == "%")
        if len(self._share_units) > 1:
            raise CellError("Give every share in per cent, or none.", FaultCode.AMBIGUOUS)
        share = plain(amount)
        if self._products[ids[0].casefold()].setdefault("share", share) != share:
            raise CellError(f"The product {quoted(ids[0])} has another share further up.", FaultCode.INCONSISTENT)
        table.trace(("instance", "products", self.ids.index(ids[0]), "share"), row, column)
