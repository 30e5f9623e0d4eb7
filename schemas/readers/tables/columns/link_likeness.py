"""Whether cells under an unknown heading name other tasks."""

import re
from collections.abc import Iterable

from schemas.inputs.precedence import working_order
from schemas.readers.tables.cells.grid import Value, shown
from schemas.readers.tables.cells.id_lists import AND, OR, IdLists
from schemas.readers.tables.cells.values import is_blank
from schemas.readers.tables.headings.meanings import meaning_of

_MOST_STRANGERS_AHEAD = 20


def look_like_links(cells: Iterable[tuple[str, Value]], lists: IdLists) -> bool:
    """Whether these cells, each beside a task, name other tasks.

    Where ids are numbers or letters, so does a column of stations or sizes. But such a column, read as links, would
    have a task wait for itself or close a loop.
    """
    read, strangers = [], set()  # a word for "none" that we do not know is one stranger, however often it stands
    for task, value in cells:
        if (others := [] if is_blank(value) else _tasks_in(value, lists)) is None:
            strangers.add(value)
        elif others:
            read.append((task, value, others))
        if len(strangers) > len(read) + _MOST_STRANGERS_AHEAD:
            return False
    named = [(task, others) for task, _, others in read]
    if len(named) <= len(strangers):
        return False
    earlier: dict[str, list[str]] = {task: [] for task in lists.ids}
    for task, others in named:
        earlier[task] += others
    if all(others == [task] for task, others in named):
        return False
    is_evident = any(
        others and others != [task] and not re.fullmatch(r"[\d.]+|\d+,\d+|\w", shown(value))
        for task, value, others in read
    )
    return is_evident or len(working_order(earlier, dict.fromkeys(earlier, ()))) == len(earlier)


def _tasks_in(value: Value, lists: IdLists) -> list[str] | None:
    """More lenient than reading a link: "after lid" and "2 -> 3" name tasks too."""
    if (known := lists.known(value)) is not None or not isinstance(value, str):
        return known
    words = re.findall(r"[^\s,;>=\u2192-]+", value[:200])
    named = list(filter(None, map(lists.task, words)))
    others = [word for word in words if not lists.task(word) and not re.fullmatch(f"(?i){AND}|{OR}", word)]
    return named if named and all(_names_links(word) for word in others) else None


def _names_links(word: str) -> bool:
    meaning = meaning_of(word)
    return word.lower() == "before" or bool(meaning and meaning.field in ("after_all", "successors"))
