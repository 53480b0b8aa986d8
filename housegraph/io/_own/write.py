"""Instances and outcomes as JSON, CSV and xlsx."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

from ..._writing import TextCell
from ...model._errors import InvalidInput, NotApplicable
from ...model._features import unhandled
from ...model._instance import Instance, as_instance
from ...model._outcome import Outcome, as_outcome
from ...model._types import FilePath, InstanceLike
from ...model._view import numbers_of
from .._guess.doubts import look_like_ranks
from .._guess.headings import choice_place
from .._guess.long import long_order
from .._tables.sheet import COUNT, JSON_CORNER, PLAIN_CORNER, SUMMARY
from .._text.files import ending_of, located, name_of, write_atomically
from .._text.spelling import TIMESTAMP
from . import json_documents
from .tables import TABLE_ENDINGS, SheetRows, table_file

Saved = TypeVar("Saved", Instance, Outcome)


def write_instance(instance: InstanceLike, path: FilePath) -> None:
    """Save an instance, atomically. :func:`read_instance` reads it back equal.

    Args:
        instance: An :class:`Instance`, or anything that it takes as utilities.
        path: A name that ends in .json, .csv, .tsv or .xlsx. Only JSON holds a network.

    Raises:
        InvalidInput: The name has another ending, or the file cannot be written.

    Examples:
        >>> import pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "table.csv")
        >>> write_instance([[25, 75], [0, 100]], path)
        >>> path.read_text(encoding="utf-8").split()
        ['agent,h1,h2', 'a1,25,75', 'a2,0,100']
    """
    _write(as_instance(instance), path, json_documents.instance_document, instance_rows)


def write_outcome(outcome: Outcome, path: FilePath) -> None:
    """Save an outcome, atomically, for :func:`read_outcome`.

    For a list to hand on to people, use :func:`write_roster`.

    Args:
        outcome: A solution, or any other outcome.
        path: A name that ends in .json, .csv, .tsv or .xlsx. Only JSON also holds the instance,
            and what a solution claims to have proved.

    Raises:
        InvalidInput: The name has another ending, or the file cannot be written.

    Examples:
        >>> import pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "outcome.csv")
        >>> write_outcome(Outcome([[25, 75], [0, 100]], ["h1", "h2"], [50, 0]), path)
        >>> path.read_text(encoding="utf-8").split()
        ['agent,house,count,subsidy', 'a1,h1,1,50', 'a2,h2,1,0']
    """
    _write(as_outcome(outcome), path, json_documents.outcome_document, _outcome_rows)


def _write(
    saved: Saved,
    path: FilePath,
    as_document: Callable[[Saved], Mapping[str, object]],
    as_rows: Callable[[Saved], SheetRows],
) -> None:
    ending = check_ending(path)
    content: bytes | str
    with located(name_of(path)):
        if ending == ".json":
            content = json_documents.dumps(as_document(saved)) + "\n"
        else:
            content = table_file(ending, {"housegraph": as_rows(saved)})
    write_atomically(path, content)


def check_ending(path: FilePath) -> str:
    ending = ending_of(path)
    if ending not in (".json", *TABLE_ENDINGS):
        raise InvalidInput(f"{name_of(path)}: the name must end in .json, .csv, .tsv or .xlsx")
    return ending


def _labels(instance: Instance) -> tuple[str, list[str], list[str]]:
    """The corner, agents and houses: as text where that reads back equal, else all as JSON."""

    def plain(label: Hashable) -> bool:
        return (
            isinstance(label, str)
            and label == label.strip()
            and _survives(label)
            and not SUMMARY.fullmatch(label)
            and label not in ("", COUNT)
            and not label.startswith("'")
            and not TIMESTAMP.match(label)
        )

    def coded(label: Hashable) -> str:
        value = json_documents.encode_label(label)
        text = json.dumps(value, ensure_ascii=False)
        if type(value) in (int, float) and text.startswith("-"):
            return text  # a number is no formula, and needs no apostrophe
        return TextCell(text if _survives(text) else json.dumps(value))

    agents, houses = instance.agents, instance.houses
    simple = all(map(plain, agents + houses))
    if simple and not _could_be_mistaken(instance):
        return PLAIN_CORNER, list(map(TextCell, agents)), list(map(TextCell, houses))
    return JSON_CORNER, list(map(coded, agents)), list(map(coded, houses))


def _could_be_mistaken(instance: Instance) -> bool:
    """Whether a reader would take the plain table for a long one, or for choices or ranks."""
    houses = list(map(str, instance.houses))
    numbers = numbers_of(instance)
    units = numbers.units[:2000, :2000]
    if long_order([PLAIN_CORNER, *houses]) or any(choice_place(h) is not None for h in houses):
        return True
    whole = numbers.scale == 1 and units.dtype != object
    return whole and bool(units.all()) and look_like_ranks(units)


def _survives(text: str) -> bool:
    return text.isprintable() and unicodedata.is_normalized("NFC", text)


def instance_rows(instance: Instance) -> list[list[object]]:
    features = unhandled(instance)
    if features:
        name = features[0].name
        raise NotApplicable(f"a table cannot hold the instance's {name}; a .json file does")
    corner, agents, houses = _labels(instance)
    table = json_documents.encoded_utilities(instance)
    rows: list[list[object]] = [[corner, *houses]]
    rows += [[agent, *row] for agent, row in zip(agents, table, strict=True)]
    numbers = numbers_of(instance)
    if not numbers.agents.single:
        for row, count in zip(rows, [COUNT, *numbers.agents.counts.tolist()], strict=True):
            row.append(count)
    if not numbers.houses.single:
        rows.append([COUNT, *numbers.houses.counts.tolist(), ""][: len(rows[0])])
    return rows


def _outcome_rows(outcome: Outcome) -> list[list[object]]:
    corner, agents, houses = _labels(outcome.instance)
    rows: list[list[object]] = [[corner, "house", "count", "subsidy"]]
    for agent, house, copies, subsidy in numbers_of(outcome).holdings:
        rows.append([agents[agent], houses[house], copies, json_documents.encode_number(subsidy)])
    return rows
