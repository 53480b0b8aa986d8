"""Where the nodes, arcs and weights of an envy graph go."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model._numbers import Array, Number
from .forest import forest_of_rows, untangled
from .look import Key, Positions
from .marks import Arc, Box, LegendEntry, Link, Paint, Point, point, swatch
from .picture import MARGIN, Picture, fitted
from .placing import Placer, Weight
from .style import HELD, INK, MEDIUM, MUTED, PAID, PAPER, SUBSIDY, THIN
from .text import number

# Numbers of nodes, up to which they keep their order, show their houses, and so on.
MOST_IN_ORDER, MOST_WITH_HOUSES, MOST_ON_A_CIRCLE, MOST_NAMED = 6, 8, 14, 60
MOST_WEIGHTS = 30  # of one kind of arc
Tag: TypeAlias = list[tuple[str, str]]  # the lines of text beside a node, with their colours


class Holder(NamedTuple):
    """A node: an agent in her house."""

    key: Hashable  # in a user's pos
    keys: list[Key]  # for highlighting
    name: str
    house: str
    subsidy: Number | None  # None where there can be none
    is_paid: bool = True  # or else she only needs that subsidy


class ArcKind(NamedTuple):
    """Arcs that are drawn alike. ``weight`` gives the text for one."""

    arcs: list[Arc]
    line: Link
    meaning: str
    weight: Callable[[int, int], str]


class Arrangement(NamedTuple):
    points: list[Point]
    angles: list[float]  # the direction in which each node's tag goes
    region: Box  # for all of it


def network_panel(
    picture: Picture,
    nodes: list[Holder],
    kinds: list[ArcKind],
    route: list[Arc],
    pos: Positions | None,
) -> list[LegendEntry]:
    """Draw the graph so that the ``route`` is easy to follow. Returns the legend's entries."""
    many = len(nodes) > MOST_ON_A_CIRCLE
    radius = picture.em * (max(0.1, min(0.3, 12 / len(nodes))) if many else 0.45)
    tags = _tags(picture, nodes)
    arrangement = None
    if many and pos is None and any(node.subsidy for node in nodes):
        amounts = [node.subsidy or 0 for node in nodes]
        points = forest_of_rows(picture, [node.name for node in nodes], amounts, route)
    else:
        arrangement = _arrange(picture, nodes, tags, route, pos, radius)
        points = arrangement.points
    for node, at in zip(nodes, points, strict=True):
        paint = Paint(
            PAID if node.subsidy and node.is_paid else PAPER, INK, THIN if many else MEDIUM
        )
        picture.node("ellipse", at, radius, paint, node.keys)

    drawn = {arc for kind in kinds for arc in kind.arcs}
    bender = _Bender(points, radius, drawn, None if pos is None else _tag_size(picture, tags))
    shown = [(kind, [bender.link(arc, kind.line) for arc in kind.arcs]) for kind in kinds]
    shown = [(kind, links) for kind, links in shown if links]
    for _, links in reversed(shown):  # the most important lie on top
        picture.links += links
    if arrangement:
        placer = Placer(picture, arrangement.region)
        _write_tags(placer, nodes, tags, arrangement, radius)
        _write_weights(placer, shown, placed_by_user=pos is not None)
        picture.height = arrangement.region[3]
    legend: list[LegendEntry] = [(links[0], kind.meaning) for kind, links in shown]
    if any(node.subsidy and node.is_paid for node in nodes):
        filled = swatch((0.8 * picture.em, 0.8 * picture.em), Paint(PAID, INK, MEDIUM), "ellipse")
        legend.append((filled, "paid"))
    return legend


