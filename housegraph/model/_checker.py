"""Definition 2.1, checked directly. Nothing here is used to find an outcome."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from ._allocation import Holding, allocation_faults, read_holdings
from ._display import Displayed, Printout, counted, shown_rows
from ._envy_measures import envy_along_arcs, in_whole_numbers
from ._errors import HousegraphError
from ._features import NETWORK, WEIGHTS, refuse_features, unhandled
from ._instance import Instance, as_instance
from ._numbers import Array, Number, number_text, ratio, simplify
from ._objectives import objective_named
from ._outcome import Outcome, as_outcome
from ._types import Allocation, InstanceLike, Subsidies

MOST_VIOLATIONS = 10_000
BLOCK_CELLS = 2**17
Checked = TypeVar("Checked", bound=Outcome)


class Violation(NamedTuple):
    """One fault of an outcome.

    Attributes:
        kind: ``"envy"``; ``"agent"``, who has not exactly one house; ``"house"``, which is given
            out too often; ``"subsidy"``, which is negative; or ``"unacceptable"``, to its holder.
        agent: The agent concerned, or None.
        envied: The agent whom she envies, or None.
        house: The house that is envied or overfull, or None.
        amount: The envy, or by how much the count or the subsidy is wrong.
        message: The fault in words.
    """

    kind: str
    agent: Hashable
    envied: Hashable
    house: Hashable
    amount: Number
    message: str


@dataclass(frozen=True, repr=False)
class CheckReport(Displayed):
    """What :func:`check` found. It is true if the outcome is envy-free.

    Attributes:
        violations: The first 10,000 faults, each a :class:`Violation`.
        total: The sum of the subsidies.
    """

    violations: list[Violation]
    total: Number

    @property
    def ok(self) -> bool:
        """Whether there is no violation."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    def _printout(self, full: bool) -> Printout:
        if self.ok:
            return Printout(f"Envy-free, with a total subsidy of {number_text(self.total)}")
        rows = shown_rows([[violation.message] for violation in self.violations], full)
        more = " or more" if len(self.violations) >= MOST_VIOLATIONS else ""
        title = f"Not envy-free: {counted(len(self.violations), 'violation')}{more}"
        return Printout(title, ["violation"], rows)


def check(
    instance: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    subsidy: Subsidies | None = None,
) -> CheckReport:
    """Check in exact arithmetic that nobody envies anybody (Definition 2.1).

    That is, uᵢ(aᵢ) + sᵢ ≥ uᵢ(aⱼ) + sⱼ for all agents i and j, where a is the allocation and s the
    subsidies. With a network, only its arcs count. With weights, the left side is divided by wᵢ and
    the right by wⱼ. The check shares no code with the solvers.

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, ``{agent: {house: copies}}``, a list of
            houses in the agents' order, or rows ``(agent, house, count, subsidy)``.
        subsidy: A list in the agents' order, or a dict by agent or by ``(agent, house)``. An agent
            who is not named gets 0.

    Returns:
        A report, which is true if the outcome is envy-free, and otherwise lists the violations.

    Examples:
        >>> check([[200, 100], [200, 100]], ["h1", "h2"], [0, 100])
        Envy-free, with a total subsidy of 100
        >>> check([[200, 100], [200, 100]], ["h1", "h2"], [0, 99]).violations[0].message
        "agent 'a2' envies agent 'a1', who holds house 'h1', by 1"
    """
    holdings: Sequence[Holding]
    if allocation is None:
        outcome = as_outcome(instance)
        instance, holdings = outcome.instance, outcome._holdings
        if subsidy is not None:
            holdings = read_holdings(instance, outcome, subsidy)
    else:
        instance = as_instance(instance)
        holdings = read_holdings(instance, allocation, subsidy)
    refuse_features(instance, [NETWORK, WEIGHTS])
    violations = [
        Violation(kind, None, None, label, amount, message)
        if kind == "house"
        else Violation(kind, label, None, None, amount, message)
        for kind, label, amount, message in allocation_faults(instance, holdings)
    ]
    if holdings:
        envy = _envy_along_arcs if unhandled(instance) else _envy
        violations += islice(envy(instance, holdings), MOST_VIOLATIONS)
    total = simplify(sum(row.copies * row.subsidy for row in holdings))
    return CheckReport(violations[:MOST_VIOLATIONS], instance._shown(total))


