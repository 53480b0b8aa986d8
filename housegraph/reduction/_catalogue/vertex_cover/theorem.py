"""The steps of the paper's proof, around the check of its recipe.

The gadget may be the paper's, a changed one, or a user's construction. Each becomes an ordinary
recipe, and the report on that gains the proof's steps and the two numbers that it compares.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import networkx as nx

from ....model._display import Fact
from ....model._errors import InvalidInput
from ....model._instance import Instance, as_instance
from ....model._numbers import exact
from ....model._outcome import Outcome, Solution
from ....model._types import InstanceLike, NumberLike
from ....model._view import view
from ....solvers._run import Run
from ....solvers._solve import solve
from ... import problems
from ..._checking.copies import protected
from ..._checking.examine import Examination
from ..._checking.findings import FORWARD, Undefined, effort_for
from ..._checking.fingerprint import instance_content, of_instances, of_maps
from ..._checking.ledger import SweepRow
from ..._checking.report import BROKEN, MOST_ROWS, Subject, Verification, equivalence_step, how_many
from ..._checking.steps import Step
from ...problems._cover import cover_within, minimum_cover
from ...problems._problem import K, source_text
from .construction import Reduction
from .names import Names
from .proof import taken_vertices
from .recipe import RECIPE

#: Gives a :class:`Reduction` for a graph, or an instance and its threshold as a function of k.
Construction: TypeAlias = Callable[
    ..., Reduction | tuple[InstanceLike, Callable[[int], NumberLike]]
]


class Built(NamedTuple):
    """What a construction gave. Only the paper's shape has a ``reduction``, and so a proof."""

    instance: Instance
    threshold: Callable[[int], NumberLike]
    reduction: Reduction | None


