"""Lists and figures inside a sentence."""

from collections.abc import Iterable
from fractions import Fraction

_MOST_LISTED = 8
LONGEST_QUOTE = 60


def listed(items: Iterable[str], joint: str = "and") -> str:
    """As in "a, b and c". A long list ends in a count."""
    *others, last = items
    if len(others) >= _MOST_LISTED:
        others, last = others[: _MOST_LISTED - 1], f"{len(others) + 2 - _MOST_LISTED:,} more"
    return f"{', '.join(others)} {joint} {last}" if others else last


def quoted(text: str) -> str:
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")


def task_label(task_id: str, name: str | None) -> str:
    """As in "'7' (Main board)"."""
    return f"{task_id!r} ({quoted(name)[1:-1]})" if name and name != task_id else repr(task_id)


def figure(value: Fraction | float) -> str:
    return f"{float(value):,.15g}"


def rounded(value: Fraction | float) -> str:
    """For a figure that was computed: to two decimals, or to four digits if it is small."""
    value = float(value)
    return figure(round(value, 2) if abs(value) >= 10 else float(f"{value:.4g}"))


def action_label(name: str) -> str:
    """The two usual names stand bare in a sentence, and a name that a user chose is quoted."""
    return name if name in ("non_destructive", "destructive") else quoted(name)


def action_in_words(name: str) -> str:
    """As the subject of a sentence."""
    return {"non_destructive": "reuse", "destructive": "recycling", "disposal": "disposal"}.get(
        name
    ) or f"the action {quoted(name)}"
