"""Many independent runs through joblib, and the rows that they give."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import astuple, fields, is_dataclass
from functools import partial
from queue import Empty, Queue
from threading import Event, Thread
from typing import Generic, TypeAlias, TypeVar, overload

from .model._display import Displayed, Printout, dataframe, shown_rows
from .model._errors import HousegraphError, InvalidInput
from .model._types import DataFrame
from .solvers._run import Bar, cores, with_workers

Row = TypeVar("Row")
Task: TypeAlias = tuple[object, ...]  # the arguments of one call
CHUNK = 200  # tasks for each worker
PATIENCE = 0.05  # seconds to wait for another task before starting on those at hand


def run_batch(
    function: Callable[..., Row],
    tasks: Iterable[Task],
    keep: Callable[[Row], None],
    n_jobs: int | None,
    bar: Bar,
) -> bool:
    """Call ``keep`` on each result, in the tasks' order. False if Ctrl-C cut the batch short.

    An error in a task, or in reading the next one, is raised once all before it are kept.
    """
    from joblib import effective_n_jobs

    if n_jobs is not None and (type(n_jobs) is not int or not n_jobs):
        raise InvalidInput(f"n_jobs= is {n_jobs!r}, not a number of workers or -1 for all cores")
    results = (function(*task) for task in tasks)
    workers = effective_n_jobs(n_jobs)
    if workers > 1:
        results = _in_parallel(function, tasks, n_jobs, workers)
    try:
        with bar, warnings.catch_warnings(), closing(results):
            warnings.filterwarnings("ignore", r"\d+ tasks", module="joblib")  # those cancelled
            for row in results:
                keep(row)
                bar.update()
    except KeyboardInterrupt:
        return False
    return True


def _in_parallel(
    function: Callable[..., Row], tasks: Iterable[Task], n_jobs: int | None, workers: int
) -> Generator[Row, None, None]:
    from joblib import Parallel, delayed, wrap_non_picklable_objects

    try:
        parallel = Parallel(n_jobs, return_as="generator")
        size = CHUNK * workers
    except ValueError:  # this backend gives a chunk's results all at once, and uses plain pickle
        parallel = Parallel(n_jobs)
        size = 4 * workers
    threads = max(cores() // workers, 1)
    with parallel, closing(_as_they_come(tasks, size)) as chunks:
        for chunk in chunks:
            calls = [partial(_with_threads, threads, function, *task) for task in chunk]
            if not parallel.return_generator:
                calls = [wrap_non_picklable_objects(call, keep_wrapper=False) for call in calls]
            with closing(row for row in parallel(map(delayed(_caught), calls))) as results:
                for row in results:
                    if isinstance(row, Exception):
                        raise row
                    yield row


def _with_threads(threads: int, function: Callable[..., Row], *arguments: object) -> Row:
    """The jobs share the cores, so each of their searches gets only its part."""
    with with_workers(threads):
        return function(*arguments)


def _caught(call: Callable[[], Row]) -> Row | Exception:
    """joblib would raise at once, and drop the finished rows before this one."""
    try:
        return call()
    except Exception as error:
        if not isinstance(error, HousegraphError) or error.__cause__:
            error.add_note("In a worker:\n" + traceback.format_exc())
        return error


def _as_they_come(tasks: Iterable[Task], size: int) -> Generator[list[Task], None, None]:
    """Chunks of what has arrived. A thread reads, so that a silent pipe holds nothing back."""
    arrived: Queue[Task | Exception] = Queue(size)
    closed = Event()

    def read() -> None:
        try:
            for task in tasks:
                arrived.put(task)
                if closed.is_set():
                    return
            arrived.put(StopIteration())
        except Exception as error:
            arrived.put(error)

    Thread(target=read, daemon=True).start()
    try:
        while True:
            chunk: list[Task] = []
            with suppress(Empty):
                while len(chunk) < size:
                    task = arrived.get(timeout=PATIENCE)
                    if isinstance(task, Exception):
                        yield chunk
                        if isinstance(task, StopIteration):
                            return
                        raise task
                    chunk.append(task)
            if chunk:
                yield chunk
    finally:
        closed.set()
        with suppress(Empty):
            arrived.get_nowait()  # frees the reader


class Rows(Displayed, Sequence[Row], Generic[Row]):
    """A sequence of rows.

    Attributes:
        complete: False if Ctrl-C or a time limit cut the work short.
    """

    def __init__(self, rows: Iterable[Row], complete: bool = True) -> None:
        self._rows = list(rows)
        self.complete = complete

    @overload
    def __getitem__(self, at: int) -> Row: ...

    @overload
    def __getitem__(self, at: slice) -> list[Row]: ...

    def __getitem__(self, at: int | slice) -> Row | list[Row]:
        return self._rows[at]

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def to_dataframe(self) -> DataFrame:
        """Give the rows as a table. Fractions stay exact.

        Returns:
            A pandas DataFrame.
        """
        return dataframe(*self._header_and_rows())

    def _header_and_rows(self) -> tuple[list[str], Sequence[Sequence[object]]]:
        """For rows that are dataclasses; a subclass with other rows has its own."""
        rows = [row for row in self._rows if is_dataclass(row) and not isinstance(row, type)]
        header = [field.name for field in fields(rows[0])] if rows else []
        return header, [astuple(row) for row in rows]

    def _printout(self, full: bool) -> Printout:
        header, rows = self._header_and_rows()
        return Printout(type(self).__name__, header, shown_rows(rows, full))
