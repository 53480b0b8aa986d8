"""Where the nodes, arcs and weights of an envy graph go."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ._picture import MARGIN, Box, Link, Page, Picture, Point, fitted
from ._placing import Placer
from ._style import FAINT, GREY, INK, MEDIUM, ORANGE, PALE, RED, THIN, WHITE
from ._text import number

MOST_IN_ORDER, MOST_ON_A_CIRCLE = 6, 14
Tag = list[tuple[str, str]]  # lines of text, with their colours


class Node(NamedTuple):
    key: Hashable
    name: str
    subsidy: Any  # None where there can be none


class Kind(NamedTuple):
    meaning: str
    colour: str
    weight: float
    dashed: bool = False


class Arcs(NamedTuple):
    kind: Kind
    pairs: list[tuple[int, int]]
    weight: Callable[[int, int], str]


def envy_picture(
    page: Page, nodes: list[Node], kinds: list[Arcs], route: Any, pos: Any, title: str, note: str
) -> Picture:
    picture = Picture(page)
    if title:
        picture.paragraph(title, bold=True)
    em, many = picture.em, len(nodes) > MOST_ON_A_CIRCLE
    radius = em * (max(0.1, min(0.25, 12 / len(nodes))) if many else 0.45)
    tags = [_tag(picture, node, 1 if many else 2, not many) for node in nodes]
    forest = many and pos is None and any(node.subsidy for node in nodes)
    points, angles, region = _arrange(picture, nodes, tags, route, pos, forest, radius)
    for node, point in zip(nodes, points, strict=True):
        fill = ORANGE if node.subsidy else WHITE
        picture.node("ellipse", point, radius, fill, INK, THIN if many else MEDIUM)
    drawn = {pair for arcs in kinds for pair in arcs.pairs}
    links = [
        [_arc(points, pair, arcs.kind, radius, pair[::-1] in drawn, many) for pair in arcs.pairs]
        for arcs in kinds
    ]
    picture.links += [link for group in reversed(links) for link in group]

    placer, named = Placer(picture, region), list(range(len(nodes)))
    if many:  # a few names, where it is clear whose they are
        on_route = {at for arc in route for at in arc}
        gaps = np.linalg.norm(np.array(points)[:, None] - points, axis=2)
        named = [at for at in named if not forest or (gaps[at] < 1.3 * em).sum() == 1]
        named = sorted(named, key=lambda at: (at not in on_route, -(nodes[at].subsidy or 0)))[:8]
    for at in named:
        if not placer.beside(points[at], radius + 1.5, tags[at], angles[at]):
            short = picture.wrap(nodes[at].name, 3 * em, 1)[0]
            placer.beside(points[at], radius + 1.5, [(short, INK)], angles[at])
    shown = [(arcs, group) for arcs, group in zip(kinds, links, strict=True) if group]
    if not forest:
        _write_weights(placer, shown)

    picture.height = region[3] + 0.3 * em
    picture.legend([(group[0], arcs.kind.meaning) for arcs, group in shown])
    picture.paragraph(note)
    picture.height += MARGIN
    return picture


def _tag(picture: Picture, node: Node, lines: int, with_subsidy: bool) -> Tag:
    tag = [(part, INK) for part in picture.wrap(node.name, 0.23 * picture.width, lines)]
    if node.subsidy and with_subsidy:
        tag.append(("+" * (node.subsidy > 0) + number(node.subsidy), RED))
    return tag


def _write_weights(placer: Placer, shown: list[tuple[Arcs, list[Link]]]) -> None:
    """Kind by kind, each only if all of its weights can be read."""
    for rank, (arcs, group) in enumerate(shown):
        look = {"colour": GREY if arcs.kind.colour == FAINT else arcs.kind.colour}
        if len(group) > 30:
            return
        texts = [
            (link, arcs.weight(*pair), look) for link, pair in zip(group, arcs.pairs, strict=True)
        ]
        if not placer.all_on(texts, True) and (rank or not placer.all_on(texts, False)):
            return


def _arrange(
    picture: Picture,
    nodes: list[Node],
    tags: list[Tag],
    route: Any,
    pos: Any,
    forest: bool,
    radius: float,
) -> tuple[list[Point], list[float], Box]:
    """The nodes' places, the directions in which their names go, and the region for all of it."""
    page, em, line, count = picture.page, picture.em, picture.line, len(nodes)
    widest = picture.widest(text for tag in tags for text, _ in tag)
    side = min(widest, page.width / 3) + radius + 2 * MARGIN + 1
    tall, across = line * max(map(len, tags)), page.width - 2 * side
    end = tall + radius + 3
    # Wide names would meet at the top of a circle.
    columns = pos is None and 6 < count <= MOST_ON_A_CIRCLE and widest > 2 * across / count
    if forest:
        height = min(0.8 * page.width, 30 * em)
    elif columns:
        end = tall / 2 + 2
        height = (count + 1) // 2 * (tall + 1.2 * line)
    elif count <= 2 and pos is None:
        height = 2 * end + 1.5 * em * (count - 1)
    else:
        height = 2 * end + (
            min(0.62 * across, 14 * em) if count <= 4 else min(0.9 * across, 28 * em)
        )
    top = picture.height + MARGIN
    if page.height:
        height = max(
            min(height, page.height - top - 4 * line),
            2 * end + 2 * line,
            columns * count * tall / 2 + 4,
        )
    region = (MARGIN, top, page.width - MARGIN, top + height)
    if forest:
        return _forest(picture, nodes, route, region), [-math.pi / 2] * count, region
    keys = [node.key for node in nodes]
    if pos is None:
        ring = [keys[at] for at in _untangled(count, route)] if count > MOST_IN_ORDER else keys
        pos = _two_columns(ring) if columns else _circle(ring)
    points = fitted(pos, keys, (side, top + end, page.width - side, top + height - end))
    outwards = np.subtract(points, np.mean(points, axis=0)) * (1, not columns)
    return points, np.arctan2(outwards[:, 1], outwards[:, 0]).tolist(), region


