"""Headings that mean something only beside others: the spreads of a time or a demand, and each product's times."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping

from schemas.readers.tables.cells.units import is_unit
from schemas.readers.tables.cells.vocabulary import (
    ACTIONS,
    LONGEST_HEADING,
    Vocabulary,
    plain_word,
    plain_words,
    spaced,
    word_set,
)
from schemas.readers.tables.headings import spellings
from schemas.readers.tables.headings.meanings import AMOUNTS, COLUMNS, SPREADS, Meaning, Rank, meaning_of, resembles

Headings = Mapping[int, str]

_SPREADS = Vocabulary(spellings.SPREADS)
_TIME_WORDS = word_set(spellings.TIME_WORDS + ", times, t")
_DEMAND_WORDS = word_set("demand, qty, quantity, " + COLUMNS["demand"].headings.usual)
_FILLERS, _PRODUCT_WORDS = word_set(spellings.BESIDE_A_SPREAD), word_set(spellings.PRODUCT_WORDS)
_NO_PRODUCTS = word_set(f"{spellings.NO_PRODUCTS}, {spellings.OTHER_TIMES}")
_BARE_UNITS = word_set("sec, secs, seconds, minutes")
_LONGEST_SPREAD = 2  # words


class _Heading:
    """A heading taken apart into a unit, the amount that it names, a kind of spread, and the words that are left."""

    def __init__(self, text: str) -> None:
        text, self.unit = text[:LONGEST_HEADING], ""
        for bracketed in re.findall(r"[(\[]([^()\[\]]*)[)\]]", text):
            if is_unit(bracketed) and (len(bracketed) > 1 or bracketed.islower()):
                text, self.unit = re.sub(rf"[(\[]{re.escape(bracketed)}[)\]]", " ", text), bracketed
        words = re.findall(r"[^\W_]+(?:[-./][^\W_]+)*", spaced(text))
        plain = set(map(plain_word, words))
        self.starts_with_time = bool(words) and plain_word(words[0]) in _TIME_WORDS
        self.amount = "time" if plain & _TIME_WORDS else "demand" if plain & _DEMAND_WORDS else None
        words = [word for word in words if plain_word(word) not in _TIME_WORDS | _DEMAND_WORDS | _FILLERS]
        self.spread = None
        runs = (
            (start, start + size) for size in range(_LONGEST_SPREAD, 0, -1) for start in range(len(words) - size + 1)
        )
        for start, end in runs:
            if spread := _SPREADS.meaning(" ".join(words[start:end])):
                self.spread, words = spread, words[:start] + words[end:]
                break
        if words and not self.unit and plain_word(words[-1]) in _BARE_UNITS:
            self.unit = words.pop()
        self.rest = " ".join(words)


def related_meanings(
    headings: Headings, usual: Mapping[int, Meaning], products: Collection[str], holds_figures: Callable[[int], bool]
) -> dict[int, Meaning]:
    """Meanings that replace or add to the usual ones. `products` are the ids that are known from elsewhere."""
    free = (column for column in headings if column not in usual or _may_be_related(usual[column]))
    parts = {column: _Heading(headings[column]) for column in free if holds_figures(column)}
    times = [column for column, each in usual.items() if each.field == "time"]
    spreads = _spread_columns(headings, parts, usual)
    plain = [
        at
        for at in times
        if at not in spreads
        and usual[at].rank < Rank.DOUBTFUL
        and not (at in parts and _names_a_product(parts[at], usual[at]))
    ]
    found = (
        {} if plain else _product_times({at: each for at, each in parts.items() if at not in spreads}, usual, products)
    )
    amounts = {at: each for at, each in {**usual, **found}.items() if each.field in AMOUNTS and at not in spreads}
    if not any(each.field == "time" for each in amounts.values()):  # "Time std" is then the standard time
        return {
            at: Meaning("time", Rank.DOUBTFUL, usual[at].unit)
            for at in spreads
            if at in usual and usual[at].field == "time_std"
        }
    return found | _spread_meanings({column: parts[column] for column in spreads}, amounts, products)


def _spread_meanings(
    spreads: Mapping[int, _Heading], amounts: Mapping[int, Meaning], products: Collection[str]
) -> dict[int, Meaning]:
    """A bare "Min" or "SD" belongs to the nearest amount, and is doubtful. Repeated, each is the nearest product's."""
    named = {plain_word(each.product): each.product for each in amounts.values() if each.product}
    repeats, found = Counter((each.amount, each.spread) for each in spreads.values() if not each.rest), {}
    for column, heading in spreads.items():
        nearest = _nearest(column, {at: each for at, each in amounts.items() if heading.amount in (None, each.field)})
        product = named.get(plain_word(_product_id(heading.rest, products)), "")
        if (
            nearest
            and (field := f"{nearest.field}_{heading.spread or 'low'}") in SPREADS
            and (product or not heading.rest)
        ):
            if not product and repeats[heading.amount, heading.spread] > 1:
                product = nearest.product
            rank = Rank.USUAL if heading.amount or product else Rank.DOUBTFUL
            found[column] = Meaning(field, rank, heading.unit if heading.spread else "", product=product)
    return found


