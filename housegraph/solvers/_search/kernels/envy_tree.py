"""What the two trees over allocations share."""

from .depth_first import DepthFirst
from .envy_rules import Rules
from .envy_tradeoff import Tradeoff
from .flow import Flow
from .node import Node


class AllocationTree(DepthFirst):
    """After each find it lowers its budget; or, if it ``raises_welfare``, asks for more welfare."""

    rules: Rules
    node: Node
    tradeoff: Tradeoff  # only where the rules need pairs
    raises_welfare: bool

    def _reset_seats(self) -> None:
        self.node.reset(0, 0)
        for h in range(self.market.houses):
            self.node.low[h] = self.market.capacity[h] if self.rules.full[h] else 0

    def _value_of(self, flow: Flow, limit: int) -> int:
        """The objective's value for an allocation, unless that is ``limit`` or more."""
        raise NotImplementedError

    def _offer(self, flow: Flow) -> bool:
        """Record the allocation if it is wanted. True if that has changed what is looked for."""
        welfare = flow.welfare(self.market) if self.welfare >= 0 else 0
        if welfare < self.welfare:
            return False
        limit = self.budget + 1 if self.raises_welfare or self.listing else self.record.value
        value = self._value_of(flow, limit)
        if value >= limit:
            return False
        self.record.value = value
        self.record.flow.copy_from(flow, self.market.agents)
        was_within = value <= self.budget
        if self.listing:
            self.has_set = True
        elif self.raises_welfare:
            self.welfare = welfare + 1
        else:
            self.budget = min(self.budget, value - 1)
        return was_within

    def _again(self) -> int:
        """The node is its own child, to be narrowed once more."""
        self.stack.save(self.depth)
        return 1

    def _split_on_pair(self, i: int, h: int) -> int:
        """Whether agent i holds h. The child in which she does is on top."""
        at_least = self.node.at_least
        cost = at_least[i, h]
        at_least[i, h] = self.market.infinity
        self.stack.save(self.depth)
        for g in range(self.market.houses):
            at_least[i, g] = self.market.infinity
        at_least[i, h] = cost
        self.stack.save(self.depth + 1)
        return 2
