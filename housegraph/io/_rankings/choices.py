"""Rows that list an agent's houses, best first."""

import re

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array
from ...model._rankings import Rankings
from .._tables.table import (
    ESCAPED,
    Plan,
    Table,
    in_order_seen,
    one_answer_each,
    row_labels,
    warn_of_near_twins,
)
from .._tables.values import GAP
from .._text.files import warn
from .._text.spelling import plain_id

NAMED_LINE = re.compile(r"^([^:,;|>\t\n\"]+):(?: +(.*))?$", re.MULTILINE)
ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]")


def lists_as_cells(text: str) -> tuple[str, str] | None:
    """A table, and its delimiter, for lines such as ``A: x, y``, ``A x > y`` or ``A,x;y``."""
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith("# ")]
    if all(map(NAMED_LINE.fullmatch, lines)):
        if not re.search("[,;>|]", text):
            return NAMED_LINE.sub(lambda line: f'"{line[1]}" {line[2] or ""}', text), " "
        form = NAMED_LINE
    elif ";" in text and all(re.fullmatch(r'[^,;"\t]+,(?! )[^,"\t]*', line) for line in lines):
        form = re.compile(r"^(?!# )([^,\n]+),(.*)$", re.MULTILINE)
    elif ">" in text and not re.search('[,;|\t"]', text):
        form = re.compile(r"^(?!# )([^\s>]+) +([^\s>].*)$", re.MULTILINE)
    else:
        return None
    return form.sub(lambda line: f"{line[1]}\t{line[2] or ''}", text), "\t"


def read_choices(table: Table, plan: Plan) -> Rankings:
    grid = table.grid.rows_from(plan.header)
    if not len(grid.codes):
        raise InvalidInput("there is a header, but no agents below it")
    for row in np.flatnonzero((grid.codes == table.grid.codes[0]).all(axis=1) & plan.header)[:1]:
        raise InvalidInput(f"{grid.place(row)} repeats the header; remove it")
    agents = [f"a{number}" for number in range(1, len(grid.codes) + 1)]
    if plan.labels:
        agents = row_labels(grid, plan.labels)
        kept = one_answer_each(grid, agents, table.options.repeated)
        grid, agents = grid.with_rows(kept), [agents[row] for row in kept]
    codes = grid.codes[:, plan.columns]
    rows, columns = np.nonzero(table.values.kinds(codes) != GAP)
    first, cell = in_order_seen(codes[rows, columns])
    texts = grid.words(codes[rows[first], columns[first]])
    if plan.separator:
        lists, start = [_split(text, plan.separator) for text in texts], np.ones_like(columns)
    else:
        lists, start = _ticked(texts), np.array(plan.places)[columns]
    houses: dict[str, int] = {}
    entries = [
        [
            (houses.setdefault(_name(name), len(houses)), offset)
            for offset, tied in enumerate(places)
            for name in tied
            if not table.values.is_gap(name)
        ]
        for places in lists
    ]
    if not houses:
        raise InvalidInput("no agent lists any house")
    warn_of_near_twins(houses)
    words = [house for house in houses if not house.isdigit()]
    for house in [h for h in words if ERROR_CELL.fullmatch(h) or 4 * len(words) < len(houses)][:1]:
        warn(f"{house!r:.60} is read as a house; if it means no entry, name it in blank=")
    return Rankings(agents, list(houses), *_spread(entries, cell, rows, start))


def _spread(
    entries: list[list[tuple[int, int]]], cell: Array, rows: Array, start: Array
) -> tuple[Array, Array, Array]:
    """Each distinct cell was parsed once; this repeats its entries wherever it stands."""
    sizes = np.array(list(map(len, entries)))
    house, offset = np.array([entry for each in entries for entry in each]).T
    times = sizes[cell]
    at = np.arange(times.sum()) + np.repeat(sizes.cumsum()[cell] - times.cumsum(), times)
    return np.repeat(rows, times), house[at], np.repeat(start, times) + offset[at]


def _name(text: str) -> str:
    return plain_id(text[1:] if ESCAPED.match(text) else text)


def _split(text: str, separator: str) -> list[list[str]]:
    """Ties are written ``a = b``, or ``{a, b}`` as in PrefLib."""
    listed = text[0] + text[-1] in ("[]", "()")  # as Python prints a list
    mark = r"\s" if separator == " " else re.escape(separator)
    parts = re.split(
        rf"{mark}{'+' * (separator == ' ')}(?![^{{]*\}})", text[1:-1] if listed else text
    )
    places = []
    for part in map(str.strip, parts):
        braced = part[:1] + part[-1:] == "{}"
        tied = re.split("[,;]", part[1:-1]) if braced else re.split(r" = |(?<=\w)=(?=\w)", part)
        places.append([name.strip().strip("'\"" * listed) for name in tied])
    return places


def _ticked(texts: list[str]) -> list[list[list[str]]]:
    """A grid of tick boxes puts tied houses in one cell. They are known from other cells."""
    known, lists, doubtful = set(texts), [], []
    for text in texts:
        parts = [part.strip() for part in re.split("[;,]", text) if part.strip()]
        lists.append([parts if parts and known.issuperset(parts) else [text]])
        if len(parts) > 1 and not known.issuperset(parts) and known.intersection(parts):
            doubtful.append(text)
    for text in doubtful[:1]:
        warn(f"{text!r:.60} is read as one house, although a part of it names another")
    return lists
