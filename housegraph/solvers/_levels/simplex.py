"""The dual simplex method of HiGHS, a slice at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...model._numbers import Array
from . import highs
from .program import Program
from .region import Region

WORK_PER_ROW = 10  # of one iteration, in the search's cells; measured roughly
WORK_PER_ITERATION = 20_000
FIRST_ITERATIONS = 20_000  # on the presolved program, which cannot be taken up again


class Progress(NamedTuple):
    """Where a solver stands after a slice. ``estimate`` is its own value, which proves nothing.

    ``can_end`` means that the simplex method has finished, or that the other has had a fair try.
    """

    point: Array
    duals: Array
    estimate: float
    can_end: bool
    work: int
    is_infeasible: bool = False


class Simplex:
    """Solves one program in one part of its region after another, each from an earlier basis.

    Without a basis, HiGHS first presolves the program. That removes most of it under a required
    welfare, where most agents have only one house left.
    """

    def __init__(self, program: Program, seconds_left: Callable[[], float]) -> None:
        self._program = program
        self._seconds_left = seconds_left
        self._highs = highs.holding(program)
        self._highs.setOptionValue("solver", "simplex")
        self._presolves = not program.has_penalty

    def begin(self, region: Region, start: object | None) -> None:
        """``start`` is the ``state`` of a solver of the same program, or None."""
        from highspy import HighsBasis

        columns, lower, upper = self._program.limits_in(region)
        self._highs.changeColsBounds(len(columns), columns, lower, upper)
        if isinstance(start, HighsBasis) and start.valid:
            self._highs.setBasis(start)
            self._presolves = False

    def state(self) -> object:
        return self._highs.getBasis()

    def advance(self, work: int, cutoff: float) -> Progress:
        """Until it is solved, its value passes ``cutoff``, or about ``work`` is done."""
        from highspy import HighsModelStatus as Status

        solver = self._highs
        rows, columns = self._program.matrix.shape
        each = WORK_PER_ITERATION + WORK_PER_ROW * rows
        iterations = FIRST_ITERATIONS if self._presolves else max(work // each, 50)
        solver.setOptionValue("presolve", "on" if self._presolves else "off")
        solver.setOptionValue("simplex_iteration_limit", iterations)
        solver.setOptionValue("objective_bound", np.inf if self._presolves else cutoff)
        self._presolves = False
        highs.run(solver, self._seconds_left())
        solution = solver.getSolution()
        info = solver.getInfo()
        status = solver.getModelStatus()
        return Progress(
            point=np.array(solution.col_value) if solution.value_valid else np.zeros(columns),
            duals=np.array(solution.row_dual) if solution.dual_valid else np.zeros(rows),
            estimate=info.objective_function_value,
            can_end=status not in (Status.kIterationLimit, Status.kTimeLimit),
            work=each * (max(info.simplex_iteration_count, 0) + 20),
            is_infeasible=status in (Status.kInfeasible, Status.kUnboundedOrInfeasible),
        )
