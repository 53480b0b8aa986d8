"""The one table of what can be minimised. Every other layer asks it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ._envy_measures import envy_of_each
from ._errors import InvalidInput
from ._instance import Instance
from ._numbers import Exact, Number, simplify

if TYPE_CHECKING:
    from ._outcome import Outcome


class Shape(NamedTuple):
    """How an objective arises from each agent's *own cost*: her subsidy, or her envy."""

    sums_over_envied: bool  # or else her own cost is her largest envy
    sums_over_agents: bool  # or else the largest own cost stands for all


@dataclass(frozen=True)
class Objective:
    """Something to minimise.

    Attributes:
        name: What users call it.
        meaning: What tables and axes call it.
        value: Its exact value on an outcome, which is never negative.
        pays: Whether envy is removed by the least subsidies. Otherwise nobody is paid.
        counts: Whether the value is a count. Otherwise it is an amount of utility.
        shape: For the searches. Without one, every allocation is tried.
    """

    name: str
    meaning: str
    value: Callable[[Outcome], Exact] = field(compare=False)
    pays: bool = False
    counts: bool = False
    shape: Shape | None = None

    def shown(self, instance: Instance, value: Exact) -> Number:
        """A value as the user's kind of number."""
        return value if self.counts else instance._shown(value)

    def scale(self, instance: Instance) -> int:
        """The units in a value of 1."""
        return 1 if self.counts else instance._scale

    def __reduce__(self) -> tuple[Callable[[str], Objective], tuple[str]]:
        return objective_named, (self.name,)


def _measure(name: str, meaning: str, shape: Shape, counts: bool) -> Objective:
    def value(outcome: Outcome) -> Exact:
        own = [each.envies if counts else each.amount for each in envy_of_each(outcome)]
        if not shape.sums_over_envied:
            own = [min(cost, 1) for cost in own]
        if not shape.sums_over_agents:
            return max(own)
        rows = zip(outcome._holdings, own, strict=True)
        return simplify(sum(row.copies * cost for row, cost in rows))

    return Objective(name, meaning, value, counts=counts, shape=shape)


SUM_OF_LARGEST = Shape(sums_over_envied=False, sums_over_agents=True)
SUM_OF_SUMS = Shape(sums_over_envied=True, sums_over_agents=True)
LARGEST_SUM = Shape(sums_over_envied=True, sums_over_agents=False)
LARGEST_OF_ALL = Shape(sums_over_envied=False, sums_over_agents=False)

TOTAL = Objective("total", "total subsidy", lambda x: x._total, pays=True, shape=SUM_OF_LARGEST)
LARGEST = Objective(
    "largest", "largest subsidy", lambda x: x._largest, pays=True, shape=LARGEST_OF_ALL
)
OBJECTIVES = {
    each.name: each
    for each in (
        TOTAL,
        LARGEST,
        _measure("envious", "envious agents", SUM_OF_LARGEST, counts=True),
        _measure("pairs", "envious pairs", SUM_OF_SUMS, counts=True),
        _measure("amount", "amount of envy", SUM_OF_SUMS, counts=False),
        _measure("worst_pairs", "most agents envied by one", LARGEST_SUM, counts=True),
        _measure("worst_amount", "most envy felt by one", LARGEST_SUM, counts=False),
    )
}


def objective_names(pays: bool | None = None) -> list[str]:
    """Those that pay subsidies, or the measures of envy without money, or by default all."""
    return [name for name, each in OBJECTIVES.items() if pays in (None, each.pays)]


def objective_named(name: object, pays: bool | None = None) -> Objective:
    """One of :func:`objective_names`."""
    known = objective_names(pays)
    if isinstance(name, str) and name in known:
        return OBJECTIVES[name]
    kind = "measure" if pays is False else "objective"
    fault = f"there is no {kind} {name!r:.60}; choose from {', '.join(known)}"
    if isinstance(name, str) and name in OBJECTIVES:
        fault += f", or call {'least_envy' if pays else 'solve'}() for that one"
    raise InvalidInput(fault)
