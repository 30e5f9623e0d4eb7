"""The variations of a what-if analysis as bars, side by side for each metric."""

from xml.etree.ElementTree import Element

from matplotlib.axes import Axes

from service.reports.phrases import count, number, proof_in_words, words
from service.reports.pictures.chart import Chart, new_chart
from service.reports.pictures.svg import INK, LOOKS, QUIET, RULE, WIDTH, fitted
from service.reports.subject import Subject
from service.reports.what_if import Compared, compared, compared_metrics

_MOST_METRICS = 4
_ROW, _TOP, _NAMES, _BETWEEN = 26, 28, 170, 14  # pixels
_ROOM_FOR_A_FIGURE = 68


def variations(subject: Subject) -> list[Element]:
    if not subject.result.get("variations") or not (metrics := compared_metrics(subject.result)[:_MOST_METRICS]):
        return []
    parts = compared(subject.result)
    height, width = _TOP + _ROW * len(parts) + 6, (WIDTH - _NAMES) / len(metrics)
    with new_chart(height) as chart:
        for column, metric in enumerate(metrics):
            box = ((_NAMES + column * width) / WIDTH, 6 / height, (width - _BETWEEN) / WIDTH, 1 - (_TOP + 6) / height)
            axes = chart.figure.add_axes(box, xticks=[], ylim=(len(parts) - 0.5, -0.5))
            names = [fitted(part.name, _NAMES - 12, 12)[0] for part in parts]
            axes.set_yticks([] if column else range(len(parts)), [] if column else names)
            axes.tick_params(length=0, labelcolor=INK)
            axes.spines[:].set_visible(False)
            axes.set_title(fitted(subject.titled(metric), width - _BETWEEN, 12)[0], loc="left", size=12, color=QUIET)
            _draw_bars(chart, axes, parts, metric, subject.number, says_why=not column)
        return [chart.panel(f"The line as it is, and {count(len(parts) - 1, 'variation')}.")]


def _draw_bars(chart: Chart, axes: Axes, parts: list[Compared], metric: str, shown: int | None, says_why: bool) -> None:
    values = [part.value(metric) for part in parts]
    low, high = (extreme([0, *(value for value in values if value is not None)]) for extreme in (min, max))
    pixel = (high - low or 1) / (axes.bbox.width - _ROOM_FOR_A_FIGURE)
    axes.set_xlim(low, low + pixel * axes.bbox.width)
    axes.axvline(0, color=RULE, linewidth=1)
    for row, (part, value) in enumerate(zip(parts, values, strict=True)):
        if value is None:
            axes.text(4 * pixel, row, proof_in_words(part.result) * says_why, va="center", size=11, color=QUIET)
            continue
        look = LOOKS["recycle" if part.number == shown else "reuse"]
        [bar] = axes.barh(row, value, 0.68, color=look.fill, edgecolor=INK, linewidth=0.6)
        chart.tip(bar, f"{part.name}: {words(metric)} {number(value)}", {"data-plan": str(part.number or 0)})
        axes.text(max(0, value) + 4 * pixel, row, number(value), va="center", size=11)
