"""Work in forked processes. CBC runs in one, since it can overrun its time limit or crash."""

import contextlib
import math
import os
import signal
import traceback
import warnings
from collections.abc import Callable, Generator
from multiprocessing import Pipe
from typing import TypeVar

from worker.processes import describe_exit
from worker.solver.runtime.deadline import Deadline

_POLL_SECONDS = 0.01  # the deadline may move

Message = TypeVar("Message")


class CrashError(Exception):
    pass


def isolated(work: Callable[[Callable[[Message], None]], None], deadline: Deadline) -> Generator[Message, None, None]:
    """Yields what the work sends. It is killed at the deadline, or when the caller stops listening."""
    receiver, sender = Pipe(duplex=False)
    child = fork(lambda: work(sender.send), deadline)
    sender.close()
    ended = False
    try:
        while not deadline.passed:
            if receiver.poll(min(deadline.remaining, _POLL_SECONDS)):
                yield receiver.recv()
    except (EOFError, OSError):
        ended = True
    finally:
        receiver.close()
        with contextlib.suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)
        exit_code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if ended and exit_code:
        raise CrashError(describe_exit(exit_code))


def fork(work: Callable[[], None], deadline: Deadline) -> int:
    """Returns the id of the process, which the caller must kill and wait for."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        if child := os.fork():  # other threads hold no lock that the work needs
            return child
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(math.ceil(deadline.at_most) + 1)  # in case nobody is left to kill it
        work()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)
