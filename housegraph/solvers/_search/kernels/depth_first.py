"""The one loop of the three trees."""

from .market import Market, PythonNone, nogil
from .node import NodeStack
from .record import Record


class DepthFirst:
    """One worker's open nodes. It looks for outcomes within ``budget`` that have ``welfare``.

    ``translate.py`` copies this class into each tree, so that sharing it costs no time.
    """

    market: Market
    stack: NodeStack
    record: Record
    depth: int
    spare_rows: int  # that the stack needs for the children of one node
    budget: int
    welfare: int  # or −1
    listing: bool  # all that is within the budget is wanted, and not only what is better
    has_set: bool  # the record holds the next of those

    def _set_up(self, stack: NodeStack, record: Record, spare_rows: int) -> PythonNone:
        self.market = record.market
        self.stack = stack
        self.record = record
        self.spare_rows = spare_rows
        self.depth = 0
        self.budget = 0
        self.welfare = -1
        self.listing = False
        self.has_set = False

    def advance(self, until: int) -> None:
        """Expand nodes until the stack is empty or full, or the work done reaches ``until``."""
        with nogil:
            while 0 < self.depth <= len(self.stack.rows) - self.spare_rows:
                must_pause = self.market.work >= until or self.market.halted[0]
                has_answer = self.budget < 0 or self.has_set
                if must_pause or has_answer:
                    break
                self.depth -= 1
                self.stack.load(self.depth)
                self.depth += self._expand()

    def _expand(self) -> int:
        """Put the node's children on the stack, and return their number."""
        raise NotImplementedError
