"""Whether a table's first row is a header. Every kind of table asks here.

Each sign compares the first row with the rows below, and gives a verdict or passes. Which signs
count depends on what the table's cells hold, and the first verdict decides.
"""

import re
from collections import Counter
from collections.abc import Callable
from typing import Literal

import numpy as np

from ...model._errors import Remedy, Unclear
from ...model._numbers import Array
from ...model._warnings import warn
from .._tables.grid import EMPTY, Grid, counts_up, distinct, rises
from .._tables.values import GAP, TEXT, VALUE, Values
from .headings import differ_by_a_counter, is_aside, is_corner, rank_in, words_of

Holds = Literal["numbers", "ranks", "houses", "edges", "neighbours"]

IS_HEADER = Remedy({"header": True}, "if it is a header")
IS_DATA = Remedy({"header": False}, "if it is not")
FIRST_ENDS = {"from", "source", "src", "start", "tail", "head"}
SECOND_ENDS = {"to", "target", "dst", "dest", "destination", "end", "head", "tail"}
VERTEX_WORDS = {"node", "vertex", "id"}
LIST_WORDS = {"neighbour", "neighbor", "adjacency"}
ROWS_SEEN = 200


class FirstRow:
    """A grid's first row, beside what stands below it."""

    def __init__(self, grid: Grid, values: Values) -> None:
        self.grid = grid
        self.codes = grid.codes[0]
        self.below = grid.codes[1:]
        self.cells = grid.words(self.codes[:ROWS_SEEN])
        self.corner = self.cells[0]
        self.kinds = values.kinds(self.codes)
        self.kinds_below = values.kinds(self.below[:ROWS_SEEN, :ROWS_SEEN])
        self.has_text_labels = bool((values.kinds(self.below[:, 0]) == TEXT).any())
        # A column of words in the rows below says nothing about the first row.
        numbers_below = (values.kinds(self.below[:50]) != TEXT).any(axis=0)
        self.words_over_numbers = (self.kinds == TEXT) & numbers_below

    def unclear(self, fact: str) -> Unclear:
        return Unclear(f"{self.grid.place(0)} {fact}", IS_HEADER, IS_DATA)

    def recurs(self, columns: slice | list[int]) -> bool:
        """Whether a cell in these columns of the first row also stands in them further down."""
        cells = self.codes[columns]
        return bool(np.isin(cells[cells != EMPTY], self.below[:, columns]).any())


def has_header(grid: Grid, values: Values, holds: Holds) -> bool:
    """Whether the first row holds labels. If that cannot be told, the error offers both."""
    row = FirstRow(grid, values)
    for sign in SIGNS[holds]:
        verdict = sign(row)
        if verdict is not None:
            return verdict
    return False


# Signs above numbers


def _alone(row: FirstRow) -> bool | None:
    return None if len(row.below) else bool((row.kinds == TEXT).all())


def _has_corner(row: FirstRow) -> bool | None:
    """The first cell is "Name" or the like, or is empty above labels."""
    empty_above_labels = not row.corner and row.has_text_labels
    return True if is_corner(row.corner) or empty_above_labels else None


def _holds_words(row: FirstRow) -> bool | None:
    words = row.words_over_numbers
    over_the_data = words[1:].any() if len(words) > 1 else words[0]
    if over_the_data and VALUE not in row.kinds[1:]:
        return True
    numbered = counts_up(row.codes[1:]) and distinct(row.below[:, 0])
    if not row.corner and (words.any() or numbered):
        return True
    return True if (row.kinds == TEXT).all() else None


def _may_hold_labels(row: FirstRow) -> None:
    words = row.words_over_numbers
    if words[1:].any():
        word = row.grid.text(row.codes[1:][words[1:]][0])
        raise row.unclear(f"has {word!r:.60} among numbers")
    if words[0] and not row.has_text_labels:
        raise row.unclear(f"starts with {row.corner!r:.60} and goes on with numbers")
    if row.kinds[0] == GAP and rises(row.codes[1:]) and distinct(row.below[:, 0]):
        raise row.unclear("has numbers after an empty corner")
    if rises(row.codes[1:]) and look_like_labels(row.codes[1:], row.below[:, 1:]):
        raise row.unclear("has rising numbers, which may be the houses' labels")


