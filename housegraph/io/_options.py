"""The options for reading, listed once. The readers, the advice and the flags all use this list."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Self, TypeAlias

from ..model._errors import InvalidInput
from ..model._types import Counts, Missing, Network, NumberLike, Readable, Scoring, Unchecked

#: A heading, a number from 1, or a range such as ``"7-12"``.
Column: TypeAlias = str | int

GRAPH_FORMATS = (
    *("dimacs", "metis", "mtx", "wmd", "graph6"),
    *("graphml", "gml", "gexf", "edgelist", "adjlist", "matrix"),
)
SPAN = re.compile(r"([0-9]{1,9})(?: ?[-–] ?([0-9]{1,9}))?")


def option(takes: str | tuple[str, ...], help: str, default: object = None) -> Unchecked:
    """A field. ``takes`` is its allowed values, or how the command line's help shows its value."""
    return field(default=default, metadata={"takes": takes, "help": help})


def listed(given: Unchecked) -> list[Unchecked]:
    """None, one item or several, as a new list."""
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return list(given) if several else [given]


class RowNumbers:
    """The rows that ``skip_rows`` names. Ranges stay ranges, since they may be huge."""

    def __init__(self, given: Iterable[object] = ()) -> None:
        self._single: set[int] = set()
        self._ranges: list[range] = []
        for part in (part for entry in given for part in str(entry).split(",")):
            span = SPAN.fullmatch(part.strip())
            ends = sorted(int(end) for end in span.groups() if end) if span else [0]
            if ends[0] < 1:
                raise InvalidInput(
                    f"skip_rows= names {part!r:.40}, but takes numbers from 1 and ranges like '5-7'"
                )
            if len(ends) == 1:
                self._single.add(ends[0])
            else:
                self._ranges.append(range(ends[0], ends[1] + 1))

    def __bool__(self) -> bool:
        return bool(self._single or self._ranges)

    def __contains__(self, number: int) -> bool:
        return number in self._single or any(number in span for span in self._ranges)

    def check_within(self, rows: int) -> None:
        starts = [*self._single, *(span.start for span in self._ranges)]
        if max(starts, default=0) > rows:
            raise InvalidInput(f"skip_rows= names row {max(starts)}, but the file has {rows:,}")

    def blanked(self, text: str) -> str:
        """The text with these lines emptied, so that the others keep their numbers."""
        if not self:
            return text
        lines = enumerate(text.split("\n"), 1)
        return "\n".join("" if number in self else line for number, line in lines)


@dataclass(frozen=True)
class FileOptions:
    """What the readers of instances and of graphs share."""

    header: bool | None = option("YES OR NO", "the first row holds labels")
    skip_rows: Sequence[int | str] | None = option(
        "ROW...", "rows to leave out before anything else: numbers from 1, or ranges such as 5-7"
    )
    encoding: str | None = option("NAME", "such as cp1251")

    def __post_init__(self) -> None:
        for each in fields(self):
            takes = each.metadata["takes"]
            given = getattr(self, each.name)
            if given is None:
                continue
            if isinstance(takes, tuple) and given not in takes:
                allowed = " or ".join(map(repr, takes))
                raise InvalidInput(f"{each.name}= is {given!r}, not {allowed}")
            if isinstance(takes, str) and takes.endswith("..."):
                object.__setattr__(self, each.name, listed(given))

    @cached_property
    def skipped_rows(self) -> RowNumbers:
        return RowNumbers(self.skip_rows or ())

    @property
    def rows_are_told(self) -> bool:
        """With both ``header`` and ``skip_rows``, no row is guessed at or doubted."""
        return self.header is not None and self.skip_rows is not None

    def amended(self, changes: Mapping[str, Unchecked]) -> Self:
        """With these options changed. Lists of things to leave out grow, so nothing comes back."""
        changes = dict(changes)
        for name in {"skip_rows", "skip_columns", "blank"} & set(changes):
            changes[name] = list(dict.fromkeys([*listed(getattr(self, name)), *changes[name]]))
        return replace(self, **changes)

    def differences_from(self, other: Self) -> dict[str, object]:
        """The options that would have to be added to ``other`` to get these."""
        return {
            each.name: getattr(self, each.name)
            for each in fields(self)
            if getattr(self, each.name) is not getattr(other, each.name)
            and getattr(self, each.name) != getattr(other, each.name)
        }


