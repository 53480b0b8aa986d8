"""A source problem, and a reduction from it with both directions of its proof."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from ..model._conversions import is_igraph, is_networkx
from ..model._errors import InvalidInput
from ..model._outcome import Outcome
from ..model._types import Allocation, InstanceLike, NumberLike
from ._small_graphs import graphs_up_to
from ._source import simple_graph

if TYPE_CHECKING:
    from ._examine import Examination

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
        find: ``find(source, k)`` gives a solution, or None if there is none.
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
        _require_functions(self, required, optional=("sizes", "solutions"))

    def __repr__(self) -> str:
        return f"<Problem: {self.name}>"


@dataclass(frozen=True, repr=False)
class Recipe:
    """The claim that a source has a solution for k exactly when a threshold of subsidy is enough.

    Args:
        name: What reports call it.
        problem: The source problem, such as ``problems.clique``.
        build: ``build(source, k)`` gives ``(instance, threshold)``.
        forward: ``forward(source, k, solution)`` gives an envy-free outcome within the
            threshold, or an allocation, which gets its least subsidies.
        backward: ``backward(source, k, outcome)`` gives a solution, from any such outcome.
        applies: ``applies(source, k)`` says where the claim is made; by default everywhere.

    Examples:
        >>> from dataclasses import replace
        >>> import housegraph as hg
        >>> replace(hg.reduction.RECIPES["clique"], name="small k", applies=lambda G, k: k == 2)
        <Recipe: small k, from Clique>
    """

    name: str
    problem: Problem
    build: Callable[[Source, GivenK], tuple[InstanceLike, NumberLike]]
    _: KW_ONLY
    forward: Callable[[Source, GivenK, Witness], Outcome | Allocation] | None = None
    backward: Callable[[Source, GivenK, Outcome], Witness] | None = None
    applies: Callable[[Source, GivenK], bool] | None = None
    # A recipe with a written proof adds its steps here. ``replace`` does not copy this field,
    # so a recipe with any part changed is examined without that proof.
    _examiner: Callable[[Source], Examination] | None = field(
        default=None, init=False, compare=False
    )

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem):
            raise InvalidInput(
                f"expected a Problem, such as problems.clique, not {self.problem!r:.60}"
            )
        _require_functions(self, ("build",), optional=("forward", "backward", "applies"))

    def __repr__(self) -> str:
        return f"<Recipe: {self.name}, from {self.problem.name}>"


def source_text(source: Source) -> str:
    """Enough to type a small source in again."""
    text = repr(source)
    if is_networkx(source):
        text = f"vertices {list(source)}, edges {list(source.edges)}"
    return text if len(text) <= LONGEST_SOURCE_TEXT else text[:LONGEST_SOURCE_TEXT] + "…"


def for_k(k: K) -> str:
    """The end of a message; nothing for a problem without a k."""
    return "" if k is None else f" for k = {k}"


def _require_functions(owner: object, required: Iterable[str], optional: Iterable[str]) -> None:
    given = [name for name in optional if getattr(owner, name) is not None]
    for name in (*required, *given):
        value = getattr(owner, name)
        if not callable(value):
            raise InvalidInput(f"{name} must be a function, not {value!r:.60}")
