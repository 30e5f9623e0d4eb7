"""The JSON form of a job."""

import json
from collections.abc import Iterable

from marshmallow import Schema, fields

from schemas.results.job import Job, JobStatus
from schemas.results.result import Status
from schemas.wire.result import ProgressSchema, ResultSchema, ResultSummarySchema
from schemas.wire.strict import Choice, OneOf, nullable, required, sometimes


class JobErrorSchema(Schema):
    """Why a job failed."""

    code = fields.String(
        **required("`solver_crashed`, `out_of_memory`, `worker_lost`, `request_lost` or `job_lost`.", "solver_crashed")
    )
    detail = fields.String(**required("The cause, for people.", "The solver crashed (killed by SIGSEGV)."))


class JobSummarySchema(Schema):
    """A job, without its progress and result."""

    id = fields.String(**required("Opaque.", "0b6f1c0e8d7a4f6c9d3e2a1b5c4d7e8f"))
    name = fields.String(**nullable("The request's name.", "crt-line"))
    status = Choice(JobStatus, **required("A job on an infeasible instance has `succeeded` too."))
    created_at = fields.AwareDateTime(**required("When it was accepted."))
    started_at = fields.AwareDateTime(**nullable("When a worker first took it."))
    finished_at = fields.AwareDateTime(**nullable("When it ended."))
    expires_at = fields.AwareDateTime(**nullable("When it will be removed; null until it has ended."))
    attempts = fields.Integer(**required("How often it has been started, three at most.", 1))
    metadata = fields.Dict(allow_none=True, **sometimes("The request's `metadata`."))
    result_status = Choice(Status, allow_none=True, **sometimes("The `status` of its result; null while it has none."))


class JobSchema(JobSummarySchema):
    """A request's life in the service."""

    progress = fields.Nested(ProgressSchema, **nullable("Null until the job starts."))
    result = fields.Nested(ResultSchema, **nullable("While the job runs, the best plan so far."))
    error = fields.Nested(JobErrorSchema, **nullable("Null unless the job failed."))


class AcceptedJobSchema(JobSchema):
    """A job, as its POST answers."""

    warnings = fields.List(fields.String(), **sometimes("Only if a query parameter was ignored."))


class ListedJobSchema(JobSchema):
    """A job in a list."""

    result = OneOf(  # type: ignore[assignment]
        (ResultSchema, ResultSummarySchema), **nullable("The whole result, or with `view=summary` its figures alone.")
    )


class JobListSchema(Schema):
    """One page of jobs."""

    jobs = fields.List(fields.Nested(ListedJobSchema), **required("Newest first."))
    next = fields.String(**nullable("The `cursor` of the next page; null on the last.", "1041"))


class CallbackSchema(Schema):
    """What a `callback_url` gets. Read the job for its result."""

    type = fields.Function(
        lambda job: f"job.{job.status}",
        metadata={"type": "string", "description": "`job.succeeded`, `job.failed` or `job.cancelled`."},
    )
    timestamp = fields.AwareDateTime(attribute="finished_at", **required("When the job ended."))
    data = fields.Nested(JobSummarySchema, **required("The job."))

    def get_attribute(self, obj: Job, attr: str, default: object) -> object:
        return obj if attr == "data" else super().get_attribute(obj, attr, default)


_SUMMARY = JobSummarySchema()


def job_json(job: Job, **more: object) -> bytes:
    """A `JobSchema`, with the parts that are JSON already spliced in."""
    summary = json.dumps(_SUMMARY.dump(job) | more, separators=(",", ":")).encode()
    return b'%s,"progress":%s,"result":%s,"error":%s}' % (summary[:-1], job.progress, job.result, job.error)


def job_list_json(jobs: Iterable[Job], cursor: int | None) -> bytes:
    return b'{"jobs":[%s],"next":%s}' % (
        b",".join(map(job_json, jobs)),
        b"null" if cursor is None else b'"%d"' % cursor,
    )
