"""/v1/jobs: submit, watch, stop and remove."""

import json
from contextlib import suppress
from datetime import UTC

from flask import Response, g, request, url_for
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from schemas.readers.json_document import as_bytes, parse_json
from schemas.readers.variations import varied
from schemas.results.job import JobStatus
from schemas.wire.job import AcceptedJobSchema, JobListSchema, JobSchema, job_json, job_list_json
from schemas.wire.request import RequestSchema
from schemas.wire.strict import Choice
from service.api.backend import backend
from service.api.bodies import BAD_JSON
from service.api.error_codes import ApiError, ErrorCode
from service.api.errors import GUARDED, STORE_DOWN, documented
from service.api.isolation import in_own_process_if_large
from service.api.queries import (
    BAD_QUERY,
    JOB_ID,
    NO_SUCH_JOB,
    SettingsQuery,
    found,
    ignored_in_words,
    query,
    request_of,
)
from service.api.submission import IDEMPOTENCY_KEY, read_submission
from service.api.waiting import wait_for
from service.assets import EXAMPLE_DESCRIPTIONS, example
from worker.jobs.connection import StoreError
from worker.jobs.job_filter import JobFilter
from worker.jobs.store import KeyReusedError, QueueFullError
from worker.queue import wake_a_worker

MAX_WAIT_SECONDS = 3600
MAX_PAGE_SIZE = 1000

blueprint = Blueprint("Jobs", __name__, url_prefix="/v1/jobs", description="Each job designs one line.")

_ANY_ROUTE = GUARDED | STORE_DOWN


class WaitQuery(Schema):
    wait = fields.Float(
        load_default=0,
        validate=validate.Range(0, MAX_WAIT_SECONDS),
        metadata={"description": "Hold the answer until the job ends, or for this many seconds."},
    )


class SubmitQuery(WaitQuery, SettingsQuery):
    pass


def _moment(description: str) -> fields.AwareDateTime:
    return fields.AwareDateTime(default_timezone=UTC, metadata={"description": f"{description} UTC unless it says."})


class ListQuery(Schema):
    status = Choice(JobStatus, metadata={"description": "Only jobs with this status."})
    name = fields.String(metadata={"description": "Only jobs with exactly this name."})
    search = fields.String(
        metadata={"description": "Only jobs whose name holds this in any case, or whose id starts so."}
    )
    metadata = fields.List(
        fields.String(validate=validate.Regexp("^[^:]*:", error="Must be like KEY:VALUE.")),
        metadata={"description": "`KEY:VALUE`. Only jobs whose `metadata` has each of these at its top level."},
    )
    created_after = _moment("Only jobs accepted after this time.")
    created_before = _moment("Only jobs accepted before this time.")
    finished_after = _moment("Only jobs that ended after this time.")
    finished_before = _moment("Only jobs that ended before this time.")
    view = fields.String(
        validate=validate.OneOf(["full", "summary"]),
        metadata={"description": "With `summary`, each `result` has its status and metrics, and no plan."},
    )
    limit = fields.Integer(
        load_default=50,
        validate=validate.Range(1, MAX_PAGE_SIZE),
        metadata={"description": "The most jobs on the page."},
    )
    cursor = fields.String(
        validate=validate.Regexp("^[0-9]{1,15}$", error="Must be the `next` of an earlier page."),
        metadata={"description": "The `next` of the page before."},
    )


class VariationQuery(Schema):
    plan = fields.Integer(
        validate=validate.Range(1),
        metadata={"description": "Of a what-if job: gives the whole request that this variation stands for, from 1."},
    )


_WAIT_QUERY, _SUBMIT_QUERY, _LIST_QUERY, _VARIATION_QUERY = WaitQuery(), SubmitQuery(), ListQuery(), VariationQuery()


