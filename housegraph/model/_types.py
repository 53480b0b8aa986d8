"""The types that recur in signatures, each named once."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, TYPE_CHECKING, Literal, Protocol, TypeAlias, Union

import numpy as np

if TYPE_CHECKING:
    import igraph
    import networkx

    from ._instance import Instance


class DataFrameLike(Protocol):
    """A pandas DataFrame, described without importing pandas."""

    @property
    def columns(self) -> Iterable[Hashable]: ...

    def to_numpy(self) -> np.ndarray: ...


#: The name of an agent or a house.
Label: TypeAlias = Hashable
#: A number that a user may give.
NumberLike: TypeAlias = int | float | Fraction | Decimal | np.number
#: What stands in for an absent utility.
Missing: TypeAlias = NumberLike | Literal["unacceptable"] | None
#: ``"borda"``, or the scores of the first, second and later places.
Scoring: TypeAlias = str | Sequence[NumberLike]
#: Copies of each agent or house: one number for all, a number for each, or a dict by label.
Counts: TypeAlias = int | Iterable[int] | Mapping[Label, int] | None
#: A row for each agent: nested lists, an array, a dict of dicts or of rankings, or a DataFrame.
Utilities: TypeAlias = Iterable[Iterable[object]] | Mapping[Label, object] | DataFrameLike
#: An instance, a weighted bipartite graph, or anything that ``Instance`` takes.
InstanceLike: TypeAlias = Union["Instance", Utilities, "networkx.Graph", "igraph.Graph"]  # noqa: UP007
#: ``{agent: house}``, ``{agent: {house: copies}}``, a list of houses, or rows of an outcome.
Allocation: TypeAlias = Mapping[Label, object] | Iterable[object]
#: The path of a file.
FilePath: TypeAlias = str | os.PathLike[str]
#: A path, an open file, or ``"-"`` for standard input.
Readable: TypeAlias = FilePath | IO[str] | IO[bytes]
