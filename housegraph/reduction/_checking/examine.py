"""The one path by which every recipe is verified on a source."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, cast

from ...model._errors import Infeasible, InvalidInput
from ...model._features import NETWORK
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._objectives import TOTAL, Objective
from ...model._outcome import Solved
from ...model._view import numbers_of, view
from ...solvers._run import Run
from ...solvers._solve import decide, minimise
from ..problems._problem import K, Source
from .findings import (
    BACKWARD,
    DIFFERENCES,
    FORWARD,
    Case,
    Effort,
    Failure,
    OutOfTime,
    Tried,
    Undefined,
    effort_for,
)
from .maps import BoundRecipe
from .recipe import Recipe, for_k
from .report import BROKEN, PROOF_FAILS, Subject, Verification, equivalence_step, map_steps
from .steps import Step


class CoverNumbers(NamedTuple):
    """The columns of a sweep that only Vertex Cover fills."""

    cover_number: int | None = None
    minimum_subsidy: Exact | None = None
    threshold: Exact | None = None
    threshold_below: Exact | None = None


def examination(recipe: Recipe, source: Source) -> "Examination":
    """The examination of a source, with the recipe's written proof if it has one."""
    if recipe._examiner:
        return cast(Examination, recipe._examiner(source))
    return Examination(recipe, source)


