"""Formats that start by declaring the graph's size: DIMACS, PACE, METIS, Matrix Market and wmd."""

import io
import re
from dataclasses import dataclass, field

import networkx as nx

from ...model._errors import InvalidInput
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._warnings import warn
from .._text.files import located
from .edges import Edges

WHOLE = re.compile("[0-9]{1,30}")
FORMULA = re.compile(r"(?im)^[ \t]*p[ \t]+(w?cnf([ \t]+[0-9]+){2}|sat[ \t]+[0-9]+\s*\n\()")


@dataclass
class _Dimacs:
    """What the lines so far have said."""

    order: int | None = None
    declared: int | None = None  # edges
    directed: bool = False
    weighted: bool = False
    edges: list[tuple[int, int]] = field(default_factory=list)

    def read(self, line: str, parts: list[str]) -> None:
        if parts[0] == "p":
            self._read_sizes(parts)
        elif self.order is None:
            raise InvalidInput(f"{line.strip()!r:.40} comes before the 'p' line")
        elif parts[0] in ("n", "v"):
            self.weighted = True
        else:
            ends = parts[1:3] if parts[0] in ("e", "a") else parts
            if len(ends) != 2 or not all(map(WHOLE.fullmatch, ends)):
                raise InvalidInput(f"{line.strip()!r:.40} is not an edge")
            for end in ends:
                if not 1 <= int(end) <= self.order:
                    raise InvalidInput(f"vertex {end} is not between 1 and {self.order}")
            self.edges.append((int(ends[0]), int(ends[1])))
            within(len(self.edges), MOST_EDGES, "edges")
            self.directed |= parts[0] == "a"

    def _read_sizes(self, parts: list[str]) -> None:
        if self.order is not None:
            raise InvalidInput("a second 'p' line; a file holds one graph")
        names_a_problem = len(parts) in (3, 4) and parts[1][0].isalpha()
        if not names_a_problem or not all(map(WHOLE.fullmatch, parts[2:])):
            raise InvalidInput("expected 'p edge VERTICES EDGES'")
        self.order = within(int(parts[2]), MOST_VERTICES, "vertices")
        if len(parts) == 4:
            self.declared = within(int(parts[3]), MOST_EDGES, "edges")


def refuse_formula(text: str) -> None:
    """Its clauses would pass for edges or for adjacency lists."""
    if FORMULA.search(text[: 10**6]):
        raise InvalidInput("this is a formula, and no graph; read_formula() reads DIMACS CNF")


def dimacs_graph(text: str) -> nx.Graph:
    """Edges are ``e u v``, or ``u v`` as in PACE; ``a u v`` is an arc."""
    found = _Dimacs()
    for number, line in enumerate(text.split("\n"), 1):
        parts = line.lower().split(None, 8)
        if parts and parts[0][0] not in "c#%":
            with located(f"line {number}"):
                found.read(line, parts)
    if found.order is None:
        raise InvalidInput("there is no line 'p edge VERTICES EDGES'")
    if found.declared and not found.edges:
        raise InvalidInput(f"the header declares {found.declared:,} edges, but the file has none")
    graph = nx.empty_graph(range(1, found.order + 1), nx.DiGraph if found.directed else nx.Graph)
    graph.add_edges_from(found.edges)
    if found.declared not in (None, len(found.edges), len(graph.edges)):
        warn(f"the header declares {found.declared:,} edges, but the file has {len(graph.edges):,}")
    if found.weighted:
        warn("the vertices' weights are ignored")
    return graph


def matrix_market_edges(text: str) -> Edges:
    from scipy.io import mminfo, mmread

    data = (text.strip().replace("\xa0", " ") + "\n").encode()
    try:
        rows, columns, entries, form, *_ = mminfo(io.BytesIO(data))
        within(max(rows, columns), MOST_VERTICES, "vertices")
        within(entries, 2 * MOST_EDGES, "entries")
        matrix = mmread(io.BytesIO(data)) if rows == columns > 0 else None
    except InvalidInput:
        raise
    except (ValueError, OverflowError, RuntimeError, TypeError) as error:
        raise InvalidInput(f"this is not valid Matrix Market: {error!s:.120}") from None
    if matrix is None:
        raise InvalidInput(f"the matrix is {rows} by {columns}, but a graph's is square")
    vertices = list(range(1, rows + 1))
    if form == "array":
        return Edges.of_matrix(vertices, matrix != 0)
    pairs = list(zip((matrix.row + 1).tolist(), (matrix.col + 1).tolist(), strict=True))
    return Edges(vertices, pairs, (matrix.data == 0).tolist(), arcs=True)


def wmd_graph(text: str) -> nx.Graph:
    """PrefLib's weighted arcs, in the current format and the old one."""
    lines = [(at, line.strip()) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
    declared = re.search(r"(?im)^# *NUMBER ALTERNATIVES *: *([0-9]{1,30})", text)
    old = re.fullmatch(r"([0-9]{1,30}) *, *[0-9]+", lines[0][1])
    size = declared or old
    if not size:
        raise InvalidInput("the header has no line '# NUMBER ALTERNATIVES: n'")
    order = within(int(size[1]), MOST_VERTICES, "vertices")
    arcs = []
    for number, line in lines[order + 1 if old else 0 :]:
        if not line.startswith("#"):
            arc = re.fullmatch(r"([0-9]{1,30}) *, *([0-9]{1,30}) *(,.*)?", line)
            if not arc:
                raise InvalidInput(f"line {number}: {line!r:.40} is not 'source, target, weight'")
            arcs.append((int(arc[1]), int(arc[2])))
            within(len(arcs), MOST_EDGES, "edges")
    first = 0 if any(0 in arc for arc in arcs) else 1
    graph = nx.empty_graph(range(first, first + order), nx.DiGraph)
    graph.add_edges_from(arcs)
    if len(graph) > order:
        raise InvalidInput(f"vertex {max(graph)} is not among the {order} that the header declares")
    return graph
