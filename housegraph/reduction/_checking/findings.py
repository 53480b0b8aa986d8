"""The pieces of a report: each case, a failure, and how much was tried."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...model._errors import InvalidInput
from ...model._numbers import Exact
from ...model._outcome import Outcome
from ..problems._problem import K, Witness

FORWARD, BACKWARD = "forward", "backward"


class Undefined(InvalidInput):
    """There is no instance for this source and k."""


class Gap(NamedTuple):
    """With a solution the optimum is at most ``yes``, and without one it is above ``no``.

    A single threshold is both.
    """

    yes: Exact
    no: Exact

    def side(self, direction: str) -> Exact:
        return self.yes if direction == FORWARD else self.no

    def name(self, direction: str) -> str:
        """What a report calls that side."""
        if self.yes == self.no:
            return "threshold"
        return "yes threshold" if direction == FORWARD else "no threshold"

    def text(self, direction: str) -> str:
        return f"the {self.name(direction)} of {self.side(direction)}"

    def difference(self, direction: str) -> str:
        """Why the claim is false, if it is false on that side."""
        if direction == FORWARD:
            return f"there is a solution, but no outcome within the {self.name(FORWARD)}"
        return f"this outcome is within the {self.name(BACKWARD)}, but there is no solution"


class Case(NamedTuple):
    """Both sides of the equivalence for one k. A side is None while it is undecided.

    Attributes:
        k: The source problem's parameter; None if it has none.
        threshold: The most that the recipe's target may be; None if not everybody can be housed.
            Of a gap, it is ``no`` if the source has no solution, and otherwise ``yes``.
        has_cover: Whether the source has a solution, whatever its problem.
        has_outcome: Whether an outcome is within the threshold; for subsidies, an envy-free one.
    """

    k: K
    threshold: Exact | None
    has_cover: bool | None
    has_outcome: bool | None

    @property
    def decided(self) -> bool:
        """Whether both sides are known."""
        return self.has_cover is not None and self.has_outcome is not None

    @property
    def broken(self) -> bool:
        """Whether both sides are known, and differ."""
        return self.decided and self.has_cover != self.has_outcome


@dataclass(frozen=True)
class Failure:
    """Why one direction of a reduction fails.

    Attributes:
        direction: ``"forward"`` or ``"backward"``; in a gap, the sides ``yes`` and ``no``.
        k: The k for which it fails.
        reason: What is wrong, in words.
        solution: The solution that went into the map, or came out of it.
        outcome: The outcome that came out of the map, or went into it, with its payments.
        error: What the map raised, if it did.
    """

    direction: str
    k: K
    reason: str
    solution: Witness = None
    outcome: Outcome | None = None
    error: Exception | None = None


@dataclass
class Tried:
    """On how much one of the two maps was tried, over all k.

    Attributes:
        count: How often the map was called.
        complete: True only if no solution, or no outcome within the threshold, was left untried.
        allocations: For the backward map, how many allocations those outcomes had.
        all_allocations: Whether those are all that are, or can be made, within the threshold.
        all_payments: Whether each of them has only one such payment. Otherwise it has infinitely
            many, of which a sample was tried.
    """

    count: int = 0
    complete: bool = True
    allocations: int = 0
    all_allocations: bool = True
    all_payments: bool = True

    def _leave_out_some(self) -> None:
        self.complete = False
        self.all_allocations = False


class Effort(NamedTuple):
    """How much the maps get for each k.

    All solutions are tried if there are at most ``few``, and otherwise ``spread`` of them.
    """

    few: int
    spread: int
    allocations: int


USUAL_EFFORT = Effort(few=128, spread=20, allocations=10)


def effort_for(tries: int | None) -> Effort:
    return USUAL_EFFORT if tries is None else Effort(tries, tries, tries)
