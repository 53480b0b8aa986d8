"""The number rules: every table becomes integers over one common scale."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, SupportsInt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInput
from ._types import Unchecked

Exact = int | Fraction
Number = int | Fraction | float
Array = NDArray[Any]  # of int64 where the values fit, and otherwise of Python's integers
Real = float | np.floating

INT64_ROOM = 2**62
FLOAT_DIGITS = 15  # every decimal of this many digits survives a trip through a float
SHORT_DIGITS = 10  # an arbitrary float is this short once in a million times
GRID_DIGITS = 12
OUTLIER = 1000  # times the median


class Scaled(NamedTuple):
    """The values ``units / scale``; ``floats`` says whether results are given as floats."""

    units: Array
    scale: int
    floats: bool


def simplify(value: Exact) -> Exact:
    """An ``int`` where the value is whole."""
    return value.numerator if value.denominator == 1 else value


def ratio(units: SupportsInt, scale: int) -> Exact:
    """``units / scale``, exactly."""
    return int(units) if scale == 1 else simplify(Fraction(int(units), scale))


def as_given(value: Exact, floats: bool) -> Number:
    """Float in, float out, unless no float can hold the value."""
    try:
        return float(value) if floats else value
    except OverflowError:
        return value


def magnitude(units: Array) -> int:
    """The largest absolute value."""
    return max(int(units.max()), -int(units.min())) if units.size else 0


def integer_array(values: ArrayLike) -> Array:
    """An int64 array where that holds the integers with room to subtract, else Python ints."""
    try:
        array = np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
    return array if magnitude(array) < INT64_ROOM else array.astype(object)


def with_room(units: Array, factor: int) -> Array:
    """The same integers, in a type in which ``factor`` times any of them cannot overflow."""
    if units.dtype == object or max(magnitude(units), 1) * factor < INT64_ROOM:
        return units
    return units.astype(object)


def is_float(value: object) -> bool:
    return isinstance(value, float | np.floating)


def is_absent(value: object) -> bool:
    """None, NaN or pandas' NA."""
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is None or (is_float(value) and value != value) or type(value).__name__ == "NAType"


def fault_of(value: Unchecked) -> str | None:
    """Why the value is not a finite number, if it is not."""
    if isinstance(value, numbers.Rational | np.bool_):
        return None
    if isinstance(value, Decimal) or is_float(value):
        finite = value.is_finite() if isinstance(value, Decimal) else math.isfinite(value)
        return None if finite else f"is {value}, not a finite number"
    return f"is {value!r:.60}, not a number"


def exact(value: Unchecked, what: str = "the value") -> Exact:
    """One number, exactly. A long float goes on the grid that belongs to its own size."""
    if type(value) is int:
        return value
    fault = fault_of(value)
    if fault:
        raise InvalidInput(f"{what} {fault}")
    if is_float(value):
        if _digits(value) <= FLOAT_DIGITS:
            return simplify(Fraction(str(value)))
        return _on_grid(value, _grid_exponent(value))
    if isinstance(value, np.integer | np.bool_ | int):
        return int(value)
    if isinstance(value, Decimal):
        return simplify(Fraction(value))
    return simplify(Fraction(int(value.numerator), int(value.denominator)))


def scale_values(values: Sequence[Unchecked]) -> Scaled:
    """Finite numbers of any mixture of types, as integers over their least common scale."""
    floats = [value for value in values if is_float(value)]
    long = sorted({abs(value) for value in floats if needs_rounding(value)})
    if long:
        # A penalty far above the rest gets a grid of its own, so that it does not coarsen theirs.
        usual = OUTLIER * float(long[(len(long) - 1) // 2])
        exponent = _grid_exponent(max(value for value in long if value <= usual))
        values = [
            _on_grid(value, exponent)
            if is_float(value) and abs(value) <= usual and _digits(value) > SHORT_DIGITS
            else value
            for value in values
        ]
    fractions = [exact(value) for value in values]
    scale = math.lcm(*{value.denominator for value in fractions})
    units = [value.numerator * (scale // value.denominator) for value in fractions]
    return Scaled(integer_array(units), scale, bool(floats))


def scale_floats(table: Array) -> Scaled:
    """:func:`scale_values` for an array of finite floats, without a Python loop where possible."""
    largest = float(np.abs(table).max())
    if table.dtype == np.float64 and (largest == 0 or 1e-8 < largest < 1e13):
        places = -_grid_exponent(largest or 1.0)
        for trial in (0, min(2, places), places):
            units = np.rint(table * 10.0**trial)
            off_grid = units / 10.0**trial != table
            if not off_grid.any():
                return lowest_terms(units.astype(np.int64), 10**trial, True)
        if _all_may_go_on_grid(table[off_grid], places):
            return lowest_terms(units.astype(np.int64), 10**places, True)
    distinct, inverse = np.unique(table, return_inverse=True)
    units, scale, _ = scale_values(list(distinct))
    return Scaled(units[inverse].reshape(table.shape), scale, True)


def lowest_terms(units: Array, scale: int, floats: bool) -> Scaled:
    """Cancel the common factor, so that equal tables are stored alike."""
    common = 1 if scale == 1 else math.gcd(scale, int(np.gcd.reduce(units, axis=None)))
    if common == 1:
        return Scaled(units, scale, floats)
    return Scaled(integer_array(with_room(units, common) // common), scale // common, floats)


def needs_rounding(value: Unchecked) -> bool:
    """Whether this is a float that is neither whole nor a short decimal."""
    return is_float(value) and not value.is_integer() and _digits(value) > FLOAT_DIGITS


def _all_may_go_on_grid(off_grid: Array, places: int) -> bool:
    """Whether this is the long floats' own grid, and no short decimal is finer than it."""
    sizes = np.unique(np.abs(off_grid))
    top = next(filter(needs_rounding, sizes[:-50:-1]), None)
    median = sizes[(len(sizes) - 1) // 2]
    if top is None or _grid_exponent(top) != -places or top > OUTLIER * median:
        return False
    small = sizes[sizes < 10.0 ** (SHORT_DIGITS - places)]
    return all(_digits(value) > SHORT_DIGITS for value in small)


def _digits(value: Real) -> int:
    """The significant digits of the shortest decimal that gives this float."""
    return len(str(value).partition("e")[0].replace(".", "").strip("-0"))


def _grid_exponent(largest: Real) -> int:
    return Decimal(str(largest)).adjusted() - GRID_DIGITS


def _on_grid(value: Real, exponent: int) -> Exact:
    if value.is_integer():
        return int(Decimal(str(value)) if _digits(value) <= FLOAT_DIGITS else value)
    step = Fraction(10) ** exponent
    return simplify(round(Fraction(float(value)) / step) * step)


def decimal_text(value: Exact) -> str | None:
    """The value's decimal expansion, if it ends."""
    rest = value.denominator
    places = 0
    while math.gcd(rest, 10) > 1:
        rest //= math.gcd(rest, 10)
        places += 1
    if rest != 1:
        return None
    # Decimal prints integers that are too long for str().
    sign, digits, _ = Decimal(value.numerator * 10**places // value.denominator).as_tuple()
    return format(Decimal((sign, digits, -places)), "f")


def number_text(value: Number) -> str:
    """A number without loss: ``58``, ``906.5`` or ``1/3``."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    fraction = f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}"
    decimal = decimal_text(value)
    return decimal if decimal is not None and len(decimal) <= len(fraction) + 2 else fraction
