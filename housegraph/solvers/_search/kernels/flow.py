"""Which rows hold each column."""

from .market import Ints, Market, Matrix

CROWDED = 4  # rows to a column, from which on it pays to summarise a column's holders


class Flow:
    """Column h has ``size[h]`` holders: row ``holder[h, k]`` has ``copies[h, k]`` of it."""

    size: Ints
    holder: Matrix
    copies: Matrix
    columns: int

    def __init__(self, market: Market, columns: int, most_holders: int) -> None:
        self.columns = columns
        self.size = market.zeros(columns)
        self.holder = market.zeros(columns, most_holders)
        self.copies = market.zeros(columns, most_holders)

    def append(self, row: int, h: int, copies: int) -> None:
        k = self.size[h]
        self.holder[h, k] = row
        self.copies[h, k] = copies
        self.size[h] = k + 1

    def add(self, row: int, h: int, copies: int) -> None:
        for k in range(self.size[h]):
            if self.holder[h, k] == row:
                self.copies[h, k] += copies
                return
        self.append(row, h, copies)

    def take(self, h: int, k: int, copies: int) -> bool:
        """From the k-th holder. True if she has none left; the last holder then has her place."""
        self.copies[h, k] -= copies
        if self.copies[h, k]:
            return False
        last = self.size[h] - 1
        self.holder[h, k] = self.holder[h, last]
        self.copies[h, k] = self.copies[h, last]
        self.size[h] = last
        return True

    def taken(self, h: int) -> int:
        result = 0
        for k in range(self.size[h]):
            result += self.copies[h, k]
        return result

    def welfare(self, market: Market) -> int:
        """Of the holders who are agents."""
        result = 0
        for h in range(self.columns):
            for k in range(self.size[h]):
                if self.holder[h, k] < market.agents:
                    result += self.copies[h, k] * market.by_house[h, self.holder[h, k]]
        return result

    def list_houses(self, house: Ints) -> None:
        """Each single agent's house."""
        for h in range(self.columns):
            for k in range(self.size[h]):
                if self.holder[h, k] < len(house):
                    house[self.holder[h, k]] = h

    def copy_from(self, other: "Flow", rows: int) -> None:
        """Only the holders among the first ``rows``."""
        for h in range(self.columns):
            self.size[h] = 0
            for k in range(other.size[h]):
                if other.holder[h, k] < rows:
                    self.append(other.holder[h, k], h, other.copies[h, k])


class Moves:
    """The table of moves (docs/algorithms.md, "The descending auction").

    ``gain[g, h]`` is the most that a holder of g gains in value by moving to h. With many rows to a
    column, a tree looks at this one line instead of at every holder's.
    """

    market: Market
    value: Matrix
    flow: Flow
    gain: Matrix
    known: Ints
    wanted: bool

    def __init__(self, market: Market, value: Matrix, flow: Flow) -> None:
        self.market = market
        self.value = value
        self.flow = flow
        self.wanted = len(value) >= CROWDED * flow.columns
        self.gain = market.zeros(flow.columns if self.wanted else 0, flow.columns)
        self.known = market.zeros(flow.columns)

    def learn(self, g: int) -> None:
        """Fill g's line, unless it is kept up to date already."""
        if not self.known[g]:
            self.known[g] = 1
            for h in range(self.flow.columns):
                self.gain[g, h] = -self.market.infinity
            for k in range(self.flow.size[g]):
                self.joined(self.flow.holder[g, k], g)

    def joined(self, row: int, g: int) -> None:
        """The row has become a holder of g."""
        if self.known[g]:
            own = self.value[row, g]
            for h in range(self.flow.columns):
                self.gain[g, h] = max(self.gain[g, h], self.value[row, h] - own)
            self.market.work += self.flow.columns

    def left(self, row: int, g: int) -> None:
        """The row no longer holds g, so the gains that were hers are found again."""
        if not self.known[g]:
            return
        own = self.value[row, g]
        unreachable = -self.market.infinity
        visits = 0
        for h in range(self.flow.columns):
            before = self.gain[g, h]
            if self.value[row, h] - own == before and before > unreachable // 2:
                gain = unreachable
                for k in range(self.flow.size[g]):
                    other = self.flow.holder[g, k]
                    gain = max(gain, self.value[other, h] - self.value[other, g])
                    visits += 1
                    if gain == before:
                        break
                self.gain[g, h] = gain
        self.market.work += 4 * (visits + self.flow.columns)
