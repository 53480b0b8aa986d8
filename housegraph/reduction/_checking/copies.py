"""Each call of a user's function gets copies, so that it cannot change what anybody else sees."""

import copy
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from numbers import Number
from typing import TypeVar

import networkx as nx

from ...model._display import Frozen
from ...model._types import Unchecked

Result = TypeVar("Result")


def protected(function: Callable[..., Result]) -> Callable[..., Result]:
    """Our own functions change nothing, and are spared the copying."""
    code_of = getattr(function, "__func__", function)
    if getattr(code_of, "__globals__", {}).get("__name__", "").startswith("housegraph."):
        return function
    return partial(_on_copies, function)


def protected_list(
    function: Callable[..., Iterable[Result]], *arguments: object
) -> Iterator[Result]:
    """A user's generator may change what it has yielded, so that is copied too."""
    guarded = protected(function)
    return iter(function(*arguments)) if guarded is function else map(own_copy, guarded(*arguments))


def _on_copies(function: Callable[..., Result], *arguments: object, **options: object) -> Result:
    return function(*map(own_copy, arguments), **options)


def own_copy(thing: Unchecked) -> Unchecked:
    """A deep copy, except for what serves as a label.

    A vertex, a key or a member of a set must stay the same object, or a solution could not name it.
    So does any other inner object that is equal only to itself.
    """
    return _Copier().whole(thing)


class _Copier:
    def __init__(self) -> None:
        self._copies: dict[int, object] = {}

    def whole(self, thing: Unchecked) -> Unchecked:
        if thing is None or isinstance(thing, str | bytes | Number | frozenset | range | Frozen):
            return thing
        if id(thing) in self._copies:
            return self._copies[id(thing)]
        if isinstance(thing, tuple):
            parts = map(self._part, thing)
            return type(thing)._make(parts) if hasattr(thing, "_make") else tuple(parts)
        made = thing.copy() if isinstance(thing, nx.Graph) else copy.copy(thing)
        self._copies[id(thing)] = made
        self._fill(made, thing)
        return made

    def _fill(self, made: Unchecked, thing: Unchecked) -> None:
        """Replace the parts of a shallow copy."""
        if isinstance(thing, nx.Graph):
            on_nodes = (data for _, data in made.nodes(data=True))
            on_edges = (data for *_, data in made.edges(data=True))
            for data in (made.graph, *on_nodes, *on_edges):
                self._fill_dict(data)
            if nx.is_frozen(thing):
                nx.freeze(made)
        elif isinstance(thing, list | deque):
            for at, part in enumerate(thing):
                made[at] = self._part(part)
        elif isinstance(thing, dict):
            self._fill_dict(made)
        elif made is not thing and not hasattr(thing, "__array__"):  # an array's copy is whole
            self._fill_dict(getattr(made, "__dict__", {}))
            for name in getattr(type(thing), "__slots__", ()):
                if not name.startswith("__") and hasattr(thing, name):
                    object.__setattr__(made, name, self._part(getattr(thing, name)))

    def _fill_dict(self, data: dict[object, object]) -> None:
        for key, value in data.items():
            data[key] = self._part(value)

    def _part(self, thing: object) -> object:
        is_label = type(thing).__eq__ is object.__eq__ and not isinstance(thing, nx.Graph)
        return thing if is_label else self.whole(thing)