class Examination:
    """For each k: the oracle's answer, the solver's answer, and the two maps.

    A recipe with a written proof overrides the methods below ``verify``, to add its steps.
    """

    def __init__(self, recipe: Recipe, source: Source) -> None:
        self.bound = BoundRecipe(recipe, source)
        self.cases: list[Case] = []
        self.failures: list[Failure] = []
        self.solved: dict[K, Solved] = {}
        self.tried = {FORWARD: Tried(), BACKWARD: Tried()}

    @property
    def missing_maps(self) -> list[str]:
        return [name for name in self.tried if getattr(self.bound.recipe, name) is None]

    def verify(
        self, k: K, run: Run, tries: int | None, undefined: list[str] | None = None
    ) -> Verification:
        """The report, for this k or for every k.

        ``undefined`` collects the cases that ``build`` refuses; without it, that is an error.
        """
        sizes: list[K] = self.bound.sizes() if k is None else [self.admitted(k)]
        instances = self._instances(sizes, undefined)
        shared = self.shared_solution([each for each in instances.values() if each], run)
        effort = self.effort(tries)
        target = self.bound.target
        for size, instance in instances.items():
            if instance is not None:
                self.solved[size] = shared or decide(
                    *self.bound.built(size), replace(run, objective=target)
                )
            self._compare(size, effort, run)
            if instance is not None and self.solved[size].stopped == "interrupt":
                run.time_limit = 0
        decided = not run.stopped and self.is_decided()
        subject = self.subject()
        steps = self.proof_steps()
        broken = [case.k for case in self.cases if case.broken]
        if broken or (decided and self.cases):
            steps.append(equivalence_step(self.cases, self.solved, subject))
        # Of all failures, one that makes the equivalence false tells the most.
        failure = min(self.failures, key=lambda each: each.k not in broken, default=None)
        return Verification(
            graph=self.bound.source,
            solution=self.solution_to_show(failure),
            cases=self.cases,
            steps=steps,
            notes=self.notes(k),
            failure=failure,
            tried=self.tried,
            missing_maps=self.missing_maps,
            _subject=subject,
            _decided=decided,
        )

    def _instances(self, sizes: list[K], undefined: list[str] | None) -> dict[K, Instance | None]:
        """None where not everybody can be housed."""
        instances: dict[K, Instance | None] = {}
        for k in sizes:
            try:
                instances[k], _ = self.bound.built(k)
            except Infeasible:
                instances[k] = None
            except Undefined as error:
                if undefined is None:
                    raise
                undefined.append(str(error))
        return instances

    def _compare(self, k: K, effort: Effort, run: Run) -> None:
        found = None
        has_solution = None
        with suppress(OutOfTime):
            found = self.bound.find(k)
            has_solution = found is not None
        solved = self.solved.get(k)
        threshold = self.bound.built(k)[1] if solved else None
        case = Case(k, threshold, has_solution, _is_within(solved, threshold, self.bound.target))
        self.cases.append(case)
        failures: list[Failure | None] = []
        if has_solution and solved and self._is_open(FORWARD, k):
            failures.append(self.bound.try_forward(k, found, effort, self.tried[FORWARD]))
        elif has_solution is not False:
            self.tried[FORWARD]._leave_out_some()
        if has_solution and solved and case.has_outcome and self._is_open(BACKWARD, k):
            failures.append(self.bound.try_backward(k, solved, effort, self.tried[BACKWARD], run))
        elif case.has_outcome is not False:
            self.tried[BACKWARD]._leave_out_some()
        if case.broken and not any(failures):
            direction = FORWARD if has_solution else BACKWARD
            failures.append(Failure(direction, k, DIFFERENCES[direction], found, solved))
        self.failures += filter(None, failures)

    def _is_open(self, direction: str, k: K) -> bool:
        """A map is tried where the recipe applies, until it has failed once."""
        failed = any(failure.direction == direction for failure in self.failures)
        return direction not in self.missing_maps and not failed and self.bound.applies(k)

    def admitted(self, k: int) -> int:
        """A k that the user chose, if it can be examined."""
        recipe = self.bound.recipe
        unknown = recipe.problem.sizes is not None and k not in self.bound.all_sizes()
        if unknown or not self.bound.applies(k):
            raise InvalidInput(
                f"the recipe {recipe.name!r} does not apply to this source{for_k(k)}"
            )
        return k

    def shared_solution(self, instances: list[Instance], run: Run) -> Solved | None:
        """If the instance does not depend on k, it is solved once."""
        if len(instances) < 2 or any(each != instances[0] for each in instances):
            return None
        return minimise(instances[0], replace(run, objective=self.bound.target))

    def effort(self, tries: int | None) -> Effort:
        return effort_for(tries)

    def is_decided(self) -> bool:
        return all(case.decided for case in self.cases)

    def subject(self) -> Subject:
        return Subject(self.bound.recipe)

    def proof_steps(self) -> list[Step]:
        return map_steps(self.tried, self.failures, self.bound.target)

    def solution_to_show(self, failure: Failure | None) -> Solved | None:
        """That of the k which fails, or else of the last."""
        if failure:
            return self.solved.get(failure.k)
        return list(self.solved.values())[-1] if self.solved else None

    def notes(self, k: K) -> list[str]:
        if not self.cases:
            return ["the recipe applies to no k for this source"]
        notes = [f"there is no {name} map to check" for name in self.missing_maps]
        if len(self.missing_maps) < 2 and all(case.has_cover is False for case in self.cases):
            notes.append("the source has no solution, so no map was tried")
        return notes

    def counterexample(self, tries: int | None, undefined: list[str]) -> Verification | None:
        """The report, if it shows that the recipe is wrong."""
        report = self.verify(None, Run(), tries, undefined)
        return report if report.status in (BROKEN, PROOF_FAILS) else None

    def would_try_maps(self) -> bool:
        """Whether there is a solution for some k. It asks the oracle alone."""
        return any(self.bound.find(k) is not None for k in self.bound.sizes())

    def cover_numbers(self) -> CoverNumbers:
        return CoverNumbers()

    def has_the_papers_maps(self, tries: int | None) -> bool:
        """Whether the instances alone say what is checked, so that no code need be compared."""
        return False

    def fingerprint(self) -> str:
        """Tells a resumed sweep whether the instances and thresholds are still the same."""
        parts: list[object] = []
        for k in self.bound.sizes():
            with suppress(Infeasible):
                instance, threshold = self.bound.built(k)
                parts.append(instance_content(instance, [k, threshold]))
        parts.append([self.bound.recipe.name, self.bound.recipe.problem.name])
        if self.bound.target is not TOTAL:
            parts.append(self.bound.target.name)
        return short_digest(parts)


def _is_within(solved: Solved | None, threshold: Exact | None, target: Objective) -> bool | None:
    """Whether some outcome is within the threshold; None if that is not known."""
    if solved is None or threshold is None or numbers_of(solved).bound > threshold:
        return False
    return True if target.value(solved) <= threshold else None


def instance_content(instance: Instance, limits: list[Exact | None]) -> list[object]:
    """What a fingerprint holds of an instance. Released sweeps depend on exactly this form."""
    numbers = view(instance, NETWORK)
    arrays = numbers.units, numbers.agents.counts, numbers.houses.counts
    content = [numbers.scale, *(array.tolist() for array in arrays), [*map(str, limits)]]
    return content if numbers.arcs is None else [*content, numbers.arcs.tolist()]


def short_digest(parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]
