"""Takes jobs from `queued` to their end, one at a time."""

import logging
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from worker.jobs.claims import Claim
from worker.jobs.connection import Connection, StoreError
from worker.solver_process import Snapshot, SolverProcess, SolverStartError

log = logging.getLogger(__name__)

_RENEW_SECONDS = 1
_LOOK_SECONDS = 1
_RETRY_SECONDS = 0.25


class JobRunner:
    def __init__(self, connection: Connection, solver: SolverProcess, wake_a_worker: Callable[[str], None]) -> None:
        self._connection, self._solver, self._wake_a_worker = connection, solver, wake_a_worker
        self._busy = threading.Lock()
        self._looked_at = time.monotonic()
        self._token = uuid.uuid4().hex  # of the next claim
        self.stopping = threading.Event()

    def run_next(self) -> bool:
        """Returns whether there was a job."""
        with self._busy:
            claim = None
            try:
                self._solver.wait_until_ready(lambda: not self.stopping.is_set())
                claim = None if self.stopping.is_set() else Claim.next(self._connection, self._token)
            except (StoreError, SolverStartError) as error:
                log.log(logging.ERROR if isinstance(error, SolverStartError) else logging.DEBUG, "%s", error)
            if claim:
                self._token = uuid.uuid4().hex
                self._run(claim)
            self._looked_at = time.monotonic()
            return claim is not None

    def look_for_jobs(self) -> None:
        """For a thread: finds the jobs that no message announced, or all of them if Celery stops consuming."""
        while not self.stopping.wait(_LOOK_SECONDS / 2):
            try:
                is_idle = not self._busy.locked() and time.monotonic() - self._looked_at > _LOOK_SECONDS
                while is_idle and self.run_next():
                    pass
            except Exception:
                log.exception("A job could not be run")

    def _run(self, claim: Claim) -> None:
        about = {"job_id": claim.job_id, "request_id": claim.request_id, "attempt": claim.attempt}
        log.info("Job started", extra=about)
        earlier = Snapshot(claim.progress, claim.result) if claim.progress else None
        last = self._solver.solve(claim.request, claim.time_limit, self._watcher(claim), earlier)

        if last.result and any(
            each.get("proofs_withdrawn") for each in (last.result, *last.result.get("variations", ()))
        ):
            log.error("A checked plan beat a bound, so the job's proofs were withdrawn", extra=about)
            with suppress(StoreError):
                claim.count_false_proof()
        write: Callable[..., bool]
        if last.failure:
            outcome, write = f"Attempt failed. {last.failure.detail}", partial(claim.fail_attempt, *last.failure)
        elif last.was_stopped:
            outcome, write = "Job handed back", claim.hand_back
        else:
            outcome, write = "Job succeeded", claim.succeed
        if not self._persist(partial(write, progress=last.progress, result=last.result)):
            log.info("Job dropped: it was cancelled, deleted or taken back", extra=about)
            return
        log.log(logging.ERROR if last.failure else logging.INFO, outcome, extra=about)
        if last.failure or last.was_stopped:
            self._wake_a_worker(claim.job_id)

    def _watcher(self, claim: Claim) -> Callable[[Snapshot], bool]:
        """While the store is away, the solve goes on."""
        stored, renewed_at = claim.result, -float(_RENEW_SECONDS)

        def watch(snapshot: Snapshot) -> bool:
            nonlocal stored, renewed_at
            changed = {} if snapshot.result is stored else {"result": snapshot.result}
            holds = True
            with suppress(StoreError):
                if changed or time.monotonic() - renewed_at > _RENEW_SECONDS:
                    holds = claim.renew(progress=snapshot.progress, **changed)
                    stored, renewed_at = snapshot.result, time.monotonic()
                else:
                    holds = claim.holds()
            return holds and not self.stopping.is_set()

        return watch

    def _persist(self, write: Callable[[], bool]) -> bool:
        """Waits for the store to come back. A worker that is stopping leaves the job to be taken back instead."""
        while True:
            with suppress(StoreError):
                return write()
            if self.stopping.wait(_RETRY_SECONDS):
                return False
