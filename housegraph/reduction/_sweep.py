"""The equivalence on many graphs."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack, suppress
from itertools import chain
from typing import Any, NamedTuple

from .._batch import Rows, run_batch
from ..model._conversions import is_igraph, is_networkx
from ..model._display import Table, counted
from ..model._errors import Infeasible, InvalidInput
from ..model._instance import Instance
from ..model._numbers import exact
from ..model._side import whole
from ..solvers._run import Bar, Run
from ._construction import from_graph
from ._examine import Examination
from ._ledger import Ledger, SweepRow
from ._recipe import Recipe
from ._report import BROKEN, OK, PROOF_FAILS, UNDECIDED
from ._small_graphs import all_graphs, atlas, number_of_graphs
from ._source import graph6_if_simple
from ._theorem import VERTEX_COVER, Built, build
from ._verify import chosen, in_batch_on, verify_recipe, verify_theorem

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
                f"graph {row.number}, {row.graph6:.60}".rstrip(", ")
                + (f", k = {row.broken_k}" if row.status == BROKEN else ""),
            )
            for row in faults[:5]
        ]
        title = f"Sweep of {counted(len(self), 'graph')}: {verdict}"
        title += "" if self.complete else ", but interrupted"
        return Table(title, ["vertices", "graphs", *STATUSES], rows, facts)


class Job(NamedTuple):
    """What is verified on each source. ``recipe`` is None for Theorem 3.1."""

    recipe: Recipe | None
    construction: Callable[..., Any]
    gadget: dict[str, Any]
    time_limit: float | None
    tries: int | None


def sweep(
    graphs: Any = "atlas",
    *,
    recipe: Recipe | str = "vertex-cover",
    tries: int | None = None,
    csv: Any = None,
    resume: bool = False,
    retry: bool = False,
    n_jobs: int | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    construction: Callable[..., Any] = from_graph,
    **gadget: Any,
) -> Sweep:
    """:func:`verify` on each graph, for every k. Ctrl-C returns the rows so far.

    Args:
        graphs: networkx or igraph graphs, ``"atlas"``, an order such as 8 for all its graphs, or
            the sources of another problem.
        csv: A file that gets each row as it comes, and is never overwritten; ``"-"`` prints.
        resume: Carry on from the rows in that file, which must be of the same graphs and gadget.
        retry: Resume, and first try the undecided rows again.
        n_jobs: joblib's number of workers; ``joblib.parallel_config("dask")`` uses a cluster.
        time_limit: Seconds for each graph.

    >>> [row.cover_number for row in sweep(3)]
    [0, 1, 1, 2]
    """
    Run(time_limit=time_limit)
    recipe, tries = chosen(recipe, construction, gadget), tries and whole(tries, "tries")
    job = Job(None if recipe is VERTEX_COVER else recipe, construction, gadget, time_limit, tries)
    if (resume or retry) and csv is None:
        raise InvalidInput("resuming needs the CSV file of the earlier sweep")
    sources, total = _graphs(graphs)
    numbered = ((number, _read(recipe, number, G)) for number, G in enumerate(sources, 1))
    with ExitStack() as stack:
        ledger = None if csv is None else stack.enter_context(Ledger(csv, resume or retry))
        rows, again = list(ledger.rows) if ledger else [], []
        for row in rows:
            _, source = next(numbered, (None, None))
            if source is None or graph6_if_simple(source) != row.graph6:
                raise InvalidInput(f"{csv}: row {row.number} is of another list of graphs")
            with in_batch_on(source):
                fingerprint = _fingerprint(source, job)
            if fingerprint != row.fingerprint:
                raise InvalidInput(f"{csv}: row {row.number} is of another gadget or recipe")
            again += [(row.number, source)] * (retry and row.status == UNDECIDED)

        def keep(row: SweepRow) -> None:
            if ledger:
                (ledger.append if row.number > len(rows) else ledger.replace)(row)
            rows[row.number - 1 : row.number] = [row]

        tasks = ((number, source, job) for number, source in chain(again, numbered))
        bar = Bar(progress, total=total and total - len(rows) + len(again), unit=" graphs")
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


def _read(recipe: Recipe, number: int, G: Any) -> Any:
    try:
        return recipe.problem.read(G)
    except InvalidInput as error:
        hint = "; sweep('atlas') leaves that one out" * (
            number == 1 and "no vertices" in str(error)
        )
        raise InvalidInput(f"graph {number}: {error}{hint}") from None


def _row(number: int, source: Any, job: Job) -> SweepRow:
    run, built = Run(time_limit=job.time_limit), None
    numbers: Any = [None] * 4
    with in_batch_on(source):
        if job.recipe:
            report = verify_recipe(job.recipe, source, None, run, job.tries)
        else:
            built = build(source, job.construction, job.gadget)
            report = verify_theorem(built, source, None, run, job.tries)
            solution, cover = report.solution, report.cover_number
            numbers = (
                cover,
                solution._total if solution.optimal else None,
                None if cover is None else exact(built.threshold(cover)),
                None if not cover else exact(built.threshold(cover - 1)),
            )
        fingerprint = _fingerprint(source, job, built)
    items = len(list((job.recipe or VERTEX_COVER).problem.items(source)))
    size = graph6_if_simple(source), items, len(source.edges) if is_networkx(source) else None
    return SweepRow(number, *size, *numbers, report.status, report.broken_k, fingerprint)  # type: ignore[call-arg, arg-type]


def _fingerprint(source: Any, job: Job, built: Built | None = None) -> str:
    """Tells a resumed sweep whether the instances and thresholds are still the same."""

    def content(instance: Instance, limits: Any) -> list[Any]:
        arrays = instance._units, instance._agents.counts, instance._houses.counts
        return [instance._scale, *(array.tolist() for array in arrays), [*map(str, limits)]]

    if job.recipe:
        reader, parts = Examination(job.recipe, source, Run(), 1), []
        for k in reader.sizes():
            with suppress(Infeasible):
                instance, threshold = reader.built(k)
                parts.append(content(instance, [k, threshold]))
        parts.append([job.recipe.name, job.recipe.problem.name])
    else:
        built = built or build(source, job.construction, job.gadget)
        limits = [exact(built.threshold(k)) for k in range(1, len(source) - 1)]
        parts = content(built.instance, limits)
    digest = hashlib.sha256(repr(parts).encode()).hexdigest()
    return "x" + digest[:8]  # the x keeps it text in a sheet
