"""A recipe's source, whatever it is: a graph, a set system, a formula, a list or a dict."""

from collections.abc import Collection, Hashable, Mapping, Set
from dataclasses import replace
from typing import NamedTuple

import networkx as nx

from ...model._conversions import is_networkx
from ...model._display import in_order
from ...reduction import problems
from ...reduction._checking.evidence import Evidence
from ...reduction.problems._packing import Packing
from ...reduction.problems._problem import Witness, source_text
from ...reduction.problems._sat import Formula
from .._render.graph_layout import positions
from .._render.look import Look, Positions
from .._render.marks import LegendEntry, Link, Paint, swatch
from .._render.picture import MARGIN, Picture
from .._render.style import CHOSEN, INK, MEDIUM, MUTED, PAPER, THICK, THIN
from .._render.text import formula, name
from .set_system import chosen_sets, set_system_of, set_system_panel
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
    system = set_system_of(shown)
    if is_networkx(source):
        graph = nx.DiGraph(source) if source.is_directed() else nx.Graph(source)
        named = NamedGraph(graph, names_of(picture, graph), pos or positions(nx.Graph(graph)))
        legend = _graph(picture, named, chosen, height)
        is_marked = chosen <= set(graph)
    elif system:
        chosen = chosen_sets(system, solution)
        legend = set_system_panel(picture, system, chosen, height, pos)
        is_marked = True
    elif shown.problem is problems.bin_packing:
        _packing(picture, source, shown.k or 0, solution)
        return []
    elif _is_formula(shown):
        legend = _formula(picture, source, _true_variables(solution))
        is_marked = False  # a variable may be in no clause, so the solution is written out too
    elif isinstance(source, Collection) and not isinstance(source, str):
        members = in_order(source) if isinstance(source, Set) else list(source)
        chosen = set(_places_of(members, solution, is_list=not isinstance(source, Mapping | Set)))
        legend = _members(picture, source, members, chosen)
        is_marked = len(members) <= MOST_ITEMS
    else:
        picture.paragraph(notation(source, picture.look))
        legend = []
        is_marked = False
    if solution is not None and not (is_marked and chosen):
        picture.height += 0.3 * picture.em
        picture.paragraph(_solution_text(shown, picture.look))
    return legend


def _solution_text(shown: Evidence, look: Look) -> str:
    solution = shown.solution
    variables = _true_variables(solution) if _is_formula(shown) else None
    if variables is not None:
        true = ", ".join(map(_literal, in_order(variables)))
        return f"True: {true}. The others are false." if true else "Every variable is false."
    if shown.problem is problems.linear_arrangement and isinstance(solution, tuple | list):
        return f"In order: {', '.join(map(look.name, solution))}"
    return f"Solution: {notation(solution, look)}"


def notation(value: object, look: Look) -> str:
    """As a paper writes it: sets in braces and in order, lists in brackets, and no quotes."""
    if isinstance(value, Mapping):
        parts = [f"{notation(key, look)}:\xa0{notation(each, look)}" for key, each in value.items()]
    elif isinstance(value, Set | list | tuple):
        parts = [notation(x, look) for x in (in_order(value) if isinstance(value, Set) else value)]
    else:
        return look.name(value) if isinstance(value, Hashable) else name(source_text(value))
    if len(parts) > MOST_ITEMS:
        parts[MOST_ITEMS:] = ["…"]
    opening, closing = "()" if isinstance(value, list | tuple) else "{}"
    return opening + ", ".join(parts) + closing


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


def _is_formula(shown: Evidence) -> bool:
    """For a user's own problem: clauses of numbered literals, of which some are negated."""
    if shown.problem is problems.sat:
        return True
    clauses = shown.source
    if not isinstance(clauses, list | tuple):
        return False
    if not all(isinstance(clause, list | tuple) for clause in clauses):
        return False
    literals = [literal for clause in clauses for literal in clause]
    return all(type(x) is int and x != 0 for x in literals) and any(x < 0 for x in literals)


def _true_variables(solution: Witness) -> set[Hashable] | None:
    """From the set of them or of the true literals, or from a dict of truth values."""
    if isinstance(solution, Mapping):
        return {variable for variable, is_true in solution.items() if is_true}
    if isinstance(solution, Set):
        return {x for x in solution if not (isinstance(x, int) and x < 0)}
    return None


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
        picture.paragraph(f"Solution: {notation(bins, picture.look)}")


def _places_of(members: list[object], solution: Witness, is_list: bool) -> list[int]:
    """Where a solution's members stand. None of them, if it can be read in two ways or in none.

    The solution of a list may name its members, or their positions.
    """
    if not isinstance(solution, Set | list | tuple):
        return []
    readings = []
    if all(members.count(x) == 1 for x in solution):
        readings.append([members.index(x) for x in solution])
    if is_list and all(type(x) is int and 0 <= x < len(members) for x in solution):
        if all(x in members for x in solution):
            return []
        readings.append(list(solution))
    if len(readings) != 1 or len(set(readings[0])) < len(solution):
        return []
    return readings[0]


def _members(
    picture: Picture, source: Collection[object], members: list[object], chosen: set[Hashable]
) -> list[LegendEntry]:
    """A box for each member. ``chosen`` has the places of those in the solution."""
    items = []
    for at, member in enumerate(members[:MOST_ITEMS]):
        text = notation(member, picture.look)
        if isinstance(source, Mapping):
            text += f": {notation(source[member], picture.look)}"
        items.append(Item(text, at in chosen))
    if len(members) > MOST_ITEMS:
        items.append(Item(f"and {len(members) - MOST_ITEMS:,} more", chosen=False))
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
