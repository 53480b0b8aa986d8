"""The steps in turn. Each keeps every outcome of the node that is within the budget."""

from .assignment import CostBound
from .counting import Counting
from .duals import Duals
from .node import Node
from .prices import Ascent, Descent


class Narrowing:
    """The five steps of "Narrowing" in docs/algorithms.md, on one node."""

    node: Node
    descent: Descent
    counting: Counting
    ascent: Ascent
    bound: CostBound
    duals: Duals
    ascends: bool

    def __init__(self, node: Node, ascends: bool) -> None:
        self.node = node
        self.ascends = ascends
        self.descent = Descent(node)
        self.counting = Counting(node)
        self.ascent = Ascent(node)
        self.bound = CostBound(node)
        self.duals = Duals(self.bound.cheapest, 0)

    def narrow(self, budget: int, welfare: int) -> bool:
        """Repeat the steps while they decide houses. False if the node is refuted."""
        if not self.descent.narrow():
            return False
        while self.counting.narrow_copies():
            undecided = self.node.undecided()
            if not (
                self.counting.raise_least()
                and (not self.ascends or self.ascent.narrow())
                and self.bound.is_within(budget, welfare)
                and self.duals.narrow()
                and self.descent.narrow()
            ):
                return False
            if self.node.undecided() == undecided:
                return True
        return False
