"""A reduction, with both directions of its proof."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import TypeAlias

from ...model._errors import InvalidInput
from ...model._numbers import Exact, exact, is_float
from ...model._objectives import OBJECTIVES, TOTAL, objective_names
from ...model._outcome import Outcome
from ...model._types import Allocation, InstanceLike, NumberLike
from ..problems._problem import GivenK, K, Problem, Source, Witness, require_functions

Thresholds: TypeAlias = NumberLike | tuple[NumberLike, NumberLike]


@dataclass(frozen=True, repr=False)
class Recipe:
    """The claim that a source has a solution for k exactly when its instance is within a threshold.

    Args:
        name: What reports call it.
        problem: The source problem, such as ``problems.clique``.
        build: ``build(source, k)`` gives ``(instance, threshold)``. For hardness of approximation
            it gives ``(instance, (yes, no))``, a *gap*: with a solution the optimum is at most
            ``yes``, and without one it is above ``no``.
        forward: ``forward(source, k, solution)`` gives an envy-free outcome within the
            threshold or ``yes``. It may give an allocation, which gets its least subsidies.
        backward: ``backward(source, k, outcome)`` gives a solution, from any such outcome that is
            within the threshold or ``no``.
        applies: ``applies(source, k)`` says where the claim is made; by default everywhere.
        target: What the threshold limits: the ``"total"`` subsidy, the ``"largest"``, or a
            measure of :func:`~housegraph.measure_envy`. For a measure, ``forward`` gives an
            allocation, and ``backward`` gets an outcome without subsidies. The instance may have
            a network.

    Examples:
        >>> from dataclasses import replace
        >>> import housegraph as hg
        >>> replace(hg.reduction.RECIPES["clique"], name="small k", applies=lambda G, k: k == 2)
        <Recipe: small k, from Clique>
    """

    name: str
    problem: Problem
    build: Callable[[Source, GivenK], tuple[InstanceLike, Thresholds]]
    _: KW_ONLY
    forward: Callable[[Source, GivenK, Witness], Outcome | Allocation] | None = None
    backward: Callable[[Source, GivenK, Outcome], Witness] | None = None
    applies: Callable[[Source, GivenK], bool] | None = None
    target: str = TOTAL.name

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem):
            raise InvalidInput(
                f"expected a Problem, such as problems.clique, not {self.problem!r:.60}"
            )
        if self.target not in objective_names():
            raise InvalidInput(f"target is {self.target!r:.60}, not one of {', '.join(OBJECTIVES)}")
        require_functions(self, ("build",), optional=("forward", "backward", "applies"))

    def __repr__(self) -> str:
        target = "" if self.target == TOTAL.name else f", to {self.target}"
        return f"<Recipe: {self.name}, from {self.problem.name}{target}>"


def for_k(k: K) -> str:
    """The end of a message; nothing for a problem without a k."""
    return "" if k is None else f" for k = {k}"


def unrounded(value: object, what: str) -> Exact:
    """The proof's equalities are exact, so a rounded 1/27 would break a sound gadget."""
    number = exact(value, what)
    if is_float(value) and number != Fraction(str(value)):
        raise InvalidInput(f"{what} is {value}, a rounded float; give it as a Fraction")
    return number
