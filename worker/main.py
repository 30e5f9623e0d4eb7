"""A worker: one Celery process that runs one job at a time, in its solver process."""

import logging
import os
import signal
import socket
import threading
import warnings
from contextlib import closing, suppress
from functools import partial

from celery import Celery, signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning

from worker.jobs.connection import Connection, StoreError
from worker.jobs.fleet import Fleet
from worker.queue import SOLVE_TASK, celery_app, wake_a_worker
from worker.runner import JobRunner
from worker.solver_process import SolverProcess, SolverStartError

log = logging.getLogger(__name__)


def run_worker(redis_url: str) -> int:
    """Runs until SIGTERM or Ctrl-C, and returns the exit code."""
    name = f"{os.getpid()}@{socket.gethostname()}"
    connection, app = Connection(redis_url), celery_app(redis_url)
    fleet = Fleet(connection)
    with closing(SolverProcess()) as solver:
        try:
            solver.wait_until_ready()
        except SolverStartError as error:
            log.error("%s", error)
            return 1
        runner = JobRunner(connection, solver, partial(wake_a_worker, app))
        keep_up = partial(fleet.keep_up, runner.stopping, lambda: "" if solver.has_failed_to_start else name)
        threads = [threading.Thread(target=work) for work in (keep_up, runner.look_for_jobs)]
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # until Celery sets its own
        try:
            for thread in threads:
                thread.start()
            log.info("Worker ready", extra={"worker": name})
            return _consume(app, name, runner)
        finally:
            runner.stopping.set()
            for thread in threads:
                thread.join()
            with suppress(StoreError):
                fleet.forget(name)


def _consume(app: Celery, name: str, runner: JobRunner) -> int:
    @app.task(name=SOLVE_TASK)
    def solve_next_job(_announced_job: str) -> None:
        runner.run_next()

    signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps the logging already set up
    signals.worker_shutting_down.connect(lambda **_: runner.stopping.set(), weak=False)
    warnings.filterwarnings("ignore", category=SecurityWarning)  # about root, and this takes no pickles
    warnings.filterwarnings("ignore", category=CPendingDeprecationWarning)  # about a default that we have set
    # The solo pool runs the task in this process: the solver process is all the isolation it needs.
    worker = app.Worker(
        hostname=name,
        pool_cls="solo",
        concurrency=1,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)
