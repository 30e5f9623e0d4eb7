"""The processes that `dlbp serve` runs."""

import contextlib
import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from worker.processes import describe_exit

log = logging.getLogger(__name__)

_SECONDS_BETWEEN_STARTS = 1
_PR_SET_PDEATHSIG = 1
_SECONDS_TO_STOP = 10


class Child:
    def __init__(
        self,
        role: str,
        command: Sequence[str],
        environment: Mapping[str, str],
        fds: Sequence[int] = (),
        before_start: Callable[[], None] = lambda: None,
    ) -> None:
        self.role, self._before_start = role, before_start
        self._spawn = partial(
            subprocess.Popen,
            command,
            env={**os.environ, **environment},
            pass_fds=fds,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C reaches only the parent, which stops its children in order
            preexec_fn=_stop_with_parent if sys.platform == "linux" else None,
        )
        self._start()

    def _start(self) -> None:
        self._before_start()
        self.process = self._spawn()
        self._started_at = time.monotonic()

    def revive(self) -> None:
        """Starts it again if it has died, though not in a tight loop."""
        if (code := self.process.poll()) is not None and time.monotonic() - self._started_at > _SECONDS_BETWEEN_STARTS:
            log.error("The %s process ended (%s), and is started again", self.role, describe_exit(code))
            self.kill()
            self._start()

    def kill(self) -> None:
        """With any processes that it has left behind."""
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


def stop(children: Sequence[Child]) -> None:
    for child in children:
        child.process.terminate()
    for child in children:
        try:
            child.process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            child.kill()


def _stop_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
