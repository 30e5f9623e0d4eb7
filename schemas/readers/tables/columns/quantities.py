"""Whether a column headed "Qty" holds the pieces in one product, or those of a period, which is the demand."""

from collections.abc import Mapping

from schemas.readers.tables.cells.units import label_readings, parse_unit
from schemas.readers.tables.cells.vocabulary import plain_word, word_set
from schemas.readers.tables.headings.meanings import Meaning, Rank

_BARE = word_set("qty, quantity, pcs, miktar, adet, menge, stückzahl, quantité, cantidad, 수량")
_OF_A_PLANT = ("divisible", "success_rate", "fallback", "cost_per")


def bare_quantities(headings: Mapping[int, str], meanings: Mapping[int, Meaning]) -> list[int]:
    """The columns whose headings leave it open."""
    return [
        column
        for column, meaning in meanings.items()
        if meaning.field in ("quantity", "demand")
        and meaning.rank in (Rank.OWN_NAME, Rank.DOUBTFUL)
        and any(plain_word(name) in _BARE for name, _, _ in label_readings(headings.get(column, "")))
    ]


def quantity_or_demand(column: int, heading: str, meanings: Mapping[int, Meaning], has_volume: bool) -> Meaning:
    """It is the demand unless something says otherwise, since earlier releases knew no quantity."""
    own, others = meanings[column], [each for at, each in meanings.items() if at != column]
    fields = {each.field for each in others}
    is_timed_per_piece = any(each.field == "time" and parse_unit(each.unit).is_per_piece for each in others)
    is_needed_as_demand = "revenue" in fields and "demand" not in fields
    is_quantity = (
        has_volume
        or is_timed_per_piece
        or not fields.isdisjoint(_OF_A_PLANT)
        or (heading == "quantity" and not is_needed_as_demand)
    )
    if is_quantity and not parse_unit(own.unit).period:
        return own._replace(field="quantity", rank=Rank.OWN_NAME if heading == "quantity" else Rank.DOUBTFUL)
    return own._replace(field="demand", rank=Rank.DOUBTFUL)
