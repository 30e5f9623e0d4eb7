"""Each station's load, stacked by task, against the cycle time."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import blended_transform_factory

from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from service.reports.phrases import (
    Document,
    action_name,
    chance,
    count,
    has_chances,
    joined,
    label,
    measured,
    number,
    printable,
    purposes,
    short_load,
)
from service.reports.pictures.chart import Chart, mark_figures, new_chart
from service.reports.pictures.svg import (
    ALERT,
    INK,
    LOOKS,
    QUIET,
    RULE,
    WIDTH,
    caption_of,
    fitted,
    in_even_parts,
    look_of,
)
from service.reports.subject import Subject

_STATIONS_IN_A_PANEL, _FEW_STATIONS = 30, 14
_LEFT, _RIGHT, _TOP, _BOTTOM = 112, 66, 40, 44
_TEXT = 11
_HATCH: dict[str, Any] = {"hatch": "///", "hatchcolor": "#9a6700"}
_TOOL_TIME: dict[str, Any] = {"facecolor": RULE, "edgecolor": INK, "linewidth": 0.6}
_CHANGEOVER: dict[str, Any] = {"facecolor": "#ee7fb0", "edgecolor": INK, "linewidth": 0.6}
_WAITING_TIME: dict[str, Any] = {
    "facecolor": "#ffffff",
    "edgecolor": ALERT,
    "linewidth": 0.8,
    "hatch": "xxx",
    "hatchcolor": ALERT,
}
_SAFETY_TIME: dict[str, Any] = {
    "facecolor": "#ffffff",
    "edgecolor": INK,
    "linewidth": 0.6,
    "hatch": "....",
    "hatchcolor": QUIET,
}
_OTHER_TIMES = {
    "changeover_time": ("changeover", _CHANGEOVER),
    "tool_time": ("tool time", _TOOL_TIME),
    "waiting_time": ("waiting time", _WAITING_TIME),
    "safety_time": ("safety time", _SAFETY_TIME),
}
_MOST_IN_A_LEGEND_ROW = 6
# With more products than marks, all get the same tick, and only its tooltip names the product.
_PRODUCT_MARKS = (("o", "#0b5cad"), ("s", "#b3541e"), ("^", "#6b3fa0"), ("D", "#1d6b58"), ("v", "#a3195b"), ("P", INK))
_PRODUCT_STRIP, _LEGEND_ROW, _WIDER = 10, 20, 54


class _Style(NamedTuple):
    """What all panels of one line have in common. Lengths are in pixels."""

    marks: list[tuple[str, float, str, str]]  # upright lines: a label, a time, a colour and dashes
    products: list[str]
    bar_row: int  # the height of a row, without the strip for its products
    longest: float
    axis: str
    shows_chances: bool
    has_long_names: bool

    @property
    def row(self) -> int:
        return self.bar_row + _PRODUCT_STRIP * bool(self.products)

    @property
    def bar(self) -> float:
        """Its height, as a share of the row's."""
        return 0.8 * self.bar_row / self.row

    @property
    def sides(self) -> tuple[int, int]:
        return _LEFT + _WIDER * self.has_long_names, _RIGHT + _WIDER * self.shows_chances


def loads(subject: Subject) -> list[Element]:
    line, stations = subject.line, subject.line["stations"]
    name = "cycle time allowed" if subject.request.instance.cycle_time else "largest load"
    marks = [(f"{name} {measured(line['pace'], 'pace', subject.units)}", line["pace"], INK, "solid")]
    marks += [
        (f"target {number(goal['target'])}", goal["target"], ALERT, "dashed")
        for goal in line["goals"]
        if goal["metric"] == Metric.CYCLE_TIME and goal["target"] is not None and goal["target"] <= 2 * line["pace"]
    ]
    products = (line["layout"] != Layout.PARALLEL and line["products"]) or []  # parallel lines add up to the load
    shows_workers = any(station["workers"] > 1 for station in stations)
    style = _Style(
        marks=marks,
        products=[product["id"] for product in products],
        bar_row=40 if len(stations) <= _FEW_STATIONS else 24,
        longest=1.01 * max([*(mark[1] for mark in marks), *(product["largest_load"] for product in products)]) or 1,
        axis=subject.titled("time", "Time, divided by the station's workers" if shows_workers else "Time"),
        shows_chances=has_chances(line),
        has_long_names=shows_workers or line["layout"] == Layout.TWO_SIDED,
    )
    return [_panel(stations[part], style) for part in in_even_parts(len(stations), _STATIONS_IN_A_PANEL)]


