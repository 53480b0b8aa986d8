"""Theorem 3.1 as a recipe, for the paper's gadget, a changed one or a user's construction."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import networkx as nx

from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._outcome import Outcome
from . import problems
from ._construction import Reduction, from_graph
from ._examine import OutOfTime, Undefined
from ._proof import taken_vertices
from ._recipe import Recipe, source_text

VERTEX_COVER = Recipe(
    "Theorem 3.1",
    problems.vertex_cover,
    lambda G, k: ((reduction := from_graph(G)).instance, reduction.threshold(k)),
    forward=lambda G, k, cover: from_graph(G).outcome_from_cover(cover),
    backward=lambda G, k, outcome: from_graph(G).steps_from_outcome(outcome, k).cover,
    applies=lambda G, k: 1 <= k < len(G) - 1,
)


class Built(NamedTuple):
    """What a construction gave. Only the paper's shape has a ``reduction``, and so a proof."""

    instance: Instance
    threshold: Callable[[int], Any]
    reduction: Reduction | None

    def recipe(self, smallest: set[Hashable] | None) -> Recipe:
        """For this graph alone, given a smallest cover; None if there was no time for one."""

        def find(graph: nx.Graph, k: int) -> set[Hashable] | None:
            if smallest is None:
                raise OutOfTime
            return smallest if len(smallest) <= k else None

        recipe = replace(
            VERTEX_COVER,
            problem=replace(problems.vertex_cover, find=find),
            build=lambda G, k: (self.instance, self.threshold(k)),
        )
        if not (reduction := self.reduction):
            return replace(recipe, name="Your construction", forward=None, backward=None)

        @cache
        def outcome_of(cover: frozenset[Hashable]) -> Outcome:
            return reduction.steps_from_cover(cover).outcome or reduction.outcome_from_cover(cover)

        return replace(
            recipe,
            forward=lambda G, k, cover: outcome_of(frozenset(cover)),
            backward=lambda G, k, outcome: taken_vertices(reduction._gadget, outcome),
        )


def build(graph: nx.Graph, construction: Callable[..., Any], gadget: dict[str, Any]) -> Built:
    try:
        built = construction(graph, **gadget)
    except InvalidInput as error:
        if type(error) is not InvalidInput:
            raise
        raise Undefined(str(error)) from None
    except Exception as error:
        error.add_note(f"raised by the construction, on {source_text(graph)}")
        raise
    if hasattr(built, "instance") and hasattr(built, "threshold"):
        reduction = built if isinstance(built, Reduction) else None
        if reduction and not nx.utils.graphs_equal(reduction.graph, graph):
            reduction = None  # the paper's steps would speak of another graph
        return Built(as_instance(built.instance), built.threshold, reduction)
    if isinstance(built, tuple) and len(built) == 2 and callable(built[1]):
        return Built(as_instance(built[0]), built[1], None)
    raise InvalidInput("a construction must return (instance, threshold), a function of k second")
