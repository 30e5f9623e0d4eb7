"""Jobs as one caller sees them: creating, reading, stopping and removing."""

import hashlib
import time
import uuid
from collections.abc import Callable
from typing import NamedTuple

from schemas.job import Job, JobStatus
from schemas.request import Request
from worker.jobs.connection import Connection, as_hash
from worker.jobs.record import FORMAT, decode

_READ_AT_ONCE, _MOST_PAGE_BYTES = 25, 20_000_000  # a page of large results ends early
_RECHECK_SECONDS = 1.0  # while waiting, in case a notice is lost


class QueueFullError(Exception):
    pass


class KeyReusedError(Exception):
    """The idempotency key belongs to another request."""


class Submission(NamedTuple):
    content: bytes
    request: Request
    most_queued: int
    retention_seconds: int
    request_id: str
    idempotency_key: str | None = None
    fingerprint: str = ""


class Page(NamedTuple):
    jobs: list[Job]
    next: int | None


class JobStore:
    def __init__(self, connection: Connection, caller: str) -> None:
        self._connection, self._redis, self._caller = connection, connection.redis, caller

    def create(self, submission: Submission) -> tuple[Job, bool]:
        """The job, and whether it is new. Storing and queueing it are one step."""
        key, request = submission.idempotency_key, submission.request
        outcome, *stored = self._connection.change(
            "create",
            uuid.uuid4().hex,
            self._caller,
            submission.content,
            submission.most_queued,
            hashlib.sha256(key.encode()).hexdigest() if key else "",
            submission.fingerprint,
            format=FORMAT,
            name=request.name,
            time_limit=request.options.time_limit,
            callback_url=request.callback_url,
            retention=submission.retention_seconds,
            request_id=submission.request_id,
        )
        if not stored:
            raise QueueFullError if outcome == b"full" else KeyReusedError
        return decode(stored[0].decode(), as_hash(stored[1])), outcome == b"created"

    def get(self, job_id: str) -> Job | None:
        stored = self._redis.hgetall(f"dlbp:job:{job_id}")
        return decode(job_id, stored) if stored.get(b"caller") == self._caller.encode() else None

    def request(self, job_id: str) -> bytes | None:
        content: bytes | None = self._redis.get(f"dlbp:request:{job_id}") if self.get(job_id) else None
        return content

    def wait(self, job_id: str, seconds: float, is_wanted: Callable[[], bool]) -> Job | None:
        """The job as soon as it has ended, or as it is after this long."""
        deadline, job = time.monotonic() + seconds, self.get(job_id)
        if job is None or job.status.is_final:
            return job
        with self._redis.pubsub() as notices:
            notices.subscribe(f"dlbp:ended:{job_id}")
            # The first notice confirms the subscription, so an ending just before it is not missed.
            while job and not job.status.is_final and (left := deadline - time.monotonic()) > 0 and is_wanted():
                notices.get_message(timeout=min(left, _RECHECK_SECONDS))
                job = self.get(job_id)
        return job

    def page(self, status: JobStatus | None, before: int | None, limit: int) -> Page:
        """Newest first. `before` is the `next` of the page before."""
        index = f"dlbp:jobs:{self._caller}" + (f":{status}" if status else "")
        newest = "+inf" if before is None else f"({before}"
        found = self._redis.zrevrangebyscore(index, newest, "-inf", start=0, num=limit + 1, withscores=True)
        jobs, size, read = [], 0, 0
        while read < min(limit, len(found)) and size < _MOST_PAGE_BYTES:
            ids = [job_id.decode() for job_id, _ in found[read : min(limit, read + _READ_AT_ONCE)]]
            with self._redis.pipeline(transaction=False) as reads:
                for job_id in ids:
                    reads.hgetall(f"dlbp:job:{job_id}")
                jobs += [decode(job_id, stored) for job_id, stored in zip(ids, reads.execute(), strict=True) if stored]
            size, read = sum(len(job.result) for job in jobs), read + len(ids)
        listed = [job for job in jobs if status in (None, job.status)]
        return Page(listed, int(found[read - 1][1]) if len(found) > read else None)

    def cancel(self, job_id: str) -> Job | None:
        stored = self._connection.change("cancel", job_id, self._caller)
        return decode(job_id, as_hash(stored)) if stored else None

    def delete(self, job_id: str) -> bool:
        return bool(self._connection.change("delete", job_id, self._caller))
