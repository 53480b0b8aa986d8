"""The types that recur in signatures, each named once."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, Union

import numpy as np

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas

    from ._instance import Instance
    from ._outcome import Outcome


class DataFrameLike(Protocol):
    """A pandas DataFrame, described without importing pandas."""

    @property
    def columns(self) -> Iterable[Hashable]: ...

    def to_numpy(self) -> np.ndarray: ...


#: The name of an agent or a house.
Label: TypeAlias = Hashable
#: A label as the key of a dict. Type checkers would refuse ``dict[str, int]`` for ``Label``.
LabelKey: TypeAlias = Any
#: Whatever a user, her function or her file gave, before its form is checked.
Unchecked: TypeAlias = Any
#: A number that a user may give.
NumberLike: TypeAlias = int | float | Fraction | Decimal | np.number
#: What stands in for an absent utility.
Missing: TypeAlias = NumberLike | Literal["unacceptable"] | None
#: ``"borda"``, or the scores of the first, second and later places.
Scoring: TypeAlias = str | Sequence[NumberLike]
#: Copies of agents or houses, as one number for all, a number for each, or a dict by label.
Counts: TypeAlias = int | Iterable[int] | Mapping[LabelKey, int] | None
#: A weight for each agent, in a list or a dict by label.
AgentWeights: TypeAlias = Iterable[NumberLike] | Mapping[LabelKey, NumberLike]
#: A row for each agent, in nested lists, an array, a dict of dicts or of rankings, or a DataFrame.
Utilities: TypeAlias = Iterable[Iterable[object]] | Mapping[LabelKey, object] | DataFrameLike
#: A list of houses for each agent, best first, in a list, a dict by agent or a DataFrame.
RankingLists: TypeAlias = (
    Iterable[Iterable[object]] | Mapping[LabelKey, Iterable[object]] | DataFrameLike
)
#: A graph of either library.
GraphLike: TypeAlias = Union["networkx.Graph", "igraph.Graph"]
#: Who may envy whom: a graph on the agents, or a list of pairs of them.
Network: TypeAlias = Union["networkx.Graph", "igraph.Graph", Iterable[Iterable[Hashable]]]
#: What ``to_dataframe`` gives.
DataFrame: TypeAlias = "pandas.DataFrame"
#: An instance, a weighted bipartite graph, or anything that ``Instance`` takes.
InstanceLike: TypeAlias = Union["Instance", Utilities, GraphLike]
#: ``{agent: house}``, ``{agent: {house: copies}}``, a list of houses, an outcome, or its rows.
Allocation: TypeAlias = Union[Mapping[LabelKey, object], Iterable[object], "Outcome"]
#: A list in the agents' order, or a dict by agent or by ``(agent, house)`` that defaults to 0.
Subsidies: TypeAlias = Iterable[NumberLike] | Mapping[LabelKey, NumberLike]
#: The path of a file.
FilePath: TypeAlias = str | os.PathLike[str]
#: A path, an open file, or ``"-"`` for standard input.
Readable: TypeAlias = FilePath | IO[str] | IO[bytes]