def _nearest(column: int, amounts: Mapping[int, Meaning]) -> Meaning | None:
    """One on the left counts as nearer than one on the right, as in "Time, Min, Max, Demand"."""
    distances = {at: column - at if at < column else at - column + 1.5 for at in amounts}
    return amounts[min(distances, key=distances.__getitem__)] if amounts else None


def names_a_spread(heading: str) -> str | None:
    """The field that it would be, as a spread of the time."""
    parts = _Heading(heading)
    return f"time_{parts.spread}" if parts.spread and not parts.rest and parts.amount != "demand" else None


def names_products(headings: Iterable[str], products: Collection[str]) -> bool:
    """Whether these headings would be read as a column of times for each product, though none names a time."""
    return bool(_product_times(dict(enumerate(map(_Heading, headings))), {}, products))


def other_amount_of_a_product(heading: str, products: Collection[str]) -> str | None:
    """As in "Weight tv21", beside a column of times for tv21."""
    field, words = resembles(heading), "".join(f" {word}" for word in plain_words(heading)) + " "
    is_named = any(f" {' '.join(plain_words(product))} " in words for product in products)
    return field if is_named and field in AMOUNTS and field != "time" else None


def _may_be_related(meaning: Meaning) -> bool:
    return meaning.rank > Rank.BY_KIND and meaning.field in ("time", "demand", *SPREADS)


def _names_a_product(heading: _Heading, meaning: Meaning) -> bool:
    """As "Time (tv21)" does, in which the product has been taken for a unit."""
    return bool(heading.rest and plain_word(heading.rest) in plain_word(meaning.unit))


def _spread_columns(headings: Headings, parts: Mapping[int, _Heading], usual: Mapping[int, Meaning]) -> list[int]:
    """Note that "Std time" is the standard time, and "Time (min)" is in minutes unless there is a "Time (max)"."""
    spelled, columns = set(map(plain_word, headings.values())), []
    for column, heading in parts.items():
        word, meaning = plain_word(headings[column]), usual.get(column)
        is_a_time = meaning and meaning.field == "time" and meaning.rank < Rank.DOUBTFUL
        is_beside_max = "min" in word and word.replace("min", "max", 1) in spelled
        if is_beside_max or (
            heading.spread and not (is_a_time and meaning and meaning.unit.lower() in ("", "s", "min"))
        ):
            columns.append(column)
    return columns


def _product_times(
    parts: Mapping[int, _Heading], usual: Mapping[int, Meaning], products: Collection[str]
) -> dict[int, Meaning]:
    """Two columns or more, each of which names a time and a product, or a product alone."""
    found, known = {}, set(map(plain_word, products))
    for column, heading in parts.items():
        words, product = set(map(plain_word, heading.rest.split())), _product_id(heading.rest, products)
        is_surely_one = plain_word(product) in known or (len(words) > 1 and bool(words & _PRODUCT_WORDS))
        if heading.amount == "demand" or not heading.rest:
            continue
        if is_surely_one and (heading.amount or plain_word(product) in known or not any(map(_names_an_amount, words))):
            found[column] = Meaning("time", Rank.USUAL, heading.unit, product=product)
        elif column in usual and usual[column].field == "time" and heading.amount:
            if not _may_be_a_product(heading, words):
                return {}
            found[column] = Meaning("time", Rank.USUAL, heading.unit, product=product)
    return found if len({each.product for each in found.values()}) == len(found) > 1 else {}


def _may_be_a_product(heading: _Heading, words: set[str]) -> bool:
    """It may in "Time small" and "tv21 time". It may not in "Cutting time", "Time 2" or "Time (manual)"."""
    is_a_code = len(heading.rest) <= 2 or any(map(str.isdigit, heading.rest))
    is_something_else = heading.rest.isdigit() or bool(words & _NO_PRODUCTS) or bool(ACTIONS.meaning(heading.rest))
    return (is_a_code or heading.starts_with_time) and not is_something_else


def _names_an_amount(word: str) -> bool:
    meaning = meaning_of(word)
    return bool(meaning and meaning.rank < Rank.DOUBTFUL and meaning.field != "product")


def _product_id(words: str, products: Collection[str]) -> str:
    """As it is spelled where it is known from. "Model A" is the product A, if there is one of that name."""
    short = " ".join(word for word in words.split() if plain_word(word) not in _PRODUCT_WORDS)
    by_word = {plain_word(product): product for product in products}
    return by_word.get(plain_word(words)) or by_word.get(plain_word(short)) or words
