"""An allocation with subsidies, and a solver's answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ._allocation import Holding, allocation_faults, read_holdings
from ._display import Displayed, Frozen, Printout, cell_text, dataframe, shown_rows, with_count
from ._errors import InvalidInput
from ._features import unhandled
from ._instance import Instance, as_instance
from ._numbers import Array, Exact, Number, number_text, ratio, simplify
from ._objectives import OBJECTIVES
from ._rankings import ordinal
from ._types import Allocation, DataFrame, InstanceLike, Subsidies
from ._weights import PER_WEIGHT

EGALITARIAN = "egalitarian"
MOST_EMPTY = 8
MOST_PLACES = 10


class Assignment(NamedTuple):
    """One row of an outcome.

    Attributes:
        agent: The agent's label.
        house: The house's label.
        count: How many of her copies hold this house.
        subsidy: What each of them is paid.
    """

    agent: Hashable
    house: Hashable
    count: int  # type: ignore[assignment]
    subsidy: Number


class Outcome(Frozen, Displayed):
    """An allocation with subsidies. It need not be envy-free: :func:`check` tells.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        allocation: ``{agent: house}``, ``{agent: {house: copies}}``, a list of houses in the
            agents' order, or rows ``(agent, house, count, subsidy)``.
        subsidy: A list in the agents' order, or a dict by agent or by ``(agent, house)``. An agent
            who is not named gets 0.

    Attributes:
        instance: The instance that it is for.

    Raises:
        InvalidInput: Somebody has no house or an unacceptable one, a house is overfull, or a
            subsidy is negative.

    Examples:
        >>> outcome = Outcome(Instance([[200, 100], [200, 100]]), ["h1", "h2"], [0, 100])
        >>> outcome.total, outcome.welfare, outcome.allocation
        (100, 300, {'a1': 'h1', 'a2': 'h2'})
    """

    instance: Instance
    _holdings: tuple[Holding, ...]

    def __init__(
        self, instance: InstanceLike, allocation: Allocation, subsidy: Subsidies | None = None
    ) -> None:
        instance = as_instance(instance)
        holdings = read_holdings(instance, allocation, subsidy)
        faults = allocation_faults(instance, holdings)
        if faults:
            raise InvalidInput(faults[0].message)
        vars(self).update(instance=instance, _holdings=tuple(holdings))

    @classmethod
    def _of(cls, instance: Instance, holdings: Iterable[Holding], **more: object) -> Self:
        outcome = object.__new__(cls)
        vars(outcome).update(instance=instance, _holdings=tuple(sorted(holdings)), **more)
        return outcome

    @cached_property
    def assignments(self) -> tuple[Assignment, ...]:
        """Rows ``(agent, house, count, subsidy)``, the subsidy being per copy."""
        agent, house = self.instance._agents.label, self.instance._houses.label
        return tuple(
            Assignment(agent(i), house(h), copies, self.instance._shown(subsidy))
            for i, h, copies, subsidy in self._holdings
        )

    @property
    def allocation(self) -> dict[Hashable, Hashable]:
        """Each agent's house, where every agent's count is 1."""
        return {row.agent: row.house for row in self._single_rows("allocation")}

    @property
    def subsidy(self) -> dict[Hashable, Number]:
        """Each agent's subsidy, where every agent's count is 1."""
        return {row.agent: row.subsidy for row in self._single_rows("subsidy")}

    @property
    def total(self) -> Number:
        """The sum of the subsidies."""
        return self.instance._shown(self._total)

    @property
    def largest(self) -> Number:
        """The largest subsidy."""
        return self.instance._shown(self._largest)

    @property
    def welfare(self) -> Number:
        """The sum of the agents' utilities for the houses that they hold."""
        return self.instance._shown(self._welfare)

    @property
    def empty_houses(self) -> dict[Hashable, int]:
        """How many copies of each house are left empty, for those that have any."""
        idle = self._idle()
        label = self.instance._houses.label
        return {label(h): int(idle[h]) for h in np.flatnonzero(idle).tolist()}

    def to_dataframe(self) -> DataFrame:
        """Give the assignments as a table. Fractions and large integers stay exact.

        Returns:
            A pandas DataFrame with the columns of :class:`Assignment`.
        """
        return dataframe(Assignment._fields, self.assignments)

    @cached_property
    def _total(self) -> Exact:
        return simplify(sum(row.copies * row.subsidy for row in self._holdings))

    @property
    def _largest(self) -> Exact:
        return max(row.subsidy for row in self._holdings)

    @cached_property
    def _welfare(self) -> Exact:
        units = self.instance._units
        welfare = sum(copies * int(units[i, h]) for i, h, copies, _ in self._holdings)
        return ratio(welfare, self.instance._scale)

    def _idle(self) -> Array:
        idle = self.instance._houses.counts.copy()
        for row in self._holdings:
            idle[row.house] -= row.copies
        return idle

    def _single_rows(self, name: str) -> tuple[Assignment, ...]:
        if not self.instance._agents.single:
            raise InvalidInput(
                f"agents have counts, so there is no {name} by agent: use assignments"
            )
        return self.assignments

    def _total_text(self) -> str:
        unit = self.instance.unit
        return number_text(self.total) + (f" {unit}" if unit else "")

    def _choices(self) -> dict[str, str]:
        places = self.instance._cells.places
        if places is None:
            return {}
        got: Counter[int] = Counter()
        for i, h, copies, _ in self._holdings:
            got[min(int(places[i, h]), MOST_PLACES + 1)] += copies
        last = min(max(*got, 1), MOST_PLACES)
        parts = [f"{ordinal(place)}: {got[place]:,}" for place in range(1, last + 1)]
        if got[MOST_PLACES + 1] > 0:
            parts.append(f"later: {got[MOST_PLACES + 1]:,}")
        advice = " (to forbid that, read with missing='unacceptable')" if got[0] else ""
        return {"Choices": ", ".join([*parts, f"not listed: {got[0]:,}{advice}"])}

    def _facts(self) -> dict[str, object]:
        idle = self._idle()
        label = self.instance._houses.label
        empty = np.flatnonzero(idle)
        names: list[str] = [with_count(label(h), int(idle[h])) for h in empty[:MOST_EMPTY].tolist()]
        if len(names) < len(empty):
            names.append(f"... ({int(idle.sum()):,} in all)")
        heading = "Empty houses" if self.instance._houses.single else "Empty seats"
        per_weight = dict([PER_WEIGHT] if self.instance._weights else [])
        return (
            self._choices()
            | per_weight
            | {
                "Total subsidy": self._total_text(),
                "Largest subsidy": self.largest,
                "Welfare": self.welfare,
                heading: ", ".join(names) or "none",
            }
        )

    def _header_and_rows(self) -> tuple[list[str], list[list[object]]]:
        instance = self.instance
        with_counts = not instance._agents.single
        rows = []
        for shown, holding in zip(self.assignments, self._holdings, strict=True):
            row: list[object] = [
                with_count(shown.agent, kind="agent"),
                with_count(shown.house, kind="house"),
            ]
            if with_counts:
                row.append(shown.count)
            if instance._weights:
                row.append(instance._weights.values[holding.agent])
            rows.append([*row, instance._utility(holding.agent, holding.house), shown.subsidy])
        counts = ["count"] if with_counts else []
        weights = ["weight"] if instance._weights else []
        return ["agent", "house", *counts, *weights, "utility", "subsidy"], rows

    def _printout(self, full: bool) -> Printout:
        header, rows = self._header_and_rows()
        title = f"{type(self).__name__}: {self.instance._size_text()}"
        return Printout(title, header, shown_rows(rows, full), list(self._facts().items()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Outcome):
            return NotImplemented
        return self._holdings == other._holdings and self.instance == other.instance

    def __hash__(self) -> int:
        return hash(self._holdings)


class Solved(Outcome):
    """An outcome that a solver found, and what was proved about it.

    Attributes:
        objective: The name of what was minimised.
        optimal: Whether it is proved that no outcome does better on it.
        method: The method that gave the bound.
        efficient: Whether only allocations of maximum welfare were admitted.
        then: ``"welfare"`` if ties were broken by welfare, which ``optimal`` then covers; or None.
        stopped: None, ``"time limit"``, ``"size limit"`` or ``"interrupt"``.
    """

    objective: str
    optimal: bool
    method: str
    efficient: bool | str
    then: str | None = None
    stopped: str | None
    _bound: Exact
    _from_file = False
    # Whoever makes a solution supplies this, since the model knows no solver.
    _find_highest_welfare: Callable[[Instance], Exact] | None = None

    @property
    def lower_bound(self) -> Number:
        """A proved lower bound on the objective."""
        return OBJECTIVES[self.objective].shown(self.instance, self._bound)

    @property
    def value(self) -> Number:
        """The objective's value for this outcome."""
        return OBJECTIVES[self.objective].shown(self.instance, self._value)

    @cached_property
    def _value(self) -> Exact:
        return OBJECTIVES[self.objective].value(self)

    def _proof_text(self) -> str:
        """What is known about the objective."""
        among = " at maximum welfare" if self.efficient else ""
        if self.efficient == EGALITARIAN:
            among = " among egalitarian allocations"
        bound = number_text(self.lower_bound)
        if self._from_file:
            claim = "it is minimal" if self.optimal else f"a lower bound of {bound}"
            return f"the file claims {claim}{among}; not checked"
        if self._bound == self._value:
            return f"proved minimal{among}"
        return f"not proved minimal{among}; lower bound {bound}"

    @cached_property
    def _lost_welfare(self) -> Exact:
        """How far the welfare is below the maximum."""
        if self._has_most_welfare() or self._find_highest_welfare is None:
            return 0
        return self._find_highest_welfare(self.instance) - self._welfare

    def _ties_text(self) -> str:
        if not self.then:
            other = "optimum" if self.optimal and not self._from_file else "outcome as good"
            return f"another {other} may have more welfare; then='welfare' finds the most"
        if self.optimal and not self._from_file:
            return "no other optimum has more welfare"
        return "it is not proved that no outcome as good has more welfare"

    def _has_most_welfare(self) -> bool:
        """Whether that is known without a matching."""
        return self.efficient is True and not self._from_file

    def _facts(self) -> dict[str, object]:
        facts = super()._facts()
        if self._lost_welfare:
            lost = number_text(self.instance._shown(self._lost_welfare))
            highest = number_text(self.instance._shown(self._welfare + self._lost_welfare))
            shortfall = f"{lost} below the maximum of {highest}"
            if not (self.instance._weights and OBJECTIVES[self.objective].pays):
                shortfall += ", which efficient=True reaches"
            facts["Welfare"] = f"{number_text(self.welfare)} ({shortfall})"
            facts["Ties"] = self._ties_text()
        facts["Method"] = self.method + (f", stopped by {self.stopped}" if self.stopped else "")
        return facts


class Solution(Solved):
    """What :func:`solve` returns: a checked envy-free outcome, and what was proved about it.

    In a solution that was read from a file, the attributes are only that file's claims.

    Attributes:
        optimal: Whether it is proved that no envy-free outcome does better on the objective.
        method: The method that gave the bound.
        objective: What was minimised: the ``"total"`` subsidy or the ``"largest"``.
        efficient: Whether only allocations of maximum welfare were admitted.
        then: ``"welfare"`` if ties were broken by welfare, which ``optimal`` then covers; or None.
        stopped: None, ``"time limit"``, ``"size limit"`` or ``"interrupt"``.
    """

    def __init__(self, *arguments: object, **options: object) -> None:
        raise TypeError("a Solution comes from solve(); build an Outcome instead")

    def _facts(self) -> dict[str, object]:
        facts = super()._facts()
        name = OBJECTIVES[self.objective].meaning.capitalize()
        facts[name] = f"{cell_text(facts.get(name, self.value))} ({self._proof_text()})"
        return facts

    def _has_most_welfare(self) -> bool:
        """With no house to spare and no feature, an envy-free outcome has (Lemma 4.3)."""
        instance = self.instance
        return (instance.m == instance.n and not unhandled(instance)) or super()._has_most_welfare()


def instance_of(source: Outcome | InstanceLike) -> Instance:
    return source.instance if isinstance(source, Outcome) else as_instance(source)


def as_outcome(source: Outcome | InstanceLike, allocation: Allocation | None = None) -> Outcome:
    """An outcome, or an instance with an allocation."""
    if allocation is not None:
        return Outcome(instance_of(source), allocation)
    if not isinstance(source, Outcome):
        raise InvalidInput(
            f"expected an outcome, or an instance and an allocation; got {type(source).__name__}"
        )
    return source