def look_like_labels(line: Array, others: Array) -> bool:
    """Distinct integers that count up, or that lie far above the values of the other lines."""
    if len(line) < 2 or line.max() >= EMPTY or not distinct(line):
        return False
    integers = others[others < EMPTY]
    if line.min() > 100 and line.min() > 10 * integers.max(initial=0):
        return True
    if len(line) <= 3 or not counts_up(line):
        return False
    return not (np.sort(others, axis=1) == line).all()  # or else every line is a ranking


# Signs above ranks, where a row may well start with a gap, or count up


def _holds_worded_ranks(row: FirstRow) -> bool | None:
    return False if any(map(rank_in, row.cells[1:])) else None


def _ranks_without_words(row: FirstRow) -> bool | None:
    if TEXT in row.kinds or TEXT in row.kinds_below:
        return None
    first_column = row.below[:, 0]
    labelled = distinct(first_column) and EMPTY not in first_column
    cornered = row.codes[0] == EMPTY and len(row.codes) > 2 and rises(row.codes[1:]) and labelled
    all_have_gaps = len(row.below) > 1 and (row.below == EMPTY).any(axis=1).all()
    if cornered or (counts_up(row.codes) and len(row.codes) > 3 and all_have_gaps):
        raise row.unclear("may hold ranks or labels")
    return False


def _labelled_ranks(row: FirstRow) -> bool | None:
    named = bool(row.corner) and not is_corner(row.corner) and row.has_text_labels
    return False if named and TEXT not in row.kinds[1:] else None


# Signs above lists of houses


def _heads_choices(row: FirstRow) -> bool | None:
    if not len(row.below):
        return False
    second = row.grid.words(row.below[0, :ROWS_SEEN])
    is_above_moodles_lists = any(re.match(r"\{[^{}]*\}\s*\{", cell) for cell in second)
    if is_above_moodles_lists and not any("{" in cell for cell in row.cells):
        return True
    words = row.codes[1:][row.codes[1:] > EMPTY]
    are_houses = bool(np.isin(words, row.below[:, 1:]).any())
    if is_corner(row.corner) or any(map(is_aside, row.cells)):
        return not are_houses
    if not row.corner and EMPTY not in row.below[:, 0]:
        return True
    numbered_houses = TEXT not in row.kinds_below[:, 1:] and (row.kinds_below != GAP).any()
    if TEXT in row.kinds[1:] and numbered_houses:
        return not re.search(r"[;\n>|,，、]|^\d+ [\d ]+$", row.cells[1])  # or else it is a list
    return None


def _shares_no_house(row: FirstRow) -> bool | None:
    def houses_in(codes: Array) -> set[str]:
        parts = (part for cell in row.grid.words(codes[1:]) for part in re.split("[;,>|]", cell))
        return set(map(str.strip, parts)) - {""}

    first, *others = lists = list(map(houses_in, row.grid.codes[:ROWS_SEEN]))
    times = Counter(house for houses in lists for house in houses)
    sharing = sum(any(times[house] > 1 for house in houses) for houses in others)
    apart = bool(first) and all(times[house] == 1 for house in first)
    if not (apart and len(others) > 1 and 4 * sharing > 3 * len(others)):
        return None
    if differ_by_a_counter(row.cells[1:]) and not differ_by_a_counter(sorted(times)):
        return True
    raise row.unclear("shares no house with the others")


def _may_count_places(row: FirstRow) -> None:
    if len(row.codes) > 2 and counts_up(row.codes[1:]) and row.kinds[0] == TEXT:
        houses = row.below[:, 1:]
        many_houses = houses[houses < EMPTY].max(initial=0) > 2 * len(row.codes[1:])
        if many_houses or not row.has_text_labels:
            raise row.unclear("counts up")


# Signs above a graph's edges


def end_columns(cells: list[str]) -> int | None:
    """Where two headings such as source and target start, if any do."""
    words = [words_of(cell) for cell in cells]
    for at, (first, second) in enumerate(zip(words, words[1:], strict=False)):
        if any(a & FIRST_ENDS and b & SECOND_ENDS for a, b in ((first, second), (second, first))):
            return at
    for at in range(1, len(cells) - 1):
        numbered = "1" in words[at] and words[at] - {"1"} == words[at + 1] - {"2"}
        if cells[at : at + 2] == ["u", "v"] or (numbered and words[at] & VERTEX_WORDS):
            return at
    return None