def _untangled(count: int, route: Any) -> list[int]:
    """Depth first from the paths' ends: in this order around a ring, no two paths cross."""
    trees = nx.empty_graph(count, nx.DiGraph)
    trees.add_edges_from((j, i) for i, j in route)
    starts = sorted(trees, key=trees.in_degree)  # a cycle has no end, so it comes last
    trees.add_edges_from((-1, at) for at in starts)
    return list(nx.dfs_preorder_nodes(trees, -1))[1:]


def _two_columns(keys: list[Hashable]) -> dict[Hashable, Point]:
    """Down the right side and up the left, slightly bowed."""
    right = (len(keys) + 1) // 2
    ys = [*np.linspace(1, -1, right), *np.linspace(-1, 1, len(keys) - right)]
    return {
        key: ((1 if at < right else -1) * (1 - 0.1 * y * y), y)
        for at, (key, y) in enumerate(zip(keys, ys, strict=True))
    }


def _circle(keys: list[Hashable]) -> dict[Hashable, Point]:
    """Clockwise, and level at the bottom."""
    count = len(keys)
    first = math.pi / 2 + (math.pi / count if count % 2 == 0 else 0)
    angles = first - 2 * math.pi * np.arange(count) / count
    return {
        key: (round(math.cos(a), 9), round(math.sin(a), 9))
        for key, a in zip(keys, angles, strict=True)
    }


def _forest(picture: Picture, nodes: list[Node], route: Any, region: Box) -> list[Point]:
    """The trees of longest paths side by side, each agent at the height of her subsidy."""
    order = _untangled(len(nodes), route)
    amounts = [Fraction(node.subsidy) for node in nodes]
    low, high = min(Fraction(0), *amounts), max(Fraction(0), *amounts)
    ticks = [
        number(node)
        for node in (max(n.subsidy for n in nodes), min(0, *(n.subsidy for n in nodes)))
    ]
    left = region[0] + picture.widest(ticks) + 0.5 * picture.em
    top, bottom = region[1] + 2.4 * picture.line, region[3] - 0.6 * picture.line
    picture.write("subsidy", (region[0], region[1] + picture.line / 2), "left", GREY)
    for text, y in zip(ticks, (top, bottom), strict=True):
        picture.write(text, (left - 0.5 * picture.em, y), "right", GREY)
        picture.links.append(Link((left - 2, y), (region[2], y), PALE))
    step, column = (
        (region[2] - left - picture.em) / len(nodes),
        {at: k for k, at in enumerate(order)},
    )
    return [
        (
            left + step * (column[at] + 1),
            bottom + (top - bottom) * float((amount - low) / (high - low)),
        )
        for at, amount in enumerate(amounts)
    ]


def _arc(
    points: list[Point], pair: tuple[int, int], kind: Kind, radius: float, mutual: bool, many: bool
) -> Link:
    """Opposite arcs bend apart, and so does one that would run through a third node."""
    start, end = np.array(points[pair[0]]), np.array(points[pair[1]])
    weight = min(kind.weight, MEDIUM) if many else kind.weight
    link = Link(points[pair[0]], points[pair[1]], kind.colour, weight, kind.dashed, True)
    others, middle = np.delete(points, pair, axis=0), (start + end) / 2
    length = np.hypot(*(end - start))
    normal = (end - start)[::-1] * (1, -1) / (length or 1)

    def bent(radii: float) -> Link:
        bend = np.clip(radii * radius, -0.3 * length, 0.3 * length)
        return replace(link, control=tuple(middle + bend * normal)) if radii else link

    def clearance(arc: Link) -> float:
        gaps = np.linalg.norm(arc.points(np.linspace(0, 1, 50))[:, None] - others, axis=2)
        return gaps.min(initial=2.4 * radius)

    inwards = 1 if np.dot(np.mean(points, axis=0) - middle, normal) >= 0 else -1
    bends = [8.0] if len(points) == 2 else [4.4, 7, 2.5]
    bends = bends if mutual else [0, 6 * inwards, 12 * inwards, -6 * inwards]
    link = bent(bends[0]) if many else max(map(bent, bends), key=clearance)
    return link.trimmed(radius + 0.5, radius + 1)
