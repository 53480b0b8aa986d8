"""Tables that read well in a terminal and in Jupyter."""

import html
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeGuard, TypeVar

from ._errors import HousegraphError
from ._numbers import Number, number_text
from ._types import DataFrame, Unchecked

Fact = tuple[str, object]  # a name and a value, shown below a table
Member = TypeVar("Member")

GAP = "..."
MOST_ROWS = 40
MOST_COLUMNS = 12
CONTAINERS: dict[type, tuple[str, str]] = {
    tuple: ("(", ")"),
    list: ("[", "]"),
    dict: ("{", "}"),
    set: ("{", "}"),
    frozenset: ("frozenset({", "})"),
}


def abridged(size: int, most: int) -> list[int | None]:
    """The positions to show, with None for those left out."""
    if size <= most:
        return list(range(size))
    half = min(most // 2, 8)
    return [*range(half), None, *range(size - half, size)]


def cell_text(value: object) -> str:
    if _is_number(value):
        return number_text(value)
    text = steady_repr(value) if type(value) in CONTAINERS else str(value)
    # A label must not break a line or drive the terminal.
    return "".join(repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def in_order(members: Iterable[Member]) -> list[Member]:
    """In an order that does not depend on hashing: numbers first, and S2 before S10."""

    def key(member: object) -> tuple[object, ...]:
        if _is_number(member):
            return 0, member
        text = steady_repr(member)
        return 1, re.sub("[0-9]+", lambda digits: digits[0].zfill(20), text), text

    return sorted(members, key=key)


def steady_repr(value: Unchecked) -> str:
    """As ``repr``, but every set is in order, so that the text is the same in each run."""
    kind = type(value)
    if kind not in CONTAINERS or not value:
        return repr(value)
    if kind is dict:
        parts = [f"{steady_repr(key)}: {steady_repr(each)}" for key, each in value.items()]
    else:
        parts = list(map(steady_repr, in_order(value) if kind in (set, frozenset) else value))
    comma = "," if kind is tuple and len(parts) == 1 else ""
    opening, closing = CONTAINERS[kind]
    return opening + ", ".join(parts) + comma + closing


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class Name(str):
    """The text for an agent or a house. It keeps the label, so that a table can rename it."""

    kind: str
    label: Hashable
    copies: int


def with_count(label: Hashable, count: int = 1, kind: str = "") -> Name:
    name = Name(cell_text(label) + (f" ×{count:,}" if count != 1 else ""))
    name.kind, name.label, name.copies = kind, label, count
    return name


@dataclass(frozen=True)
class Printout:
    """A title, a grid, and named facts and lines of notes below it."""

    title: str
    header: Sequence[object] = ()
    rows: Sequence[Sequence[object]] = ()
    facts: Sequence[Fact] = ()
    notes: Sequence[str] = ()

    def numeric_columns(self) -> list[bool]:
        return [
            any(_is_number(row[column]) for row in self.rows) for column in range(len(self.header))
        ]

    def text(self) -> str:
        parts = [self.title]
        if self.rows:
            grid = [[cell_text(cell) for cell in row] for row in (self.header, *self.rows)]
            widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
            grid.insert(1, ["-" * width for width in widths])
            right = self.numeric_columns()
            parts.append("\n".join("  ".join(map(_pad, r, widths, right)).rstrip() for r in grid))
        if self.facts:
            width = max(len(name) for name, _ in self.facts) + 1
            parts.append("\n".join(f"{n + ':':{width}} {cell_text(v)}" for n, v in self.facts))
        parts += map(cell_text, self.notes)
        return "\n".join(parts)

    def html(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self.numeric_columns()]

        def line(tag: str, row: Sequence[object]) -> str:
            cells = (
                f'<{tag} style="text-align:{side};padding:0.2em 0.6em">{html_text(cell)}</{tag}>'
                for cell, side in zip(row, sides, strict=True)
            )
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(line("td", row) for row in self.rows)
        grid = f"<table><thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table>"
        below = [f"{html_text(name)}: <b>{html_text(fact)}</b>" for name, fact in self.facts]
        below += map(html_text, self.notes)
        facts = "<br>".join(below)
        # The classes stop MathJax from typesetting a label with dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{html_text(self.title)}</b></p>'
            f"{grid if self.rows else ''}<p>{facts}</p></div>"
        )


class Displayed:
    """Prints as its table, abridged when it is large."""

    def _printout(self, full: bool) -> Printout:
        raise NotImplementedError

    def to_text(self) -> str:
        """Give the table that is printed, but whole, however large it is.

        Returns:
            The text.
        """
        return self._printout(full=True).text()

    def __repr__(self) -> str:
        return self._printout(full=False).text()

    def _repr_html_(self) -> str:
        return self._printout(full=False).html()


class Frozen:
    """Refuses assignment; constructors write to ``vars(self)``."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")


def shown_rows(rows: Sequence[Sequence[object]], full: bool) -> list[Sequence[object]]:
    positions = abridged(len(rows), len(rows) if full else MOST_ROWS)
    return [[GAP] * len(rows[0]) if at is None else rows[at] for at in positions]


def _is_number(value: object) -> TypeGuard[Number]:
    return type(value) in (int, float, Fraction)


def html_text(value: object) -> str:
    # Jupyter looks for pairs of dollar signs within one element.
    return html.escape(cell_text(value)).replace("$", "<span>$</span>")


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    spacing = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def _pad(text: str, width: int, right: bool) -> str:
    spaces = " " * (width - _width(text))
    return spaces + text if right else text + spaces


def dataframe(
    header: Iterable[object],
    rows: Iterable[Sequence[object]],
    index: Iterable[object] | None = None,
) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise HousegraphError("to_dataframe() needs pandas: pip install pandas") from None
    # A label that is a tuple stays one label.
    columns = pandas.Index(list(header), tupleize_cols=False)
    labels = pandas.Index(list(index), tupleize_cols=False) if index else None
    return pandas.DataFrame(list(rows), labels, columns, dtype=object).infer_objects()
