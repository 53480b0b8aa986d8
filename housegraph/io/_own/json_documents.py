"""Instances and outcomes as JSON documents of our format."""

import json
import math
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ...model._errors import InvalidInput
from ...model._features import NETWORK, WEIGHTS
from ...model._instance import Instance
from ...model._least_envy import LeastEnvy
from ...model._limits import MOST_DIGITS, within
from ...model._network import is_mutual
from ...model._numbers import FLOAT_DIGITS, Array, Exact, decimal_text, number_text, ratio
from ...model._outcome import Outcome, Solved
from ...model._view import View, numbers_of, view
from .._text.spelling import digits_of
from .json import FORMAT, Json


def encode_number(value: Exact) -> int | float | str:
    """A JSON number where a reader's floats keep every digit; otherwise a string such as "1/3"."""
    within(max(map(digits_of, value.as_integer_ratio())), MOST_DIGITS, "digits to write")
    if value.denominator == 1:
        return value.numerator
    decimal = decimal_text(value)
    if decimal and len(decimal) < 300 and len(Decimal(decimal).as_tuple().digits) <= FLOAT_DIGITS:
        return float(decimal)
    return number_text(value)


def encode_label(label: Hashable) -> Json:
    if label is None or isinstance(label, str | int):
        return label
    if isinstance(label, float) and math.isfinite(label):
        return label
    if isinstance(label, np.generic) and isinstance(label.item(), str | int | float):
        return encode_label(label.item())
    if isinstance(label, tuple):
        return [encode_label(part) for part in label]
    if isinstance(label, frozenset):
        return {"set": sorted((encode_label(part) for part in label), key=repr)}
    if isinstance(label, Fraction):
        return {"fraction": str(label)}
    raise InvalidInput(
        f"the label {label!r:.60} cannot be saved; use text, numbers, tuples or frozensets"
    )


def encoded_utilities(instance: Instance) -> list[list[Json]]:
    numbers = numbers_of(instance)
    units = numbers.cells.scaled.units
    rows = units.tolist()
    if numbers.scale != 1 or units.dtype == object:
        rows = [[encode_number(ratio(value, numbers.scale)) for value in row] for row in rows]
    if numbers.barred is not None:
        for i, h in np.argwhere(numbers.barred).tolist():
            rows[i][h] = "-inf"
    return rows


def _encoded_network(arcs: Array) -> dict[str, Json]:
    if is_mutual(arcs):
        return {"edges": arcs[arcs[:, 0] < arcs[:, 1]].tolist()}
    return {"arcs": arcs.tolist()}


def _version(numbers: View) -> int:
    """The lowest that can hold the instance, so that as many releases as possible read it."""
    if numbers.weights:
        return 4
    if numbers.arcs is not None:
        return 3
    return 1 if numbers.barred is None else 2


def instance_document(instance: Instance) -> dict[str, Json]:
    numbers = view(instance, NETWORK, WEIGHTS)
    body = {
        "agents": [encode_label(label) for label in instance.agents],
        "houses": [encode_label(label) for label in instance.houses],
        "agent_counts": None if numbers.agents.single else numbers.agents.counts.tolist(),
        "house_counts": None if numbers.houses.single else numbers.houses.counts.tolist(),
        "unit": instance.unit,
        "floats": numbers.floats or None,
        "network": None if numbers.arcs is None else _encoded_network(numbers.arcs),
        "weights": numbers.weights and list(map(encode_number, numbers.weights.values)),
        "utilities": encoded_utilities(instance),
    }
    body = {key: value for key, value in body.items() if value is not None}
    document: dict[str, Json] = {
        "format": FORMAT,
        "version": _version(numbers),
        "instance": body,
    }
    places = numbers.cells.places
    if places is not None:
        document["places"] = [[[h, p] for h, p in enumerate(row) if p] for row in places.tolist()]
    return document


def outcome_document(outcome: Outcome) -> dict[str, Json]:
    document: dict[str, Json] = {"format": FORMAT, "version": None}  # the instance has it
    amounts = numbers_of(outcome)
    for key in ("total", "largest", "welfare"):
        document[key] = encode_number(getattr(amounts, key))
    if isinstance(outcome, LeastEnvy):
        document["envy"] = encode_number(amounts.value)
    if isinstance(outcome, Solved):
        document["lower_bound"] = encode_number(amounts.bound)
        aim = "measure" if isinstance(outcome, LeastEnvy) else "objective"
        for key in ("optimal", "method", aim, "efficient", "stopped"):
            document[key] = getattr(outcome, key)
        if outcome.then:
            document["then"] = outcome.then
    document["assignments"] = [
        {
            "agent": encode_label(row.agent),
            "house": encode_label(row.house),
            "count": row.count,
            "subsidy": encode_number(holding.subsidy),
        }
        for row, holding in zip(outcome.assignments, amounts.holdings, strict=True)
    ]
    return document | instance_document(outcome.instance)


def dumps(value: Json, depth: int = 0) -> str:
    """JSON with one row of a table to a line."""
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, dict) and depth < 2:
        items = [f"{json.dumps(key)}: {dumps(item, depth + 1)}" for key, item in value.items()]
        return "{" + indent + f",{indent}".join(items) + indent[:-1] + "}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[" + indent + f",{indent}".join(map(json.dumps, value)) + indent[:-1] + "]"
    return json.dumps(value)
