"""Rows that list an agent's houses, best first."""

import re
from dataclasses import replace

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._numbers import Array
from ...model._rankings import Rankings
from ...model._warnings import warn
from .._options import RowNumbers
from .._tables.labels import (
    ESCAPED,
    in_order_seen,
    label_at,
    one_answer_each,
    row_labels,
    warn_of_near_twins,
)
from .._tables.sheet import Plan, Sheet
from .._tables.values import GAP
from .._text.spelling import one_spelling_each, plain_id

SEPARATORS = (";", "\n", ">", "|", ",", "，", "、")
BRACES = "{}"  # stands for a separator where each house has its own, as Moodle writes them
IN_BRACES = re.compile(r"(?:\{[^{}]*\}\s*)++")
NAMED_LINE = re.compile(r"^([^:,;|>\t\n\"]+):(?: +(.*))?$", re.MULTILINE)


def lists_as_cells(text: str, skipped: RowNumbers) -> tuple[str, str] | None:
    """A table, and its delimiter, for lines such as ``A: x, y``, ``A x > y`` or ``A,x;y``."""
    visible = skipped.blanked(text).split("\n")
    lines = [line for line in visible if line.strip() and not line.startswith("# ")]
    shown = "\n".join(lines)
    if all(map(NAMED_LINE.fullmatch, lines)):
        if not re.search("[,;>|]", shown):
            return NAMED_LINE.sub(lambda line: f'"{line[1]}" {line[2] or ""}', text), " "
        form = NAMED_LINE
    elif ";" in shown and all(re.fullmatch(r'[^,;"\t]+,(?! )[^,"\t]*', line) for line in lines):
        form = re.compile(r"^(?!# )([^,\n]+),(.*)$", re.MULTILINE)
    elif ">" in shown and not re.search('[,;|\t"]', shown):
        form = re.compile(r"^(?!# )([^\s>]+) +([^\s>].*)$", re.MULTILINE)
    else:
        return None
    return form.sub(lambda line: f"{line[1]}\t{line[2] or ''}", text), "\t"


def read_choices(sheet: Sheet, plan: Plan) -> tuple[Rankings, Array]:
    """The rankings, and the row of the file that each came from."""
    if sheet.options.transpose:
        return _read_columns(sheet, plan)
    grid = sheet.grid.rows_from(plan.header)
    if not len(grid.codes):
        raise InvalidInput("there is a header, but no agents below it")
    headers = np.flatnonzero((grid.codes == sheet.grid.codes[0]).all(axis=1))
    if plan.header and len(headers):
        skip = Remedy({"skip_rows": grid.lines[headers].tolist()})
        raise Unclear(f"{grid.place(headers[0])} repeats the header", skip)
    agents = [f"a{number}" for number in range(1, len(grid.codes) + 1)]
    if plan.labels:
        agents = row_labels(grid, plan.labels)
        kept = one_answer_each(sheet, plan, grid, agents)
        grid = grid.with_rows(kept)
        agents = [agents[row] for row in kept]
    return _rankings(sheet, plan, agents, grid.codes[:, plan.columns]), grid.lines


def _read_columns(sheet: Sheet, plan: Plan) -> tuple[Rankings, Array]:
    """Each agent has a column, and each row is a place."""
    grid = sheet.grid.rows_from(plan.header)
    agents = [f"a{number}" for number in range(1, len(plan.columns) + 1)]
    if plan.header:
        agents = [label_at(sheet.grid, 0, at) for at in plan.columns]
    by_rows = replace(plan, places=range(1, len(grid.codes) + 1))
    return _rankings(sheet, by_rows, agents, grid.codes[:, plan.columns].T), grid.lines


def _rankings(sheet: Sheet, plan: Plan, agents: list[str], codes: Array) -> Rankings:
    grid = sheet.grid
    rows, columns = np.nonzero(sheet.values.kinds(codes) != GAP)
    first, cell = in_order_seen(codes[rows, columns])
    texts = grid.words(codes[rows[first], columns[first]])
    if plan.separator:
        lists = [_split(text, plan.separator) for text in texts]
        start = np.ones_like(columns)
    else:
        lists = _ticked(texts)
        start = np.array(plan.places)[columns]
    houses, entries = _entries(sheet, lists)
    if not houses:
        raise InvalidInput("no agent lists any house")
    warn_of_near_twins(houses)
    return Rankings(agents, houses, *_spread(entries, cell, rows, start))


def _entries(
    sheet: Sheet, lists: list[list[list[str]]]
) -> tuple[list[str], list[list[tuple[int, int]]]]:
    """The houses, and for each cell's list its pairs of a house and an offset in place."""
    names = dict.fromkeys(name for places in lists for tied in places for name in tied)
    spellings = one_spelling_each(names)
    houses: dict[str, int] = {}
    position = {
        name: houses.setdefault(_name(spellings.get(name, name)), len(houses))
        for name in names
        if not sheet.values.is_gap(name)
    }
    entries = [
        [
            (position[name], offset)
            for offset, tied in enumerate(places)
            for name in tied
            if name in position
        ]
        for places in lists
    ]
    return list(houses), entries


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


def separator_in(cells: list[str]) -> str | None:
    """What stands between the houses, if these cells are lists."""
    if not cells:
        return None
    if all(map(IN_BRACES.fullmatch, cells)) and any(cell.count("{") > 1 for cell in cells):
        return BRACES
    for mark in SEPARATORS:
        if 3 * sum(mark in cell for cell in cells) >= len(cells):
            return mark
    ids = all(re.fullmatch(r"[\d\s]+", cell) for cell in cells)
    return " " if ids and any(" " in cell for cell in cells) else None


def houses_in(text: str, separator: str) -> list[str]:
    """Those of one cell's list, in their order."""
    return [house for tied in _split(text, separator) for house in tied]


def _split(text: str, separator: str) -> list[list[str]]:
    """Ties are written ``a = b``, or ``{a, b}`` as in PrefLib."""
    if separator == BRACES:
        return [[name.strip()] for name in re.findall(r"\{([^{}]*)\}", text)] or [[text]]
    quotes = ""
    if text[:1] + text[-1:] in ("[]", "()"):  # as Python prints a list
        text = text[1:-1]
        quotes = "'\""
    mark = r"\s+" if separator == " " else re.escape(separator)
    parts = re.split(rf"{mark}(?![^{{]*\}})", text)
    places = []
    for part in map(str.strip, parts):
        braced = part[:1] + part[-1:] == "{}"
        tied = re.split("[,;]", part[1:-1]) if braced else re.split(r" = |(?<=\w)=(?=\w)", part)
        places.append([name.strip().strip(quotes) for name in tied])
    return places


def _ticked(texts: list[str]) -> list[list[list[str]]]:
    """A grid of tick boxes puts tied houses in one cell. They are known from other cells."""
    known = set(texts)
    lists = []
    doubtful = []
    for text in texts:
        parts = [part.strip() for part in re.split("[;,]", text) if part.strip()]
        lists.append([parts if parts and known.issuperset(parts) else [text]])
        if len(parts) > 1 and not known.issuperset(parts) and known.intersection(parts):
            doubtful.append(text)
    if doubtful:
        warn(f"{doubtful[0]!r:.60} is read as one house, although a part of it names another")
    return lists