def _tags(picture: Picture, nodes: list[Holder]) -> list[Tag]:
    """The name, the house held and the subsidy; or as many of them as there is room for."""
    few = len(nodes) <= MOST_ON_A_CIRCLE
    names = [text for node in nodes for text in (node.name, node.house)]
    room = max(0.23 * picture.width, picture.room_for(names) if few else 0)
    widest = picture.widest(names)
    with_houses = len(nodes) <= (MOST_WITH_HOUSES if widest < 4 * picture.em else MOST_IN_ORDER)
    tags = []
    for node in nodes:
        tag = [(part, INK) for part in picture.wrap(node.name, room, 2 if few else 1)]
        if node.house and with_houses:
            tag += [(part, HELD) for part in picture.wrap(node.house, room, 2)]
        if node.subsidy is not None and few:
            amount = ("+" if node.subsidy >= 0 else "") + number(node.subsidy)
            # Before the subsidies the line stays empty, so that both panels have one layout.
            tag.append((amount if node.is_paid else "", SUBSIDY if node.subsidy else MUTED))
        tags.append(tag)
    return tags


def _tag_size(picture: Picture, tags: list[Tag]) -> Point:
    """The width and the height that hold any of them."""
    width = picture.widest(text for tag in tags for text, _ in tag)
    return width, picture.line * max(map(len, tags))


def _write_tags(
    placer: Placer, nodes: list[Holder], tags: list[Tag], arrangement: Arrangement, radius: float
) -> None:
    picture = placer.picture
    for at, node in enumerate(nodes[:MOST_NAMED]):
        place, angle = arrangement.points[at], arrangement.angles[at]
        if not placer.beside(place, radius + 2.5, tags[at], angle):
            short = picture.wrap(node.name, 3 * picture.em, 1)[0]
            placer.beside(place, radius + 1.5, [(short, INK)], angle)


def _write_weights(
    placer: Placer, shown: list[tuple[ArcKind, list[Link]]], placed_by_user: bool
) -> None:
    """Kind by kind, each only if all its weights fit."""
    for rank, (kind, links) in enumerate(shown):
        if len(links) > MOST_WEIGHTS:
            return
        weights = [
            Weight(link, kind.weight(*arc), kind.line.colour)
            for link, arc in zip(links, kind.arcs, strict=True)
        ]
        if placer.all_on(weights, clean=True):
            continue
        may_cover_arcs = rank == 0 or placed_by_user
        if not (may_cover_arcs and placer.all_on(weights, clean=False)):
            return


def _arrange(
    picture: Picture,
    nodes: list[Holder],
    tags: list[Tag],
    route: list[Arc],
    pos: Positions | None,
    radius: float,
) -> Arrangement:
    """On a circle, in two columns, or at the user's positions."""
    page = picture.page
    line = picture.line
    count = len(nodes)
    keys = [node.key for node in nodes]
    tag_width, tag_height = _tag_size(picture, tags)
    side = min(tag_width, page.width / 3) + radius + 2 * MARGIN + 1
    across = page.width - 2 * side
    if pos is not None:
        in_one_line = not np.ptp(fitted(pos, keys, (0, 0, 1, 1)), axis=0)[0]
        form = "upright" if in_one_line else "given"
    else:
        # Wide names would meet at the top of a circle.
        wide = MOST_IN_ORDER < count <= MOST_ON_A_CIRCLE and tag_width > 2 * across / count
        form = "columns" if wide else "circle"
        ring = [keys[at] for at in untangled(count, route)] if count > MOST_IN_ORDER else keys
        pos = _two_columns(ring) if wide else _circle(ring)

    height, end = _height(picture, form, count, across, tag_height, radius)
    top = picture.height + MARGIN
    if page.height:
        least = max(2 * end + 2 * line, count * tag_height / 2 + 4 if form == "columns" else 0)
        height = max(min(height, page.height - top - 4 * line), least)
    points = fitted(pos, keys, (side, top + end, page.width - side, top + height - end))
    region = MARGIN, top, page.width - MARGIN, top + height
    return Arrangement(points, _outward_angles(points, form), region)


