"""A job as a Redis hash. docs/architecture.md describes the format."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from schemas.job import Job, JobStatus

FORMAT = 1


class NewerFormatError(Exception):
    """The record was written by a later release."""


def decode(job_id: str, stored: Mapping[bytes, bytes]) -> Job:
    if int(stored[b"format"]) > FORMAT:
        raise NewerFormatError(f"Job {job_id} was stored by a newer release of dlbp. Upgrade this one.")

    def moment(field: bytes) -> datetime | None:
        return _moment(stored[field]) if field in stored else None

    def document(field: bytes) -> Any:
        return json.loads(stored.get(field, b"null"))

    return Job(
        id=job_id,
        name=document(b"name"),
        status=JobStatus(stored[b"status"].decode()),
        created_at=_moment(stored[b"created_at"]),
        started_at=moment(b"started_at"),
        finished_at=moment(b"finished_at"),
        progress=document(b"progress"),
        result=document(b"result"),
        error=document(b"error"),
    )


def _moment(microseconds: bytes) -> datetime:
    return datetime.fromtimestamp(int(microseconds) / 1e6, UTC)
