"""/v1/jobs: submit, watch, stop and remove."""

import json
from contextlib import suppress
from typing import Any

from flask import abort, request, url_for
from marshmallow import Schema, fields, validate

from schemas.job import Job, JobStatus
from schemas.limits import MAX_BODY_BYTES
from schemas.readers.request import read_request
from schemas.wire.fields import Choice
from schemas.wire.job import JobListSchema, JobSchema
from schemas.wire.request import RequestSchema
from service.api.backend import backend
from service.api.blueprint import Blueprint
from service.api.errors import documented
from service.assets import EXAMPLE_DESCRIPTIONS, example
from worker.jobs.store import StoreError
from worker.queue import QueueError, enqueue

MAX_WAIT_SECONDS = 3600
MAX_PAGE_SIZE = 1000

blueprint = Blueprint("Jobs", __name__, url_prefix="/v1/jobs", description="Each job designs one line.")

_DOWN = {"service_unavailable": "The job store is not answering."}
_MISSING = {"not_found": "There is no such job.", **_DOWN}
_BAD_QUERY = {"unprocessable_entity": "A query parameter is not valid."}
_JOB_ID = [{"name": "job_id", "in": "path", "description": "The job's `id`."}]


class WaitQuery(Schema):
    wait = fields.Float(
        load_default=0,
        validate=validate.Range(0, MAX_WAIT_SECONDS),
        metadata={"description": "Hold the answer until the job ends, or for this many seconds."},
    )


class ListQuery(Schema):
    status = Choice(JobStatus, metadata={"description": "Only jobs with this status."})
    limit = fields.Integer(
        load_default=50,
        validate=validate.Range(1, MAX_PAGE_SIZE),
        metadata={"description": "The most jobs on the page."},
    )
    cursor = fields.String(
        validate=validate.Regexp("^[0-9]{1,15}$", error="Must be the `next` of an earlier page."),
        metadata={"description": "The `next` of the page before."},
    )


@blueprint.route("", methods=["POST"])
@blueprint.doc(
    operationId="submitJob",
    requestBody={
        "required": True,
        "content": {
            "application/json": {
                "schema": RequestSchema,
                "examples": {
                    name: {"summary": name, "description": description, "value": json.loads(example(name))}
                    for name, description in EXAMPLE_DESCRIPTIONS.items()
                },
            }
        },
    },
    responses=documented(
        bad_request="The body is not JSON, or has a duplicate key, NaN or too deep a nesting.",
        request_entity_too_large="The body is too large.",
        unsupported_media_type="The body is not sent as `application/json`.",
        unprocessable_entity="The request is not valid. `errors` lists every fault.",
        **_DOWN,
    ),
)
@blueprint.response(
    202,
    JobSchema,
    description="The job is stored and queued.",
    headers={"Location": {"description": "Where to poll.", "schema": {"type": "string"}}},
)
def submit_job() -> tuple[Job, dict[str, str]]:
    """Submit a request"""
    if not request.is_json:
        abort(415, "Send the request with the header Content-Type: application/json.")
    request.max_content_length = MAX_BODY_BYTES + 1  # a chunked body is cut here, and must still be too long
    content = request.get_data()
    accepted = read_request(content)
    job = backend().store.create(content, accepted.name, accepted.options.time_limit)
    try:
        enqueue(backend().queue, job.id)
    except (QueueError, StoreError):
        with suppress(StoreError):
            backend().store.delete(job.id)
        raise
    return job, {"Location": url_for(".get_job", job_id=job.id)}


@blueprint.route("", methods=["GET"])
@blueprint.doc(operationId="listJobs", responses=documented(**_BAD_QUERY, **_DOWN))
@blueprint.arguments(ListQuery, location="query")
@blueprint.response(200, JobListSchema, description="One page of jobs.")
def list_jobs(query: dict[str, Any]) -> object:
    """List jobs, newest first"""
    before = int(query["cursor"]) if "cursor" in query else None
    return backend().store.page(query.get("status"), before, query["limit"])._asdict()


@blueprint.route("/<job_id>", methods=["GET"], parameters=_JOB_ID)
@blueprint.doc(operationId="getJob", responses=documented(**_BAD_QUERY, **_MISSING))
@blueprint.arguments(WaitQuery, location="query")
@blueprint.response(200, JobSchema, description="The job.")
def get_job(query: dict[str, Any], job_id: str) -> Job:
    """Read a job

    While it runs, `progress` names the stage and `result` is the best plan so far.
    """
    return _found(backend().store.wait(job_id, query["wait"]))


@blueprint.route("/<job_id>/cancel", methods=["POST"], parameters=_JOB_ID)
@blueprint.doc(operationId="cancelJob", responses=documented(**_MISSING))
@blueprint.response(200, JobSchema, description="The job, which has now ended.")
def cancel_job(job_id: str) -> Job:
    """Stop a job, and keep its best plan

    A job that has already ended stays as it is.
    """
    return _found(backend().store.cancel(job_id))


@blueprint.route("/<job_id>", methods=["DELETE"], parameters=_JOB_ID)
@blueprint.doc(operationId="deleteJob", responses=documented(**_MISSING))
@blueprint.response(204, description="The job and its data are gone.")
def delete_job(job_id: str) -> None:
    """Stop a job, and remove its data"""
    if not backend().store.delete(job_id):
        _found(None)


def _found(job: Job | None) -> Job:
    return job or abort(404, "There is no job with this id.")
