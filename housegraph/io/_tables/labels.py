"""The labels in a table, and which row counts where an agent has several."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from ...model._errors import Remedy, Unclear
from ...model._numbers import Array
from ...model._types import Label
from ...model._warnings import warn
from .._text.spelling import narrow
from .grid import Grid
from .sheet import Plan, Sheet

ESCAPED = re.compile(r"'(?=[=+\-@])")
WHICH_ANSWER = (
    Remedy({"repeated": "last"}, "if her last answer counts"),
    Remedy({"repeated": "first"}, "if her first one does"),
)


def label_at(grid: Grid, row: int, column: int) -> str:
    text = grid.text(grid.codes[row, column])
    if not text:
        raise Unclear(
            f"{grid.place(row, column)} should hold a label, but is empty",
            Remedy({"skip_rows": [int(grid.lines[row])]}, "if that row holds no agent"),
        )
    return text[1:] if ESCAPED.match(text) else text


def row_labels(grid: Grid, columns: Sequence[int]) -> list[str]:
    """A first and a last name make one label."""
    parts = [[label_at(grid, row, at) for row in range(len(grid.codes))] for at in columns]
    return list(map(" ".join, zip(*parts, strict=True)))


def one_answer_each(sheet: Sheet, plan: Plan, body: Grid, labels: Sequence[Label]) -> list[int]:
    """The rows of ``body`` that count, in the order in which their agents first appear."""
    repeated = sheet.options.repeated
    rows: dict[Label, int] = {}
    clash = ""
    for row, label in enumerate(labels):
        if label in rows and not clash:
            clash = f"{label!r:.60} is on {body.place(rows[label])} and on {body.place(row)}"
        if label not in rows or repeated == "last":
            rows[label] = row
    if not clash:
        return list(rows.values())
    better = plan.better_labels
    remedies = []
    if better:
        columns = sheet.spans(plan.columns, plan.header)
        options: dict[str, object] = {"label_column": sheet.label_reference(better, plan.header)}
        when = "if that tells the agents apart"
        remedies = [Remedy(options, when), Remedy(options | {"columns": columns}, when)]
    drops_most = 2 * len(rows) < len(labels) or (2 * len(rows) == len(labels) and len(rows) > 1)
    if not repeated:
        same_people = not (better or drops_most)
        raise Unclear(
            f"duplicate agent labels: {clash}", *(WHICH_ANSWER if same_people else remedies)
        )
    if drops_most or (better and sheet.told_labels is None):
        warn(
            f"{sheet.name(plan.labels[0], plan.header)} may not name the agents: its repeats "
            f"leave {len(rows):,} of {len(labels):,} rows",
            *remedies,
            grave=True,
        )
    return list(rows.values())


def in_order_seen(codes: Array) -> tuple[Array, Array]:
    """Where each distinct code first stands, and each entry's position among those."""
    _, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    return np.sort(first), first.argsort().argsort()[inverse]


def warn_of_near_twins(labels: Iterable[Label]) -> None:
    spellings: dict[str, Label] = {}
    for label in labels:
        key = " ".join(narrow(str(label)).casefold().rstrip(".").lstrip("0").split())
        other = spellings.setdefault(key, label)
        if other != label:
            warn(f"{other!r:.60} and {label!r:.60} are read as two different labels")
            return
