"""The precedence graph, with a column for each station and the parts left in last.

A panel holds a few columns. A link from another panel is named inside the task that it leads to.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from schemas.inputs.instance import Task
from service.reports.phrases import PURPOSE, label
from service.reports.pictures.graph_layout import GAP, Point, Route, lay_out
from service.reports.pictures.svg import BAND, INK, LOOKS, QUIET, WIDTH, add, fitted, in_even_parts, new_panel
from service.reports.subject import Subject

_ROOM_FOR_LINKS = 30  # that swing out beside the first column
_NARROW, _WIDE = 80, 108  # the least width of a box, for short ids and for names
_TASKS_IN_A_COLUMN, _LINKS_IN_A_PANEL = 10, 150
_TITLE, _SMALL, _LINE = 12, 11, 14
_MARGIN, _LEGEND, _HEADER = 14, 34, 32
_CORNER = 8


class _Column(NamedTuple):
    heading: str
    tasks: list[tuple[Task, str]]  # each with its purpose, or "left in"


class _Link(NamedTuple):
    start: int
    end: int
    is_any: bool


def precedence(subject: Subject) -> list[Element]:
    columns = list(_columns(subject))
    width = _WIDE if any(len(task.name or task.id) > 9 for task in subject.request.instance.tasks) else _NARROW
    parts = in_even_parts(len(columns), (WIDTH + GAP - 2 * _MARGIN - _ROOM_FOR_LINKS) // (width + GAP))
    width = min(round(1.6 * width), (WIDTH + GAP - 2 * _MARGIN - _ROOM_FOR_LINKS) // len(columns[parts[0]]) - GAP)
    return [_panel(columns[part], width, has_legend=not part.start) for part in parts]


def _columns(subject: Subject) -> Iterator[_Column]:
    tasks, staying = subject.request.instance.task, set(subject.line["not_removed"])
    groups = {
        f"Station {station['number']}": [(tasks[each["id"]], PURPOSE[each["action"]]) for each in station["tasks"]]
        for station in subject.line["stations"]
    }
    groups["Left in"] = [(tasks[task], "left in") for task in subject.request.instance.working_order if task in staying]
    for heading, members in groups.items():
        for part in in_even_parts(len(members), _TASKS_IN_A_COLUMN):
            yield _Column(f"{heading}{' …' * bool(part.start)}", members[part])


def _panel(columns: Sequence[_Column], width: int, has_legend: bool) -> Element:
    tasks = [each for column in columns for each in column.tasks]
    box_of = {task.id: box for box, (task, _) in enumerate(tasks)}
    links = _links([task for task, _ in tasks], box_of)
    texts = [
        _texts(task, purpose, {tasks[link.start][0].id for link in links if link.end == box}, width - 12)
        for box, (task, purpose) in enumerate(tasks)
    ]
    heights = [10.0 + _LINE * len(lines) for lines in texts]
    boxes = [[box_of[task.id] for task, _ in column.tasks] for column in columns]
    geometry = lay_out(boxes, width, heights, [(link.start, link.end) for link in links])

    top, description = _LEGEND * has_legend, f"Precedence: {columns[0].heading} to {columns[-1].heading}."
    panel = new_panel(max(WIDTH, geometry.width + 2 * _MARGIN), top + _HEADER + geometry.height + _MARGIN, description)
    add(panel, "rect", width=panel.attrib["width"], height=panel.attrib["height"], fill="#ffffff")
    if has_legend:
        _draw_legend(panel)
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
    for box, (task, purpose) in enumerate(tasks):
        _draw_task(sheet, task, purpose, texts[box], geometry.centres[box], (width, heights[box]))
    return panel


def _links(tasks: Sequence[Task], box_of: Mapping[str, int]) -> list[_Link]:
    """In a crowded panel, the shortest are drawn, and the rest are named like those from other panels."""
    links = {
        (box_of[earlier], end): _Link(box_of[earlier], end, is_any)
        for end, task in enumerate(tasks)
        for is_any, predecessors in ((True, task.after_any), (False, task.after_all))
        for earlier in predecessors
        if earlier in box_of and earlier != task.id
    }
    return sorted(links.values(), key=lambda link: abs(link.end - link.start))[:_LINKS_IN_A_PANEL]


def _texts(task: Task, purpose: str, drawn: set[str], width: float) -> list[tuple[str, int]]:
    lines = [(line, _TITLE) for line in fitted(task.name or task.id, width, _TITLE, 2)]
    marks = [f"{task.id}:"] * bool(task.name) + ["hazardous,"] * task.hazardous + [purpose]
    small = fitted(" ".join(marks), width, _SMALL, 3)
    if needed := [earlier for earlier in task.after_all if earlier not in drawn]:
        small += fitted(f"after {', '.join(needed)}", width, _SMALL, 3)
    if options := [earlier for earlier in task.after_any if earlier not in drawn]:
        start = "or after" if len(options) < len(task.after_any) else "and" if needed else "after"
        small += fitted(f"{start} {' or '.join(options)}", width, _SMALL, 3)
    return lines + [(line, _SMALL) for line in small]


def _draw_task(
    sheet: Element, task: Task, purpose: str, lines: list[tuple[str, int]], centre: Point, size: Point
) -> None:
    group, (x, y) = add(sheet, "g"), centre
    needs = [f"after {joint.join(ids)}" for joint, ids in ((" and ", task.after_all), (" or ", task.after_any)) if ids]
    add(group, "title", "; ".join([f"{label(vars(task))}: {purpose}", *needs])[:2000])
    colour = _draw_box(group, centre, size, purpose, task.hazardous)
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


def _draw_box(parent: Element, centre: Point, size: Point, purpose: str, is_hazardous: bool) -> str:
    """Returns the colour for text on it. A hazardous part has cut corners, and one left in a dashed edge."""
    look = LOOKS["hazardous" if is_hazardous and purpose != "left in" else purpose]
    (x, y), (across, down) = centre, (size[0] / 2, size[1] / 2)
    cut = min(_CORNER, down / 2) * is_hazardous
    half = [(cut - across, -down), (across - cut, -down), (across, cut - down), (across, down - cut)]
    corners = " ".join(f"{x + side * dx:.1f},{y + side * dy:.1f}" for side in (1, -1) for dx, dy in half)
    edge = {"stroke_width": 2.2 if is_hazardous else 0.8, "stroke_dasharray": "4 3" if purpose == "left in" else "none"}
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


def _draw_legend(panel: Element) -> None:
    x, y = 2.0, 14.0
    for kind in (*LOOKS, "after all of (AND)", "after one of (OR)"):
        if kind in LOOKS:
            _draw_box(panel, (x + 14, y), (28, 16), kind, kind == "hazardous")
        else:
            _draw_link(panel, Route([(x, y), (x, y), (x + 20, y), (x + 20, y)], (x + 28, y)), "OR" in kind)
        add(panel, "text", kind, x=x + 35, y=y + 4, font_size=_TITLE, fill=INK)
        x += 60 + 6.5 * len(kind)
