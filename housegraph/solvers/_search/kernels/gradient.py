"""The inner loop of the first-order method: docs/algorithms.md, "Solving the relaxation".

``_levels/first_order.py`` has the same step in NumPy, which runs where this is not compiled.
"""

from typing import TYPE_CHECKING

from .market import Indices, Singles, nogil

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class SparseRows:
    """A sparse matrix: row r has the entries from ``starts[r]`` up to ``starts[r + 1]``."""

    starts: Indices
    columns: Indices
    entries: Singles
    size: int

    def __init__(self, matrix: "csr_array") -> None:
        self.starts = matrix.indptr
        self.columns = matrix.indices
        self.entries = matrix.data
        self.size = matrix.shape[0]

    def product(self, row: int, vector: Singles) -> float:
        result: float = 0.0
        for at in range(self.starts[row], self.starts[row + 1]):
            result += self.entries[at] * vector[self.columns[at]]
        return result


class GradientSteps:
    """Takes steps in place, on vectors that the caller owns."""

    matrix: SparseRows
    transposed: SparseRows
    cost: Singles
    lower: Singles
    upper: Singles
    least_duals: Singles
    point: Singles
    duals: Singles
    reflected: Singles
    anchor_point: Singles
    anchor_duals: Singles

    def __init__(self, matrix: "csr_array", transposed: "csr_array") -> None:
        self.matrix = SparseRows(matrix)
        self.transposed = SparseRows(transposed)

    def take(self, first: int, last: int, primal_step: float, dual_step: float) -> None:
        """The steps from number ``first`` to ``last`` since the restart at the anchor."""
        with nogil:
            for number in range(first, last + 1):
                pull: float = 1.0 / float(number + 1)
                self._move_point(primal_step, pull)
                self._move_duals(dual_step, pull)

    def _move_point(self, step: float, pull: float) -> None:
        for j in range(self.transposed.size):
            old: float = self.point[j]
            new: float = old + step * (self.transposed.product(j, self.duals) - self.cost[j])
            new = 2 * min(max(new, self.lower[j]), self.upper[j]) - old
            self.reflected[j] = new
            self.point[j] = new + pull * (self.anchor_point[j] - new)

    def _move_duals(self, step: float, pull: float) -> None:
        for i in range(self.matrix.size):
            old: float = self.duals[i]
            new: float = old - step * self.matrix.product(i, self.reflected)
            new = 2 * max(new, self.least_duals[i]) - old
            self.duals[i] = new + pull * (self.anchor_duals[i] - new)
