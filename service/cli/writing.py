"""The files that the commands write."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any

import click

from schemas.inputs.request import Request
from service.cli.files import explaining, name_of, read_request_file, show_notes
from service.reports.phrases import Document, printable
from service.reports.pictures import PICTURE_NAMES
from service.reports.pictures.graph_layout import GraphvizMissingError

_OUTPUTS = {".csv": "plan.csv", ".xlsx": "plan.xlsx", ".html": "report.html", ".htm": "report.html"}


def refuse_bad_outputs(paths: Sequence[Path], source: IO[bytes]) -> None:
    """Before the solve, so that no work is lost."""
    for path in paths:
        if path.suffix.lower() != ".json" and _output_for(path) is None:
            names = ", ".join(f"{name}.svg" for name in PICTURE_NAMES)
            raise click.UsageError(f"--output must end in .csv, .xlsx, .html or .json, or in one of {names}.")
        _refuse_bad_path(path, source)


def _refuse_bad_path(path: Path, source: IO[bytes]) -> None:
    if not (path.parent.is_dir() and os.access(path if path.exists() else path.parent, os.W_OK)):
        raise click.UsageError(printable(f"Cannot write {path}: its folder is missing, or is not writable."))
    if path.exists() and Path(name_of(source)).exists() and path.samefile(name_of(source)):
        raise click.UsageError(printable(f"Writing {path} would replace the input."))


def _output_for(path: Path) -> str | None:
    pictures = (f"{name}.svg" for name in PICTURE_NAMES)
    return _OUTPUTS.get(path.suffix.lower()) or next(filter(path.name.lower().endswith, pictures), None)


def write_outputs(paths: Sequence[Path], request: Request, result: Document) -> None:
    from service.reports.outputs import OUTPUTS  # matplotlib is slow to import
    from service.reports.subject import NothingToShowError, Subject

    subject = Subject(request, result)
    for path in paths:
        try:
            output = _output_for(path)
            write(path, OUTPUTS[output](subject) if output else json.dumps(result, indent=2).encode())
        except (NothingToShowError, GraphvizMissingError) as error:
            click.echo(printable(f"{path} was not written. {error}"), err=True)


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise click.ClickException(printable(f"Cannot write {path}: {error.strerror}.")) from None
    click.echo(printable(f"Wrote {path}"), err=True)


def convert_file(file: IO[bytes], flags: Mapping[str, Any], output: Path | None) -> None:
    if output:
        if output.suffix.lower() in (".csv", ".tsv", ".html", ".htm"):
            raise click.UsageError("convert writes JSON or a workbook, so --output should end in .json or .xlsx.")
        _refuse_bad_path(output, file)
    with explaining(file):
        reading = read_request_file(file, flags)
    with explaining(file, reading):
        reading.check_what_is_there()
        content = (_laid_out(reading.document) + "\n").encode(errors="backslashreplace")
        if output and output.suffix.lower() == ".xlsx":
            from service.reports.request_workbook import request_workbook  # XlsxWriter is slow to import

            content = request_workbook(content)
    show_notes(reading)
    if output:
        write(output, content)
    else:
        click.echo(content, nl=False)


def _laid_out(value: Any, depth: int = 0, is_item: bool = False) -> str:
    """JSON with each task, goal or station on a line of its own."""
    if is_item or not (value and isinstance(value, dict | list)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, list):
        brackets, items = "[]", [_laid_out(each, is_item=True) for each in value]
    else:
        brackets, items = "{}", [f"{json.dumps(key)}: {_laid_out(each, depth + 1)}" for key, each in value.items()]
    inside = ",".join(f"\n{'  ' * (depth + 1)}{item}" for item in items)
    return f"{brackets[0]}{inside}\n{'  ' * depth}{brackets[1]}"
