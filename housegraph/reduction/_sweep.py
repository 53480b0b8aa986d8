"""The equivalence on many graphs."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack
from typing import Any

import networkx as nx

from .._batch import Rows, run_batch
from ..model._conversions import is_igraph, is_networkx
from ..model._display import Table, counted
from ..model._errors import InvalidInput
from ..model._numbers import exact
from ..solvers._run import Bar, Run
from ._construction import from_graph
from ._ledger import Ledger, SweepRow
from ._small_graphs import all_graphs, atlas, number_of_graphs
from ._source import graph6, simple_graph
from ._verify import BROKEN, OK, PROOF_FAILS, UNDECIDED, build, in_batch_on, verify

STATUSES = (OK, BROKEN, PROOF_FAILS, UNDECIDED)


class Sweep(Rows[SweepRow]):
    """One :class:`SweepRow` for each graph, in order. It prints as a count by order and status."""

    @property
    def ok(self) -> bool:
        """Whether the sweep ran to its end, and every graph is ok."""
        return self.complete and all(row.ok for row in self)

    def _table(self, full: bool) -> Table:
        counts = Counter((row.vertices, row.status) for row in self)
        orders = Counter(row.vertices for row in self)
        rows = [[n, orders[n], *(counts[n, s] for s in STATUSES)] for n in sorted(orders)]
        faults = [row for row in self if not row.ok]
        verdict = f"{len(faults):,} not ok" if faults else "all ok"
        facts = [
            (
                row.status.capitalize(),
                f"graph {row.number}, {row.graph6:.60}"
                + (f", k = {row.broken_k}" if row.status == BROKEN else ""),
            )
            for row in faults[:5]
        ]
        title = f"Sweep of {counted(len(self), 'graph')}: {verdict}"
        title += "" if self.complete else ", but interrupted"
        return Table(title, ["vertices", "graphs", *STATUSES], rows, facts)


def sweep(
    graphs: Any = "atlas",
    *,
    csv: Any = None,
    resume: bool = False,
    n_jobs: int | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    construction: Callable[..., Any] = from_graph,
    **gadget: Any,
) -> Sweep:
    """:func:`verify` on each graph, for every k. Ctrl-C returns the rows so far.

    Args:
        graphs: networkx or igraph graphs, ``"atlas"``, or an order such as 8 for all its graphs.
        csv: A file that gets each row as it comes, and is never overwritten; ``"-"`` prints.
        resume: Carry on from the rows in that file, which must be of the same graphs and gadget.
        n_jobs: joblib's number of workers; ``joblib.parallel_config("dask")`` uses a cluster.
        time_limit: Seconds for each graph.

    >>> [row.cover_number for row in sweep(3)]
    [0, 1, 1, 2]
    """
    Run(time_limit=time_limit)
    if resume and csv is None:
        raise InvalidInput("resuming needs the CSV file of the earlier sweep")
    source, total = _graphs(graphs)
    numbered = ((number, _simple(number, G)) for number, G in enumerate(source, 1))
    with ExitStack() as stack:
        ledger = None if csv is None else stack.enter_context(Ledger(csv, resume))
        rows = list(ledger.rows) if ledger else []
        for row in rows:
            _, graph = next(numbered, (None, None))
            if graph is None or graph6(graph) != row.graph6:
                raise InvalidInput(f"{csv}: row {row.number} is of another list of graphs")
            with in_batch_on(graph):
                fingerprint = _fingerprint(graph, *build(graph, construction, gadget)[:2])
            if fingerprint != row.fingerprint:
                raise InvalidInput(f"{csv}: row {row.number} is of another gadget")

        def keep(row: SweepRow) -> None:
            if ledger:
                ledger.append(row)
            rows.append(row)

        tasks = ((number, graph, construction, time_limit, gadget) for number, graph in numbered)
        bar = Bar(progress, total=total and total - len(rows), unit=" graphs")
        complete = run_batch(_row, tasks, keep, n_jobs, bar)
    if complete and not rows:
        raise InvalidInput("there are no graphs to sweep")
    return Sweep(rows, complete)


def _graphs(graphs: Any) -> tuple[Iterator[Any], int | None]:
    if isinstance(graphs, int):
        return all_graphs(graphs), number_of_graphs(graphs)
    if is_networkx(graphs) or is_igraph(graphs):
        graphs = [graphs]
    elif isinstance(graphs, str) and graphs == "atlas":
        graphs = atlas()
    if isinstance(graphs, str) or not isinstance(graphs, Iterable):
        raise InvalidInput(
            f"expected graphs, 'atlas' or an order, not {graphs!r:.60}; read_graphs() reads a file"
        )
    return iter(graphs), len(graphs) if isinstance(graphs, Sized) else None


def _simple(number: int, G: Any) -> nx.Graph:
    try:
        return simple_graph(G)
    except InvalidInput as error:
        hint = "; sweep('atlas') leaves that one out" * (
            number == 1 and "no vertices" in str(error)
        )
        raise InvalidInput(f"graph {number}: {error}{hint}") from None


def _row(
    number: int, graph: nx.Graph, construction: Any, limit: float | None, gadget: dict[str, Any]
) -> SweepRow:
    with in_batch_on(graph):
        built = build(graph, construction, gadget)
        report = verify(
            graph, construction=lambda _: built.reduction or built[:2], time_limit=limit
        )
    solution, cover = report.solution, report.cover_number
    return SweepRow(
        number,
        graph6(graph),
        len(graph),
        len(graph.edges),
        cover,
        solution._total if solution.optimal else None,
        None if cover is None else exact(built.threshold(cover)),
        None if not cover else exact(built.threshold(cover - 1)),
        report.status,
        report.broken_k,
        _fingerprint(graph, built.instance, built.threshold),
    )


def _fingerprint(graph: nx.Graph, instance: Any, threshold: Callable[[int], Any]) -> str:
    """Tells a resumed sweep whether the gadget is still the same."""
    arrays = instance._units, instance._agents.counts, instance._houses.counts
    limits = [str(exact(threshold(k))) for k in range(1, len(graph) - 1)]
    text = repr([instance._scale, *(array.tolist() for array in arrays), limits])
    return "x" + hashlib.sha256(text.encode()).hexdigest()[:8]  # the x keeps it text in a sheet
