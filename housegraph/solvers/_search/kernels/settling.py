"""The descending auction on its own, under one ceiling for all houses."""

from .market import Market, nogil
from .node import Node, NodeStack
from .prices import Descent
from .record import Record


class Settling:
    """Tells whether one ceiling for all houses admits an outcome, as Fact 3 needs.

    Each attempt starts from the last that succeeded, so ceilings must stay below that one's.
    """

    node: Node
    admitted: NodeStack
    descent: Descent
    record: Record

    def __init__(self, market: Market) -> None:
        self.node = Node(market)
        self.record = Record(market)
        self.admitted = NodeStack(self.node, 1)
        self.descent = Descent(self.node)
        self.node.reset(market.highest_price, 0)
        self.admitted.save(0)

    def admits(self, ceiling: int) -> bool:
        """If so, the record holds the auction's allocation with its least prices."""
        with nogil:
            self.admitted.load(0)
            for h in range(self.node.market.houses):
                self.node.ceiling[h] = min(self.node.ceiling[h], ceiling)
            self.record.value = self.node.market.infinity
            settled = self.descent.narrow() and self.record.offer(self.descent.auction.flow, -1)
            if settled:
                self.admitted.save(0)
        return settled
