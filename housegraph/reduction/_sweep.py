"""The equivalence on many sources."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Sized
from contextlib import ExitStack
from itertools import chain
from typing import NamedTuple

from .._batch import Rows, run_batch
from ..model._conversions import is_igraph, is_networkx
from ..model._display import Fact, Printout, counted
from ..model._errors import InvalidInput
from ..model._types import FilePath
from ..model._warnings import warn
from ..solvers._run import Bar, Run
from ._catalogue.vertex_cover import Construction, TheoremCheck, from_graph
from ._checking.code_digest import code_digest
from ._checking.examine import Examination
from ._checking.findings import BACKWARD, FORWARD
from ._checking.ledger import Ledger, SweepRow
from ._checking.recipe import Recipe
from ._checking.report import (
    BROKEN,
    OK,
    PROOF_FAILS,
    UNCHECKED,
    UNDECIDED,
    never_tried,
    subject_of,
    without_maps,
)
from ._verify import Check, checked_tries, chosen, in_batch_on, read_source
from .problems._problem import Problem, Source, members
from .problems._small_graphs import all_graphs, atlas, graphs_up_to, number_of_graphs
from .problems._sources import graph6_if_simple

STATUSES = (OK, BROKEN, PROOF_FAILS, UNDECIDED)
MAPS = (FORWARD, BACKWARD)
USUAL_SIZE = 6  # of a problem's own sources, in place of the atlas
MOST_FAULTS_SHOWN = 5
OTHER_MAPS = "written with other maps or tries, or by an earlier release"


class Sweep(Rows[SweepRow]):
    """One :class:`SweepRow` for each source, in order. It prints as a count by size and status.

    Args:
        rows: The rows.
        complete: False if Ctrl-C cut the sweep short.
        missing_maps: The names of the maps that the recipe lacks.
        checked_again: How many rows of a resumed file were checked again.
        taken_over: How many rows were taken from that file, and not checked again.
        untried_maps: The names of the maps that the recipe has, but that no source called for.
        compared: False if no source had a k to compare.
    """

    # A sweep that an earlier release pickled lacks some of these.
    missing_maps: Sequence[str] = ()
    checked_again = 0
    taken_over = 0
    untried_maps: Sequence[str] = ()
    compared = True

    def __init__(
        self,
        rows: Iterable[SweepRow],
        complete: bool = True,
        missing_maps: Sequence[str] = (),
        checked_again: int = 0,
        *,
        taken_over: int = 0,
        untried_maps: Sequence[str] = (),
        compared: bool = True,
    ) -> None:
        super().__init__(rows, complete)
        self.missing_maps = list(missing_maps)
        self.checked_again = checked_again
        self.taken_over = taken_over
        self.untried_maps = list(untried_maps)
        self.compared = compared

    @property
    def ok(self) -> bool:
        """Whether the sweep ran to its end, checked some source, and found each checked one ok."""
        return self.complete and {row.status for row in self} - {UNCHECKED} == {OK}

    def _printout(self, full: bool) -> Printout:
        are_graphs = all(row.edges is not None for row in self)
        noun, size = ("graph", "vertices") if are_graphs else ("source", "items")
        statuses = list(STATUSES)
        if any(row.status == UNCHECKED for row in self):
            statuses.append(UNCHECKED)
        counts = Counter((row.vertices, row.status) for row in self)
        sizes = Counter(row.vertices for row in self)
        rows = [[n, sizes[n], *(counts[n, status] for status in statuses)] for n in sorted(sizes)]
        faults = [row for row in self if row.status not in (OK, UNCHECKED)]
        facts = [_fault(row, noun) for row in faults[:MOST_FAULTS_SHOWN]]
        if self.checked_again:
            facts.append(("Checked again", f"{counted(self.checked_again, 'row')} {OTHER_MAPS}"))
        if self.taken_over:
            facts.append(("From the file", f"{counted(self.taken_over, 'row')}, not checked again"))
        title = f"Sweep of {counted(len(self), noun)}: {self._verdict(len(faults))}"
        return Printout(title, [size, f"{noun}s", *statuses], rows, facts)

    def _verdict(self, faults: int) -> str:
        unchecked = sum(row.status == UNCHECKED for row in self)
        if faults:
            verdict = f"{faults:,} not ok"
        elif unchecked == len(self):
            verdict = "nothing was checked"
        elif unchecked or self.missing_maps or self.untried_maps or not self.compared:
            verdict = f"{len(self) - unchecked:,} ok"
        else:
            verdict = "all ok"
        if unchecked:
            verdict += f", {unchecked:,} unchecked"
        if not self.complete:
            verdict += ", but interrupted"
        elif not faults and unchecked < len(self):
            untried = never_tried(self.untried_maps)
            verdict += untried if self.compared else ", but no k was compared"
        return verdict + without_maps(self.missing_maps)


def _fault(row: SweepRow, noun: str) -> Fact:
    parts = [f"{noun} {row.number}"]
    if row.graph6:
        parts.append(f"{row.graph6:.60}")
    if row.broken_k is not None:
        parts.append(f"k = {row.broken_k}")
    return row.status.capitalize(), ", ".join(parts)


class Job(NamedTuple):
    """What is verified on each source. ``code`` is a digest of the recipe's functions."""

    recipe: Recipe
    check: Check
    time_limit: float | None
    tries: int | None
    code: str


