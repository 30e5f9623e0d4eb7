"""A time study: each element's observed times, with the rating and the allowance that make a standard time of them."""

import re
import statistics
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from schemas.common.errors import FaultCode
from schemas.common.exact import ONE
from schemas.common.words import listed
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import Amount, AmountReader
from schemas.readers.tables.cells.grid import CellError, Value, shown
from schemas.readers.tables.cells.units import SECONDS, label_readings
from schemas.readers.tables.cells.values import number_and_unit, says_nothing, yes_or_no
from schemas.readers.tables.cells.vocabulary import plain_word, plain_words, word_set
from schemas.readers.tables.columns.choice import Claims
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.headings.meanings import Meaning, Rank, unit_in
from schemas.readers.tables.kinds.export import claim
from schemas.readers.tables.rows.rewriting import NewColumn, computed, rewritten, scaled_times, time_at, time_cell
from schemas.readers.tables.rows.sorting import SortedTable

_READINGS = word_set(
    """obs, observation, observed, observed time, cycle, trial, reading, sample, lap, run, measurement, messung, zyklus,
    gözlem, ölçüm, relevé, mesure, toma, ciclo, observación"""
)
_MAY_BE_READINGS = word_set(", t, c, x, r, time, ct, cycle time")  # it takes three of these
_NUMBERED = re.compile(r"(\D*?)(?:no)?(\d{1,3})(?:st|nd|rd|th)?(\D*)")
_OBSERVED = word_set("observed, obs, measured, recorded, actual, average, avg, mean, ortalama, promedio")
_RATED, _STANDARD = word_set("normal, basic, rated"), word_set("standard, std, allowed, smv, sam, standart, estándar")
_SLOWEST, _FASTEST = Fraction(3, 10), 3  # ratings


@dataclass(frozen=True)
class TimeStudy:
    claims: Claims
    is_long: bool  # it has a row for each observation
    sure_rows: Collection[int] = ()

    @classmethod
    def recognised(cls, evidence: ColumnCells) -> "TimeStudy | None":
        """A column of standard times is the study's own result, and is read as it stands."""
        observations = _columns_of_observations(evidence)
        times = {
            at: set(plain_words(evidence.headings.get(at, "")))
            for at in evidence.filled("time")
            if at not in observations
        }
        ratings, allowances = (_factor_columns(evidence, field) for field in ("rating", "allowance"))
        is_asked_for = any(map(evidence.is_mapped, (*observations, *ratings, *allowances)))
        standard = [at for at, words in times.items() if words & _STANDARD and evidence.holds_figures(at)]
        if standard and not is_asked_for:
            steps = [at for at, words in times.items() if words & (_OBSERVED | _RATED) and at not in standard]
            return cls(dict.fromkeys([*steps, *observations]), False) if steps or observations else None

        observed = [
            at for at, words in times.items() if words & _OBSERVED or evidence.meanings[at].rank is Rank.DOUBTFUL
        ]
        plain = [at for at in times if at not in observed and not times[at] & _RATED]
        if plain and not any(map(evidence.is_mapped, observations)):
            observations = []
        source = None if observations else next(iter([*observed, *plain, *times]), None)
        is_long = source is not None and _has_a_row_for_each_observation(evidence)
        is_a_study = observations or is_long or any(words & (_OBSERVED | _RATED) for words in times.values())
        says_rating = any(evidence.in_exports("rating")[at] is Rank.PREFERRED for at in ratings)
        if source and times[source] & _RATED:
            ratings = []
        is_rated = (ratings or allowances) and (is_a_study or says_rating or is_asked_for or (ratings and allowances))
        if not (observations or is_long or is_rated):
            return None
        claims: dict[int, Meaning | None] = {at: None for at in times if at != source and (observations or is_a_study)}
        claims |= {at: claim("observation", unit_in(evidence.headings.get(at, ""))) for at in observations}
        claims |= {at: claim("rating") for at in ratings} | {at: claim("allowance") for at in allowances}
        if source:
            claims[source] = claim("time", evidence.meanings[source].unit)
        return cls(claims | dict.fromkeys(_columns_that_count_readings(evidence)), is_long)

    def as_tasks(self, table: SortedTable, reader: AmountReader, only: str | None) -> SortedTable:
        if "observation" in table.table.columns or self.is_long:
            return self._with_means(table, reader)
        factors = {row: _factor(table, row, reader) for row in table.rows.tasks}
        if not _note_the_factors(table):
            return table
        return rewritten(table, table.rows.tasks, scaled_times(table, factors, reader))

    def _with_means(self, table: SortedTable, reader: AmountReader) -> SortedTable:
        columns = table.columns.holding("time" if self.is_long else "observation")
        rows_of = defaultdict[object, list[int]](list)
        for row in table.rows.tasks:
            rows_of[shown(table.table.value(row, "id")) if self.is_long else row].append(row)
        means: list[Value | None] = []
        deviations: list[Value | None] = []
        for rows in rows_of.values():
            read = [(time_at(table, row, at, reader), _factor(table, row, reader)) for row in rows for at in columns]
            times, unit = _in_one_unit(
                [Amount(time.value * factor, time.unit) for time, factor in read if time and time.value]
            )
            means.append(time_cell(statistics.mean(times), unit) if times else None)
            deviations.append(time_cell(Fraction(statistics.stdev(times)), unit) if times[1:] else None)
        note = "Each time is the mean of its observations, and varies by their standard deviation."
        table.table.findings.note(f"{note} To plan with the means alone, use --confidence 0.5.", Risk.FIGURE)
        _note_the_factors(table)
        unit = table.columns.meanings[columns[0]].unit
        added = [
            NewColumn(claim("time", unit), means, columns[0]),
            NewColumn(claim("time_std", unit), deviations, columns[0]),
        ]
        # The study's own least, greatest and deviation are of the times as they were observed.
        added += [
            computed(name, [None] * len(means), None)
            for name in ("time_low", "time_high", "time_variance")
            if name in table.table.columns
        ]
        return rewritten(table, [rows[0] for rows in rows_of.values()], added)


