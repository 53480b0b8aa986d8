"""Positions for a source graph."""

from collections.abc import Hashable

import networkx as nx
import numpy as np

from ...model._numbers import Array
from .marks import Point


def positions(graph: nx.Graph) -> dict[Hashable, Point]:
    """Of a few standard layouts, the first with fewest crossings and no vertex on an edge."""
    vertices = list(graph)
    half = len(graph) // 2
    rings = [nx.circular_layout(part) for part in (vertices, vertices[:half], vertices[half:])]
    circle, outer, inner = ({v: (y, x) for v, (x, y) in ring.items()} for ring in rings)
    if len(graph) < 4 or not nx.is_connected(graph):
        return circle
    layouts = [circle, outer | {v: (0.55 * x, 0.55 * y) for v, (x, y) in inner.items()}]
    layouts.append({v: tuple(at.round(4)) for v, at in nx.kamada_kawai_layout(graph).items()})
    return min(layouts, key=lambda pos: _clutter(graph, pos))


def _clutter(graph: nx.Graph, pos: dict[Hashable, Point]) -> int:
    points = {v: complex(*pos[v]) for v in graph}
    starts, ends = (np.array([points[edge[end]] for edge in graph.edges]) for end in (0, 1))

    def seen_from_edges(others: Array) -> Array:
        """Where the points are, if each edge in turn runs from 0 to 1 in the complex plane."""
        return (others - starts[:, None]) / (ends - starts + 1e-9)[:, None]

    straddles = seen_from_edges(starts).imag * seen_from_edges(ends).imag < -1e-6
    seen = seen_from_edges(np.array(list(points.values())))
    gap = np.abs(seen.imag) * np.abs(ends - starts)[:, None]
    touched = (seen.real > 0.01) & (seen.real < 0.99) & (gap < (0.17 if len(graph) <= 12 else 0.02))
    return int((straddles & straddles.T).sum() + 40 * touched.sum())
