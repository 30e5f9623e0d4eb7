"""`dlbp solve`: read a request, solve it here or through a service, and print the result."""

import json
import signal
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import click

from schemas.readers.json_document import as_bytes
from schemas.results.job import JobStatus
from service.cli.client import Client, UnavailableError
from service.cli.display import show_result
from service.cli.files import explaining, read_request_file, show_notes, without_notes
from service.cli.progress import ProgressDisplay
from service.cli.writing import refuse_bad_outputs, write_outputs
from service.reports.phrases import printable
from worker.solver_process import Snapshot, SolverProcess, SolverStartError

WITH_PLAN, WITHOUT_PLAN = 0, 1
_SECONDS_TO_RECOVER = 60

Document = dict[str, Any]


def solve_file(
    file: IO[bytes], flags: Mapping[str, Any], as_json: bool, solver: SolverProcess | str, outputs: Sequence[Path] = ()
) -> int:
    """`solver` is a process of our own, or the address of a service. Returns the exit code."""
    refuse_bad_outputs(outputs, file)
    with explaining(file):
        reading = read_request_file(file, flags)
    with explaining(file, reading):
        request, content = reading.load(), as_bytes(reading.document)
        show_notes(reading)
        with ProgressDisplay() as display, _ctrl_c() as interrupted:
            if isinstance(solver, str):
                result = _solve_through(Client(solver), content, display, interrupted)
            else:
                result = _solve_here(solver, content, request.options.time_limit, display, interrupted)
    if result is None:
        raise click.ClickException("The solve was stopped before it had a result.")
    try:
        if outputs:  # first, since printing ends the command if its reader has gone
            write_outputs(outputs, request, result)
    finally:
        if as_json:
            click.echo(json.dumps(result, indent=2))
        else:
            show_result(without_notes(result, reading), request.name)
    has_a_plan = any(part["stations"] is not None for part in (result, *result.get("variations", ())))
    return WITH_PLAN if has_a_plan else WITHOUT_PLAN


def _solve_here(
    solver: SolverProcess, content: bytes, time_limit: float, display: ProgressDisplay, interrupted: threading.Event
) -> Document | None:
    def watch(snapshot: Snapshot) -> bool:
        display.show(snapshot.progress, snapshot.result)
        return not interrupted.is_set()

    display.say("Loading the solver (the first time, it is compiled)")
    try:
        if not solver.wait_until_ready(lambda: not interrupted.is_set()):
            return None
    except SolverStartError as error:
        raise click.ClickException(str(error)) from None
    last = solver.solve(content, time_limit, watch)
    if last.failure:
        display.say(last.failure.detail, lasting=True)
    return last.result


def _solve_through(
    client: Client, content: bytes, display: ProgressDisplay, interrupted: threading.Event
) -> Document | None:
    job = client.post("/v1/jobs", content)
    path = f"/v1/jobs/{job['id']}"
    display.say(printable(f"Posted as job {job['id']}"), lasting=True)
    answered_at = time.monotonic()
    while not JobStatus(job["status"]).is_final:
        try:
            job = client.post(f"{path}/cancel") if interrupted.is_set() else client.get(f"{path}?wait=0.5")
            answered_at = time.monotonic()
        except UnavailableError:  # the job outlives a restart of the service
            if time.monotonic() - answered_at > _SECONDS_TO_RECOVER or interrupted.wait(0.5):
                raise
        if job["progress"]:
            display.show(job["progress"], job["result"])
    if job["error"]:
        display.say(printable(job["error"]["detail"]), lasting=True)
    result: Document | None = job["result"]
    return result


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """The first Ctrl-C asks for the best plan so far; a second one aborts."""
    interrupted = threading.Event()

    def on_interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)
