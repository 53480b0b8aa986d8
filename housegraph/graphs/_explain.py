"""Why each agent is paid what she is."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from ..model._allocation import holder_names
from ..model._display import Displayed, Printout, cell_text, shown_rows
from ..model._features import NETWORK, WEIGHTS
from ..model._numbers import Number, number_text, ratio
from ..model._outcome import Outcome, as_outcome
from ..model._types import Allocation, InstanceLike
from ..model._view import numbers_of, view
from ._envy import follow, holder_paths, unpaid


@dataclass(frozen=True)
class EnvyChain:
    """A longest path of envy from one agent, which forces her subsidy.

    Attributes:
        path: The agents on it, starting with her.
        envies: ``path[k]`` envies ``path[k + 1]`` by ``envies[k]``, before any subsidy.
        subsidy: The sum of those, times her weight: the least that she can be paid here.
        paid: What the outcome gives her.
        weight: Her weight, if agents have weights. The envies are then per unit of weight.
    """

    path: list[Hashable]
    envies: list[Number]
    subsidy: Number
    paid: Number
    weight: Number | None = None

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
        if not links:
            return "needs nothing"
        return ", who ".join(links) + (" (all per unit of weight)" if self.weight else "")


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
        rows: list[list[object]] = [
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
        if any(chain.weight for chain in self.values()):
            title = "Each agent needs her weight times the envy per unit of weight along her chain"
            header.insert(1, "weight")
            for row, chain in zip(rows, self.values(), strict=True):
                row.insert(1, chain.weight)
        return Printout(title, header, shown_rows(rows, full))


def explain(outcome: Outcome | InstanceLike, allocation: Allocation | None = None) -> Explanation:
    """Say why each agent must be paid what she is.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.

    Returns:
        A mapping from each agent to her :class:`EnvyChain`, which prints as a table.

    Raises:
        NotEnvyFreeable: No subsidies remove the envy. The error shows a positive ``cycle``.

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
    numbers = view(instance, NETWORK, WEIGHTS)
    paid = {(i, h): numbers.shown(subsidy) for i, h, _, subsidy in given}
    length, successor = holder_paths(instance, holdings)
    chains = {}
    for at, holding in enumerate(holdings):
        path = follow(successor, at)
        chains[names[at]] = EnvyChain(
            path=[names[k] for k in path],
            envies=[numbers.envy(length[k] - length[after]) for k, after in pairwise(path)],
            subsidy=numbers.shown(ratio(length[at], numbers.scale * numbers.factor(holding.agent))),
            paid=paid[holding.agent, holding.house],
            weight=numbers.weights.values[holding.agent] if numbers.weights else None,
        )
    return Explanation(chains)
