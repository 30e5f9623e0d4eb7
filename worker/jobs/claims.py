"""Jobs as a worker sees them. A claim is the right to run a job; it lapses unless it is renewed."""

import json
import uuid
from typing import Any

from schemas.wire.result import summary_of
from worker.jobs.connection import Connection, as_hash
from worker.jobs.record import FORMAT


class Claim:
    """Each method returns whether the claim still held. A cancel, a delete or a lapse ends it."""

    def __init__(
        self, connection: Connection, token: str, job_id: str, request: bytes, stored: dict[bytes, bytes]
    ) -> None:
        self._connection, self._token = connection, token
        self.job_id, self.request = job_id, request
        self.attempt, self.time_limit = int(stored[b"attempts"]), float(stored[b"time_limit"])
        self.request_id: str = json.loads(stored[b"request_id"])
        # From earlier attempts
        self.progress, self.result = (json.loads(stored.get(field, b"null")) for field in (b"progress", b"result"))

    @classmethod
    def next(cls, connection: Connection, token: str = "") -> "Claim | None":
        """On the waiting job whose turn it is. After an error, ask again with the same token."""
        token = token or uuid.uuid4().hex
        granted = connection.change("claim", token, FORMAT)
        return cls(connection, token, granted[0].decode(), granted[1], as_hash(granted[2])) if granted else None

    def holds(self) -> bool:
        return self._change("holds")

    def renew(self, **fields: Any) -> bool:
        return self._change("update", **fields)

    def succeed(self, **fields: Any) -> bool:
        return self._change("succeed", **fields)

    def count_false_proof(self) -> None:
        self._change("count_false_proof")

    def fail_attempt(self, code: str, detail: str, **fields: Any) -> bool:
        """The job runs again, unless this was its last attempt."""
        return self._change("fail", code, detail, **fields)

    def hand_back(self, **fields: Any) -> bool:
        """The job runs again, and this attempt does not count."""
        return self._change("release", **fields)

    def _change(self, name: str, *arguments: str, **fields: Any) -> bool:
        if "result" in fields:
            fields["summary"] = summary_of(fields["result"])  # so that a list of jobs need not read whole results
            fields["format"] = FORMAT  # an earlier release may have queued the job
        return bool(self._connection.change(name, self.job_id, self._token, *arguments, **fields))
