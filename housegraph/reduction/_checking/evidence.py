"""One direction of a recipe's proof on one source, for a picture."""

from typing import NamedTuple

from ...model._errors import InvalidInput
from ...model._instance import Instance
from ...model._objectives import Objective
from ...model._outcome import Outcome
from ...solvers._run import Run
from ...solvers._solve import decide
from ..problems._problem import K, Problem, Source, Witness
from .findings import BACKWARD, FORWARD, Failure, Gap
from .maps import BoundRecipe
from .recipe import Recipe, for_k
from .targets import excess, wanted


class Evidence(NamedTuple):
    """``direction`` may also be ``"gadget"``, for the instance alone."""

    problem: Problem
    target: Objective
    source: Source
    k: K
    direction: str
    instance: Instance
    gap: Gap
    solution: Witness = None
    outcome: Outcome | None = None
    fault: str = ""


def evidence_of_failure(recipe: Recipe, source: Source, failure: Failure) -> Evidence:
    bound = BoundRecipe(recipe, source)
    k, direction = failure.k, failure.direction
    shown = Evidence(recipe.problem, bound.target, source, k, direction, *bound.built(k))
    return shown._replace(solution=failure.solution, outcome=failure.outcome, fault=failure.reason)


def evidence(
    recipe: Recipe,
    source: Source,
    k: K,
    direction: str,
    solution: Witness = None,
    outcome: Outcome | None = None,
) -> Evidence:
    """By default for the oracle's solution or the solver's outcome, at the tightest k."""
    bound = BoundRecipe(recipe, source)
    k = _tightest(bound) if k is None else k
    instance, gap = bound.built(k)
    shown = Evidence(recipe.problem, bound.target, source, k, direction, instance, gap)
    if direction not in (FORWARD, BACKWARD):
        return shown
    if solution is None or direction == BACKWARD:
        solution = bound.find(k)
    if direction == FORWARD and (solution is None or not bound.accepts(k, solution)):
        raise InvalidInput(f"{'there' if solution is None else 'that'} is no solution{for_k(k)}")
    failure = None
    if direction == FORWARD and recipe.forward:
        outcome, failure = bound.forward(k, solution)
    else:
        outcome = outcome or decide(instance, gap.side(direction), Run(bound.target))
        if excess(bound.target, outcome, gap, direction):
            kind = wanted(bound.target).removeprefix("an ")
            raise InvalidInput(f"this is no {kind} within the {gap.name(direction)}{for_k(k)}")
        if direction == BACKWARD and recipe.backward:
            solution, failure = bound.backward(k, outcome)
    fault = gap.difference(BACKWARD) if solution is None else ""
    return shown._replace(
        solution=solution, outcome=outcome, fault=failure.reason if failure else fault
    )


def _tightest(bound: BoundRecipe) -> K:
    """The k for which there is a solution, but only just."""
    sizes = bound.sizes()
    if not sizes:
        raise InvalidInput("the recipe applies to no k for this source")
    solvable = [k for k in sizes if bound.find(k) is not None]
    if not solvable:
        return sizes[-1]
    small_k_is_harder = solvable[0] != sizes[0]  # as for a cover, and unlike a clique
    return solvable[0] if small_k_is_harder else solvable[-1]
