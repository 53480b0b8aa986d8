"""How much the search over prices spends on each node, and its trials."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from ..core.trial import Workers
from .search import PriceSearch

if TYPE_CHECKING:
    from ..kernels import Market, Tree

ROOT_ROUNDS = 200


@dataclass(frozen=True)
class Tactic:
    """How much is spent on each node."""

    probes: int = 6  # splits that are tried out
    promising: int = 2  # of those; the others have done well elsewhere
    by_envy: bool = False  # split on prices from the start, and not first on in or out
    ascends: bool = True
    rounds: int = 0  # subgradient steps
    cuts_per_agent: int = 0
    undecided_per_empty: int = 12


PROBING = Tactic()
PENALTIES = Tactic(probes=7, promising=5, rounds=30, cuts_per_agent=12)
ENVY = Tactic(by_envy=True, probes=0, ascends=False)
PENALTIES_AND_ENVY = Tactic(by_envy=True, probes=0, rounds=30, cuts_per_agent=12)

FEW_VALUES = 12
CROWDED = 8  # types of agent to a kind of house, or agents to a type
FEW_EMPTY = 5


def tactics_for(search: PriceSearch) -> list[Tactic]:
    """The likeliest comes first."""
    types = search.types
    agents, houses = types.utility.shape
    if agents >= CROWDED * houses:
        return [ENVY]
    if sum(types.capacity) - types.instance.n <= FEW_EMPTY:
        return [PROBING]
    coarse = len(np.unique(types.utility[:100])) <= FEW_VALUES
    if 2 * types.capacity.count(1) >= houses:
        tactics = [ENVY, PENALTIES_AND_ENVY] if coarse else [PROBING, PENALTIES]
    elif types.instance.n >= CROWDED * agents:
        tactics = [ENVY, PROBING, PENALTIES_AND_ENVY]
    else:
        tactics = [PROBING, ENVY, PENALTIES_AND_ENVY]
    return [tactic for tactic in tactics if search.can_penalise or not tactic.rounds]


class Trial(Workers["Tree"]):
    """The workers of the search for the least total subsidy."""

    search: PriceSearch

    def __init__(self, search: PriceSearch, tactic: Tactic) -> None:
        self.tactic = tactic
        super().__init__(search)

    def begin(
        self, budget: int, *, ceiling: int | None = None, high: list[int] | None = None
    ) -> Self:
        """Among prices up to ``ceiling`` and copies up to ``high``."""
        search, tree = self.search, self.trees[0]
        highest = min(budget if ceiling is None else ceiling, search.highest)
        tree.node.reset(highest, search.peak)
        if high:
            np.asarray(tree.node.high)[:] = high
        self._begin_at_root(budget)
        tree.next_rounds = ROOT_ROUNDS
        return self

    def _new_tree(self, market: "Market") -> "Tree":
        tree = self.search.kernels.Tree(market, self.tactic, self.search.shift)
        tree.welfare = self.search.needed_welfare
        return tree

    def _least_value(self) -> int:
        return self.search.peak
