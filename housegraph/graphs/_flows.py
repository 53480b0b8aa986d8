"""Every integer flow with the same supplies and demands, one after the other."""

from collections.abc import Iterator, Sequence

Edge = tuple[int, int, int]  # tail, head and capacity
FORWARDS, BACKWARDS = 1, -1


def other_flows(edges: Sequence[Edge], flow: list[int], telling: int) -> Iterator[list[int]]:
    """One for each other way of filling the first ``telling`` edges, with polynomial delay.

    Two flows differ by cycles. So those that first differ from ``flow`` on edge k are reached by
    pushing one unit at a time around a cycle through k and later edges.
    """
    network = _Network(edges)

    def neighbours(flow: list[int], first: int) -> Iterator[tuple[list[int], int]]:
        """Each comes with the first edge that may still change."""
        for k in reversed(range(first, telling)):
            for way in (FORWARDS, BACKWARDS):
                moved = network.pushed(flow, k, way)
                while moved:
                    yield moved, k + 1
                    moved = network.pushed(moved, k, way)

    stack = [neighbours(flow, 0)]
    while stack:
        found = next(stack[-1], None)
        if found is None:
            stack.pop()
        else:
            other, first = found
            yield other
            stack.append(neighbours(other, first))


class _Network:
    def __init__(self, edges: Sequence[Edge]) -> None:
        self.edges = edges
        self.around: dict[int, list[int]] = {}  # each node's edges, the last first
        for k, (tail, head, _) in reversed(list(enumerate(edges))):
            self.around.setdefault(tail, []).append(k)
            self.around.setdefault(head, []).append(k)

    def pushed(self, flow: list[int], k: int, way: int) -> list[int] | None:
        """The flow with one unit pushed along edge k and back by later edges, if it can be."""
        tail, head, capacity = self.edges[k]
        if not 0 <= flow[k] + way <= capacity:
            return None
        start, end = (head, tail) if way == FORWARDS else (tail, head)
        came_by = {start: (k, way)}
        queue = [start]
        for node in queue:
            for edge in self.around[node]:
                if edge <= k:
                    break
                tail, head, capacity = self.edges[edge]
                other, change = (head, FORWARDS) if node == tail else (tail, BACKWARDS)
                if other not in came_by and 0 <= flow[edge] + change <= capacity:
                    came_by[other] = edge, change
                    queue.append(other)
            if end in came_by:
                return self._around(flow, came_by, end, k)
        return None

    def _around(
        self, flow: list[int], came_by: dict[int, tuple[int, int]], node: int, last: int
    ) -> list[int]:
        """Follow the cycle back from the node, up to the last edge."""
        flow = flow.copy()
        while True:
            edge, change = came_by[node]
            flow[edge] += change
            if edge == last:
                return flow
            tail, head, _ = self.edges[edge]
            node = tail if change == FORWARDS else head
