"""Why each agent is paid what she is."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from ..model._allocation import holder_names
from ..model._display import Displayed, Printout, cell_text, shown_rows
from ..model._numbers import Number, number_text
from ..model._outcome import Outcome, as_outcome
from ..model._types import Allocation, InstanceLike
from ..model._view import numbers_of
from ._envy import follow, holder_paths, unpaid


@dataclass(frozen=True)
class EnvyChain:
    """A longest path of envy from one agent, which forces her subsidy.

    Attributes:
        path: The agents on it, starting with her.
        envies: ``path[k]`` envies ``path[k + 1]`` by ``envies[k]``, before any subsidy.
        subsidy: The sum of those: the least that she can be paid in this allocation.
        paid: What the outcome gives her.
    """

    path: list[Hashable]
    envies: list[Number]
    subsidy: Number
    paid: Number

    def __str__(self) -> str:
        links = []
        for other, envy in zip(map(cell_text, self.path[1:]), self.envies, strict=True):
            if envy > 0:
                links.append(f"envies {other} by {number_text(envy)}")
            else:
                margin = number_text(-envy or 0)  # never "-0"
                links.append(
                    f"would envy {other} if that agent's subsidy were over {margin} higher"
                )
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


def explain(outcome: Outcome | InstanceLike, allocation: Allocation | None = None) -> Explanation:
    """Say why each agent must be paid what she is.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.

    Returns:
        A mapping from each agent to her :class:`EnvyChain`, which prints as a table.

    Raises:
        NotEnvyFreeable: No subsidies remove the envy.

    Examples:
        >>> why = explain([[1, 3, 0], [0, 4, 9], [0, 0, 9]], ["h1", "h2", "h3"])["a1"]
        >>> why.subsidy, str(why)
        (7, 'envies a2 by 2, who envies a3 by 5')
    """
    outcome = as_outcome(outcome, allocation)
    instance = outcome.instance
    given = numbers_of(outcome).holdings
    holdings = unpaid(given)
    names = holder_names(instance, holdings)
    numbers = numbers_of(instance)
    paid = {(i, h): numbers.shown(subsidy) for i, h, _, subsidy in given}
    envy, length, successor = holder_paths(instance, holdings)
    chains = {}
    for at, holding in enumerate(holdings):
        path = follow(successor, at)
        chains[names[at]] = EnvyChain(
            [names[k] for k in path],
            [numbers.number(envy[k, following]) for k, following in pairwise(path)],
            numbers.number(length[at]),
            paid[holding.agent, holding.house],
        )
    return Explanation(chains)
