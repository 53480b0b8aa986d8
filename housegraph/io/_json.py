"""JSON: our format, nested lists, dicts of dicts, and fairpyx's."""

import json
import math
import re
from collections import Counter
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..model._errors import InvalidInput
from ..model._fairpyx import warn_unhonoured
from ..model._instance import Instance
from ..model._limits import MOST_CELLS, MOST_DIGITS, MOST_NESTING, MOST_TABLE_DIGITS, within
from ..model._numbers import FLOAT_DIGITS, Exact, decimal_text, number_text, ratio, simplify
from ..model._outcome import Outcome, Solution
from ._files import located
from ._spelling import common_denominator, digits_of, plain_ratio, read_number

FORMAT = "housegraph"
VERSION = 1
STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def parse(text: str) -> Any:
    """Decimals are read as fractions, so that they stay exact."""
    bare = STRING.sub("", text)
    within(bare.count(","), MOST_CELLS, "values")
    brackets = np.frombuffer(bare.encode(errors="ignore").translate(None, NOT_BRACKETS), np.uint8)
    within(len(brackets), MOST_CELLS // 2, "brackets")
    depth = np.cumsum(np.where(brackets & 2, 1, -1), dtype=np.int32)  # only [ and { have that bit
    within(int(depth.max(initial=0)), MOST_NESTING, "levels of nesting")
    digits = 0

    def decimal(token: str) -> Fraction:
        nonlocal digits
        over, under = plain_ratio(token)
        digits = within(digits + digits_of(over * under), MOST_TABLE_DIGITS, "digits in the file")
        return Fraction(over, under)

    try:
        return json.loads(text, parse_float=decimal, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidInput(f"{place}: not valid JSON: {error.msg}") from None
    except InvalidInput:
        raise
    except ValueError:  # Python's own limit on the digits of an integer
        within(max(map(len, re.findall("[0-9]+", bare))), MOST_DIGITS, "digits in a number")
        raise


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InvalidInput(f"the key {key!r:.60} is a duplicate")
    return result


def is_ours(document: Any) -> bool:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        return False
    if (version := document.get("version")) != VERSION:
        raise InvalidInput(
            f"the format's version is {version!r:.20}, and this housegraph reads version {VERSION}"
        )
    return True


def json_arguments(document: Any) -> dict[str, Any]:
    """The arguments of the instance in a parsed document."""
    if is_ours(document):
        document = field(document, "instance", dict)
    if not isinstance(document, dict | list):
        raise InvalidInput("the JSON holds a single value, not a table of utilities")
    if isinstance(document, dict) and "valuations" in _table_keys(document):
        return _from_fairpyx(document)
    if isinstance(document, list) or "utilities" not in _table_keys(document):
        return {"utilities": _utilities(document)}
    arguments = {"utilities": _utilities(document["utilities"])}
    for key in ("agents", "houses"):
        if document.get(key) is not None:
            arguments[key] = [decode_label(label) for label in field(document, key, list)]
    for key, kinds in (("agent_counts", list | dict), ("house_counts", list | dict), ("unit", str)):
        if document.get(key) is not None:
            arguments[key] = field(document, key, kinds)
    known = {*arguments, "floats", "unit", "agent_counts", "house_counts", "agents", "houses"}
    if unknown := set(document) - known:
        raise InvalidInput(f"the key {min(unknown)!r:.60} is not one of {', '.join(sorted(known))}")
    return arguments | {"floats": document.get("floats") is True}


def _table_keys(document: Any) -> list[str]:
    """The keys that hold a table; an agent may be called "utilities" too."""
    return [
        key
        for key, table in (document.items() if isinstance(document, dict) else ())
        if isinstance(table, list | dict)
        and any(isinstance(row, list | dict) for row in _members(table))
    ]


def _members(table: Any) -> Any:
    return table.values() if isinstance(table, dict) else table


def field(document: Any, key: str, kind: Any = object) -> Any:
    if not isinstance(document, dict) or key not in document:
        raise InvalidInput(f"the key {key!r} is absent")
    if not isinstance(document[key], kind):
        raise InvalidInput(f"the key {key!r} cannot hold {document[key]!r:.60}")
    return document[key]


def _utilities(table: Any) -> Any:
    """The same table with numbers in place of strings, once it is known to be within limits."""
    if not isinstance(table, list | dict):
        raise InvalidInput(f"the utilities are {table!r:.60}, not a table")
    rows = [row for row in _members(table) if isinstance(row, list | dict)]
    keys = {key for row in rows if isinstance(row, dict) for key in row}
    cells = within(len(rows) * max([len(keys), *map(len, rows)]), MOST_CELLS, "cells")
    denominators, longest = set(), 0
    for number, row in enumerate(rows, 1):
        if set(map(type, _members(row))) == {int}:
            longest = max(longest, digits_of(max(map(abs, _members(row)))))
            continue
        for key in row if isinstance(row, dict) else range(len(row)):
            if isinstance(row[key], str):
                with located(f"row {number}, {key if isinstance(key, str) else key + 1!r:.60}"):
                    row[key] = read_number(row[key])
            if isinstance(row[key], int | Fraction):
                denominators.add(row[key].denominator)
                longest = max(longest, digits_of(row[key].numerator))
                within(longest * cells, 2 * MOST_TABLE_DIGITS, "digits in the table")
    within(longest, 2 * MOST_DIGITS, "digits in a number")
    scale = common_denominator(denominators)
    within(digits_of(scale) * cells, MOST_TABLE_DIGITS, "digits in the table")
    if isinstance(table, list) and rows and all(isinstance(row, dict) for row in table):
        return {f"a{number}": row for number, row in enumerate(table, 1)}
    return table


def _from_fairpyx(document: dict[str, Any]) -> dict[str, Any]:
    def neutral(key: str, value: Any) -> bool:
        members = _members(value) if isinstance(value, list | dict) else [value]
        ones = key in ("agent_capacities", "agent_entitlements")
        return all(member == 1 if ones else not member for member in members)

    known = ("valuations", "item_capacities", "agents", "items")
    warn_unhonoured(k for k, value in document.items() if k not in known and not neutral(k, value))
    arguments = {"utilities": _utilities(document["valuations"])}
    for key, name in (("agents", "agents"), ("items", "houses")):
        if document.get(key) is not None:
            arguments[name] = [decode_label(label) for label in field(document, key, list)]
    counts = document.get("item_capacities")
    rows = list(_members(arguments["utilities"]))
    if isinstance(counts, dict) and all(isinstance(row, dict) for row in rows):
        arguments.setdefault("houses", list({key: 0 for row in (*rows, counts) for key in row}))
    return arguments | {"house_counts": counts}


def decode_number(value: Any, what: str) -> Exact:
    with located(what):
        if isinstance(value, str):
            return read_number(value)
        if type(value) not in (int, Fraction):
            raise InvalidInput(f"{value!r:.60} is not a number")
    return simplify(value)


def encode_number(value: Exact) -> int | float | str:
    """A JSON number where a reader's floats keep every digit; otherwise a string such as "1/3"."""
    within(max(map(digits_of, value.as_integer_ratio())), MOST_DIGITS, "digits to write")
    if value.denominator == 1:
        return value.numerator
    decimal = decimal_text(value)
    if decimal and len(decimal) < 300 and len(Decimal(decimal).as_tuple().digits) <= FLOAT_DIGITS:
        return float(decimal)
    return number_text(value)


def encode_label(label: Hashable) -> Any:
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


def decode_label(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(decode_label, value))
    if isinstance(value, dict):
        if "fraction" in value:
            return Fraction(decode_number(value["fraction"], "a label"))
        return frozenset(map(decode_label, field(value, "set", list)))
    return float(value) if isinstance(value, Fraction) and abs(value) < 2**1024 - 2**970 else value


def label_from_text(text: str) -> Hashable:
    return decode_label(parse(text))


def encoded_utilities(instance: Instance) -> list[list[Any]]:
    rows = instance._units.tolist()
    if instance._scale == 1 and instance._units.dtype != object:
        return rows
    return [[encode_number(ratio(units, instance._scale)) for units in row] for row in rows]


def instance_document(instance: Instance) -> dict[str, Any]:
    body = {
        "agents": [encode_label(label) for label in instance.agents],
        "houses": [encode_label(label) for label in instance.houses],
        "agent_counts": None if instance._agents.single else instance._agents.counts.tolist(),
        "house_counts": None if instance._houses.single else instance._houses.counts.tolist(),
        "unit": instance.unit,
        "floats": instance._floats or None,
        "utilities": encoded_utilities(instance),
    }
    body = {key: value for key, value in body.items() if value is not None}
    return {"format": FORMAT, "version": VERSION, "instance": body}


def outcome_document(outcome: Outcome) -> dict[str, Any]:
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    for key in ("total", "largest", "welfare"):
        document[key] = encode_number(getattr(outcome, f"_{key}"))
    if isinstance(outcome, Solution):
        document["lower_bound"] = encode_number(outcome._bound)
        for key in ("optimal", "method", "objective", "efficient", "stopped"):
            document[key] = getattr(outcome, key)
    document["assignments"] = [
        {
            "agent": encode_label(row.agent),
            "house": encode_label(row.house),
            "count": row.count,
            "subsidy": encode_number(holding.subsidy),
        }
        for row, holding in zip(outcome.assignments, outcome._holdings, strict=True)
    ]
    return document | instance_document(outcome.instance)


def json_assignments(document: Any) -> list[list[Any]]:
    rows = []
    for number, row in enumerate(field(document, "assignments", list), 1):
        with located(f"assignment {number}"):
            if isinstance(row, list) and len(row) == 4:
                row = dict(zip(("agent", "house", "count", "subsidy"), row, strict=True))
            labels = [decode_label(field(row, key)) for key in ("agent", "house")]
            subsidy = decode_number(field(row, "subsidy"), "the subsidy")
            rows.append([*labels, decode_number(row.get("count", 1), "the count"), subsidy])
    return rows


def dumps(value: Any, depth: int = 0) -> str:
    """JSON with one row of a table to a line."""
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, dict) and depth < 2:
        items = [f"{json.dumps(key)}: {dumps(item, depth + 1)}" for key, item in value.items()]
        return "{" + indent + f",{indent}".join(items) + indent[:-1] + "}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[" + indent + f",{indent}".join(map(json.dumps, value)) + indent[:-1] + "]"
    return json.dumps(value)
