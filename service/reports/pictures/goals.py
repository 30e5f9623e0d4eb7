"""How each goal fared: a bar against a precise target, or a point on a fuzzy goal's membership function."""

from xml.etree.ElementTree import Element

from matplotlib.axes import Axes

from schemas.inputs.metric import Metric
from schemas.inputs.units import Units
from service.reports.phrases import Document, measured, number, outcome, titled, words
from service.reports.pictures.chart import mark_figures, new_chart
from service.reports.pictures.svg import ALERT, INK, LOOKS, QUIET, WIDTH
from service.reports.subject import Subject

_IN_A_ROW, _ROW_HEIGHT = 3, 190
_MET = LOOKS["recycle"].fill


def goals(subject: Subject) -> list[Element]:
    listed = [goal for goal in subject.line["goals"] if goal["target"] is not None]
    if not listed:
        return []
    columns = 2 if len(listed) in (1, 2, 4) else _IN_A_ROW
    height, width = _ROW_HEIGHT * -(-len(listed) // columns), WIDTH / columns
    with new_chart(height) as chart:
        for index, goal in enumerate(listed):
            left, top = width * (index % columns), height - _ROW_HEIGHT * (index // columns)
            axes = chart.figure.add_axes(
                ((left + 40) / WIDTH, (top - _ROW_HEIGHT + 34) / height, (width - 70) / WIDTH, 88 / height)
            )
            _draw(axes, goal)
            heading = f"{titled(goal['metric'], Units())}: {measured(goal['value'], goal['metric'], subject.units)}"
            chart.figure.text((left + 40) / WIDTH, (top - 18) / height, heading, weight="bold", size=13)
            chart.figure.text((left + 40) / WIDTH, (top - 36) / height, _verdict(goal), color=_colour(goal))
        return [chart.panel("Goals. " + " ".join(f"{words(goal['metric'])} {outcome(goal)}." for goal in listed))]


def _verdict(goal: Document) -> str:
    if "membership" in goal:
        return f"{'✓ met' if goal['achieved'] else '✗ missed'}, {goal['membership']:.0%} satisfied"
    return "✓ met" if goal["achieved"] else f"✗ missed by {number(goal['shortfall'])}"


def _colour(goal: Document) -> str:
    return _MET if goal["achieved"] else ALERT


def _draw(axes: Axes, goal: Document) -> None:
    target, value, sign = goal["target"], goal["value"], Metric(goal["metric"]).sign
    points = (target, value, goal.get("limit", 0))
    margin = 0.18 * (max(points) - min(points)) or 1
    low, high = min(points) - margin, max(points) + margin
    low = low if "limit" in goal or min(points) < 0 else 0
    best, worst = (high, low) if sign > 0 else (low, high)
    axes.set(xlim=(low, high), ylim=(-0.08, 1.08))
    mark_figures(axes.xaxis, 3, whole=Metric(goal["metric"]).is_count)
    if "limit" in goal:
        curve = [worst, goal["limit"], target, best], [0, 0, 1, 1]
        axes.fill_between(*curve, color=LOOKS["reuse"].fill, linewidth=0)
        axes.plot(*curve, color=INK, linewidth=1.5)
        axes.set_yticks([0, 0.5, 1], ["0%", "50%", "100%"])
        axes.vlines(value, -0.08, goal["membership"], color=_colour(goal), linestyle="dotted")
        axes.plot(
            value,
            goal["membership"],
            "o" if goal["achieved"] else "X",
            color=_colour(goal),
            markersize=11,
            clip_on=False,
        )
        levels = f"target {number(target)}, worst acceptable {number(goal['limit'])}"
    else:
        axes.axvspan(target, best, color=LOOKS["reuse"].fill, linewidth=0)
        axes.barh(0.5, value, 0.36, color=_colour(goal))
        axes.axvline(target, color=INK, linewidth=1.5)
        axes.set_yticks([])
        levels = f"target: at {'least' if sign > 0 else 'most'} {number(target)}"
    axes.set_title(levels, loc="left", size=12, color=QUIET)
