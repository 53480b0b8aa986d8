"""Graphs in a grid: edge lists, adjacency lists and adjacency matrices."""

from dataclasses import replace
from itertools import compress

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._numbers import Array
from ...model._types import Label
from ...model._warnings import warn
from .._guess.graph_sizes import without_size_line
from .._guess.graph_tables import GraphPlan, graph_plan
from .._options import GraphOptions
from .._tables.grid import EMPTY, Grid
from .._tables.labels import warn_of_near_twins
from .._text.spelling import looks_numeric, narrow
from .columns import doubt_further_ends, doubt_split_names, one_way_rows, starts_with_times
from .edges import Edges


def table_edges(grid: Grid, options: GraphOptions) -> Edges:
    within(len(grid.codes), MOST_EDGES + MOST_VERTICES, "edges")
    _refuse_several_matrices(grid, options)
    grid, order = without_size_line(grid, options)
    plan = graph_plan(grid, replace(options, header=None) if order else options)
    if not len(plan.grid.codes):
        raise InvalidInput("there is a header, but no edges below it")
    if plan.format != "matrix" and starts_with_times(plan.grid):
        warn(f"column {plan.grid.columns[0]} holds times, which are no vertices, and is left out")
        return table_edges(grid.with_columns(grid.columns != plan.grid.columns[0]), options)
    edges = {"edgelist": _edge_list, "adjlist": _adjacency, "matrix": _matrix}[plan.format](plan)
    if plan.format != "matrix":
        _doubt_end_mark(plan.grid, options)
        doubt_split_names(plan.grid, edges.vertices)
    if plan.table is not None and options.format is None:
        doubt_further_ends(plan.table, plan.grid)
    warn_of_near_twins(v for v in edges.vertices if isinstance(v, str))
    return with_order(edges, order) if order else edges


def _refuse_several_matrices(grid: Grid, options: GraphOptions) -> None:
    """Their rows would pass for edges, or for lists of neighbours."""
    lengths = (grid.codes != EMPTY).sum(axis=1)
    first = int(lengths[0] == 1)  # below a line with the size
    size = int(lengths[first]) if len(lengths) > first else 0
    square = grid.codes[first : first + size, :size]
    is_square = size > 2 and (lengths[first : first + size] == size).sum() == size
    if not is_square or len(lengths) < first + size + 2 or options.format not in (None, "matrix"):
        return
    is_declared = first and grid.codes[0, 0] == size and lengths[first + size] == 1
    if is_declared or np.isin(square, (0, 1)).all():
        place = grid.place(first + size)
        later = [f"{grid.lines[first + size]}-{grid.lines[-1]}"]
        told = {"skip_rows": later} | ({"header": True} if first else {})
        rest = Remedy(told, "for the first")
        raise Unclear(
            f"a matrix ends before {place}, but a file may not hold several matrices", rest
        )


def _doubt_end_mark(grid: Grid, options: GraphOptions) -> None:
    """Some programs close their list with -1 -1, or with 0 0."""
    marks = np.unique(grid.codes[-1][grid.codes[-1] != EMPTY])
    is_mark = len(marks) == 1 and marks[0] <= 0 and (grid.codes[:-1, :2] > marks[0]).all()
    if is_mark and len(grid.codes) > 1 and not options.rows_are_told:
        skip = Remedy({"skip_rows": [int(grid.lines[-1])]}, "if it is")
        warn(f"{grid.place(-1)} gives the vertex {marks[0]}, but may be a closing mark", skip)


def with_order(edges: Edges, order: int) -> Edges:
    """With the vertices that the file declares but no edge touches."""
    within(order, MOST_VERTICES, "vertices")
    named = set(edges.vertices)
    first = 0 if 0 in named else 1
    numbers = range(first, first + order)
    if named.issubset(numbers):
        return edges._replace(vertices=list(numbers))
    if len(named) != order:
        warn(f"the first line declares {order:,} vertices, but the file names {len(named):,}")
    return edges


def _vertices(grid: Grid, codes: Array) -> dict[int, Label]:
    """Each code's vertex, in the order of the file: integers if they all are."""
    used = dict.fromkeys(codes[codes != EMPTY].tolist())
    within(len(used), MOST_VERTICES, "vertices")
    integers = all(code < EMPTY for code in used)
    return {code: code if integers else grid.text(code) for code in used}


def _is_zero(grid: Grid, codes: Array) -> Array:
    def spells_zero(text: str) -> bool:
        digits = text.partition("e")[0]
        return text in ("false", "no") or (looks_numeric(text) and not digits.strip("0.,+-"))

    used = np.unique(codes).tolist()
    return np.isin(codes, [code for code in used if spells_zero(narrow(grid.text(code)).lower())])


def _edge_list(plan: GraphPlan) -> Edges:
    grid = plan.grid
    vertex = _vertices(grid, grid.codes[:, :2])
    filled = grid.codes != EMPTY
    paired = filled[:, :2].all(axis=1) & (filled.shape[1] > 1)
    broken = ~paired & (~filled[:, 0] | filled[:, 1:].any(axis=1))
    if broken.any():
        raise InvalidInput(f"{grid.place(int(broken.argmax()))}: an end of the edge is absent")
    if not paired.any():
        raise InvalidInput("no line holds two vertices, so this is not a graph in a known format")
    pairs = [(vertex[u], vertex[v]) for u, v in grid.codes[paired, :2].tolist()]
    alone = np.setdiff1d(grid.codes[~paired, 0], grid.codes[paired, :2]).tolist()
    if alone:
        name = f"{vertex[alone[0]]!r:.60}"
        warn(f"{name} stands alone on its line, and is read as a vertex without edges")
    zero = _is_zero(grid, grid.codes[paired, 2]).tolist() if plan.weighted else []
    one_way = [] if plan.table is None else one_way_rows(plan.table)
    return Edges(list(vertex.values()), pairs, zero, one_way=list(compress(one_way, paired)))


def _adjacency(plan: GraphPlan) -> Edges:
    grid = plan.grid
    headless = grid.codes[:, 0] == EMPTY
    if headless.any():
        raise InvalidInput(f"{grid.place(int(headless.argmax()))}: the vertex is absent")
    vertex = _vertices(grid, grid.codes)
    within(int((grid.codes[:, 1:] != EMPTY).sum()), 2 * MOST_EDGES, "ends of edges")
    rows = grid.codes.tolist()
    pairs = [(vertex[u], vertex[v]) for u, *others in rows for v in others if v != EMPTY]
    return Edges(list(vertex.values()), pairs)


def _matrix(plan: GraphPlan) -> Edges:
    grid = plan.grid
    size = len(plan.grid.codes)
    if grid.codes.shape[1] != size:
        raise InvalidInput(
            f"the matrix is {size} by {grid.codes.shape[1]}, but a graph's is square"
        )
    for code in np.unique(grid.codes[grid.codes > EMPTY]).tolist():
        text = grid.text(code)
        if not looks_numeric(text) and text.casefold() not in ("true", "false"):
            place = grid.place(*np.argwhere(grid.codes == code)[0])
            raise InvalidInput(f"{place} is {text!r:.40}, not a number")
    vertices = list(range(size) if plan.labels is None else _vertices(grid, plan.labels).values())
    if len(vertices) != size:
        raise InvalidInput("the matrix's labels are not all there, or not all different")
    return Edges.of_matrix(vertices, (grid.codes != EMPTY) & ~_is_zero(grid, grid.codes))
