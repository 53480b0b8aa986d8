"""Many independent runs through joblib, and the rows that they give."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import astuple, fields
from typing import Any, Generic, TypeVar

from .model._display import Displayed, Table, dataframe, shown_rows
from .model._errors import InvalidInput
from .solvers._run import Bar

Row = TypeVar("Row")


def run_batch(
    function: Callable[..., Row],
    tasks: Iterable[tuple[Any, ...]],
    keep: Callable[[Row], None],
    n_jobs: int | None,
    bar: Bar,
) -> bool:
    """Call ``keep`` on each result, in the tasks' order. False if Ctrl-C cut the batch short."""
    from joblib import Parallel, delayed

    if n_jobs is not None and (type(n_jobs) is not int or not n_jobs):
        raise InvalidInput(f"n_jobs= is {n_jobs!r}, not a number of workers or -1 for all cores")
    calls = (delayed(function)(*task) for task in tasks)
    try:
        with bar, warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"\d+ tasks", module="joblib")  # those cancelled
            with closing(Parallel(n_jobs, return_as="generator")(calls)) as results:
                for row in results:
                    keep(row)
                    bar.update()
    except KeyboardInterrupt:
        return False
    return True


class Rows(Displayed, Sequence[Row], Generic[Row]):
    """A sequence of rows. ``complete`` is false if Ctrl-C cut the batch short."""

    def __init__(self, rows: Iterable[Row], complete: bool = True) -> None:
        self._rows: list[Any] = list(rows)
        self.complete = complete

    def __getitem__(self, at: Any) -> Any:
        return self._rows[at]

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def to_dataframe(self) -> Any:
        """The rows as a pandas DataFrame. Fractions stay exact."""
        return dataframe(*self._grid())

    def _grid(self) -> tuple[list[str], list[Any]]:
        header = [field.name for field in fields(self._rows[0])] if self._rows else []
        return header, [astuple(row) for row in self._rows]

    def _table(self, full: bool) -> Table:
        header, rows = self._grid()
        return Table(type(self).__name__, header, shown_rows(rows, full))
