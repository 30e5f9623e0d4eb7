"""Jobs in Redis: creating, reading and changing them. The changes themselves are in life.lua."""

import json
import time
import uuid
from importlib.resources import files
from itertools import chain
from typing import Any, NamedTuple

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from schemas.job import Job, JobStatus
from worker.jobs.record import FORMAT, decode

StoreError = redis.RedisError
BROKER_KEY_PREFIX = "dlbp:celery:"

_WORKER_SILENCE_SECONDS = 5
_RECHECK_SECONDS = 1.0  # while waiting, in case a notice is lost


class Claim(NamedTuple):
    """The right to run a job, and what to run."""

    job_id: str
    token: str
    request: bytes
    time_limit: float


class Page(NamedTuple):
    jobs: list[Job]
    next: int | None


class JobStore:
    def __init__(self, url: str) -> None:
        self._redis: Any = redis.Redis.from_url(
            url, socket_connect_timeout=2, socket_timeout=10, retry=Retry(NoBackoff(), 0), max_connections=10_000
        )
        self._life = self._redis.register_script(files(__package__).joinpath("life.lua").read_text())

    # For callers

    def create(self, request: bytes, name: str | None, time_limit: float) -> Job:
        job_id = uuid.uuid4().hex
        stored = self._change("create", job_id, request, format=FORMAT, name=name, time_limit=time_limit)
        return decode(job_id, _as_hash(stored))

    def get(self, job_id: str) -> Job | None:
        stored = self._redis.hgetall(f"dlbp:job:{job_id}")
        return decode(job_id, stored) if stored else None

    def wait(self, job_id: str, seconds: float) -> Job | None:
        """The job as soon as it has ended, or as it is after this long."""
        deadline, job = time.monotonic() + seconds, self.get(job_id)
        if job is None or job.status.is_final or not seconds:
            return job
        with self._redis.pubsub() as notices:
            notices.subscribe(f"dlbp:ended:{job_id}")
            # The first notice confirms the subscription, so an ending just before it is not missed.
            while job and not job.status.is_final and (left := deadline - time.monotonic()) > 0:
                notices.get_message(timeout=min(left, _RECHECK_SECONDS))
                job = self.get(job_id)
        return job

    def page(self, status: JobStatus | None, before: int | None, limit: int) -> Page:
        """Newest first. `before` is the `next` of the page before."""
        index = "dlbp:jobs" if status is None else f"dlbp:jobs:{status}"
        newest = "+inf" if before is None else f"({before}"
        found = self._redis.zrevrangebyscore(index, newest, "-inf", start=0, num=limit + 1, withscores=True)
        jobs = (self.get(job_id.decode()) for job_id, _ in found[:limit])
        listed = [job for job in jobs if job and status in (None, job.status)]
        return Page(listed, int(found[limit - 1][1]) if len(found) > limit else None)

    def cancel(self, job_id: str) -> Job | None:
        stored = self._change("cancel", job_id)
        return decode(job_id, _as_hash(stored)) if stored else None

    def delete(self, job_id: str) -> bool:
        return self._change("delete", job_id) is not None

    # For workers

    def claim(self, job_id: str) -> Claim | None:
        token = uuid.uuid4().hex
        granted = self._change("claim", job_id, token)
        return Claim(job_id, token, granted[0], float(granted[1])) if granted else None

    def update(self, claim: Claim, **fields: Any) -> bool:
        """Returns whether the claim still holds: a cancel or a delete ends it."""
        return self._change("update", claim.job_id, claim.token, **fields) is not None

    def finish(self, claim: Claim, status: JobStatus, **fields: Any) -> None:
        self._change("finish", claim.job_id, claim.token, status.value, **fields)

    def release(self, claim: Claim) -> bool:
        """Makes the job `queued` again, if the claim still holds."""
        return self._change("release", claim.job_id, claim.token) is not None

    def note_worker(self, name: str) -> None:
        now = self._redis.time()[0]
        self._redis.zadd("dlbp:workers", {name: now + _WORKER_SILENCE_SECONDS})
        self._redis.zremrangebyscore("dlbp:workers", "-inf", now)

    def forget_worker(self, name: str) -> None:
        self._redis.zrem("dlbp:workers", name)

    def live_workers(self) -> int:
        return int(self._redis.zcount("dlbp:workers", self._redis.time()[0], "+inf"))

    def _change(self, change: str, job_id: str, *arguments: str | bytes, **fields: Any) -> Any:
        encoded = chain.from_iterable(
            (field, json.dumps(value, separators=(",", ":"))) for field, value in fields.items()
        )
        return self._life(args=[change, job_id, *arguments, *encoded])


def _as_hash(flat: list[bytes]) -> dict[bytes, bytes]:
    return dict(zip(flat[::2], flat[1::2], strict=True))
