"""The service as a whole: its workers, its upkeep, and its figures."""

import logging
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from worker.jobs.connection import Connection, StoreError, as_hash
from worker.jobs.durability import RISKS, check_durability

log = logging.getLogger(__name__)

_UPKEEP_SECONDS, _CHECK_SECONDS = 1, 3


class Census(NamedTuple):
    queued: int
    running: int
    oldest_wait_seconds: float
    callbacks_pending: int
    counts: dict[str, float]  # as `count` and `observe` in life.lua name them


class Fleet:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._redis = connection, connection.redis
        self._risks, self._evicted_keys = list[str](), 0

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

    def keep_up(self, stopping: threading.Event, worker: Callable[[], str] = str) -> None:
        """Every process runs this, so it goes on whichever of them die. A worker gives its name while it can solve."""
        is_down, checked_at = False, -float(_CHECK_SECONDS)
        while not stopping.is_set():
            try:
                if time.monotonic() - checked_at >= _CHECK_SECONDS:
                    checked_at = time.monotonic()
                    self.check_the_store()
                self.sweep(worker())
                is_down = False
            except StoreError as error:
                if not is_down:
                    log.warning("The job store failed: %s", error)
                is_down = True
            stopping.wait(_UPKEEP_SECONDS)

    def risks(self) -> list[str]:
        return check_durability(self._connection).risks

    def check_the_store(self) -> None:
        """Logs each risk when it appears, and repairs what an eviction has left."""
        risks, evicted_keys = check_durability(self._connection)
        for risk in set(risks).difference(self._risks):
            log.error("%s", RISKS[risk], extra={"risk": risk})
        self._risks = risks
        if "evicts" in risks and evicted_keys not in (0, self._evicted_keys):
            log.error("The store has evicted %d keys. Jobs that lost their data end as failed", evicted_keys)
            self._repair()
        self._evicted_keys = evicted_keys

    def _repair(self) -> None:
        """A job is known by its record, or by its place in any of its caller's lists."""
        for key in self._redis.scan_iter("dlbp:job:*", count=500):
            self._connection.change("repair", key.split(b":")[2])
        for key in self._redis.scan_iter("dlbp:jobs:*", count=500):
            for job_id, number in self._redis.zscan_iter(key):
                if not self._redis.exists(b"dlbp:job:" + job_id):
                    self._connection.change("mark_lost", job_id, key, key.split(b":")[2], int(number))

    def forget(self, worker: str) -> None:
        self._redis.zrem("dlbp:workers", worker)
