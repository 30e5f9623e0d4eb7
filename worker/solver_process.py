"""Solving in a process that can be killed, which is what makes time limits and cancels dependable."""

import contextlib
import json
import os
import signal
import socket
import struct
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from worker import settings
from worker.processes import describe_exit, exceeds_memory, python_module

_GRACE_SECONDS = 0.5  # past the time limit, for the solver to end by itself
_TICK_SECONDS = 0.1
_SECONDS_TO_ANSWER = 2
_SECONDS_TO_START = 300  # with compiling, on a slow machine
_LEAST_SECONDS_TO_RESUME = 5
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_NOTHING_IN_TIME = "The time limit ran out before the first plan, so nothing was solved or compared. Allow more time."
_PREPARING = {"stage": "preparing", "stage_number": 0, "stage_count": 0, "elapsed_seconds": 0.0}


class SolverStartError(Exception):
    pass


class Failure(NamedTuple):
    code: str
    detail: str


@dataclass(frozen=True)
class Snapshot:
    """A solve so far, in its JSON form. Any snapshot's result can stand as the final one."""

    progress: dict[str, Any]
    result: dict[str, Any] | None = None
    is_final: bool = False
    was_stopped: bool = False
    failure: Failure | None = None


class SolverProcess:
    """Stays warm between solves, and is replaced after it has been killed."""

    def __init__(self) -> None:
        self._most_threads, self._most_megabytes = settings.most_threads(), settings.most_megabytes()
        self.has_failed_to_start = False  # the last time that it was tried
        self._start()

    def _start(self) -> None:
        ours, theirs = socket.socketpair()
        for direction in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):  # in case it freezes in the middle of a message
            ours.setsockopt(socket.SOL_SOCKET, direction, struct.pack("ll", _SECONDS_TO_ANSWER, 0))
        self._connection = Connection(ours.detach())
        self._is_ready, self._give_up_at = False, time.monotonic() + _SECONDS_TO_START
        with theirs:
            self._process = subprocess.Popen(
                python_module("worker.solver_host", str(theirs.fileno()), str(self._most_threads)),
                pass_fds=[theirs.fileno()],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,  # CBC prints there whatever it is told
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # so that one signal reaches its CBC processes too
            )

    def wait_until_ready(self, keep_waiting: Callable[[], bool] = lambda: True) -> bool:
        if self._is_ready and not self._answers():
            self._restart()
        while not self._is_ready and keep_waiting():
            if self._connection.poll(_TICK_SECONDS) or time.monotonic() > self._give_up_at:
                try:
                    self._is_ready = bool(self._connection.recv_bytes())
                    self.has_failed_to_start = False
                except (EOFError, OSError):
                    self.has_failed_to_start = True
                    raise SolverStartError(f"The solver did not start ({self._restart()}).") from None
        return self._is_ready

    def solve(
        self, content: bytes, time_limit: float, watch: Callable[[Snapshot], bool], earlier: Snapshot | None = None
    ) -> Snapshot:
        """Solves a valid request on a ready process, going on from an earlier attempt's plan and time.

        `watch` is called ten times a second, and stops the solve by returning False.
        """
        latest = earlier or Snapshot(_PREPARING)
        spent = min(latest.progress["elapsed_seconds"], max(0, time_limit - _LEAST_SECONDS_TO_RESUME))
        started = time.monotonic() - spent
        kill_at = started + time_limit + _GRACE_SECONDS
        try:
            self._send(json.dumps({"spent": spent, "result": latest.result}).encode())
            self._send(content)
            while True:
                latest = self._receive(latest, min(kill_at, time.monotonic() + _TICK_SECONDS))
                latest = replace(latest, progress=latest.progress | {"elapsed_seconds": _since(started)})
                if latest.is_final or latest.failure or time.monotonic() >= kill_at:
                    break
                if not watch(latest):
                    latest = replace(latest, was_stopped=True)
                    break
        finally:
            if not latest.is_final:
                self._restart()
        if latest.is_final:
            return latest
        result = latest.result or _without_a_plan(is_out_of_time=not (latest.was_stopped or latest.failure))
        return replace(latest, result=result | {"solve_seconds": _since(started)})

    def close(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._connection.close()

    def _answers(self) -> bool:
        """It may have died, or been stopped, while it was idle."""
        self._send(b"")
        try:
            return self._connection.poll(_SECONDS_TO_ANSWER) and bool(self._connection.recv_bytes())
        except (EOFError, OSError):
            return False

    def _send(self, content: bytes) -> None:
        with contextlib.suppress(OSError):  # a dead process shows when it is read from
            self._connection.send_bytes(content)

    def _receive(self, latest: Snapshot, until: float) -> Snapshot:
        """Reads until the given time, and then what is still waiting, in case this process was held up."""
        last_chance = max(until, time.monotonic()) + _TICK_SECONDS
        try:
            while self._connection.poll(max(0, until - time.monotonic())):
                message = json.loads(self._connection.recv_bytes())
                latest = Snapshot(message.get("progress", latest.progress), message["result"], "final" in message)
                if latest.is_final:
                    return latest
                if time.monotonic() > last_chance:
                    break
        except (EOFError, OSError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_ANSWER)
            ending = "it froze" if self._process.returncode is None else describe_exit(self._process.returncode)
            return replace(latest, failure=Failure("solver_crashed", f"The solver crashed ({ending})."))
        if exceeds_memory(self._process.pid, self._most_megabytes):
            detail = f"The solver used more memory than the {self._most_megabytes} MB that DLBP_MAX_MEMORY_MB allows."
            return replace(latest, failure=Failure("out_of_memory", detail))
        return latest

    def _restart(self) -> str:
        """Returns how the old process ended."""
        self.close()
        ending = describe_exit(self._process.returncode)
        self._start()
        return ending


def _without_a_plan(is_out_of_time: bool) -> dict[str, Any]:
    # Imported late, so that the command can start the solver first, and load the schemas while that loads.
    from schemas.results.result import NO_PLAN_YET, Result, Status
    from schemas.wire.result import ResultSchema

    warnings = (_NOTHING_IN_TIME,) if is_out_of_time else ()
    result: dict[str, Any] = ResultSchema().dump(Result(Status.UNKNOWN, 0, reason=NO_PLAN_YET, warnings=warnings))
    return result


def _since(started: float) -> float:
    return round(time.monotonic() - started, 3)
