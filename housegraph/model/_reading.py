"""How a file was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ._display import cell_text, html_text
from ._types import Label


class LeftOut(NamedTuple):
    """A row or a column of a file that is not in the instance.

    Attributes:
        place: Where it stands, such as ``"line 5"``; empty if the file has no rows and columns.
        name: Its heading or its label; empty if it has none.
        reason: Why it is left out; may be empty.
    """

    place: str
    name: str
    reason: str = ""

    def __str__(self) -> str:
        parts = [self.place]
        if self.name:
            parts.append(f"'{cell_text(self.name)}'")
        if self.reason:
            parts.append(f"({self.reason})")
        return " ".join(parts).strip()


class OwnColumns(NamedTuple):
    """The columns of a file that say who the agents are, with each agent's cells as they stood."""

    headings: Sequence[object]
    cells: Mapping[Label, Sequence[object]]


@dataclass(frozen=True, repr=False, eq=False)
class Reading:
    """How :func:`read_instance` took a file. Print it to see whether it was read as you meant.

    Attributes:
        file: The file's name.
        layout: ``"wide"``, ``"long"`` or ``"choices"``.
        values: What the numbers mean: ``"utilities"``, ``"costs"`` or ``"ranks"``.
        taken_as: The layout and the meaning, in words.
        found: The numbers of agents and houses, and the first few of their labels.
        agents_column: Where the agents' labels come from, in words.
        rows_left_out: Each row that is not in the instance, as ``(place, name, reason)``.
        columns_left_out: The same for the columns.
        options: A dict with which ``read_instance(path, **options)`` gives an equal instance,
            and has nothing left to guess.
        network: If one was given, its first edges and what its nodes were taken for, in words.

    Examples:
        >>> import io
        >>> import housegraph as hg
        >>> form = io.StringIO("Name,Choice 1,Choice 2,Notes\\nA,moss,fern,none\\nB,fern,reed,")
        >>> reading = hg.read_instance(form).reading
        >>> reading.layout, reading.options["columns"], str(reading.columns_left_out[0])
        ('choices', [2, 3], "column 4 'Notes'")
    """

    file: str
    layout: str
    values: str
    taken_as: str
    found: str
    agents_column: str
    rows_left_out: tuple[LeftOut, ...]
    columns_left_out: tuple[LeftOut, ...]
    options: dict[str, object]
    network: str = ""

    def __repr__(self) -> str:
        facts = {
            "Found": self.found,
            "Agents' column": self.agents_column,
            "Rows left out": ", ".join(map(str, self.rows_left_out)),
            "Columns left out": ", ".join(map(str, self.columns_left_out)),
            "Network": self.network,
        }
        lines = [f"Read {self.file}, taken as {self.taken_as}"]
        lines += [f"  {name + ':':17} {fact}" for name, fact in facts.items() if fact]
        return "\n".join(map(cell_text, lines))

    def _repr_html_(self) -> str:
        lines = "<br>".join(html_text(line.strip()) for line in repr(self).split("\n"))
        return f'<p class="tex2jax_ignore mathjax_ignore">{lines}</p>'
