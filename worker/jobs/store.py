"""Jobs as one caller sees them: creating, reading, stopping and removing."""

import hashlib
import json
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import redis

from schemas.inputs.request import Request
from schemas.results.job import Job
from schemas.wire.result import summary_of
from worker.jobs.connection import Connection, as_hash
from worker.jobs.job_filter import JobFilter
from worker.jobs.record import FORMAT, decode

_READ_AT_ONCE, _MOST_PAGE_BYTES = 25, 20_000_000  # a page of large results ends early
_SEARCHED_AT_ONCE, _MOST_SEARCHED = 500, 20_000  # and so does one whose filter matches few jobs
_RECHECK_SECONDS = 1.0  # while waiting, in case a notice is lost
_POLL_SECONDS = 0.2  # while waiting, where the store allows no notices
_LIGHT_FIELDS = b"format name status created_at started_at finished_at expires_at attempts metadata".split()


class QueueFullError(Exception):
    pass


class KeyReusedError(Exception):
    """The idempotency key belongs to another request."""


class Accepted(NamedTuple):
    """A valid request, and those of its fields that the job's record holds."""

    content: bytes
    fields: dict[str, Any]

    @classmethod
    def of(cls, content: bytes, request: Request) -> "Accepted":
        fields = {name: getattr(request, name) for name in ("name", "metadata", "callback_url")}
        return cls(content, fields | {"time_limit": request.options.time_limit})


class Submission(NamedTuple):
    request: Accepted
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
            request.content,
            submission.most_queued,
            hashlib.sha256(key.encode()).hexdigest() if key else "",
            submission.fingerprint,
            format=FORMAT,
            **request.fields,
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

        def goes_on() -> bool:
            return bool(job and not job.status.is_final and time.monotonic() < deadline and is_wanted())

        with suppress(redis.ResponseError), self._redis.pubsub() as notices:
            notices.subscribe(f"dlbp:ended:{job_id}")
            # The first notice confirms the subscription, so an ending just before it is not missed.
            while goes_on():
                notices.get_message(timeout=max(0, min(deadline - time.monotonic(), _RECHECK_SECONDS)))
                job = self.get(job_id)
        while goes_on():
            time.sleep(max(0, min(deadline - time.monotonic(), _POLL_SECONDS)))
            job = self.get(job_id)
        return job

    def page(self, wanted: JobFilter, before: int | None, limit: int, is_summary: bool = False) -> Page:
        """Newest first. `before` is the `next` of the page before."""
        found, searched_to = self._find(wanted, before, limit + 1)
        jobs, size, read = list[Job](), 0, 0
        while read < min(limit, len(found)) and size < _MOST_PAGE_BYTES:
            ids = [job_id for job_id, _ in found[read : min(limit, read + _READ_AT_ONCE)]]
            jobs += self._summaries(ids) if is_summary else self._whole(ids)
            size, read = sum(len(job.result) for job in jobs), read + len(ids)
        listed = [job for job in jobs if wanted.status in (None, job.status)]
        return Page(listed, found[read - 1][1] if len(found) > read else searched_to)

    def _find(self, wanted: JobFilter, before: int | None, count: int) -> tuple[list[tuple[str, int]], int | None]:
        """The ids and numbers of matching jobs, and the number at which the search gave up, if it did."""
        index = f"dlbp:jobs:{self._caller}" + (f":{wanted.status}" if wanted.status else "")
        found, at_once = list[tuple[str, int]](), _SEARCHED_AT_ONCE if wanted.needs_records else count
        for _ in range(0, _MOST_SEARCHED, at_once):
            newest = "+inf" if before is None else f"({before}"
            entries = self._redis.zrevrangebyscore(index, newest, "-inf", start=0, num=at_once, withscores=True)
            numbers = {job_id.decode(): int(number) for job_id, number in entries}
            if wanted.needs_records:
                records = self._read(list(numbers), _LIGHT_FIELDS).items()
                found += ((job_id, numbers[job_id]) for job_id, each in records if wanted.matches(decode(job_id, each)))
            else:
                found += numbers.items()
            if len(found) >= count or len(entries) < at_once:
                return found, None
            before = min(numbers.values())
        return found, before

    def _whole(self, ids: list[str]) -> list[Job]:
        with self._redis.pipeline(transaction=False) as reads:
            for job_id in ids:
                reads.hgetall(f"dlbp:job:{job_id}")
            return [decode(job_id, stored) for job_id, stored in zip(ids, reads.execute(), strict=True) if stored]

    def _summaries(self, ids: list[str]) -> list[Job]:
        """Each with its summary in place of its result. Formats 1 and 2 stored no summary."""
        records = self._read(ids, [*_LIGHT_FIELDS, b"progress", b"error", b"summary"])
        older = self._read([job_id for job_id, stored in records.items() if int(stored[b"format"]) < 3], [b"result"])
        for job_id, stored in older.items():
            summary = summary_of(json.loads(stored[b"result"]))
            records[job_id][b"summary"] = json.dumps(summary, separators=(",", ":")).encode()
        return [decode(job_id, each | {b"result": each.get(b"summary", b"null")}) for job_id, each in records.items()]

    def _read(self, ids: list[str], fields: list[bytes]) -> dict[str, dict[bytes, bytes]]:
        """Of the jobs that have any of these fields."""
        with self._redis.pipeline(transaction=False) as reads:
            for job_id in ids:
                reads.hmget(f"dlbp:job:{job_id}", fields)
            rows = dict(zip(ids, reads.execute(), strict=True))
        records = {
            job_id: {name: value for name, value in zip(fields, row, strict=True) if value}
            for job_id, row in rows.items()
        }
        return {job_id: stored for job_id, stored in records.items() if stored}

    def cancel(self, job_id: str) -> Job | None:
        stored = self._connection.change("cancel", job_id, self._caller)
        return decode(job_id, as_hash(stored)) if stored else None

    def delete(self, job_id: str) -> bool:
        return bool(self._connection.change("delete", job_id, self._caller))
