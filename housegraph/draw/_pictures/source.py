"""A reduction's source graph, with its solution, and its place beside the instance."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import networkx as nx

from ...reduction._source import Names
from .._render.picture import MARGIN, Link, Picture, Point, fitted
from .._render.style import CHOSEN, INK, MEDIUM, PAPER, THICK, THIN


class Vertices(NamedTuple):
    """``marks`` is the short text by which each is known, and ``key`` explains them."""

    marks: dict[Hashable, str]
    key: str
    chosen: set[Hashable]

    def radius(self, picture: Picture) -> float:
        return max(0.75 * picture.em, picture.widest(self.marks.values()) / 2 + 1.5)

    def draw(self, picture: Picture, v: Hashable, at: Point, radius: float, *keys: Any) -> None:
        labelled = 2 * radius >= max(picture.line, picture.widest(self.marks.values()) + 1)
        heavy = THICK if labelled else MEDIUM
        plain = PAPER, INK, heavy / 2 if labelled else THIN
        look = (CHOSEN, INK, heavy) if v in self.chosen else plain
        picture.node("ellipse", at, radius, *look, keys=[*keys, ("vertex", v)])
        if labelled:
            picture.write(self.marks[v], at)


def vertices_of(picture: Picture, names: dict[Hashable, str], chosen: Any) -> Vertices:
    """Their own names if these fit in a circle; otherwise numbers."""
    if picture.widest(names.values()) <= picture.measure("0000") - 1:
        return Vertices(names, "", chosen)
    marks = {v: str(at) for at, v in enumerate(names, 1)}
    key = ", ".join(f"{marks[v]}\xa0=\xa0{text}" for v, text in names.items())
    return Vertices(marks, key if len(names) <= 16 else "Vertices are numbered in order.", chosen)


def names_of(picture: Picture, graph: nx.Graph) -> dict[Hashable, str]:
    look, renamed = picture.look, picture.look.labels or {}
    return {v: look.name(v if v in renamed else text) for v, text in Names(graph).short.items()}


def graph_panel(
    picture: Picture,
    graph: nx.Graph,
    vertices: Vertices,
    pos: Any,
    height: float,
    edge: Callable[[Hashable, Hashable, Link], list[Link]],
) -> None:
    """``edge`` gives the lines for two vertices, from a plain one between them."""
    em, top, radius = picture.em, picture.height, vertices.radius(picture)
    side = radius + 0.3 * em + MARGIN
    box = (side, top + side + 0.3 * em, picture.width - side, top + height - side)
    points = dict(zip(graph, fitted(pos, list(graph), box, keep_shape=True), strict=True))
    spots = list(points.values())
    gaps = (max(abs(a[0] - b[0]), abs(a[1] - b[1])) for k, a in enumerate(spots) for b in spots[:k])
    radius = min(radius, max(0.5 * min(gaps, default=2 * radius), 0.25 * em))
    weight = MEDIUM if len(graph.edges) < 40 else THIN
    for x, y in graph.edges:
        picture.links += edge(x, y, Link(points[x], points[y], INK, weight).trimmed(radius, radius))
    for v, at in points.items():
        vertices.draw(picture, v, at, radius)
    picture.height += height


def panels(picture: Picture, share: float, titles: Any, backward: bool) -> tuple[Picture, Picture]:
    """For the source and for the instance, under titles that come in the order of the argument."""
    width, height, beside = picture.width, picture.page.height, picture.width >= 40 * picture.em
    source = picture.panel(share * width if beside else width)
    height = height and height - picture.line * (2.5 + 3 * (picture.look.caption is True))
    instance = picture.panel(width - source.width - 1.5 * picture.em if beside else width, height)
    for at, panel in enumerate((instance, source) if backward else (source, instance)):
        panel.title(titles[at], at)
    return source, instance


def side_by_side(picture: Picture, source: Picture, instance: Picture, backward: bool) -> None:
    """In the order of the argument; one above the other if the page is narrow."""
    first, second = (instance, source) if backward else (source, instance)
    picture.insert(first, 0, 0)
    if first.width < picture.width:
        picture.insert(second, picture.width - second.width, 0)
    else:
        picture.insert(second, 0, picture.height + picture.em / 2)
