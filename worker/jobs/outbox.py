"""Callbacks that are due. One is added in the same step that ends its job, so none is lost."""

import json
from enum import StrEnum
from typing import NamedTuple

from schemas.results.job import Job
from worker.jobs.connection import Connection, as_hash
from worker.jobs.record import decode

_SECONDS_TO_SETTLE = 30


class Delivery(StrEnum):
    DELIVERED = "delivered"
    RETRIED = "retried"
    ABANDONED = "abandoned"


class Callback(NamedTuple):
    job: Job
    url: str
    attempt: int
    caller: str


class Outbox:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def take(self) -> Callback | None:
        taken = self._connection.change("take_callback", _SECONDS_TO_SETTLE)
        if not taken:
            return None
        stored = as_hash(taken[1])
        job, url = decode(taken[0].decode(), stored), json.loads(stored[b"callback_url"])
        return Callback(job, url, int(stored[b"callback_attempts"]), stored[b"caller"].decode())

    def settle(self, callback: Callback, outcome: Delivery, retry_after: float = 0) -> None:
        self._connection.change("settle_callback", callback.job.id, outcome.value, retry_after)
