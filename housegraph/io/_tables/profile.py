"""What one column of a table holds. These are facts about its cells, whatever its heading."""

from typing import NamedTuple

import numpy as np

from ...model._numbers import Array
from .._text.spelling import TIMESTAMP, plain_id
from .grid import EMPTY, Grid, counts_up
from .values import GAP, TEXT, Values

NOTHING, TIMES, COUNTER, WHOLE_NUMBERS = "nothing", "times", "a counter", "whole numbers"
NUMBERS, WORDS, FREE_TEXT = "numbers", "words", "free text"
SAMPLE = 300  # cells whose text is looked at
MOST_WORDS = 5  # in a cell, on average, unless it is free text


class Profile(NamedTuple):
    """``pool`` has the codes of the different values, and ``filled`` counts the cells with one."""

    holds: str
    pool: frozenset[int]
    filled: int
    rows: int

    @property
    def all_differ(self) -> bool:
        """Whether every row has a value, and no other row has the same."""
        return len(self.pool) == self.rows

    @property
    def is_numeric(self) -> bool:
        return self.holds in (COUNTER, WHOLE_NUMBERS, NUMBERS)


def profile_of(codes: Array, grid: Grid, values: Values) -> Profile:
    kinds = values.kinds(codes)
    filled = codes[kinds != GAP]
    texts = grid.words(filled[:SAMPLE]) if filled.max(initial=0) > EMPTY else []
    if not len(filled):
        holds = NOTHING
    elif texts and all(map(TIMESTAMP.match, texts)):
        holds = TIMES
    elif 2 * (kinds == TEXT).sum() > len(filled):
        is_long = sum(len(text.split()) for text in texts) > MOST_WORDS * len(texts)
        holds = FREE_TEXT if is_long else WORDS
    elif len(codes) > 1 and counts_up(codes):
        holds = COUNTER
    else:
        holds = WHOLE_NUMBERS if all(plain_id(text).isdigit() for text in texts) else NUMBERS
    return Profile(holds, frozenset(np.unique(filled).tolist()), len(filled), len(codes))
