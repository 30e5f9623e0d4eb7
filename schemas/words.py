"""Lists and figures inside a sentence."""

from collections.abc import Iterable
from fractions import Fraction

_MOST_LISTED = 8


def listed(items: Iterable[str], joint: str = "and") -> str:
    """As in "a, b and c". A long list ends in a count."""
    *others, last = items
    if len(others) >= _MOST_LISTED:
        others, last = others[: _MOST_LISTED - 1], f"{len(others) + 2 - _MOST_LISTED:,} more"
    return f"{', '.join(others)} {joint} {last}" if others else last


def names(ids: Iterable[str], joint: str = "and") -> str:
    return listed(map(repr, ids), joint)


def figure(value: Fraction | float) -> str:
    return f"{float(value):,.15g}"
