"""A recipe's functions on one source: calling them, and trying its two maps."""

import random
from collections.abc import Callable, Hashable, Iterator, Set

from ...graphs._envy import completed
from ...model._conversions import is_networkx
from ...model._display import steady_repr
from ...model._errors import HousegraphError, Infeasible, InvalidInput, NotEnvyFreeable
from ...model._features import NETWORK, refuse_features, unhandled
from ...model._instance import Instance, as_instance
from ...model._objectives import OBJECTIVES, TOTAL, Objective
from ...model._outcome import Outcome
from ...model._types import Unchecked
from ...model._view import numbers_of
from ...solvers._run import Run
from ..problems._problem import K, Source, Witness, members, source_text
from .allocations import Space
from .copies import protected, protected_list
from .findings import BACKWARD, FORWARD, Effort, Failure, Gap, Tried, Undefined
from .outcomes import allocations_within, has_one_payment, other_payments
from .recipe import Recipe, for_k, unrounded
from .solutions import Sample, among_listed, among_subsets
from .targets import excess, quantity, who_envies_whom

THOROUGH = 3  # allocations that get every kind of payment, where there are too many to try all
MOST_PAYMENTS_SHOWN = 12


class BoundRecipe:
    """A recipe with one source. An error in a user's function is raised with that source."""

    def __init__(self, recipe: Recipe, source: Source) -> None:
        self.recipe = recipe
        self.source = source
        self.target = OBJECTIVES[recipe.target]
        self._built: dict[K, tuple[Instance, Gap]] = {}
        self._last_space: Space | None = None

    @property
    def missing_maps(self) -> list[str]:
        return [name for name in (FORWARD, BACKWARD) if getattr(self.recipe, name) is None]

    def _call(
        self, function: Callable[..., Unchecked], name: str, k: K, *more: object
    ) -> Unchecked:
        try:
            return protected(function)(self.source, k, *more)
        except Exception as error:
            if (name, type(error)) in (("find", TimeoutError), ("build", Infeasible)):
                raise
            message = f"{name} raised {_raised(error)},{for_k(k)} on {source_text(self.source)}"
            if name == "build" and isinstance(error, InvalidInput):
                raise Undefined(f"{message}; applies= says where a recipe is defined") from error
            raise InvalidInput(message) from error

    def applies(self, k: K) -> bool:
        return not self.recipe.applies or bool(self._call(self.recipe.applies, "applies", k))

    def items(self) -> list[Hashable]:
        return list(protected(self.recipe.problem.items)(self.source))

    def all_sizes(self) -> list[K]:
        """The problem's values of k."""
        problem = self.recipe.problem
        sizes = problem.sizes
        if sizes is None:
            return list(range(1, len(self.items()) + 1))
        return self._call(
            lambda source, _: list(dict.fromkeys(protected(sizes)(source))), "sizes", None
        )

    def sizes(self) -> list[K]:
        """The values of k for which the recipe makes its claim."""
        return list(filter(self.applies, self.all_sizes()))

    def built(self, k: K) -> tuple[Instance, Gap]:
        """The instance and its thresholds."""

        def build(source: Source, k: K) -> tuple[Instance, object]:
            pair = protected(self.recipe.build)(source, k)
            if not (isinstance(pair, tuple) and len(pair) == 2):
                raise TypeError("it must return (instance, threshold), or (instance, (yes, no))")
            return as_instance(pair[0]), pair[1]

        if k not in self._built:
            instance, threshold = self._call(build, "build", k)
            refuse_features(instance, [NETWORK])
            self._built[k] = instance, self._gap(threshold, k)
        return self._built[k]

    def _gap(self, given: object, k: K) -> Gap:
        if not (isinstance(given, tuple | list) and len(given) == 2):
            threshold = unrounded(given, f"the threshold{for_k(k)}")
            return Gap(threshold, threshold)
        yes, no = (unrounded(x, f"a threshold of the gap{for_k(k)}") for x in given)
        if yes > no:
            raise InvalidInput(
                f"a gap is (yes, no) with yes ≤ no, but build gave ({yes}, {no}){for_k(k)} on "
                + source_text(self.source)
            )
        return Gap(yes, no)

    def find(self, k: K) -> Witness | None:
        """The oracle's solution, if there is one."""
        found = self._call(self.recipe.problem.find, "find", k)
        if found is not None:
            self._require_accepted("find", k, found)
        return found

    def accepts(self, k: K, solution: Witness) -> bool:
        return bool(self._call(self.recipe.problem.accepts, "accepts", k, solution))

    def _require_accepted(self, giver: str, k: K, solution: Witness) -> None:
        if not self.accepts(k, solution):
            raise InvalidInput(
                f"{giver} gave {steady_repr(solution):.200}, which accepts refuses,{for_k(k)} on "
                + source_text(self.source)
            )

    def forward(self, k: K, solution: Witness) -> tuple[Outcome | None, Failure | None]:
        """What the forward map makes of one solution, and what is wrong with that."""
        assert self.recipe.forward
        try:
            given = protected(self.recipe.forward)(self.source, k, solution)
        except Exception as error:
            return None, Failure(FORWARD, k, f"it raised {_raised(error)}", solution, error=error)
        outcome, reason = _judged(given, *self.built(k), self.target)
        return outcome, Failure(FORWARD, k, reason, solution, outcome) if reason else None

    def backward(self, k: K, outcome: Outcome) -> tuple[Witness, Failure | None]:
        """What the backward map makes of one outcome, and what is wrong with that."""
        assert self.recipe.backward
        try:
            solution = protected(self.recipe.backward)(self.source, k, outcome)
        except Exception as error:
            reason = f"on {self._described(outcome)}, it raised {_raised(error)}"
            return None, Failure(BACKWARD, k, reason, None, outcome, error)
        if solution is not None and self.accepts(k, solution):
            return solution, None
        given = f"{steady_repr(solution):.200}"
        reason = f"from {self._described(outcome)}, it gives {given}, which is no solution"
        return solution, Failure(BACKWARD, k, reason, solution, outcome)

    def try_forward(self, k: K, found: Witness, effort: Effort, tried: Tried) -> Failure | None:
        """Try the forward map until it fails, and record in ``tried`` on how much."""
        sample = self._solutions(k, found, effort)
        tried.complete &= sample.complete
        for solution in sample.solutions:
            tried.count += 1
            _, failure = self.forward(k, solution)
            if failure:
                tried._leave_out_some()
                return failure
        return None

    def _solutions(self, k: K, found: Witness, effort: Effort) -> Sample:
        problem = self.recipe.problem
        listing = problem.solutions
        if listing:
            sample = self._call(
                lambda source, k: among_listed(found, protected_list(listing, source, k), effort),
                "solutions",
                k,
            )
            for solution in sample.solutions[1:]:
                self._require_accepted("solutions", k, solution)
            return sample
        declared = problem.items is not members
        can_be_a_subset = isinstance(found, Set) and (declared or hasattr(self.source, "__iter__"))
        if effort.few == 1 or not can_be_a_subset:
            return Sample([found], False)
        items = self.items()
        # The empty set is a subset of anything, so it does not show what solutions are made of.
        if not (found or declared) or any(member not in items for member in found):
            return Sample([found], False)
        if declared or is_networkx(self.source):
            return among_subsets(found, items, lambda each: self.accepts(k, each), effort)
        return self._among_guessed_items(k, found, items, effort)

    def _among_guessed_items(
        self, k: K, found: Witness, items: list[Hashable], effort: Effort
    ) -> Sample:
        """A list's members may equal a solution's by chance, as numbers equal positions."""

        def accepts(candidate: Witness) -> bool:
            try:
                return self.accepts(k, candidate)
            except InvalidInput:
                return False

        hashable = [item for item in items if isinstance(item, Hashable)]
        sample = among_subsets(found, list(dict.fromkeys(hashable)), accepts, effort)
        return sample._replace(complete=False)

    def try_backward(
        self, k: K, found: Outcome, effort: Effort, tried: Tried, run: Run
    ) -> Failure | None:
        """Try the backward map until it fails, and record in ``tried`` on how much."""
        for outcome in self._outcomes(k, found, effort, tried, run):
            tried.count += 1
            _, failure = self.backward(k, outcome)
            if failure:
                tried._leave_out_some()
                fault = excess(self.target, outcome, self.built(k)[1], BACKWARD)
                if fault:  # before the map is blamed
                    raise HousegraphError(f"a bug in housegraph: {fault}")
                return failure
        return None

    def _outcomes(
        self, k: K, found: Outcome, effort: Effort, tried: Tried, run: Run
    ) -> Iterator[Outcome]:
        threshold = self.built(k)[1].no
        is_paid = self.target.pays
        if effort.allocations == 1:
            allocations, are_all = [found], False
        elif self.target is TOTAL and not unhandled(found.instance):
            allocations, are_all = allocations_within(found, threshold, effort.allocations, run)
        else:
            allocations, are_all = self._space(found).some_within(found, threshold, effort, run)
        tried.all_allocations &= are_all
        if is_paid:
            tried.all_payments &= all(
                has_one_payment(each, self.target, threshold) for each in allocations
            )
        tried.complete = tried.all_allocations and tried.all_payments
        for least in allocations:
            tried.allocations += 1
            yield least
        if is_paid and effort.allocations > 1:
            draw = random.Random(0)
            for at, least in enumerate(allocations):
                is_thorough = are_all or at < THOROUGH
                yield from other_payments(least, self.target, threshold, draw, is_thorough)

    def _space(self, found: Outcome) -> Space:
        """It is kept for the next k, which often has the same instance."""
        if self._last_space is None or self._last_space.instance != found.instance:
            self._last_space = Space(found.instance, self.target)
        return self._last_space

    def _described(self, outcome: Outcome) -> str:
        value = self.target.value(outcome)
        if not self.target.pays:
            return (
                f"an allocation with {quantity(self.target)} {value} ({who_envies_whom(outcome)})"
            )
        payments = [str(row.subsidy) for row in numbers_of(outcome).holdings]
        text = f"an outcome of total {numbers_of(outcome).total}"
        if len(payments) > MOST_PAYMENTS_SHOWN:
            return text
        return f"{text} that pays ({', '.join(payments)})"


def _judged(
    given: Unchecked, instance: Instance, gap: Gap, target: Objective
) -> tuple[Outcome | None, str]:
    """What a forward map gave as an outcome, and what is wrong with it, if anything."""
    try:
        outcome = (
            given if isinstance(given, Outcome) else completed(Outcome(instance, given), target)
        )
    except NotEnvyFreeable as error:
        return Outcome(instance, given), str(error)
    except InvalidInput as error:
        return None, f"it gives no allocation: {error}"
    if outcome.instance != instance:
        return None, "its outcome is of another instance than build gives"
    return outcome, excess(target, outcome, gap, FORWARD)


def _raised(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"
