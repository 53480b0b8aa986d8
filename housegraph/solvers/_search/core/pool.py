"""Threads and a clock."""

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import TypeVar

import numpy as np

from ..._run import Run

Result = TypeVar("Result")
LONGEST_CALL = 1.0  # seconds, for a call that ought to take a twentieth of that
WAKING_SECONDS = 0.1


class Stopped(Exception):
    """The search cannot go on."""

    reason = "time limit"


class TooDeep(Stopped):
    """The open nodes would take too much memory."""

    reason = "size limit"


class WorkerPool:
    """Runs the jobs of a round at once. The kernels watch ``halted``, which the time limit sets.

    With one of ``threads``, or on a system that can start none, the jobs run in turn and the clock
    is read between them. If jobs are ``long``, the calling thread takes none, to stay free for
    Ctrl-C.
    """

    def __init__(self, run: Run, threads: int, long: bool, grace: float) -> None:
        self.run = run
        self.grace = grace
        self.halted = np.zeros(1, np.int64)
        self._may_start_threads = run.threads() > 1
        self._kept_here = 0 if long else 1
        self._helpers = threads - self._kept_here if threads > 1 else 0
        self._timer: threading.Timer | None = None
        self._pool: ThreadPoolExecutor | None = None

    def together(self, *jobs: Callable[[], Result]) -> list[Result]:
        """Their results; :class:`Stopped` if the time ran out, since they are then void."""
        self.check_clock()
        self._start_timer()
        futures = self._handed_out(jobs[self._kept_here :])
        results: list[Result] = []
        for job in jobs[: len(jobs) - len(futures)]:
            if results:
                self.check_clock()
            results.append(job())
        results += [_awaited(future) for future in futures]
        if self.halted[0]:
            raise Stopped
        return results

    @contextmanager
    def watching(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Calls ``interrupt`` if the block passes the time limit, or takes far too long."""
        timer = threading.Timer(min(max(self.seconds_left(), 0), LONGEST_CALL), interrupt)
        timer.daemon = True
        if self._may_start_threads or sys.platform == "win32":
            with suppress(RuntimeError):  # the system can start no thread
                timer.start()
        try:
            yield
        finally:
            timer.cancel()

    def check_clock(self) -> None:
        """Raises :class:`Stopped` if the time is up, or the pool was halted."""
        if self.seconds_left() <= 0:
            raise Stopped

    def seconds_left(self) -> float:
        return 0.0 if self.halted[0] else self.run.remaining() + self.grace

    def _start_timer(self) -> None:
        if self._timer or self.run.time_limit is None or not self._may_start_threads:
            return
        wait = min(max(0, self.run.remaining() + self.grace), threading.TIMEOUT_MAX)
        self._timer = threading.Timer(wait, self.halt)
        self._timer.daemon = True
        try:
            self._timer.start()
        except RuntimeError:
            self._may_start_threads = False

    def _handed_out(self, jobs: tuple[Callable[[], Result], ...]) -> list[Future[Result]]:
        """A future for each of the jobs, or for none of them."""
        if jobs and self._helpers and self._pool is None:
            self._pool = _started_pool(self._helpers)
            if self._pool is None:
                self._helpers = 0
        return [self._pool.submit(job) for job in jobs] if self._pool else []

    def end_grace(self) -> None:
        """From here on the time limit is kept strictly."""
        self._cancel_timer()
        self.grace = 0.0

    def halt(self) -> None:
        self.halted[0] = 1

    def close(self) -> None:
        self.halt()
        self._cancel_timer()
        if self._pool:
            self._pool.shutdown()

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None


def _awaited(future: Future[Result]) -> Result:
    """In short waits, since Windows delivers Ctrl-C only between them."""
    while not future.done():
        with suppress(TimeoutError):
            future.exception(WAKING_SECONDS)
    return future.result()


def _started_pool(threads: int) -> ThreadPoolExecutor | None:
    """A pool whose threads all run, so that no job can be lost later; None if one cannot start."""
    pool = ThreadPoolExecutor(threads)
    all_started = threading.Event()
    try:
        for _ in range(threads):
            pool.submit(all_started.wait)
    except RuntimeError:
        pool.shutdown(wait=False, cancel_futures=True)
        return None
    finally:
        all_started.set()
    return pool
