"""Query parameters, and what the routes of one job have in common."""

from collections.abc import Mapping
from typing import Any, TypeVar

from flask import abort, request
from marshmallow import EXCLUDE, Schema, ValidationError

from schemas.errors import InvalidRequestError
from schemas.readers.request import field_faults
from service.api.errors import GUARDED, STORE_DOWN

Found = TypeVar("Found")

JOB_ID = [{"name": "job_id", "in": "path", "description": "The job's `id`."}]
NO_SUCH_JOB = {"not_found": "This caller has no such job.", **GUARDED, **STORE_DOWN}
BAD_QUERY = {"unprocessable_entity": "A query parameter is not valid."}


def query(schema: Schema, given: Mapping[str, Any] | None = None, unknown: Any = EXCLUDE) -> dict[str, Any]:
    try:
        loaded: dict[str, Any] = schema.load(request.args.to_dict() if given is None else given, unknown=unknown)
    except ValidationError as error:
        raise InvalidRequestError(field_faults(error.messages)) from None
    return loaded


def found(job: Found | None) -> Found:
    return job or abort(404, "There is no job with this id.")
