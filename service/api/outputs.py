"""A job's result as files and pictures."""

import io
import re
from typing import Any

from flask import Response, abort, request, send_file
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from service.api.backend import backend
from service.api.error_codes import ApiError, ErrorCode
from service.api.errors import documented
from service.api.isolation import in_own_process
from service.api.queries import BAD_QUERY, JOB_ID, NO_SUCH_JOB, found, query, request_of
from service.reports.pictures import PICTURE_NAMES
from service.reports.pictures.graph_layout import GraphvizMissingError
from service.reports.subject import NothingToShowError

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_TYPES = {"csv": "text/csv", "xlsx": XLSX, "html": "text/html", "svg": "image/svg+xml"}
_BYTES = "application/octet-stream"
_INERT = "default-src 'none'; style-src 'unsafe-inline'"

blueprint = Blueprint(
    "Outputs",
    __name__,
    url_prefix="/v1/jobs",
    description="A job's result for people. A running job gives its best so far.",
)


class PlanQuery(Schema):
    plan = fields.Integer(
        validate=validate.Range(1),
        metadata={
            "description": "Which of the `plans`, `scenarios` or `variations`, from 1. By default, the result's own."
        },
    )


_PLAN_QUERY = PlanQuery()


def file_of(media_type: str, description: str) -> dict[int, Any]:
    """Client generators read text as a string, and know no other file type than plain bytes."""
    if media_type.startswith("text/"):
        return {200: {"description": description, "content": {media_type: {"schema": {"type": "string"}}}}}
    content = {each: {"schema": {"type": "string", "format": "binary"}} for each in (media_type, _BYTES)}
    return {200: {"description": description, "content": content}}


def media_type_for(own: str) -> str:
    return own if own.startswith("text/") else request.accept_mimetypes.best_match((own, _BYTES), own)


def _documented(operation: str, suffix: str, description: str) -> Any:
    missing = NO_SUCH_JOB | {"not_found": "There is no such job or plan, or the result has nothing for this picture."}
    missing |= {"not_implemented": "This machine lacks the libraries for this picture."} if suffix == "svg" else {}
    errors = documented(conflict="The job has no result yet.", **BAD_QUERY, **missing)
    return blueprint.doc(
        operationId=operation,
        parameters=[{"in": "query", "schema": PlanQuery}],
        responses=file_of(_TYPES[suffix], description) | errors,
    )


@blueprint.route("/<job_id>/plan.csv", parameters=JOB_ID)
@_documented("getPlanCsv", "csv", "A row for each task. An analysis lists all its plans, unless `plan` picks one.")
def plan_csv(job_id: str) -> Response:
    """Download the plan as CSV"""
    return _output(job_id, "plan.csv")


@blueprint.route("/<job_id>/plan.xlsx", parameters=JOB_ID)
@_documented("getPlanWorkbook", "xlsx", "A summary, the goals, and a work sheet for each station.")
def plan_workbook(job_id: str) -> Response:
    """Download the plan as a workbook"""
    return _output(job_id, "plan.xlsx")


@blueprint.route("/<job_id>/report.html", parameters=JOB_ID)
@_documented("getReport", "html", "One self-contained, printable page.")
def report(job_id: str) -> Response:
    """Read the report"""
    return _output(job_id, "report.html")


@blueprint.route(
    "/<job_id>/pictures/<name>.svg",
    parameters=[*JOB_ID, {"name": "name", "in": "path", "schema": {"type": "string", "enum": PICTURE_NAMES}}],
)
@_documented("getPicture", "svg", "The picture. In `frontier`, each point has its plan's number as `data-plan`.")
def picture(job_id: str, name: str) -> Response:
    """Draw a picture"""
    if name not in PICTURE_NAMES:
        abort(404, f"There is no such picture. There are: {', '.join(PICTURE_NAMES)}.")
    return _output(job_id, f"{name}.svg")


def _output(job_id: str, name: str) -> Response:
    number, job = query(_PLAN_QUERY).get("plan"), found(backend().jobs.get(job_id))
    if job.result == b"null":
        raise ApiError(ErrorCode.NO_RESULT, f"The job is {job.status}, and has no result.")
    try:
        content = in_own_process("service.reports.outputs:render", name, request_of(job_id), job.result, number)
    except NothingToShowError as error:
        raise ApiError(ErrorCode.NOTHING_TO_SHOW, str(error)) from None
    except GraphvizMissingError as error:
        raise ApiError(ErrorCode.PICTURE_UNAVAILABLE, str(error)) from None
    suffix, stem = name.partition(".")[2], "-".join(re.findall(r"\w+", job.name or ""))[:60] or job.id[:8]
    response = send_file(
        io.BytesIO(content),
        media_type_for(_TYPES[suffix]),
        suffix in ("csv", "xlsx"),
        f"{stem}-{name}",
        conditional=False,
    )
    response.headers["Content-Security-Policy"] = _INERT
    return response
