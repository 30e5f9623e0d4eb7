"""Numbers as people write them. A 2,080 that could be read two ways is settled by the file's other numbers."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from schemas.common.errors import FaultCode
from schemas.common.words import quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import CellError
from schemas.readers.tables.cells.units import is_unit

POINT, COMMA = ".", ","
_LONGEST = 60
_PARTS = re.compile(
    r"(?P<before>[^\d.,]*)(?P<digits>[\d.,' ]*\d[.,]?)(?P<exponent>[eE][-+]?\d{1,3})?(?P<after>\D*)", re.ASCII
)
_SPACED = re.compile(r"[1-9]\d{0,2}([ ']\d{3})+([.,]\d*)?")
_SHAPES = {
    mark: re.compile(rf"([1-9]\d{{0,2}}(\{other}\d{{2,3}})*\{other}\d{{3}}|\d*)(\{mark}\d*)?")
    for mark, other in ((POINT, COMMA), (COMMA, POINT))
}


class Written(NamedTuple):
    readings: dict[str, Decimal]  # by decimal mark
    unit: str  # or a per cent sign


def is_number(text: str) -> bool:
    return _take_apart(text) is not None


def _take_apart(text: str) -> Written | None:
    text = text[: _LONGEST + 1]
    if any(unicodedata.category(char) == "No" for char in text):  # a footnote's mark is no digit
        return None
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans("\u2212\u2013\u2014\u2019", "---'"))
    text = re.sub(r"(?<=\d[.,])--?", "00", text)  # 12,- is a whole price, and not negative
    if len(text) > _LONGEST or not (parts := _PARTS.fullmatch(text.lstrip("'"))):
        return None
    digits, around = parts["digits"].strip(), f"{parts['before']}|{parts['after']}"
    signs = "".join(char for char in around if char in "+-()|")
    unit = re.sub(r"[-+()|]", " ", around).strip()
    if signs not in ("|", "+|", "-|", "|-", "(|)") or (unit and not is_unit(unit)):
        return None
    if _SPACED.fullmatch(digits):
        digits = re.sub("[ ']", "", digits)
        marks = [mark for mark in _SHAPES if mark in digits] or list(_SHAPES)
    else:
        marks = [mark for mark, shape in _SHAPES.items() if shape.fullmatch(digits)]
    sign, exponent = "-" if "-" in signs or "(" in signs else "", parts["exponent"] or ""
    readings = {
        mark: Decimal(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(mark, POINT) + exponent) for mark in marks
    }
    return Written(readings, unit) if readings else None


class NumberReader:
    def __init__(self, mark: str | None, texts: Iterable[str], usual_mark: str | None, findings: Findings) -> None:
        """`mark` is the decimal mark if the user named it, and `usual_mark` the one that the file's format implies."""
        self._named, self._usual, self._findings = mark, usual_mark, findings
        shown = (written.readings for text in set(texts) if (written := _take_apart(text)))
        self._evident = {mark for readings in shown if len(readings) == 1 for mark in readings}

    def beside(self, texts: Iterable[str]) -> "NumberReader":
        """A reader that also learns the decimal mark from these numbers of the same file."""
        reader = NumberReader(self._named, texts, self._usual, self._findings)
        reader._evident |= self._evident
        return reader

    def read(self, text: str) -> tuple[Decimal, str]:
        """The number, and the unit or per cent sign beside it."""
        if not (written := _take_apart(text)):
            raise CellError(f"{quoted(text)} is not a number.", FaultCode.WRONG_TYPE)
        return self._choose(text, written.readings), written.unit

    def _choose(self, text: str, readings: dict[str, Decimal]) -> Decimal:
        if self._named and self._named not in readings:
            raise CellError(
                f"{quoted(text)} is not a number with {self._named!r} as the decimal mark.", FaultCode.WRONG_TYPE
            )
        if self._named or len(set(readings.values())) == 1:
            return readings[self._named or next(iter(readings))]
        is_usual = self._usual and self._usual in text and not self._evident
        if len(self._evident) != 1 and not is_usual:
            either = " or ".join(f"{value:f}" for value in sorted(readings.values()))
            raise CellError(
                f"{quoted(text)} is ambiguous: it could be {either}. "
                'Name the decimal mark, with --decimal "," or --decimal ".", or rewrite it.',
                FaultCode.AMBIGUOUS,
            )
        [mark] = self._evident or [self._usual or POINT]
        if not (mark == self._usual and mark in text and self._evident):
            why = "The file is comma-separated" if is_usual else f"Other numbers have {mark!r} as the decimal mark"
            note = f"{why}, so {quoted(text)} was read as {readings[mark].normalize():f}."
            self._findings.note(note, Risk.FIGURE, topic="decimal mark")
        return readings[mark]
