"""Which rows and columns of a grid are titles, headers and labels."""

import re
from dataclasses import replace

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array
from .._tables.grid import EMPTY, WHITESPACE, Grid
from .._tables.values import GAP, TEXT, VALUE, Values
from .._text.files import warn
from .headings import choice_place, is_corner


def trimmed(grid: Grid, values: Values, margins: bool = False) -> Grid:
    """Without titles and empty margins, and with a corner where the header leaves it out."""
    grid = grid.rows_from(_title_rows(grid, values))
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0))
    if len(used) < grid.codes.shape[1] and not margins:
        grid = grid.with_columns(used[0] + np.arange(used[-1] - used[0] + 1))
    codes, width = grid.codes, grid.columns[-1]
    if (
        grid.delimiter
        and len(codes) > 1
        and grid.lengths[0] == width - 1
        and (codes[1:, -1] != EMPTY).all()
        and not is_corner(grid.text(codes[0, 0]))
        and (values.kinds(codes[0, :-1]) == TEXT).all()
        and distinct(codes[1:, 0])
        and ((values.kinds(codes[1:, 0]) == TEXT).all() or counts_up(codes[1:, 0]))
        and (values.kinds(codes[1:, 1]) != TEXT).all()
        and len(codes[0]) > 2
    ):
        codes, lengths = codes.copy(), grid.lengths.copy()
        codes[0], lengths[0] = np.roll(codes[0], 1), width
        return replace(grid, codes=codes, lengths=lengths)
    return grid


def _title_rows(grid: Grid, values: Values) -> int:
    top = grid.codes[:20]
    kinds, filled = values.kinds(top), (top != EMPTY).sum(axis=1)
    if is_corner(grid.text(top[0, 0])) and filled[0] > 1:
        return 0
    for row in range(1, min(len(top), 6)):
        places = {choice_place(word) for word in grid.words(top[row, :100])} - {None}
        cells_above = kinds[:row] != GAP
        if len(places) > 1 and (2 * cells_above.sum(axis=1) <= filled[row]).all():
            return row if not is_corner(grid.text(top[row - 1, 0])) else 0
    titles = 0
    for row in range(len(top) - 1):
        lone = filled[row] == 1 and filled[row + 1 :].max() > 1 and (kinds[row] == TEXT).any()
        # A title that the delimiter cut into words has a header below it, and another width.
        cut = (
            grid.delimiter
            and kinds[row, 0] == TEXT
            and (grid.delimiter == WHITESPACE or filled[row] < filled[row + 1])
            and 2 * (kinds[row + 1] == TEXT).sum() > filled[row + 1] + 1
            and 2 * (kinds[-1] == TEXT).sum() < filled[-1]
        )
        if not (lone or cut):
            break
        titles += 1
    first = int((top[titles:] != EMPTY).any(axis=0).argmax())
    below, corner = kinds[titles, first:], grid.text(top[titles, first])
    # Above a row such as "Ann,3,4", a lone name is an agent who gave no answers.
    labelled_row = below[0] == TEXT and not (below[1:] == TEXT).any() and not is_corner(corner)
    while titles and labelled_row and grid.lengths[titles - 1] > 1:
        titles -= 1
    return titles


def has_header(grid: Grid, values: Values) -> bool:
    codes = grid.codes
    if len(codes) == 1:
        return bool((values.kinds(codes[0]) == TEXT).all())
    corner, kinds = grid.text(codes[0, 0]), values.kinds(codes[0])
    below = values.kinds(codes[1:, 0])
    if is_corner(corner) or (not corner and (below == TEXT).any()):
        return True
    # A column of words in the rows below says nothing about the first row.
    telling = (values.kinds(codes[1:50]) != TEXT).any(axis=0)
    text, numbers = (kinds == TEXT) & telling, kinds[1:] == VALUE
    if (text[1:].any() or (text[0] and len(kinds) == 1)) and not numbers.any():
        return True
    if not corner and (text.any() or (counts_up(codes[0, 1:]) and distinct(codes[1:, 0]))):
        return True
    if (kinds == TEXT).all():
        return True
    if text[1:].any():
        column = int(text[1:].argmax()) + 1
        doubt = f"{grid.place(0, column)} is {grid.text(codes[0, column])!r:.60}, among numbers"
    elif text[0] and not (below == TEXT).any():
        doubt = f"{grid.place(0)} starts with {corner!r:.60} and goes on with numbers"
    elif kinds[0] == GAP and _rises(codes[0, 1:]) and distinct(codes[1:, 0]):
        doubt = f"{grid.place(0)} has numbers after an empty corner"
    elif _looks_like_labels(codes[0, 1:], codes[1:, 1:]):
        doubt = f"{grid.place(0)} has rising numbers, which may be the houses' labels"
    else:
        return False
    raise InvalidInput(f"{doubt}; say whether it is a header with header=True or header=False")


