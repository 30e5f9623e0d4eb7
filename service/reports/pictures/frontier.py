"""The frontier's plans as numbered points, on each pair of metrics that matters."""

from collections.abc import Sequence
from itertools import combinations
from xml.etree.ElementTree import Element

from matplotlib.axes import Axes

from schemas.inputs.metric import Metric
from service.reports.phrases import Document, count, extent, number, words
from service.reports.pictures.chart import Chart, mark_figures, new_chart
from service.reports.pictures.svg import ALERT, INK, LOOKS, QUIET, WIDTH
from service.reports.subject import Subject

_LABEL_ROOM = 26, 15  # pixels between a numbered point and any other
_MANY_PLANS = 150


def frontier(subject: Subject) -> list[Element]:
    if not subject.result.get("plans"):
        return []
    pairs = _pairs(subject.request.goal_metrics)
    across = {1: 1, 2: 2, 4: 2}.get(len(pairs), 3)
    description = f"{count(len(subject.parts), 'plan')}; {extent(subject.result)}."
    return [
        _panel(subject, pairs[start : start + across], across, description) for start in range(0, len(pairs), across)
    ]


def _pairs(metrics: Sequence[Metric]) -> list[tuple[Metric, Metric]]:
    """(up, across). Of more than three metrics, the first is set against each of the others."""
    if len(metrics) == 1:
        return [(metrics[0], Metric.PROFIT if metrics[0] is Metric.STATIONS else Metric.STATIONS)]
    return list(combinations(metrics, 2))[: 3 if len(metrics) == 3 else len(metrics) - 1]


def _panel(subject: Subject, pairs: list[tuple[Metric, Metric]], across: int, description: str) -> Element:
    width, height = WIDTH / across, 420 if across == 1 else 340
    with new_chart(height) as chart:
        for column, pair in enumerate(pairs):
            box = ((column * width + 84) / WIDTH, 46 / height, (width - 98) / WIDTH, 1 - 68 / height)
            _scatter(chart, chart.figure.add_axes(box), subject, *pair)
        return chart.panel(description)


def _scatter(chart: Chart, axes: Axes, subject: Subject, up: Metric, across: Metric) -> None:
    plans, shown = subject.parts, subject.shown_number
    points = [(plan["metrics"][across], plan["metrics"][up]) for plan in plans]
    for axis, metric in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_label_text(f"{subject.titled(metric)}, {'higher' if metric.sign > 0 else 'lower'} is better")
        mark_figures(axis, 4 if axis is axes.xaxis and axes.bbox.width < 250 else 7, whole=metric.is_count)
    axes.grid()
    axes.margins(0.08)
    size = 5 if len(plans) > _MANY_PLANS else 9 if axes.bbox.width > 250 else 7
    for index in sorted(range(1, len(plans) + 1), key=lambda each: each == shown):
        look = {"marker": "D", "markerfacecolor": ALERT, "markersize": 11} if index == shown else {}
        style = {"marker": "o", "markerfacecolor": LOOKS["reuse"].fill, "markersize": size} | look
        [point] = axes.plot(*points[index - 1], markeredgecolor=INK, clip_on=False, **style)  # type: ignore[arg-type]
        chart.tip(point, _describe(index, plans[index - 1], subject), {"data-plan": str(index)})
    for goal in subject.request.goals:
        if goal.metric in (up, across):
            _mark_target(axes, float(goal.target), is_across=goal.metric is across)
    _number_the_points(axes, points, shown)


def _describe(index: int, plan: Document, subject: Subject) -> str:
    figures = (f"{words(metric)} {number(plan['metrics'][metric])}" for metric in subject.request.goal_metrics)
    return f"Plan {index}: {', '.join(figures)}"


def _mark_target(axes: Axes, target: float, is_across: bool) -> None:
    low, high = axes.get_xlim() if is_across else axes.get_ylim()
    if low < target < high:
        (axes.axvline if is_across else axes.axhline)(target, color=QUIET, linestyle="dashed", linewidth=1, zorder=1)
        x, y = (target, 1.0) if is_across else (0.005, target)
        frame = axes.get_xaxis_transform() if is_across else axes.get_yaxis_transform()
        axes.text(
            x, y, "target", transform=frame, size=11, color=QUIET, ha="center" if is_across else "left", va="bottom"
        )


def _number_the_points(axes: Axes, points: list[tuple[float, float]], shown: int | None) -> None:
    """Only where the number has room, above and to the right."""
    axes.autoscale_view()
    pixels, (wide, tall) = axes.transData.transform(points), _LABEL_ROOM
    for index, (x, y) in enumerate(pixels, 1):
        across, up = pixels[:, 0] - x, pixels[:, 1] - y
        if index == shown or ((across > -8) & (across < wide) & (up > -8) & (up < tall + 4)).sum() == 1:
            weight, colour = ("bold", ALERT) if index == shown else ("normal", QUIET)
            axes.annotate(
                str(index), points[index - 1], (6, 5), textcoords="offset points", size=11, weight=weight, color=colour
            )
