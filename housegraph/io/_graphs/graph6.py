"""nauty's graph6, sparse6 and digraph6. networkx would decode invalid ones silently."""

import math
import re

import networkx as nx
import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._numbers import Array

HEADER = re.compile(r"^>>(?:graph6|sparse6|digraph6)<<")
BODY = re.compile("[?-~]+")


def looks_like_graph6(line: str) -> bool:
    if HEADER.match(line) or (line[:1] in ":&" and BODY.fullmatch(line[1:])):
        return True
    return bool(BODY.fullmatch(line)) and len(line) == _length(line)


def graph6_graph(line: str) -> nx.Graph:
    line = HEADER.sub("", line)
    if line.startswith("&"):
        return _digraph6(line[1:])
    body = line.removeprefix(":")
    if not BODY.fullmatch(body):
        raise InvalidInput(f"{line!r:.40} is not graph6, whose characters run from ? to ~")
    order, start = _order(body)
    within(order, MOST_VERTICES, "vertices")
    if line.startswith(":") and start <= len(body):
        within(6 * len(body) // (order.bit_length() + 1), 2 * MOST_EDGES, "edges")
        return nx.from_sparse6_bytes(line.encode())
    if len(body) != _length(body):
        raise InvalidInput(
            f"{line!r:.40} is not graph6: {order} vertices take {_length(body)} characters, "
            f"not {len(body)}"
        )
    # networkx would build a list with an item for each pair of vertices.
    pairs = _set_bits(body[start:])
    if within(len(pairs), MOST_EDGES, "edges") and pairs[-1] >= math.comb(order, 2):
        raise InvalidInput(f"{line!r:.40} is not graph6: its last character has spare bits set")
    starts = np.arange(order) * (np.arange(order) - 1) // 2
    larger = np.searchsorted(starts, pairs, side="right") - 1
    graph = nx.empty_graph(order)
    graph.add_edges_from(zip((pairs - starts[larger]).tolist(), larger.tolist(), strict=True))
    return graph


def _digraph6(body: str) -> nx.DiGraph:
    order, start = _order(body) if BODY.fullmatch(body) else (0, -1)
    if len(body) != start + (within(order, MOST_VERTICES, "vertices") ** 2 + 5) // 6:
        raise InvalidInput(f"{'&' + body!r:.40} is not digraph6")
    graph = nx.empty_graph(order, nx.DiGraph)
    graph.add_edges_from(divmod(bit, order) for bit in _set_bits(body[start:]).tolist())
    if len(graph) > order:
        raise InvalidInput(f"{'&' + body!r:.40} is not digraph6: it has spare bits set")
    return graph


def _set_bits(characters: str) -> Array:
    sixes = np.frombuffer(characters.encode(), np.uint8) - 63
    used = np.flatnonzero(sixes)
    within(len(used), MOST_EDGES, "edges")
    at, bit = np.nonzero(np.unpackbits(sixes[used, None], axis=1)[:, 2:])
    return 6 * used[at] + bit


def _order(body: str) -> tuple[int, int]:
    """The number of vertices, and where the edges start."""
    if body.startswith("~~"):
        first, end = 2, 8
    elif body.startswith("~"):
        first, end = 1, 4
    else:
        first, end = 0, 1
    order = 0
    for character in body[first:end]:
        order = 64 * order + ord(character) - 63
    return order, end


def _length(body: str) -> int:
    order, start = _order(body)
    return start + (math.comb(order, 2) + 5) // 6
