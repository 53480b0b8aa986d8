"""A reduction's source graph, with its solution, and its place beside the instance."""

from collections.abc import Callable, Hashable
from itertools import combinations
from string import ascii_letters
from typing import NamedTuple

import networkx as nx

from ...reduction._catalogue.vertex_cover import Names
from .._render.look import Key, Positions
from .._render.marks import Link, Paint, Point
from .._render.picture import MARGIN, Picture, fitted
from .._render.style import CHOSEN, INK, MEDIUM, PAPER, THICK, THIN

MOST_IN_KEY = 16


class Vertices(NamedTuple):
    """``marks`` is the short text by which each is known, and ``key`` explains them."""

    marks: dict[Hashable, str]
    key: str
    chosen: set[Hashable]

    def radius(self, picture: Picture) -> float:
        return max(0.75 * picture.em, picture.widest(self.marks.values()) / 2 + 1.5)

    def draw(self, picture: Picture, v: Hashable, at: Point, radius: float, *keys: Key) -> None:
        labelled = 2 * radius >= max(picture.line, picture.widest(self.marks.values()) + 1)
        if v in self.chosen:
            paint = Paint(CHOSEN, INK, THICK if labelled else MEDIUM)
        else:
            paint = Paint(PAPER, INK, MEDIUM if labelled else THIN)
        picture.node("ellipse", at, radius, paint, [*keys, ("vertex", v)])
        if labelled:
            picture.write(self.marks[v], at)


def vertices_of(picture: Picture, names: dict[Hashable, str], chosen: set[Hashable]) -> Vertices:
    """Their own names if these fit in a circle; otherwise numbers."""
    if picture.widest(names.values()) <= picture.measure("0000") - 1:
        return Vertices(names, "", chosen)
    marks = {v: str(at) for at, v in enumerate(names, 1)}
    if len(names) > MOST_IN_KEY:
        return Vertices(marks, "Vertices are numbered in order.", chosen)
    key = ", ".join(f"{marks[v]}\xa0=\xa0{text}" for v, text in names.items())
    return Vertices(marks, key, chosen)


def names_of(picture: Picture, graph: nx.Graph) -> dict[Hashable, str]:
    renamed = picture.look.labels or {}
    short = Names(graph).short
    names = {v: picture.look.name(v if v in renamed else text) for v, text in short.items()}
    return {v: picture.look.symbol(x) if x in set(ascii_letters) else x for v, x in names.items()}


def graph_panel(
    picture: Picture,
    graph: nx.Graph,
    vertices: Vertices,
    pos: Positions,
    height: float,
    lines: Callable[[Hashable, Hashable, Link], list[Link]],
) -> None:
    """``lines`` gives the links for an edge, from a plain one between its two vertices."""
    em, top = picture.em, picture.height
    radius = vertices.radius(picture)
    side = radius + 0.3 * em + MARGIN
    box = (side, top + side + 0.3 * em, picture.width - side, top + height - side)
    points = dict(zip(graph, fitted(pos, list(graph), box, keep_shape=True), strict=True))
    gaps = (max(abs(a[0] - b[0]), abs(a[1] - b[1])) for a, b in combinations(points.values(), 2))
    radius = min(radius, max(0.5 * min(gaps, default=2 * radius), 0.25 * em))
    weight = MEDIUM if len(graph.edges) < 40 else THIN
    for x, y in graph.edges:
        if x != y:
            plain = Link(points[x], points[y], INK, weight).trimmed(radius, radius)
            picture.links += lines(x, y, plain)
    for v, at in points.items():
        vertices.draw(picture, v, at, radius)
    picture.height += height


def panels(
    picture: Picture, share: float, titles: tuple[str, str], backward: bool
) -> tuple[Picture, Picture]:
    """For the source and for the instance, under titles that come in the order of the argument.

    The source gets this ``share`` of the width, unless the page is narrow.
    """
    height = picture.page.height
    if height:
        lines_below = 5.5 if picture.look.caption is True else 2.5
        height -= lines_below * picture.line
    if picture.width >= 40 * picture.em:
        source = picture.panel(share * picture.width)
        instance = picture.panel(picture.width - source.width - 1.5 * picture.em, height)
    else:
        source = picture.panel(picture.width)
        instance = picture.panel(picture.width, height)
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
