"""A source problem, and a reduction from it with both directions of its proof."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

from ..model._conversions import is_igraph, is_networkx
from ..model._errors import InvalidInput
from ._small_graphs import graphs_up_to
from ._source import simple_graph


def as_given(source: Any) -> Any:
    return simple_graph(source) if is_igraph(source) else source


def members(source: Any) -> Iterable[Hashable]:
    if not isinstance(source, Iterable):
        raise InvalidInput(
            f"a source of type {type(source).__name__} has no members to choose from; "
            "give the Problem items=, a function that lists them"
        )
    return source


@dataclass(frozen=True, repr=False)
class Problem:
    """A decision problem: has the source a solution for k?

    Args:
        find: ``find(source, k)`` gives a solution, or None if there is none.
        accepts: ``accepts(source, k, solution)`` says whether it is one.
        items: Lists what a solution chooses from; by default the source's own members, such as
            a graph's vertices. k runs from 1 to their number.
        sources: ``sources(size)`` gives all small sources, smallest first; by default graphs.
        read: Checks a source, and gives the form that the other functions get.
    """

    name: str
    find: Callable[[Any, int], Any]
    accepts: Callable[[Any, int, Any], bool]
    _: KW_ONLY
    items: Callable[[Any], Iterable[Hashable]] = members
    sources: Callable[[int], Iterable[Any]] = graphs_up_to
    read: Callable[[Any], Any] = as_given

    def __post_init__(self) -> None:
        _require_functions(self, fields(self)[1:])

    def __repr__(self) -> str:
        return f"<Problem: {self.name}>"


@dataclass(frozen=True, repr=False)
class Recipe:
    """The claim that a source has a solution for k exactly when a threshold of subsidy is enough.

    Args:
        build: ``build(source, k)`` gives ``(instance, threshold)``.
        forward: ``forward(source, k, solution)`` gives an envy-free outcome within the
            threshold, or an allocation, which gets its least subsidies.
        backward: ``backward(source, k, outcome)`` gives a solution, from any such outcome.
        applies: ``applies(source, k)`` says where the claim is made; by default everywhere.
    """

    name: str
    problem: Problem
    build: Callable[[Any, int], Any]
    _: KW_ONLY
    forward: Callable[[Any, int, Any], Any] | None = None
    backward: Callable[[Any, int, Any], Any] | None = None
    applies: Callable[[Any, int], bool] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem):
            raise InvalidInput(
                f"expected a Problem, such as problems.clique, not {self.problem!r:.60}"
            )
        given = [field for field in fields(self)[3:] if getattr(self, field.name) is not None]
        _require_functions(self, [fields(self)[2], *given])

    def __repr__(self) -> str:
        return f"<Recipe: {self.name}, from {self.problem.name}>"


def source_text(source: Any) -> str:
    """Enough to type a small source in again."""
    text = repr(source)
    if is_networkx(source):
        text = f"vertices {list(source)}, edges {list(source.edges)}"
    return text if len(text) <= 400 else text[:400] + "…"


def _require_functions(owner: Any, chosen: Iterable[Any]) -> None:
    for field in chosen:
        if not callable(value := getattr(owner, field.name)):
            raise InvalidInput(f"{field.name} must be a function, not {value!r:.60}")