def names_neighbours(cells: list[str]) -> bool:
    return any(words_of(cell) & LIST_WORDS for cell in cells[:3])


def has_index_column(row_cells: list[str], below: Array) -> bool:
    """Whether this is pandas' header: an empty corner above the rows' numbers."""
    headed = 2 < len(row_cells) < 6 and row_cells[0] in ("", "Unnamed: 0") and all(row_cells[1:3])
    return headed and distinct(below[:, 0]) and below[:, 0].max(initial=0) < EMPTY


def _word_over_weights(row: FirstRow) -> bool | None:
    third = row.kinds_below[:, 2:3]
    weighted = VALUE in third and TEXT not in third
    if weighted and row.kinds[2] == TEXT:
        return True
    return True if has_index_column(row.cells, row.below) else None


def _names_the_ends(row: FirstRow) -> bool | None:
    at = end_columns(row.cells)
    if at is None:
        return None
    has_a_weight = VALUE in row.kinds[at + 2 :]
    if not (has_a_weight or row.recurs([at, at + 1])):
        return True
    if not has_a_weight:
        warn(
            f"{row.grid.place(0)} is read as an edge, as its words stand below too", *_either(False)
        )
    return False


def _words_over_numbered_vertices(row: FirstRow) -> bool | None:
    if not len(row.below) or (row.below[:, :2] > EMPTY).any():
        return None
    ends = row.kinds[:2]
    if TEXT in ends and VALUE in ends:
        raise row.unclear("mixes words with numbers")
    return TEXT in ends


def _stands_apart(row: FirstRow) -> bool | None:
    """Neither of its ends has another edge, which is also true of a header in any language."""
    if not len(row.below) or (row.kinds[:2] != TEXT).any() or row.recurs(slice(2)):
        return None
    place = row.grid.place(0)
    like_vertices = any(words_of(cell) & VERTEX_WORDS for cell in row.grid.words(row.below[0, :2]))
    vertex_words = all(words_of(cell) & VERTEX_WORDS for cell in row.cells[:2])
    if vertex_words and not like_vertices:
        warn(f"{place}, {row.cells[:2]}, is taken for a header", *_either(True))
        return True
    if vertex_words or row.cells[:2] == ["u", "v"]:
        raise row.unclear("may be an edge or the columns' names")
    ends = row.below[:, :2]
    _, vertex, degree = np.unique(ends, return_inverse=True, return_counts=True)
    other_lone_edges = (degree[vertex.reshape(ends.shape)] == 1).all(axis=1).any()
    if len(ends) > 1 and not other_lone_edges and VALUE not in row.kinds:
        warn(f"{place}, {row.cells[:2]}, is read as an edge, but meets no other", *_either(False))
    return False


def _heads_neighbours(row: FirstRow) -> bool | None:
    if names_neighbours(row.cells) and not row.recurs(slice(None)):
        return True
    if len(row.below) and (row.below <= EMPTY).all() and VALUE not in row.kinds:
        warn(f"{row.grid.place(0)} has words above numbers, and is read as data", *_either(False))
    return None


def _either(taken_as_header: bool) -> list[Remedy]:
    """The remedies for a warning: the other reading first."""
    header = Remedy({"header": True}, "if it is a header", confirms=taken_as_header)
    data = Remedy({"header": False}, "if it is data", confirms=not taken_as_header)
    return [data, header] if taken_as_header else [header, data]


ABOVE_NUMBERS = (_alone, _has_corner, _holds_words, _may_hold_labels)
SIGNS: dict[Holds, tuple[Callable[[FirstRow], bool | None], ...]] = {
    "numbers": ABOVE_NUMBERS,
    "ranks": (_holds_worded_ranks, _ranks_without_words, _labelled_ranks, *ABOVE_NUMBERS),
    "houses": (_heads_choices, _shares_no_house, _may_count_places),
    "edges": (_word_over_weights, _names_the_ends, _words_over_numbered_vertices, _stands_apart),
    "neighbours": (_heads_neighbours,),
}