class Examined(NamedTuple):
    """One source's row, and what the row does not say."""

    row: SweepRow
    missing_maps: list[str]
    tried_maps: list[str]
    compared: bool


def sweep(
    graphs: Iterable[Source] | int | str = "atlas",
    *,
    recipe: Recipe | str = "vertex-cover",
    tries: int | None = None,
    csv: FilePath | None = None,
    resume: bool = False,
    retry: bool = False,
    n_jobs: int | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    construction: Construction = from_graph,
    **gadget: object,
) -> Sweep:
    """Run :func:`verify` on each of many sources, for every k. Ctrl-C returns the rows so far.

    Args:
        graphs: The sources; or ``"atlas"``; or an order such as 8, for all graphs of that order.
            For a problem that is not about graphs, a number means its own sources up to that
            size, and ``"atlas"`` means 6.
        recipe: A :class:`Recipe`, or a name in :data:`RECIPES`. The default is Theorem 3.1.
        tries: As for :func:`verify`.
        csv: A file that gets each row as it comes, and is never overwritten; ``"-"`` prints.
        resume: Carry on from the rows in that file. Other graphs or instances are refused. Rows
            from other maps or another ``tries`` are checked again, and the summary says so.
        retry: Resume, and first try the undecided rows again.
        n_jobs: joblib's number of workers; ``joblib.parallel_config("dask")`` uses a cluster.
        time_limit: Seconds for each source.
        progress: True always shows progress and False never; by default long runs do.
        construction: As for :func:`verify`.
        **gadget: Passed on to :func:`from_graph`, or to your ``construction``.

    Returns:
        A row for each source, in order.

    Raises:
        InvalidInput: A source is malformed, or the file exists and cannot be resumed.

    Examples:
        >>> [row.cover_number for row in sweep(3)]
        [0, 1, 1, 2]
    """
    Run(time_limit=time_limit)  # which refuses a bad limit
    recipe, check = chosen(recipe, construction, gadget)
    job = Job(recipe, check, time_limit, checked_tries(tries), code_digest(check))
    if (resume or retry) and csv is None:
        raise InvalidInput("resuming needs the CSV file of the earlier sweep")
    sources, total = _sources(graphs, recipe.problem)
    numbered = ((number, _read(recipe, number, G)) for number, G in enumerate(sources, 1))
    with ExitStack() as stack:
        ledger = None if csv is None else stack.enter_context(Ledger(csv, resume or retry))
        tally = Tally(ledger, job)
        again = tally.take_over(numbered, retry)
        tasks = ((number, source, job) for number, source in chain(again, numbered))
        bar = Bar(progress, total=total and total - len(tally.rows), unit=" sources")
        complete = run_batch(_row, tasks, tally.keep, n_jobs, bar)
    if complete and not tally.rows:
        raise InvalidInput("there are no graphs to sweep")
    rows = [tally.rows[number] for number in sorted(tally.rows)]
    checked_again = len(tally.stale & set(tally.rows))
    untried = [name for name in MAPS if name not in {*tally.missing_maps, *tally.tried_maps}]
    return Sweep(
        rows,
        complete,
        list(tally.missing_maps),
        checked_again,
        taken_over=len(tally.taken_over),
        untried_maps=untried,
        compared=tally.compared,
    )


