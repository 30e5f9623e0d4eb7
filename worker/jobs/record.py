"""A job as a Redis hash. docs/architecture.md describes the format."""

import json
import re
from collections.abc import Mapping
from datetime import UTC, datetime

from schemas.results.job import Job, JobStatus
from schemas.results.result import Status

FORMAT = 6  # the earlier ones are the same, but their requests and results have fewer fields
_STATUS = re.compile(rb'\{"status":"(\w+)"')  # every result starts with it


class NewerFormatError(Exception):
    """The record was written by a later release."""


def decode(job_id: str, stored: Mapping[bytes, bytes]) -> Job:
    if int(stored[b"format"]) > FORMAT:
        raise NewerFormatError(f"Job {job_id} was stored by a newer release of dlbp. Upgrade this one.")

    def moment(field: bytes) -> datetime | None:
        return _moment(stored[field]) if field in stored else None

    return Job(
        id=job_id,
        name=json.loads(stored[b"name"]),
        status=JobStatus(stored[b"status"].decode()),
        created_at=_moment(stored[b"created_at"]),
        started_at=moment(b"started_at"),
        finished_at=moment(b"finished_at"),
        expires_at=moment(b"expires_at"),
        attempts=int(stored[b"attempts"]),
        progress=stored.get(b"progress", b"null"),
        result=stored.get(b"result", b"null"),
        error=stored.get(b"error", b"null"),
        metadata=json.loads(stored.get(b"metadata", b"null")),
        result_status=Status(found[1].decode()) if (found := _STATUS.match(stored.get(b"result", b""))) else None,
    )


def _moment(microseconds: bytes) -> datetime:
    return datetime.fromtimestamp(int(microseconds) / 1e6, UTC)
