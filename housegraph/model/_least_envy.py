"""The answer to the question without money."""

from __future__ import annotations

from ._envy_measures import envy_of_each
from ._numbers import Number, number_text
from ._objectives import OBJECTIVES
from ._outcome import Solved


class LeastEnvy(Solved):
    """What :func:`least_envy` returns: an allocation without subsidies, and what was proved of it.

    In one that was read from a file, ``optimal`` and ``lower_bound`` are only that file's claims.

    Attributes:
        objective: The name of the measure that was minimised.
        optimal: Whether it is proved that no allocation has less envy by that measure.
        method: The method that gave the bound.
        efficient: Whether only allocations of maximum welfare were admitted; or ``"egalitarian"``.
        then: ``"welfare"`` if ties were broken by welfare, which ``optimal`` then covers; or None.
        stopped: None, ``"time limit"``, ``"size limit"`` or ``"interrupt"``.
    """

    def __init__(self, *arguments: object, **options: object) -> None:
        raise TypeError("a LeastEnvy comes from least_envy(); build an Outcome instead")

    @property
    def measure(self) -> str:
        """The same as ``objective``."""
        return self.objective

    @property
    def envy(self) -> Number:
        """The same as ``value``: the measure's value for this allocation."""
        return self.value

    def _header_and_rows(self) -> tuple[list[str], list[list[object]]]:
        """With each agent's envy in place of her subsidy."""
        header, rows = super()._header_and_rows()
        shown = self.instance._shown
        felt = zip(rows, envy_of_each(self), strict=True)
        rows = [[*row[:-1], envy.envies, shown(envy.amount)] for row, envy in felt]
        return [*header[:-1], "envies", "envy"], rows

    def _facts(self) -> dict[str, object]:
        facts = super()._facts()
        del facts["Total subsidy"], facts["Largest subsidy"]
        value = f"{number_text(self.envy)} ({self._proof_text()})"
        name = OBJECTIVES[self.objective].meaning.capitalize()
        return {name: value, **facts}
