"""A source problem: its oracle, its solutions and its small sources."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from ...model._conversions import is_igraph, is_networkx
from ...model._display import steady_repr
from ...model._errors import InvalidInput
from ._small_graphs import graphs_up_to
from ._sources import simple_graph

#: An input of the source problem, such as a graph. Its type is the user's choice.
Source: TypeAlias = Any
#: A solution of the source problem, such as a set of vertices. Its type is the user's choice.
Witness: TypeAlias = Any
#: The source problem's parameter; None for a problem that has none.
K: TypeAlias = int | None
#: k as a user's function declares it: an int, or None for a problem without a k.
GivenK: TypeAlias = Any

LONGEST_SOURCE_TEXT = 400


def as_given(source: Source) -> Source:
    return simple_graph(source) if is_igraph(source) else source


def members(source: Source) -> Iterable[Hashable]:
    if not isinstance(source, Iterable):
        raise InvalidInput(
            f"a source of type {type(source).__name__} has no members to count k by; "
            "give the Problem sizes=, a function that lists the values of k"
        )
    return source


@dataclass(frozen=True, repr=False)
class Problem:
    """A decision problem: has the source a solution for k?

    Args:
        name: What reports call it.
        find: ``find(source, k)`` gives a solution, or None if there is none. If it raises
            ``TimeoutError``, that k is undecided.
        accepts: ``accepts(source, k, solution)`` says whether it is one.
        items: ``items(source)`` lists the things of which a solution is a set. By default they
            are the source's own members, such as a graph's vertices.
        sources: ``sources(size)`` gives all small sources, smallest first; by default graphs.
        read: ``read(source)`` checks a source, and gives the form that the other functions get.
        sizes: ``sizes(source)`` gives the values of k; ``[None]`` is a problem without a k. By
            default k runs from 1 to the number of items.
        solutions: ``solutions(source, k)`` lists the solutions, which may be of any type. Without
            it they are looked for among the sets of items.

    Examples:
        >>> def halves(numbers, k):
        ...     return [at for at in range(len(numbers)) if sum(numbers[:at]) == sum(numbers[at:])]
        >>> Problem("Even Cut", lambda numbers, k: next(iter(halves(numbers, k)), None),
        ...         lambda numbers, k, at: at in halves(numbers, k),
        ...         sizes=lambda numbers: [None], solutions=halves)
        <Problem: Even Cut>
    """

    name: str
    find: Callable[[Source, GivenK], Witness | None]
    accepts: Callable[[Source, GivenK, Witness], bool]
    _: KW_ONLY
    items: Callable[[Source], Iterable[Hashable]] = members
    sources: Callable[[int], Iterable[Source]] = graphs_up_to
    read: Callable[[Source], Source] = as_given
    sizes: Callable[[Source], Iterable[K]] | None = None
    solutions: Callable[[Source, GivenK], Iterable[Witness]] | None = None

    def __post_init__(self) -> None:
        required = ("find", "accepts", "items", "sources", "read")
        require_functions(self, required, optional=("sizes", "solutions"))

    def __repr__(self) -> str:
        return f"<Problem: {self.name}>"


def source_text(source: Source) -> str:
    """Enough to type a small source in again."""
    text = steady_repr(source)
    if is_networkx(source):
        text = f"vertices {steady_repr(list(source))}, edges {steady_repr(list(source.edges))}"
    return text if len(text) <= LONGEST_SOURCE_TEXT else text[:LONGEST_SOURCE_TEXT] + "…"


def require_functions(owner: object, required: Iterable[str], optional: Iterable[str]) -> None:
    given = [name for name in optional if getattr(owner, name) is not None]
    for name in (*required, *given):
        value = getattr(owner, name)
        if not callable(value):
            raise InvalidInput(f"{name} must be a function, not {value!r:.60}")
