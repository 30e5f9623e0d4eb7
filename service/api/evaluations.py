"""/v1/evaluations: checks a line at once, with no job and no solver."""

import json

from flask import Response
from flask_smorest import Blueprint

from schemas.readers.json_document import parse_json
from schemas.readers.request import load_proposal
from schemas.results.evaluation import evaluate
from schemas.wire.request import ProposalSchema
from schemas.wire.result import EvaluationSchema
from service.api.bodies import BAD_JSON, json_body
from service.api.errors import GUARDED, documented
from service.api.isolation import in_own_process_if_large
from service.api.queries import ignored_in_words

blueprint = Blueprint("Evaluations", __name__, url_prefix="/v1/evaluations", description="Checks of a given line.")

_EVALUATION = EvaluationSchema()
_EXAMPLE = {
    "instance": {
        "cycle_time": 10,
        "tasks": [
            {"id": "cover", "demand": 600, "actions": {"non_destructive": {"time": 7, "revenue": 3}}},
            {"id": "tube", "hazardous": True, "after_all": ["cover"], "actions": {"destructive": {"time": 8}}},
        ],
    },
    "stations": [{"tasks": [{"id": "tube", "action": "destructive"}, {"id": "cover", "action": "non_destructive"}]}],
    "goals": [{"metric": "profit", "target": 2000}],
}


@blueprint.route("", methods=["POST"])
@blueprint.doc(
    operationId="evaluateLine",
    requestBody={"required": True, "content": {"application/json": {"schema": ProposalSchema, "example": _EXAMPLE}}},
    responses=documented(
        **BAD_JSON,
        unprocessable_entity="The instance, goals or line cannot be read, and `errors` says why.",
        service_unavailable="Too many large bodies are being read. See `Retry-After`.",
        **GUARDED,
    ),
)
@blueprint.response(200, EvaluationSchema, description="The verdict. A line that breaks rules is a 200 too.")
def evaluate_line() -> Response:
    """Check a line

    Lists every rule that it breaks, with its metrics and how it fares on the goals.
    """
    answer = in_own_process_if_large(_evaluate, json_body(), ignored_in_words())
    return Response(answer, mimetype="application/json")


def _evaluate(content: bytes, warnings: list[str]) -> str:
    evaluation = _EVALUATION.dump(evaluate(load_proposal(parse_json(content))))
    return json.dumps(evaluation | {"warnings": warnings + evaluation["warnings"]}, separators=(",", ":"))
