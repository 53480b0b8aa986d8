"""Graphs with an edge to a line: DIMACS, PACE and plain edge lists."""

import re
from collections.abc import Hashable
from typing import Any

import networkx as nx

from ..model._errors import InvalidInput
from ..model._limits import MOST_EDGES, MOST_VERTICES, within
from ._files import located, warn
from ._grid import EMPTY, WHITESPACE, Grid, text_grid
from ._layout import words_of
from ._spelling import looks_numeric

PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+[a-z_-]+[ \t]+[0-9]+\b", re.MULTILINE | re.IGNORECASE)
WHOLE = re.compile("[0-9]{1,30}")
FIRST_ENDS = {"from", "source", "src", "start", "tail", "head"}
SECOND_ENDS = {"to", "target", "dst", "dest", "destination", "end", "head", "tail"}
VERTEX_WORDS = {"node", "vertex", "id"}


def dimacs_graph(text: str) -> nx.Graph:
    """Edges are ``e u v``, or ``u v`` as in PACE; ``a u v`` is an arc."""
    order, declared, directed, weighted = None, None, False, False
    edges: list[tuple[int, int]] = []
    for number, line in enumerate(text.split("\n"), 1):
        parts = line.lower().split(None, 8)
        if not parts or parts[0][0] in "c#%":
            continue
        with located(f"line {number}"):
            if parts[0] == "p":
                if order is not None:
                    raise InvalidInput("a second 'p' line; a file holds one graph")
                if len(parts) not in (3, 4) or not all(map(WHOLE.fullmatch, parts[2:])):
                    raise InvalidInput("expected 'p edge VERTICES EDGES'")
                order = within(int(parts[2]), MOST_VERTICES, "vertices")
                declared = within(int(parts[3]), MOST_EDGES, "edges") if parts[3:] else None
            elif order is None:
                raise InvalidInput(f"{line.strip()!r:.40} comes before the 'p' line")
            elif parts[0] in ("n", "v"):
                weighted = True
            else:
                ends = parts[1:3] if parts[0] in ("e", "a") else parts
                if len(ends) != 2 or not all(map(WHOLE.fullmatch, ends)):
                    raise InvalidInput(f"{line.strip()!r:.40} is not an edge")
                for end in ends:
                    if not 1 <= int(end) <= order:
                        raise InvalidInput(f"vertex {end} is not between 1 and {order}")
                edges.append((int(ends[0]), int(ends[1])))
                within(len(edges), MOST_EDGES, "edges")
                directed |= parts[0] == "a"
    if order is None:
        raise InvalidInput("there is no line 'p edge VERTICES EDGES'")
    if declared and not edges:
        raise InvalidInput(f"the header declares {declared:,} edges, but the file has none")
    graph = nx.empty_graph(range(1, order + 1), nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from(edges)
    if declared not in (None, len(edges), len(graph.edges)):
        warn(f"the header declares {declared:,} edges, but the file has {len(graph.edges):,}")
    if weighted:
        warn("the vertices' weights are ignored")
    return graph


def edge_list_grid(text: str) -> Grid:
    within(text.count("\n"), 2 * MOST_EDGES, "lines")
    if re.match(r"\s*(%%MatrixMarket|\*Vertices|\*Network|(strict )?(di)?graph\b.*\{)", text, re.I):
        raise InvalidInput("Matrix Market, Pajek and DOT are not read; save the graph as GraphML")
    # Comments go, and so do the attributes that networkx writes after an edge.
    lines = ("" if x.lstrip()[:1] in ("#", "%") else x.split(" {")[0] for x in text.split("\n"))
    return text_grid("\n".join(lines))


def edge_list_graph(grid: Grid, header: bool | None) -> nx.Graph:
    """Two vertices to a row, then perhaps a weight. A row of one is a vertex on its own."""
    within(len(grid.codes), MOST_EDGES + MOST_VERTICES, "edges")
    grid = grid.with_columns((grid.codes != EMPTY).any(axis=0))
    top = [[cell for cell in grid.words(row[:50]) if cell] for row in grid.codes[:20]]
    numbered = _is_numbered(grid)
    headings = [at for at, row in enumerate(top) if _is_heading(row)]
    if header is not None:
        first = int(header)
    elif headings and all(len(row) != 2 or numbered for row in top[: headings[0]]):
        first = headings[0] + 1
    else:
        first = _unnamed_header(grid, top, numbered)
    grid = grid.rows_from(first)
    if not len(grid.codes):
        raise InvalidInput("there is a header, but no edges below it")
    if not first:
        _refuse_other_tables(grid)
    integers = _is_numbered(grid, 0)
    graph = nx.Graph()
    for at, codes in enumerate(grid.codes[:, :2].tolist()):
        ends: list[Hashable] = [c if integers else grid.text(c) for c in codes if c != EMPTY]
        if len(ends) == 2:
            graph.add_edge(*ends)
        elif ends and codes[0] != EMPTY and (grid.codes[at, 1:] == EMPTY).all():
            graph.add_node(ends[0])
        else:
            raise InvalidInput(f"{grid.place(at)}: an end of the edge is absent")
        within(len(graph), MOST_VERTICES, "vertices")
    if not graph.edges:
        raise InvalidInput("no line holds two vertices, so this is not a graph in a known format")
    if alone := [v for v in graph if not graph[v]]:
        warn(f"{alone[0]!r:.60} stands alone on its line, and is read as a vertex without edges")
    return graph


def _is_numbered(grid: Grid, first: int | None = None) -> bool:
    """Whether the vertices are integers, in the lower half of the rows or from ``first`` on."""
    ends = grid.codes[min(len(grid.codes) // 2, 20) if first is None else first :, :2]
    return bool((ends <= EMPTY).all())


def _is_heading(row: list[str]) -> bool:
    ends = [words_of(cell) for cell in row[:2]]
    return len(row) > 1 and any(a & FIRST_ENDS and b & SECOND_ENDS for a, b in (ends, ends[::-1]))


def _unnamed_header(grid: Grid, top: list[list[str]], numbered: bool) -> int:
    """How many rows of words stand above numbered vertices."""
    ask = "say whether it is a header with header=True or header=False"
    words = 0
    while words < len(top) - 1 and not all(map(looks_numeric, top[words][:2])):
        words += 1
    if words and numbered and _is_numbered(grid, words):
        if all(not looks_numeric(c) for row in top[:words] for c in row[:2]):
            return words
        raise InvalidInput(f"{grid.place(0)} mixes words with numbers; {ask}")
    row, rest = top[0], grid.codes[1:, :2]
    alone = not (rest == grid.codes[0, 0]).any() and not (rest == grid.codes[0, :2][-1]).any()
    vertex_words = len(row) > 1 and all(words_of(cell) & VERTEX_WORDS for cell in row[:2])
    if len(rest) and alone and (vertex_words or row[:2] == ["u", "v"]):
        if not any(words_of(cell) & VERTEX_WORDS for cell in top[1]) and vertex_words:
            return 1
        raise InvalidInput(f"{grid.place(0)} may be an edge or the columns' names; {ask}")
    if len(rest) > 1 and _is_numbered(grid, 0):
        sizes: list[Any] = [int(cell) for cell in row if WHOLE.fullmatch(cell)]
        if sizes[1:] in ([], [len(rest)]) and sizes and sizes[0] >= rest[rest < EMPTY].max():
            raise InvalidInput(f"{grid.place(0)} may give the graph's size; {ask}")
    return 0


def _refuse_other_tables(grid: Grid) -> None:
    """Without a header, a wider table may be an adjacency matrix or adjacency lists."""
    rows, width = grid.codes.shape
    filled = (grid.codes != EMPTY).sum(axis=1)
    matrix = rows == width > 2 and ((grid.codes == 0) | (grid.codes == 1)).all()
    weights = width == 3 and not matrix and set(filled.tolist()) <= {1, 3}
    if width > 2 and not (weights and _third_is_numeric(grid)):
        at = int((filled > 2).argmax())
        spaces = "; quote names with spaces" if grid.delimiter == WHITESPACE else ""
        raise InvalidInput(
            f"{grid.place(at)} has {filled[at]} cells, but an edge is two vertices and perhaps "
            f"a weight; adjacency lists and matrices are not read{spaces}"
        )


def _third_is_numeric(grid: Grid) -> bool:
    others = set(grid.codes[grid.codes[:, 2] > EMPTY, 2].tolist())
    return all(looks_numeric(grid.text(code)) for code in others)