def _height(
    picture: Picture, form: str, count: int, across: float, tag_height: float, radius: float
) -> tuple[float, float]:
    """The height of the graph, and the part of it above the highest node."""
    em = picture.em
    if form == "columns":
        return (count + 1) // 2 * (tag_height + 1.2 * picture.line), tag_height / 2 + 2
    end = tag_height + radius + 3
    if form == "circle" and count <= 2:
        return 2 * end + 1.5 * em * (count - 1), end
    inside = min(0.62 * across, 14 * em) if count <= 4 else min(0.9 * across, 28 * em)
    if form == "circle" and count == 4:  # the names are level with the nodes
        end -= 0.4 * tag_height
    height = 2 * end + inside
    if form == "upright":
        height = max(height, min(2 * end + 2.2 * tag_height * (count - 1), 50 * em))
    return height, end


def _outward_angles(points: list[Point], form: str) -> list[float]:
    x, y = np.subtract(points, np.mean(points, axis=0)).T
    if form == "columns":
        y = np.zeros_like(y)
    if form == "upright":  # to the right, but for the two ends
        inner = abs(y) < abs(y).max() - 1
        x, y = np.where(inner, 1, x), np.where(inner, 0, y)
    elif len(points) <= MOST_IN_ORDER:  # level with the node, unless it is in the middle
        level = abs(x) > 0.7 * abs(x).max() + 1
        x, y = np.where(level, x, 0), np.where(level, 0, y - 1e-6)
    return np.arctan2(y, x).tolist()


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
        key: (round(math.cos(angle), 9), round(math.sin(angle), 9))
        for key, angle in zip(keys, angles, strict=True)
    }


class _Bender(NamedTuple):
    """Opposite arcs bend apart, and so does one that would run through a third node."""

    points: list[Point]
    radius: float
    drawn: set[Arc]
    tag_size: Point | None  # where the user placed the nodes, an arc goes around a name as well

    def link(self, arc: Arc, line: Link) -> Link:
        straight = replace(line, start=self.points[arc[0]], end=self.points[arc[1]])
        bends = self._bends(arc, straight)
        if len(self.points) > MOST_ON_A_CIRCLE:  # too many to go around
            link = self._bent(replace(straight, weight=min(line.weight, MEDIUM)), bends[0])
        else:
            link = self._around_others(straight, bends, np.delete(self.points, arc, axis=0))
        return link.trimmed(self.radius + 0.5, self.radius + 1)

    def _bends(self, arc: Arc, straight: Link) -> Sequence[float]:
        """How far the arc may bend, in radii, the best first."""
        if (arc[1], arc[0]) in self.drawn:
            return [8.0] if len(self.points) == 2 else [4.4, 7, 2.5]
        to_centre = np.mean(self.points, axis=0) - straight.points([0.5])[0]
        inwards = 1 if np.dot(to_centre, _normal(straight)) >= -1e-9 else -1
        return [0, 6 * inwards, 12 * inwards, -6 * inwards]

    def _around_others(self, straight: Link, bends: Sequence[float], others: Array) -> Link:
        crossed = int((_distances(straight, others) < self.radius).sum())
        if self.tag_size and crossed:
            normal = _normal(straight)
            aside = abs(normal) @ self.tag_size * (1 + 0.8 * abs(normal[0]))
            return self._bent(straight, 2 * (aside / self.radius + 4 * crossed - 1), most=1.0)

        def clearance(link: Link) -> float:
            return _distances(link, others).min(initial=2.4 * self.radius)

        return max((self._bent(straight, radii) for radii in bends), key=clearance)

    def _bent(self, link: Link, radii: float, most: float = 0.3) -> Link:
        """``most`` limits the bend to a part of the length."""
        if not radii:
            return link
        limit = most * math.dist(link.start, link.end)
        bend = np.clip(radii * self.radius, -limit, limit)
        return replace(link, control=point(link.points([0.5])[0] + bend * _normal(link)))


def _normal(link: Link) -> Array:
    x, y = np.subtract(link.end, link.start)
    return np.array([y, -x]) / (math.hypot(x, y) or 1)


def _distances(link: Link, points: Array) -> Array:
    """From the link to each point."""
    trace = link.points(np.linspace(0, 1, 80))
    return np.linalg.norm(trace[:, None] - points, axis=2).min(axis=0)
