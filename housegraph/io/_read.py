"""The one way in for instances and outcomes."""

import os
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..model._checker import check
from ..model._errors import InvalidInput
from ..model._fairpyx import is_fairpyx
from ..model._instance import Instance, as_instance
from ..model._numbers import Scaled
from ..model._outcome import Outcome, Solution
from ..model._side import Side, first_few
from ..model._utilities import labelled_table, scale_table
from . import _json, _preflib
from ._files import decode, ending_of, located, name_of, read_bytes, warn
from ._grid import Grid, text_grid, workbook_grid
from ._tables import TableOptions, table_arguments, table_assignments, table_counts


def read_instance(
    path: Any,
    *,
    scoring: Any = "borda",
    missing: Any = None,
    house_counts: Any = None,
    agent_counts: Any = None,
    transpose: bool = False,
    header: bool | None = None,
    label_column: str | int | None = None,
    skip_columns: Iterable[str | int] = (),
    layout: str | None = None,
    words: Mapping[str, Any] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read a table, a workbook, JSON or a PrefLib file; docs/formats.md has the details.

    Args:
        path: A path, an open file, or ``"-"`` for standard input.
        scoring: For rankings: ``"borda"``, or scores by position such as ``[5, 4, 3, 2, 1]``.
        missing: The utility for an empty cell or an absent key.
        house_counts, agent_counts: A dict, a sequence, or the path of a two-column file.
        transpose: The rows are the houses.
        header: Whether the first row holds labels.
        label_column: The labels' column, by heading or by number from 1; False for none.
        skip_columns: Columns to leave out, by heading or by number from 1.
        layout: ``"wide"`` (agents by houses) or ``"long"`` (agent, house, value).
        words: Scores for words, such as ``{"yes": 2, "maybe": 1, "no": 0}``.
        decimal, delimiter, encoding, sheet: Found from the file unless given.

    >>> import io
    >>> read_instance(io.StringIO("name;attic;cellar\\nAnn;1,5;2")).utility("Ann", "attic")
    Fraction(3, 2)
    """
    if is_fairpyx(path):
        return Instance(path, missing=missing, house_counts=house_counts, agent_counts=agent_counts)
    given = {"agent": _counts(agent_counts), "house": _counts(house_counts)}
    with located(name_of(path)):
        content = _content(path, encoding, delimiter, sheet)
        if isinstance(content, Grid):
            options = header, label_column, skip_columns, layout, transpose, words, missing, decimal
            arguments = table_arguments(content, TableOptions(*options))
        elif header is not None or label_column is not None or skip_columns or layout or words:
            raise InvalidInput("this is not a table, so the options for columns do not apply")
        elif isinstance(content, str):
            if transpose:
                raise InvalidInput("rankings cannot be transposed")
            arguments = _preflib.preflib_arguments(content, scoring)
        else:
            arguments = _json_arguments(content, missing, transpose)
        if not isinstance(content, str) and not (isinstance(scoring, str) and scoring == "borda"):
            warn("scoring= is for rankings, and is ignored: this file holds utilities")
        return _build(arguments, given)


def read_outcome(path: Any, instance: Any = None) -> Outcome:
    """Read what :func:`write_outcome` wrote. A CSV or xlsx file needs its ``instance``.

    A saved solution keeps its claims, which are not proved again, unless it was edited.
    """
    own, rows, document = read_assignments(path, instance)
    with located(name_of(path)):
        outcome = Outcome(own, rows)
        if "optimal" not in document or "instance" not in document:
            return outcome
        kinds = {"optimal": bool, "method": str, "objective": str, "efficient": bool}
        claims = {key: _json.field(document, key, kind) for key, kind in kinds.items()}
        claims["stopped"] = _json.field(document, "stopped", str | None)
        total, bound = (
            _json.decode_number(_json.field(document, key), key) for key in ("total", "lower_bound")
        )
        value = {"total": outcome._total, "largest": outcome._largest}.get(claims["objective"])
        same = instance is None or own == _build(_json_arguments(document), {})
        agrees = value is not None and bound <= value and claims["optimal"] == (bound == value)
        if not (same and agrees and total == outcome._total and check(outcome)):
            warn("the saved claims do not fit this outcome, so it is read without them")
            return outcome
        return Solution._of(own, outcome._holdings, _bound=bound, **claims)


def holds_outcome(path: Any) -> bool:
    if ending_of(path) != ".json":
        return False
    with located(name_of(path)):
        document = _content(path)
        return _json.is_ours(document) and "assignments" in document


def read_assignments(path: Any, instance: Any) -> tuple[Instance, list[Any], dict[str, Any]]:
    """The instance, the rows as they stand in the file, and its JSON document if it is one."""
    with located(name_of(path)):
        content = _content(path)
        if isinstance(content, Grid):
            rows, document = table_assignments(content), {}
        else:
            _json.is_ours(content)
            rows, document = _json.json_assignments(content), content
        if instance is None and "instance" not in document:
            raise InvalidInput("the file holds no instance, so give that as well")
        own = _build(_json_arguments(document), {}) if instance is None else as_instance(instance)
        agent, house = _finder(own._agents), _finder(own._houses)
        return own, [(agent(a), house(h), count, paid) for a, h, count, paid in rows], document


def _content(
    path: Any, encoding: str | None = None, delimiter: str | None = None, sheet: str | None = None
) -> Any:
    """A grid, the text of a PrefLib file, or a parsed JSON list or dict."""
    data, ending = read_bytes(path), ending_of(path)
    if data.startswith(b"PK\x03\x04"):
        return workbook_grid(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInput("this is an old .xls or a locked workbook; save it as .xlsx or CSV")
    text = decode(data, encoding)
    del data
    if ending in _preflib.ENDINGS or _preflib.is_preflib(text):
        return text
    if ending == ".json" or re.match(r'\s*(\{\s*"|\[\s*[\[{])', text):
        if not isinstance(document := _json.parse(text), list | dict):
            raise InvalidInput("the JSON holds a single value, not a table of utilities")
        return document
    return text_grid(text, delimiter)


def _json_arguments(document: Any, missing: Any = None, transpose: bool = False) -> dict[str, Any]:
    arguments = _json.json_arguments(document)
    table, agents, houses = labelled_table(
        arguments["utilities"], arguments.get("agents"), arguments.get("houses")
    )
    if transpose:
        table, agents, houses = table.T, houses, agents
    rows = Side("agent", table.shape[0], agents, None)
    columns = Side("house", table.shape[1], houses, None)
    if not table.size:
        raise InvalidInput("the table is empty")
    units, scale, floats = scale_table(table, rows, columns, missing)
    scaled = Scaled(units, scale, arguments.pop("floats", False) or floats)
    if type(count := arguments.get("house_counts")) is int:
        arguments["house_counts"] = [count] * columns.size
    return arguments | {"utilities": scaled, "agents": agents, "houses": houses}


def _counts(source: Any) -> Any:
    if not isinstance(source, str | os.PathLike):
        return source
    with located(name_of(source)):
        content = _content(source)
        if not isinstance(content, Grid):
            return content
        counts: dict[Hashable, Any] = _FileCounts()
        for label, count in table_counts(content):
            if label in counts:
                raise InvalidInput(f"{label!r:.60} is a duplicate")
            counts[label] = count
        return counts


class _FileCounts(dict[Hashable, Any]):
    """Counts from a file, where a label that is left out is probably a slip."""


def _build(arguments: dict[str, Any], given: dict[str, Any]) -> Instance:
    for (kind, counts), size in zip(
        given.items(), arguments["utilities"].units.shape, strict=False
    ):
        if isinstance(counts, Mapping):
            side = Side(kind, size, arguments.get(f"{kind}s"), None)
            find = _finder(side)
            with located(f"{kind}_counts="):
                found = {find(label): count for label, count in counts.items()}
            if len(found) < len(counts):
                raise InvalidInput(f"{kind}_counts= names one {kind} twice")
            absent = [label for label in side.labels if label not in found]
            if absent and isinstance(counts, _FileCounts):
                warn(f"the file of counts leaves out {first_few(absent)}; each counts once")
            counts = found
        if counts is not None:
            arguments[f"{kind}_counts"] = counts
    return Instance(**arguments)


def _finder(side: Side) -> Callable[[Any], Hashable]:
    """Matches a label from elsewhere: exactly, or else apart from case and from 1 against 1.0."""

    def key(label: Any) -> Any:
        text = unicodedata.normalize("NFC", str(label)).strip().casefold()
        return Fraction(text) if re.fullmatch(r"[0-9]{1,30}(\.[0-9]{1,30})?", text) else text

    alike: dict[Any, list[Hashable]] = {}
    for label in side.labels:
        alike.setdefault(key(label), []).append(label)

    def find(label: Any) -> Hashable:
        if label not in side.positions and len(matches := alike.get(key(label), [])) == 1:
            return matches[0]
        return side.label(side.position(label))

    return find
