"""Whether a grid is an edge list, adjacency lists or an adjacency matrix."""

from typing import NamedTuple

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array
from .._tables.grid import EMPTY, WHITESPACE, Grid
from .._text.files import warn
from .._text.spelling import looks_numeric
from .frame import counts_up, distinct
from .headings import is_corner, words_of

FIRST_ENDS = {"from", "source", "src", "start", "tail", "head"}
SECOND_ENDS = {"to", "target", "dst", "dest", "destination", "end", "head", "tail"}
VERTEX_WORDS = {"node", "vertex", "id"}
LIST_WORDS = {"neighbour", "neighbor", "adjacency"}
ASK_HEADER = "say whether it is a header with header=True or header=False"


class GraphPlan(NamedTuple):
    """``grid`` is the data alone. An edge list's has its ends first, then any weight."""

    format: str
    grid: Grid
    labels: Array | None = None
    weighted: bool = False


def graph_plan(grid: Grid, format: str | None, header: bool | None) -> GraphPlan:
    """The first rule that fits decides."""
    if format == "adjlist":
        named = any(words_of(cell) & LIST_WORDS for cell in grid.words(grid.codes[0, :3]))
        return GraphPlan(format, grid.rows_from(named if header is None else header))
    if format != "edgelist" and (plan := _labelled_matrix(grid, header)):
        return plan
    if format == "matrix":
        return GraphPlan(format, grid.rows_from(bool(header)))
    grid = grid.with_columns((grid.codes != EMPTY).any(axis=0))
    if header is not False and (plan := _headed_ends(grid)):
        return plan
    if format is None and not header and (plan := _bare_matrix(grid) or _adjacency_lists(grid)):
        return plan
    return _edge_list(grid, format, header)


