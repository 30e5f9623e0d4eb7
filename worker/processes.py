"""Starting this project's own modules as processes, and watching them."""

import signal
import sys

import psutil


def python_module(name: str, *arguments: str) -> list[str]:
    """-P keeps a `schemas` or `worker` folder in the user's directory from shadowing ours."""
    return [sys.executable, "-P", "-m", name, *arguments]


def describe_exit(code: int) -> str:
    return f"killed by {signal.Signals(-code).name}" if code < 0 else f"exit code {code}"


def exceeds_memory(pid: int, megabytes: int) -> bool:
    """With its children. Forks share pages, so a large sum is confirmed by a slower count that splits them."""
    try:
        root = psutil.Process(pid)
        family = [root, *root.children(recursive=True)]
        if sum(process.memory_info().rss for process in family) <= megabytes * 2**20:
            return False
        counts = (process.memory_full_info() for process in family)
        return sum(getattr(count, "pss", count.rss) for count in counts) > megabytes * 2**20
    except psutil.Error:
        return False
