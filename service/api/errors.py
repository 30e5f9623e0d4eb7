"""Every error is a problem document (RFC 9457)."""

import logging
from collections.abc import Iterable
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, g, jsonify
from marshmallow import Schema, fields
from werkzeug.exceptions import HTTPException

from schemas.common.errors import (
    Fault,
    FaultCode,
    InvalidRequestError,
    MalformedInputError,
    OversizedInputError,
    RefusedInputError,
    Spot,
)
from schemas.readers.text import TOO_LARGE
from schemas.wire.strict import required, sometimes
from service.api.error_codes import ApiError, ErrorCode
from worker.jobs.connection import StoreError
from worker.jobs.record import NewerFormatError

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"
GUARDED = {
    "unauthorized": "The service has API keys, and the request has no valid one.",
    "forbidden": "The service has no API keys, and the request comes from another web site.",
}
STORE_DOWN = {"service_unavailable": "The job store is down or full. See `Retry-After`."}
_RETRY_AFTER = {429: "10", 503: "2"}
_CODE_OF = {
    MalformedInputError: ErrorCode.MALFORMED_BODY,
    OversizedInputError: ErrorCode.TOO_LARGE,
    InvalidRequestError: ErrorCode.INVALID_REQUEST,
}


def _listed(codes: Iterable[str]) -> str:
    """Not an enum in the specification, since later releases may add to them."""
    return ", ".join(f"`{code}`" for code in codes)


class FaultSchema(Schema):
    """One thing wrong with a request."""

    pointer = fields.String(
        **required("Where: a JSON Pointer into the body, or a query parameter's name.", "/instance/tasks/3/after_all/0")
    )
    code = fields.String(**required(f"The kind of fault: {_listed(FaultCode)}.", "unknown_task"))
    detail = fields.String(**required("What is wrong there.", "Unknown task 'lid': no task has this id."))
    sheet = fields.String(**sometimes("In a workbook: the sheet's name.", "Tasks"))
    row = fields.Integer(**sometimes("In a table: the row, as a spreadsheet numbers it.", 5))
    column = fields.String(**sometimes("In a table: the column's heading.", "after_all"))
    cell = fields.String(**sometimes("In a table: the cell.", "L5"))
    excerpt = fields.Dict(fields.String(), fields.String(), **sometimes("In a table: the row's cells, by heading."))


class ProblemSchema(Schema):
    """An error, as in RFC 9457."""

    type = fields.String(**required("Always `about:blank`: `code` says what kind it is.", "about:blank"))
    title = fields.String(**required("The status in words.", "Unprocessable Entity"))
    status = fields.Integer(**required("The HTTP status.", 422))
    code = fields.String(**required(f"The kind of error: {_listed(ErrorCode)}.", "invalid_request"))
    detail = fields.String(**required("The cause.", "The request has 1 fault."))
    errors = fields.List(fields.Nested(FaultSchema), metadata={"description": "Every fault, with its place."})


def problem_document(status: int, detail: str, code: ErrorCode | None = None) -> dict[str, Any]:
    title, code = HTTPStatus(status).phrase, code or ErrorCode.for_status(status)
    return {"type": "about:blank", "title": title, "status": status, "code": code, "detail": detail}


def problem(code: ErrorCode, detail: str, faults: Iterable[Fault] = (), status: int | None = None) -> Response:
    status = status or code.status
    errors = [
        {"pointer": each.pointer, "code": each.code, "detail": each.detail} | _whereabouts(each.spot) for each in faults
    ]
    response = jsonify(problem_document(status, detail, code) | ({"errors": errors} if errors else {}))
    response.status_code, response.mimetype = status, PROBLEM_JSON
    if status in _RETRY_AFTER:
        response.headers["Retry-After"] = _RETRY_AFTER[status]
    return response


def _whereabouts(spot: Spot | None) -> dict[str, Any]:
    if spot is None:
        return {}
    cell = spot.letter and f"{spot.letter}{spot.row}"
    given = {"sheet": spot.sheet, "row": spot.row, "column": spot.column, "cell": cell, "excerpt": spot.excerpt}
    return {name: value for name, value in given.items() if value}


def documented(**descriptions: str) -> dict[int, Any]:
    """The specification of a route's errors, from keywords such as `not_found`."""
    return {
        HTTPStatus[name.upper()].value: {
            "description": description,
            "content": {PROBLEM_JSON: {"schema": ProblemSchema}},
        }
        for name, description in descriptions.items()
    }


def register_error_handlers(app: Flask) -> None:
    app.register_error_handler(RefusedInputError, _refused)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(StoreError, _store_is_down)
    app.register_error_handler(NewerFormatError, lambda error: problem(ErrorCode.NEWER_FORMAT, str(error)))
    app.register_error_handler(ApiError, lambda error: problem(error.code, str(error)))


def _refused(error: RefusedInputError) -> Response:
    return problem(_CODE_OF[type(error)], str(error), error.faults)


def _http_error(error: HTTPException) -> Response:
    code = ErrorCode.for_status(error.code or 500)
    detail = TOO_LARGE if code is ErrorCode.TOO_LARGE else error.description or error.name
    response = problem(code, detail, status=error.code)
    response.headers.update([(name, value) for name, value in error.get_headers() if name != "Content-Type"])
    return response


def _store_is_down(error: Exception) -> Response:
    log.warning("The job store failed: %s", error, extra={"request_id": g.request_id})
    return problem(ErrorCode.STORE_UNAVAILABLE, "The job store is down or full. Try again shortly.")