def _columns_of_observations(evidence: ColumnCells) -> list[int]:
    """Under headings that count from 1. A matrix of links has such headings too, but only marks below them."""
    series = defaultdict[str, dict[int, int]](dict)
    for column, heading in evidence.headings.items():
        names = (plain_word(name) for name, _, _ in label_readings(heading.removesuffix(".0")))
        matches = (match for name in names if (match := _NUMBERED.fullmatch(name)))
        match = next((each for each in matches if each[1] + each[3] in _READINGS | _MAY_BE_READINGS), None)
        if match and not evidence.is_mapped(column) and heading not in evidence.declared:
            series[match[1] + match[3]][column] = int(match[2])
    for word, numbers in series.items():
        filled = [column for column in numbers if evidence.of[column]]
        is_counted = list(numbers.values()) == list(range(1, len(numbers) + 1))
        are_marks = all(yes_or_no(cell) is not None for column in filled for cell in evidence.sample(column))
        if (
            is_counted
            and len(filled) >= (2 if word in _READINGS else 3)
            and not are_marks
            and all(map(evidence.holds_figures, filled))
        ):
            return [*numbers, *evidence.headed("observation")]
    return evidence.headed("observation")


def _columns_that_count_readings(evidence: ColumnCells) -> list[int]:
    words = {at: re.sub("(no|number|nr)$", "", plain_word(heading)) for at, heading in evidence.headings.items()}
    named = (column for column, word in words.items() if word in _READINGS and column not in evidence.headed("time"))
    return [column for column in named if evidence.share(column, lambda cell: shown(cell).isdecimal()) == 1]


def _has_a_row_for_each_observation(evidence: ColumnCells) -> bool:
    ids = [list(evidence.of[column].values()) for column in evidence.filled("id", "name")]
    return bool(_columns_that_count_readings(evidence) and ids) and all(len(set(each)) < len(each) for each in ids)


def _factor_columns(evidence: ColumnCells, field: str) -> list[int]:
    """A rating from 1 to 5 is about something else, and so is an allowance in seconds."""

    def fits(column: int) -> bool:
        is_a_grade = field == "rating" and all(re.fullmatch(r"\d|10", shown(cell)) for cell in evidence.sample(column))
        is_all_1 = set(map(shown, evidence.sample(column))) == {"1"}
        has_a_unit = unit_in(evidence.headings.get(column, "")).strip() not in ("", "%")
        return evidence.holds_figures(column) and (is_all_1 or not is_a_grade) and not has_a_unit

    return [column for column in evidence.in_exports(field) if evidence.is_mapped(column) or fits(column)][:1]


def _factor(table: SortedTable, row: int, reader: AmountReader) -> Fraction:
    """A rating or an allowance that is given only on the first row holds for all."""
    factor, first = ONE, table.rows.tasks[:2]
    for name, read in (("rating", _rating), ("allowance", _allowance)):
        is_given_once = says_nothing(table.table.value(row, name)) and says_nothing(table.table.value(first[-1], name))
        factor *= table.table.read(first[0] if is_given_once else row, name, partial(read, reader)) or ONE
    return factor


def _rating(reader: AmountReader, cell: Value) -> Fraction:
    amount, unit = number_and_unit(reader.numbers, cell)
    rating = amount / 100 if amount > _FASTEST and unit != "%" else amount
    if not _SLOWEST <= rating <= _FASTEST:
        raise CellError("A rating must be like 120% or 1.2.", FaultCode.OUT_OF_RANGE)
    return rating


def _allowance(reader: AmountReader, cell: Value) -> Fraction:
    """15%, 15, 0.15 and 1.15 all give 1.15."""
    amount, unit = number_and_unit(reader.numbers, cell)
    if unit not in ("", "%") or not 0 <= amount <= 100:
        raise CellError("An allowance must be like 15% or 0.15.", FaultCode.OUT_OF_RANGE)
    if unit == "%" or amount < 1:
        return 1 + amount
    return amount if amount < 2 else 1 + amount / 100


def _note_the_factors(table: SortedTable) -> bool:
    """Returns whether there are any."""
    if titles := list(map(table.table.title, table.columns.holding("rating", "allowance"))):
        table.table.findings.note(f"The times were made standard times by {listed(titles)}.", Risk.FIGURE)
    return bool(titles)


def _in_one_unit(times: list[Amount]) -> tuple[list[Fraction], str | None]:
    """Beside a clock time like 1:20, a plain number is in seconds."""
    if len(units := {time.unit.time for time in times}) < 2:
        return [time.value for time in times], next(iter(units), None)
    return [time.value * SECONDS.get(time.unit.time or "s", 1) for time in times], "s"
