"""Whether a grid is an edge list, adjacency lists or an adjacency matrix."""

from typing import NamedTuple

import numpy as np

from ...model._errors import Remedy, Unclear
from ...model._numbers import Array
from ...model._warnings import warn
from .._options import GraphOptions
from .._tables.grid import EMPTY, WHITESPACE, Grid, counts_up, distinct
from .._tables.values import Values
from .._text.spelling import looks_numeric
from .header import IS_HEADER, end_columns, has_header, has_index_column, names_neighbours
from .headings import is_corner, words_of

AS_EDGES = Remedy({"format": "edgelist"}, "if the first two columns are the ends of edges")
AS_LISTS = Remedy({"format": "adjlist"}, "for adjacency lists")
AS_MATRIX = Remedy({"format": "matrix"}, "for a matrix")
TOP_ROWS = 20  # in which a header is looked for
TOP_CELLS = 50


class GraphPlan(NamedTuple):
    """``grid`` is the data alone. An edge list's has its ends first, then any weight."""

    format: str
    grid: Grid
    labels: Array | None = None
    weighted: bool = False
    table: Grid | None = None  # all of an edge list that has a header


def graph_plan(grid: Grid, options: GraphOptions) -> GraphPlan:
    """The first rule that fits decides."""
    format, header = options.format, options.header
    if format == "adjlist":
        if header is None:
            header = has_header(grid, Values(grid), "neighbours")
        return GraphPlan(format, grid.rows_from(header))
    plan = None if format == "edgelist" else _labelled_matrix(grid, header)
    if plan:
        return plan
    if format == "matrix":
        return GraphPlan(format, grid.rows_from(bool(header)))
    grid = grid.with_columns((grid.codes != EMPTY).any(axis=0))
    if header is not False and not options.rows_are_told:
        grid = _without_titles(grid)
    if format is None and header is not False and _heads_lists(grid):
        return GraphPlan("adjlist", grid.rows_from(1))
    top = _row(grid, 0)
    headed = header or end_columns(top) is not None or has_index_column(top, grid.codes[1:])
    plan = None if format or headed else _bare_matrix(grid) or _adjacency_lists(grid)
    if plan:
        return plan
    if header is None:
        header = has_header(grid, Values(grid), "edges")
    return _headed_edges(grid, format)._replace(table=grid) if header else _bare_edges(grid, format)


def _row(grid: Grid, row: int) -> list[str]:
    return grid.words(grid.codes[row, :TOP_CELLS])


def _heads_lists(grid: Grid) -> bool:
    return names_neighbours(_row(grid, 0)[1:2]) and has_header(grid, Values(grid), "neighbours")


def _without_titles(grid: Grid) -> Grid:
    """Rows above the header are titles, but only if none of their words is a vertex."""
    start = _header_row(grid)
    above, below = grid.codes[:start, :2], grid.codes[start:]
    if not start or np.isin(above[above != EMPTY], below).any():
        return grid
    for row in np.flatnonzero((grid.codes[:start] != EMPTY).sum(axis=1) > 1).tolist():
        words = " ".join(_row(grid, row)).strip()
        skip = Remedy({"skip_rows": grid.lines[:start].tolist()}, "if it is", confirms=True)
        as_edge = Remedy({"header": False}, "if it is an edge")
        warn(f"{grid.place(row)}, {words!r:.60}, is taken for a title", skip, as_edge)
    return grid.rows_from(start)


def _header_row(grid: Grid) -> int:
    """The row that may be a header: one that names the ends, or the last above numbered ones."""
    for row in range(min(len(grid.codes), TOP_ROWS)):
        cells = _row(grid, row)
        named = end_columns(cells) is not None or names_neighbours(cells[1:2])
        if named and not any(map(looks_numeric, cells)):
            return row
    worded = grid.codes[:, :2].max(axis=1) > EMPTY
    words = int(worded.sum())
    only_at_the_top = 0 < words < min(len(worded), TOP_ROWS) and worded[:words].all()
    return words - 1 if only_at_the_top else 0


def _headed_edges(grid: Grid, format: str | None) -> GraphPlan:
    """Headings such as source and target may stand in any columns."""
    cells = _row(grid, 0)
    body = grid.rows_from(1)
    ends = end_columns(cells)
    if ends is None and has_index_column(cells, body.codes):
        ends = 1
    if ends is None:
        weighted = len(cells) > 2 and _numbers(grid, body.codes[:, 2])
        return _numbered_rows(body, format) or GraphPlan("edgelist", body, weighted=weighted)
    numeric = [at for at in range(ends + 2, len(cells)) if _numbers(grid, body.codes[:, at])]
    weights = [at for at in numeric if at == ends + 2 or "weight" in words_of(cells[at])][-1:]
    columns = body.with_columns([ends, ends + 1, *weights])
    return GraphPlan("edgelist", columns, weighted=bool(weights))


def _bare_edges(grid: Grid, format: str | None) -> GraphPlan:
    codes = grid.codes
    if codes[0, 0] == EMPTY and not format:
        raise Unclear(f"{grid.place(0)} starts with an empty cell", IS_HEADER, AS_MATRIX)
    if codes.shape[1] < 3:
        return GraphPlan("edgelist", grid)
    plan = _numbered_rows(grid, format)
    if plan:
        return plan
    weighted = _numbers(grid, codes[:, 2])
    filled = (codes != EMPTY).sum(axis=1)
    all_weighted = codes.shape[1] == 3 and weighted and set(filled.tolist()) <= {1, 3}
    if not (format or all_weighted):
        row = int((filled > 2).argmax())
        spaces = " (quote names with spaces)" if grid.delimiter == WHITESPACE else ""
        fault = f"has {filled[row]} cells, but an edge is two vertices and perhaps a weight{spaces}"
        raise Unclear(f"{grid.place(row)} {fault}", AS_LISTS, AS_MATRIX, AS_EDGES)
    return GraphPlan("edgelist", grid, weighted=weighted)


