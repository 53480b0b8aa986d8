"""What a verification found, and how it reads."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from ...model._checker import check
from ...model._conversions import is_networkx
from ...model._display import Displayed, Fact, Printout, counted, steady_repr
from ...model._numbers import Exact, Number
from ...model._objectives import OBJECTIVES, TOTAL, Objective
from ...model._outcome import Outcome, Solution, Solved
from ...model._view import numbers_of
from ..problems._problem import K, Source, source_text
from ..problems._sources import size_text
from .findings import BACKWARD, FORWARD, Case, Failure, Tried
from .recipe import Recipe, for_k
from .steps import Step, steps_table
from .targets import quantity, wanted, who_envies_whom

OK = "ok"
BROKEN = "broken"
PROOF_FAILS = "proof fails"
UNDECIDED = "undecided"
UNCHECKED = "unchecked"
MOST_ROWS = 30
SIDES = {FORWARD: "yes", BACKWARD: "no"}  # of a gap


class Subject:
    """What a report is about, and the words and facts that go with it."""

    # Every report has these two, though only those on the paper's own theorem fill them.
    reduction: Displayed | None = None
    cover: set[Hashable] | None = None
    solution_noun = "solution"
    left_side = "a solution"
    proof = "the proof"
    has_gap = False

    def __init__(self, recipe: Recipe | None, has_gap: bool = False) -> None:
        self.recipe = recipe
        self.has_gap = has_gap
        self.target = OBJECTIVES[recipe.target] if recipe else TOTAL

    def name(self) -> str:
        assert self.recipe
        return f"Recipe {self.recipe.name!r} from {self.recipe.problem.name}"

    def threshold(self, direction: str) -> str:
        """What the threshold is called on that side."""
        return f"{SIDES[direction]} threshold" if self.has_gap else "threshold"

    def untried_maps(self, report: Verification) -> list[str]:
        """Those that the recipe has, but that were never called."""
        unused = [name for name, tried in report.tried.items() if not tried.count]
        return [name for name in unused if name not in report.missing_maps]

    def facts(self, report: Verification, full: bool) -> list[Fact]:
        failure = report.failure
        facts: list[Fact] = [("Target", self._target_text(report))]
        if self.has_gap:
            gaps = (f"({yes}, {no}){for_k(k)}" for k, (yes, no) in report.gaps.items())
            facts.append(("Gap (yes, no)", "; ".join(gaps)))
        if failure is None:
            return facts
        side = f", on the {SIDES[failure.direction]} side" if self.has_gap else ""
        where = f",{for_k(failure.k)}".rstrip(",")
        facts += [
            ("Fails", f"the {failure.direction} direction{side}{where}"),
            ("Source", source_text(report.source)),
        ]
        if failure.solution is not None:
            facts.append(("Solution", f"{steady_repr(failure.solution):.400}"))
        if failure.outcome:
            facts.append(("Outcome", outcome_text(failure.outcome, full)))
        if failure.outcome and (not self.target.pays or not check(failure.outcome)):
            facts.append(("Envy", who_envies_whom(failure.outcome, None if full else MOST_ROWS)))
        return facts

    def _target_text(self, report: Verification) -> str:
        text = self.target.meaning
        has_network = report.solution and report.solution.instance.network is not None
        return f"{text}, on a network" if has_network else text


@dataclass(frozen=True, repr=False)
class Verification(Displayed):
    """What :func:`verify` found. It is true if ``status`` is ``"ok"``.

    Attributes:
        graph: The source, whether or not it is a graph.
        solution: The solver's answer. Where the instance depends on k, it is for the k that
            fails, or else the last, and need not be minimal. None if there is no instance.
        cases: Both sides of the equivalence, as a :class:`Case` for each k.
        steps: Each claim that was checked, as a :class:`Step`.
        notes: Remarks on what could not be checked.
        failure: The evidence, if the equivalence or a map fails.
        tried: For ``"forward"`` and for ``"backward"``, on how much that map was tried.
        missing_maps: The names of the maps that the recipe lacks.
        gaps: The thresholds ``(yes, no)`` for each k. They are equal unless the recipe has a gap.
    """

    graph: Source
    solution: Solved | None
    cases: list[Case]
    steps: list[Step]
    notes: list[str]
    failure: Failure | None
    tried: dict[str, Tried]
    missing_maps: list[str]
    _subject: Subject
    _decided: bool
    gaps: dict[K, tuple[Exact, Exact]] = field(default_factory=dict)

    @property
    def source(self) -> Source:
        """The same as ``graph``, though it need not be one."""
        return self.graph

    @property
    def recipe(self) -> Recipe | None:
        """The recipe; None for Theorem 3.1 and its variants."""
        return self._subject.recipe

    @property
    def reduction(self) -> Displayed | None:
        """The :class:`Reduction`, if the gadget has the shape of Theorem 3.1."""
        return self._subject.reduction

    @property
    def cover(self) -> set[Hashable] | None:
        """A smallest vertex cover, for Theorem 3.1 and its variants."""
        return self._subject.cover

    @property
    def cover_number(self) -> int | None:
        """The size of ``cover``."""
        return None if self.cover is None else len(self.cover)

    @property
    def minimum_subsidy(self) -> Number | None:
        """None unless it is the target, and proved. ``solution`` has the bounds."""
        is_proved = isinstance(self.solution, Solution) and self.solution.optimal
        is_target = self._subject.target is TOTAL
        return self.solution.total if self.solution and is_proved and is_target else None

    @property
    def broken_k(self) -> K:
        """The first k for which the equivalence is false; None too for a problem without a k."""
        return next((case.k for case in self.cases if case.broken), None)

    @property
    def status(self) -> str:
        """One of five words.

        ``"ok"``: all that was checked holds. ``"broken"``: the two sides differ for some k.
        ``"proof fails"``: they agree, but a map or a step of the proof is wrong.
        ``"undecided"``: time ran out. ``"unchecked"``: the recipe applies for no k.
        """
        if any(case.broken for case in self.cases):
            return BROKEN
        if not self._decided:
            return UNDECIDED
        if not self.steps:
            return UNCHECKED
        return OK if all(step.ok for step in self.steps) else PROOF_FAILS

    @property
    def ok(self) -> bool:
        """Whether ``status`` is ``"ok"``."""
        return self.status == OK

    def __bool__(self) -> bool:
        return self.ok

    def _printout(self, full: bool) -> Printout:
        claim = "gap" if self._subject.has_gap else "equivalence"
        verdict = {
            BROKEN: f"broken: the {claim} is false",
            PROOF_FAILS: f"the {claim} holds, but {self._subject.proof} fails",
        }.get(self.status, self.status)
        if self.ok and not self.cases:
            verdict += ", but no k was compared"
        elif self.ok:
            verdict += never_tried(self._subject.untried_maps(self))
        source = size_text(self.graph) if is_networkx(self.graph) else "one source"
        title = f"{self._subject.name()} on {source}: {verdict}{without_maps(self.missing_maps)}"
        notes = [("Note", note) for note in self.notes]
        return steps_table(title, self.steps, [*self._subject.facts(self, full), *notes])


class Counterexample(Verification):
    """The report on a source that breaks a reduction. It is true, since something was found."""

    def __bool__(self) -> bool:
        return True


def subject_of(report: Verification) -> Subject:
    return report._subject


def without_maps(missing: Sequence[str]) -> str:
    """The end of a headline."""
    return f"; there is no {' or '.join(missing)} map" if missing else ""


def never_tried(maps: Sequence[str]) -> str:
    """The end of a verdict."""
    if len(maps) > 1:
        return ", but neither map was tried"
    return f", but the {maps[0]} map was not tried" if maps else ""


def map_steps(
    tried: Mapping[str, Tried], failures: Sequence[Failure], subject: Subject
) -> list[Step]:
    """A step for each map that was called."""
    target = subject.target
    claims = {
        FORWARD: f"forward gives {wanted(target)} within the {subject.threshold(FORWARD)}",
        BACKWARD: "backward gives a solution",
    }
    steps = []
    for direction, record in tried.items():
        failure = next((each for each in failures if each.direction == direction), None)
        if record.count and failure:
            steps.append(Step(claims[direction], False, _at(failure.k) + failure.reason))
        elif record.count:
            steps.append(Step(claims[direction], True, how_many(direction, record, target)))
    return steps


def how_many(direction: str, tried: Tried, target: Objective = TOTAL) -> str:
    def share(complete: bool) -> str:
        return "all" if complete else "a sample"

    if direction == FORWARD:
        return f"{counted(tried.count, 'solution')} ({share(tried.complete)})"
    allocations = f"{counted(tried.allocations, 'allocation')} ({share(tried.all_allocations)})"
    if not target.pays:
        return allocations
    payments = "its only payment" if tried.all_payments else "a sample of payments"
    return f"{counted(tried.count, 'outcome')}: {allocations}, each with {payments}"


def equivalence_step(cases: list[Case], solved: Mapping[K, Solved], subject: Subject) -> Step:
    claim = f"{subject.left_side} exactly when {quantity(subject.target)} ≤ threshold"
    if subject.has_gap:
        claim = f"{quantity(subject.target)} ≤ yes with a solution, and > no without"
    for case in cases:
        if case.broken:
            difference = _difference(case, solved.get(case.k), subject)
            if subject.has_gap:
                difference += ", so yes is too low" if case.has_cover else ", so no is too high"
            return Step(claim, False, _at(case.k) + difference)
    neither = [case.k for case in cases if not case.has_cover]
    both = [case.k for case in cases if case.has_cover]
    words = ("no", "yes") if subject.has_gap else ("neither", "both")
    parts = [word + _span(ks) for word, ks in zip(words, (neither, both), strict=True) if ks]
    return Step(claim, True, "; ".join(parts))


def _difference(case: Case, solved: Solved | None, subject: Subject) -> str:
    noun, target = subject.solution_noun, subject.target
    if solved is None:
        return f"a {noun}, but not everybody can be housed"
    is_total = target is TOTAL
    if case.has_cover:
        bound = numbers_of(solved).bound
        least = bound if solved.optimal else f"at least {bound}"
        what = "the subsidy is" if is_total else f"{quantity(target)}:"
        return f"a {noun}, but {what} {least} > {case.threshold}"
    what = "a subsidy of" if is_total else f"{quantity(target)}:"
    return f"no {noun}, but {what} {target.value(solved)} ≤ {case.threshold}"


def _at(k: K) -> str:
    return "" if k is None else f"k = {k}: "


def _span(ks: list[K]) -> str:
    first, last = ks[0], ks[-1]
    if len(ks) == 1:
        return for_k(first)
    if isinstance(first, int) and ks == list(range(first, first + len(ks))):
        return f" for k = {first} to {last}"
    return " for k = " + ", ".join(map(str, ks))


def outcome_text(outcome: Outcome, full: bool) -> str:
    """Who holds what, and who is paid how much."""
    parts = []
    for agent, house, count, paid in outcome.assignments[: None if full else MOST_ROWS]:
        copies = f" ×{count}" if count > 1 else ""
        payment = f" +{paid}" if paid else ""
        parts.append(f"{agent}{copies} in {house}{payment}")
    if len(parts) < len(outcome.assignments):
        parts.append("…")
    return "; ".join(parts)
