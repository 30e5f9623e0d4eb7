"""The processes that `dlbp serve` runs."""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence

_PR_SET_PDEATHSIG = 1
_SECONDS_TO_STOP = 10


class Child:
    def __init__(
        self, role: str, command: Sequence[str], environment: Mapping[str, str], fds: Sequence[int] = ()
    ) -> None:
        self.role = role
        self.process = subprocess.Popen(
            command,
            env={**os.environ, **environment},
            pass_fds=fds,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C reaches only the parent, which stops its children in order
            preexec_fn=_stop_with_parent if sys.platform == "linux" else None,  # noqa: PLW1509 (the parent has no threads)
        )


def stop(children: Iterable[Child]) -> None:
    processes = [child.process for child in children]
    for process in processes:
        process.terminate()
    for process in processes:
        try:
            process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _stop_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
