"""A worker: one Celery process that runs one job at a time, in its solver process."""

import logging
import os
import socket
import threading
import warnings
from contextlib import closing, suppress
from functools import partial

from celery import signals
from celery.exceptions import SecurityWarning

from worker.jobs.store import JobStore, StoreError
from worker.queue import SOLVE_TASK, celery_app, enqueue
from worker.runner import JobRunner
from worker.settings import Settings
from worker.solver_process import SolverProcess

log = logging.getLogger(__name__)

_HEARTBEAT_SECONDS = 1


def run_worker(settings: Settings) -> int:
    """Runs until SIGTERM or Ctrl-C, and returns the exit code."""
    name = f"{os.getpid()}@{socket.gethostname()}"
    store, app = JobStore(settings.redis_url), celery_app(settings.redis_url)
    with closing(SolverProcess()) as solver:
        solver.wait_until_ready()
        runner = JobRunner(store, solver, partial(enqueue, app))

        @app.task(name=SOLVE_TASK)
        def solve_job(job_id: str) -> None:
            runner.run(job_id)

        heartbeat = threading.Thread(target=_announce, args=(store, name, runner.stopping), daemon=True)
        signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps the logging already set up
        signals.worker_ready.connect(lambda **_: heartbeat.start(), weak=False)
        signals.worker_shutting_down.connect(lambda **_: runner.stopping.set(), weak=False)
        warnings.filterwarnings("ignore", category=SecurityWarning)  # about root, and this takes no pickles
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
    with suppress(StoreError):
        store.forget_worker(name)
    return int(worker.exitcode or 0)


def _announce(store: JobStore, name: str, stopping: threading.Event) -> None:
    log.info("Worker %s is ready", name)
    while not stopping.is_set():
        with suppress(StoreError):
            store.note_worker(name)
        stopping.wait(_HEARTBEAT_SECONDS)
