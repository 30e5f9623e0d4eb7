"""Scholl's .IN2 format: the number of tasks, a time on each line, links as i,j, and -1,-1. It has no cycle time."""

import json
import re
from itertools import takewhile
from typing import Any

from schemas.common.errors import MalformedInputError
from schemas.readers.benchmark_lines import add_links, fewest_stations, lines_of, required_task
from schemas.readers.findings import Findings, Risk

_END = re.compile(r"-1\s*,\s*-1")


def looks_like_in2(start: str) -> bool:
    """A task table has at least two columns, so none starts with three lone numbers."""
    return bool(re.match(r"\d+[ \t]*(?:[\r\n]\s*\d+(?:\.\d+)?[ \t]*){2}[\r\n]", start))


def parse_in2(content: bytes, findings: Findings) -> dict[str, Any]:
    """The comments after the end are in any encoding."""
    lines = list(lines_of(content.decode(json.detect_encoding(content), "replace").replace("\x1a", "")))
    if not lines:
        raise MalformedInputError("The file is empty. Expected the number of tasks on its first line.")
    body = list(takewhile(lambda line: not _END.match(line.text), lines[1:]))
    times = list(takewhile(lambda line: "," not in line.text, body))
    if lines[0].read_number(lines[0].text) != len(times):
        raise lines[0].refuse(f"this is the number of tasks, but {len(times)} times follow.")
    tasks = {str(task): required_task(str(task), line.read_number(line.text)) for task, line in enumerate(times, 1)}
    add_links(tasks, body[len(times) :])
    if len(body) == len(lines) - 1:
        findings.note("The links do not end in -1,-1. Check that the file was not cut short.", Risk.RULE)
    return fewest_stations(tasks)
