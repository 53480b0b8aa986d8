"""Longest paths in a dense integer matrix, or a positive cycle."""

import numpy as np

from ..model._numbers import Array, with_room

BLOCK_CELLS = 2**16


class PositiveCycle(Exception):
    """Longest paths do not exist. Callers turn this into an error with labels."""

    def __init__(self, nodes: list[int]) -> None:
        super().__init__()
        self.nodes = nodes


def longest_from_each(weight: Array) -> tuple[Array, list[int]]:
    """The length of a longest path from each node, and the next node on it (-1 at its end).

    This is policy iteration: each node switches to its best successor, then lengths are summed
    along the successors. A round does at least what a round of Bellman–Ford does, but a path of
    k arcs can form in log k rounds instead of k.
    """
    size = len(weight)
    weight = with_room(weight, 2 * size + 2)
    length = np.zeros(size, dtype=weight.dtype)
    successor = np.full(size, -1)
    nodes = np.arange(size)
    step = max(1, BLOCK_CELLS // size)
    while True:
        best = np.concatenate(
            [(weight[at : at + step] + length).argmax(axis=1) for at in range(0, size, step)]
        )
        longer = weight[nodes, best] + length[best] > length
        if not longer.any():
            return length, successor.tolist()
        successor[longer] = best[longer]
        length[:] = _sum_along(successor.tolist(), weight[nodes, successor].tolist())


def _sum_along(successor: list[int], arc: list[int]) -> list[int]:
    """Successors change only for a strict gain, so any cycle among them is positive."""
    length = [0] * len(arc)
    done = [following < 0 for following in successor]
    for node in range(len(arc)):
        trail: dict[int, int] = {}
        while not done[node]:
            if node in trail:
                raise PositiveCycle(list(trail)[trail[node] :])
            trail[node] = len(trail)
            node = successor[node]
        for node in reversed(trail):
            length[node] = arc[node] + length[successor[node]]
            done[node] = True
    return length
