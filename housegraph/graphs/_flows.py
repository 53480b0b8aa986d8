"""Every integer flow with the same supplies and demands, one after the other."""

from collections.abc import Iterator, Sequence

Edge = tuple[int, int, int]  # tail, head and capacity


def other_flows(edges: Sequence[Edge], flow: list[int], telling: int) -> Iterator[list[int]]:
    """One for each other way of filling the first ``telling`` edges, with polynomial delay.

    Two flows differ by cycles. So those that first differ from ``flow`` on edge k are reached by
    pushing one unit at a time around a cycle through k and later edges.
    """
    around: dict[int, list[int]] = {}
    for k, (tail, head, _) in reversed(list(enumerate(edges))):
        around.setdefault(tail, []).append(k)
        around.setdefault(head, []).append(k)

    def pushed(flow: list[int], k: int, way: int) -> list[int] | None:
        end, start = edges[k][:2][::way]
        came_by: dict[int, tuple[int, int]] = {start: (k, way)}
        queue = [start] if 0 <= flow[k] + way <= edges[k][2] else []
        for node in queue:
            for e in around[node]:
                if e <= k:
                    break
                tail, head, capacity = edges[e]
                other, change = (head, 1) if node == tail else (tail, -1)
                if other not in came_by and 0 <= flow[e] + change <= capacity:
                    came_by[other] = e, change
                    queue.append(other)
            if end in came_by:
                flow, node, e = flow.copy(), end, -1
                while e != k:
                    e, change = came_by[node]
                    flow[e] += change
                    node = edges[e][change < 0]
                return flow
        return None

    def neighbours(flow: list[int], first: int) -> Iterator[tuple[list[int], int]]:
        for k in reversed(range(first, telling)):
            for way in (1, -1):
                moved = pushed(flow, k, way)
                while moved:
                    yield moved, k + 1
                    moved = pushed(moved, k, way)

    stack = [neighbours(flow, 0)]
    while stack:
        if found := next(stack[-1], None):
            yield found[0]
            stack.append(neighbours(*found))
        else:
            stack.pop()
