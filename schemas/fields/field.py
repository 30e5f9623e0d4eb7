"""What the table of fields says of each."""

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum, auto
from typing import Any, NamedTuple

Choices = type[StrEnum]


class Owner(StrEnum):
    """What a field belongs to."""

    TASK = auto()
    ACTION = auto()
    LINE = auto()
    UNITS = auto()
    TOOL = auto()
    PRODUCT = auto()
    # These are columns of a task table, and have another form in JSON.
    ROW = auto()  # says which task, action and product the row is for
    RULE = auto()  # joins the task to other tasks, or to products
    TODAY = auto()  # of the current plan
    OTHER_FORM = auto()  # is read, but never written, since another column says the same


class Type(StrEnum):
    ID = auto()
    IDS = auto()
    TEXT = auto()
    FLAG = auto()
    CHOICE = auto()
    TIME = auto()
    AMOUNT = auto()
    SHARE = auto()
    COUNT = auto()


class Dimension(StrEnum):
    TIME = auto()
    MASS = auto()
    PRICE = auto()  # money for a piece, or for a unit of mass
    MONEY_PER_PERIOD = auto()
    PIECES_PER_PERIOD = auto()
    PRODUCTS_PER_PERIOD = auto()
    TIME_PER_PERIOD = auto()


class Headings(NamedTuple):
    """What planners call a field, with commas between: in English, Turkish, German, French, Spanish and Korean.

    Case, accents and spacing do not matter. A unit in brackets is the one that the heading implies.
    """

    preferred: str = ""  # these outrank all but the field's own name, so that a file which has them keeps its meaning
    usual: str = ""
    doubtful: str = ""  # these often mean something else, so each counts only where its cells fit, and gets a note


_NO_HEADINGS = Headings()


@dataclass(frozen=True)
class Field:
    name: str  # in JSON
    owner: Owner
    type: Type
    label: str
    help: str
    _: KW_ONLY
    dimension: Dimension | None = None
    minimum: float | None = None  # by default 0, or 1 for a count
    maximum: float | None = None  # by default, the limit for its type
    choices: Choices | None = None
    id_of: str = "a task"  # what an id names
    default: Any = None
    example: Any = None
    is_needed: bool = False
    by_product: bool = False  # a product's entry may replace it
    spread_of: str | None = None
    is_fixed: bool = False  # a variation cannot set it
    sweep: str | None = None  # where a variation can scale it: its name in `vary`
    is_usual: bool = False  # an empty table shows its column
    heading: str | None = None  # in a table, where that is not its name
    headings: Headings = _NO_HEADINGS

    @property
    def column(self) -> str:
        return self.heading or self.name
