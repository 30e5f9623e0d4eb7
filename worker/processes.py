"""Starting this project's own modules as processes."""

import signal
import sys


def python_module(name: str, *arguments: str) -> list[str]:
    """-P keeps a `schemas` or `worker` folder in the user's directory from shadowing ours."""
    return [sys.executable, "-P", "-m", name, *arguments]


def describe_exit(code: int) -> str:
    return f"killed by {signal.Signals(-code).name}" if code < 0 else f"exit code {code}"
