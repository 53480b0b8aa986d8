"""Any recipe: a source with its solution, beside its instance's outcome."""

from collections.abc import Hashable, Set
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx

from ...model._conversions import is_networkx
from ...reduction import problems
from ...reduction._evidence import Evidence
from ...reduction._recipe import source_text
from ...reduction._source import set_system
from .._render.graph_layout import positions
from .._render.picture import Link, Page, Picture, Shape
from .._render.style import CHOSEN, INK, MUTED, THICK
from .._render.text import formula, fraction, name
from .bipartite import matching_panel
from .budget import budget_bar
from .source import graph_panel, names_of, panels, side_by_side, vertices_of
from .subject import subject_of


class Drawable(NamedTuple):
    graph: nx.Graph
    names: dict[Hashable, str]
    chosen: set[Hashable]
    pos: Any


def recipe_picture(shown: Evidence, pos: Any, bar: bool, page: Page) -> Picture:
    picture, backward = Picture(page), shown.direction == "backward"
    source, instance = panels(picture, 0.36, _titles(shown), backward)
    instance.page = instance.page._replace(height=instance.page.height or _height(instance, shown))
    subject = subject_of(shown.outcome or shown.instance, None)
    key = matching_panel(instance, subject)
    if drawable := _drawable(picture, shown, pos):
        vertices = vertices_of(picture, drawable.names, drawable.chosen)

        def edge(x: Hashable, y: Hashable, link: Link) -> list[Link]:
            inside = {x, y} <= drawable.chosen
            return [replace(link, weight=THICK) if inside else replace(link, colour=MUTED)]

        height = instance.height - source.height if source.width < page.width else 12 * picture.em
        graph_panel(
            source, drawable.graph, vertices, drawable.pos, min(height, 1.1 * source.width), edge
        )
        if vertices.key:
            source.paragraph(vertices.key, MUTED)
        sample = Shape("ellipse", (0, 0), (0.8 * picture.em,) * 2, CHOSEN, INK, THICK)
        key = [(sample, "in the solution")] * bool(drawable.chosen) + key
    else:
        source.paragraph(name(source_text(shown.source)))
    if shown.solution is not None and not (drawable and isinstance(shown.solution, Set)):
        source.paragraph(f"Solution: {name(shown.solution):.200}")
    side_by_side(picture, source, instance, backward)
    picture.legend(key, 0.5 if page.height else 1)
    if shown.outcome and bar:
        parts = [
            (text, sum(row.copies * row.subsidy for row in subject.holdings if row.agent == i))
            for i, text in enumerate(subject.names("agent", page.look))
        ]
        ticks = [(fraction(shown.threshold), shown.threshold), ("0", 0)]
        budget_bar(picture, f"total {fraction(shown.outcome._total)}", parts, ticks)
    picture.caption(_story(shown))
    return picture


def _height(panel: Picture, shown: Evidence) -> float:
    rows = max(len(shown.instance.agents), len(shown.instance.houses))
    return panel.height + panel.line * (4.8 + min(1.35 * max(rows, 8), 36))


def _titles(shown: Evidence) -> tuple[str, str]:
    problem = name(shown.problem.name)
    if shown.k is not None:
        problem += f", {formula(f'k = {shown.k}')}"
    if shown.direction == "gadget":
        return problem, "Its house allocation instance"
    if shown.direction == "forward":
        return (
            f"A solution of {problem} …",
            "… fails here" if shown.fault else "… gives an envy-free outcome",
        )
    return "An outcome …", "… gives no solution" if shown.fault else f"… solves {problem}"


def _story(shown: Evidence) -> str:
    threshold = fraction(shown.threshold)
    if shown.fault:
        return f"The {shown.direction} direction fails: {name(shown.fault)}."
    if not shown.outcome:
        return f"The threshold is {threshold}."
    total = fraction(shown.outcome._total)
    return f"Nobody envies anybody, at a subsidy of {total}, within the threshold of {threshold}."


def _drawable(picture: Picture, shown: Evidence, pos: Any) -> Drawable | None:
    """A graph as it is, and a set system as the graph of its sets and their elements."""
    chosen = set(shown.solution) if isinstance(shown.solution, Set) else set()
    if is_networkx(graph := shown.source) and not graph.is_directed():
        graph = nx.Graph(graph)
        return Drawable(graph, names_of(picture, graph), chosen, pos or positions(graph))
    if shown.problem is not problems.set_cover:
        return None
    universe, sets = set_system(shown.source)
    elements = [("element", x) for x in sorted(universe, key=str)]
    graph = nx.empty_graph([*sets, *elements])
    graph.add_edges_from((key, x) for key in sets for x in elements if x[1] in sets[key])
    names = {
        key: formula(f"S_{{{key}}}") if type(key) is int else picture.look.name(key) for key in sets
    }
    names |= {x: picture.look.name(x[1]) for x in elements}
    columns: Any = enumerate((list(sets), elements))
    own = {
        v: (0.8 * x, -(at + 0.5) / len(column))
        for x, column in columns
        for at, v in enumerate(column)
    }
    return Drawable(graph, names, chosen, pos or own)
