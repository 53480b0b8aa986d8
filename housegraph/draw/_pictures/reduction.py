"""A source beside its instance."""

from __future__ import annotations

from collections.abc import Sized
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model._errors import InvalidInput
from ...model._limits import within
from ...model._outcome import Outcome
from ...reduction import Recipe, Reduction, Verification, from_graph, minimum_cover
from ...reduction._checking.evidence import evidence, evidence_of_failure
from ...reduction._verify import is_the_papers, read_source, recipe_named
from ...reduction.problems._problem import Source, Witness
from ...solvers._solve import solve
from .._render.figure import Layout, figure_of, show
from .._render.graph_layout import positions
from .._render.look import Look, Positions, with_options
from .._render.picture import Page, Picture
from .._render.style import Style, Width
from .recipe import recipe_picture
from .theorem import Direction, theorem_picture

DIRECTIONS = {"cover": "forward", "outcome": "backward", "gadget": "gadget"}
VIEWS = {view: view for view in DIRECTIONS} | {way: view for view, way in DIRECTIONS.items()}
MOST_VERTICES = 80


@with_options
def reduction(
    graph: Source,
    cover: Witness = None,
    *,
    recipe: Recipe | str = "vertex-cover",
    outcome: Outcome | None = None,
    view: str | None = None,
    k: int | None = None,
    explain: bool = True,
    bar: bool = True,
    symbolic: bool = False,
    strict: bool = True,
    ax: Axes | None = None,
    pos: Positions | None = None,
    style: str | Style = "aaai",
    width: Width = "full",
    look: Look,
) -> Figure:
    """Draw a source with its solution, beside the instance's outcome and its threshold.

    Args:
        graph: A source, a reduction, or the report of ``verify``, whose failure is then shown.
        cover: A solution; by default a smallest cover, or the oracle's.
        recipe: A :class:`~housegraph.reduction.Recipe`, or the name of a built-in one.
        outcome: An outcome of the instance; by default the solver's.
        view: ``"forward"`` (or ``"cover"``), ``"backward"`` (or ``"outcome"``), ``"both"`` or
            ``"gadget"``.
        k: The source problem's parameter; by default the one that is only just solvable.
        explain: Add the argument in words, as the caption.
        bar: Show the total against the threshold.
        symbolic: Write the paper's numbers as powers of |V|.
        strict: Refuse a set that is no vertex cover; otherwise its uncovered edges are marked.
        ax: The axes to draw on; by default those of a new figure.
        pos: Maps the vertices to (x, y).

    Returns:
        The figure.

    Raises:
        InvalidInput: The solution or the outcome does not fit the source.
        TooLarge: The source has over 80 members.

    Examples:
        >>> import networkx as nx
        >>> figure = reduction(nx.path_graph("abc"), {"b"})
        >>> figure.axes[0].texts[0].get_text()
        'A vertex cover C …'
    """
    if isinstance(cover, Outcome):
        cover, outcome = None, cover
    asked = Request(cover, outcome, k, pos, bar, symbolic, strict)
    failure = None
    if isinstance(graph, Verification) and graph.recipe:
        nothing_chosen = view is None and cover is None and outcome is None
        if graph.failure and nothing_chosen and k in (None, graph.failure.k):
            failure = graph.failure
        graph, recipe = graph.source, graph.recipe
    recipe = recipe_named(recipe)
    if failure:
        shown = evidence_of_failure(recipe, _drawable_source(recipe, graph), failure)
        layouts: list[Layout] = [partial(recipe_picture, shown, pos, bar)]
    else:
        pictures = _theorem_layouts if is_the_papers(recipe) else partial(_recipe_layouts, recipe)
        layouts = pictures(graph, _views(view, asked), asked)
    if look.caption is True and not explain:
        look = replace(look, caption=False)
    return figure_of(show(partial(_stacked, layouts), ax, style, width, look))


class Request(NamedTuple):
    """The arguments of :func:`reduction` that say what to show."""

    cover: Witness
    outcome: Outcome | None
    k: int | None
    pos: Positions | None
    bar: bool
    symbolic: bool
    strict: bool


def _views(view: str | None, asked: Request) -> list[str]:
    view = view or ("cover" if asked.outcome is None else "outcome")
    if view not in (*VIEWS, "both"):
        raise InvalidInput(f"view is {view!r}, not one of {', '.join(VIEWS)}, both")
    views = ["cover", "outcome"] if view == "both" else [VIEWS[view]]
    unused_cover = asked.cover is not None and "cover" not in views
    if unused_cover or (asked.outcome and "outcome" not in views):
        raise InvalidInput("a cover goes with the view 'cover', and an outcome with 'outcome'")
    return views


def _drawable_source(recipe: Recipe, source: Source) -> Source:
    source = read_source(recipe, source)
    if isinstance(source, Sized):
        within(len(source), MOST_VERTICES, "vertices to draw")
    return source


def _recipe_layouts(
    recipe: Recipe, source: Source, views: list[str], asked: Request
) -> list[Layout]:
    source = _drawable_source(recipe, source)
    shown = [
        evidence(recipe, source, asked.k, DIRECTIONS[view], asked.cover, asked.outcome)
        for view in views
    ]
    return [partial(recipe_picture, each, asked.pos, asked.bar) for each in shown]


def _theorem_layouts(graph: Source, views: list[str], asked: Request) -> list[Layout]:
    parts = [_direction(graph, view, asked) for view in views]
    pos = asked.pos or positions(parts[0].built.graph)
    return [partial(theorem_picture, part, pos, asked.symbolic, asked.bar) for part in parts]


def _direction(graph: Source, view: str, asked: Request) -> Direction:
    cover, outcome, k = asked.cover, asked.outcome, asked.k
    if isinstance(graph, Verification):
        if not isinstance(graph.reduction, Reduction):
            raise InvalidInput("only recipes, and gadgets of the paper's shape, can be drawn")
        cover = graph.cover if cover is None else cover
        outcome = outcome or graph.solution
        graph = graph.reduction
    built = graph if isinstance(graph, Reduction) else from_graph(graph)
    within(len(built.graph), MOST_VERTICES, "vertices to draw")
    if view == "gadget":
        return Direction(built, view, None, set(), k)
    if view == "outcome":
        proof = built.steps_from_outcome(outcome or solve(built.instance), k)
    elif not asked.strict and cover is not None and _leaves_an_edge(built, cover):
        return Direction(built, "uncovered", None, set(cover), k)
    else:
        proof = built.steps_from_cover(minimum_cover(built.graph) if cover is None else cover)
    return Direction(built, view, proof, proof.cover, proof.k if k is None else k)


def _leaves_an_edge(built: Reduction, cover: Witness) -> bool:
    return any(map(set(cover).isdisjoint, built.graph.edges))


def _stacked(layouts: list[Layout], page: Page) -> Picture:
    picture = Picture(page)
    for at, layout in enumerate(layouts):
        part = layout(page._replace(height=page.height / len(layouts) if page.height else None))
        picture.insert(part, 0, picture.height + 1.5 * picture.em * at)
    return picture
