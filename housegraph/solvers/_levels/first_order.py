"""A first-order method for programs too large for the simplex method.

It is the primal-dual hybrid gradient method, with reflection, Halpern's anchor and restarts. Its
duals give a bound at any moment, which need not wait for convergence.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ...model._numbers import Array
from .program import Program
from .region import Region
from .simplex import Progress

if TYPE_CHECKING:
    from scipy import sparse

STEP = 0.99  # times the inverse of the scaled matrix's norm, which is at most 1
CHECK_EVERY = 50  # steps between looks at whether to restart
WORK_PER_ENTRY = 3  # of one step, in the search's cells; measured roughly
WEIGHT_RANGE = 10  # times the ratio of the duals' length to the point's, either way
PIECE = 10**7  # entries visited between looks at the clock
FEWEST_STEPS = 400  # before its progress says anything
FLOAT = np.float32  # the steps are bound by memory, and the bound is exact whatever they give

#: The compiled class ``GradientSteps``, which takes plain steps faster than NumPy does.
Kernel: TypeAlias = Callable[["sparse.csr_array", "sparse.csr_array"], Any]


@dataclass
class Iterate:
    """A scaled point and its duals. ``weight`` balances the steps of the two."""

    point: Array
    duals: Array
    weight: float


class FirstOrder:
    """Solves one program in one part of its region after another, each from an earlier iterate."""

    _point: Array
    _duals: Array
    _anchor: Iterate
    _latest: Iterate
    _since_restart: int
    _first_length: float
    _last_length: float

    def __init__(
        self, program: Program, kernel: Kernel | None, check_clock: Callable[[], None]
    ) -> None:
        self._check_clock = check_clock
        self._program = program
        matrix, self._row_scale, self._column_scale = _equilibrated(program.matrix, check_clock)
        self._matrix = matrix.astype(FLOAT)
        self._transposed = self._matrix.T.tocsr()
        self._cost = (program.cost * self._column_scale).astype(FLOAT)
        self._lower = (program.lower / self._column_scale).astype(FLOAT)
        self._upper = (program.upper / self._column_scale).astype(FLOAT)
        self._least_duals = np.where(program.is_equation, -np.inf, 0).astype(FLOAT)
        self._compiled = kernel and kernel(self._matrix, self._transposed)
        if self._compiled:
            self._compiled.cost = self._cost
            self._compiled.lower = self._lower
            self._compiled.upper = self._upper
            self._compiled.least_duals = self._least_duals
            self._compiled.reflected = np.zeros_like(self._cost)

    def begin(self, region: Region, start: object | None) -> None:
        """``start`` is the ``state`` of a solver of the same program, or None."""
        columns, lower, upper = self._program.limits_in(region)
        self._lower[columns] = lower / self._column_scale[columns]
        self._upper[columns] = upper / self._column_scale[columns]
        if isinstance(start, Iterate):
            # Near the end of a solve the weight drifts to suit that end, and not a new beginning.
            start = Iterate(start.point, start.duals, self._usual_weight(start))
        else:
            demand = _squared(self._matrix @ self._lower) ** 0.5
            weight = max(_squared(self._cost) ** 0.5, 1.0) / max(demand, 1.0)
            start = Iterate(self._lower.copy(), np.zeros(len(self._row_scale), FLOAT), weight)
        self._steps = 0
        self._restart_from(start)

    @staticmethod
    def _usual_weight(iterate: Iterate) -> float:
        return ((1 + _squared(iterate.duals)) / (1 + _squared(iterate.point))) ** 0.5

    def state(self) -> Iterate:
        return self._latest

    def advance(self, work: int, cutoff: float) -> Progress:
        """About ``work`` more. The caller compares the exact bound with ``cutoff``."""
        each = WORK_PER_ENTRY * self._matrix.nnz * CHECK_EVERY
        checks = max(work // each, 1)
        at_once = max(PIECE // self._matrix.nnz, 1)
        for _ in range(checks):
            if not self._since_restart:
                self._first_length = self._step()
            for done in range(1, CHECK_EVERY, at_once):
                self._check_clock()
                self._plain_steps(min(at_once, CHECK_EVERY - done))
            self._consider_restart(self._step())
        point, duals = self._latest.point, self._latest.duals
        slack = self._matrix @ point
        broken = np.where(self._program.is_equation, slack, np.minimum(slack, 0))
        value = float((self._cost * point).sum(dtype=float))
        # What it would cost to mend the broken rows is added, so that this is seldom too low.
        estimate = value + float(np.abs(broken * duals).sum(dtype=float))
        return Progress(
            point=point * self._column_scale,
            duals=duals * self._row_scale,
            estimate=estimate,
            can_end=self._steps >= FEWEST_STEPS,
            work=checks * each,
        )

    def _plain_steps(self, steps: int) -> None:
        if not self._compiled:
            for _ in range(steps):
                self._step()
            return
        compiled, anchor, done = self._compiled, self._anchor, self._since_restart
        compiled.point = self._point
        compiled.duals = self._duals
        compiled.anchor_point = anchor.point
        compiled.anchor_duals = anchor.duals
        compiled.take(done + 1, done + steps, STEP / anchor.weight, STEP * anchor.weight)
        self._since_restart += steps

    def _step(self) -> float:
        """One step, which is kept as the latest. Returns its length."""
        weight = self._anchor.weight
        point = self._transposed @ self._duals
        point -= self._cost
        point *= STEP / weight
        point += self._point
        np.minimum(np.maximum(point, self._lower, out=point), self._upper, out=point)
        reflected = point - self._point
        reflected += point
        duals = self._matrix @ reflected
        duals *= -STEP * weight
        duals += self._duals
        np.maximum(duals, self._least_duals, out=duals)
        self._since_restart += 1
        self._latest = Iterate(point, duals.copy(), weight)
        squares = weight * _squared(point - self._point) + _squared(duals - self._duals) / weight
        # Halpern's pull towards the anchor fades as 1 / steps.
        keep = self._since_restart / (self._since_restart + 1)
        duals += duals
        duals -= self._duals
        self._point = _pulled(reflected, self._anchor.point, keep)
        self._duals = _pulled(duals, self._anchor.duals, keep)
        return squares**0.5

    def _consider_restart(self, length: float) -> None:
        self._steps += CHECK_EVERY
        much_shorter = length <= 0.2 * self._first_length
        stalled = self._last_length < length <= 0.8 * self._first_length
        overdue = self._since_restart >= 0.36 * self._steps
        self._last_length = length
        if much_shorter or stalled or overdue:
            latest, anchor = self._latest, self._anchor
            primal = _squared(latest.point - anchor.point) ** 0.5
            dual = _squared(latest.duals - anchor.duals) ** 0.5
            weight = anchor.weight
            if min(primal, dual) > 1e-6:
                weight = (weight * dual / primal) ** 0.5
            usual = self._usual_weight(latest)
            weight = min(max(weight, usual / WEIGHT_RANGE), usual * WEIGHT_RANGE)
            self._restart_from(Iterate(latest.point, latest.duals, weight))

    def _restart_from(self, anchor: Iterate) -> None:
        self._anchor = self._latest = anchor
        self._point = anchor.point
        self._duals = anchor.duals
        self._since_restart = 0
        self._first_length = 0.0
        self._last_length = np.inf


def _pulled(vector: Array, anchor: Array, keep: float) -> Array:
    """``keep * vector + (1 - keep) * anchor``, in place."""
    vector -= anchor
    vector *= keep
    vector += anchor
    return vector


def _squared(vector: Array) -> float:
    return float(np.square(vector).sum())  # a dot product would wake the threads of BLAS


def _equilibrated(
    matrix: sparse.csr_array, check_clock: Callable[[], None]
) -> tuple[sparse.csr_array, Array, Array]:
    """The matrix with rows and columns of like size and a norm of at most 1, and their factors."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    columns = matrix.indices
    entries = matrix.data.copy()
    row_scale, column_scale = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    for combine in (*[np.maximum] * 6, np.add):
        check_clock()
        row_size, column_size = np.zeros_like(row_scale), np.zeros_like(column_scale)
        combine.at(row_size, rows, np.abs(entries))
        combine.at(column_size, columns, np.abs(entries))
        by_row = np.where(row_size > 0, row_size, 1) ** -0.5
        by_column = np.where(column_size > 0, column_size, 1) ** -0.5
        entries *= by_row[rows] * by_column[columns]
        row_scale *= by_row
        column_scale *= by_column
    structure = columns.astype(np.int32), matrix.indptr.astype(np.int32)
    scaled = type(matrix)((entries, *structure), shape=matrix.shape)
    return scaled, row_scale, column_scale