@blueprint.route("", methods=["POST"])
@blueprint.doc(
    operationId="submitJob",
    parameters=[
        {
            "name": "Idempotency-Key",
            "in": "header",
            "description": "Makes a retry safe: the same key and request return the same job, until it is removed.",
            "schema": {"type": "string", "pattern": IDEMPOTENCY_KEY},
        },
        {"in": "query", "schema": SubmitQuery},
    ],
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
        **BAD_JSON,
        unprocessable_entity="The request is not valid, and `errors` says why; or its key was used for another.",
        too_many_requests="This caller has too many jobs waiting. See `Retry-After`.",
        **_ANY_ROUTE,
    ),
)
@blueprint.response(
    202,
    AcceptedJobSchema,
    description="The job is stored. With `wait`, it may have ended already.",
    headers={"Location": {"description": "Where to poll.", "schema": {"type": "string"}}},
)
def submit_job() -> Response:
    """Submit a request"""
    overrides = query(_SUBMIT_QUERY)
    seconds = overrides.pop("wait")
    submission = read_submission(backend().settings, overrides)
    try:
        job, is_new = backend().jobs.create(submission)
    except QueueFullError:
        cause = f"You have {submission.most_queued} jobs waiting, which is the most allowed."
        raise ApiError(ErrorCode.QUEUE_FULL, cause) from None
    except KeyReusedError:
        cause = "This Idempotency-Key was already used for a different request."
        raise ApiError(ErrorCode.IDEMPOTENCY_KEY_REUSED, cause) from None
    g.job_id = job.id
    if is_new:
        wake_a_worker(backend().queue, job.id)
    with suppress(StoreError):  # the job is stored, and its caller must learn its id
        job = (seconds and wait_for(backend().jobs, job.id, seconds)) or job
    content = job_json(job, **{"warnings": ignored} if (ignored := ignored_in_words()) else {})
    return Response(content, 202, {"Location": url_for(".get_job", job_id=job.id)}, mimetype="application/json")


@blueprint.route("", methods=["GET"])
@blueprint.doc(
    operationId="listJobs",
    parameters=[{"in": "query", "schema": ListQuery}],
    responses=documented(**BAD_QUERY, **_ANY_ROUTE),
)
@blueprint.response(200, JobListSchema, description="One page of jobs.")
def list_jobs() -> Response:
    """List your jobs, newest first"""
    asked = query(_LIST_QUERY)
    before = int(asked.pop("cursor")) if "cursor" in asked else None
    limit, is_summary = asked.pop("limit"), asked.pop("view", None) == "summary"
    return _json(job_list_json(*backend().jobs.page(JobFilter(**asked), before, limit, is_summary)))


@blueprint.route("/<job_id>", methods=["GET"], parameters=JOB_ID)
@blueprint.doc(
    operationId="getJob",
    parameters=[{"in": "query", "schema": WaitQuery}],
    responses=documented(**BAD_QUERY, **NO_SUCH_JOB),
)
@blueprint.response(200, JobSchema, description="The job.")
def get_job(job_id: str) -> Response:
    """Read a job

    While it runs, `progress` names the stage and `result` is the best plan so far.
    """
    seconds = query(_WAIT_QUERY)["wait"] if request.query_string else 0
    return _json(job_json(found(wait_for(backend().jobs, job_id, seconds))))


@blueprint.route("/<job_id>/request", methods=["GET"], parameters=JOB_ID)
@blueprint.doc(
    operationId="getJobRequest",
    parameters=[{"in": "query", "schema": VariationQuery}],
    responses=documented(**BAD_QUERY, **NO_SUCH_JOB),
)
@blueprint.response(200, RequestSchema, description="The request: byte for byte, unless parameters changed it.")
def get_request(job_id: str) -> Response:
    """Read what was posted"""
    number, content = query(_VARIATION_QUERY).get("plan"), request_of(job_id)
    return _json(in_own_process_if_large(_request_of_plan, content, number) if number else content)


def _request_of_plan(content: bytes, number: int) -> bytes:
    if not (variations := (document := parse_json(content)).get("variations")):
        return content
    if number > len(variations):
        raise ApiError(ErrorCode.NOTHING_TO_SHOW, f"There is no variation {number}: the request has {len(variations)}.")
    return as_bytes(varied(document, variations[number - 1]))


@blueprint.route("/<job_id>/cancel", methods=["POST"], parameters=JOB_ID)
@blueprint.doc(operationId="cancelJob", responses=documented(**NO_SUCH_JOB))
@blueprint.response(200, JobSchema, description="The job, which has now ended.")
def cancel_job(job_id: str) -> Response:
    """Stop a job, and keep its best plan

    A job that has already ended stays as it is.
    """
    return _json(job_json(found(backend().jobs.cancel(job_id))))


@blueprint.route("/<job_id>", methods=["DELETE"], parameters=JOB_ID)
@blueprint.doc(operationId="deleteJob", responses=documented(**NO_SUCH_JOB))
@blueprint.response(204, description="The job and its data are gone.")
def delete_job(job_id: str) -> None:
    """Stop a job, and remove its data"""
    found(backend().jobs.delete(job_id))


def _json(content: bytes) -> Response:
    return Response(content, content_type="application/json")
