"""Places for the nodes of a graph that are boxes with text in them."""

import math
from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from ...model._numbers import Array
from .graph_layout import positions
from .look import Positions
from .marks import Box, Link, Point
from .picture import fitted

MOST_LAID_OUT_WITH_CARE = 150  # nodes
MOST_IN_A_ROW = 5
SPREADING_ROUNDS = 300


def upright_layout(graph: nx.Graph) -> dict[Hashable, Point]:
    """A standard layout, turned so that it takes the least room and is wider than high."""
    if nx.is_forest(graph) and all(degree <= 2 for _, degree in graph.degree):
        paths = [_in_order(graph.subgraph(part)) for part in nx.connected_components(graph)]
        if max(map(len, paths)) <= MOST_IN_A_ROW:
            return _in_rows(paths)
    if len(graph) > MOST_LAID_OUT_WITH_CARE:
        return {v: (x, y) for v, (x, y) in nx.spring_layout(graph, seed=0).items()}
    pos = positions(graph)
    points = np.array([complex(*at) for at in pos.values()])
    turned = [points * np.exp(1j * math.radians(half / 2)) for half in range(360)]

    def room(each: Array) -> float:
        """A turn must gain a twentieth, so that a ring keeps its first node at the top."""
        return np.ptp(each.real) * np.ptp(each.imag) * (1 if each is turned[0] else 1.05)

    best = min(turned, key=room)
    if np.ptp(best.imag) > 1.2 * np.ptp(best.real):
        best = best * 1j
    return {v: (at.real, at.imag) for v, at in zip(pos, best.tolist(), strict=True)}


def _in_order(path: nx.Graph) -> list[Hashable]:
    ends = sorted((v for v, degree in path.degree if degree < 2), key=str)
    return list(nx.shortest_path(path, ends[0], ends[-1]))


def _in_rows(paths: list[list[Hashable]]) -> dict[Hashable, Point]:
    """The paths side by side, flowing like text."""
    across = max(*map(len, paths), math.ceil(math.sqrt(2 * sum(map(len, paths)))))
    pos: dict[Hashable, Point] = {}
    x = row = 0
    for path in paths:
        if x + len(path) > across:
            x, row = 0, row + 1
        pos |= {v: (x + at, -0.6 * row) for at, v in enumerate(path)}
        x += len(path)
    return pos


def shape_of(pos: Positions, nodes: Sequence[Hashable]) -> float:
    """The height of a layout over its width, from 0 to 1.4."""
    across, down = np.ptp(fitted(pos, nodes, (0, 0, 1, 1), keep_shape=True), axis=0)
    return min(down / max(across, 1e-9), 1.4)


def spread(
    points: Sequence[Point], edges: Sequence[tuple[int, int]], size: Point, gap: float, box: Box
) -> list[Point]:
    """Move boxes of this size off each other and off other nodes' edges, within the box."""
    places = np.array(points)
    ends = np.array(edges, int).reshape(-1, 2)
    for done in range(SPREADING_ROUNDS):
        push = _apart(places, np.add(size, gap))
        if done < 0.8 * SPREADING_ROUNDS:  # in the end only the boxes themselves matter
            push += _off_edges(places, ends, np.multiply(size, 0.5) + 0.15 * gap)
        if not push.any():
            break
        places = np.clip(places + push, box[:2], box[2:])
    return [(x, y) for x, y in places.tolist()]


def _apart(places: Array, room: Array) -> Array:
    """Each pair that overlaps moves apart, along the axis on which less is missing."""
    count = len(places)
    nudged = places + 1e-6 * np.arange(count)[:, None]  # so that two at one point can part
    offsets = nudged[:, None] - nudged
    missing = room - np.abs(offsets)
    overlaps = (missing > 0.01).all(axis=2) & ~np.eye(count, dtype=bool)
    is_easier = missing <= missing.min(axis=2, keepdims=True)
    return 0.35 * (np.sign(offsets) * missing * is_easier * overlaps[..., None]).sum(axis=1)


def _off_edges(places: Array, ends: Array, half: Array) -> Array:
    """A box that an edge runs through moves a little to its side."""
    starts, spans = places[ends[:, 0]], places[ends[:, 1]] - places[ends[:, 0]]
    lengths = np.maximum(np.hypot(*spans.T), 1e-9)
    normals = spans[:, ::-1] * (1, -1) / lengths[:, None]
    offsets = places[:, None] - starts
    along = (offsets * spans).sum(axis=2) / lengths**2
    aside = (offsets * normals).sum(axis=2)
    depth = np.abs(normals) @ half - np.abs(aside)
    is_crossed = (depth > 0.01) & (along > 0.02) & (along < 0.98)
    return 0.12 * (np.where(aside < 0, -depth, depth) * is_crossed) @ normals


def between_boxes(link: Link, tail: Point, head: Point) -> Link:
    """The part of a link from the border of one box to that of another, of these sizes."""
    times = np.linspace(0, 1, 201)
    points = link.points(times)
    outside = np.ones(len(times), bool)
    for centre, size in ((link.start, tail), (link.end, head)):
        outside &= (np.abs(points - centre) > np.multiply(size, 0.5) + 0.4).any(axis=1)
    clear = times[outside]
    return link.part(clear[0], clear[-1]) if len(clear) > 1 else link
