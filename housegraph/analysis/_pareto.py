"""Pareto efficiency in the paper's sense."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..graphs._backends import backend_named
from ..model._allocation import Holding
from ..model._display import Displayed, Printout
from ..model._errors import InvalidInput
from ..model._numbers import Exact, integer_array, ratio, simplify
from ..model._outcome import Outcome, as_outcome
from ..model._view import made, numbers_of


@dataclass(frozen=True, repr=False)
class ParetoReport(Displayed):
    """What :func:`is_pareto_efficient` found. It is true if the outcome is efficient.

    Attributes:
        outcome: The outcome that was tested.
        witness: An outcome of the same total that dominates it, or None. It need not be envy-free.
    """

    outcome: Outcome
    witness: Outcome | None

    @property
    def ok(self) -> bool:
        """Whether the outcome is Pareto efficient."""
        return self.witness is None

    def __bool__(self) -> bool:
        return self.ok

    def _printout(self, full: bool) -> Printout:
        if self.witness is None:
            return Printout("Pareto efficient")
        title = "Not Pareto efficient: here somebody is better off, and nobody worse off"
        return replace(self.witness._printout(full), title=title)


def is_pareto_efficient(outcome: Outcome) -> ParetoReport:
    """Tell whether no outcome of the same total is better for someone, and worse for none.

    An envy-free outcome is efficient exactly when its allocation has maximum welfare. Any other
    outcome is decided too, by one assignment.

    Args:
        outcome: Any outcome.

    Returns:
        A report, which is true if it is efficient, and otherwise has a ``witness``.

    Examples:
        >>> report = is_pareto_efficient(Outcome([[9, 5, 4], [9, 4, 5]], ["h2", "h3"]))
        >>> bool(report), report.witness.welfare
        (False, 14)
    """
    outcome = as_outcome(outcome)
    instance, amounts = outcome.instance, numbers_of(outcome)
    rows = amounts.holdings
    if min(row.subsidy for row in rows) < 0:
        raise InvalidInput("the outcome has a negative subsidy")
    numbers = numbers_of(instance)
    scale = math.lcm(numbers.scale, *(row.subsidy.denominator for row in rows))
    utility = numbers.units[[row.agent for row in rows]].astype(object) * (scale // numbers.scale)
    has = np.array(
        [utility[r, row.house] + int(row.subsidy * scale) for r, row in enumerate(rows)],
        dtype=object,
    )
    # Each holding needs this much in each house, to be as well off as she is now.
    needs = np.maximum(has[:, None] - utility, 0)
    if numbers.barred is not None:  # more than there is to give
        needs[numbers.barred[[row.agent for row in rows]]] = int(amounts.total * scale) + 1
    gains = (utility > has[:, None]).astype(int).astype(object)
    # First the least money that leaves nobody worse off; then somebody who gains without any.
    weights = integer_array(gains - (instance.n + 1) * needs)
    supply = integer_array([row.copies for row in rows])
    moves = backend_named("scipy").match(weights, supply, numbers.houses.counts)
    paid = [ratio(needs[r, h], scale) for r, h, _, _ in moves]
    spent = sum(move.copies * amount for move, amount in zip(moves, paid, strict=True))
    left = amounts.total - spent
    if not left and not any(gains[r, h] for r, h, _, _ in moves):
        return ParetoReport(outcome, None)
    paid[0] = simplify(paid[0] + Fraction(left, moves[0].copies))
    copies: Counter[tuple[int, int, Exact]] = Counter()
    for (r, h, count, _), amount in zip(moves, paid, strict=True):
        copies[rows[r].agent, h, amount] += count
    holdings = [Holding(i, h, count, amount) for (i, h, amount), count in copies.items()]
    return ParetoReport(outcome, made(Outcome, instance, holdings))
