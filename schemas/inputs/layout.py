"""How the stations are arranged."""

from enum import StrEnum


class Layout(StrEnum):
    STRAIGHT = "straight"
    U = "u"
    TWO_SIDED = "two_sided"
    PARALLEL = "parallel"

    @property
    def position_word(self) -> str:
        """Only on a two-sided line is a position more than a station."""
        return "position" if self is Layout.TWO_SIDED else "station"


class Leg(StrEnum):
    """Of a U-line. The product passes the entry legs of all stations, and comes back along their exit legs."""

    ENTRY = "entry"
    EXIT = "exit"


class Side(StrEnum):
    """Of a two-sided line."""

    LEFT = "left"
    RIGHT = "right"


class TaskSide(StrEnum):
    """As a request names it."""

    LEFT = "left"
    RIGHT = "right"
    EITHER = "either"
