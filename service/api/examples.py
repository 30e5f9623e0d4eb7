"""/v1/examples: requests that can be posted straight back."""

from flask import Response, abort, url_for
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from schemas.wire.request import RequestSchema
from schemas.wire.strict import required
from service.api.errors import GUARDED, documented
from service.assets import EXAMPLE_DESCRIPTIONS, example

blueprint = Blueprint("Examples", __name__, url_prefix="/v1/examples", description="Requests to try.")


class ExampleSchema(Schema):
    """Where to find one example."""

    name = fields.String(**required("Its name.", "paper-gp"))
    description = fields.String(**required("What it shows, and where its figures come from."))
    url = fields.String(**required("Where its request is.", "/v1/examples/paper-gp"))


class ExampleListSchema(Schema):
    """Every example."""

    examples = fields.List(fields.Nested(ExampleSchema), **required("The simplest first."))


@blueprint.route("")
@blueprint.doc(operationId="listExamples", responses=documented(**GUARDED))
@blueprint.response(200, ExampleListSchema, description="The examples.")
def list_examples() -> object:
    """List the examples"""
    return {
        "examples": [
            {"name": name, "description": description, "url": url_for(".get_example", name=name)}
            for name, description in EXAMPLE_DESCRIPTIONS.items()
        ]
    }


@blueprint.route(
    "/<name>", parameters=[{"name": "name", "in": "path", "description": "The example's name.", "example": "paper-gp"}]
)
@blueprint.doc(operationId="getExample", responses=documented(not_found="There is no such example.", **GUARDED))
@blueprint.response(200, RequestSchema, description="A request for `POST /v1/jobs`.")
def get_example(name: str) -> Response:
    """Read an example"""
    if name not in EXAMPLE_DESCRIPTIONS:
        abort(404, f"There is no such example. There are: {', '.join(EXAMPLE_DESCRIPTIONS)}.")
    return Response(example(name), mimetype="application/json")
