"""Widgets for Jupyter. The other files here import ipywidgets, which is optional."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..model._conversions import is_igraph, is_networkx
from ..model._errors import HousegraphError, InvalidInput
from ..model._features import NETWORK, WEIGHTS, refuse_features
from ..model._instance import Instance
from ..model._outcome import Outcome, instance_of
from ..model._types import InstanceLike
from ..reduction import Recipe, Reduction, from_graph
from ..reduction._verify import is_the_papers, recipe_named

if TYPE_CHECKING:
    from ipywidgets import VBox


def explore(
    source: Outcome | InstanceLike | Reduction, *, recipe: Recipe | str | None = None
) -> VBox:
    """Make a Jupyter widget for asking "what if".

    For an instance, you can edit the utilities, change who holds what, choose the question, and
    switch a network's edges on and off. For a graph, you toggle the vertices of a solution. It
    needs the ``notebook`` extra.

    Args:
        source: An instance, or the outcome to start from; or a plain graph, or its reduction.
        recipe: A :class:`~housegraph.reduction.Recipe` whose solutions are sets, or the name of a
            built-in one. ``source`` is then a source of its problem. By default it is Theorem 3.1.

    Returns:
        The widget. Its ``instance`` has your edits. Its ``outcome`` is the one on show, or None if
        the input is faulty or no subsidy removes the envy.

    Raises:
        InvalidInput: The recipe does not suit the source.

    Examples:
        >>> from housegraph import solve
        >>> explore(solve([[9, 5, 4], [9, 4, 5]], efficient=True)).outcome.total
        4
    """
    try:
        import ipywidgets  # noqa: F401
    except ImportError:
        raise HousegraphError("explore() needs ipywidgets, from the 'notebook' extra") from None
    from .allocations import AllocationExplorer
    from .solutions import cover_explorer, recipe_explorer

    if recipe is not None and isinstance(source, Instance | Outcome | Reduction):
        raise InvalidInput("with a recipe, explore() takes its source, such as a networkx graph")
    if recipe is not None and not is_the_papers(recipe_named(recipe)):
        return recipe_explorer(source, recipe_named(recipe))
    if isinstance(source, Reduction):
        return cover_explorer(source)
    if recipe is not None or _is_plain_graph(source):
        return cover_explorer(from_graph(source))
    given = source if isinstance(source, Outcome) else None
    instance = instance_of(source)
    refuse_features(instance, [NETWORK, WEIGHTS])
    return AllocationExplorer(instance, given).board


def _is_plain_graph(source: object) -> bool:
    if is_igraph(source):
        return not ("type" in source.vs.attributes() and source.is_weighted())
    if not is_networkx(source):
        return False
    has_sides = all(side is not None for _, side in source.nodes(data="bipartite"))
    has_weights = all(weight is not None for *_, weight in source.edges(data="weight"))
    return not (has_sides and source.edges and has_weights)
