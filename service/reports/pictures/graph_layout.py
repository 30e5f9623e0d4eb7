"""Places boxes in given columns and routes links between them, with Graphviz. It never sees a user's text."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

GAP = 38
_POINTS_PER_INCH = 72

Point = tuple[float, float]


class GraphvizMissingError(Exception):
    pass


class Route(NamedTuple):
    curve: list[Point]  # a start, and then three points for each cubic piece
    tip: Point


class Geometry(NamedTuple):
    centres: dict[int, Point]
    routes: list[Route]
    width: float
    height: float


def lay_out(
    columns: Sequence[Sequence[int]], width: float, heights: Sequence[float], links: Sequence[tuple[int, int]]
) -> Geometry:
    try:
        import pygraphviz  # its wheel links to system libraries that a minimal Linux lacks
    except (ImportError, OSError) as error:
        raise GraphvizMissingError(
            f"The precedence picture cannot be drawn on this machine ({error}). "
            "On Debian, install libexpat1, libglib2.0-0, libx11-6, libxext6 and libxrender1."
        ) from None
    graph = pygraphviz.AGraph(directed=True, strict=False, rankdir="LR", ranksep=GAP / _POINTS_PER_INCH, nodesep=0.3)
    graph.node_attr.update(shape="box", fixedsize="true", label="", width=width / _POINTS_PER_INCH)
    graph.edge_attr.update(arrowsize=0.8)
    column_of = {box: index for index, boxes in enumerate(columns) for box in boxes}
    for boxes in columns:
        for box in boxes:
            graph.add_node(box, height=heights[box] / _POINTS_PER_INCH)
        graph.add_subgraph(boxes, rank="same")
    for left, right in pairwise(columns):  # these keep the columns in order
        graph.add_edge(left[0], right[0], key="order", style="invis", weight=2)
    for start, end in links:
        graph.add_edge(start, end, key=f"{start} {end}", constraint=column_of[start] <= column_of[end])
    graph.layout("dot")

    _, _, right_edge, top = map(float, graph.graph_attr["bb"].split(","))

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return x, top - y

    routes = []
    for start, end in links:
        tip, *curve = map(point, graph.get_edge(start, end, f"{start} {end}").attr["pos"].split())
        routes.append(Route(curve, tip))
    return Geometry({box: point(graph.get_node(box).attr["pos"]) for box in column_of}, routes, right_edge, top)
