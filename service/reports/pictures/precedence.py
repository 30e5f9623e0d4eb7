"""The precedence graph, with a column for each station and the parts left in last.

Of an AND/OR graph it shows the chosen route, and the subassemblies that stay whole. The other alternatives are only
counted. A panel holds a few columns. A link from another panel is named inside the task that it leads to.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from schemas.inputs.instance import Instance
from schemas.inputs.layout import Leg
from schemas.inputs.task import Task
from service.reports.phrases import Document, action_name, count, label, purpose, purposes
from service.reports.pictures.graph_layout import GAP, Point, Route, lay_out
from service.reports.pictures.svg import BAND, INK, LOOKS, QUIET, WIDTH, add, fitted, in_even_parts, new_panel
from service.reports.subject import Subject

_ROOM_FOR_LINKS = 30  # that swing out beside the first column
_NARROW, _WIDE = 80, 108  # the least width of a box, for short ids and for names
_TASKS_IN_A_COLUMN, _LINKS_IN_A_PANEL = 10, 150
_TITLE, _SMALL, _LINE = 12, 11, 14
_MARGIN, _LEGEND, _HEADER = 14, 34, 32
_CORNER = 8


class _Box(NamedTuple):
    """A task, or a subassembly that stays whole."""

    id: str | None  # of the task
    title: str
    remarks: list[str]
    look: str
    is_hazardous: bool
    after_all: tuple[str, ...]
    after_any: tuple[str, ...]
    tip: str


class _Column(NamedTuple):
    heading: str
    boxes: list[_Box]


class _Link(NamedTuple):
    start: int
    end: int
    is_any: bool


def precedence(subject: Subject) -> list[Element]:
    columns = list(_columns(subject))
    width = (
        _WIDE
        if any(len(task.name or task.id) > 9 or task.splits for task in subject.request.instance.tasks)
        else _NARROW
    )
    parts = in_even_parts(len(columns), (WIDTH + GAP - 2 * _MARGIN - _ROOM_FOR_LINKS) // (width + GAP))
    width = min(round(1.6 * width), (WIDTH + GAP - 2 * _MARGIN - _ROOM_FOR_LINKS) // len(columns[parts[0]]) - GAP)
    legend = [*purposes(subject.line["stations"]), "hazardous", "left in"]
    return [_panel(columns[part], width, [] if part.start else legend) for part in parts]


def _columns(subject: Subject) -> Iterator[_Column]:
    instance, staying = subject.request.instance, set(subject.line["not_removed"])
    groups: dict[str, list[_Box]] = {}
    for heading, step in _steps_along_the_path(subject.line["stations"]):
        groups.setdefault(heading, []).append(_box_of_task(instance, instance.task[step["id"]], step, staying))
    parts = (instance.task[task] for task in instance.working_order if task in staying)
    groups["Left in"] = [_box_of_task(instance, task, None, staying) for task in parts if task.splits is None]
    groups["Left whole"] = [_box_of_subassembly(instance, name, staying) for name in subject.line["left_whole"]]
    for heading, boxes in groups.items():
        for part in in_even_parts(len(boxes), _TASKS_IN_A_COLUMN):
            yield _Column(f"{heading}{' …' * bool(part.start)}", boxes[part])


def _steps_along_the_path(stations: Sequence[Document]) -> Iterator[tuple[str, Document]]:
    """Each with its column's heading. The exit legs of a U-line come last, so that links still run to the right."""
    for station in stations:
        heading = (
            f"Position {station['position']} {station['side']}" if station["side"] else f"Station {station['number']}"
        )
        yield from (
            (heading + " entry" * bool(step["leg"]), step) for step in station["tasks"] if step["leg"] != Leg.EXIT
        )
    for station in reversed(stations):
        yield from ((f"Station {station['number']} exit", step) for step in station["tasks"] if step["leg"] == Leg.EXIT)


