"""Random instances. Each takes ``(n, m, *, seed=None)``; one seed always gives one instance."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .model._errors import InvalidInput
from .model._instance import Instance
from .model._limits import MOST_CELLS, within
from .model._numbers import Array, exact
from .model._side import whole

__all__ = [
    "FAMILIES", "binary", "common_ranking", "correlated", "euclidean", "identical", "rankings",
    "ratings", "single_peaked", "uniform",
]  # fmt: skip


def uniform(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """Draw each utility independently.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        high: The utilities are integers from 0 to this.

    Returns:
        The instance.

    Examples:
        >>> uniform(2, 4, seed=0).utilities
        [[851, 637, 511, 270], [308, 41, 75, 16]]
    """
    return Instance(_source(n, m, seed).integers(_top(high, "high"), size=(n, m)))


def correlated(
    n: int, m: int, *, seed: int | None = None, common: int = 700, private: int = 300
) -> Instance:
    """Draw a value for each house on which all agree, and add a private one for each agent.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        common: A house's value is an integer from 0 to this.
        private: An agent's own part is an integer from 0 to this.

    Returns:
        The instance.

    Examples:
        >>> correlated(2, 4, seed=0).utilities
        [[688, 458, 380, 193], [648, 690, 553, 463]]
    """
    source = _source(n, m, seed)
    shared = source.integers(_top(common, "common"), size=m)
    return Instance(shared + source.integers(_top(private, "private"), size=(n, m)))


def ratings(n: int, m: int, *, seed: int | None = None) -> Instance:
    """Draw a rating from 1 to 5 for each house, from which each agent differs by at most 1.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.

    Returns:
        The instance.

    Examples:
        >>> ratings(2, 4, seed=0).utilities
        [[4, 3, 2, 1], [4, 5, 3, 3]]
    """
    source = _source(n, m, seed)
    return Instance(np.clip(source.integers(1, 6, m) + source.integers(-1, 2, (n, m)), 1, 5))


def rankings(
    n: int, m: int, *, seed: int | None = None, top: int = 5, skew: float = 0.7
) -> Instance:
    """Let each agent draw her best few houses in turn, the popular ones more often.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        top: How many she lists. They score from this down to 1, and the rest 0.
        skew: The k-th most popular house is drawn with the weight 1 / k ** skew.

    Returns:
        The instance.

    Examples:
        >>> rankings(2, 4, seed=0).utilities
        [[4, 5, 3, 2], [3, 4, 5, 2]]
    """
    source = _source(n, m, seed)
    top = _top(top, "top") - 1
    popularity = -float(exact(skew, "skew")) * np.log(source.permutation(m) + 1)
    places = np.argsort(-(popularity + source.gumbel(size=(n, m))), axis=1).argsort(axis=1)
    return Instance(np.maximum(top - places, 0))


def identical(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """Draw one row of utilities, which every agent shares (Section 4.2).

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        high: The utilities are integers from 0 to this.

    Returns:
        The instance.

    Examples:
        >>> identical(2, 4, seed=0).utilities
        [[851, 637, 511, 270], [851, 637, 511, 270]]
    """
    return Instance(np.tile(_source(n, m, seed).integers(_top(high, "high"), size=m), (n, 1)))


def binary(n: int, m: int, *, seed: int | None = None, p: float = 0.3) -> Instance:
    """Let each agent approve of each house by chance, for a utility of 1 or else 0.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        p: The chance of approval.

    Returns:
        The instance.

    Examples:
        >>> binary(2, 4, seed=0).utilities
        [[0, 1, 1, 1], [0, 0, 0, 0]]
    """
    if not 0 <= exact(p, "p") <= 1:
        raise InvalidInput(f"p is {p}, but must be from 0 to 1")
    return Instance(_source(n, m, seed).random((n, m)) < float(p))


def euclidean(n: int, m: int, *, seed: int | None = None, dimension: int = 2) -> Instance:
    """Draw agents and houses as points of a unit cube. Utility falls from 1000 with distance.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        dimension: The cube's dimension.

    Returns:
        The instance.

    Examples:
        >>> euclidean(2, 4, seed=0).utilities
        [[576, 504, 807, 531], [792, 769, 611, 314]]
    """
    source = _source(n, m, seed)
    dimension = whole(dimension, "dimension")
    axes = ((source.random((n, 1)) - source.random(m)) ** 2 for _ in range(dimension))
    return Instance(np.rint(1000 * (1 - np.sqrt(sum(axes) / dimension))).astype(np.int64))


def common_ranking(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """Let all agents rank the houses alike, from the first to the last, with their own utilities.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        high: An agent's utilities are different integers from 0 to this, or to m − 1 if that is
            more.

    Returns:
        The instance.

    Examples:
        >>> common_ranking(2, 4, seed=0).utilities
        [[848, 636, 511, 270], [813, 650, 175, 16]]
    """
    return Instance(_falling_rows(_source(n, m, seed), n, m, high))


def single_peaked(n: int, m: int, *, seed: int | None = None, high: int = 1000) -> Instance:
    """Put the houses on a line, in order. Each agent's utility falls to both sides of her peak.

    The peak is any house with equal chance, and so is each way to interleave its two sides.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        seed: The same seed gives the same instance; by default each call gives another.
        high: An agent's utilities are different integers from 0 to this, or to m − 1 if that is
            more.

    Returns:
        The instance.

    Examples:
        >>> single_peaked(2, 4, seed=0).utilities
        [[270, 636, 848, 511], [650, 813, 175, 16]]
    """
    source = _source(n, m, seed)
    rows = []
    for falling in _falling_rows(source, n, m, high):
        is_left = source.permutation(m - 1) < source.integers(m)
        peak, others = falling[:1], falling[1:]
        rows.append(np.concatenate([others[is_left][::-1], peak, others[~is_left]]))
    return Instance(np.array(rows))


def _falling_rows(source: np.random.Generator, n: int, m: int, high: int) -> Array:
    values = max(_top(high, "high"), m)
    return np.array([np.sort(source.choice(values, m, replace=False))[::-1] for _ in range(n)])


FAMILIES: dict[str, Callable[..., Instance]] = {
    family.__name__: family
    for family in (
        uniform, correlated, ratings, rankings, identical, binary, euclidean, common_ranking,
        single_peaked,
    )
}  # fmt: skip


def _source(n: int, m: int, seed: int | None) -> np.random.Generator:
    for name, size in (("n", n), ("m", m)):
        if not isinstance(size, int | np.integer):
            raise InvalidInput(f"{name} is {size!r}, not an integer")
    within(whole(n, "n") * whole(m, "m", least=n), MOST_CELLS, "cells")
    return np.random.default_rng(None if seed is None else whole(seed, "seed", least=0))


def _top(high: int, name: str) -> int:
    return within(whole(high, name, least=0), 2**60, f"values in {name}") + 1
