"""Why a request was refused, and where in it the cause lies."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from schemas.limits import MAX_FAULTS, MAX_ID_LENGTH

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    place: Place
    detail: str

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


class MalformedInputError(RefusedInputError):
    """The bytes are not a document."""


class OversizedInputError(RefusedInputError):
    """There are too many bytes to read."""


class InvalidRequestError(RefusedInputError):
    """The document is readable, but is not a valid request."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        listed = tuple(islice(faults, MAX_FAULTS + 1))
        if len(listed) > MAX_FAULTS:
            summary = f"The request has more than {MAX_FAULTS} faults; the first are listed."
        else:
            summary = f"The request has {len(listed)} fault{'' if len(listed) == 1 else 's'}."
        super().__init__(summary, listed)
