"""The service as a whole: its workers, its upkeep, and its figures."""

import logging
import threading
from typing import NamedTuple

from worker.jobs.connection import Connection, StoreError, as_hash

log = logging.getLogger(__name__)

_UPKEEP_SECONDS = 1


class Census(NamedTuple):
    queued: int
    running: int
    oldest_wait_seconds: float
    callbacks_pending: int
    counts: dict[str, float]  # as `count` and `observe` in life.lua name them


class Fleet:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._redis = connection, connection.redis

    def live_workers(self) -> int:
        return int(self._redis.zcount("dlbp:workers", self._redis.time()[0] * 10**6, "+inf"))

    def census(self) -> Census:
        queued, running, oldest, callbacks, counts = self._connection.change("census")
        return Census(
            queued, running, oldest / 1e6, callbacks, {name.decode(): float(n) for name, n in as_hash(counts).items()}
        )

    def sweep(self, worker: str = "") -> None:
        """Takes jobs back from silent workers, removes expired ones, and notes that this worker is alive."""
        for job_id in self._connection.change("sweep", worker):
            log.warning("A worker fell silent, and its job was taken back", extra={"job_id": job_id.decode()})

    def keep_up(self, stopping: threading.Event, worker: str = "") -> None:
        """Every process runs this, so it goes on whichever of them die."""
        is_down = False
        while not stopping.is_set():
            try:
                self.sweep(worker)
                is_down = False
            except StoreError as error:
                if not is_down:
                    log.warning("The job store failed: %s", error)
                is_down = True
            stopping.wait(_UPKEEP_SECONDS)

    def forget(self, worker: str) -> None:
        self._redis.zrem("dlbp:workers", worker)
