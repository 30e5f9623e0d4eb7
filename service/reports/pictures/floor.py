"""The floor plan, seen from above: the conveyors, and the stations with their steps.

A long line is cut into panels, each of which goes on where the one above it ends.
"""

from collections.abc import Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from schemas.inputs.layout import Layout, Leg, Side
from service.reports.phrases import LAYOUT_NAMES, Document, measured, number
from service.reports.pictures.floor_shapes import (
    BELT,
    LEGEND,
    TEXT,
    Box,
    draw_arrow,
    draw_belt,
    draw_box,
    draw_station,
    draw_waiting,
    draw_workers,
    list_height,
    list_steps,
    load_in_words,
    new_floor,
    station_name,
    step_tip,
    write,
)
from service.reports.pictures.svg import INK, QUIET, RULE, WIDTH, add, caption_of, fitted, in_even_parts, look_of
from service.reports.subject import Subject

_STATIONS_IN_A_PANEL, _POSITIONS_IN_A_PANEL = 6, 3
_LEFT, _GAP, _PAD, _WIDEST = 80, 10, 6, 190
_NAMEPLATE = 62  # the height of a station's workers, name and load
_TURN = 44  # the width that the bend of the U takes
_SIDE_HEIGHT, _BAR = 76, 38


def floor(subject: Subject) -> list[Element]:
    line, stations = subject.line, subject.line["stations"]
    if line["layout"] == Layout.TWO_SIDED:
        positions = [list(each) for _, each in groupby(stations, key=lambda station: station["position"])]
        parts = in_even_parts(len(positions), _POSITIONS_IN_A_PANEL)
        return [_two_sides(subject, positions[part], len(positions[parts[0]])) for part in parts]
    parts = in_even_parts(len(stations), _STATIONS_IN_A_PANEL)
    draw = _u_line if line["layout"] == Layout.U else _rows_of_stations
    return [draw(line, stations[part], len(stations[parts[0]])) for part in parts]


def _description(line: Document, stations: Sequence[Document]) -> str:
    first, last = stations[0]["number"], stations[-1]["number"]
    return f"Floor plan of the {LAYOUT_NAMES[line['layout']]}: stations {first} to {last}."


def _nameplate(panel: Element, x: float, top: float, station: Document, pace: float) -> None:
    draw_workers(panel, x, top + 15, station["workers"])
    write(panel, station_name(station), x, top + 39, text_anchor="middle", font_size=12, font_weight="bold")
    write(panel, load_in_words(station, pace), x, top + 53, text_anchor="middle", fill=QUIET)


def _station_between(
    panel: Element,
    box: Box,
    station: Document,
    above: Sequence[Document],
    below: Sequence[Document],
    plate: float,
    pace: float,
) -> None:
    """A station with a conveyor above it, below it, or both. Its steps stand beside the conveyor that they are for."""
    draw_station(panel, box, station)
    for steps, top in ((above, box.y + _PAD), (below, box.y + box.height - _PAD + 2 - list_height(below))):
        list_steps(panel, Box(box.x + _PAD, top, box.width - 2 * _PAD, 0), station, steps)
    _nameplate(panel, box.x + box.width / 2, box.y + _PAD + plate, station, pace)


def _u_line(line: Document, stations: Sequence[Document], columns: int) -> Element:
    """The workers stand inside the U, and turn from one leg to the other."""
    legs = [[[step for step in each["tasks"] if step["leg"] == leg] for each in stations] for leg in Leg]
    entry_height, exit_height = (max(map(list_height, leg)) for leg in legs)
    height, pitch = entry_height + _NAMEPLATE + exit_height + 2 * _PAD, min(_WIDEST, (WIDTH - _LEFT - _TURN) / columns)
    upper, end = LEGEND + BELT / 2, _LEFT + pitch * len(stations)
    lower = upper + height + BELT + 6
    panel = new_floor(lower + BELT, _description(line, stations), stations)
    if stations[-1] is line["stations"][-1]:
        draw_belt(panel, f"M{_LEFT - 8},{upper} H{end - 6} q32,0 32,32 V{lower - 32} q0,32 -32,32 H{_LEFT - 8}")
    else:
        draw_belt(panel, f"M{_LEFT - 8},{upper} H{WIDTH} M{_LEFT - 8},{lower} H{WIDTH}")
    for text, y in (("Entry leg", upper), ("Exit leg", lower)):
        write(panel, text, 2, y + 4, font_size=12, font_weight="bold")
    for index, (station, entering, leaving) in enumerate(zip(stations, *legs, strict=True)):
        box = Box(_LEFT + pitch * index, upper + BELT / 2 + 3, pitch - _GAP, height)
        _station_between(panel, box, station, entering, leaving, entry_height, line["pace"])
        draw_arrow(panel, box.x + box.width / 2 + 4, upper)
        draw_arrow(panel, box.x + box.width / 2 - 4, lower, -1)
    return panel


