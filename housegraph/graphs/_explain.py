"""Why each agent is paid what she is."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..model._allocation import holder_names
from ..model._display import Displayed, Printout, cell_text, shown_rows
from ..model._numbers import Number, number_text
from ..model._outcome import as_outcome
from ._envy import follow, holder_paths, unpaid


@dataclass(frozen=True)
class EnvyChain:
    """A longest envy path: ``path[k]`` envies ``path[k + 1]`` by ``envies[k]``.

    The envies add up to ``subsidy``, the least that ``path[0]`` can be paid in this allocation.
    ``paid`` is what the outcome gives her.
    """

    path: list[Hashable]
    envies: list[Number]
    subsidy: Number
    paid: Number

    def __str__(self) -> str:
        links = [
            f"envies {cell_text(other)} by {number_text(envy)}"
            if envy > 0
            else f"would envy {cell_text(other)} if that agent's subsidy were over "
            f"{number_text(-envy or 0)} higher"
            for other, envy in zip(self.path[1:], self.envies, strict=True)
        ]
        return ", who ".join(links) or "needs nothing"


class Explanation(Displayed, Mapping[Hashable, EnvyChain]):
    """Maps each node of the envy graph to its :class:`EnvyChain`."""

    def __init__(self, chains: dict[Hashable, EnvyChain]) -> None:
        self._chains = chains

    def __getitem__(self, agent: Hashable) -> EnvyChain:
        return self._chains[agent]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._chains)

    def __len__(self) -> int:
        return len(self._chains)

    def _printout(self, full: bool) -> Printout:
        header = ["agent", "paid", "needs", "chain of envy", "envy along it"]
        rows = [
            [
                cell_text(agent),
                chain.paid,
                chain.subsidy,
                " → ".join(map(cell_text, chain.path)) if chain.envies else "none",
                " + ".join(map(number_text, chain.envies)).replace("+ -", "- "),
            ]
            for agent, chain in self.items()
        ]
        title = "Each agent needs the total envy along her longest chain"
        return Printout(title, header, shown_rows(rows, full))


def explain(outcome: Any, allocation: Any = None) -> Explanation:
    """For each agent, the longest envy path, which forces her subsidy.

    >>> why = explain([[1, 3, 0], [0, 4, 9], [0, 0, 9]], ["h1", "h2", "h3"])["a1"]
    >>> why.subsidy, str(why)
    (7, 'envies a2 by 2, who envies a3 by 5')
    """
    outcome = as_outcome(outcome, allocation)
    instance, holdings = outcome.instance, unpaid(outcome._holdings)
    names = holder_names(instance, holdings)
    paid = {(i, h): instance._shown(subsidy) for i, h, _, subsidy in outcome._holdings}
    envy, length, successor = holder_paths(instance, holdings)
    chains = {}
    for at, holding in enumerate(holdings):
        path = follow(successor, at)
        chains[names[at]] = EnvyChain(
            [names[k] for k in path],
            [instance._number(envy[k, following]) for k, following in pairwise(path)],
            instance._number(length[at]),
            paid[holding.agent, holding.house],
        )
    return Explanation(chains)
