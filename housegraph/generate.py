"""Random instances. Each takes ``(n, m, *, seed=None)``; one seed always gives one instance."""

from collections.abc import Callable

import numpy as np

from .model._errors import InvalidInput
from .model._instance import Instance
from .model._limits import MOST_CELLS, within
from .model._numbers import exact
from .model._side import whole

__all__ = [
    "FAMILIES", "binary", "correlated", "euclidean", "identical", "rankings", "ratings", "uniform",
]  # fmt: skip


def uniform(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """Independent integers from 0 to ``high``.

    >>> uniform(3, 5, seed=1) == uniform(3, 5, seed=1)
    True
    """
    return Instance(_source(n, m, seed).integers(_top(high, "high"), size=(n, m)))


def correlated(
    n: int, m: int, *, seed: int | None = None, common: int = 700, private: int = 300
) -> Instance:
    """A value of 0 to ``common`` for each house, plus 0 to ``private`` for each agent in it."""
    source = _source(n, m, seed)
    shared = source.integers(_top(common, "common"), size=m)
    return Instance(shared + source.integers(_top(private, "private"), size=(n, m)))


def ratings(n: int, m: int, *, seed: int | None = None) -> Instance:
    """A common rating of 1 to 5 for each house, plus −1, 0 or 1, kept within 1 to 5."""
    source = _source(n, m, seed)
    return Instance(np.clip(source.integers(1, 6, m) + source.integers(-1, 2, (n, m)), 1, 5))


def rankings(
    n: int, m: int, *, seed: int | None = None, top: int = 5, skew: float = 0.7
) -> Instance:
    """Each agent's ``top`` houses score ``top`` down to 1, and the rest 0.

    She draws them in turn; the k-th most popular house has the weight k^−``skew``.
    """
    source, top = _source(n, m, seed), _top(top, "top") - 1
    popularity = -float(exact(skew, "skew")) * np.log(source.permutation(m) + 1)
    places = np.argsort(-(popularity + source.gumbel(size=(n, m))), axis=1).argsort(axis=1)
    return Instance(np.maximum(top - places, 0))


def identical(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """One row of integers from 0 to ``high``, which every agent shares."""
    return Instance(np.tile(_source(n, m, seed).integers(_top(high, "high"), size=m), (n, 1)))


def binary(n: int, m: int, *, seed: int | None = None, p: float = 0.3) -> Instance:
    """Each agent approves of each house with probability ``p``."""
    if not 0 <= exact(p, "p") <= 1:
        raise InvalidInput(f"p is {p}, but must be from 0 to 1")
    return Instance(_source(n, m, seed).random((n, m)) < float(p))


def euclidean(n: int, m: int, *, seed: int | None = None, dimension: int = 2) -> Instance:
    """Agents and houses are points of the unit cube; utility falls from 1000 with distance."""
    source, dimension = _source(n, m, seed), whole(dimension, "dimension")
    axes = ((source.random((n, 1)) - source.random(m)) ** 2 for _ in range(dimension))
    return Instance(np.rint(1000 * (1 - np.sqrt(sum(axes) / dimension))).astype(np.int64))


FAMILIES: dict[str, Callable[..., Instance]] = {
    family.__name__: family
    for family in (uniform, correlated, ratings, rankings, identical, binary, euclidean)
}


def _source(n: int, m: int, seed: int | None) -> np.random.Generator:
    for name, size in (("n", n), ("m", m)):
        if not isinstance(size, int | np.integer):
            raise InvalidInput(f"{name} is {size!r}, not an integer")
    within(whole(n, "n") * whole(m, "m", least=n), MOST_CELLS, "cells")
    return np.random.default_rng(None if seed is None else whole(seed, "seed", least=0))


def _top(high: int, name: str) -> int:
    return within(whole(high, name, least=0), 2**60, f"values in {name}") + 1
