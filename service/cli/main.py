"""The dlbp command. Each subcommand imports what it needs when it runs, to start quickly."""

import os
import sys
from pathlib import Path
from typing import IO

import click

from schemas.limits import MAX_TIME_LIMIT
from schemas.request import Analysis
from service.settings import ApiSettings
from worker import settings
from worker.logs import set_up_logging

_DATA_HOME = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share")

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
    "--workers", default=2, type=click.IntRange(0), envvar="DLBP_WORKERS", show_envvar=True, help="Jobs solved at once."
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
            click.echo(f"Try it at {stack.url}/docs and stop it with Ctrl-C.")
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
def worker() -> None:
    """Run one worker, against DLBP_REDIS_URL. It solves one job at a time."""
    from worker.main import run_worker

    set_up_logging()
    sys.exit(run_worker(settings.redis_url()))


@dlbp.command()
@click.argument("file", type=click.File("rb"))
@click.option("--json", "as_json", is_flag=True, help="Print the result object alone.")
@click.option(
    "--time-limit", type=click.FloatRange(0.001, MAX_TIME_LIMIT), metavar="SECONDS", help="Overrides the request's own."
)
@click.option("--analysis", type=click.Choice([each.value for each in Analysis]), help="Overrides the request's own.")
@click.option("--current-plan", type=click.File("rb"), metavar="RESULT", help="Today's line, from an earlier --json.")
@_url
def solve(
    file: IO[bytes],
    as_json: bool,
    time_limit: float | None,
    analysis: str | None,
    current_plan: IO[bytes] | None,
    url: str | None,
) -> None:
    """Solve the JSON request in FILE, or on standard input for -.

    A FILE.alb is a classic line balancing instance: every task, on the fewest stations.

    Ctrl-C stops early with the best plan so far. Exits 0 with a plan, 1 with none, 2 on bad input.
    """
    from service.cli.files import read_line
    from service.cli.solving import solve_file

    today = current_plan and read_line(current_plan)
    sys.exit(solve_file(file, as_json, url, time_limit, analysis=analysis, current_plan=today))


@dlbp.command()
@click.argument("file", type=click.File("rb"))
@click.argument("line", type=click.File("rb"), required=False)
@click.option("--json", "as_json", is_flag=True, help="Print the evaluation object alone.")
@_url
def check(file: IO[bytes], line: IO[bytes] | None, as_json: bool, url: str | None) -> None:
    """Check a line against the rules and goals of the request in FILE.

    LINE is a result, a job, or a list of stations. Without it, the line is FILE's own stations, or its current_plan.

    Exits 0 if the line is valid, 1 if it is not, 2 on bad input.
    """
    from service.cli.checking import check_file

    sys.exit(check_file(file, line, as_json, url))


@dlbp.command()
def demo() -> None:
    """Start a throwaway service, post the paper's example to it, and print the plan."""
    from service.cli.demo import run_demo

    sys.exit(run_demo())


if __name__ == "__main__":
    dlbp(prog_name="dlbp")
