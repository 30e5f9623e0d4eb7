"""Each station's load, stacked by task, against the cycle time."""

from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from schemas.inputs.metric import Metric
from service.reports.phrases import Document, action_name, count, joined, label, measured, number, purpose
from service.reports.pictures.chart import Chart, mark_figures, new_chart
from service.reports.pictures.svg import ALERT, INK, LOOKS, QUIET, RULE, WIDTH, fitted, in_even_parts
from service.reports.subject import Subject

_STATIONS_IN_A_PANEL, _FEW_STATIONS = 30, 14
_LEFT, _RIGHT, _TOP, _BOTTOM = 112, 66, 40, 44
_TEXT = 11
_HATCH: dict[str, Any] = {"hatch": "///", "hatchcolor": "#9a6700"}


def loads(subject: Subject) -> list[Element]:
    line = subject.line
    name = "cycle time" if subject.request.instance.cycle_time else "largest load"
    marks = [(f"{name} {measured(line['pace'], 'pace', subject.units)}", line["pace"], INK, "solid")]
    marks += [
        (f"target {number(goal['target'])}", goal["target"], ALERT, "dashed")
        for goal in line["goals"]
        if goal["metric"] == Metric.CYCLE_TIME and goal["target"] is not None and goal["target"] <= 2 * line["pace"]
    ]
    row_height = 40 if len(line["stations"]) <= _FEW_STATIONS else 24
    parts = in_even_parts(len(line["stations"]), _STATIONS_IN_A_PANEL)
    return [_panel(line["stations"][part], marks, row_height, subject.titled("time")) for part in parts]


def _panel(
    stations: Sequence[Document], marks: list[tuple[str, float, str, str]], row_height: int, axis: str
) -> Element:
    height, longest = _TOP + row_height * len(stations) + _BOTTOM, 1.01 * max(mark[1] for mark in marks) or 1
    with new_chart(height) as chart:
        box = (_LEFT / WIDTH, _BOTTOM / height, 1 - (_LEFT + _RIGHT) / WIDTH, 1 - (_TOP + _BOTTOM) / height)
        axes = chart.figure.add_axes(box, xlim=(0, longest), ylim=(len(stations) - 0.5, -0.5), xlabel=axis)
        axes.set_yticks(range(len(stations)), [_name(station) for station in stations], color=INK)
        axes.tick_params(axis="y", length=0)
        axes.grid(axis="x")
        mark_figures(axes.xaxis, 8)
        for row, station in enumerate(stations):
            _stack(chart, axes, row, station, (WIDTH - _LEFT - _RIGHT) / longest, lines=row_height // 20)
            axes.text(1.008 * longest, row, number(station["load"]), va="center", size=_TEXT, color=QUIET)
        legend: list[Patch | Line2D] = [
            Patch(
                facecolor=LOOKS[kind].fill,
                edgecolor=INK,
                linewidth=0.6,
                label="⚠ " * (kind == "hazardous") + kind,
                **_HATCH if kind == "hazardous" else {},
            )
            for kind in ("reuse", "recycle", "hazardous")
        ]
        if any(station["tool_time"] for station in stations):
            legend.append(Patch(facecolor=RULE, edgecolor=INK, linewidth=0.6, label="tool time"))
        legend += [axes.axvline(at, color=colour, linestyle=dashes, label=text) for text, at, colour, dashes in marks]
        axes.legend(handles=legend, ncols=len(legend), loc="lower left", bbox_to_anchor=(0, 1), borderpad=0)
        busiest = max(station["load"] for station in stations)
        return chart.panel(f"Loads of {count(len(stations), 'station')}. The largest is {number(busiest)}.")


def _name(station: Document) -> str:
    return f"{'⚠ ' * station['hazardous']}Station {station['number']}"


def _stack(chart: Chart, axes: Axes, row: int, station: Document, scale: float, lines: int) -> None:
    start, in_use = 0.0, set[str]()
    for task in station["tasks"]:
        if new_tools := [tool for tool in task["tools"] if tool not in in_use]:
            in_use.update(new_tools)
            if (tool_time := task["start"] - start) > 1e-9 * task["start"]:
                bar = Rectangle((start, row - 0.25), tool_time, 0.5, facecolor=RULE, edgecolor=INK, linewidth=0.6)
                chart.tip(axes.add_artist(bar), f"{joined(new_tools)}: tool time {number(tool_time)}")
        start, time = task["start"], task["time"]
        look = LOOKS["hazardous" if station["hazardous"] else purpose(task)]
        edge = "#ffffff" if look is LOOKS["recycle"] else INK
        bar = Rectangle((start, row - 0.4), time, 0.8, facecolor=look.fill, edgecolor=edge, linewidth=0.6)
        bar.set(**_HATCH if station["hazardous"] else {})
        chart.tip(axes.add_artist(bar), f"{label(task)}: {action_name(task['action'])}, time {number(time)}")
        if text := _caption(task, time * scale - 4, lines):
            backing = {"facecolor": look.fill, "linewidth": 0, "pad": 1} if station["hazardous"] else None
            caption = axes.text(start + time / 2, row, text, ha="center", va="center", size=_TEXT, bbox=backing)
            caption.set(color=look.text, linespacing=1.05)
            chart.tip(caption, label(task))
        start += time


def _caption(task: Document, width: float, lines: int) -> str:
    """The name if it fits, or else the id, or else as much of the name as is worth reading."""
    name = task["name"] or task["id"]
    for text in (name, task["id"]):
        if " ".join(wrapped := fitted(text, width, _TEXT, lines)) == text:
            return "\n".join(wrapped)
    [cut] = fitted(name, width, _TEXT)
    return cut if len(cut) > 4 else ""
