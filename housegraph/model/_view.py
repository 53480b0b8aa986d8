"""The one door through which the other layers see the numbers of an instance or an outcome.

``view`` refuses an instance with any feature that its caller does not name. So a function that was
written for the paper's model cannot drop a network unnoticed. ``numbers_of`` refuses nothing, and
so gives only what no feature changes: the labels, the utilities, and who holds what.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import SupportsInt, TypeVar, overload

from ._allocation import Holding
from ._features import Feature, refuse_features
from ._instance import Instance
from ._numbers import Array, Exact, Number, ratio, simplify
from ._outcome import Outcome, Solved
from ._reading import OwnColumns, Reading
from ._side import Side
from ._utilities import Cells
from ._weights import Weights

Made = TypeVar("Made", bound=Outcome)


class Numbers:
    """An instance by positions, with amounts in *units*: integers over one common scale.

    Attributes:
        units: The utilities. An unacceptable house has a very low stand-in.
        scale: The units in 1.
        floats: Whether results are given as floats.
        barred: True where a house is unacceptable; None if none is.
        cells: The table as it was given, with the places of any rankings.
        agents: Their labels and counts.
        houses: The same for the houses.
        own_columns: Fetches the columns of its file that say who the agents are; or None.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.units: Array = instance._units
        self.scale: int = instance._scale
        self.floats: bool = instance._floats
        self.cells: Cells = instance._cells
        self.barred: Array | None = instance._cells.barred
        self.agents: Side = instance._agents
        self.houses: Side = instance._houses
        self.own_columns: Callable[[], OwnColumns] | None = instance._own_columns

    def accepts(self, agent: int, house: int) -> bool:
        return self._instance._accepts(agent, house)

    def utility(self, agent: int, house: int) -> Number:
        """As the user gave it."""
        return self._instance._utility(agent, house)

    def number(self, units: SupportsInt) -> Number:
        """An amount in units, as the user's kind of number."""
        return self._instance._number(units)

    def shown(self, value: Exact) -> Number:
        """An exact amount, as the user's kind of number."""
        return self._instance._shown(value)

    def size_text(self) -> str:
        return self._instance._size_text()


class View(Numbers):
    """The same, with the features.

    Attributes:
        arcs: A row (i, j) for each i who may envy j, in order; None if everybody sees everybody.
        weights: None if all agents are equals.
        envy_scale: The units in an envy of 1. With weights, agent i's envy of j in units is
            ``factor(j)`` times the units of j's bundle, less ``factor(i)`` times those of her own.
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.arcs: Array | None = instance._arcs
        self.weights: Weights | None = instance._weights
        self.envy_scale: int = self.scale * (self.weights.scale if self.weights else 1)

    def factor(self, agent: int) -> int:
        return self.weights.factors[agent] if self.weights else 1

    def per_weight(self, agent: int, amount: Exact) -> Exact:
        return simplify(Fraction(amount, self.weights.values[agent])) if self.weights else amount

    def envy(self, units: SupportsInt) -> Number:
        """An envy in units, as the user's kind of number."""
        return self.shown(ratio(units, self.envy_scale))


class OutcomeNumbers:
    """An outcome by positions, with exact amounts."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.holdings: tuple[Holding, ...] = outcome._holdings

    @property
    def total(self) -> Exact:
        return self._outcome._total

    @property
    def is_from_file(self) -> bool:
        """Whether a solver's answer was read from a file, whose claims nobody has checked."""
        return isinstance(self._outcome, Solved) and self._outcome._from_file

    @property
    def largest(self) -> Exact:
        return self._outcome._largest

    @property
    def welfare(self) -> Exact:
        return self._outcome._welfare

    @property
    def bound(self) -> Exact:
        """The lower bound of a solver's answer."""
        assert isinstance(self._outcome, Solved)
        return self._outcome._bound

    @property
    def value(self) -> Exact:
        """Of the objective of a solver's answer."""
        assert isinstance(self._outcome, Solved)
        return self._outcome._value

    @property
    def lost_welfare(self) -> Exact:
        """How far the welfare of a solver's answer is below the maximum."""
        assert isinstance(self._outcome, Solved)
        return self._outcome._lost_welfare

    def proof_text(self) -> str:
        """What a solver's answer proves, in words."""
        assert isinstance(self._outcome, Solved)
        return self._outcome._proof_text()


@overload
def view(of: Instance, *handled: Feature) -> View: ...
@overload
def view(of: Outcome, *handled: Feature) -> OutcomeNumbers: ...
def view(of: Instance | Outcome, *handled: Feature) -> View | OutcomeNumbers:
    """To name a feature is to promise that the caller honours it."""
    refuse_features(of if isinstance(of, Instance) else of.instance, handled)
    return View(of) if isinstance(of, Instance) else OutcomeNumbers(of)


@overload
def numbers_of(of: Instance) -> Numbers: ...
@overload
def numbers_of(of: Outcome) -> OutcomeNumbers: ...
def numbers_of(of: Instance | Outcome) -> Numbers | OutcomeNumbers:
    """For work to which no feature matters."""
    return Numbers(of) if isinstance(of, Instance) else OutcomeNumbers(of)


def made(
    kind: type[Made], instance: Instance, holdings: Iterable[Holding], **facts: object
) -> Made:
    """An outcome from rows of positions, unchecked. ``facts`` are the attributes of its kind."""
    return kind._of(instance, holdings, **facts)


def remember_reading(
    instance: Instance, reading: Reading | None, own_columns: Callable[[], OwnColumns] | None
) -> None:
    """For a reader, on an instance that it has just made."""
    vars(instance).update(reading=reading, _own_columns=own_columns)
