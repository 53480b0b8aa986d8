"""What stands around a table: titles, margins, further header rows and a line of sizes."""

from dataclasses import replace

import numpy as np

from ...model._errors import InvalidInput, Remedy
from ...model._warnings import warn
from .._options import InstanceOptions
from .._tables.grid import EMPTY, WHITESPACE, Grid, counts_up, distinct
from .._tables.sheet import QualtricsHeader, Sheet
from .._tables.values import GAP, TEXT, Values
from .headings import choice_place, is_corner

TOP_ROWS = 20  # in which titles are looked for


def sheet_of(whole: Grid, options: InstanceOptions) -> Sheet:
    """The table within a file's grid."""
    values = Values(whole, options)
    grid = whole.rows_from(_titles(whole, values, options))
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0))
    inside = slice(used[0], used[-1] + 1)
    may_lack_corner = options.header is not False and options.label_column is not False
    if may_lack_corner and _lacks_corner(grid.with_columns(inside), values):
        grid = _with_corner(grid, inside)
    if not options.columns:  # a column that the user names may be an empty one
        grid = grid.with_columns(inside)
    grid, qualtrics = (grid, None) if options.header is False else _qualtrics_header(grid)
    sheet = Sheet(grid, values, options, whole, qualtrics)
    if not sheet.others and not sheet.told_labels:
        raise InvalidInput("skip_columns= leaves no column")
    if not options.rows_are_told:
        _doubt_count_line(grid)
    return sheet


def unwrapped(grid: Grid, options: InstanceOptions) -> Grid | None:
    """The matrix in one of OR-Library's files: n, then n² numbers on lines of any length."""
    size = int(grid.codes[0, 0])
    bare = not options.header and not options.label_column and options.layout in (None, "wide")
    counted = grid.lengths[0] == 1 and 0 < size < EMPTY and grid.lengths[1:].sum() == size**2
    if not (bare and counted and grid.delimiter == WHITESPACE):
        return None
    cells = grid.codes[1:][np.arange(grid.codes.shape[1]) < grid.lengths[1:, None]]
    if (Values(grid, options).kinds(cells) == TEXT).any():
        return None
    return replace(
        grid,
        codes=cells.reshape(size, size),
        lengths=np.full(size, size),
        lines=np.arange(1, size + 1),
        columns=np.arange(1, size + 1),
        row_noun="the matrix's row",
    )


def _doubt_count_line(grid: Grid) -> None:
    sizes = grid.codes[0][grid.codes[0] != EMPTY]
    rows = len(grid.codes) - 1
    if not (0 < len(sizes) <= 2 and sizes.max() < EMPTY and rows > 1):
        return
    widths = (grid.codes[1:TOP_ROWS] != EMPTY).sum(axis=1)
    short = len(sizes) < np.median(widths)
    under_a_header = sizes[0] == rows - 1 and grid.lengths[0] < grid.lengths[1]
    if short and (sizes[0] == rows or under_a_header):
        skip = Remedy({"skip_rows": [int(grid.lines[0])]}, "if it does")
        keep = Remedy({"header": False, "skip_rows": []}, "if it is an agent's", confirms=True)
        warn(f"{grid.place(0)} may only count the rows below it", skip, keep, grave=True)


def _qualtrics_header(grid: Grid) -> tuple[Grid, QualtricsHeader | None]:
    """Of Qualtrics' three header rows, the questions stay as the header."""
    for row in range(1, min(3, len(grid.codes))):
        if not any(cell.startswith('{"ImportId"') for cell in grid.words(grid.codes[row, :3])):
            continue
        others = [at for at in range(row + 1) if at != row - 1]
        header = QualtricsHeader(
            short_names=grid.words(grid.codes[0]),
            import_ids=grid.words(grid.codes[row]),
            lines=grid.lines[others].tolist(),
        )
        return grid.with_rows(np.delete(np.arange(len(grid.codes)), others)), header
    return grid, None


def _lacks_corner(grid: Grid, values: Values) -> bool:
    """R writes a header that is one cell short, with nothing above the labels."""
    codes = grid.codes
    if not grid.delimiter or len(codes) < 2 or len(codes[0]) < 3:
        return False
    one_short = grid.lengths[0] == grid.columns[-1] - 1 and (codes[1:, -1] != EMPTY).all()
    if not one_short or is_corner(grid.text(codes[0, 0])):
        return False
    first = codes[1:, 0]
    labelled = distinct(first) and ((values.kinds(first) == TEXT).all() or counts_up(first))
    words_on_top = (values.kinds(codes[0, :-1]) == TEXT).all()
    return bool(words_on_top and labelled and TEXT not in values.kinds(codes[1:, 1]))


def _with_corner(grid: Grid, inside: slice) -> Grid:
    codes = grid.codes.copy()
    lengths = grid.lengths.copy()
    codes[0, inside] = np.roll(codes[0, inside], 1)
    lengths[0] += 1
    return replace(grid, codes=codes, lengths=lengths)


def _titles(grid: Grid, values: Values, options: InstanceOptions) -> int:
    """How many rows at the top are titles."""
    if options.rows_are_told:
        return 0
    titles = _titles_above_choices(grid, values)
    if titles is None:
        titles = _titles_above_numbers(grid, values)
    if titles and options.header is False and options.layout == "choices":
        skip = Remedy({"skip_rows": grid.lines[:titles].tolist()}, "if it is a title")
        keep = Remedy({"skip_rows": []}, "if it is not", confirms=True)
        warn(f"{grid.place(0)} is read as an agent's", skip, keep)
        return 0
    return titles


def _titles_above_choices(grid: Grid, values: Values) -> int | None:
    """Short rows above "Choice 1, Choice 2"; 0 if the first row is plainly the header."""
    top = grid.codes[:6]
    filled = (top != EMPTY).sum(axis=1)
    if is_corner(grid.text(top[0, 0])) and filled[0] > 1:
        return 0
    entries = (values.kinds(top) != GAP).sum(axis=1)
    for row in range(1, len(top)):
        places = {choice_place(word) for word in grid.words(top[row, :100])} - {None}
        if len(places) > 1 and (2 * entries[:row] <= filled[row]).all():
            return 0 if is_corner(grid.text(top[row - 1, 0])) else row
    return None


def _titles_above_numbers(grid: Grid, values: Values) -> int:
    top = grid.codes[:TOP_ROWS]
    is_text = values.kinds(top) == TEXT
    words = is_text.sum(axis=1)
    filled = (top != EMPTY).sum(axis=1)

    def is_title(row: int) -> bool:
        if filled[row] == 1 and words[row] and filled[row + 1 :].max() > 1:
            return True
        # A title that the delimiter cut into words has a header below it, and another width.
        other_width = grid.delimiter == WHITESPACE or filled[row] < filled[row + 1]
        above_header = 2 * words[row + 1] > filled[row + 1] + 1
        above_numbers = 2 * words[-1] < filled[-1]
        cut = bool(grid.delimiter and is_text[row, 0] and other_width)
        return cut and above_header and above_numbers

    titles = 0
    while titles < len(top) - 1 and is_title(titles):
        titles += 1
    first = int((top[titles:] != EMPTY).any(axis=0).argmax())
    labelled = is_text[titles, first] and words[titles] == 1
    # Above a row such as "Ann,3,4", a name with empty cells is an agent who gave no answers.
    if labelled and not is_corner(grid.text(top[titles, first])):
        while titles and grid.lengths[titles - 1] > 1:
            titles -= 1
    return titles
