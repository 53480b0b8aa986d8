"""The recurrence over subsets, for the amount of envy under identical utilities."""

from .market import Ints, Market, nogil


class Orders:
    """Hands the houses out from the worst up (docs/algorithms.md, "Identical utilities").

    A set of agents is a number, with bit i for agent i. If they hold the worst houses, then each
    arc that leaves the set costs the gap to the next house. ``cheapest_below`` is the least that
    all the gaps so far can cost.
    """

    market: Market
    sees: Ints  # for each agent, a set
    gap_above: Ints  # for each number of houses
    cheapest_below: Ints
    done: int  # sets

    def __init__(self, market: Market, sees: Ints, gap_above: Ints) -> None:
        self.market = market
        self.sees = sees
        self.gap_above = gap_above
        self.cheapest_below = market.zeros(1 << len(sees))
        self.done = 1

    def advance(self, sets: int) -> None:
        """Work out so many more sets. Each comes after all its subsets."""
        with nogil:
            end = min(self.done + sets, len(self.cheapest_below))
            for agents in range(self.done, end):
                least = self.market.infinity
                leaving = 0
                rest = agents
                while rest:
                    lowest = rest & -rest
                    rest -= lowest
                    least = min(least, self.cheapest_below[agents - lowest])
                    leaving += bits_in(self.sees[bits_in(lowest - 1)] & ~agents)
                self.cheapest_below[agents] = least + leaving * self.gap_above[bits_in(agents)]
            self.done = end


def bits_in(number: int) -> int:
    """For a number below 2 ** 32. The bits are summed in pairs, then in fours, then in bytes."""
    number -= (number >> 1) & 0x55555555
    number = (number & 0x33333333) + ((number >> 2) & 0x33333333)
    number = (number + (number >> 4)) & 0x0F0F0F0F
    return (number * 0x01010101 >> 24) & 0xFF