def _numbered_rows(grid: Grid, format: str | None) -> GraphPlan | None:
    """A first column that counts up may number the edges."""
    codes = grid.codes
    full = len(codes) > 1 and (codes != EMPTY).sum(axis=1).min() >= 3
    if format or not (full and counts_up(codes[:, 0])):
        return None
    if codes[:, 1:3].min() > EMPTY and not _numbers(grid, codes[:, 2]):
        return _bare_edges(grid.with_columns(slice(1, None)), "edgelist")
    if codes[:, 2].max() < EMPTY and np.isin(codes[:, 2], codes[:, 1]).any():
        warn(
            "column 1 counts up, but is read as an end of each edge (if it numbers the rows, head "
            "the next two source and target)",
            AS_EDGES._replace(confirms=True),
        )
    return None


def _labelled_matrix(grid: Grid, header: bool | None) -> GraphPlan | None:
    """The same labels along the top and down the side, or words along one of the two."""
    while len(grid.codes) > 2 and (grid.codes[0] != EMPTY).sum() == 1 < grid.codes.shape[1] - 1:
        grid = grid.rows_from(1)  # a title
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0))
    grid = grid.with_columns(slice(used[0], used[-1] + 1))
    if header is not False:
        plan = _labelled_twice(grid) or _labelled_on_top(grid, header)
        if plan:
            return plan
        _refuse_damaged_matrix(grid)
    codes = grid.codes
    rows, width = codes.shape
    named = not header and codes[:, 0].min() > EMPTY
    if named and rows == width - 1 > 2 and _square(grid, codes[:, 1:]):
        return GraphPlan("matrix", grid.with_columns(slice(1, None)), codes[:, 0])
    return None


def _labelled_twice(grid: Grid) -> GraphPlan | None:
    codes = grid.codes
    if not len(codes) == codes.shape[1] > 2:
        return None
    lacks_corner = grid.lengths[0] < grid.lengths[1]
    across = (codes[0, :-1] if lacks_corner else codes[0, 1:]).tolist()
    down = codes[1:, 0].tolist()
    cornered = lacks_corner or not looks_numeric(grid.text(codes[0, 0]))
    if not (cornered and len(set(across)) == len(across) and set(across) == set(down)):
        return None
    column_of = {label: at for at, label in enumerate(across, 1)}
    cells = grid.rows_from(1).with_columns([column_of[label] for label in down])
    if _square(grid, cells.codes) or (len(codes) > 3 and _numbers(grid, cells.codes)):
        return GraphPlan("matrix", cells, codes[1:, 0])
    return None


def _labelled_on_top(grid: Grid, header: bool | None) -> GraphPlan | None:
    top, cells = grid.codes[0], grid.codes[1:]
    if not (len(cells) == len(top) > 2 and _square(grid, cells)):
        return None
    named = distinct(top) and (top.min() > EMPTY or counts_up(top))
    if (header or named) and end_columns(_row(grid, 0)[:2]) is None:
        return GraphPlan("matrix", grid.rows_from(1), top)
    return None


def _refuse_damaged_matrix(grid: Grid) -> None:
    codes = grid.codes
    cornered = codes[0, 0] == EMPTY or is_corner(grid.text(codes[0, 0]))
    if not cornered or abs(len(codes) - codes.shape[1]) > 2:
        return
    across = {word.casefold() for word in grid.words(codes[0, 1:])} - {""}
    down = {word.casefold() for word in grid.words(codes[1:, 0])} - {""}
    if len(across & down) > max(2, len(across | down) // 2):
        strays = [at for at in range(1, len(codes)) if codes[at, 0] not in codes[0]]
        raise Unclear(
            "this seems to be an adjacency matrix, but its rows and columns have other labels, or "
            "a cell is no number",
            Remedy({"skip_rows": grid.lines[strays].tolist()}, "if that is no vertex"),
            AS_LISTS,
        )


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
    codes = grid.codes
    rows = len(grid.codes)
    if rows != codes.shape[1] or rows < 3 or not _square(grid, codes):
        return None
    weighted = len(np.unique(codes)) > 2 and codes.max() < EMPTY
    if weighted and (rows == 3 or distinct(codes[:, 0])):
        fault = f"the {rows} rows may be a weighted matrix, or name vertices"
        raise Unclear(fault, AS_MATRIX, AS_EDGES if rows == 3 else AS_LISTS)
    return GraphPlan("matrix", grid)


def _adjacency_lists(grid: Grid) -> GraphPlan | None:
    """Each vertex starts one row, and the rows cannot be edges with weights."""
    codes = grid.codes
    filled = (grid.codes != EMPTY).sum(axis=1)
    heads, others = codes[:, 0], codes[:, 1:][codes[:, 1:] != EMPTY]
    if filled.max() < 3 or not distinct(heads) or not np.isin(others, heads).all():
        return None
    arcs = {(u, v) for u, *row in codes.tolist() for v in row if v != EMPTY}
    if any(u == v for u, v in arcs):
        return None
    neighbour_alone = np.isin(heads[filled == 1], others).any()
    symmetric = arcs == {(v, u) for u, v in arcs}
    if neighbour_alone or symmetric or filled.max() > 3 or heads.min() > EMPTY:
        return GraphPlan("adjlist", grid)
    if filled.min() == 3:
        warn("the third column is read as weights", AS_LISTS, AS_EDGES._replace(confirms=True))
    return None