def _rows_of_stations(line: Document, stations: Sequence[Document], columns: int) -> Element:
    """Parallel lines, with each station in an aisle between two of them. A straight line is one such line.

    A panel shows only the lines beside its own stations.
    """
    is_parallel = line["layout"] == Layout.PARALLEL
    names = [product["id"] for product in line["products"]] if is_parallel else [None]
    # An aisle has the number of the line above it.
    aisles = [max(0, min(names.index(each["lines"][0]), len(names) - 2)) if is_parallel else 0 for each in stations]
    above = [
        [step for step in each["tasks"] if step["line"] == names[at]] for each, at in zip(stations, aisles, strict=True)
    ]
    below = [
        [step for step in each["tasks"] if step["line"] != names[at]] for each, at in zip(stations, aisles, strict=True)
    ]
    shown = range(len(names)) if len(names) <= _STATIONS_IN_A_PANEL else sorted({*aisles, *(at + 1 for at in aisles)})
    belts, spaces, y = {}, {}, LEGEND + BELT / 2
    for at in shown:
        lists = [
            (list_height(one), list_height(other))
            for one, other, own in zip(above, below, aisles, strict=True)
            if own == at
        ]
        upper, lower = map(max, zip((0, 0), *lists, strict=True)) if lists else (0, 0)
        belts[at], spaces[at] = y, (upper, upper + lower + _NAMEPLATE + 2 * _PAD)
        y += BELT + (spaces[at][1] + 6 if lists else 14)
    panel, pitch = (
        new_floor(y - BELT / 2, _description(line, stations), stations),
        min(_WIDEST, (WIDTH - _LEFT) / columns),
    )
    for at, level in belts.items():
        draw_belt(panel, f"M{_LEFT - 8},{level} H{_LEFT + pitch * len(stations)}")
        for row, text in enumerate(texts := fitted(names[at] or "Line", _LEFT - 14, 12, 2)):
            write(panel, text, 2, level + 11 + 13 * row - 7 * len(texts), font_size=12, font_weight="bold")
        for index in range(len(stations)):
            draw_arrow(panel, _LEFT + pitch * (index + 0.5), level)
    for index, (station, at) in enumerate(zip(stations, aisles, strict=True)):
        box = Box(_LEFT + pitch * index, belts[at] + BELT / 2 + 3, pitch - _GAP, spaces[at][1])
        _station_between(panel, box, station, above[index], below[index], spaces[at][0], line["pace"])
    return panel


def _two_sides(subject: Subject, positions: Sequence[Sequence[Document]], columns: int) -> Element:
    """Each position is one cycle wide, so a step stands where it is done in time, and waiting shows as a gap."""
    line, pitch = subject.line, (WIDTH - _LEFT + 20) / columns
    belt = LEGEND + _SIDE_HEIGHT + 3 + BELT / 2
    tops = {Side.LEFT: LEGEND, Side.RIGHT: belt + BELT / 2 + 3}
    stations = [station for position in positions for station in position]
    panel = new_floor(tops[Side.RIGHT] + _SIDE_HEIGHT + 24, _description(line, stations), stations, shows_waiting=True)
    draw_belt(panel, f"M0,{belt} H{min(WIDTH, _LEFT - 20 + pitch * len(positions))}")
    for side, top in tops.items():
        write(panel, side.capitalize(), 2, top + _SIDE_HEIGHT / 2 + 4, font_size=12, font_weight="bold")
    for index, position in enumerate(positions):
        x, width, facing = _LEFT - 20 + pitch * index, pitch - _GAP, {each["side"]: each for each in position}
        write(
            panel,
            f"Position {position[0]['position']}",
            x + width / 2,
            belt + 4,
            text_anchor="middle",
            font_weight="bold",
        )
        draw_arrow(panel, x, belt)
        for side, top in tops.items():
            box = Box(x, top, width, _SIDE_HEIGHT)
            if side in facing:
                _station_in_time(panel, box, facing[side], line["pace"])
            else:
                draw_box(panel, box, rx=6, fill="none", stroke=RULE, stroke_dasharray="4 3")
                write(panel, "no station", x + width / 2, top + _SIDE_HEIGHT / 2 + 4, text_anchor="middle", fill=QUIET)
        axis = tops[Side.RIGHT] + _SIDE_HEIGHT + 14
        write(panel, "0", x + _PAD, axis, fill=QUIET)
        write(panel, "time in the cycle →", x + width / 2, axis, text_anchor="middle", fill=QUIET)
        write(
            panel, measured(line["pace"], "pace", subject.units), x + width - _PAD, axis, text_anchor="end", fill=QUIET
        )
    return panel


def _station_in_time(panel: Element, box: Box, station: Document, pace: float) -> None:
    """Its steps stand next to the conveyor, and its name away from it."""
    draw_station(panel, box, station)
    is_left, scale = station["side"] == Side.LEFT, (box.width - 2 * _PAD) / (pace or 1)
    bar, plate = (box.y + box.height - _PAD - _BAR, box.y + 16) if is_left else (box.y + _PAD, box.y + box.height - 16)
    draw_workers(panel, box.x + 15, plate, 1)
    write(panel, station_name(station), box.x + 28, plate + 5, font_size=12, font_weight="bold")
    write(panel, load_in_words(station, pace), box.x + box.width - _PAD, plate + 5, text_anchor="end", fill=QUIET)
    for step in station["tasks"]:
        start, width, look = box.x + _PAD + scale * step["start"], scale * step["time"], look_of(station, step)
        if waiting := step["waiting_time"]:
            gap = Box(start - scale * waiting, bar + _BAR / 4, scale * waiting, _BAR / 2)
            draw_waiting(panel, gap, f"waits {number(waiting)} for the other side")
        group = add(panel, "g")
        add(group, "title", f"{step_tip(step)}, from {number(step['start'])}")
        draw_box(
            group,
            Box(start, bar, width, _BAR),
            fill=look.fill,
            stroke=INK if look.text == INK else "#ffffff",
            stroke_width=0.6,
        )
        for row, text in enumerate(texts := caption_of(step, width - 3, TEXT, 2)):
            y = bar + _BAR / 2 + 10 + 12 * row - 6 * len(texts)
            write(group, text, start + width / 2, y, text_anchor="middle", fill=look.text)
