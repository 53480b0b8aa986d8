"""The trees of longest paths, with a row for each agent and her subsidy across."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import cycle, islice, permutations

import networkx as nx
import numpy as np

from ...model._numbers import Array, Number
from .marks import Arc, Link, Point
from .picture import MARGIN, Picture
from .rows import subsidy_width, write_names, write_subsidies
from .style import MUTED, PALE

TOP = -1  # the parent of every tree's root
MOST_IMPROVED, MOST_MOVES = 60, 1500


def untangled(count: int, route: list[Arc]) -> list[int]:
    """Depth first from the paths' ends: in this order around a ring, no two paths cross."""
    trees = nx.empty_graph(count, nx.DiGraph)
    trees.add_edges_from((j, i) for i, j in route)
    starts = sorted(trees, key=trees.in_degree)  # a cycle has no end, so it comes last
    trees.add_edges_from((TOP, at) for at in starts)
    return list(nx.dfs_preorder_nodes(trees, TOP))[1:]


def forest_of_rows(
    picture: Picture, names: list[str], amounts: list[Number], route: list[Arc]
) -> list[Point]:
    """Write the names and subsidies. Returns each agent's point: further right, better paid."""
    em, line, page = picture.em, picture.line, picture.page
    count = len(names)
    low, high = Fraction(min(0, *amounts)), Fraction(max(0, *amounts))
    shares = np.array([float((Fraction(amount) - low) / (high - low)) for amount in amounts])
    order = _row_order(shares, route)
    words = picture.look.name("agent"), picture.look.name("subsidy")
    subsidies = [amounts[at] for at in order]
    room = min(picture.widest([words[0], *names]), 0.3 * picture.width)
    left = MARGIN + room + 0.9 * em
    end = picture.width - MARGIN
    right = end - subsidy_width(picture, subsidies) - 0.9 * em
    picture.write(words[0], (MARGIN + room, picture.height + line / 2), "right", MUTED)
    picture.write(words[1], (end, picture.height + line / 2), "right", MUTED)
    top = picture.height + 1.2 * line
    most = max(page.height - top - 3.5 * line, 3 * line) if page.height else 50 * em
    pitch = min(1.15 * line, most / count)
    ys = (top + max(0, line - pitch) / 2 + pitch * (np.arange(count) + 0.5)).tolist()
    write_names(picture, [names[at] for at in order], MARGIN + room, ys, room, "right")
    picture.height = ys[-1] + max(line, pitch) / 2
    bars = write_subsidies(picture, subsidies, right + 0.9 * em, end, ys)
    if bars:
        picture.write(bars, (end, picture.height + line / 2), "right", MUTED)
        picture.height += line
    if pitch >= line:
        picture.links += [Link((left - 0.6 * em, y), (right + 0.6 * em, y), PALE) for y in ys]
    places = zip(shares.tolist(), np.argsort(order), strict=True)
    return [(left + (right - left) * x, ys[at]) for x, at in places]


def _row_order(xs: Array, route: list[Arc]) -> list[int]:
    """Each tree keeps to its own rows. Branches change places while fewer arcs then cross."""
    count = len(xs)
    parent = dict(route)
    if count > MOST_IMPROVED or not route:
        return untangled(count, sorted(route, key=lambda arc: -xs[arc[0]]))
    members: dict[int, list[int]] = {at: [at] for at in range(count)} | {TOP: []}
    for at in np.argsort(-xs, kind="stable").tolist():
        members[parent.get(at, TOP)].append(at)

    def rows(root: int = TOP) -> Iterator[int]:
        for at in members[root]:
            yield from [at] if at == root else rows(at)

    least = _tangle(xs, list(rows()), route)
    moves = [
        (root, *move)
        for root in range(count)
        for move in permutations(range(len(members[root])), 2)
    ]
    for root, old, new in islice(cycle(moves), min(4 * len(moves), MOST_MOVES)):
        members[root].insert(new, members[root].pop(old))
        tangle = _tangle(xs, list(rows()), route)
        if tangle < least:
            least = tangle
        else:
            members[root].insert(old, members[root].pop(new))
    return list(rows())


def _tangle(xs: Array, order: list[int], route: list[Arc]) -> float:
    """Crossings and nodes on arcs, and a little for the arcs' length."""
    # As complex numbers, a division shows each point from an arc that runs from 0 to 1.
    points = 20 * xs + 1j * np.argsort(order)
    starts, ends = points[np.transpose(route)]
    spans = (ends - starts)[:, None]
    seen = (points - starts[:, None]) / spans
    sides = seen.imag[:, np.transpose(route)]
    straddles = sides[:, 0] * sides[:, 1] < -1e-9
    touched = (abs(seen.real - 0.5) < 0.499) & (abs(seen.imag * abs(spans)) < 0.3)
    return (straddles & straddles.T).sum() + touched.sum() + 0.002 * abs(spans.imag).sum()
