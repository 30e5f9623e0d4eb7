"""What a caller says about how a table is to be read."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import StrEnum, auto
from typing import Any, NamedTuple

from schemas.readers.tables.headings.mapping import Mapped

FURTHER_FILES = ("part_data", "changeovers")  # the fields of `Dialect` that hold a file


class Order(StrEnum):
    ROWS = auto()  # each task comes after the one above it
    ANY = auto()


class Duration(NamedTuple):
    """A time in another unit than the request's."""

    value: float
    unit: str


class File(NamedTuple):
    content: bytes
    name: str


@dataclass(frozen=True)
class Dialect:
    """What a table cannot always say for itself."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    column: Sequence[Mapped] | None = None
    order: str | None = None
    only: str | None = None  # the one product or routing to read
    default_time: float | Duration | None = None
    part_data: File | None = None  # times, prices and the like, by part number
    changeovers: File | None = None

    @classmethod
    def taken_from(cls, settings: dict[str, Any]) -> "Dialect":
        """Its fields are removed, which leaves those of the request."""
        return cls(*(settings.pop(each.name, None) for each in fields(cls)))
