"""The solver's own process: loads CBC and the kernels once, then solves what `SolverProcess` sends.

Run with no arguments, it only fills the kernel cache.
"""

# ruff: noqa: E402
import gc

gc.disable()  # until the warm-up ends; collecting would take a fifth of the time of the imports

import json
import os
import signal
import sys
import threading
import time
from multiprocessing.connection import Connection
from typing import Any

from schemas.readers.request import read_accepted_request
from schemas.results.result import Progress, Result
from schemas.wire.result import ProgressSchema, ResultSchema, plans_in
from worker.solver.solve import solve
from worker.solver.warm_up import warm_up

_PROGRESS, _RESULT = ProgressSchema(), ResultSchema()


def main(arguments: list[str]) -> None:
    if not arguments:
        warm_up()
        return
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # an init system may signal every process; the worker decides
    threading.Thread(target=_die_with_parent, daemon=True).start()
    warm_up()
    parent = Connection(int(arguments[0]))
    os.register_at_fork(after_in_child=parent.close)  # so that the parent sees this process die
    try:
        while True:
            parent.send_bytes(b"ready")
            while resumption := parent.recv_bytes():  # an empty message asks whether this is still ready
                _answer(parent, json.loads(resumption), parent.recv_bytes(), most_threads=int(arguments[1]))
    except (EOFError, ConnectionError):
        return


def _answer(parent: Connection, resumption: dict[str, Any], content: bytes, most_threads: int) -> None:
    def report(progress: Progress, result: Result) -> None:
        parent.send_bytes(json.dumps({"progress": _PROGRESS.dump(progress), "result": _RESULT.dump(result)}).encode())

    started = time.monotonic() - resumption["spent"]
    starts = plans_in(resumption["result"]) if resumption["result"] else []
    result = solve(read_accepted_request(content), report, started, most_threads, starts)
    parent.send_bytes(json.dumps({"final": True, "result": _RESULT.dump(result)}).encode())


def _die_with_parent() -> None:
    """Only the parent holds standard input open, and it never writes to it."""
    os.read(sys.stdin.fileno(), 1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    main(sys.argv[1:])
