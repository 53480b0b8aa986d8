"""Rent division: the agents pay a fixed total, instead of being paid."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..graphs._matching import best_holdings
from ..graphs._paths import longest_from_each
from ..model._checker import check
from ..model._display import Displayed, Printout, cell_text, shown_rows
from ..model._errors import InvalidInput, NotApplicable
from ..model._instance import as_instance
from ..model._numbers import (
    Exact,
    Number,
    as_given,
    exact,
    is_float,
    number_text,
    ratio,
    simplify,
    with_room,
)
from ..model._outcome import Outcome
from ..model._side import first_few
from ..model._types import InstanceLike, NumberLike
from ..model._view import made, view
from ..model._warnings import warn

CENT = Fraction(1, 100)


class RoundedRents(NamedTuple):
    """Rents that can be paid.

    Attributes:
        rents: The rent of each agent.
        envy: The most by which anybody envies anybody after the rounding.
    """

    rents: dict[Hashable, Number]
    envy: Number


@dataclass(frozen=True, repr=False)
class RentDivision(Displayed):
    """What :func:`divide_rent` returns.

    Attributes:
        allocation: The house of each agent.
        rents: What each agent pays.
        utilities: Each agent's utility for her house, less her rent.
        outcome: The same as subsidies: each agent is paid the highest rent less her own, so that
            :func:`housegraph.check` can confirm it.
    """

    allocation: dict[Hashable, Hashable]
    rents: dict[Hashable, Number]
    utilities: dict[Hashable, Number]
    outcome: Outcome
    _exact: Sequence[Exact] = field(default=(), compare=False)

    @property
    def negative(self) -> list[Hashable]:
        """The agents whose rent is negative: they are paid to live there."""
        return [agent for agent, rent in self.rents.items() if rent < 0]

    def rounded(self, step: NumberLike = CENT) -> RoundedRents:
        """Round the rents so that they still add up. Those nearest the next step are rounded up.

        Args:
            step: The smallest coin; by default a cent.

        Returns:
            The rents, and the envy that they leave.

        Raises:
            InvalidInput: The total rent is no whole number of steps.

        Examples:
            >>> divide_rent([[5, 5, 5]] * 3, 1300).rounded().rents["a1"]
            Fraction(21667, 50)
        """
        instance = self.outcome.instance
        step = exact(step, "the step")
        if step <= 0 or sum(self._exact) % step:
            raise InvalidInput(f"the rent is no whole number of steps of {number_text(step)}")
        steps = [rent // step for rent in self._exact]
        by_rest = sorted(range(len(steps)), key=lambda i: -(self._exact[i] % step))
        for i in by_rest[: sum(self._exact) // step - sum(steps)]:
            steps[i] += 1
        rents = [simplify(k * Fraction(step)) for k in steps]
        highest = max(steps) * step
        report = check(instance, self.allocation, [highest - rent for rent in rents])
        envy = max((violation.amount for violation in report.violations), default=0)
        return RoundedRents(
            dict(zip(self.rents, map(view(instance).shown, rents), strict=True)), envy
        )

    def _printout(self, full: bool) -> Printout:
        header = ["agent", "house", "rent", "utility after rent"]
        rows = [
            [cell_text(agent), cell_text(house), self.rents[agent], self.utilities[agent]]
            for agent, house in self.allocation.items()
        ]
        facts = [("Negative rent", first_few(self.negative))] if self.negative else []
        if any(rent % CENT for rent in self._exact) and not sum(self._exact) % CENT:
            rents, envy = self.rounded()
            texts = [f"{Decimal(int(exact(rent) / CENT)).scaleb(-2):f}" for rent in rents.values()]
            header.insert(2, "to pay")
            for row, text in zip(rows, texts, strict=True):
                row.insert(2, text.rjust(max(map(len, texts))))
            left = f"envy of at most {number_text(envy)}" if envy else "no envy"
            facts.append(("Rounding", f"the cents add up to the rent, and leave {left}"))
        return Printout("Maximin envy-free rents", header, shown_rows(rows, full), facts)


def divide_rent(instance: InstanceLike, rent: NumberLike) -> RentDivision:
    """Divide a rent without envy, so that the least utility is as high as it can be.

    It takes O(n³) time. A negative rent gives a warning.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        rent: What the agents pay in all.

    Returns:
        The allocation, with the rents.

    Raises:
        NotApplicable: m is not n, or agents have counts.

    Examples:
        >>> divide_rent([[700, 300], [500, 500]], 1000).rents
        {'a1': 600, 'a2': 400}
    """
    instance = as_instance(instance)
    total = exact(rent, "the rent")
    numbers = view(instance)
    if instance.m != instance.n:
        raise NotApplicable(f"rent division needs as many houses as agents: {numbers.size_text()}")
    if not numbers.agents.single:
        raise NotApplicable("rents are by agent, so each needs her own row; call expand() first")
    holdings = sorted(best_holdings(instance))
    scale = numbers.scale
    worth = with_room(numbers.units, 2)[:, [row.house for row in holdings]]
    own = worth.diagonal()
    # i must get at least what j gets, plus what j's house is worth more to i.
    above = [ratio(length, scale) for length in longest_from_each(worth - own)[0].tolist()]
    values = [ratio(value, scale) for value in own.tolist()]
    least = Fraction(sum(values) - total - sum(above), instance.n)
    rents = [simplify(value - least - more) for value, more in zip(values, above, strict=True)]

    def by_agent(amounts: list[Exact]) -> dict[Hashable, Number]:
        shown = partial(as_given, floats=is_float(rent) or numbers.floats)
        return dict(zip(instance.agents, map(shown, amounts), strict=True))

    highest = max(rents)
    outcome = made(
        Outcome,
        instance,
        (
            row._replace(subsidy=simplify(highest - r))
            for row, r in zip(holdings, rents, strict=True)
        ),
    )
    utilities = by_agent([simplify(least + more) for more in above])
    division = RentDivision(outcome.allocation, by_agent(rents), utilities, outcome, rents)
    if division.negative:
        warn(f"the rent is negative for {first_few(division.negative)}")
    return division
