"""Reading the files that the commands take, and saying what is wrong with them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import click

from schemas.common.errors import Fault, RefusedInputError
from schemas.common.limits import MAX_BODY_BYTES
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.readers.any_file import Reading, read_file, read_line
from schemas.readers.tables.dialect import FURTHER_FILES, Dialect, File
from service.cli.client import ServiceError
from service.cli.flags import flag_named
from service.reports.phrases import printable

BAD_INPUT = 2


def name_of(file: IO[bytes]) -> str:
    return str(getattr(file, "name", "request"))


@contextmanager
def explaining(file: IO[bytes], reading: Reading | None = None) -> Iterator[None]:
    """Ends the command with a message, if the file is refused or the service fails. `reading` is the file's."""
    try:
        yield
    except RefusedInputError as error:
        click.echo(printable(f"{name_of(file)}: {error}"), err=True)
        for fault in error.faults:
            click.echo(printable(f"  {_where(fault, reading)}: {fault.detail}"), err=True)
        raise SystemExit(BAD_INPUT) from None
    except ServiceError as error:
        raise click.ClickException(printable(str(error))) from None


def _where(fault: Fault, reading: Reading | None) -> str:
    """A table has no JSON to point into, so a setting that is in none of its cells is called by its flag."""
    setting = next((name for name in fields_of(Owner.LINE) if fault.place == ("instance", name)), None)
    if setting and not fault.spot and reading and reading.may_lack_a_cycle_time:
        return flag_named(setting)
    return str(fault.spot or fault.pointer or "/")


def read_request_file(file: IO[bytes], flags: Mapping[str, Any]) -> Reading:
    settings = dict(flags)
    for name in FURTHER_FILES:
        if another := settings.get(name):
            settings[name] = File(another.read(MAX_BODY_BYTES + 1), name_of(another))
    dialect = Dialect.taken_from(settings)
    for name in ("current_plan", "stations"):
        settings[name] = _line_in(settings[name]) if settings.get(name) else None
    return read_file(file.read(MAX_BODY_BYTES + 1), name_of(file), dialect, settings)


def show_notes(reading: Reading) -> None:
    for note in reading.findings.notes:
        click.echo(printable(f"Note: {note}"), err=True)


def without_notes(answer: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    """Returns the result or the evaluation without the warnings that `show_notes` has shown."""
    shown = set(reading.findings.notes)
    return {**answer, "warnings": [each for each in answer["warnings"] if each not in shown]}


def _line_in(file: IO[bytes]) -> Any:
    with explaining(file):
        return read_line(file.read(MAX_BODY_BYTES + 1), name_of(file), Dialect())
