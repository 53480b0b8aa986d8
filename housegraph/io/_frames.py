"""A pandas DataFrame as a table."""

from __future__ import annotations

import csv
import sys
from collections import Counter
from typing import TYPE_CHECKING, TypeGuard

from ..model._errors import InvalidInput
from ..model._types import Readable
from ._guess.headings import choice_place, identity, is_aside
from ._options import InstanceOptions
from ._text.files import Source, source_of

if TYPE_CHECKING:
    import pandas as pd


def is_dataframe(thing: object) -> TypeGuard[pd.DataFrame]:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(thing, pandas.DataFrame)


def source_and_options(
    path: Readable | pd.DataFrame, options: InstanceOptions
) -> tuple[Source, InstanceOptions]:
    """What there is to read. Only a DataFrame adds to the options."""
    if is_dataframe(path):
        return _frame_as_file(path, options)
    return source_of(path), options


def _frame_as_file(frame: pd.DataFrame, options: InstanceOptions) -> tuple[Source, InstanceOptions]:
    """The frame as CSV, and the options with what the frame knows of its own labels.

    An index that holds labels comes first, and counts as a column. The headings are row 1.
    """
    if frame.columns.nlevels > 1:
        raise InvalidInput("the DataFrame has several levels of columns; keep one, by droplevel()")
    has_header = not _only_counts(frame.columns)
    has_index = not (_only_counts(frame.index) or _is_left_over(frame))
    text = frame.to_csv(index=has_index, header=has_header, quoting=csv.QUOTE_NONNUMERIC)
    known: dict[str, object] = {"delimiter": ",", "encoding": "utf-8"}
    if has_header:
        known["header"] = True
    levels = frame.index.nlevels
    # Two levels beside one column are a long table: the agent, the house, and the value.
    is_long = options.layout == "long" or (levels > 1 and frame.shape[1] == 1)
    if has_index and frame.index.is_unique and (levels == 1 or not is_long):
        known["label_column"] = 1 if levels == 1 else list(range(1, levels + 1))
    untold = {name: value for name, value in known.items() if getattr(options, name) is None}
    return Source("the DataFrame", ".csv", text.encode()), options.amended(untold)


def _is_left_over(frame: pd.DataFrame) -> bool:
    """Whether filtering has left pandas' own numbers beside a column that names the agents."""
    if frame.index.name is not None or frame.index.dtype.kind not in "iu" or frame.empty:
        return False
    texts = [at for at, kind in enumerate(frame.dtypes) if kind.kind not in "biufc"]
    headings = list(map(str, frame.columns))
    if texts and any(map(identity, headings)):
        return True
    texts = [at for at in texts if not (choice_place(headings[at]) or is_aside(headings[at]))]
    # A column of choices shares its words with the others, and a column of names does not.
    words = [set(frame.iloc[:, at].dropna().astype(str)) for at in texts]
    times = Counter(word for column in words for word in column)
    return any(all(times[word] == 1 for word in column) for column in words)


def _only_counts(labels: pd.Index) -> bool:
    """Whether these are the numbers that pandas gives where it has no labels."""
    return labels.name is None and list(labels) == list(range(len(labels)))
