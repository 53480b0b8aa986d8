"""Longest paths in a matrix of integers or along a list of arcs, or a positive cycle."""

from collections.abc import Iterable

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


def longest_along_arcs(
    size: int, arcs: Iterable[tuple[int, int, int]]
) -> tuple[list[int], list[int]]:
    """The same for arcs (tail, head, weight), by Bellman–Ford with a queue."""
    into: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for tail, head, weight in arcs:
        into[head].append((tail, weight))
    length = [0] * size
    successor = [-1] * size
    risen = list(range(size))
    looked_at = 0
    while risen:
        rising: dict[int, None] = {}
        for head in risen:
            for tail, weight in into[head]:
                if weight + length[head] > length[tail]:
                    length[tail] = weight + length[head]
                    successor[tail] = head
                    rising[tail] = None
        looked_at += len(risen)
        if looked_at >= size:  # often enough to end, and seldom enough to cost little
            _sum_along(successor, length)  # which raises on a cycle
            looked_at = 0
        risen = sorted(rising, reverse=risen[0] < risen[-1])  # so a rise runs along either way
    return length, successor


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
