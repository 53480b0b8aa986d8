"""What a verification found, and how it reads."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ..model._conversions import is_networkx
from ..model._display import Displayed, Table, counted
from ..model._numbers import Number
from ..model._outcome import Outcome, Solution
from ._construction import Reduction
from ._examine import BACKWARD, FORWARD, Case, Examination, Failure, Tried
from ._proof import Step, steps_table
from ._recipe import Recipe, source_text
from ._source import Names, size_text

OK, BROKEN, PROOF_FAILS, UNDECIDED = "ok", "broken", "proof fails", "undecided"
VERDICTS = {
    OK: "ok",
    BROKEN: "broken: the equivalence is false",
    PROOF_FAILS: "the equivalence holds, but the {}proof fails",
    UNDECIDED: "undecided",
}
CLAIMS = {
    FORWARD: "forward gives an envy-free outcome within the threshold",
    BACKWARD: "backward gives a solution",
}
INPUTS = {FORWARD: "solution", BACKWARD: "outcome"}
MOST_ROWS = 30


@dataclass(frozen=True, repr=False)
class Verification(Displayed):
    """What :func:`verify` found; true if ``status`` is ``"ok"``.

    Otherwise it is ``"broken"`` (the two sides differ for some k), ``"proof fails"`` (they agree,
    but a map or a step of the proof is wrong) or ``"undecided"`` (time ran out). ``failure`` then
    has the evidence, and ``tried`` says for each map on how much it was tried.

    ``recipe`` is None for Theorem 3.1 and its variants, and only then is ``cover`` a smallest one.
    ``reduction`` is None unless the gadget has the paper's shape. Where the instance depends on k,
    ``solution`` is for the k that fails, or else the last, and need not be minimal.
    """

    graph: Any
    reduction: Reduction | None
    cover: set[Hashable] | None
    solution: Solution
    cases: list[Case]
    steps: list[Step]
    notes: list[str]
    recipe: Recipe | None = None
    failure: Failure | None = None
    tried: dict[str, Tried] = field(default_factory=dict)
    _decided: bool = True

    @property
    def source(self) -> Any:
        """The same as ``graph``, though it need not be one."""
        return self.graph

    @property
    def cover_number(self) -> int | None:
        return None if self.cover is None else len(self.cover)

    @property
    def minimum_subsidy(self) -> Number | None:
        """None unless proved; ``solution`` has the best total and the lower bound."""
        return self.solution.total if self.solution and self.solution.optimal else None

    @property
    def broken_k(self) -> int | None:
        """The least k for which the equivalence is false."""
        return next((case.k for case in self.cases if case.broken), None)

    @property
    def status(self) -> str:
        if self.broken_k is not None:
            return BROKEN
        if not self._decided:
            return UNDECIDED
        return OK if all(step.ok for step in self.steps) else PROOF_FAILS

    @property
    def ok(self) -> bool:
        return self.status == OK

    def __bool__(self) -> bool:
        return self.ok

    def _table(self, full: bool) -> Table:
        facts = self._recipe_facts(full) if self.recipe else self._theorem_facts()
        facts += [("Note", note) for note in self.notes]
        name = "Theorem 3.1" if self.reduction else "Your construction from Vertex Cover"
        name = (
            f"Recipe {self.recipe.name!r} from {self.recipe.problem.name}" if self.recipe else name
        )
        source = size_text(self.graph) if is_networkx(self.graph) else "one source"
        verdict = VERDICTS[self.status].format("paper's " * bool(self.reduction))
        return steps_table(f"{name} on {source}: {verdict}", self.steps, facts)

    def _theorem_facts(self) -> list[tuple[str, Any]]:
        solution = self.solution
        subsidy = f"undecided, from {solution._bound} to {solution._total}"
        facts = [
            ("Instance", solution.instance._size_text()),
            ("Cover number", "undecided" if self.cover is None else len(self.cover)),
            ("Minimum subsidy", f"{solution._total} (proved)" if solution.optimal else subsidy),
        ]
        if self.status == BROKEN and len(self.graph.edges) <= MOST_ROWS:
            edges = map(Names(self.graph).listed, self.graph.edges)
            facts.insert(0, ("Edges", " ".join(edges) or "none"))
        if tried := [_how_many(*each) for each in self.tried.items() if each[1].count]:
            facts.append(("Maps tried on", "; ".join(tried)))
        return facts

    def _recipe_facts(self, full: bool) -> list[tuple[str, Any]]:
        if not (failure := self.failure):
            return []
        facts = [
            ("Fails", f"the {failure.direction} direction, for k = {failure.k}"),
            ("Source", source_text(self.graph)),
        ]
        if failure.solution is not None:
            facts.append(("Solution", f"{failure.solution!r:.400}"))
        return facts + (_holdings(failure.outcome, full) if failure.outcome else [])


class Counterexample(Verification):
    """The report on a source that breaks a reduction. It is true, since something was found."""

    def __bool__(self) -> bool:
        return True


def map_steps(done: Examination) -> list[Step]:
    steps = []
    for direction, tried in done.tried.items():
        failure = next((each for each in done.failures if each.direction == direction), None)
        if failure and tried.count and getattr(done.recipe, direction):
            steps.append(Step(CLAIMS[direction], False, f"k = {failure.k}: {failure.reason}"))
        elif tried.count:
            steps.append(Step(CLAIMS[direction], True, _how_many(direction, tried)))
    return steps


def equivalence_step(done: Examination, noun: str) -> Step:
    claim = f"{'cover ≤ k' if noun == 'cover' else 'a solution'} exactly when subsidy ≤ threshold"
    if case := next((case for case in done.cases if case.broken), None):
        if not (solved := done.solved.get(case.k)):
            detail = f"a {noun}, but not everybody can be housed"
        elif case.has_cover:
            least = f"{'' if solved.optimal else 'at least '}{solved._bound}"
            detail = f"a {noun}, but the subsidy is {least} > {case.threshold}"
        else:
            detail = f"no {noun}, but a subsidy of {solved._total} ≤ {case.threshold}"
        return Step(claim, False, f"k = {case.k}: {detail}")
    sides = [[case.k for case in done.cases if case.has_cover == side] for side in (False, True)]
    spans = zip(("neither", "both"), sides, strict=True)
    return Step(claim, True, "; ".join(f"{word} for {_span(ks)}" for word, ks in spans if ks))


def _how_many(direction: str, tried: Tried) -> str:
    return f"{counted(tried.count, INPUTS[direction])} ({'all' if tried.complete else 'a sample'})"


def _span(ks: list[int]) -> str:
    if len(ks) > 1 and ks[-1] - ks[0] == len(ks) - 1:
        return f"k = {ks[0]} to {ks[-1]}"
    return "k = " + ", ".join(map(str, ks))


def _holdings(outcome: Outcome, full: bool) -> list[tuple[str, Any]]:
    rows = outcome.assignments if full else outcome.assignments[:MOST_ROWS]
    parts = [
        f"{agent}{f' ×{count}' * (count > 1)} in {house}{f' +{paid}' * bool(paid)}"
        for agent, house, count, paid in rows
    ]
    return [("Outcome", "; ".join(parts) + "; …" * (len(rows) < len(outcome.assignments)))]
