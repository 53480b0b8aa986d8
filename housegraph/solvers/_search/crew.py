"""Two threads and a clock."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from .._run import Run


class Stopped(Exception):
    """The time limit has passed."""


class Crew:
    """Runs up to two jobs at once. The kernels watch ``halted``, which the time limit sets.

    ``helpers`` is how many of the jobs leave the calling thread: with 2 it stays free for Ctrl-C.
    """

    def __init__(self, run: Run, helpers: int, grace: float) -> None:
        self.run, self.helpers, self.grace = run, helpers, grace
        self.halted = np.zeros(1, np.int64)
        self._timer: threading.Timer | None = None
        self._pool: ThreadPoolExecutor | None = None

    def together(self, *jobs: Callable[[], Any]) -> list[Any]:
        """Their results; :class:`Stopped` if the time ran out, since they are then void."""
        if self.run.remaining() + self.grace <= 0:
            raise Stopped
        if self._timer is None and self.run.time_limit is not None:
            wait = min(max(0, self.run.remaining() + self.grace), threading.TIMEOUT_MAX)
            self._timer = threading.Timer(wait, self.halt)
            self._timer.daemon = True
            self._timer.start()
        here = 2 - self.helpers
        if jobs[here:] and not self._pool:
            self._pool = ThreadPoolExecutor(self.helpers)
        futures = [self._pool.submit(job) for job in jobs[here:] if self._pool]
        results = [job() for job in jobs[:here]] + [future.result() for future in futures]
        if self.halted[0]:
            raise Stopped
        return results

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
