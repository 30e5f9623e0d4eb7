"""Panels of SVG, and the look that they share. Kinds differ in lightness, shape or pattern as well as in colour."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from service.reports.phrases import Document, printable, purpose

WIDTH = 900
INK, QUIET, RULE, BAND, ALERT = "#1c2733", "#55626f", "#c9d1d9", "#f1f4f7", "#b3261e"
_FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif"
_CHARACTER = 0.56  # of the font's size, on average


class Look(NamedTuple):
    fill: str
    text: str


LOOKS = {
    "reuse": Look("#d4e8fa", INK),
    "recycle": Look("#1d6b58", "#ffffff"),
    "disposal": Look("#5b4a63", "#ffffff"),
    "work": Look("#e9e4d8", INK),
    "hazardous": Look("#ffd37a", INK),
    "left in": Look("#ffffff", QUIET),
}


def new_panel(width: float, height: float, description: str) -> Element:
    size = {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}
    about = {"role": "group", "aria-label": printable(description), "font-family": _FONT}
    return Element("svg", {"xmlns": "http://www.w3.org/2000/svg"} | size | about)


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    values = {name.replace("_", "-"): f"{v:.1f}" if isinstance(v, float) else str(v) for name, v in attributes.items()}
    child = SubElement(parent, tag, values)
    child.text = text and printable(text)
    return child


def stacked(panels: Sequence[Element]) -> Element:
    if len(panels) == 1:
        return panels[0]
    heights = [float(panel.attrib["height"]) + 12 for panel in panels]
    width = max(float(panel.attrib["width"]) for panel in panels)
    whole, top = new_panel(width, sum(heights), panels[0].attrib["aria-label"]), 0.0
    for panel, height in zip(panels, heights, strict=True):
        add(whole, "g", transform=f"translate(0 {top:.0f})").extend(panel)
        top += height
    return whole


def markup(panel: Element) -> str:
    return ElementTree.tostring(panel, encoding="unicode")


def fitted(text: str, width: float, size: float, lines: int = 1) -> list[str]:
    """Wrapped, and cut short if need be. Wide scripts count double."""
    text = printable(text)
    breadth = sum(2 if char >= "\u2e80" else 1.2 if char.isupper() else 1 for char in text) / max(1, len(text))
    room = int(width / (size * _CHARACTER * (breadth or 1)))
    if lines == 1 or room < 2:
        return [text if len(text) <= room else text[: max(0, room - 1)].rstrip() + "…"]
    return textwrap.wrap(text, room, max_lines=lines, placeholder="…") or [""]


def caption_of(task: Document, width: float, size: float, lines: int) -> list[str]:
    """The name if it fits, or else the id, or else as much of the name as is worth reading."""
    name = task["name"] or task["id"]
    for text in (name, task["id"]):
        if " ".join(wrapped := fitted(text, width, size, lines)) == text:
            return wrapped
    return [cut for cut in fitted(name, width, size) if len(cut) > 4]


def look_of(station: Document, step: Document) -> Look:
    return LOOKS["hazardous" if station["hazardous"] else purpose(step)]


def in_even_parts(count: int, most: int) -> list[slice]:
    parts = -(-count // most)
    size = -(-count // parts) if parts else 1
    return [slice(start, start + size) for start in range(0, count, size)]
