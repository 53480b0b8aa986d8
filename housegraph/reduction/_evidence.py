"""One direction of a recipe's proof on one source, for a picture."""

from typing import Any, NamedTuple

from ..model._checker import check
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._numbers import Exact
from ..model._outcome import Outcome
from ..solvers._methods import decide
from ..solvers._run import Run
from ._examine import BACKWARD, DIFFERENCES, FORWARD, Examination, Failure
from ._recipe import Problem, Recipe


class Evidence(NamedTuple):
    """``direction`` may also be ``"gadget"``, for the instance alone."""

    problem: Problem
    source: Any
    k: int
    direction: str
    instance: Instance
    threshold: Exact
    solution: Any = None
    outcome: Outcome | None = None
    fault: str = ""


def evidence(
    recipe: Recipe,
    source: Any,
    k: int | None,
    direction: str,
    solution: Any = None,
    outcome: Outcome | None = None,
    failure: Failure | None = None,
) -> Evidence:
    """By default for the oracle's solution or the solver's outcome, at the tightest k."""
    done = Examination(recipe, source, Run(), 1)
    k = failure.k if failure else _tightest(done) if k is None else k
    instance, threshold = done.built(k)
    shown = Evidence(recipe.problem, source, k, direction, instance, threshold)
    if failure:
        return shown._replace(
            solution=failure.solution, outcome=failure.outcome, fault=failure.reason
        )
    if direction not in (FORWARD, BACKWARD):
        return shown
    if solution is None or direction == BACKWARD:
        solution = done.call(recipe.problem.find, "find", k)
    if direction == FORWARD and (solution is None or not done.accepts(k, solution)):
        raise InvalidInput(f"for k = {k}, {'there' if solution is None else 'that'} is no solution")
    if direction == FORWARD and recipe.forward:
        outcome, failure = done.forward(k, solution, instance, threshold)
    else:
        outcome = outcome or decide(instance, threshold, Run())
        if outcome._total > threshold or not check(outcome):
            raise InvalidInput(f"for k = {k}, this is no envy-free outcome within the threshold")
        if direction == BACKWARD and recipe.backward:
            solution, failure = done.backward(k, outcome)
    fault = failure.reason if failure else DIFFERENCES[BACKWARD] * (solution is None)
    return shown._replace(solution=solution, outcome=outcome, fault=fault)


def _tightest(done: Examination) -> int:
    """The k for which there is a solution, but only just."""
    if not (sizes := done.sizes()):
        raise InvalidInput("the recipe applies to no k for this source")
    solvable = [k for k in sizes if done.call(done.recipe.problem.find, "find", k) is not None]
    return (solvable or sizes)[0 if solvable and solvable[0] > sizes[0] else -1]
