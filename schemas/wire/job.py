"""The JSON form of a job."""

from typing import Any

from marshmallow import Schema, fields

from schemas.job import JobStatus
from schemas.wire.fields import Choice, nullable, required
from schemas.wire.result import ProgressSchema, ResultSchema


class _AlreadyDumped(fields.Nested):
    def _serialize(self, value: Any, /, *_: Any, **__: Any) -> Any:  # type: ignore[override]
        return value


class JobErrorSchema(Schema):
    """Why a job failed."""

    code = fields.String(**required("The kind of failure, for programs.", "solver_crashed"))
    detail = fields.String(**required("The cause, for people.", "The solver crashed (killed by SIGSEGV)."))


class JobSchema(Schema):
    """A request's life in the service."""

    id = fields.String(**required("Opaque.", "0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f"))
    name = fields.String(**nullable("The request's name.", "crt-line"))
    status = Choice(JobStatus, **required("A job on an infeasible instance has `succeeded` too."))
    created_at = fields.AwareDateTime(**required("When it was accepted."))
    started_at = fields.AwareDateTime(**nullable("When a worker took it."))
    finished_at = fields.AwareDateTime(**nullable("When it ended."))
    progress = _AlreadyDumped(ProgressSchema, **nullable("Null until the job starts."))
    result = _AlreadyDumped(ResultSchema, **nullable("While the job runs, the best plan so far."))
    error = _AlreadyDumped(JobErrorSchema, **nullable("Null unless the job failed."))


class JobListSchema(Schema):
    """One page of jobs."""

    jobs = fields.List(fields.Nested(JobSchema), **required("Newest first."))
    next = fields.String(**nullable("The `cursor` of the next page; null on the last.", "1041"))