class Tally:
    """The rows that a sweep vouches for, by number. Its file's ``stale`` rows are not yet."""

    def __init__(self, ledger: Ledger | None, job: Job) -> None:
        self._ledger = ledger
        self._job = job
        self.rows: dict[int, SweepRow] = {}
        self.stale: set[int] = set()
        self.taken_over: set[int] = set()
        self.missing_maps: dict[str, None] = {}
        self.tried_maps: set[str] = set()
        self.compared = False

    def take_over(
        self, numbered: Iterator[tuple[int, Source]], retry: bool
    ) -> list[tuple[int, Source]]:
        """Match the file's rows with the first sources. Returns those to be examined again."""
        if self._ledger is None:
            return []
        path = self._ledger.path
        again = []
        maps_changed = False
        for row in self._ledger.rows:
            number, source = next(numbered, (0, None))
            if not number or graph6_if_simple(source) != row.graph6:
                raise InvalidInput(f"{path}: row {row.number} is of another list of graphs")
            with in_batch_on(source):
                examined = self._job.check(source)
                fingerprint = examined.fingerprint(self._job.code, self._job.tries)
            if fingerprint.partition("m")[0] != row.fingerprint.partition("m")[0]:
                raise InvalidInput(f"{path}: row {row.number} is of another gadget or recipe")
            self.missing_maps |= dict.fromkeys(examined.bound.missing_maps)
            if fingerprint == row.fingerprint:
                self._take(row, examined)
            else:
                self.stale.add(number)
                maps_changed |= "m" in row.fingerprint
            if number in self.stale or (retry and row.status == UNDECIDED):
                again.append((number, source))
        if maps_changed:
            rows = counted(len(self.stale), "row")
            warn(f"{path}: {rows} came from other maps or another tries, and will be checked again")
        return again

    def _take(self, row: SweepRow, examined: Examination | TheoremCheck) -> None:
        """The file does not say what was tried, but the oracle tells whether the maps had to be."""
        self.rows[row.number] = row
        self.taken_over.add(row.number)
        self.compared = self.compared or bool(examined.bound.sizes())
        if row.ok and not self.tried_maps and examined.has_a_solution():
            self.tried_maps = set(MAPS)

    def keep(self, result: Examined) -> None:
        row = result.row
        if self._ledger:
            self._ledger.write(row)
        self.rows[row.number] = row
        self.taken_over.discard(row.number)
        self.missing_maps |= dict.fromkeys(result.missing_maps)
        self.tried_maps.update(result.tried_maps)
        self.compared |= result.compared


def has_graphs(problem: Problem) -> bool:
    """Whether the problem's own small sources are graphs, as they are by default."""
    if problem.sources is graphs_up_to:
        return True
    first = next(iter(problem.sources(USUAL_SIZE)), None)
    return first is None or is_networkx(first) or is_igraph(first)


def _sources(
    graphs: Iterable[Source] | int | str, problem: Problem
) -> tuple[Iterator[Source], int | None]:
    """The sources, and their number if it is known."""
    is_atlas = isinstance(graphs, str) and graphs == "atlas"
    if (is_atlas or isinstance(graphs, int)) and not has_graphs(problem):
        return iter(problem.sources(graphs if isinstance(graphs, int) else USUAL_SIZE)), None
    if isinstance(graphs, int):
        return all_graphs(graphs), number_of_graphs(graphs)
    if is_networkx(graphs) or is_igraph(graphs):
        graphs = [graphs]
    elif is_atlas:
        graphs = atlas()
    if isinstance(graphs, str) or not isinstance(graphs, Iterable):
        raise InvalidInput(
            f"expected graphs, 'atlas' or an order, not {graphs!r:.60}; read_graphs() reads a file"
        )
    return iter(graphs), len(graphs) if isinstance(graphs, Sized) else None


def _read(recipe: Recipe, number: int, source: Source) -> Source:
    try:
        return read_source(recipe, source)
    except InvalidInput as error:
        starts_as_networkx_atlas = number == 1 and is_networkx(source) and not len(source)
        hint = "; sweep('atlas') leaves that one out" if starts_as_networkx_atlas else ""
        raise InvalidInput(f"graph {number}: {error}{hint}") from None


def _row(number: int, source: Source, job: Job) -> Examined:
    run = Run(time_limit=job.time_limit)
    with in_batch_on(source):
        examined = job.check(source)
        fingerprint = examined.fingerprint(job.code, job.tries)
        report = examined.verify(None, run, job.tries)
    items = job.recipe.problem.items
    has_items = items is not members or isinstance(source, Iterable)
    row = SweepRow(
        number=number,
        graph6=graph6_if_simple(source),
        vertices=len(examined.bound.items()) if has_items else 0,
        edges=len(source.edges) if is_networkx(source) else None,
        cover_number=None,
        minimum_subsidy=None,
        threshold=None,
        threshold_below=None,
        status=report.status,
        broken_k=report.broken_k,
        fingerprint=fingerprint,
    )
    if isinstance(examined, TheoremCheck):
        row = examined.row(row, report)
    untried = subject_of(report).untried_maps(report)
    tried = [name for name in MAPS if name not in (*untried, *report.missing_maps)]
    return Examined(row, report.missing_maps, tried, bool(report.cases))
