"""A recipe's source, whatever it is: a graph, a set system, a formula, a list or a dict."""

from collections.abc import Collection, Hashable, Mapping, Set
from dataclasses import replace
from typing import NamedTuple

import networkx as nx

from ...model._conversions import is_networkx
from ...reduction import problems
from ...reduction._checking.evidence import Evidence
from ...reduction.problems._packing import Packing
from ...reduction.problems._problem import Witness, source_text
from ...reduction.problems._sat import Formula
from ...reduction.problems._sources import set_system
from .._render.graph_layout import positions
from .._render.look import Positions
from .._render.marks import LegendEntry, Link, Paint, swatch
from .._render.picture import MARGIN, Picture
from .._render.style import CHOSEN, INK, MEDIUM, MUTED, PAPER, THICK, THIN
from .._render.text import formula, name
from .source import graph_panel, names_of, vertices_of

MOST_ITEMS = 80


class NamedGraph(NamedTuple):
    graph: nx.Graph
    names: dict[Hashable, str]
    pos: Positions


class Item(NamedTuple):
    """A text in a box, which is filled if it belongs to the solution."""

    text: str
    chosen: bool


def source_panel(
    picture: Picture, shown: Evidence, pos: Positions | None, height: float
) -> list[LegendEntry]:
    """Draw the source with its solution. Returns the entries of its legend."""
    source, solution = shown.source, shown.solution
    chosen = set(solution) if isinstance(solution, Set) else set()
    if is_networkx(source):
        graph = nx.DiGraph(source) if source.is_directed() else nx.Graph(source)
        named = NamedGraph(graph, names_of(picture, graph), pos or positions(nx.Graph(graph)))
        legend = _graph(picture, named, chosen, height)
        is_marked = chosen <= set(graph)
    elif shown.problem in (problems.set_cover, problems.exact_cover):
        named = _incidence_graph(picture, shown)
        legend = _graph(picture, named._replace(pos=pos or named.pos), chosen, height)
        is_marked = True
    elif shown.problem is problems.bin_packing:
        _packing(picture, source, shown.k or 0, solution)
        return []
    elif shown.problem is problems.sat:
        legend = _formula(picture, source, None if solution is None else chosen)
        is_marked = False  # a variable may be in no clause, so the solution is written out too
    elif isinstance(source, Collection) and not isinstance(source, str):
        # A list's solution may be its members or their positions, so it is never marked.
        is_marked = isinstance(source, Mapping | Set) and all(each in source for each in chosen)
        legend = _members(picture, source, chosen if is_marked else set())
    else:
        picture.paragraph(name(source_text(source)))
        legend = []
        is_marked = False
    if solution is not None and not (is_marked and chosen):
        picture.height += 0.3 * picture.em
        picture.paragraph(_solution_text(shown))
    return legend


def _solution_text(shown: Evidence) -> str:
    solution = shown.solution
    if shown.problem is problems.sat and isinstance(solution, Set):
        true = ", ".join(_literal(variable) for variable in sorted(solution, key=repr))
        return f"True: {true}. The others are false." if true else "Every variable is false."
    if shown.problem is problems.linear_arrangement and isinstance(solution, tuple | list):
        return f"In order: {', '.join(map(name, solution))}"
    if isinstance(solution, Set):
        solution = "{" + ", ".join(sorted(map(name, solution), key=lambda x: (len(x), x))) + "}"
    return f"Solution: {name(solution):.200}"


def _graph(
    picture: Picture, named: NamedGraph, chosen: set[Hashable], height: float
) -> list[LegendEntry]:
    def lines(x: Hashable, y: Hashable, link: Link) -> list[Link]:
        link = replace(link, arrow=named.graph.is_directed())
        return [replace(link, weight=THICK) if {x, y} <= chosen else replace(link, colour=MUTED)]

    vertices = vertices_of(picture, named.names, chosen)
    graph_panel(picture, named.graph, vertices, named.pos, height, lines)
    if vertices.key:
        picture.paragraph(vertices.key, MUTED)
    if chosen.isdisjoint(named.graph):
        return []
    size = 0.8 * picture.em
    return [(swatch((size, size), Paint(CHOSEN, INK, THICK), "ellipse"), "in the solution")]