def _panel(stations: Sequence[Document], style: _Style) -> Element:
    further_rows = _legend_rows(stations, style) - (0 if style.products else 1)
    top, (left, right) = _TOP + _LEGEND_ROW * further_rows, style.sides
    height = top + style.row * len(stations) + _BOTTOM
    with new_chart(height) as chart:
        box = (left / WIDTH, _BOTTOM / height, 1 - (left + right) / WIDTH, 1 - (top + _BOTTOM) / height)
        strip = _PRODUCT_STRIP * bool(style.products) / style.row / 2  # the bars stand this far above the rows' middles
        limits: dict[str, Any] = {"xlim": (0, style.longest), "ylim": (len(stations) - 0.5 + strip, strip - 0.5)}
        axes = chart.figure.add_axes(box, xlabel=style.axis, **limits)
        axes.set_yticks(range(len(stations)), [_name(station) for station in stations], color=INK)
        axes.tick_params(axis="y", length=0)
        axes.grid(axis="x")
        mark_figures(axes.xaxis, 8)
        for row, station in enumerate(stations):
            _stack(chart, axes, row, station, style)
            _mark_products(chart, axes, row + style.bar / 2 + 1.1 * strip, station, style)
            axes.text(1.008 * style.longest, row, short_load(station), va="center", size=_TEXT, color=QUIET)
        if style.shows_chances:
            _list_chances(axes, stations)
        _add_legends(chart, axes, stations, style)
        busiest = max(station["load"] for station in stations)
        return chart.panel(f"Loads of {count(len(stations), 'station')}. The largest is {number(busiest)}.")


def _name(station: Document) -> str:
    workers = f" ({station['workers']} workers)" * (station["workers"] > 1)
    side = f" ({station['position']} {station['side']})" if station["side"] else ""
    return f"{'⚠ ' * station['hazardous']}Station {station['number']}{workers}{side}"


def _list_chances(axes: Axes, stations: Sequence[Document]) -> None:
    at_the_edge = blended_transform_factory(axes.figure.transFigure, axes.transData)
    texts = {-0.7: "on time"} | {row: chance(station["on_time_chance"]) for row, station in enumerate(stations)}
    for row, text in texts.items():
        axes.text(0.995, row, text, transform=at_the_edge, ha="right", va="center", size=_TEXT, color=QUIET)


def _patches(stations: Sequence[Document]) -> list[Patch]:
    """Returns the legend's entries for what the bars are made of."""
    patches = [
        Patch(
            facecolor=LOOKS[kind].fill,
            edgecolor=INK,
            linewidth=0.6,
            label="⚠ " * (kind == "hazardous") + kind,
            **_HATCH if kind == "hazardous" else {},
        )
        for kind in (*purposes(stations), "hazardous")
    ]
    for name, (text, look) in _OTHER_TIMES.items():
        if any(station[name] for station in stations):
            patches.append(Patch(label=text, **look))
    return patches


def _legend_rows(stations: Sequence[Document], style: _Style) -> int:
    """The row for the products is not counted."""
    return 1 if len(_patches(stations)) + len(style.marks) <= _MOST_IN_A_LEGEND_ROW else 2


def _add_legends(chart: Chart, axes: Axes, stations: Sequence[Document], style: _Style) -> None:
    marked = [axes.axvline(at, color=colour, linestyle=dashes, label=text) for text, at, colour, dashes in style.marks]
    legend, rows = [*_patches(stations), *marked], _legend_rows(stations, style)
    close = {"columnspacing": 1, "handlelength": 1.4, "handletextpad": 0.5} if len(legend) > 5 else {}
    above: dict[str, Any] = {"loc": "lower left", "borderpad": 0, "bbox_transform": axes.transAxes, **close}
    axes.legend(handles=legend, ncols=math.ceil(len(legend) / rows), bbox_to_anchor=(0, 1), **above)
    if style.products:
        named = style.products if len(style.products) <= len(_PRODUCT_MARKS) else ["each product"]
        texts = [f"load on {fitted(each, 560 / len(named) - 40, _TEXT)[0]}" for each in named]
        marks = [Line2D([], [], **_product_mark(index, style)) for index in range(len(named))]
        raised = 1 + rows * _LEGEND_ROW / (style.row * len(stations))
        above.update(columnspacing=0.8, handletextpad=0)
        chart.figure.legend(marks, texts, ncols=len(named), bbox_to_anchor=(0, raised), **above)


