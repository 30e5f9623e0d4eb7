"""Solvers print to standard output whatever they are told, so a benchmark keeps that stream for its own results."""

import os
import sys


def silence_solvers() -> None:
    """From now on, only what Python writes to `sys.stdout` is shown."""
    sys.stdout = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
