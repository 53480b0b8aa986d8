"""Reading JSON: our format, nested lists, dicts of dicts, and fairpyx's."""

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from ...model._errors import InvalidInput
from ...model._fairpyx import warn_unhonoured
from ...model._limits import MOST_CELLS, MOST_DIGITS, MOST_NESTING, MOST_TABLE_DIGITS, within
from ...model._numbers import Array, Exact, simplify
from ...model._side import Side
from ...model._utilities import Cells, labelled_table, scale_table
from ...model._weights import read_weights
from .._tables.grid import Grid, GridBuilder
from .._text.files import located
from .._text.spelling import (
    common_denominator,
    digits_of,
    one_spelling_each,
    plain_ratio,
    read_number,
    read_utility,
)

#: A part of a file, whose form is checked as it is used.
Json: TypeAlias = Any
#: A parsed file.
Document: TypeAlias = list[Json] | dict[Json, Json]

FORMAT = "housegraph"
VERSIONS = (1, 2, 3, 4)  # 2 adds unacceptable houses, 3 a network, and 4 weights
COUNTS = list | dict | int
STRING = re.compile(r'"(?:[^"\\]++|\\.|(?!))*+"?')
NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def parse(text: str) -> Json:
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


def _without_duplicates(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InvalidInput(f"the key {key!r:.60} is a duplicate")
    return result


def with_one_spelling(document: Document) -> Document:
    """Labels that differ only by the kind of space or by normal form become one.

    Our own files are left alone, since they hold whatever labels their instance had.
    """

    def texts(part: object) -> Iterator[str]:
        if isinstance(part, str):
            yield part
        elif isinstance(part, list | dict):
            for member in [*part, *part.values()] if isinstance(part, dict) else part:
                if isinstance(member, str | list | dict):
                    yield from texts(member)

    def respelled(part: Json) -> Json:
        if isinstance(part, dict):
            return _without_duplicates([(respelled(k), respelled(v)) for k, v in part.items()])
        if isinstance(part, list):
            return list(map(respelled, part))
        return spellings.get(part, part) if isinstance(part, str) else part

    spellings = {} if is_ours(document) else one_spelling_each(texts(document))
    return respelled(document) if spellings else document


def is_ours(document: Json) -> bool:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        return False
    version = document.get("version")
    if version not in VERSIONS:
        raise InvalidInput(
            f"the format's version is {version!r:.20}, and this release reads 1 to {VERSIONS[-1]}"
        )
    return True


def instance_arguments(
    document: Json, missing: Json = None, transpose: bool = False
) -> dict[str, Json]:
    """The arguments of the instance in a parsed document."""
    arguments, table, rows, columns = _labelled(document, transpose)
    scaled, _, barred = scale_table(table, rows, columns, missing)
    scaled = scaled._replace(floats=arguments.pop("floats", False) or scaled.floats)
    places = _places(document, table.shape) if is_ours(document) and not transpose else None
    return arguments | {"utilities": Cells(scaled, places, barred)}


def plain_rows(document: Json) -> list[Json] | None:
    """The agents' lists or dicts, if the document holds nothing else."""
    if is_ours(document) or {"utilities", "valuations"} & set(_table_keys(document)):
        return None
    rows = list(_members(document))
    return rows if all(isinstance(row, list | dict) for row in rows) else None


def choices_in(document: Json, blank: Iterable[str]) -> Json:
    """The lists with text for the houses' ids, as in every other file."""
    gaps = set(map(str, blank))

    def text(entry: Json) -> Json:
        if isinstance(entry, list):
            return list(map(text, entry))
        if isinstance(entry, dict):
            raise InvalidInput(f"a ranking is a list of houses, best first; {entry!r:.60} is not")
        name = "" if entry is None or entry != entry else str(entry).strip()
        return None if name in gaps else name

    if isinstance(document, list):
        return text(document)
    return {agent: text(row) for agent, row in document.items()}


def as_grid(document: Json) -> tuple[Grid, dict[str, Json]]:
    """The table with a header and labels, and the counts and the unit."""
    arguments, table, rows, columns = _labelled(document, False)
    builder = GridBuilder()
    builder.add(0, ["name", *map(str, columns.labels)])
    for number, (label, row) in enumerate(zip(rows.labels, table.tolist(), strict=True), 1):
        builder.add(number, [str(label), *("" if x is None else str(x) for x in row)])
    if "network" in arguments:
        arguments["network"] = nx.relabel_nodes(arguments["network"], str)
    kept = ("agent_counts", "house_counts", "unit", "network", "weights")
    return builder.grid(None), {key: arguments[key] for key in kept if key in arguments}


def _labelled(document: Json, transpose: bool) -> tuple[dict[str, Json], Array, Side, Side]:
    arguments = _given(document)
    _refuse_nested(arguments["utilities"])
    table, agents, houses = labelled_table(
        arguments["utilities"], arguments.get("agents"), arguments.get("houses")
    )
    if transpose:
        table, agents, houses = table.T, houses, agents
    rows = Side("agent", table.shape[0], agents, None)
    columns = Side("house", table.shape[1], houses, None)
    if not table.size:
        raise InvalidInput("the table is empty")
    if "weights" in arguments:
        if transpose:
            raise InvalidInput("its weights are those of the rows, so it cannot be transposed")
        arguments["weights"] = _weights(arguments["weights"], rows)
    if "network" in arguments:
        if transpose:
            raise InvalidInput("its network is among the rows, so it cannot be transposed")
        arguments["network"] = _network(arguments["network"], rows)
    return arguments | {"agents": agents, "houses": houses}, table, rows, columns


def _refuse_nested(utilities: Json) -> None:
    rows = (row for row in _members(utilities) if isinstance(row, dict | list))
    for row in islice(rows, 20):
        if any(isinstance(cell, dict) for cell in _members(row)):
            raise InvalidInput(
                "the JSON is nested too deeply. We read JSON of the forms "
                "{agent: {house: utility}} and {agent: [houses, best first]}, a list of such rows, "
                "or an object with the key 'utilities' "
                "and perhaps 'agents', 'houses' and 'house_counts'"
            )


def _network(given: dict[str, Json], agents: Side) -> nx.Graph:
    """It is stored as pairs of rows, under the key "edges" or "arcs"."""
    key = "arcs" if "arcs" in given else "edges"
    pairs = field(given, key, list)
    if len(given) > 1:
        raise InvalidInput("the key 'network' must hold either 'edges' or 'arcs', and no more")
    graph = nx.empty_graph(agents.labels, nx.DiGraph if key == "arcs" else nx.Graph)
    for pair in pairs:
        is_pair = isinstance(pair, list) and len(pair) == 2
        if not (is_pair and all(type(row) is int and 0 <= row < agents.size for row in pair)):
            raise InvalidInput(
                f"the network has {pair!r:.60}, which is not two rows from 0 to {agents.size - 1}"
            )
        graph.add_edge(*map(agents.label, pair))
    return graph


def _weights(given: Document, agents: Side) -> list[Exact]:
    """A list in the order of the rows, or an object by label. A weight may be text, as "1/3" is."""

    def decoded(weight: Json) -> Json:
        return decode_number(weight, "a weight") if isinstance(weight, str) else weight

    if isinstance(given, dict):
        return read_weights({agent: decoded(each) for agent, each in given.items()}, agents)
    return read_weights(list(map(decoded, given)), agents)


def _places(document: dict[str, Json], shape: tuple[int, ...]) -> Array | None:
    if "places" not in document:
        return None
    places, rows = np.zeros(shape, np.uint32), field(document, "places", list)
    try:
        for row, pairs in zip(places, rows, strict=True):
            for house, place in pairs:
                row[house] = place
    except (TypeError, ValueError, IndexError, OverflowError):
        raise InvalidInput(
            "the key 'places' must hold [house, place] pairs for each agent"
        ) from None
    return places


def _given(document: Json) -> dict[str, Json]:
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
    others = {"agent_counts": COUNTS, "house_counts": COUNTS, "unit": str, "network": dict}
    others["weights"] = list | dict
    for key, kinds in others.items():
        if document.get(key) is not None:
            arguments[key] = field(document, key, kinds)
    known = {*arguments, *others, "floats", "agents", "houses"}
    unknown = set(document) - known
    if unknown:
        raise InvalidInput(f"the key {min(unknown)!r:.60} is not one of {', '.join(sorted(known))}")
    return arguments | {"floats": document.get("floats") is True}


def _table_keys(document: Json) -> list[str]:
    """The keys that hold a table; an agent may be called "utilities" too."""
    if not isinstance(document, dict):
        return []
    collections = {key: value for key, value in document.items() if isinstance(value, list | dict)}
    return [
        key
        for key, table in collections.items()
        if any(isinstance(row, list | dict) for row in _members(table))
    ]


def _members(table: Json) -> Json:
    return table.values() if isinstance(table, dict) else table


def field(document: Json, key: str, kind: Json = object) -> Json:
    if not isinstance(document, dict) or key not in document:
        raise InvalidInput(f"the key {key!r} is absent")
    if not isinstance(document[key], kind):
        raise InvalidInput(f"the key {key!r} cannot hold {document[key]!r:.60}")
    return document[key]


def _utilities(table: Json) -> Json:
    """A copy with numbers in place of strings, once it is known to be within limits."""
    if not isinstance(table, list | dict):
        raise InvalidInput(f"the utilities are {table!r:.60}, not a table")
    table = _with_own_rows(table)
    rows = [row for row in _members(table) if isinstance(row, list | dict)]
    keys = {key for row in rows if isinstance(row, dict) for key in row}
    cells = within(len(rows) * max([len(keys), *map(len, rows)]), MOST_CELLS, "cells")
    denominators = set()
    longest = 0
    for number, row in enumerate(rows, 1):
        if set(map(type, _members(row))) == {int}:
            longest = max(longest, digits_of(max(map(abs, _members(row)))))
            continue
        for key in row if isinstance(row, dict) else range(len(row)):
            if isinstance(row[key], str):
                with located(f"row {number}, {key if isinstance(key, str) else key + 1!r:.60}"):
                    row[key] = read_utility(row[key])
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


def _with_own_rows(table: Document) -> Document:
    """The rows may be the caller's, who must not find them changed."""

    def own(row: object) -> object:
        return row.copy() if isinstance(row, list | dict) else row

    if isinstance(table, dict):
        return {agent: own(row) for agent, row in table.items()}
    return list(map(own, table))


def _from_fairpyx(document: dict[str, Json]) -> dict[str, Json]:
    def neutral(key: str, value: Json) -> bool:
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


def decode_number(value: Json, what: str) -> Exact:
    with located(what):
        if isinstance(value, str):
            return read_number(value)
        if type(value) not in (int, Fraction):
            raise InvalidInput(f"{value!r:.60} is not a number")
    return simplify(value)


def decode_label(value: Json) -> Hashable:
    if isinstance(value, list):
        return tuple(map(decode_label, value))
    if isinstance(value, dict):
        if "fraction" in value:
            return Fraction(decode_number(value["fraction"], "a label"))
        return frozenset(map(decode_label, field(value, "set", list)))
    fits_a_float = isinstance(value, Fraction) and abs(value) < 2**1024 - 2**970
    return float(value) if fits_a_float else value


def label_from_text(text: str) -> Hashable:
    return decode_label(parse(text))


def json_assignments(document: Json) -> list[list[Json]]:
    rows = []
    for number, row in enumerate(field(document, "assignments", list), 1):
        with located(f"assignment {number}"):
            if isinstance(row, list) and len(row) == 4:
                row = dict(zip(("agent", "house", "count", "subsidy"), row, strict=True))
            labels = [decode_label(field(row, key)) for key in ("agent", "house")]
            subsidy = decode_number(field(row, "subsidy"), "the subsidy")
            rows.append([*labels, decode_number(row.get("count", 1), "the count"), subsidy])
    return rows
