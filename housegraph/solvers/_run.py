"""What a method is asked, what it answers, and the clock and progress bar between the two."""

import math
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ..model._allocation import Holding
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._numbers import Exact, exact
from ..model._objectives import LARGEST, TOTAL, Objective
from ..model._outcome import EGALITARIAN, Outcome
from ..model._side import whole
from ..model._warnings import warn

if TYPE_CHECKING:
    from tqdm import tqdm

QUIET_SECONDS = 2.0
MOST_WORKERS = 8  # by default
WORKERS: ContextVar[int | None] = ContextVar("workers", default=None)
IN_BATCH = ContextVar("in_batch", default=False)


@contextmanager
def in_batch() -> Iterator[None]:
    """Ctrl-C passes through :func:`solve`, or a batch would record its unproved answer."""
    token = IN_BATCH.set(True)
    try:
        yield
    finally:
        IN_BATCH.reset(token)


@dataclass
class Allowance:
    """The time that the solvers have for one row of a batch, and whether it was too little."""

    ends: float
    cut_short: bool = False


ALLOWANCE: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def allowing(seconds: float | None) -> Iterator[Allowance]:
    """The searches in this block share so many seconds."""
    allowance = Allowance(math.inf if seconds is None else time.monotonic() + float(seconds))
    token = ALLOWANCE.set(allowance)
    try:
        yield allowance
    finally:
        ALLOWANCE.reset(token)


def cores() -> int:
    """The cores that this process may use, or as many as ``HOUSEGRAPH_WORKERS`` says."""
    told = os.environ.get("HOUSEGRAPH_WORKERS", "")
    if told:
        if not told.isdecimal() or not int(told):
            raise InvalidInput(f"HOUSEGRAPH_WORKERS is {told!r}, but must be 1 or more")
        return int(told)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def with_workers(workers: int) -> Iterator[None]:
    """Each search in this block uses so many threads, since other processes share the cores."""
    token = WORKERS.set(workers)
    try:
        yield
    finally:
        WORKERS.reset(token)


class Answer(NamedTuple):
    """An allocation, and a lower bound on the objective in units.

    ``prices`` has the subsidy of each house held, in units. It is empty where there are no prices.
    ``holdings`` is empty if no outcome was found, and then a bound of None proves that none exists.
    """

    holdings: list[Holding]
    prices: dict[int, int]
    bound: Exact | None = None  # None: proved optimal
    method: str | None = None  # if another than the chosen one gave the bound


class Point(NamedTuple):
    """No outcome with as much welfare has a value below ``bound``."""

    outcome: Outcome
    bound: Exact
    is_undominated: bool


class MaxWelfare(NamedTuple):
    """The best outcome found within a budget, if any. No other has more than ``welfare_bound``."""

    outcome: Outcome | None
    welfare_bound: Exact
    is_proved: bool


class Analyses(NamedTuple):
    """What a method can find besides one optimum. Budgets are in the objective's own terms.

    Attributes:
        undominated: Outcomes by rising value and welfare, and whether they are all that matter.
        max_welfare_within: Takes a budget, and an optimum with that value if one is known.
        listing: Every outcome up to a budget, or else every optimum, by rising value.
    """

    undominated: Callable[[Instance, "Run"], tuple[list[Point], bool]]
    max_welfare_within: Callable[[Instance, "Run", Exact, Outcome | None], MaxWelfare]
    listing: Callable[[Instance, "Run", Exact | None, bool], Iterator[Outcome]]


def cost(holdings: list[Holding], prices: dict[int, int], objective: Objective = TOTAL) -> int:
    """The total or the largest subsidy at these prices, in units."""
    if objective is LARGEST:
        return max(prices.values())
    return sum(row.copies * prices[row.house] for row in holdings)


@dataclass
class Run:
    """One call's options and clock."""

    objective: Objective = TOTAL
    efficient: bool | str = False  # or EGALITARIAN
    backend: str | None = None
    time_limit: float | None = None
    progress: bool | None = None
    threshold: Exact | None = None  # in units: a method may stop once it knows if this is enough
    workers: int | None = None
    with_partners: bool = False  # whether a search may call on "levels" or on "sat"
    then: str | None = None
    stopped: str | None = None
    started: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        self.efficient = _admitted(self.efficient, self.objective)
        if self.then not in (None, "welfare"):
            raise InvalidInput(f"then is {self.then!r:.60}, not 'welfare' or None")
        if self.time_limit == math.inf:
            self.time_limit = None
        if self.time_limit is not None and exact(self.time_limit, "time_limit") < 0:
            raise InvalidInput(f"time_limit is {self.time_limit}, but must be 0 or more seconds")
        if self.workers is not None:
            self.workers = whole(self.workers, "workers")

    def keep_to_allowance(self) -> None:
        allowance = ALLOWANCE.get()
        if allowance and allowance.ends - self.started < self.remaining():
            self.time_limit = max(allowance.ends - self.started, 0)

    def report_end(self, is_proved: bool) -> None:
        """Tell a batch, if this run is part of one, that it was interrupted or cut short."""
        if self.stopped == "interrupt" and IN_BATCH.get():
            raise KeyboardInterrupt
        allowance = ALLOWANCE.get()
        if allowance and self.stopped and not is_proved:
            allowance.cut_short = True

    def threads(self) -> int:
        return self.workers or WORKERS.get() or min(cores(), MOST_WORKERS)

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def remaining(self) -> float:
        return math.inf if self.time_limit is None else float(self.time_limit) - self.elapsed()

    def must_stop(self) -> bool:
        if self.stopped is None and self.remaining() <= 0:
            self.stopped = "time limit"
        return self.stopped is not None

    def say(self, message: str) -> None:
        if self.progress is not False:
            print(f"housegraph: {message}", file=sys.stderr, flush=True)


def _admitted(efficient: object, objective: Objective) -> bool | str:
    if not isinstance(efficient, str) or not efficient:
        return bool(efficient)
    if efficient == EGALITARIAN and not objective.pays:
        return EGALITARIAN
    others = "True or False" if objective.pays else f"True, False or {EGALITARIAN!r}"
    warn(
        f"the text {efficient!r:.40} for efficient counts as True; for this objective give {others}"
    )
    return True


class Bar:
    """A tqdm bar that by default appears only in a long run, and only where someone watches."""

    def __init__(self, progress: bool | None, **options: object) -> None:
        watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._wanted = watched and not IN_BATCH.get() if progress is None else progress
        self._due = time.monotonic() + (0 if progress else QUIET_SECONDS)
        self._options = options
        self._bar: tqdm | None = None
        self._done = 0

    def is_due(self) -> bool:
        return self._wanted and time.monotonic() >= self._due

    def update(self, steps: int = 1, note: str | None = None) -> None:
        self._done += steps
        if self._bar is None and self.is_due():
            with warnings.catch_warnings():  # without ipywidgets tqdm warns, then uses text
                warnings.simplefilter("ignore")
                from tqdm import auto
            self._bar = auto.tqdm(initial=self._done - steps, miniters=0, **self._options)
        if self._bar is not None:
            if note is not None:
                self._bar.set_postfix_str(note, refresh=False)
            self._bar.update(steps)

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()
