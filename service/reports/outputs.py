"""Every file that can be made of a result, by its name under a job's URL."""

import json
from collections.abc import Callable
from functools import partial

from schemas.readers.request import read_accepted_request
from service.reports.csv_file import csv_file
from service.reports.html_report import PICTURES, html_report
from service.reports.pictures.svg import markup, stacked
from service.reports.subject import NothingToShowError, Subject
from service.reports.workbook import workbook


def _picture(name: str, subject: Subject) -> bytes:
    if not (subject.has_plan or name == "variations") or not (panels := PICTURES[name](subject)):
        raise NothingToShowError(f"This result has nothing for the picture {name!r} to show.")
    return markup(stacked(panels)).encode()


OUTPUTS: dict[str, Callable[[Subject], bytes]] = {
    "plan.csv": csv_file,
    "plan.xlsx": workbook,
    "report.html": html_report,
    **{f"{name}.svg": partial(_picture, name) for name in PICTURES},
}


def render(name: str, request: bytes, result: bytes, number: int | None = None) -> bytes:
    return OUTPUTS[name](Subject(read_accepted_request(request), json.loads(result), number))
