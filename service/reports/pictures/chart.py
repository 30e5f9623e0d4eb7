"""From a matplotlib figure to a panel, with its text kept as text."""

import io
import re
import uuid
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from service.reports.phrases import number
from service.reports.pictures.svg import INK, QUIET, RULE, WIDTH, add, new_panel

_POINTS_PER_INCH = 72
_FONT_FAMILY = re.compile(r"font-family: [^;]*;? ?")
_STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,  # a name with dollar signs is no formula
    "font.size": 12,
    "text.color": INK,
    "axes.edgecolor": RULE,
    "axes.labelcolor": QUIET,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": QUIET,
    "ytick.color": QUIET,
    "grid.color": "#e6eaee",
    "legend.frameon": False,
    "hatch.linewidth": 1.1,
}


class Chart:
    def __init__(self, height: float) -> None:
        self.height = height
        self.figure = Figure((WIDTH / _POINTS_PER_INCH, height / _POINTS_PER_INCH), dpi=_POINTS_PER_INCH)
        self._tips: dict[str, tuple[str, Mapping[str, str]]] = {}

    def tip(self, artist: Artist, text: str, attributes: Mapping[str, str] | None = None) -> None:
        artist.set_gid(gid := f"tip-{len(self._tips)}")
        self._tips[gid] = text, attributes or {}

    def panel(self, description: str) -> Element:
        content = io.StringIO()
        FigureCanvasSVG(self.figure).print_svg(content)
        drawn, panel = ElementTree.fromstring(content.getvalue()), new_panel(WIDTH, self.height, description)
        for element in drawn.iter():
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
            if "style" in element.attrib:
                element.set("style", _FONT_FAMILY.sub("", element.attrib["style"]))
        for group in list(drawn.iter("g")):
            if (gid := group.attrib.pop("id", None)) in self._tips:
                text, attributes = self._tips[gid]
                add(group, "title", text)
                group.attrib.update(attributes)
        # Its style sheet would apply to the whole page.
        panel.extend(each for each in drawn if each.tag != "metadata" and each.find("style") is None)
        return panel


@contextmanager
def new_chart(height: float) -> Iterator[Chart]:
    """The ids of its clips and hatches are its own, so that several charts can share a page."""
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": uuid.uuid4().hex}), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, in its own fonts
        yield Chart(height)


def mark_figures(axis: Axis, most: int, whole: bool = False) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole))
    axis.set_major_formatter(FuncFormatter(lambda value, _: number(round(value, 9) + 0.0)))
