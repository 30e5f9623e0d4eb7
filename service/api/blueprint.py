"""flask-smorest's blueprint, with this API's form of errors for query parameters."""

from typing import Any, NoReturn

import flask_smorest
from marshmallow import ValidationError
from webargs.flaskparser import FlaskParser

from schemas.errors import InvalidRequestError
from schemas.readers.request import field_faults


class _Parser(FlaskParser):
    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        raise InvalidRequestError(field_faults(error.normalized_messages()["query"]))


class Blueprint(flask_smorest.Blueprint):
    ARGUMENTS_PARSER = _Parser()
