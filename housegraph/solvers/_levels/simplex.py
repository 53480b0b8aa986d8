"""The dual simplex method of HiGHS, a slice at a time."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model._numbers import Array
from .program import Program
from .region import Region

if TYPE_CHECKING:
    import highspy

WORK_PER_ROW = 10  # of one iteration, in the search's cells; measured roughly
WORK_PER_ITERATION = 20_000


class Progress(NamedTuple):
    """Where a solver stands after a slice. ``estimate`` is its own value, which proves nothing.

    ``can_end`` means that the simplex method has finished, or that the other has had a fair try.
    """

    point: Array
    duals: Array
    estimate: float
    can_end: bool
    work: int


class Simplex:
    """Solves one program in one part of its region after another, each from an earlier basis."""

    def __init__(self, program: Program) -> None:
        import highspy

        self._program = program
        self._highs = highspy.Highs()
        self._unfinished = highspy.HighsModelStatus.kIterationLimit
        self._failed = highspy.HighsStatus.kError
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("solver", "simplex")
        self._basis_type = highspy.HighsBasis
        load_into(self._highs, program)

    def begin(self, region: Region, start: object | None) -> None:
        """``start`` is the ``state`` of a solver of the same program, or None."""
        columns, lower, upper = self._program.limits_in(region)
        self._highs.changeColsBounds(len(columns), columns, lower, upper)
        if isinstance(start, self._basis_type):
            self._highs.setBasis(start)

    def state(self) -> object:
        return self._highs.getBasis()

    def advance(self, work: int, cutoff: float) -> Progress:
        """Until it is solved, its value passes ``cutoff``, or about ``work`` is done."""
        highs = self._highs
        each = WORK_PER_ITERATION + WORK_PER_ROW * self._program.matrix.shape[0]
        highs.setOptionValue("simplex_iteration_limit", max(work // each, 50))
        highs.setOptionValue("objective_bound", cutoff)
        if highs.run() == self._failed:  # the caller's own HiGHS has fixed the number of threads
            highs.setOptionValue("threads", 0)
            highs.run()
        solution = highs.getSolution()
        info = highs.getInfo()
        return Progress(
            point=np.array(solution.col_value),
            duals=np.array(solution.row_dual),
            estimate=info.objective_function_value,
            can_end=highs.getModelStatus() != self._unfinished,
            work=each * (max(info.simplex_iteration_count, 0) + 20),
        )


def load_into(highs: "highspy.Highs", program: Program) -> None:
    rows, columns = program.matrix.shape
    highs.addVars(columns, program.lower, program.upper)
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), program.cost)
    matrix = program.matrix
    upper = np.where(program.is_equation, 0, np.inf)
    highs.addRows(
        rows, np.zeros(rows), upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