def _box_of_task(instance: Instance, task: Task, step: Document | None, staying: set[str]) -> _Box:
    """`step` is None for a part left in."""
    action = action_name(step["action"]) if step else "left in"
    remark = f"hazardous, {action}" if task.hazardous else action
    remarks = [f"{task.id}: {remark}" if task.name and not task.piece_of else remark]
    if task.splits is not None:
        ways = len(instance.subassembly[task.splits].split_by)
        remarks.append(f"splits {task.splits}" + f" (1 of {ways} ways)" * (ways > 1))
    after_all = (*task.after_all, *(each for each in instance.yielders_before(task) if each not in staying))
    needs = [f"after {joint.join(ids)}" for joint, ids in ((" and ", after_all), (" or ", task.after_any)) if ids]
    tip = "; ".join([f"{label(vars(task))}: {action}", *remarks[1:], *needs])
    look = purpose(step) if step else "left in"
    return _Box(task.id, task.name or task.id, remarks, look, task.hazardous, after_all, task.after_any, tip)


def _box_of_subassembly(instance: Instance, name: str, staying: set[str]) -> _Box:
    subassembly = instance.subassembly[name]
    remark = f"{count(len(subassembly.split_by), 'way')} to split it"
    yielder = tuple(task for task in subassembly.yielded_by if task not in staying)
    return _Box(None, name, [remark], "left in", False, yielder, (), f"{name}: left whole; {remark}")


def _panel(columns: Sequence[_Column], width: int, legend: Sequence[str]) -> Element:
    every = [box for column in columns for box in column.boxes]
    links = _links(every)
    texts = [
        _texts(box, {every[link.start].id for link in links if link.end == index}, width - 12)
        for index, box in enumerate(every)
    ]
    heights = [10.0 + _LINE * len(lines) for lines in texts]
    numbers = iter(range(len(every)))
    boxes = [[next(numbers) for _ in column.boxes] for column in columns]
    geometry = lay_out(boxes, width, heights, [(link.start, link.end) for link in links])

    top, description = _LEGEND if legend else 0, f"Precedence: {columns[0].heading} to {columns[-1].heading}."
    panel = new_panel(max(WIDTH, geometry.width + 2 * _MARGIN), top + _HEADER + geometry.height + _MARGIN, description)
    add(panel, "rect", width=panel.attrib["width"], height=panel.attrib["height"], fill="#ffffff")
    if legend:
        _draw_legend(panel, legend)
    sheet = add(panel, "g", transform=f"translate({_MARGIN} {top + _HEADER})", text_anchor="middle")
    for column, members in zip(columns, boxes, strict=True):
        x, band = geometry.centres[members[0]][0], width + 2 * _MARGIN - 2.0
        add(
            sheet,
            "rect",
            x=x - band / 2,
            y=-_HEADER,
            width=band,
            height=geometry.height + _HEADER + _MARGIN,
            rx=6,
            fill=BAND,
        )
        add(sheet, "text", column.heading, x=x, y=-12, font_size=_TITLE, font_weight="bold", fill=INK)
    for link, route in zip(links, geometry.routes, strict=True):
        _draw_link(sheet, route, link.is_any)
    for index, box in enumerate(every):
        _draw_task(sheet, box, texts[index], geometry.centres[index], (width, heights[index]))
    return panel


def _links(boxes: Sequence[_Box]) -> list[_Link]:
    """In a crowded panel, the shortest are drawn, and the rest are named like those from other panels."""
    box_of = {box.id: index for index, box in enumerate(boxes)}
    links = {
        (box_of[earlier], end): _Link(box_of[earlier], end, is_any)
        for end, task in enumerate(boxes)
        for is_any, predecessors in ((True, task.after_any), (False, task.after_all))
        for earlier in predecessors
        if earlier in box_of and earlier != task.id
    }
    return sorted(links.values(), key=lambda link: abs(link.end - link.start))[:_LINKS_IN_A_PANEL]


