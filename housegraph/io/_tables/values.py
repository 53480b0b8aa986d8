"""What the cells of a grid mean."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

import numpy as np

from ...model._acceptable import UNACCEPTABLE, is_unacceptable
from ...model._errors import InvalidInput, Remedy, Unclear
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
from .._options import InstanceOptions
from .._text.files import located
from .._text.spelling import (
    ABSENT,
    common_denominator,
    decimal_mark,
    digits_of,
    infinity_in,
    label_key,
    looks_numeric,
    plain_id,
    plain_ratio,
    rough_value,
    spelled_ratio,
)
from .grid import EMPTY, IS_INTEGER, Grid

VALUE, GAP, TEXT, UNSEEN = range(4)
MOST_WORDS = 8  # for which advice asks for scores
USUAL_SCORES = {"yes": 2, "y": 2, "true": 1, "x": 1, "maybe": 1, "high": 2, "medium": 1}
FOR_GAPS = (
    Remedy({"missing": 0}, "if an empty cell is worth 0"),
    Remedy({"missing": UNACCEPTABLE}, "if nobody may get such a house"),
)


class Values:
    """Each distinct text is looked at once, however often it occurs."""

    def __init__(self, grid: Grid, options: InstanceOptions | None = None) -> None:
        options = options or InstanceOptions()
        if not isinstance(options.words or {}, Mapping):
            raise InvalidInput("words= must map words to scores")
        self._grid = grid
        self._given_words = dict(options.words or {})
        self.decimal = options.decimal
        self.marks_used: set[str] = set()
        self._gaps_bar = is_unacceptable(options.missing)
        self._floats = is_float(options.missing) and not self._gaps_bar
        self.missing: Exact | None = None
        if options.missing is not None:
            self.missing = 0 if self._gaps_bar else exact(options.missing, "missing=")
        scores = {UNACCEPTABLE: UNACCEPTABLE} | {
            _folded(word): score for word, score in self._given_words.items()
        }
        self._barring = {word for word, score in scores.items() if is_unacceptable(score)}
        self._words = {
            word: 0 if word in self._barring else exact(score, f"the score of {word!r} in words=")
            for word, score in scores.items()
        }
        for word in self._words:
            if looks_numeric(word):
                raise InvalidInput(f"words= maps words, but {word!r} is a number")
        self._blank = {plain_id(_folded(text)) for text in options.blank or ()}
        self._blank_integers = [int(text) for text in self._blank if IS_INTEGER(text)]
        self._kinds = np.full(len(grid.texts), UNSEEN, dtype=np.int8)

    def is_gap(self, text: str) -> bool:
        return self._spells_a_gap(_folded(text))

    def _spells_a_gap(self, word: str) -> bool:
        if self._blank and plain_id(word) in self._blank:
            return True
        return word in ABSENT and word not in self._words

    def _kind(self, text: str | Decimal) -> int:
        word = _folded(text)
        if self._spells_a_gap(word):
            return GAP
        if isinstance(text, Decimal) or word in self._words or looks_numeric(text):
            return VALUE
        may_be_infinite = "inf" in word or "∞" in word
        return VALUE if may_be_infinite and infinity_in(text) else TEXT

    def kinds(self, codes: Array) -> Array:
        """For each cell, whether it is a ``VALUE``, a ``GAP`` or ``TEXT``."""
        kinds = np.full(codes.shape, VALUE, dtype=np.int8)
        other = codes >= EMPTY
        positions = codes[other] - EMPTY
        unseen = np.unique(positions[self._kinds[positions] == UNSEEN])
        self._kinds[unseen] = [self._kind(self._grid.texts[k]) for k in unseen.tolist()]
        kinds[other] = self._kinds[positions]
        if self._blank_integers:
            kinds[np.isin(codes, self._blank_integers)] = GAP
        return kinds

    def rough(self, codes: Array) -> Array:
        """The cells as floats, with NaN for gaps and words. This is evidence, never a result."""
        numbers = np.where(self.kinds(codes) == VALUE, codes, np.nan)
        spelled = (codes > EMPTY) & ~np.isnan(numbers)
        used, inverse = np.unique(codes[spelled], return_inverse=True)
        texts = self._grid.words(used)
        mark = self.decimal or ("," if self._grid.delimiter == ";" else ".")
        found = np.array([rough_value(text, mark) for text in texts])
        for at in np.flatnonzero(np.isnan(found)).tolist():
            found[at] = rough_value(texts[at], "." if mark == "," else ",")
        numbers[spelled] = found[inverse]
        return numbers

    def for_words(self, codes: Array) -> list[Remedy]:
        """What to try for the words among these cells: scores, or reading them as no entry."""
        words = self._grid.words(np.unique(codes[self.kinds(codes) == TEXT]))
        if not words or len(words) > MOST_WORDS:
            return []
        # Only the user knows what each word is worth; these scores just show the form.
        scores = self._given_words | {word: USUAL_SCORES.get(_folded(word), 0) for word in words}
        remedies = [Remedy({"words": scores}, "or your own scores")]
        if len(words) <= 2 and VALUE in self.kinds(codes):
            remedies.append(Remedy({"blank": words}, "if that means no entry"))
        return remedies

    def numbers(
        self, rows: Sequence[int], columns: Sequence[int], grid: Grid, what: str
    ) -> list[Exact]:
        """Counts or subsidies, for which the advice about utilities does not hold."""

        def describe(r: int, c: int) -> str:
            return f"{grid.place(rows[r], columns[c])}: the {what}"

        codes = grid.codes[np.ix_(rows, columns)]
        faulty = np.argwhere(self.kinds(codes) != VALUE)
        if len(faulty):
            r, c = faulty[0]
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
            if _folded(text) in self._barring or infinity_in(text) == (1 if costs else -1)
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
            fault = f"{first(kinds == TEXT)} is {text!r:.60}, not a number"
            raise Unclear(fault, *self.for_words(codes))
        if self.missing is None and (kinds == GAP).any():
            raise Unclear(f"{first(kinds == GAP)} is absent", *FOR_GAPS)
        texts = [self._grid.texts[k] for k in used.tolist()]
        numbers = (text for text in texts if isinstance(text, str) and looks_numeric(text))
        mark = self.decimal or decimal_mark(numbers, self._grid.delimiter)
        self.marks_used.add(mark)
        ratios = []
        longest = 0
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
        word = _folded(text)
        score = self._words.get(word, self.missing if word in ABSENT else None)
        return spelled_ratio(text, mark) if score is None else score.as_integer_ratio()


def _folded(text: object) -> str:
    """The form in which a cell is compared with ``words`` and ``blank``."""
    return label_key(str(text).strip()).casefold()
