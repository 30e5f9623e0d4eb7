"""`dlbp check`: judge a given line, here or through a service."""

import json
from collections.abc import Mapping
from typing import IO, Any

import click

from schemas.readers.json_document import as_bytes
from schemas.readers.request import load_proposal
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from service.cli.client import Client
from service.cli.display import show_evaluation
from service.cli.files import explaining, read_request_file, show_notes, without_notes

VALID, NOT_VALID = 0, 1


def check_file(file: IO[bytes], flags: Mapping[str, Any], as_json: bool, url: str | None) -> int:
    """Returns the exit code."""
    with explaining(file):
        reading = read_request_file(file, flags)
    with explaining(file, reading):
        document = reading.document
        if isinstance(document, dict) and document.get("stations") is None and "current_plan" in document:
            document["stations"] = document["current_plan"]
        proposal = reading.load(load_proposal)
        show_notes(reading)
        if url:
            evaluation = Client(url).post("/v1/evaluations", as_bytes(document))
        else:
            evaluation = EvaluationSchema().dump(evaluate(proposal))
    if as_json:
        click.echo(json.dumps(evaluation, indent=2))
    else:
        show_evaluation(without_notes(evaluation, reading))
    return VALID if evaluation["valid"] else NOT_VALID
