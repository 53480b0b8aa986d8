"""Theorem 3.1 as a recipe, for the paper's gadget, a changed one or a user's construction."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

import networkx as nx

from ....model._display import Fact
from ....model._errors import InvalidInput
from ....model._instance import Instance, as_instance
from ....model._numbers import Exact, exact
from ....model._outcome import Outcome, Solution
from ....model._types import InstanceLike, NumberLike
from ....model._view import view
from ....solvers._run import Run
from ....solvers._solve import solve
from ... import problems
from ..._checking.copies import protected
from ..._checking.examine import CoverNumbers, Examination, instance_content, short_digest
from ..._checking.findings import FORWARD, Effort, Failure, OutOfTime, Undefined, effort_for
from ..._checking.recipe import Recipe
from ..._checking.report import BROKEN, MOST_ROWS, Subject, Verification, how_many
from ..._checking.steps import Step
from ...problems._cover import cover_within, minimum_cover
from ...problems._problem import K, source_text
from .construction import Reduction, from_graph
from .names import Names
from .proof import taken_vertices

#: Gives a :class:`Reduction` for a graph, or an instance and its threshold as a function of k.
Construction: TypeAlias = Callable[
    ..., Reduction | tuple[InstanceLike, Callable[[int], NumberLike]]
]


def _build(G: nx.Graph, k: int) -> tuple[Instance, Exact]:
    reduction = from_graph(G)
    return reduction.instance, reduction.threshold(k)


def _forward(G: nx.Graph, k: int, cover: set[Hashable]) -> Outcome:
    return from_graph(G).outcome_from_cover(cover)


def _backward(G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
    reduction = from_graph(G)
    return taken_vertices(reduction._gadget, reduction._own(outcome))


def _applies(G: nx.Graph, k: int) -> bool:
    return 1 <= k < len(G) - 1


def theorem_recipe(construction: Construction, gadget: Mapping[str, object]) -> Recipe:
    """The paper's recipe, examined with its proof's steps, on this construction's instances."""
    recipe = replace(PLAIN)
    vars(recipe)["_examiner"] = partial(TheoremExamination, construction, dict(gadget))
    return recipe


class Built(NamedTuple):
    """What a construction gave. Only the paper's shape has a ``reduction``, and so a proof."""

    instance: Instance
    threshold: Callable[[int], NumberLike]
    reduction: Reduction | None


class TheoremExamination(Examination):
    """The instance is built and solved once, and the cover number is found once, for all k."""

    def __init__(
        self, construction: Construction, gadget: Mapping[str, object], graph: nx.Graph
    ) -> None:
        self._graph = graph
        self._built = _constructed(graph, construction, gadget)
        self._cover: set[Hashable] | None = None
        self._outcomes: dict[frozenset[Hashable], Outcome] = {}
        recipe = replace(
            PLAIN,
            problem=replace(problems.vertex_cover, find=self._find),
            build=lambda G, k: (self._built.instance, self._built.threshold(k)),
            forward=self._forward if self._built.reduction else None,
            backward=self._backward if self._built.reduction else None,
        )
        super().__init__(recipe, graph)

    def _find(self, G: nx.Graph, k: int) -> set[Hashable] | None:
        if self._cover is None:
            raise OutOfTime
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

    def admitted(self, k: int) -> int:
        """Both sides are compared for any k, and a note says if the proof assumes otherwise."""
        return k

    def shared_solution(self, instances: list[Instance], run: Run) -> Solution:
        self._cover = cover_within(self._graph, Run(time_limit=max(run.remaining(), 0) / 2))
        limit = max(run.remaining(), 0)
        self._solution = solve(self._built.instance, time_limit=limit, progress=run.progress)
        return self._solution

    def _is_the_papers(self) -> bool:
        reduction = self._built.reduction
        return reduction is not None and not reduction._gadget.changed

    def effort(self, tries: int | None) -> Effort:
        """The paper has proved its own gadget, so by default that gets one try."""
        one_is_enough = tries is None and self._is_the_papers()
        return effort_for(1 if one_is_enough or not self._solution.optimal else tries)

    def has_the_papers_maps(self, tries: int | None) -> bool:
        return tries in (None, 1) and self._is_the_papers()

    def is_decided(self) -> bool:
        return self._cover is not None and self._solution.optimal

    def subject(self) -> Subject:
        return TheoremSubject(self._built.reduction, self._cover)

    def proof_steps(self) -> list[Step]:
        """The paper's own steps; and a map's failure, if nothing else shows a fault."""
        reduction = self._built.reduction
        steps: list[Step] = []
        if reduction and self._cover is not None:
            steps += reduction.steps_from_cover(self._cover).steps
        met = [case.k for case in self.cases if case.has_outcome and case.k is not None]
        if reduction and met and met[0] < len(self._graph) - 1:
            steps += reduction.steps_from_outcome(self._solution, met[0]).steps
        if all(step.ok for step in steps) and not any(case.broken for case in self.cases):
            steps += [step for step in super().proof_steps() if not step.ok]
        return steps

    def solution_to_show(self, failure: Failure | None) -> Solution:
        return self._solution

    def notes(self, k: K) -> list[str]:
        notes = []
        if not self.cases:
            notes.append("the proof assumes 1 ≤ k < |V| − 1, so it admits no k for this graph")
        elif k is not None and not _applies(self._graph, k):
            assumed = "k ≥ 1" if k == 0 else "k < |V| − 1"
            notes.append(
                f"the proof assumes {assumed}, which k = {k} is not; both sides are compared"
            )
        if self._built.reduction is None and any(case.broken for case in self.cases):
            notes.append("a reduction from another problem is a Recipe, passed as recipe=")
        return notes

    def counterexample(self, tries: int | None, undefined: list[str]) -> Verification | None:
        """A changed gadget may need other maps, so only a false equivalence counts against it."""
        report = self.verify(None, Run(), 1)
        return report if report.status == BROKEN else None

    def would_try_maps(self) -> bool:
        sizes = self.bound.sizes()
        return bool(sizes) and len(minimum_cover(self._graph)) <= len(self._graph) - 2

    def cover_numbers(self) -> CoverNumbers:
        least = view(self._solution).total if self._solution.optimal else None
        if self._cover is None:
            return CoverNumbers(minimum_subsidy=least)
        size = len(self._cover)
        threshold = self._built.threshold
        below = exact(threshold(size - 1)) if size else None
        return CoverNumbers(size, least, exact(threshold(size)), below)

    def fingerprint(self) -> str:
        sizes = range(1, len(self._graph) - 1)
        limits: list[Exact | None] = [exact(self._built.threshold(k)) for k in sizes]
        return short_digest(instance_content(self._built.instance, limits))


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


PLAIN = Recipe(
    "Theorem 3.1",
    problems.vertex_cover,
    _build,
    forward=_forward,
    backward=_backward,
    applies=_applies,
)
RECIPE = theorem_recipe(from_graph, {})
