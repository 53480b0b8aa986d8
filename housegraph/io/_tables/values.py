"""What the cells of a grid mean."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ...model._acceptable import UNACCEPTABLE, is_unacceptable
from ...model._errors import InvalidInput
from ...model._limits import MOST_TABLE_DIGITS, within
from ...model._numbers import (
    Array,
    Exact,
    Scaled,
    exact,
    integer_array,
    is_float,
    lowest_terms,
    ratio,
    with_room,
)
from ...model._utilities import Cells
from .._text.files import located
from .._text.spelling import (
    ABSENT,
    common_denominator,
    decimal_mark,
    digits_of,
    infinity_in,
    looks_numeric,
    plain_id,
    plain_ratio,
    spelled_ratio,
)
from .grid import EMPTY, IS_INTEGER, Grid

VALUE, GAP, TEXT = range(3)


class Values:
    """Each distinct text is looked at once, however often it occurs."""

    def __init__(
        self,
        grid: Grid,
        words: Any = None,
        missing: Any = None,
        decimal: str | None = None,
        blank: Iterable[Any] = (),
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InvalidInput(f"decimal= is {decimal!r}, not '.' or ','")
        if not isinstance(words or {}, Mapping):
            raise InvalidInput("words= must map words to scores")
        self._grid, self._decimal = grid, decimal
        self._gaps_bar = is_unacceptable(missing)
        self._floats = is_float(missing) and not self._gaps_bar
        self.missing = (
            0 if self._gaps_bar else None if missing is None else exact(missing, "missing=")
        )
        words = {str(word).strip().casefold(): score for word, score in (words or {}).items()}
        self._barring = {UNACCEPTABLE} - set(words) | {
            w for w in words if is_unacceptable(words[w])
        }
        self._words = {
            word: 0
            if word in self._barring
            else exact(words[word], f"the score of {word!r} in words=")
            for word in {*words, *self._barring}
        }
        if numeric := [word for word in self._words if looks_numeric(word)]:
            raise InvalidInput(f"words= maps words, but {numeric[0]!r} is a number")
        self._blank = {plain_id(str(text).strip().casefold()) for text in blank}
        self._blank_integers = [int(text) for text in self._blank if IS_INTEGER(text)]
        self._kinds = np.array([self._kind(text) for text in grid.texts], dtype=np.int8)

    def is_gap(self, text: str) -> bool:
        text = text.casefold()
        if self._blank and plain_id(text) in self._blank:
            return True
        return text in ABSENT and text not in self._words

    def _kind(self, text: str | Decimal) -> int:
        if self.is_gap(str(text)):
            return GAP
        if isinstance(text, Decimal) or looks_numeric(text) or text.casefold() in self._words:
            return VALUE
        return VALUE if infinity_in(text) else TEXT

    def kinds(self, codes: Array) -> Array:
        kinds, other = np.full(codes.shape, VALUE, dtype=np.int8), codes >= EMPTY
        kinds[other] = self._kinds[codes[other] - EMPTY]
        if self._blank_integers:
            kinds[np.isin(codes, self._blank_integers)] = GAP
        return kinds

    def numbers(self, rows: Any, columns: Any, grid: Grid, what: str) -> list[Exact]:
        """Counts or subsidies, for which the advice about utilities does not hold."""

        def describe(r: int, c: int) -> str:
            return f"{grid.place(rows[r], columns[c])}: the {what}"

        codes = grid.codes[np.ix_(rows, columns)]
        for r, c in np.argwhere(self.kinds(codes) != VALUE)[:1]:
            text = grid.text(codes[r, c])
            fault = f"{text!r:.60}, not a number" if text else "absent"
            raise InvalidInput(f"{describe(r, c)} is {fault}")
        units, scale, _ = self.scaled(codes, describe)
        return [ratio(value, scale) for value in units.ravel().tolist()]

    def cells(self, codes: Array, describe: Callable[[int, int], str], costs: bool) -> Cells:
        """Utilities. A house is unacceptable at a utility of −∞, or a cost of ∞."""
        barring = [
            EMPTY + k
            for k, text in enumerate(map(str, self._grid.texts))
            if text.casefold() in self._barring or infinity_in(text) == (1 if costs else -1)
        ]
        barred = np.isin(codes, barring) if barring or self._gaps_bar else None
        if barred is not None:
            barred |= self._gaps_bar & (self.kinds(codes) == GAP)
            codes = np.where(barred, 0, codes)
        units, scale, floats = self.scaled(codes, describe)
        return Cells(Scaled(-units if costs else units, scale, floats), barred=barred)

    def scaled(self, codes: Array, describe: Callable[[int, int], str]) -> Scaled:
        """The numbers in a block of cells; ``describe`` names a cell in an error."""
        if self._blank:
            codes = np.where(self.kinds(codes) == GAP, EMPTY, codes)
        other = codes >= EMPTY
        if not other.any():
            return Scaled(np.array(codes, order="C"), 1, False)
        used, inverse = np.unique(codes[other] - EMPTY, return_inverse=True)

        def first(wanted: Array) -> str:
            return describe(*divmod(int(wanted.argmax()), codes.shape[1]))

        kinds = self.kinds(codes)
        if (kinds == TEXT).any():
            text = self._grid.text(codes[kinds == TEXT][0])
            hint = "; words= gives scores to words" if text[:1].isalpha() else ""
            raise InvalidInput(f"{first(kinds == TEXT)} is {text!r:.60}, not a number{hint}")
        if self.missing is None and (kinds == GAP).any():
            raise InvalidInput(f"{first(kinds == GAP)} is absent; give it a value with missing=")
        texts = [self._grid.texts[k] for k in used.tolist()]
        numbers = (text for text in texts if isinstance(text, str) and looks_numeric(text))
        mark = self._decimal or decimal_mark(numbers, self._grid.delimiter)
        ratios, longest = [], 0
        for k, text in zip(used.tolist(), texts, strict=True):
            try:
                ratios.append(self._ratio(text, mark))
            except InvalidInput:
                with located(first(codes == EMPTY + k)):
                    raise
            longest = max(longest, *map(digits_of, ratios[-1]))
            within(longest * codes.size, MOST_TABLE_DIGITS * 2, "digits in the table")
        scale = common_denominator(under for _, under in ratios)
        within(digits_of(scale) * codes.size, MOST_TABLE_DIGITS, "digits in the table")
        others = integer_array([over * (scale // under) for over, under in ratios])
        units = with_room(np.where(other, 0, codes), scale) * scale
        units = np.array(units, dtype=object if others.dtype == object else units.dtype, order="C")
        units[other] = others[inverse]
        floats = self._floats and bool((kinds == GAP).any())
        return lowest_terms(integer_array(units) if units.dtype == object else units, scale, floats)

    def _ratio(self, text: str | Decimal, mark: str) -> tuple[int, int]:
        if isinstance(text, Decimal):
            return plain_ratio(str(text))
        score = self._words.get(
            text.casefold(), self.missing if text.casefold() in ABSENT else None
        )
        return spelled_ratio(text, mark) if score is None else score.as_integer_ratio()
