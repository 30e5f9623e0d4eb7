"""Why a request was refused, and where in it the cause lies."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from itertools import islice

from schemas.common.limits import MAX_FAULTS, MAX_ID_LENGTH

Place = tuple[str | int, ...]


class FaultCode(StrEnum):
    """For programs. A released code keeps its meaning, and docs/api.md lists them."""

    MISSING = auto()
    UNKNOWN_FIELD = auto()
    WRONG_TYPE = auto()
    OUT_OF_RANGE = auto()
    UNKNOWN_VALUE = auto()
    INVALID_VALUE = auto()
    DUPLICATE = auto()
    UNKNOWN_TASK = auto()
    UNKNOWN_TOOL = auto()
    UNKNOWN_PRODUCT = auto()
    PRECEDENCE_LOOP = auto()
    INCONSISTENT = auto()
    TOO_LARGE = auto()
    NOT_ALLOWED = auto()
    MALFORMED = auto()
    # Of a table
    MISSING_COLUMN = auto()
    UNCLEAR_COLUMN = auto()
    AMBIGUOUS = auto()
    UNCONVERTIBLE_UNIT = auto()
    UNREADABLE_CELL = auto()


@dataclass(frozen=True)
class Spot:
    """A place in a table, as its author sees it. Rows count from 1."""

    sheet: str | None = None
    row: int | None = None
    letter: str | None = None
    column: str | None = None  # its heading
    excerpt: Mapping[str, str] | None = field(default=None, compare=False)  # the row's cells, by heading

    def __str__(self) -> str:
        column = f"{self.letter} ({self.column})" if self.letter and self.column else self.letter or self.column
        parts = {"sheet": self.sheet and repr(self.sheet), "row": self.row, "column": column}
        return ", ".join(f"{kind} {name}" for kind, name in parts.items() if name)


@dataclass(frozen=True)
class Fault:
    place: Place
    detail: str
    code: FaultCode = FaultCode.INVALID_VALUE
    spot: Spot | None = None

    @classmethod
    def at(cls, pointer: str, detail: str) -> "Fault":
        return cls(tuple(key.replace("~1", "/").replace("~0", "~") for key in pointer.split("/")[1:]), detail)

    @property
    def pointer(self) -> str:
        """The place as a JSON Pointer (RFC 6901). A key too long to be a real one is cut short."""
        return "".join("/" + str(key)[:MAX_ID_LENGTH].replace("~", "~0").replace("/", "~1") for key in self.place)


class RefusedInputError(Exception):
    def __init__(self, summary: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(summary)
        self.faults = tuple(islice(faults, MAX_FAULTS))

    def __reduce__(self) -> tuple[object, ...]:
        """Subclasses take other arguments, so it is unpickled without calling the constructor."""
        return type(self).__new__, (type(self), *self.args), {"faults": self.faults}


class MalformedInputError(RefusedInputError):
    """The bytes are not a document."""


class OversizedInputError(RefusedInputError):
    """There are too many bytes to read."""


class InvalidRequestError(RefusedInputError):
    """The document is readable, but is not a valid request."""

    def __init__(self, faults: Iterable[Fault], subject: str = "request") -> None:
        listed = tuple(islice(faults, MAX_FAULTS + 1))
        if len(listed) > MAX_FAULTS:
            summary = f"The {subject} has more than {MAX_FAULTS} faults; the first are listed."
        else:
            summary = f"The {subject} has {len(listed)} fault{'' if len(listed) == 1 else 's'}."
        super().__init__(summary, listed)
