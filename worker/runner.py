"""Takes one job from `queued` to its end."""

import logging
import threading
from collections.abc import Callable

from schemas.job import JobStatus
from worker.jobs.store import Claim, JobStore
from worker.solver_process import Snapshot, SolverProcess

log = logging.getLogger(__name__)


class JobRunner:
    def __init__(self, store: JobStore, solver: SolverProcess, requeue: Callable[[str], None]) -> None:
        self._store, self._solver, self._requeue = store, solver, requeue
        self.stopping = threading.Event()

    def run(self, job_id: str) -> None:
        self._solver.wait_until_ready(lambda: not self.stopping.is_set())
        if self.stopping.is_set():
            self._requeue(job_id)
        elif claim := self._store.claim(job_id):
            log.info("Job %s started", job_id)
            self._conclude(claim, self._solver.solve(claim.request, claim.time_limit, self._watcher(claim)))

    def _watcher(self, claim: Claim) -> Callable[[Snapshot], bool]:
        stored = None

        def watch(snapshot: Snapshot) -> bool:
            nonlocal stored
            changed = {} if snapshot.result is stored else {"result": snapshot.result}
            stored = snapshot.result
            return self._store.update(claim, progress=snapshot.progress, **changed) and not self.stopping.is_set()

        return watch

    def _conclude(self, claim: Claim, last: Snapshot) -> None:
        if self.stopping.is_set():
            if self._store.release(claim):
                self._requeue(claim.job_id)
                log.info("Job %s handed back", claim.job_id)
        elif last.crash:
            error = {"code": "solver_crashed", "detail": f"The solver crashed ({last.crash})."}
            self._store.finish(claim, JobStatus.FAILED, progress=last.progress, result=last.result, error=error)
            log.error("Job %s failed: %s", claim.job_id, error["detail"])
        else:
            self._store.finish(claim, JobStatus.SUCCEEDED, progress=last.progress, result=last.result)
            log.info("Job %s ended", claim.job_id)