def _labelled_matrix(grid: Grid, header: bool | None) -> GraphPlan | None:
    """The same labels along the top and down the side, or words along one of the two."""
    while len(grid.codes) > 2 and (grid.codes[0] != EMPTY).sum() == 1 < grid.codes.shape[1] - 1:
        grid = grid.rows_from(1)  # a title
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0))
    grid = grid.with_columns(np.arange(used[0], used[-1] + 1))
    codes, (rows, width) = grid.codes, grid.codes.shape
    if header is not False and rows == width > 2:
        top = codes[0, :-1] if grid.lengths[0] < grid.lengths[1] else codes[0, 1:]
        cornered = not looks_numeric(grid.text(codes[0, 0])) or grid.lengths[0] < grid.lengths[1]
        if cornered and distinct(top) and set(top.tolist()) == set(codes[1:, 0].tolist()):
            order = [1 + top.tolist().index(code) for code in codes[1:, 0].tolist()]
            cells = grid.rows_from(1).with_columns(order)
            if _square(grid, cells.codes) or (rows > 3 and _numbers(grid, cells.codes)):
                return GraphPlan("matrix", cells, codes[1:, 0])
    if header is not False and rows == width + 1 > 3 and _square(grid, codes[1:]):
        named = distinct(codes[0]) and (codes[0].min() > EMPTY or counts_up(codes[0]))
        if (header or named) and not _is_heading(grid.words(codes[0])):
            return GraphPlan("matrix", grid.rows_from(1), codes[0])
    across, down = (
        {word.casefold() for word in grid.words(x)} - {""} for x in (codes[0, 1:], codes[1:, 0])
    )
    mostly_alike = len(across & down) > max(2, len(across | down) // 2)
    if header is not False and mostly_alike and _is_corner(grid) and abs(rows - width) < 3:
        raise InvalidInput(
            "this seems to be an adjacency matrix, but its rows and columns have other labels, or "
            "a cell is no number; mend it, or set format='adjlist' or format='edgelist'"
        )
    named = not header and codes[:, 0].min() > EMPTY
    if named and rows == width - 1 > 2 and _square(grid, codes[:, 1:]):
        return GraphPlan("matrix", grid.with_columns(slice(1, None)), codes[:, 0])
    return None


def _is_corner(grid: Grid) -> bool:
    return grid.codes[0, 0] == EMPTY or is_corner(grid.text(grid.codes[0, 0]))


def _numbers(grid: Grid, codes: Array) -> bool:
    texts = grid.words(np.unique(codes[codes > EMPTY]))
    return all(looks_numeric(text) or text.casefold() in ("true", "false") for text in texts)


def _square(grid: Grid, codes: Array) -> bool:
    """Whether these are a matrix's cells: 0 and 1, or symmetric about a diagonal of 0."""
    if not _numbers(grid, codes) or (codes == EMPTY).any():
        return False
    texts = {text.rstrip("0").rstrip(".") if "." in text else text for text in _plain(grid, codes)}
    hollow = all(not text.strip("0.") for text in _plain(grid, np.diag(codes)))
    return texts <= {"", "0", "1", "true", "false"} or (hollow and bool((codes == codes.T).all()))


def _plain(grid: Grid, codes: Array) -> list[str]:
    return [text.casefold().removesuffix("e+00") for text in grid.words(np.unique(codes))]


def _bare_matrix(grid: Grid) -> GraphPlan | None:
    codes, (rows, width) = grid.codes, grid.codes.shape
    if rows != width or rows < 3 or not _square(grid, codes):
        return None
    if len(np.unique(codes)) > 2 and (rows == 3 or distinct(codes[:, 0])) and codes.max() < EMPTY:
        raise InvalidInput(
            f"the {rows} rows may be a weighted matrix, or name vertices; set format='matrix', "
            f"or format='{'edgelist' if rows == 3 else 'adjlist'}'"
        )
    return GraphPlan("matrix", grid)


def _headed_ends(grid: Grid) -> GraphPlan | None:
    """Headings such as source and target, in any columns."""
    numbered = _is_numbered(grid)
    for row, codes in enumerate(grid.codes[:20]):
        cells = grid.words(codes[:50])
        if len(cells) > 1 and words_of(cells[1]) & LIST_WORDS:
            return GraphPlan("adjlist", grid.rows_from(row + 1))
        ends = next((k for k in range(len(cells)) if _is_heading(cells[k : k + 2])), None)
        if ends is None and len(cells) > 2:
            ends = next((k for k in range(1, len(cells)) if _names_ends(cells[k : k + 2])), None)
        indexed = (
            len(cells) > 2 and cells[0] in ("", "Unnamed: 0") and all(cells[1:3]) and len(cells) < 6
        )
        if ends is None and indexed and not row and distinct(grid.codes[1:, 0]):
            ends = 1 if grid.codes[1:, 0].max(initial=0) < EMPTY else None
        if ends is not None:
            others = [
                k for k in range(ends + 2, len(cells)) if _numbers(grid, grid.codes[row + 1 :, k])
            ]
            weights = [k for k in others if k == ends + 2 or "weight" in words_of(cells[k])][-1:]
            data = grid.rows_from(row + 1).with_columns([ends, ends + 1, *weights])
            return GraphPlan("edgelist", data, weighted=bool(weights))
        if sum(map(bool, cells)) == 2 and not numbered:
            break
    return None


def _is_heading(row: list[str]) -> bool:
    ends = [words_of(cell) for cell in row[:2]]
    return len(row) > 1 and any(a & FIRST_ENDS and b & SECOND_ENDS for a, b in (ends, ends[::-1]))


def _names_ends(pair: list[str]) -> bool:
    words = [words_of(cell) for cell in pair]
    numbered = len(pair) == 2 and words[0] - {"1"} == words[1] - {"2"} and "1" in words[0]
    return pair == ["u", "v"] or (numbered and bool(words[0] & VERTEX_WORDS))


def _adjacency_lists(grid: Grid) -> GraphPlan | None:
    """Each vertex starts one row, and the rows cannot be edges with weights."""
    codes, filled = grid.codes, (grid.codes != EMPTY).sum(axis=1)
    heads, others = codes[:, 0], codes[:, 1:][codes[:, 1:] != EMPTY]
    if filled.max() < 3 or not distinct(heads) or not np.isin(others, heads).all():
        return None
    arcs = {(u, v) for u, *row in codes.tolist() for v in row if v != EMPTY}
    if any(u == v for u, v in arcs):
        return None
    alone = np.isin(heads[filled == 1], others).any()
    if alone or arcs == {(v, u) for u, v in arcs} or filled.max() > 3 or heads.min() > EMPTY:
        return GraphPlan("adjlist", grid)
    if filled.min() == 3:
        warn("the third column is read as weights; if it holds neighbours, set format='adjlist'")
    return None


def _edge_list(grid: Grid, format: str | None, header: bool | None) -> GraphPlan:
    top = [[cell for cell in grid.words(row[:50]) if cell] for row in grid.codes[:20]]
    if grid.codes[0, 0] == EMPTY and not format:
        raise InvalidInput(
            f"{grid.place(0)} starts with an empty cell; head an edge list's columns source and "
            "target, or give a matrix the same labels across and down"
        )
    first = _unnamed_header(grid, top) if header is None else int(header)
    grid = grid.rows_from(first)
    codes, width = grid.codes, grid.codes.shape[1]
    if width < 3 or not len(codes):
        return GraphPlan("edgelist", grid)
    weighted, filled = _numbers(grid, codes[:, 2]), (codes != EMPTY).sum(axis=1)
    if not format and len(codes) > 1 and counts_up(codes[:, 0]) and filled.min() >= 3:
        if codes[:, 1:3].min() > EMPTY and not weighted:
            return _edge_list(grid.with_columns(slice(1, None)), "edgelist", False)
        if codes[:, 2].max() < EMPTY and np.isin(codes[:, 2], codes[:, 1]).any():
            warn(
                "column 1 counts up, but is read as an end of each edge; if it numbers the rows, "
                "head the next two source and target; format='edgelist' says that it is an end"
            )
    if not (first or format or (width == 3 and weighted and set(filled.tolist()) <= {1, 3})):
        at = int((filled > 2).argmax())
        spaces = "; quote names with spaces" if grid.delimiter == WHITESPACE else ""
        raise InvalidInput(
            f"{grid.place(at)} has {filled[at]} cells, but an edge is two vertices and perhaps a "
            "weight; set format='adjlist' for adjacency lists, format='matrix' for a matrix, or "
            f"format='edgelist' to read the first two columns{spaces}"
        )
    return GraphPlan("edgelist", grid, weighted=weighted)


def _is_numbered(grid: Grid, first: int | None = None) -> bool:
    """Whether the vertices are integers, in the lower half of the rows or from ``first`` on."""
    ends = grid.codes[min(len(grid.codes) // 2, 20) if first is None else first :, :2]
    return bool((ends <= EMPTY).all())


def _unnamed_header(grid: Grid, top: list[list[str]]) -> int:
    """How many rows of words stand above numbered vertices."""
    words = 0
    while words < len(top) - 1 and not all(map(looks_numeric, top[words][:2])):
        words += 1
    if words and _is_numbered(grid) and _is_numbered(grid, words):
        if all(not looks_numeric(c) for row in top[:words] for c in row[:2]):
            return words
        raise InvalidInput(f"{grid.place(0)} mixes words with numbers; {ASK_HEADER}")
    row, rest = top[0], grid.codes[1:, :2]
    alone = not (rest == grid.codes[0, 0]).any() and not (rest == grid.codes[0, :2][-1]).any()
    vertex_words = len(row) > 1 and all(words_of(cell) & VERTEX_WORDS for cell in row[:2])
    third = grid.codes[1:, 2:3]
    if row[2:] and not looks_numeric(row[2]) and (third != EMPTY).any() and _numbers(grid, third):
        return 1
    if len(rest) and alone and (vertex_words or row[:2] == ["u", "v"]):
        if not any(words_of(cell) & VERTEX_WORDS for cell in top[1]) and vertex_words:
            return 1
        raise InvalidInput(f"{grid.place(0)} may be an edge or the columns' names; {ASK_HEADER}")
    if len(rest) > 1 and _is_numbered(grid, 0):
        sizes = [code for code in grid.codes[0].tolist() if 0 <= code < EMPTY]
        if sizes[1:] in ([], [len(rest)]) and sizes and sizes[0] >= rest[rest < EMPTY].max():
            raise InvalidInput(f"{grid.place(0)} may give the graph's size; {ASK_HEADER}")
    return 0
