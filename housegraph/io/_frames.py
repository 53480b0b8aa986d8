"""A pandas DataFrame as a table."""

from __future__ import annotations

import csv
import sys
from typing import TYPE_CHECKING, TypeGuard

from ..model._errors import InvalidInput
from ..model._types import Readable
from ._options import InstanceOptions
from ._text.files import Source, source_of

if TYPE_CHECKING:
    import pandas as pd


def _is_frame(thing: object) -> TypeGuard[pd.DataFrame]:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(thing, pandas.DataFrame)


def source_and_options(
    path: Readable | pd.DataFrame, options: InstanceOptions
) -> tuple[Source, InstanceOptions]:
    """What there is to read. Only a DataFrame adds to the options."""
    if _is_frame(path):
        return _frame_as_file(path, options)
    return source_of(path), options


def _frame_as_file(frame: pd.DataFrame, options: InstanceOptions) -> tuple[Source, InstanceOptions]:
    """The frame as CSV, and the options with what the frame knows of its own labels.

    An index that holds labels comes first, and counts as a column. The headings are row 1.
    """
    if frame.columns.nlevels > 1:
        raise InvalidInput("the DataFrame has several levels of columns; keep one, by droplevel()")
    has_header = not _only_counts(frame.columns)
    has_text = any(kind.kind not in "biufc" for kind in frame.dtypes)
    is_left_over = has_text and frame.index.name is None and frame.index.dtype.kind in "iu"
    has_index = not (_only_counts(frame.index) or is_left_over)
    text = frame.to_csv(index=has_index, header=has_header, quoting=csv.QUOTE_NONNUMERIC)
    known: dict[str, object] = {"delimiter": ",", "encoding": "utf-8"}
    if has_header:
        known["header"] = True
    if has_index and frame.index.nlevels == 1 and frame.index.is_unique:
        known["label_column"] = 1
    untold = {name: value for name, value in known.items() if getattr(options, name) is None}
    return Source("the DataFrame", ".csv", text.encode()), options.amended(untold)


def _only_counts(labels: pd.Index) -> bool:
    """Whether these are the numbers that pandas gives where it has no labels."""
    return labels.name is None and list(labels) == list(range(len(labels)))
