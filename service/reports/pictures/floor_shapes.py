"""What every floor plan is drawn from: conveyors, stations, workers and steps."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from service.reports.phrases import Document, action_name, label, number, purposes, short_load
from service.reports.pictures.svg import ALERT, BAND, INK, LOOKS, QUIET, RULE, WIDTH, add, fitted, look_of, new_panel

TEXT, BELT, LEGEND, STEP = 11, 18, 34, 19
_MOST_STEPS_LISTED, _MOST_WORKERS_DRAWN = 12, 3


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def new_floor(height: float, description: str, stations: Sequence[Document], shows_waiting: bool = False) -> Element:
    panel = new_panel(WIDTH, height, description)
    add(panel, "rect", width=WIDTH, height=f"{height:.0f}", fill="#ffffff")
    for index, kind in enumerate([*purposes(stations), "hazardous"] + ["waits for the other side"] * shows_waiting):
        box = Box(2 + 124 * index, 6, 28, 16)
        if kind in LOOKS:
            draw_box(panel, box, fill=LOOKS[kind].fill, stroke=INK, stroke_width=0.6)
        else:
            draw_waiting(panel, box, kind)
        write(panel, "⚠ " * (kind == "hazardous") + kind, box.x + 34, 18, font_size=12)
    return panel


def draw_box(parent: Element, box: Box, tip: str = "", **look: object) -> None:
    shape = add(parent, "rect", None, **{name: float(value) for name, value in box._asdict().items()}, **look)
    if tip:
        add(shape, "title", tip)


def write(parent: Element, text: str, x: float, y: float, **look: object) -> None:
    add(parent, "text", text, x=float(x), y=float(y), **{"font_size": TEXT, "fill": INK, **look})


def draw_belt(parent: Element, path: str) -> None:
    add(parent, "path", d=path, fill="none", stroke=QUIET, stroke_width=BELT)
    add(parent, "path", d=path, fill="none", stroke=RULE, stroke_width=BELT - 3)


def draw_arrow(parent: Element, x: float, y: float, direction: int = 1) -> None:
    """On a belt. `direction` is 1 for right and -1 for left."""
    tail = x - 9 * direction
    add(parent, "polygon", points=f"{x:.1f},{y:.1f} {tail:.1f},{y - 5:.1f} {tail:.1f},{y + 5:.1f}", fill=INK)


def draw_waiting(parent: Element, box: Box, tip: str) -> None:
    draw_box(parent, box, tip, fill="#ffffff", stroke=ALERT, stroke_dasharray="3 2")
    add(parent, "path", d=f"M{box.x:.1f},{box.y + box.height / 2:.1f} h{box.width:.1f}", stroke=ALERT)


def draw_station(parent: Element, box: Box, station: Document) -> None:
    edge = (
        {"stroke": "#9a6700", "stroke_width": 2.2} if station["hazardous"] else {"stroke": QUIET, "stroke_width": 0.8}
    )
    draw_box(parent, box, rx=6, fill="#fff6e0" if station["hazardous"] else BAND, **edge)  # type: ignore[arg-type]


def station_name(station: Document) -> str:
    return f"{'⚠ ' * station['hazardous']}Station {station['number']}"


def load_in_words(station: Document, pace: float) -> str:
    return f"load {short_load(station)} of {number(pace)}"


def draw_workers(parent: Element, x: float, y: float, workers: int) -> None:
    """Centred on this point. Many are drawn as one, with their number."""
    drawn = workers if workers <= _MOST_WORKERS_DRAWN else 1
    for centre in (x + 18 * (index - (drawn - 1) / 2) for index in range(drawn)):
        add(parent, "circle", cx=float(centre), cy=y - 5.0, r=3.6, fill=QUIET)
        add(parent, "path", d=f"M{centre - 7:.1f},{y + 8:.1f} a7,8 0 0 1 14,0 z", fill=QUIET)
    if drawn < workers:
        write(parent, f"\u00d7 {workers}", x + 11, y + 6)


def step_tip(step: Document) -> str:
    return f"{label(step)}: {action_name(step['action'])}, time {number(step['time'])}"


def list_height(steps: Sequence[Document]) -> int:
    return STEP * min(len(steps), _MOST_STEPS_LISTED)


def list_steps(parent: Element, box: Box, station: Document, steps: Sequence[Document]) -> None:
    """From the top of the box, in working order. The last row counts any that do not fit."""
    shown = steps if len(steps) <= _MOST_STEPS_LISTED else steps[: _MOST_STEPS_LISTED - 1]
    for index, step in enumerate(shown):
        group, look, top = add(parent, "g"), look_of(station, step), box.y + STEP * index
        add(group, "title", step_tip(step))
        draw_box(group, Box(box.x, top, box.width, STEP - 2), rx=3, fill=look.fill, stroke=INK, stroke_width=0.6)
        write(group, fitted(step["name"] or step["id"], box.width - 6, TEXT)[0], box.x + 4, top + 12.5, fill=look.text)
    if more := len(steps) - len(shown):
        write(parent, f"and {more:,} more", box.x + 4, box.y + STEP * len(shown) + 12.5, fill=QUIET)
