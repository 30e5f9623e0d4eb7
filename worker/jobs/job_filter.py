"""Which jobs a list should hold."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from schemas.results.job import Job, JobStatus


@dataclass(frozen=True)
class JobFilter:
    status: JobStatus | None = None
    name: str | None = None
    search: str = ""  # a part of the name in any case, or the start of the id
    metadata: Sequence[str] = ()  # each as KEY:VALUE
    created_after: datetime | None = None
    created_before: datetime | None = None
    finished_after: datetime | None = None
    finished_before: datetime | None = None

    @property
    def needs_records(self) -> bool:
        """The store has a list of each status, and of nothing else."""
        return self != JobFilter(self.status)

    def matches(self, job: Job) -> bool:
        entries = (job.metadata or {}).items()
        pairs = {f"{key}:{value if isinstance(value, str) else json.dumps(value)}" for key, value in entries}
        return (
            self.name in (None, job.name)
            and (self.search.casefold() in (job.name or "").casefold() or job.id.startswith(self.search))
            and pairs.issuperset(self.metadata)
            and _is_between(job.created_at, self.created_after, self.created_before)
            and _is_between(job.finished_at, self.finished_after, self.finished_before)
        )


def _is_between(moment: datetime | None, after: datetime | None, before: datetime | None) -> bool:
    if moment is None:
        return not (after or before)
    return (not after or after < moment) and (not before or moment < before)
