"""Graphs in a grid: edge lists, adjacency lists and adjacency matrices."""

from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._numbers import Array
from .._guess.graph_tables import GraphPlan, graph_plan
from .._tables.grid import EMPTY, Grid
from .._text.files import warn
from .._text.spelling import looks_numeric, narrow
from .edges import Edges


def table_edges(grid: Grid, format: str | None, header: bool | None) -> Edges:
    within(len(grid.codes), MOST_EDGES + MOST_VERTICES, "edges")
    plan = graph_plan(grid, format, header)
    if not len(plan.grid.codes):
        raise InvalidInput("there is a header, but no edges below it")
    return {"edgelist": _edge_list, "adjlist": _adjacency, "matrix": _matrix}[plan.format](plan)


def _vertices(grid: Grid, codes: Array) -> dict[int, Any]:
    """Each code's vertex, in the order of the file: integers if they all are."""
    used = dict.fromkeys(codes[codes != EMPTY].tolist())
    within(len(used), MOST_VERTICES, "vertices")
    integers = all(code < EMPTY for code in used)
    return {code: code if integers else grid.text(code) for code in used}


def _is_zero(grid: Grid, codes: Array) -> Array:
    used = np.unique(codes).tolist()
    texts = {code: narrow(grid.text(code)).casefold() for code in used}
    return np.isin(
        codes,
        [
            code
            for code, text in texts.items()
            if text in ("false", "no")
            or (looks_numeric(text) and not text.partition("e")[0].strip("0.,+-"))
        ],
    )


def _edge_list(plan: GraphPlan) -> Edges:
    grid = plan.grid
    vertex = _vertices(grid, grid.codes[:, :2])
    filled = grid.codes != EMPTY
    paired = filled[:, :2].all(axis=1) & (filled.shape[1] > 1)
    for row in np.flatnonzero(~paired & (~filled[:, 0] | filled[:, 1:].any(axis=1)))[:1]:
        raise InvalidInput(f"{grid.place(row)}: an end of the edge is absent")
    if not paired.any():
        raise InvalidInput("no line holds two vertices, so this is not a graph in a known format")
    pairs = [(vertex[u], vertex[v]) for u, v in grid.codes[paired, :2].tolist()]
    for code in np.setdiff1d(grid.codes[~paired, 0], grid.codes[paired, :2])[:1].tolist():
        warn(
            f"{vertex[code]!r:.60} stands alone on its line, and is read as a vertex without edges"
        )
    zero = _is_zero(grid, grid.codes[paired, 2]).tolist() if plan.weighted else []
    return Edges(list(vertex.values()), pairs, zero)


def _adjacency(plan: GraphPlan) -> Edges:
    grid = plan.grid
    for row in np.flatnonzero(grid.codes[:, 0] == EMPTY)[:1]:
        raise InvalidInput(f"{grid.place(row)}: the vertex is absent")
    vertex = _vertices(grid, grid.codes)
    within(int((grid.codes[:, 1:] != EMPTY).sum()), 2 * MOST_EDGES, "ends of edges")
    rows = grid.codes.tolist()
    pairs = [(vertex[u], vertex[v]) for u, *others in rows for v in others if v != EMPTY]
    return Edges(list(vertex.values()), pairs)


def _matrix(plan: GraphPlan) -> Edges:
    grid, size = plan.grid, len(plan.grid.codes)
    if grid.codes.shape[1] != size:
        raise InvalidInput(
            f"the matrix is {size} by {grid.codes.shape[1]}, but a graph's is square"
        )
    for code in np.unique(grid.codes[grid.codes > EMPTY]).tolist():
        if not looks_numeric(text := grid.text(code)) and text.casefold() not in ("true", "false"):
            place = grid.place(*np.argwhere(grid.codes == code)[0])
            raise InvalidInput(f"{place} is {text!r:.40}, not a number")
    vertices = list(range(size) if plan.labels is None else _vertices(grid, plan.labels).values())
    if len(vertices) != size:
        raise InvalidInput("the matrix's labels are not all there, or not all different")
    return Edges.of_matrix(vertices, (grid.codes != EMPTY) & ~_is_zero(grid, grid.codes))
