"""What a process must do for itself in a container."""

import os
import signal
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

_FORWARDED = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGQUIT)


def prepare_for_a_container() -> None:
    """Does nothing on an ordinary machine."""
    # Kubernetes sets this for a Service named dlbp. It is the Service's address, and no setting of ours.
    if "://" in os.environ.get("DLBP_PORT", ""):
        del os.environ["DLBP_PORT"]
    if not _has_a_temporary_folder() and os.access("/dev/shm", os.W_OK):  # on a read-only root
        os.environ["TMPDIR"] = tempfile.tempdir = "/dev/shm"
    if os.getpid() == 1 and (child := os.fork()):
        sys.exit(_act_as_init(child))


def _has_a_temporary_folder() -> bool:
    """Python's last resort is the working directory, which does not count."""
    with suppress(OSError):
        return Path(tempfile.gettempdir()) != Path.cwd() or tempfile.gettempdir() == "/tmp"
    return False


def _act_as_init(child: int) -> int:
    """Process 1 inherits every orphan, and must wait for each. Returns the child's exit code."""

    def forward(number: int, _frame: object) -> None:
        is_from_the_terminal = number == signal.SIGINT and os.isatty(0)  # the child has had that one already
        with suppress(ProcessLookupError):
            if not is_from_the_terminal:
                os.kill(child, number)

    for number in _FORWARDED:
        signal.signal(number, forward)
    while (ended := os.wait())[0] != child:
        pass
    code = os.waitstatus_to_exitcode(ended[1])
    return code if code >= 0 else 128 - code
