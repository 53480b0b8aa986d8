"""HiGHS, loaded and run so that the caller's own use of it is not disturbed."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from ...model._warnings import warn
from .program import Program

if TYPE_CHECKING:
    import highspy


@cache
def why_not_loadable() -> str | None:
    """The cause, if HiGHS cannot be imported. Another library's own copy can clash with it."""
    try:
        import_module("highspy")
    except ImportError as error:
        return f"highspy cannot be imported ({error})"
    return None


@cache
def has_highs() -> bool:
    """Whether HiGHS can be used. If not, the first call warns."""
    cause = why_not_loadable()
    if cause:
        warn(f"{cause}, so the search goes on without price levels, and may take far longer")
    return cause is None


def holding(program: Program) -> highspy.Highs:
    """A silent HiGHS with the program in it."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    rows, columns = program.matrix.shape
    highs.addVars(columns, program.lower, program.upper)
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), program.cost)
    matrix = program.matrix
    upper = np.where(program.is_equation, 0, np.inf)
    highs.addRows(
        rows, np.zeros(rows), upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
    return highs


def run(highs: highspy.Highs, seconds: float) -> None:
    """Solve on this thread alone, and leave its scheduler as it was.

    HiGHS keeps one scheduler for each calling thread, whose size is fixed by the first run. Ours
    must not outlive the run, or the caller could no longer choose ``threads``.
    """
    import highspy

    highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.0))
    highs.setOptionValue("threads", 1)
    if highs.run() != highspy.HighsStatus.kError:
        highspy.Highs.resetGlobalScheduler(True)
        return
    highs.setOptionValue("threads", 0)  # the caller has a scheduler already, which stays
    highs.run()
