"""The one way in for instances."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, cast

from ..model._errors import InvalidInput
from ..model._fairpyx import is_fairpyx
from ..model._instance import Instance
from ..model._types import (
    Counts,
    LabelKey,
    Missing,
    Network,
    NumberLike,
    Readable,
    Scoring,
    Unchecked,
    Utilities,
)
from ._advice import Adviser
from ._assemble import InstanceReader, describe
from ._counts import loaded_counts
from ._frames import source_and_options
from ._network import with_network
from ._options import Column, InstanceOptions, NetworkOptions
from ._referee import TableReferee

if TYPE_CHECKING:
    import pandas as pd

COUNTS = ("agent_counts", "house_counts")


def read_instance(
    path: Readable | Mapping[LabelKey, object] | pd.DataFrame,
    *,
    scoring: Scoring = "borda",
    missing: Missing = None,
    house_counts: Counts | Readable = None,
    agent_counts: Counts | Readable = None,
    count_column: Column | None = None,
    transpose: bool = False,
    header: bool | None = None,
    label_column: Column | Iterable[Column] | None = None,
    weight_column: Column | None = None,
    columns: Iterable[Column] | None = None,
    skip_columns: Iterable[Column] | None = None,
    skip_rows: Iterable[int | str] | None = None,
    layout: str | None = None,
    values: str | None = None,
    blank: Iterable[str] | None = None,
    repeated: str | None = None,
    words: Mapping[str, NumberLike] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    network: Network | Readable | None = None,
    network_directed: bool | None = None,
    network_format: str | None = None,
    network_header: bool | None = None,
    network_skip_rows: Iterable[int | str] | None = None,
    network_undirected: bool = False,
    network_zero_edges: bool | None = None,
    network_encoding: str | None = None,
) -> Instance:
    """Read an instance from a table, a workbook, JSON or a PrefLib file.

    What you say in an option is final, and the rest is found from the file. Where the data
    contradict a guess, there is a warning. ``instance.reading`` shows how the file was taken.

    Args:
        path: A path, an open file, ``"-"`` for standard input, a dict as JSON would hold it, or
            a pandas DataFrame. An index that holds labels counts as the frame's first column.
        scoring: For rankings: ``"borda"``, or scores by place such as ``[5, 4, 3, 2, 1]``.
        missing: The utility, or the cost, for an empty cell or an absent key. ``"unacceptable"``
            means that the agent never gets that house, nor one that she does not list.
        house_counts: The seats of each house: one number for all, a dict, a sequence, or a file.
        agent_counts: The copies of each agent, in the same forms.
        count_column: The column that holds the counts in that file.
        transpose: Whether the agents stand across the top, each with a column.
        header: Whether the first row, below any title, holds labels.
        label_column: The agents' column, by heading or by number from 1. A list joins several,
            such as a first and a last name, and False says that there is none.
        weight_column: The column of the agents' weights, by heading or by number from 1.
        columns: The columns to read, in order: headings, numbers from 1, or ranges like ``"7-12"``.
        skip_columns: The columns to leave out, named in the same ways.
        skip_rows: Rows to leave out before anything else is decided: numbers from 1, or ranges.
            If ``header`` is given too, no other row is taken for a title or a total.
        layout: ``"wide"`` (agents by houses), ``"long"`` (rows of agent, house and value) or
            ``"choices"`` (a row lists an agent's houses, best first).
        values: What a wide or long table holds: ``"utilities"``, ``"costs"`` or ``"ranks"``.
        blank: Further spellings of "no entry", such as ``["0"]``; ``[]`` says that there are none.
        repeated: ``"first"`` or ``"last"``: the row that counts where an agent has several.
        words: Scores for words, such as ``{"yes": 2, "maybe": 1, "no": 0}``.
        decimal: The decimal mark, ``"."`` or ``","``.
        delimiter: The character between cells, or ``"tab"`` or ``"space"``.
        encoding: The text's encoding, such as ``"cp1251"``.
        sheet: The name of a workbook's sheet.
        network: Who may envy whom: a graph's file or name, as for :func:`read_network`, or anything
            that :class:`Instance` takes. The reading shows whom its first edges join.
        network_directed: ``directed`` of :func:`read_network`, for that file.
        network_format: ``format`` of :func:`read_network`, for that file.
        network_header: ``header`` of :func:`read_network`, for that file.
        network_skip_rows: ``skip_rows`` of :func:`read_network`, for that file.
        network_undirected: ``undirected`` of :func:`read_network`, for that file.
        network_zero_edges: ``zero_edges`` of :func:`read_network`, for that file.
        network_encoding: ``encoding`` of :func:`read_network`, for that file.

    Returns:
        The instance, with its ``reading``.

    Raises:
        InvalidInput: The file cannot be read. The message names the place, and offers the options
            under which the file does read.

    Examples:
        >>> import io
        >>> read_instance(io.StringIO("name;attic;cellar\\nAnn;1,5;2")).utility("Ann", "attic")
        Fraction(3, 2)
    """
    given: dict[str, Unchecked] = dict(locals())
    del given["path"], given["network"]
    told = NetworkOptions(
        **{x.name: given.pop(f"network_{x.name}") for x in fields(NetworkOptions)}
    )
    if network is None:
        told.require_a_file()
        return _read(path, given)
    return with_network(_read(path, given), network, told)


def _read(
    path: Readable | Mapping[LabelKey, object] | pd.DataFrame, given: dict[str, Unchecked]
) -> Instance:
    if is_fairpyx(path) and given["weight_column"] is not None:
        raise InvalidInput("this is not a table; use Instance(..., weights=) for its weights")
    if is_fairpyx(path):
        return Instance(cast(Utilities, path), **{key: given[key] for key in ("missing", *COUNTS)})
    options = InstanceOptions(**given)
    counts = {key: loaded_counts(given[key]) for key in COUNTS}
    if isinstance(path, Mapping):
        return Adviser("the dict", 0, InstanceReader(path, counts), describe).read(options)
    source, options = source_and_options(path, options)
    reader = InstanceReader(source, counts)
    referee = TableReferee(source, options)
    return Adviser(source.name, len(source.data), reader, describe, referee=referee).read(options)