def measure_envy(
    instance: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    measure: str = "envious",
) -> Number:
    """Measure the envy in an outcome, in exact arithmetic. It shares no code with the solvers.

    Agent i's envy of j is what she gains, if anything, by having j's house and subsidy in place of
    her own. Only pairs that the network allows count, and nobody envies the holder of a house that
    is unacceptable to her. With weights, each bundle is divided by its holder's weight.

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.
        measure: ``"envious"`` counts the agents who envy somebody, ``"pairs"`` counts the ordered
            pairs with envy, and ``"amount"`` is the sum of all envy. ``"worst_pairs"`` and
            ``"worst_amount"`` are the last two for the one agent for whom they are largest.

    Returns:
        The measure's value.

    Raises:
        InvalidInput: There is no such measure, or the allocation is none.

    Examples:
        >>> table, houses = [[5, 3, 0]] * 3, ["h1", "h2", "h3"]
        >>> [measure_envy(table, houses, measure=name) for name in ("envious", "pairs", "amount")]
        [2, 3, 10]
    """
    chosen = objective_named(measure, pays=False)
    outcome = as_outcome(instance, allocation)
    return chosen.shown(outcome.instance, chosen.value(outcome))


def checked(outcome: Checked) -> Checked:
    """An outcome that we found ourselves, once it is confirmed."""
    report = check(outcome)
    if not report:
        raise HousegraphError(f"a bug in housegraph: {report.violations[0].message}")
    return outcome


def _envy_along_arcs(instance: Instance, holdings: Sequence[Holding]) -> Iterator[Violation]:
    for own, other, amount in envy_along_arcs(instance, holdings):
        yield _violation(instance, own, other, instance._shown(amount))


def _envy(instance: Instance, holdings: Sequence[Holding]) -> Iterator[Violation]:
    scale, money = in_whole_numbers(instance, holdings)
    factor = scale // instance._scale
    fits = (instance._magnitude + 1) * factor + max(map(abs, money)) < 2**62
    dtype = np.int64 if fits else object

    # Equal bundles are envied alike, so each is valued once.
    bundles: dict[tuple[int, int], list[Holding]] = {}
    for row, amount in zip(holdings, money, strict=True):
        bundles.setdefault((row.house, amount), []).append(row)
    houses = np.array([house for house, _ in bundles])
    amounts = np.array([amount for _, amount in bundles], dtype=dtype)
    holders = list(bundles.values())

    worthless = np.array(-instance._magnitude * factor + min(money), dtype=dtype)

    def worth(agents: int | slice) -> Array:
        """What each bundle is worth to these agents."""
        utilities = instance._units[agents].take(houses, axis=-1).astype(dtype, copy=False)
        if instance._barred is None:
            return utilities * factor + amounts
        barred = instance._barred[agents].take(houses, axis=-1)
        return np.where(barred, worthless, utilities * factor + amounts)

    step = max(1, BLOCK_CELLS // len(houses))
    starts = range(0, len(instance._units), step)
    best = [x for at in starts for x in worth(slice(at, at + step)).max(axis=1).tolist()]
    for row, amount in zip(holdings, money, strict=True):
        own = int(instance._units[row.agent, row.house]) * factor + amount
        if own < best[row.agent] and instance._accepts(row.agent, row.house):
            for value, others in zip(worth(row.agent).tolist(), holders, strict=True):
                if value > own:
                    envy = instance._shown(ratio(value - own, scale))
                    yield from (_violation(instance, row, other, envy) for other in others)


def _violation(instance: Instance, own: Holding, other: Holding, envy: Number) -> Violation:
    agents, houses = instance._agents, instance._houses
    message = (
        f"{agents.name(own.agent)} envies {agents.name(other.agent)}, "
        f"who holds {houses.name(other.house)}, by {number_text(envy)}"
    )
    if instance._weights:
        message += " per unit of weight"
    labels = agents.label(own.agent), agents.label(other.agent), houses.label(other.house)
    return Violation("envy", *labels, envy, message)
