"""Query parameters, and what the routes of one job have in common."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from flask import Response, g, request
from marshmallow import EXCLUDE, Schema, ValidationError, fields
from werkzeug.datastructures import MultiDict

from schemas.common.errors import InvalidRequestError
from schemas.common.words import quoted
from schemas.fields import fields_of
from schemas.fields.field import Field, Owner
from schemas.inputs.metric import Metric
from schemas.inputs.request import Analysis, Model
from schemas.readers.overrides import GOAL_FORM, PRODUCT_FORM, parse_goal, parse_number, parse_product, parse_setting
from schemas.readers.request import field_faults
from schemas.readers.sweeps import SWEEP_FORM, parse_sweep
from schemas.wire.strict import Choice, suggestion
from service.api.backend import backend
from service.api.error_codes import ApiError, ErrorCode
from service.api.errors import GUARDED, STORE_DOWN

Found = TypeVar("Found")

IGNORED_HEADER = "Ignored-Parameters"
JOB_ID = [{"name": "job_id", "in": "path", "description": "The job's `id`."}]
NO_SUCH_JOB = {"not_found": "This caller has no such job.", **GUARDED, **STORE_DOWN}
BAD_QUERY = {"unprocessable_entity": "A query parameter is not valid."}
_MOST_REPORTED, _LONGEST_REPORTED = 10, 40


class Parsed(fields.String):
    """Text that a function reads, or refuses with a ValueError."""

    def __init__(self, parse: Callable[[str], Any], description: str) -> None:
        super().__init__(metadata={"description": description})
        self._parse = parse

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        try:
            return self._parse(value)
        except ValueError as error:
            raise ValidationError(str(error)) from None


def _parameter_for(field: Field) -> fields.Field[Any]:
    if field.choices:
        return Choice(field.choices, metadata={"description": field.help})
    return Parsed(partial(parse_setting, field.name), f"A number. {field.help}")


_LineQuery: Any = Schema.from_dict({name: _parameter_for(field) for name, field in fields_of(Owner.LINE).items()})


class SettingsQuery(_LineQuery):
    """The line and the goals, which replace those of the body."""

    name = fields.String(metadata={"description": "A label for the job."})
    products = fields.List(
        Parsed(parse_product, f"`{PRODUCT_FORM}`"),
        data_key="product",
        metadata={"description": "Each product, with its share."},
    )
    goals = fields.List(
        Parsed(parse_goal, f"`{GOAL_FORM}`"), data_key="goal", metadata={"description": "Each goal, in order."}
    )
    model = Choice(Model, metadata={"description": "By default it follows from the goals and their limits."})
    analysis = Choice(Analysis)
    vary = fields.List(
        Parsed(parse_sweep, f"`{SWEEP_FORM}`"),
        metadata={"description": "Asks what if, as in `cycle_time=120..180`, `prices=-10%,10%` or `layout`."},
    )
    time_limit = Parsed(parse_number, "Seconds.")
    tie_break = Choice(Metric)


def query(schema: Schema, given: MultiDict[str, str] | None = None) -> dict[str, Any]:
    """`given` has the parameters if they are not just those of the URL."""
    g.parameters, g.known_parameters = given, {field.data_key or name: field for name, field in schema.fields.items()}
    given = request.args if given is None else given
    listed = {name: given.getlist(name) for name in given if isinstance(g.known_parameters.get(name), fields.List)}
    try:
        loaded: dict[str, Any] = schema.load(given.to_dict() | listed, unknown=EXCLUDE)
    except ValidationError as error:
        raise InvalidRequestError(field_faults(error.messages)) from None
    return loaded


def _ignored() -> list[str]:
    ignored = [name for name in g.get("parameters") or request.args if name not in g.get("known_parameters", ())]
    return [name[:_LONGEST_REPORTED] for name in ignored[:_MOST_REPORTED]]


def ignored_in_words() -> list[str]:
    known = g.get("known_parameters")
    return [
        f"The parameter {quoted(name)} was ignored. {suggestion(name, known) if known else 'This route takes none.'}"
        for name in _ignored()
    ]


def report_ignored(response: Response) -> Response:
    if (request.query_string or "parameters" in g) and response.status_code < 400 and (ignored := _ignored()):
        response.headers[IGNORED_HEADER] = json.dumps(ignored)
    return response


def found(job: Found | None) -> Found:
    if not job:
        raise ApiError(ErrorCode.JOB_NOT_FOUND, "There is no job with this id.")
    return job


def request_of(job_id: str) -> bytes:
    if content := backend().jobs.request(job_id):
        return content
    found(backend().jobs.get(job_id))
    raise ApiError(ErrorCode.REQUEST_LOST, "The job's request has gone from the store, which may evict keys.")
