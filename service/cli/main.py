"""The dlbp command. Each subcommand imports what it needs when it runs, to start quickly."""

import os
import sys
from contextlib import closing, nullcontext
from pathlib import Path
from typing import IO, Any

import click

from service.cli.container import prepare_for_a_container
from service.cli.flags import request_flags
from service.settings import ApiSettings
from worker import settings
from worker.cores import usable_cores
from worker.logs import set_up_logging

_DATA_HOME = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share")
_FILE_TO_WRITE = click.Path(dir_okay=False, path_type=Path)

_host = click.option(
    "--host", default="127.0.0.1", envvar="DLBP_HOST", show_envvar=True, help="The address to listen on."
)
_port = click.option(
    "--port",
    default=8000,
    type=click.IntRange(0, 65535),
    envvar="DLBP_PORT",
    show_envvar=True,
    help="0 picks a free one.",
)
_url = click.option("--url", help="Use the service at this address, with the key in DLBP_API_KEY if it needs one.")


@click.group(context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(package_name="dlbp")
def dlbp() -> None:
    """Design disassembly lines."""
    prepare_for_a_container()


@dlbp.command()
@_host
@_port
@click.option(
    "--data-dir",
    default=_DATA_HOME / "dlbp",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="DLBP_DATA_DIR",
    show_envvar=True,
    help="Where the embedded store keeps jobs.",
)
@click.option(
    "--workers",
    default=min(2, usable_cores()),
    type=click.IntRange(0),
    envvar="DLBP_WORKERS",
    show_envvar=True,
    help="Jobs solved at once.",
)
def serve(host: str, port: int, data_dir: Path, workers: int) -> None:
    """Run the API, workers and store, until Ctrl-C.

    With DLBP_REDIS_URL set, that Redis is used instead of the embedded store.
    """
    from service.cli.stack import Stack

    set_up_logging()
    with Stack(host, port, data_dir.expanduser(), workers) as stack:
        if stack.wait_until_ready():
            click.echo(f"dlbp is ready at {stack.url}")
            click.echo(f"Open it in a browser, or try the API at {stack.url}/docs. Ctrl-C stops it.")
            stack.supervise()


@dlbp.command()
@_host
@_port
@click.option("--fd", type=int, hidden=True, help="A socket that `dlbp serve` has opened.")
def api(host: str, port: int, fd: int | None) -> None:
    """Run the API alone, against DLBP_REDIS_URL."""
    from service.api.server import ApiServer
    from service.cli.listening import listen, url_of

    redis_url, api_settings = settings.redis_url(), ApiSettings.from_environment()
    set_up_logging(secrets=api_settings.callers)
    if fd is None:
        listener = listen(host, port, api_settings)
        click.echo(f"The dlbp API is listening at {url_of(listener)}")
        fd = listener.detach()
    ApiServer(redis_url, api_settings, fd).run()


@dlbp.command()
@_port
def health(port: int) -> None:
    """Exit 0 if the API on this machine answers, and 1 if not."""
    from service.cli.client import Client, ServiceError

    try:
        Client(f"http://127.0.0.1:{port}").get("/healthz", timeout=4)
    except ServiceError as error:
        raise click.ClickException(str(error)) from None


@dlbp.command()
def worker() -> None:
    """Run one worker, against DLBP_REDIS_URL. It solves one job at a time."""
    from worker.main import run_worker

    set_up_logging()
    sys.exit(run_worker(settings.redis_url()))


@dlbp.command()
@click.argument("file", type=click.File("rb"))
@request_flags
@click.option("--json", "as_json", is_flag=True, help="Print the result object alone.")
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    type=_FILE_TO_WRITE,
    help="Also write a .csv, .xlsx, .html or .json file, or a picture such as loads.svg. Repeat it for several.",
)
@_url
def solve(file: IO[bytes], as_json: bool, outputs: tuple[Path, ...], url: str | None, **flags: Any) -> None:
    """Solve FILE: a JSON request, a CSV, TSV or xlsx task table, or - for standard input.

    Flags replace the file's own settings. A FILE.alb or FILE.IN2 is a classic line balancing instance: every task, on
    the fewest stations.

    Ctrl-C stops early with the best plan so far. Exits 0 with a plan, 1 with none, 2 on bad input.
    """
    from worker.solver_process import SolverProcess

    with nullcontext(url) if url else closing(SolverProcess()) as solver:  # it loads while the file is read
        from service.cli.solving import solve_file

        sys.exit(solve_file(file, flags, as_json, solver, outputs))


@dlbp.command()
@click.argument("file", type=click.File("rb"))
@click.argument("line", type=click.File("rb"), required=False)
@request_flags
@click.option("--json", "as_json", is_flag=True, help="Print the evaluation object alone.")
@_url
def check(file: IO[bytes], line: IO[bytes] | None, as_json: bool, url: str | None, **flags: Any) -> None:
    """Check a line against the rules and goals in FILE.

    LINE is a plan's CSV or workbook, or in JSON a result, a job or a list of stations. Without it, the line is FILE's
    own stations, or its current plan.

    Exits 0 if the line is valid, 1 if it is not, 2 on bad input.
    """
    from service.cli.checking import check_file

    sys.exit(check_file(file, flags | {"stations": line}, as_json, url))


@dlbp.command()
@click.argument("file", type=click.File("rb"))
@request_flags
@click.option("--output", "-o", type=_FILE_TO_WRITE, help="A .json or .xlsx file, in place of standard output.")
def convert(file: IO[bytes], output: Path | None, **flags: Any) -> None:
    """Turn a task table, a bill of materials, a routing or a time study into a JSON request or a workbook."""
    from service.cli.writing import convert_file

    convert_file(file, flags, output)


@dlbp.command()
@click.argument("file", type=_FILE_TO_WRITE, default="dlbp-template.xlsx")
def template(file: Path) -> None:
    """Write a workbook to fill in."""
    from service.cli.writing import write
    from service.reports import template as blank

    if file.exists() or file.suffix.lower() != ".xlsx":
        raise click.UsageError("Name an .xlsx file that does not exist yet.")
    write(file, blank.template())


@dlbp.command()
def demo() -> None:
    """Start a throwaway service, post the paper's example to it, and print the plan."""
    from service.cli.demo import run_demo

    sys.exit(run_demo())


if __name__ == "__main__":
    dlbp(prog_name="dlbp")
