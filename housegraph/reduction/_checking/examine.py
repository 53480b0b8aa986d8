"""The one path by which every recipe is verified on a source."""

from contextlib import suppress
from dataclasses import replace

from ...model._errors import Infeasible, InvalidInput
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._objectives import TOTAL, Objective
from ...model._outcome import Solved
from ...model._view import numbers_of
from ...solvers._run import Run
from ...solvers._solve import decide, minimise
from ..problems._problem import K, Source
from .findings import (
    BACKWARD,
    FORWARD,
    Case,
    Effort,
    Failure,
    Gap,
    Tried,
    Undefined,
    effort_for,
)
from .fingerprint import instance_content, of_instances, of_maps
from .maps import BoundRecipe
from .recipe import Recipe, for_k
from .report import BROKEN, PROOF_FAILS, Subject, Verification, equivalence_step, map_steps


class Examination:
    """For each k: the oracle's answer, the solver's answer, and the two maps."""

    def __init__(self, recipe: Recipe, source: Source) -> None:
        self.bound = BoundRecipe(recipe, source)
        self.cases: list[Case] = []
        self.failures: list[Failure] = []
        self.solved: dict[K, Solved] = {}
        self.gaps: dict[K, Gap] = {}
        self.tried = {FORWARD: Tried(), BACKWARD: Tried()}

    def verify(
        self, k: K, run: Run, tries: int | None, undefined: list[str] | None = None
    ) -> Verification:
        """The report, for this k or for every k.

        ``undefined`` collects the cases that ``build`` refuses; without it, that is an error.
        """
        sizes: list[K] = self.bound.sizes() if k is None else [self._admitted(k)]
        sizes = [each for each in sizes if self._is_defined(each, undefined)]
        return self.compare(sizes, run, effort_for(tries), self._shared_optimum(sizes, run))

    def compare(
        self, sizes: list[K], run: Run, effort: Effort, optimum: Solved | None
    ) -> Verification:
        """Both sides, for each of these k. ``optimum`` is given if they all have one instance."""
        for k in sizes:
            self._compare(k, effort, run, optimum)
            if k in self.solved and self.solved[k].stopped == "interrupt":
                run.time_limit = 0
        decided = not run.stopped and all(case.decided for case in self.cases)
        subject = Subject(self.bound.recipe, any(map(self._is_a_gap, sizes)))
        steps = map_steps(self.tried, self.failures, subject)
        broken = [case.k for case in self.cases if case.broken]
        if broken or (decided and self.cases):
            steps.append(equivalence_step(self.cases, self.solved, subject))
        # Of all failures, one that makes the equivalence false tells the most.
        failure = min(self.failures, key=lambda each: each.k not in broken, default=None)
        return Verification(
            graph=self.bound.source,
            solution=self._solution_to_show(failure),
            cases=self.cases,
            steps=steps,
            notes=self._notes(),
            failure=failure,
            tried=self.tried,
            missing_maps=self.bound.missing_maps,
            gaps={k: (gap.yes, gap.no) for k, gap in self.gaps.items()},
            _subject=subject,
            _decided=decided,
        )

    def _admitted(self, k: int) -> int:
        """A k that the user chose, if it can be examined."""
        recipe = self.bound.recipe
        unknown = recipe.problem.sizes is not None and k not in self.bound.all_sizes()
        if unknown or not self.bound.applies(k):
            raise InvalidInput(
                f"the recipe {recipe.name!r} does not apply to this source{for_k(k)}"
            )
        return k

    def _is_defined(self, k: K, undefined: list[str] | None) -> bool:
        try:
            self._instance(k)
        except Undefined as error:
            if undefined is None:
                raise
            undefined.append(str(error))
            return False
        return True

    def _instance(self, k: K) -> Instance | None:
        """None where not everybody can be housed."""
        try:
            return self.bound.built(k)[0]
        except Infeasible:
            return None

    def _shared_optimum(self, sizes: list[K], run: Run) -> Solved | None:
        """If the instance does not depend on k, it is solved once."""
        instances = [each for each in map(self._instance, sizes) if each is not None]
        if len(instances) < 2 or any(each != instances[0] for each in instances):
            return None
        return minimise(instances[0], replace(run, objective=self.bound.target))

    def _compare(self, k: K, effort: Effort, run: Run, optimum: Solved | None) -> None:
        found = None
        has_solution = None
        with suppress(TimeoutError):
            found = self.bound.find(k)
            has_solution = found is not None
        side = BACKWARD if has_solution is False else FORWARD
        solved = threshold = None
        if self._instance(k) is not None:
            instance, gap = self.bound.built(k)
            self.gaps[k], threshold = gap, gap.side(side)
            asked = replace(run, objective=self.bound.target)
            solved = self.solved[k] = optimum or decide(instance, threshold, asked)
        case = Case(k, threshold, has_solution, _is_within(solved, threshold, self.bound.target))
        self.cases.append(case)
        failures: list[Failure | None] = []
        if has_solution and solved and self._is_open(FORWARD, k):
            failures.append(self.bound.try_forward(k, found, effort, self.tried[FORWARD]))
        elif has_solution is not False:
            self.tried[FORWARD]._leave_out_some()
        if has_solution and solved and case.has_outcome and self._is_open(BACKWARD, k):
            failures.append(self.bound.try_backward(k, solved, effort, self.tried[BACKWARD], run))
        elif case.has_outcome is not False or (side == FORWARD and self._is_a_gap(k)):
            self.tried[BACKWARD]._leave_out_some()
        if case.broken and not any(failures):
            reason = self.gaps.get(k, Gap(0, 0)).difference(side)
            failures.append(Failure(side, k, reason, found, solved))
        self.failures += filter(None, failures)

    def _is_a_gap(self, k: K) -> bool:
        return k in self.gaps and self.gaps[k].yes < self.gaps[k].no

    def _is_open(self, direction: str, k: K) -> bool:
        """A map is tried where the recipe applies, until it has failed once."""
        failed = any(failure.direction == direction for failure in self.failures)
        return direction not in self.bound.missing_maps and not failed and self.bound.applies(k)

    def _solution_to_show(self, failure: Failure | None) -> Solved | None:
        """That of the k which fails, or else of the last."""
        if failure:
            return self.solved.get(failure.k)
        return list(self.solved.values())[-1] if self.solved else None

    def _notes(self) -> list[str]:
        if not self.cases:
            return ["the recipe applies to no k for this source"]
        missing = self.bound.missing_maps
        notes = [f"there is no {name} map to check" for name in missing]
        if len(missing) < 2 and all(case.has_cover is False for case in self.cases):
            notes.append("the source has no solution, so no map was tried")
        return notes

    def counterexample(self, tries: int | None, undefined: list[str]) -> Verification | None:
        """The report, if it shows that the recipe is wrong."""
        report = self.verify(None, Run(), tries, undefined)
        return report if report.status in (BROKEN, PROOF_FAILS) else None

    def has_a_solution(self) -> bool:
        """For some k. It asks the oracle alone."""
        return any(self.bound.find(k) is not None for k in self.bound.sizes())

    def fingerprint(self, code: str, tries: int | None) -> str:
        """Tells a resumed sweep whether the instances and the maps are still the same."""
        parts: list[object] = []
        for k in self.bound.sizes():
            with suppress(Infeasible):
                instance, gap = self.bound.built(k)
                parts.append(instance_content(instance, [k, *dict.fromkeys(gap)]))
        parts.append([self.bound.recipe.name, self.bound.recipe.problem.name])
        if self.bound.target is not TOTAL:
            parts.append(self.bound.target.name)
        return of_instances(parts) + of_maps(code, tries, self.bound.source)


def _is_within(solved: Solved | None, threshold: Exact | None, target: Objective) -> bool | None:
    """Whether some outcome is within the threshold; None if that is not known."""
    if solved is None or threshold is None or numbers_of(solved).bound > threshold:
        return False
    return True if target.value(solved) <= threshold else None