def _product_mark(index: int, style: _Style) -> dict[str, Any]:
    marker, colour = _PRODUCT_MARKS[index] if len(style.products) <= len(_PRODUCT_MARKS) else ("|", INK)
    return {
        "marker": marker,
        "color": colour,
        "markerfacecolor": "none",
        "markersize": 6.5,
        "linestyle": "none",
        "clip_on": False,
    }


def _mark_products(chart: Chart, axes: Axes, height: float, station: Document, style: _Style) -> None:
    own = station["products"] if style.products else []
    tips = [f"{printable(each['id'])}: load {number(each['load'])}" for each in own]
    if len(own) > len(_PRODUCT_MARKS):  # one artist, since thousands would be slow to draw
        chart.tip(
            axes.add_artist(Line2D([each["load"] for each in own], [height] * len(own), **_product_mark(0, style))),
            "; ".join(tips),
        )
        return
    for index, (each, tip) in enumerate(zip(own, tips, strict=True)):
        chart.tip(axes.add_artist(Line2D([each["load"]], [height], **_product_mark(index, style))), tip)


def _stack(chart: Chart, axes: Axes, row: int, station: Document, style: _Style) -> None:
    """The steps' times are divided by the workers, so that the stack ends at the load."""
    start, in_use, workers = 0.0, set[str](), station["workers"]
    scale = (WIDTH - sum(style.sides)) / style.longest / workers

    def draw(begins: float, lasts: float, height: float, tip: str, **look: Any) -> None:
        bar = Rectangle((begins / workers, row - height / 2), lasts / workers, height, **look)
        chart.tip(axes.add_artist(bar), tip)

    def draw_changeover(begins: float, changeover: Document | None, kind: str) -> float:
        """Returns when it ends."""
        if not (changeover and changeover["time"]):
            return begins
        lasts: float = changeover["time"]
        tip = printable(f"{kind} from {changeover['from']} to {changeover['to']}, time {number(lasts)}")
        draw(begins, lasts, style.bar * 5 / 8, tip, **_CHANGEOVER)
        return begins + lasts

    for task in station["tasks"]:
        start = draw_changeover(start, task["changeover"], "changeover")
        if waiting := task["waiting_time"]:
            draw(start, waiting, style.bar * 5 / 8, f"waits {number(waiting)} for the other side", **_WAITING_TIME)
        elif (tool_time := task["start"] - start) > 1e-9 * task["start"]:
            new_tools = [tool for tool in task["tools"] if tool not in in_use] or task["tools"]
            draw(
                start, tool_time, style.bar * 5 / 8, f"{joined(new_tools)}: tool time {number(tool_time)}", **_TOOL_TIME
            )
        in_use.update(task["tools"])
        start, time = task["start"], task["time"]
        look = look_of(station, task)
        edge, hatch = "#ffffff" if look.text == "#ffffff" else INK, _HATCH if station["hazardous"] else {}
        tip = f"{label(task)}: {action_name(task['action'])}, time {number(time)}"
        draw(start, time, style.bar, tip, facecolor=look.fill, edgecolor=edge, linewidth=0.6, **hatch)
        if text := "\n".join(caption_of(task, time * scale - 4, _TEXT, style.bar_row // 20)):
            backing = {"facecolor": look.fill, "linewidth": 0, "pad": 1} if station["hazardous"] else None
            caption = axes.text(
                (start + time / 2) / workers, row, text, ha="center", va="center", size=_TEXT, bbox=backing
            )
            caption.set(color=look.text, linespacing=1.05)
            chart.tip(caption, label(task))
        start += time
    start = draw_changeover(start, station["return_changeover"], "return changeover")
    if safety := station["safety_time"]:
        draw(start, safety, style.bar * 5 / 8, f"safety time {number(safety)}", **_SAFETY_TIME)
