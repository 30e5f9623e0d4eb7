"""Reading the files that the commands take, and saying what is wrong with them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import click

from schemas.common.errors import RefusedInputError
from schemas.common.limits import MAX_BODY_BYTES
from schemas.readers.any_file import Reading, read_file, read_line
from schemas.readers.tables.dialect import Dialect, File
from service.cli.client import ServiceError
from service.reports.phrases import printable

BAD_INPUT = 2


def name_of(file: IO[bytes]) -> str:
    return str(getattr(file, "name", "request"))


@contextmanager
def explaining(file: IO[bytes]) -> Iterator[None]:
    """Ends the command with a message, if the file is refused or the service fails."""
    try:
        yield
    except RefusedInputError as error:
        click.echo(printable(f"{name_of(file)}: {error}"), err=True)
        for fault in error.faults:
            click.echo(printable(f"  {fault.spot or fault.pointer or '/'}: {fault.detail}"), err=True)
        raise SystemExit(BAD_INPUT) from None
    except ServiceError as error:
        raise click.ClickException(printable(str(error))) from None


def read_request_file(file: IO[bytes], flags: Mapping[str, Any]) -> Reading:
    settings = dict(flags)
    if part_data := settings.get("part_data"):
        settings["part_data"] = File(part_data.read(MAX_BODY_BYTES + 1), name_of(part_data))
    dialect = Dialect.taken_from(settings)
    for name in ("current_plan", "stations"):
        settings[name] = _line_in(settings[name]) if settings.get(name) else None
    return read_file(file.read(MAX_BODY_BYTES + 1), name_of(file), dialect, settings)


def show_notes(reading: Reading) -> None:
    for note in reading.findings.notes:
        click.echo(printable(f"Note: {note}"), err=True)


def _line_in(file: IO[bytes]) -> Any:
    with explaining(file):
        return read_line(file.read(MAX_BODY_BYTES + 1), name_of(file), Dialect())
