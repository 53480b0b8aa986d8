"""The equivalence of Theorem 3.1 on one graph, and the search for a graph that breaks it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx

from ..model._display import Displayed, Table
from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact, Number
from ..model._outcome import Solution
from ..model._side import whole
from ..solvers._methods import solve
from ..solvers._run import Bar, Run, in_batch
from ._construction import Reduction, from_graph
from ._cover import cover_within
from ._gadget import unrounded
from ._proof import Step, steps_table
from ._small_graphs import all_graphs
from ._source import Names, graph6, simple_graph, size_text

OK, BROKEN, PROOF_FAILS, UNDECIDED = "ok", "broken", "proof fails", "undecided"
VERDICTS = {
    OK: "ok",
    BROKEN: "broken: the equivalence is false",
    PROOF_FAILS: "the equivalence holds, but the paper's proof fails",
    UNDECIDED: "undecided",
}


class Case(NamedTuple):
    """Both sides of the equivalence for one k. A side is None while it is undecided."""

    k: int
    threshold: Exact
    has_cover: bool | None
    has_outcome: bool | None

    @property
    def broken(self) -> bool:
        return {self.has_cover, self.has_outcome} == {True, False}


@dataclass(frozen=True, repr=False)
class Verification(Displayed):
    """What :func:`verify` found; true if ``status`` is ``"ok"``.

    Otherwise it is ``"broken"`` (the two sides differ for some k), ``"proof fails"`` (they agree,
    but a step of the paper's proof is false for this gadget) or ``"undecided"`` (time ran out).
    ``reduction`` is None for a construction of your own. ``cover`` is a smallest one.
    """

    graph: nx.Graph
    reduction: Reduction | None
    cover: set[Hashable] | None
    solution: Solution
    cases: list[Case]
    steps: list[Step]
    notes: list[str]

    @property
    def cover_number(self) -> int | None:
        return None if self.cover is None else len(self.cover)

    @property
    def minimum_subsidy(self) -> Number | None:
        """None unless proved; ``solution`` has the best total and the lower bound."""
        return self.solution.total if self.solution.optimal else None

    @property
    def broken_k(self) -> int | None:
        """The least k for which the equivalence is false."""
        return next((case.k for case in self.cases if case.broken), None)

    @property
    def status(self) -> str:
        if self.broken_k is not None:
            return BROKEN
        if self.cover is None or not self.solution.optimal:
            return UNDECIDED
        return OK if all(step.ok for step in self.steps) else PROOF_FAILS

    @property
    def ok(self) -> bool:
        return self.status == OK

    def __bool__(self) -> bool:
        return self.ok

    def _table(self, full: bool) -> Table:
        solution = self.solution
        subsidy = f"undecided, from {solution._bound} to {solution._total}"
        facts = [
            ("Instance", solution.instance._size_text()),
            ("Cover number", "undecided" if self.cover is None else len(self.cover)),
            ("Minimum subsidy", f"{solution._total} (proved)" if solution.optimal else subsidy),
            *(("Note", note) for note in self.notes),
        ]
        if self.status == BROKEN and len(self.graph.edges) <= 30:
            edges = map(Names(self.graph).listed, self.graph.edges)
            facts.insert(0, ("Edges", " ".join(edges) or "none"))
        title = f"Theorem 3.1 on {size_text(self.graph)}: {VERDICTS[self.status]}"
        return steps_table(title, self.steps, facts)


class Counterexample(Verification):
    """The report on a graph that breaks a gadget. It is true, since something was found."""

    def __bool__(self) -> bool:
        return True


class Built(NamedTuple):
    instance: Instance
    threshold: Callable[[int], Any]
    reduction: Reduction | None


def verify(
    G: Any,
    k: int | None = None,
    *,
    construction: Callable[..., Any] = from_graph,
    time_limit: float | None = None,
    progress: bool | None = None,
    **gadget: Any,
) -> Verification:
    """Check that G has a cover of size k exactly when a subsidy of k/|V| is enough.

    The general solver finds the minimum subsidy, and igraph the cover number. By default every
    k from 1 to |V| − 2 is checked: those that the proof admits. ``gadget`` is passed on to
    :func:`from_graph`, or to your own ``construction``: a function of a networkx graph that
    returns ``(instance, threshold)``, the second being a function of k.

    >>> verify(nx.complete_graph(3)).status
    'ok'
    >>> verify(nx.complete_graph(3), bonus=0).status
    'broken'
    """
    run, graph = Run(time_limit=time_limit), simple_graph(G)
    admitted = range(1, len(graph) - 1)
    ks = admitted if k is None else [whole(k, "k", least=0)]
    instance, threshold, reduction = build(graph, construction, gadget)
    limits = {k: unrounded(threshold(k), f"the threshold for k = {k}") for k in ks}
    cover = cover_within(graph, Run(time_limit=max(run.remaining(), 0) / 2))
    solution = solve(instance, time_limit=max(run.remaining(), 0), progress=progress)

    def has_outcome(limit: Exact) -> bool | None:
        return True if solution._total <= limit else False if solution._bound > limit else None

    cases = [
        Case(k, limit, None if cover is None else len(cover) <= k, has_outcome(limit))
        for k, limit in limits.items()
    ]
    steps, notes = [], []
    if reduction and cover is not None:
        steps += reduction.steps_from_cover(cover).steps
    met = [case.k for case in cases if case.has_outcome and case.k < len(graph) - 1]
    if reduction and met:
        steps += reduction.steps_from_outcome(solution, met[0]).steps
    if not ks:
        notes.append("the proof assumes 1 ≤ k < |V| − 1, so it admits no k for this graph")
    elif ks[0] not in admitted:
        assumed = "k ≥ 1" if ks[0] == 0 else "k < |V| − 1"
        notes.append(f"the proof assumes {assumed}, which k = {k} is not; both sides are compared")
    if broken := [case for case in cases if case.broken]:
        steps.append(_equivalence(False, _difference(broken[0], solution)))
    elif cases and cover is not None and solution.optimal:
        sides = [[case.k for case in cases if case.has_cover == side] for side in (False, True)]
        spans = zip(("neither", "both"), sides, strict=True)
        steps.append(_equivalence(True, "; ".join(f"{a} for {_span(b)}" for a, b in spans if b)))
    return Verification(graph, reduction, cover, solution, cases, steps, notes)


def find_counterexample(
    construction: Callable[..., Any] = from_graph,
    *,
    max_vertices: int = 6,
    progress: bool | None = None,
    **gadget: Any,
) -> Counterexample | None:
    """The report on a smallest graph that breaks a gadget; its ``broken_k`` is the least such k.

    Tries every graph by rising vertices, then edges. None says only that the gadget survives up
    to ``max_vertices``.

    >>> report = find_counterexample(good_houses=1)
    >>> list(report.graph.edges), report.broken_k
    ([(0, 1), (0, 2)], 1)
    """
    orders = range(3, whole(max_vertices, "max_vertices", least=3) + 1)
    with Bar(progress, unit=" graphs") as bar:
        for graph in chain.from_iterable(map(all_graphs, orders)):
            with in_batch_on(graph):
                report = verify(graph, construction=construction, time_limit=None, **gadget)
            if report.status == BROKEN:
                return Counterexample(**vars(report))
            bar.update()
    return None


@contextmanager
def in_batch_on(graph: nx.Graph) -> Iterator[None]:
    """Ctrl-C ends the whole batch, and an error names the graph."""
    try:
        with in_batch():
            yield
    except InvalidInput as error:
        raise type(error)(f"on the graph {graph6(graph):.60} (graph6): {error}") from None


def build(graph: nx.Graph, construction: Callable[..., Any], gadget: dict[str, Any]) -> Built:
    built = construction(graph, **gadget)
    if hasattr(built, "instance") and hasattr(built, "threshold"):
        reduction = built if isinstance(built, Reduction) else None
        if reduction and not nx.utils.graphs_equal(reduction.graph, graph):
            reduction = None  # the paper's steps would speak of another graph
        return Built(as_instance(built.instance), built.threshold, reduction)
    if isinstance(built, tuple) and len(built) == 2 and callable(built[1]):
        return Built(as_instance(built[0]), built[1], None)
    raise InvalidInput("a construction must return (instance, threshold), a function of k second")


def _equivalence(ok: bool, detail: str) -> Step:
    return Step("cover ≤ k exactly when subsidy ≤ threshold", ok, detail)


def _difference(case: Case, solution: Solution) -> str:
    if case.has_cover:
        return f"k = {case.k}: a cover, but the subsidy is {solution._bound} > {case.threshold}"
    return f"k = {case.k}: no cover, but a subsidy of {solution._total} ≤ {case.threshold}"


def _span(ks: list[int]) -> str:
    return f"k = {ks[0]}" + (f" to {ks[-1]}" if len(ks) > 1 else "")
