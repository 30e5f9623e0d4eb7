"""`dlbp check`: judge a given line, here or through a service."""

import json
from typing import IO

import click

from schemas.evaluation import evaluate
from schemas.readers.request import load_proposal
from schemas.wire.result import EvaluationSchema
from service.cli.client import Client
from service.cli.display import show_evaluation
from service.cli.files import as_bytes, explaining, read_document, read_line, with_fields

VALID, NOT_VALID = 0, 1


def check_file(file: IO[bytes], line: IO[bytes] | None, as_json: bool, url: str | None) -> int:
    """Returns the exit code."""
    with explaining(file):
        document = with_fields(read_document(file), stations=line and read_line(line))
        if isinstance(document, dict) and document.get("stations") is None:
            document = with_fields(document, stations=document.get("current_plan"))
        proposal = load_proposal(document)
        if url:
            evaluation = Client(url).post("/v1/evaluations", as_bytes(document))
        else:
            evaluation = EvaluationSchema().dump(evaluate(proposal))
    if as_json:
        click.echo(json.dumps(evaluation, indent=2))
    else:
        show_evaluation(evaluation)
    return VALID if evaluation["valid"] else NOT_VALID