class TheoremCheck:
    """One graph. The instance is built and solved once, and so is the cover found, for all k."""

    def __init__(
        self, construction: Construction, gadget: Mapping[str, object], graph: nx.Graph
    ) -> None:
        self._graph = graph
        self._built = built = _constructed(graph, construction, gadget)
        self._is_the_papers = built.reduction is not None and not built.reduction._gadget.changed
        self._cover: set[Hashable] | None = None
        self._outcomes: dict[frozenset[Hashable], Outcome] = {}
        recipe = replace(
            RECIPE,
            problem=replace(problems.vertex_cover, find=self._find),
            build=lambda G, k: (built.instance, built.threshold(k)),
            forward=self._forward if built.reduction else None,
            backward=self._backward if built.reduction else None,
        )
        self._examination = Examination(recipe, graph)
        self.bound = self._examination.bound
        self.cases = self._examination.cases

    def verify(
        self, k: K, run: Run, tries: int | None, undefined: list[str] | None = None
    ) -> Verification:
        """Both sides are compared for any k, and a note says if the proof assumes otherwise."""
        self._cover = cover_within(self._graph, Run(time_limit=max(run.remaining(), 0) / 2))
        limit = max(run.remaining(), 0)
        solution = solve(self._built.instance, time_limit=limit, progress=run.progress)
        if not solution.optimal or (tries is None and self._is_the_papers):
            tries = 1  # the paper has proved its own gadget
        sizes: list[K] = self.bound.sizes() if k is None else [k]
        report = self._examination.compare(sizes, run, effort_for(tries), solution)

        subject = TheoremSubject(self._built.reduction, self._cover)
        decided = not run.stopped and self._cover is not None and solution.optimal
        steps = self._steps(report, solution)
        if report.status == BROKEN or (decided and sizes):
            steps.append(equivalence_step(report.cases, dict.fromkeys(sizes, solution), subject))
        notes = self._notes(report, k)
        return replace(
            report, solution=solution, steps=steps, notes=notes, _subject=subject, _decided=decided
        )

    def counterexample(self, tries: int | None, undefined: list[str]) -> Verification | None:
        """A changed gadget may need other maps, so only a false equivalence counts against it."""
        report = self.verify(None, Run(), 1)
        return report if report.status == BROKEN else None

    def has_a_solution(self) -> bool:
        return len(minimum_cover(self._graph)) <= len(self._graph) - 2 and len(self._graph) > 2

    def row(self, row: SweepRow, report: Verification) -> SweepRow:
        """With the columns that only this theorem fills."""
        if report.solution and report.solution.optimal:
            row = replace(row, minimum_subsidy=view(report.solution).total)
        if self._cover is None:
            return row
        size, threshold = len(self._cover), self._built.threshold
        below = exact(threshold(size - 1)) if size else None
        return replace(
            row, cover_number=size, threshold=exact(threshold(size)), threshold_below=below
        )

    def fingerprint(self, code: str, tries: int | None) -> str:
        """For the paper's own gadget and tries, the instance alone says what is checked."""
        limits = [exact(self._built.threshold(k)) for k in range(1, len(self._graph) - 1)]
        instances = of_instances(instance_content(self._built.instance, limits))
        if tries in (None, 1) and self._is_the_papers:
            return instances
        return instances + of_maps(code, tries, self._graph)

    def _find(self, G: nx.Graph, k: int) -> set[Hashable] | None:
        if self._cover is None:
            raise TimeoutError
        return self._cover if len(self._cover) <= k else None

    def _forward(self, G: nx.Graph, k: int, cover: set[Hashable]) -> Outcome:
        reduction = self._built.reduction
        key = frozenset(cover)
        assert reduction
        if key not in self._outcomes:
            # An outcome with envy is passed on to be judged; only one that cannot exist raises.
            outcome = reduction.steps_from_cover(cover).outcome
            self._outcomes[key] = outcome or reduction.outcome_from_cover(cover)
        return self._outcomes[key]

    def _backward(self, G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
        assert self._built.reduction
        return taken_vertices(self._built.reduction._gadget, outcome)

    def _steps(self, report: Verification, solution: Solution) -> list[Step]:
        """The paper's own steps; and a map's failure, if nothing else shows a fault."""
        reduction = self._built.reduction
        steps: list[Step] = []
        if reduction and self._cover is not None:
            steps += reduction.steps_from_cover(self._cover).steps
        met = [case.k for case in report.cases if case.has_outcome and case.k is not None]
        if reduction and met and met[0] < len(self._graph) - 1:
            steps += reduction.steps_from_outcome(solution, met[0]).steps
        if all(step.ok for step in steps) and report.status != BROKEN:
            steps += [step for step in report.steps if not step.ok]
        return steps

    def _notes(self, report: Verification, k: K) -> list[str]:
        notes = []
        if not report.cases:
            notes.append("the proof assumes 1 ≤ k < |V| − 1, so it admits no k for this graph")
        elif k is not None and not self.bound.applies(k):
            assumed = "k ≥ 1" if k == 0 else "k < |V| − 1"
            notes.append(
                f"the proof assumes {assumed}, which k = {k} is not; both sides are compared"
            )
        if self._built.reduction is None and report.status == BROKEN:
            notes.append("a reduction from another problem is a Recipe, passed as recipe=")
        return notes


class TheoremSubject(Subject):
    """A report on Theorem 3.1 gives the two numbers that the theorem compares."""

    solution_noun = "cover"
    left_side = "cover ≤ k"
    proof = "the paper's proof"

    def __init__(self, reduction: Reduction | None, cover: set[Hashable] | None) -> None:
        super().__init__(None)
        self.reduction = reduction
        self.cover = cover

    def untried_maps(self, report: Verification) -> list[str]:
        """The paper's steps from a smallest cover are checked whatever k is."""
        return [name for name in super().untried_maps(report) if name != FORWARD]

    def name(self) -> str:
        return "Theorem 3.1" if self.reduction else "Your construction from Vertex Cover"

    def facts(self, report: Verification, full: bool) -> list[Fact]:
        solution = report.solution
        assert isinstance(solution, Solution)
        amounts = view(solution)
        subsidy = f"undecided, from {amounts.bound} to {amounts.total}"
        if solution.optimal:
            subsidy = f"{amounts.total} (proved)"
        facts: list[Fact] = [
            ("Instance", view(solution.instance).size_text()),
            ("Cover number", "undecided" if self.cover is None else len(self.cover)),
            ("Minimum subsidy", subsidy),
        ]
        if report.status == BROKEN and len(report.graph.edges) <= MOST_ROWS:
            edges = map(Names(report.graph).listed, report.graph.edges)
            facts.insert(0, ("Edges", " ".join(edges) or "none"))
        tried = [how_many(name, each) for name, each in report.tried.items() if each.count]
        if tried:
            facts.append(("Maps tried on", "; ".join(tried)))
        return facts


def _constructed(
    graph: nx.Graph, construction: Construction, gadget: Mapping[str, object]
) -> Built:
    try:
        built: object = protected(construction)(graph, **gadget)
    except InvalidInput as error:
        if type(error) is not InvalidInput:
            raise
        raise Undefined(str(error)) from None
    except Exception as error:
        error.add_note(f"raised by the construction, on {source_text(graph)}")
        raise
    if hasattr(built, "instance") and hasattr(built, "threshold"):
        reduction = built if isinstance(built, Reduction) else None
        if reduction and not nx.utils.graphs_equal(reduction.graph, graph):
            reduction = None  # the paper's steps would speak of another graph
        return Built(as_instance(built.instance), built.threshold, reduction)
    if isinstance(built, tuple) and len(built) == 2 and callable(built[1]):
        return Built(as_instance(built[0]), built[1], None)
    raise InvalidInput("a construction must return (instance, threshold), a function of k second")
