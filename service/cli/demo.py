"""`dlbp demo`: the paper's example through a real, throwaway service."""

import io
import os
import tempfile
from functools import partial
from pathlib import Path

import click

from service.assets import EXAMPLE_DESCRIPTIONS, example
from service.cli.solving import WITHOUT_PLAN, solve_file
from service.cli.stack import Stack

_EXAMPLE = "paper-gp"


def run_demo() -> int:
    for name in [name for name in os.environ if name.startswith("DLBP_")]:
        del os.environ[name]  # the demo never touches a real store, and needs no key
    os.environ["DLBP_LOG_LEVEL"] = "warning"
    click.echo("Starting a throwaway service. The first time, the solver is compiled, which takes a minute.", err=True)
    with tempfile.TemporaryDirectory() as data_dir, Stack("127.0.0.1", 0, Path(data_dir), 1) as stack:
        if not stack.wait_until_ready(partial(click.echo, err=True)):
            return WITHOUT_PLAN
        click.echo(f"Posting the example {_EXAMPLE} to {stack.url}/v1/jobs\n{EXAMPLE_DESCRIPTIONS[_EXAMPLE]}\n")
        return solve_file(io.BytesIO(example(_EXAMPLE)), {}, as_json=False, solver=stack.url)
