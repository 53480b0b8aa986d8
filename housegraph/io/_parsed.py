"""What a parser found in a file, before the counts and the scoring are applied."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..model._rankings import Rankings
from ..model._reading import LeftOut, OwnColumns
from ..model._types import Unchecked

MEANINGS = {
    "utilities": "utilities (higher is better)",
    "costs": "costs (lower is better)",
    "ranks": "ranks (1 is best)",
}
LONGEST_NAME = 60  # characters of a row that is left out


@dataclass
class Parsed:
    """Keyword arguments of the instance, or rankings still to be scored, and how they were read.

    ``settled`` holds the options that leave nothing to guess. The other fields are those of
    :class:`Reading`.
    """

    layout: str
    values: str
    taken_as: str
    agents_column: str
    arguments: dict[str, Unchecked] = field(default_factory=dict)
    rankings: Rankings | None = None
    settled: dict[str, object] = field(default_factory=dict)
    rows_left_out: list[LeftOut] = field(default_factory=list)
    columns_left_out: list[LeftOut] = field(default_factory=list)
    own_columns: Callable[[], OwnColumns] | None = None


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 3] + "..."
