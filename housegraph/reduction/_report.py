"""What a verification found, and how it reads."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from ..model._conversions import is_networkx
from ..model._display import Displayed, Fact, Printout, counted
from ..model._numbers import Number
from ..model._outcome import Outcome, Solution
from ..model._view import view
from ._construction import Reduction
from ._findings import BACKWARD, FORWARD, Case, Failure, Tried
from ._proof import Step, steps_table
from ._recipe import K, Recipe, Source, for_k, source_text
from ._source import size_text

OK = "ok"
BROKEN = "broken"
PROOF_FAILS = "proof fails"
UNDECIDED = "undecided"
UNCHECKED = "unchecked"
CLAIMS = {
    FORWARD: "forward gives an envy-free outcome within the threshold",
    BACKWARD: "backward gives a solution",
}
MOST_ROWS = 30


class Subject:
    """What a report is about, and the words and facts that go with it."""

    reduction: Reduction | None = None
    cover: set[Hashable] | None = None
    solution_noun = "solution"
    left_side = "a solution"
    proof = "the proof"

    def __init__(self, recipe: Recipe | None) -> None:
        self.recipe = recipe

    def name(self) -> str:
        assert self.recipe
        return f"Recipe {self.recipe.name!r} from {self.recipe.problem.name}"

    def facts(self, report: Verification, full: bool) -> list[Fact]:
        failure = report.failure
        if failure is None:
            return []
        where = f",{for_k(failure.k)}".rstrip(",")
        facts: list[Fact] = [
            ("Fails", f"the {failure.direction} direction{where}"),
            ("Source", source_text(report.source)),
        ]
        if failure.solution is not None:
            facts.append(("Solution", f"{failure.solution!r:.400}"))
        if failure.outcome:
            facts.append(("Outcome", outcome_text(failure.outcome, full)))
        return facts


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
    """

    graph: Source
    solution: Solution | None
    cases: list[Case]
    steps: list[Step]
    notes: list[str]
    failure: Failure | None
    tried: dict[str, Tried]
    missing_maps: list[str]
    _subject: Subject
    _decided: bool

    @property
    def source(self) -> Source:
        """The same as ``graph``, though it need not be one."""
        return self.graph

    @property
    def recipe(self) -> Recipe | None:
        """The recipe; None for Theorem 3.1 and its variants."""
        return self._subject.recipe

    @property
    def reduction(self) -> Reduction | None:
        """The gadget, if it has the shape of Theorem 3.1."""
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
        """None unless it is proved; ``solution`` has the best total and the lower bound."""
        return self.solution.total if self.solution and self.solution.optimal else None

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
        verdict = {
            BROKEN: "broken: the equivalence is false",
            PROOF_FAILS: f"the equivalence holds, but {self._subject.proof} fails",
        }.get(self.status, self.status)
        source = size_text(self.graph) if is_networkx(self.graph) else "one source"
        title = f"{self._subject.name()} on {source}: {verdict}{without_maps(self.missing_maps)}"
        notes = [("Note", note) for note in self.notes]
        return steps_table(title, self.steps, [*self._subject.facts(self, full), *notes])


class Counterexample(Verification):
    """The report on a source that breaks a reduction. It is true, since something was found."""

    def __bool__(self) -> bool:
        return True


def without_maps(missing: Sequence[str]) -> str:
    """The end of a headline."""
    return f"; there is no {' or '.join(missing)} map" if missing else ""


def map_steps(tried: Mapping[str, Tried], failures: Sequence[Failure]) -> list[Step]:
    """A step for each map that was called."""
    steps = []
    for direction, record in tried.items():
        failure = next((each for each in failures if each.direction == direction), None)
        if record.count and failure:
            steps.append(Step(CLAIMS[direction], False, _at(failure.k) + failure.reason))
        elif record.count:
            steps.append(Step(CLAIMS[direction], True, how_many(direction, record)))
    return steps


def how_many(direction: str, tried: Tried) -> str:
    def share(complete: bool) -> str:
        return "all" if complete else "a sample"

    if direction == FORWARD:
        return f"{counted(tried.count, 'solution')} ({share(tried.complete)})"
    allocations = f"{counted(tried.allocations, 'allocation')} ({share(tried.all_allocations)})"
    payments = "its only payment" if tried.all_payments else "a sample of payments"
    return f"{counted(tried.count, 'outcome')}: {allocations}, each with {payments}"


def equivalence_step(cases: list[Case], solved: Mapping[K, Solution], subject: Subject) -> Step:
    claim = f"{subject.left_side} exactly when subsidy ≤ threshold"
    for case in cases:
        if case.broken:
            difference = _difference(case, solved.get(case.k), subject.solution_noun)
            return Step(claim, False, _at(case.k) + difference)
    neither = [case.k for case in cases if not case.has_cover]
    both = [case.k for case in cases if case.has_cover]
    parts = [word + _span(ks) for word, ks in (("neither", neither), ("both", both)) if ks]
    return Step(claim, True, "; ".join(parts))


def _difference(case: Case, solved: Solution | None, noun: str) -> str:
    if solved is None:
        return f"a {noun}, but not everybody can be housed"
    if case.has_cover:
        least = view(solved).bound if solved.optimal else f"at least {view(solved).bound}"
        return f"a {noun}, but the subsidy is {least} > {case.threshold}"
    return f"no {noun}, but a subsidy of {view(solved).total} ≤ {case.threshold}"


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
