"""A result as one page that prints well, and needs nothing but itself."""

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from service.reports import tables
from service.reports.phrases import (
    EXPOSURE_IN_WORDS,
    chance,
    efficiency_title,
    extent,
    has_chances,
    number,
    shown_metrics,
)
from service.reports.pictures import PICTURE_NAMES
from service.reports.pictures.floor import floor
from service.reports.pictures.frontier import frontier
from service.reports.pictures.goals import goals
from service.reports.pictures.graph_layout import GraphvizMissingError
from service.reports.pictures.loads import loads
from service.reports.pictures.precedence import precedence
from service.reports.pictures.svg import markup
from service.reports.pictures.variations import variations
from service.reports.subject import Subject

PICTURES = dict(zip(PICTURE_NAMES, (loads, precedence, goals, frontier, floor, variations), strict=True))

_TEMPLATES = Environment(
    loader=PackageLoader("service.reports", "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(exposure_in_words=EXPOSURE_IN_WORDS)
_TEMPLATES.filters.update(
    efficiency_title=efficiency_title,
    chance=chance,
    has_chances=has_chances,
    number=number,
    extent=extent,
    shown_metrics=shown_metrics,
)


def html_report(subject: Subject) -> bytes:
    def picture(name: str) -> list[Markup]:
        try:
            return [Markup(markup(panel)) for panel in PICTURES[name](subject)]
        except GraphvizMissingError as error:
            return [Markup('<p class="notice">{}</p>').format(error)]

    return _TEMPLATES.get_template("report.html").render(subject=subject, tables=tables, picture=picture).encode()