def ranks_have_header(grid: Grid, values: Values) -> bool:
    """A row of ranks starts with a gap, or counts up, as often as a row of labels does."""
    top, rest = grid.codes[0], grid.codes[1:]
    if (values.kinds(grid.codes[:50]) == TEXT).any():
        if is_corner(grid.text(top[0])) or (values.kinds(top[1:]) == TEXT).any():
            return has_header(grid, values)
        if top[0] != EMPTY and (values.kinds(rest[:, 0]) == TEXT).any():
            return False
        return has_header(grid, values)
    full = (rest != EMPTY).all(axis=1)
    corner = top[0] == EMPTY and _rises(top[1:]) and len(top) > 2 and distinct(rest[:, 0])
    corner = corner and bool((rest[:, 0] != EMPTY).all())
    if corner or (counts_up(top) and len(top) > 3 and len(rest) > 1 and not full.any()):
        raise InvalidInput(
            f"{grid.place(0)} may hold ranks or labels; say whether it is a header with "
            "header=True or header=False"
        )
    return False


def has_labels(grid: Grid, values: Values, header: bool) -> bool:
    """Whether the first column holds labels."""
    corner, body = grid.text(grid.codes[0, 0]), grid.codes[header:]
    if header and (not corner or is_corner(corner)):
        return True
    text = values.kinds(body[:, 0]) == TEXT
    if 2 * text.sum() > len(text):
        return True
    options = "say so with label_column=1, or deny it with label_column=False"
    if text.any():
        row = int(text.argmax())
        raise InvalidInput(
            f"{grid.place(row + header, 0)} is {grid.text(body[row, 0])!r:.60}, among numbers; "
            f"if the column holds labels, {options}"
        )
    if body.shape[1] < 2:
        return False
    doubt = f"the numbers in column {grid.columns[0]} may be labels; {options}"
    if header:
        stems = {re.sub(r"\d+|\b\w$", "", word) for word in grid.words(grid.codes[0, 1:])}
        if re.sub(r"\d+|\b\w$", "", corner) in stems:
            return False
        if len(stems) == 1 and body.shape[1] > 2 and distinct(body[:, 0]):
            raise InvalidInput(doubt)  # the other headings are a series that this one is not in
    if _looks_like_labels(body[:, 0], body[:, 1:].T, rising=False):
        if header or len(body) < body.shape[1]:
            raise InvalidInput(doubt)
        warn(doubt)
    elif len(body) > 2 and counts_up(body[:, 0]) and len(body) < body.shape[1]:
        warn(doubt)
    return False


def distinct(codes: Array) -> bool:
    return len(np.unique(codes)) == len(codes)


def _rises(codes: Array) -> bool:
    return bool(len(codes) and codes.max() < EMPTY and (np.diff(codes) > 0).all())


def counts_up(codes: Array) -> bool:
    return _rises(codes) and codes[0] in (0, 1) and codes[-1] - codes[0] == len(codes) - 1


def _looks_like_labels(line: Array, others: Array, rising: bool = True) -> bool:
    """Distinct integers that count up, or that lie far above the other rows' values."""
    if len(line) < 2 or line.max() >= EMPTY or not (_rises(line) if rising else distinct(line)):
        return False
    plain = others[others < EMPTY]
    if line.min() > 100 and line.min() > 10 * (plain.max() if plain.size else 0):
        return True
    ranks = bool((np.sort(others, axis=1) == line).all()) if counts_up(line) else True
    return len(line) > 3 and not ranks