@dataclass(frozen=True)
class GraphOptions(FileOptions):
    """The options of :func:`read_graph`, which describes them."""

    format: str | None = option(GRAPH_FORMATS, "dimacs includes PACE")
    undirected: bool = option("YES OR NO", "take arcs as edges", False)
    zero_edges: bool | None = option("YES OR NO", "a pair of weight 0 is an edge")


@dataclass(frozen=True)
class NetworkOptions(GraphOptions):
    """The options of :func:`read_network`. Beside an instance's own, each starts with network_."""

    directed: bool | None = option("YES OR NO", "a pair A,B lets A envy B, but not B envy A")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.directed not in (None, True, False):
            raise InvalidInput(f"directed= is {self.directed!r}, not True, False or None")
        if self.directed and self.undirected:
            raise InvalidInput("the network cannot be both directed and undirected")

    def require_a_file(self) -> None:
        """For when there is no network's file to which these options could apply."""
        told = self.differences_from(NetworkOptions())
        if told:
            raise InvalidInput(f"network_{min(told)}= is for a network's file, and none is given")


@dataclass(frozen=True)
class InstanceOptions(FileOptions):
    """The options of :func:`read_instance`, which describes them."""

    layout: str | None = option(
        ("wide", "long", "choices"),
        "agents by houses; agent,house,value rows; or each agent's houses, best first",
    )
    values: str | None = option(
        ("utilities", "costs", "ranks"), "what a wide or long table's numbers mean"
    )
    transpose: bool = option("YES OR NO", "the agents stand across the top", False)
    label_column: Column | Sequence[Column] | None = option(
        "COLUMN OR NO", "the agents' column: a heading, or a number from 1"
    )
    weight_column: Column | None = option("COLUMN", "the column of the agents' weights")
    columns: Sequence[Column] | None = option(
        "COLUMN...", "the columns to read, in order: headings, numbers, or ranges such as 7-12"
    )
    skip_columns: Sequence[Column] | None = option("COLUMN...", "columns to leave out")
    blank: Sequence[str] | None = option("TEXT...", "further spellings of no entry, such as 0")
    repeated: str | None = option(("first", "last"), "which of an agent's rows counts")
    words: Mapping[str, NumberLike] | None = option("WORDS", "scores for words: yes=2,no=0")
    missing: Missing = option(
        "UTILITY", "the utility for an empty cell; or unacceptable, which covers unlisted houses"
    )
    scoring: Scoring = option(
        "SCORES", "for rankings: borda (the default), or scores by place such as 5,4,3,2,1", "borda"
    )
    house_counts: Counts | Readable = option(
        "COUNTS", "copies of each house: one number for all, a file, or name=3,other=2"
    )
    agent_counts: Counts | Readable = option("COUNTS", "copies of each agent, in the same forms")
    count_column: Column | None = option("COLUMN", "the counts' column in that file")
    network: Network | Readable | None = option(
        "FILE", "who may envy whom: a graph on the agents, or a name such as cycle:8"
    )
    decimal: str | None = option((".", ","), "the decimal mark")
    delimiter: str | None = option("MARK", "a character, tab or space")
    sheet: str | None = option("NAME", "a workbook's sheet")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weight_column is not None and self.transpose:
            raise InvalidInput("weight_column= needs a row for each agent, so drop transpose=True")
        if self.layout == "choices" and self.values not in (None, "ranks"):
            raise InvalidInput(f"layout='choices' lists houses; drop values={self.values!r}")
