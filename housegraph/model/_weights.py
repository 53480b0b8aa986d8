"""The agents' weights: checking them, and whole numbers to compute with."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ._errors import InvalidInput
from ._numbers import Exact, exact, is_absent
from ._side import Side
from ._types import Unchecked

PER_WEIGHT = ("Envy", "per unit of weight")  # a fact below a printed table


class Weights(NamedTuple):
    """To divide by agent i's weight is to multiply by ``factors[i] / scale``."""

    values: tuple[Exact, ...]
    factors: tuple[int, ...]
    scale: int


def unequal_weights(values: Sequence[Exact]) -> Weights | None:
    """None if all are equal, which is the paper's model."""
    if len(set(values)) == 1:
        return None
    scale = math.lcm(*(weight.numerator for weight in values))
    factors = tuple(scale // weight.numerator * weight.denominator for weight in values)
    return Weights(tuple(values), factors, scale)


def read_weights(given: Unchecked, agents: Side) -> list[Exact]:
    """From a sequence in the agents' order, or a dict by label."""
    if hasattr(given, "to_dict"):
        given = given.to_dict()
    if isinstance(given, Mapping):
        values = [None] * agents.size
        for label, value in given.items():
            values[agents.position(label)] = value
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes | set | frozenset):
        values = list(given)
    else:
        raise InvalidInput(f"weights must be a list or a dict by agent, not {given!r:.60}")
    if len(values) != agents.size:
        fault = f"{len(values)} weights were given for {agents.size} agents"
        if len(values) < agents.size:
            fault += f", so {agents.name(len(values))} has none"
        raise InvalidInput(fault)
    return [checked_weight(value, agents.name(at)) for at, value in enumerate(values)]


def checked_weight(value: object, agent: str) -> Exact:
    if is_absent(value):
        raise InvalidInput(f"{agent} has no weight")
    weight = exact(value, f"the weight of {agent}")
    if weight <= 0:
        raise InvalidInput(f"the weight of {agent} is {value}, but must be above 0")
    return weight
