"""Where the nodes, arcs and weights of an envy graph go."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .forest import forest_of_rows, untangled
from .look import Key
from .picture import MARGIN, Box, Link, Picture, Point, fitted
from .placing import Placer
from .style import HELD, INK, MEDIUM, MUTED, PAID, PAPER, SUBSIDY, THIN
from .text import number

MOST_IN_ORDER, MOST_WITH_HOUSES, MOST_ON_A_CIRCLE, MOST_NAMED = 6, 8, 14, 60
Tag = list[tuple[str, str]]  # lines of text, with their colours


class Node(NamedTuple):
    key: Hashable
    keys: list[Key]
    name: str
    house: str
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


def network_panel(
    picture: Picture, nodes: list[Node], kinds: list[Arcs], route: Any, pos: Any
) -> list[Any]:
    """Returns the entries of its legend."""
    em, many = picture.em, len(nodes) > MOST_ON_A_CIRCLE
    radius = em * (max(0.1, min(0.3, 12 / len(nodes))) if many else 0.45)
    short_names = picture.widest(x for node in nodes for x in (node.name, node.house)) < 4 * em
    houses = len(nodes) <= (MOST_WITH_HOUSES if short_names else MOST_IN_ORDER)
    tags = [_tag(picture, node, len(nodes), houses) for node in nodes]
    if forest := many and pos is None and any(node.subsidy for node in nodes):
        names, amounts = [node.name for node in nodes], [node.subsidy for node in nodes]
        points = forest_of_rows(picture, names, amounts, route)
    else:
        points, angles, region = _arrange(picture, nodes, tags, route, pos, radius)
    for node, point in zip(nodes, points, strict=True):
        look = PAID if node.subsidy else PAPER, INK, THIN if many else MEDIUM
        picture.node("ellipse", point, radius, *look, keys=node.keys)
    drawn = {pair for arcs in kinds for pair in arcs.pairs}
    extent = (
        picture.widest(text for tag in tags for text, _ in tag),
        picture.line * max(map(len, tags)),
    )
    reach = None if many else (0.0, 0.0) if pos is None else extent
    links = [
        [_arc(points, pair, arcs.kind, radius, pair[::-1] in drawn, reach) for pair in arcs.pairs]
        for arcs in kinds
    ]
    picture.links += [link for group in reversed(links) for link in group]
    shown = [(arcs, group) for arcs, group in zip(kinds, links, strict=True) if group]
    if not forest:
        placer = Placer(picture, region)
        for node, point, tag, angle in zip(nodes[:MOST_NAMED], points, tags, angles, strict=False):
            if not placer.beside(point, radius + 2.5, tag, angle):
                short = picture.wrap(node.name, 3 * em, 1)[0]
                placer.beside(point, radius + 1.5, [(short, INK)], angle)
        _write_weights(placer, shown, pos is not None)
        picture.height = region[3]
    return [(group[0], arcs.kind.meaning) for arcs, group in shown]


def _tag(picture: Picture, node: Node, count: int, houses: bool) -> Tag:
    """The name, the house held and the subsidy; or as many of them as there is room for."""
    room, lines = 0.23 * picture.width, 1 if count > MOST_ON_A_CIRCLE else 2
    tag = [(part, INK) for part in picture.wrap(node.name, room, lines)]
    if node.house and houses:
        tag.append((picture.wrap(node.house, room, 1)[0], HELD))
    if node.subsidy is not None and count <= MOST_ON_A_CIRCLE:
        amount = "+" * (node.subsidy >= 0) + number(node.subsidy)
        tag.append((amount, SUBSIDY if node.subsidy else MUTED))
    return tag


def _write_weights(placer: Placer, shown: list[tuple[Arcs, list[Link]]], placed: bool) -> None:
    """Kind by kind, each only if all its weights fit. ``placed`` nodes leave less choice."""
    for rank, (arcs, group) in enumerate(shown):
        look = {"colour": arcs.kind.colour}
        if len(group) > 30:
            return
        texts = [
            (link, arcs.weight(*pair), look) for link, pair in zip(group, arcs.pairs, strict=True)
        ]
        if not placer.all_on(texts, True) and (
            (rank and not placed) or not placer.all_on(texts, False)
        ):
            return


def _arrange(
    picture: Picture,
    nodes: list[Node],
    tags: list[Tag],
    route: Any,
    pos: Any,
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
    if columns:
        end = tall / 2 + 2
        height = (count + 1) // 2 * (tall + 1.2 * line)
    elif count <= 2 and pos is None:
        height = 2 * end + 1.5 * em * (count - 1)
    else:
        height = 2 * end + (
            min(0.62 * across, 14 * em) if count <= 4 else min(0.9 * across, 28 * em)
        )
    if pos is None and count == 4:  # the names are level with the nodes
        height, end = height - 0.8 * tall, end - 0.4 * tall
    upright = (
        pos is not None
        and not np.ptp(fitted(pos, [node.key for node in nodes], (0, 0, 1, 1)), axis=0)[0]
    )
    if upright:
        height = max(height, min(2 * end + 2.2 * tall * (count - 1), 50 * em))
    top = picture.height + MARGIN
    if page.height:
        height = max(
            min(height, page.height - top - 4 * line),
            2 * end + 2 * line,
            columns * count * tall / 2 + 4,
        )
    region = (MARGIN, top, page.width - MARGIN, top + height)
    keys = [node.key for node in nodes]
    if pos is None:
        ring = [keys[at] for at in untangled(count, route)] if count > MOST_IN_ORDER else keys
        pos = _two_columns(ring) if columns else _circle(ring)
    points = fitted(pos, keys, (side, top + end, page.width - side, top + height - end))
    outwards = np.subtract(points, np.mean(points, axis=0)) * (1, not columns)
    if upright:
        inner = abs(outwards[:, 1]) < abs(outwards[:, 1]).max() - 1
        outwards = np.where(inner[:, None], (1, 0), outwards)
    elif count <= MOST_IN_ORDER:  # level with the node, unless it is in the middle
        level = abs(outwards[:, 0]) > 0.7 * abs(outwards[:, 0]).max() + 1
        outwards = np.where(level[:, None], outwards * (1, 0), outwards * (0, 1) - (0, 1e-6))
    return points, np.arctan2(outwards[:, 1], outwards[:, 0]).tolist(), region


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


def _arc(
    points: list[Point],
    pair: tuple[int, int],
    kind: Kind,
    radius: float,
    mutual: bool,
    reach: Point | None,
) -> Link:
    """Opposite arcs bend apart, and so does one that would run through a third node.

    ``reach`` is the size of a name to go around as well; None where the nodes are too many.
    """
    start, end = np.array(points[pair[0]]), np.array(points[pair[1]])
    weight = min(kind.weight, MEDIUM) if reach is None else kind.weight
    link = Link(points[pair[0]], points[pair[1]], kind.colour, weight, kind.dashed, True)
    others, middle = np.delete(points, pair, axis=0), (start + end) / 2
    length = np.hypot(*(end - start))
    normal = (end - start)[::-1] * (1, -1) / (length or 1)

    def bent(radii: float, most: float = 0.3) -> Link:
        bend = np.clip(radii * radius, -most * length, most * length)
        return replace(link, control=tuple(middle + bend * normal)) if radii else link

    inwards = 1 if np.dot(np.mean(points, axis=0) - middle, normal) >= 0 else -1
    bends = [8.0] if len(points) == 2 else [4.4, 7, 2.5]
    bends = bends if mutual else [0, 6 * inwards, 12 * inwards, -6 * inwards]
    if reach is None:
        link = bent(bends[0])
    elif any(reach) and (crossed := int((_distances(link, others) < radius).sum())):
        aside = abs(normal) @ reach * (1 + 0.8 * abs(normal[0]))
        link = bent(2 * (aside + (4 * crossed - 1) * radius) / radius, 1.0)
    else:
        link = max(
            map(bent, bends), key=lambda arc: _distances(arc, others).min(initial=2.4 * radius)
        )
    return link.trimmed(radius + 0.5, radius + 1)


def _distances(link: Link, points: Any) -> Any:
    trace = link.points(np.linspace(0, 1, 80))
    return np.linalg.norm(trace[:, None] - points, axis=2).min(axis=0)