def _texts(task: _Box, drawn: set[str | None], width: float) -> list[tuple[str, int]]:
    lines = [(line, _TITLE) for line in fitted(task.title, width, _TITLE, 2)]
    small = [line for remark in task.remarks for line in fitted(remark, width, _SMALL, 3)]
    if needed := [earlier for earlier in task.after_all if earlier not in drawn]:
        small += fitted(f"after {', '.join(needed)}", width, _SMALL, 3)
    if options := [earlier for earlier in task.after_any if earlier not in drawn]:
        start = "or after" if len(options) < len(task.after_any) else "and" if needed else "after"
        small += fitted(f"{start} {' or '.join(options)}", width, _SMALL, 3)
    return lines + [(line, _SMALL) for line in small]


def _draw_task(sheet: Element, box: _Box, lines: list[tuple[str, int]], centre: Point, size: Point) -> None:
    group, (x, y) = add(sheet, "g"), centre
    add(group, "title", box.tip[:2000])
    colour = _draw_box(group, centre, size, box.look, box.is_hazardous)
    for row, (text, font_size) in enumerate(lines):
        weight = "600" if font_size == _TITLE else "normal"
        add(
            group,
            "text",
            text,
            x=x,
            y=y - size[1] / 2 + 16 + _LINE * row,
            font_size=font_size,
            font_weight=weight,
            fill=colour,
        )


def _draw_box(parent: Element, centre: Point, size: Point, kind: str, is_hazardous: bool) -> str:
    """Returns the colour for text on it. A hazardous part has cut corners, and one left in a dashed edge."""
    look = LOOKS["hazardous" if is_hazardous and kind != "left in" else kind]
    (x, y), (across, down) = centre, (size[0] / 2, size[1] / 2)
    cut = min(_CORNER, down / 2) * is_hazardous
    half = [(cut - across, -down), (across - cut, -down), (across, cut - down), (across, down - cut)]
    corners = " ".join(f"{x + side * dx:.1f},{y + side * dy:.1f}" for side in (1, -1) for dx, dy in half)
    edge = {"stroke_width": 2.2 if is_hazardous else 0.8, "stroke_dasharray": "4 3" if kind == "left in" else "none"}
    add(parent, "polygon", points=corners, fill=look.fill, stroke=INK, **edge)  # type: ignore[arg-type]
    return look.text


def _draw_link(parent: Element, route: Route, is_any: bool) -> None:
    start, *rest = (f"{x:.1f},{y:.1f}" for x, y in route.curve)
    dashes = "5 3" if is_any else "none"
    add(
        parent,
        "path",
        d=f"M{start} C{' '.join(rest)}",
        fill="none",
        stroke=QUIET,
        stroke_width=1.2,
        stroke_dasharray=dashes,
    )
    (x, y), (tip_x, tip_y) = route.curve[-1], route.tip
    turn = math.atan2(tip_y - y, tip_x - x)
    dx, dy = -3.6 * math.sin(turn), 3.6 * math.cos(turn)
    head = f"{tip_x:.1f},{tip_y:.1f} {x + dx:.1f},{y + dy:.1f} {x - dx:.1f},{y - dy:.1f}"
    add(parent, "polygon", points=head, fill="#ffffff" if is_any else QUIET, stroke=QUIET)


def _draw_legend(panel: Element, kinds: Sequence[str]) -> None:
    x, y = 2.0, 14.0
    for kind in (*kinds, "after all of (AND)", "after one of (OR)"):
        if kind in LOOKS:
            _draw_box(panel, (x + 14, y), (28, 16), kind, kind == "hazardous")
        else:
            _draw_link(panel, Route([(x, y), (x, y), (x + 20, y), (x + 20, y)], (x + 28, y)), "OR" in kind)
        add(panel, "text", kind, x=x + 35, y=y + 4, font_size=_TITLE, fill=INK)
        x += (60 if len(kinds) < 5 else 46) + 6.5 * len(kind)