def _incidence_graph(picture: Picture, shown: Evidence) -> NamedGraph:
    """The sets in one column, joined to their elements in another."""
    universe, sets = set_system(shown.source)
    elements = [("element", x) for x in sorted(universe, key=str)]
    graph = nx.empty_graph([*sets, *elements])
    graph.add_edges_from((key, x) for key in sets for x in elements if x[1] in sets[key])
    names: dict[Hashable, str] = {}
    pos: dict[Hashable, tuple[float, float]] = {}
    for at, key in enumerate(sets):
        names[key] = formula(f"S_{{{key}}}") if type(key) is int else picture.look.name(key)
        pos[key] = 0, -(at + 0.5) / len(sets)
    for at, element in enumerate(elements):
        names[element] = picture.look.name(element[1])
        pos[element] = 0.8, -(at + 0.5) / len(elements)
    return NamedGraph(graph, names, pos)


def _literal(literal: object) -> str:
    if not isinstance(literal, int):
        return name(literal)
    return formula(f"x_{{{literal}}}" if literal > 0 else rf"\neg x_{{{-literal}}}")


def _formula(picture: Picture, clauses: Formula, true: set[Hashable] | None) -> list[LegendEntry]:
    """A row for each clause, with its true literals filled."""
    picture.prose("Each row is a clause.")
    any_true = False
    for clause in clauses:
        items = [
            Item(_literal(x), true is not None and (abs(x) in true) == (x > 0)) for x in clause
        ]
        _boxes(picture, items or [Item("empty", chosen=False)], least=2.4 * picture.em)
        any_true = any_true or any(item.chosen for item in items)
    return [_chosen_entry(picture, "true literal")] if any_true else []


def _packing(picture: Picture, source: Packing, k: int, bins: Witness) -> None:
    """A row for each bin, in which an item is as long as it is large. Unpacked, a row each."""
    sizes, capacity = source
    is_packed = bins is not None and problems.bin_packing.accepts(source, k, bins)
    rows = [[item] for item in range(len(sizes))]
    if is_packed:
        rows = [[item for item in range(len(sizes)) if bins[item] == at] for at in range(k)]
    left = MARGIN + (picture.measure(f"bin {k}") + 0.5 * picture.em if is_packed else 0)
    unit = (picture.width - MARGIN - left) / max(capacity, *sizes)
    tall = 1.4 * picture.line
    for at, items in enumerate(rows):
        top = picture.height + 0.4 * picture.em
        picture.height = top + tall
        picture.bar((left, top, left + capacity * unit, top + tall), Paint(PAPER, MUTED, THIN))
        if is_packed:
            picture.write(f"bin {at + 1}", (left / 2, top + tall / 2))
        x = left
        for item in items:
            length = sizes[item] * unit
            picture.bar((x, top, x + length, top + tall), Paint(CHOSEN, INK, MEDIUM))
            texts = f"item {item + 1}", str(item + 1)
            text = next((each for each in texts if picture.measure(each) < length), "")
            picture.write(text, (x + length / 2, top + tall / 2))
            x += length
    picture.height += 0.3 * picture.em
    listed = ", ".join(map(str, sizes))
    picture.prose(f"The sizes are {listed}, and a bin holds {capacity}.")
    if bins is not None and not is_packed:
        picture.paragraph(f"Solution: {name(bins):.200}")


def _members(
    picture: Picture, source: Collection[object], chosen: set[Hashable]
) -> list[LegendEntry]:
    members = sorted(source, key=str) if isinstance(source, Set) else list(source)
    items = []
    for member in members[:MOST_ITEMS]:
        text = name(member, picture.look.math)
        if isinstance(source, Mapping):
            text += f": {name(source[member])}"
        items.append(Item(text, bool(chosen) and member in chosen))
    _boxes(picture, items, least=1.6 * picture.em)
    return [_chosen_entry(picture, "in the solution")] if chosen else []


def _boxes(picture: Picture, items: list[Item], least: float) -> None:
    """Add boxes of at least this width at the bottom, flowing like text."""
    gap = 0.35 * picture.em
    tall = 1.25 * picture.line
    x = picture.width  # so that the first box starts a row
    for item in items:
        text = picture.wrap(item.text, picture.width - 2 * MARGIN - 2 * gap, 1)[0]
        width = max(least, picture.measure(text) + 2 * gap)
        if x + width > picture.width - MARGIN:
            x = MARGIN
            picture.height += tall + gap
        paint = Paint(CHOSEN, INK, 1.5 * MEDIUM) if item.chosen else Paint(PAPER, MUTED, THIN)
        picture.bar((x, picture.height - tall, x + width, picture.height), paint)
        picture.write(text, (x + width / 2, picture.height - tall / 2))
        x += width + gap


def _chosen_entry(picture: Picture, meaning: str) -> LegendEntry:
    size = 0.8 * picture.em
    return swatch((size, size), Paint(CHOSEN, INK, 1.5 * MEDIUM)), meaning
