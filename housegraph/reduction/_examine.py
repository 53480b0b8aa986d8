"""A recipe on one source: the two answers for each k, and the two maps."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..graphs._envy import minimal_subsidy
from ..model._checker import check, checked
from ..model._errors import Infeasible, InvalidInput, NotEnvyFreeable
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact
from ..model._outcome import Outcome, Solution
from ..solvers._methods import decide, solve
from ..solvers._run import Run
from ._gadget import unrounded
from ._recipe import Recipe, source_text
from ._samples import outcomes_within, overpaid, solutions_near

FORWARD, BACKWARD = "forward", "backward"
DIFFERENCES = {
    FORWARD: "there is a solution, but no outcome within the threshold",
    BACKWARD: "this outcome is within the threshold, but there is no solution",
}


class OutOfTime(Exception):
    """An oracle cannot answer in time."""


class Undefined(InvalidInput):
    """There is no instance for this source and k."""


class Case(NamedTuple):
    """Both sides of the equivalence for one k. A side is None while it is undecided.

    ``has_cover`` says whether the source has a solution, whatever its problem. ``threshold`` is
    None if not everybody can be housed.
    """

    k: int
    threshold: Exact | None
    has_cover: bool | None
    has_outcome: bool | None

    @property
    def broken(self) -> bool:
        return {self.has_cover, self.has_outcome} == {True, False}


@dataclass(frozen=True)
class Failure:
    """Why the ``"forward"`` or the ``"backward"`` direction fails for k.

    ``solution`` and ``outcome`` are what went in and came out; ``error`` is what a map raised.
    """

    direction: str
    k: int
    reason: str
    solution: Any = None
    outcome: Outcome | None = None
    error: Exception | None = None


@dataclass
class Tried:
    """How often a map was called, over all k, and whether that was on all that it can be given.

    For the backward map, all means every allocation within the threshold, both with its least
    subsidies and with the rest of the threshold shared out evenly.
    """

    count: int = 0
    complete: bool = True


@dataclass
class Examination:
    """``undefined`` collects where ``build`` refused; without such a list that is an error."""

    recipe: Recipe
    source: Any
    run: Run
    tries: int
    undefined: list[str] | None = None
    cases: list[Case] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    solved: dict[int, Solution] = field(default_factory=dict)
    tried: dict[str, Tried] = field(default_factory=lambda: {FORWARD: Tried(), BACKWARD: Tried()})

    def applies(self, k: int) -> bool:
        return not self.recipe.applies or bool(self.call(self.recipe.applies, "applies", k))

    def sizes(self) -> list[int]:
        items = list(self.recipe.problem.items(self.source))
        return list(filter(self.applies, range(1, len(items) + 1)))

    def call(self, function: Any, name: str, k: int, *more: Any) -> Any:
        try:
            return function(self.source, k, *more)
        except Exception as error:
            if isinstance(error, OutOfTime) or (name == "build" and type(error) is Infeasible):
                raise
            message = f"{name} raised {_raised(error)}, for k = {k} on {source_text(self.source)}"
            if name == "build" and isinstance(error, InvalidInput):
                raise Undefined(f"{message}; applies= says where a recipe is defined") from error
            raise InvalidInput(message) from error

    def built(self, k: int) -> tuple[Instance, Exact]:
        def pair(source: Any, k: int) -> tuple[Instance, Any]:
            built = self.recipe.build(source, k)
            if not (isinstance(built, tuple) and len(built) == 2):
                raise TypeError("it must return (instance, threshold)")
            return as_instance(built[0]), built[1]

        instance, threshold = self.call(pair, "build", k)
        return instance, unrounded(threshold, f"the threshold for k = {k}")

    def examine(self, ks: Iterable[int], known: Solution | None = None) -> None:
        """``known`` is the solution of an instance that does not depend on k."""
        built: dict[int, tuple[Instance, Exact] | None] = {}
        for k in ks:
            try:
                built[k] = self.built(k)
            except Infeasible:
                built[k] = None
            except Undefined as error:
                if self.undefined is None:
                    raise
                self.undefined.append(str(error))
        instances = [pair[0] for pair in built.values() if pair]
        if not known and len(instances) > 1 and all(each == instances[0] for each in instances):
            limit = max(self.run.remaining(), 0)
            known = solve(instances[0], time_limit=limit, progress=self.run.progress)
        for k, pair in built.items():
            if pair:
                self.solved[k] = known or decide(*pair, replace(self.run))
            self._compare(k, pair[1] if pair else None)
            if pair and self.solved[k].stopped == "interrupt":
                self.run.time_limit = 0

    def _compare(self, k: int, threshold: Exact | None) -> None:
        found, has_solution, has_outcome, solved = None, None, False, self.solved.get(k)
        with suppress(OutOfTime):
            found = self.call(self.recipe.problem.find, "find", k)
            has_solution = found is not None
        if has_solution and not self.accepts(k, found):
            raise InvalidInput(
                f"find gave {found!r:.200}, which accepts refuses, for k = {k} on "
                + source_text(self.source)
            )
        failures: list[Failure | None] = []
        if solved and threshold is not None:
            within, beyond = solved._total <= threshold, solved._bound > threshold
            has_outcome = within or (False if beyond else None)  # type: ignore[assignment]
            if has_solution and self._is_open(FORWARD, k):
                failures.append(self._try_forward(k, found, solved.instance, threshold))
            if has_solution and has_outcome and self._is_open(BACKWARD, k):
                failures.append(self._try_backward(k, solved, threshold))
        self.cases.append(case := Case(k, threshold, has_solution, has_outcome))
        if case.broken and not any(failures):
            direction = FORWARD if has_solution else BACKWARD
            failures.append(Failure(direction, k, DIFFERENCES[direction], found, solved))
        self.failures += filter(None, failures)

    def _is_open(self, direction: str, k: int) -> bool:
        """A map is tried until it has failed once."""
        failed = any(failure.direction == direction for failure in self.failures)
        return bool(getattr(self.recipe, direction)) and not failed and self.applies(k)

    def accepts(self, k: int, solution: Any) -> bool:
        return bool(self.call(self.recipe.problem.accepts, "accepts", k, solution))

    def _try_forward(
        self, k: int, found: Any, instance: Instance, threshold: Exact
    ) -> Failure | None:
        items, tried = list(self.recipe.problem.items(self.source)), self.tried[FORWARD]
        solutions, complete = solutions_near(
            found, items, lambda each: self.accepts(k, each), self.tries
        )
        tried.complete &= complete
        for solution in solutions:
            tried.count += 1
            if failure := self.forward(k, solution, instance, threshold)[1]:
                tried.complete = False
                return failure
        return None

    def _try_backward(self, k: int, solved: Solution, threshold: Exact) -> Failure | None:
        least, complete = outcomes_within(solved, threshold, self.tries, self.run)
        more = [x for each in least for x in overpaid(each, threshold)] if self.tries > 1 else []
        tried = self.tried[BACKWARD]
        tried.complete &= complete
        for outcome in least + more:
            tried.count += 1
            if failure := self.backward(k, outcome)[1]:
                tried.complete = False
                checked(outcome)  # before the map is blamed
                return failure
        return None

    def forward(
        self, k: int, solution: Any, instance: Instance, threshold: Exact
    ) -> tuple[Outcome | None, Failure | None]:
        assert self.recipe.forward
        try:
            given = self.recipe.forward(self.source, k, _own_copy(solution))
        except Exception as error:
            reason = f"it raised {_raised(error)}"
            return None, Failure(FORWARD, k, reason, solution, error=error)
        outcome, reason = _judged(given, instance, threshold)
        return outcome, Failure(FORWARD, k, reason, solution, outcome) if reason else None

    def backward(self, k: int, outcome: Outcome) -> tuple[Any, Failure | None]:
        assert self.recipe.backward
        try:
            solution = self.recipe.backward(self.source, k, outcome)
        except Exception as error:
            return None, Failure(BACKWARD, k, f"it raised {_raised(error)}", None, outcome, error)
        if solution is not None and self.accepts(k, solution):
            return solution, None
        reason = f"from an outcome of total {outcome._total} it gives {solution!r:.200}"
        return solution, Failure(BACKWARD, k, f"{reason}, which is no solution", solution, outcome)


def _judged(given: Any, instance: Instance, threshold: Exact) -> tuple[Outcome | None, str]:
    """What a forward map gave as an outcome, and what is wrong with it."""
    try:
        if not isinstance(given, Outcome):
            outcome = minimal_subsidy(instance, given)
        elif given.instance == instance:
            outcome = given
        else:
            return None, "its outcome is of another instance than build gives"
    except NotEnvyFreeable as error:
        return Outcome(instance, given), str(error)
    except InvalidInput as error:
        return None, f"it gives no allocation: {error}"
    if not (report := check(outcome)):
        return outcome, report.violations[0].message
    over = outcome._total > threshold
    return outcome, f"its total of {outcome._total} is over the threshold of {threshold}" * over


def _own_copy(solution: Any) -> Any:
    return set(solution) if isinstance(solution, set) else solution


def _raised(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"
