"""Recognising a word however it is spelled."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from schemas.inputs.metric import Metric
from schemas.readers.tables.cells.grid import Value, shown

LONGEST_HEADING = 80
_NEARLY_THE_SAME = 0.82


@lru_cache(maxsize=4096)
def plain_word(text: str) -> str:
    """Without case, accents, spaces or punctuation, and with the four Turkish i's as one."""
    letters = unicodedata.normalize("NFKD", text[:LONGEST_HEADING].replace("\u0131", "i")).casefold()
    return "".join(char for char in letters if char.isalnum())


def spaced(text: str) -> str:
    """With a space between the words of TaskTime or task_time."""
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text[:LONGEST_HEADING])


def plain_words(text: str) -> list[str]:
    return [plain_word(word) for word in re.findall(r"[^\W_]+", spaced(text))]


def word_set(words: str) -> frozenset[str]:
    """From a list with commas between."""
    return frozenset(map(plain_word, words.split(",")))


class Vocabulary:
    def __init__(self, aliases: Mapping[str, str]) -> None:
        """For each name, its other spellings, with commas between."""
        self.names = tuple(aliases)
        self._meanings = {
            plain_word(alias): name for name, others in aliases.items() for alias in (name, *others.split(",")) if alias
        }

    def meaning(self, value: Value | None) -> str | None:
        return self._meanings.get(plain_word(shown(value)))

    def nearly(self, value: Value) -> str | None:
        """The name that this may be a slip for."""
        close = difflib.get_close_matches(plain_word(shown(value)), self._meanings, 1, _NEARLY_THE_SAME)
        return self._meanings[close[0]] if close else None


METRICS = Vocabulary(
    {metric.value: "" for metric in Metric} | {"recycled": "recycled mass", "exposure": "hazard exposure"}
)
_USUAL_ACTIONS = {
    "non_destructive": "reuse, 1, resale, resell, tahribatsız, yeniden kullanım, zerstörungsfrei, "
    "wiederverwendung, wiederverwenden, non destructif, réemploi, réutilisation, no destructivo, reutilizar, "
    "reutilización, 재사용, 비파괴",
    "destructive": "recycle, recycling, 2, tahribatlı, geri dönüşüm, zerstörend, recyceln, verwertung, destructif, "
    "recyclage, recycler, destructivo, reciclar, reciclaje, 재활용, 파괴",
}
ACTIONS = Vocabulary(_USUAL_ACTIONS)
KINDS = Vocabulary(
    _USUAL_ACTIONS
    | {
        "disposal": "dispose, landfill, waste, bertaraf, entsorgung, entsorgen, élimination, eliminación, 폐기",
        "work": "work only, no removal",
    }
)
COST_BASES = Vocabulary({"piece": "per piece, pc, each, part, unit", "period": "per period"})
LAYOUTS = Vocabulary(
    {
        "straight": "straight line",
        "u": "u line, u shape, u shaped, u shaped line, u type",
        "two_sided": "two sided line, 2 sided, double sided",
        "parallel": "parallel lines",
    }
)
SIDES = Vocabulary(
    {
        "left": "l, lh, left side, sol, links, gauche, izquierda, 왼쪽",
        "right": "r, rh, right side, sağ, rechts, droite, derecha, 오른쪽",
        "either": "e, any, either side, any side, beliebig",
    }
)
LEGS = Vocabulary({"entry": "entrance, in", "exit": "out"})
