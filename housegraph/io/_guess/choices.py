"""Rules that find lists of choices."""

import re
from collections import Counter

import numpy as np

from ...model._errors import InvalidInput
from ...model._side import first_few
from .._tables.grid import EMPTY, WHITESPACE
from .._tables.table import Plan, Table
from .._tables.values import GAP, TEXT
from .._text.files import warn
from .._text.spelling import looks_numeric, plain_id
from .frame import counts_up, distinct
from .headings import choice_place, identity, is_aside, is_corner, plain, rank_in, series
from .survey import body, is_background, label_columns, sample

SEPARATORS = (";", "\n", ">", "|", ",", "，", "、")
ASKS_FOR_A_LIST = re.compile(r"\b(rank|ranking|ranked|order|choices|preferences?|prefs|picks)\b")
ASK_HEADER = "say whether it is a header with header=True or header=False"


def choice_headings(table: Table) -> Plan | None:
    """Columns headed "Choice 1", "2nd preference" and so on."""
    if not _may_be_choices(table):
        return None
    places = {at: p for at in table.wanted if (p := choice_place(table.headings[at])) is not None}
    cells = [cell for at in places for cell in sample(table, at, True)]
    if not cells or (len(places) == 1 and min(places.values()) > 1):
        return None
    if all(rank_in(cell) for cell in cells) or _separator(cells, len(places) == 1):
        return None
    if not table.options.layout:
        numbers = [cell for cell in cells if looks_numeric(cell)]
        if table.options.words or (len(places) == 1 and len(table.wanted) > 2 and numbers):
            return None
        if len(numbers) == len(cells) and not all(plain_id(n).isdigit() for n in numbers):
            warn("the numbers are read as utilities; if they are houses, set layout='choices'")
            return None
        if table.options.values and numbers:
            raise InvalidInput(
                "the headings say that the cells are houses, and values='ranks' that they are "
                "ranks; set layout='choices' for houses, or layout='wide' for ranks"
            )
    if table.selected:
        return _by_position(table, True)
    if len(set(places.values())) < len(places):
        place = Counter(places.values()).most_common(1)[0][0]
        rivals = [table.headings[at] for at in places if places[at] == place]
        raise InvalidInput(
            f"{first_few(rivals)} all claim place {place}; list the choices' columns, best first, "
            "with columns="
        )
    return _by_place(table, places)


def list_in_one_cell(table: Table) -> Plan | None:
    """A column headed "Ranking" or the like, or one in which all put the same houses in order."""
    if not _may_be_choices(table) or len(table.grid.codes) < 2:
        return None
    found = {}
    for at in table.wanted:
        heading = table.headings[at]
        asked = not heading.isdigit() and ASKS_FOR_A_LIST.search(plain(heading))
        if not (asked or table.has_text[at]):
            continue
        cells = sample(table, at, True)
        if is_background(table, at, True) or not (mark := _separator(cells, True)):
            continue
        if all(map(looks_numeric, cells)) and not table.options.layout:
            continue
        lists = [frozenset(cell.strip(mark).split(mark)) for cell in cells]
        alike = len(set(lists)) == 1 and all(cell.endswith(";") for cell in cells)
        if (asked or alike) and mark not in table.headings[at][-1:]:
            found[at] = mark
    if len(found) > 1:
        rivals = first_few([table.headings[at] for at in found])
        raise InvalidInput(f"{rivals} all hold lists; choose one with columns=")
    for at, mark in found.items():
        _check_rows(table, True)
        return Plan(
            "choices", "ranks", True, label_columns(table, True, [at]), [at], separator=mark
        )
    return None


def declared_choices(table: Table) -> Plan | None:
    """``layout="choices"``, where no heading says which columns hold them."""
    if table.options.layout != "choices":
        return None
    header = _has_header(table) if table.header is None else table.header
    if not header and table.grid.lines[0] > table.whole.lines[0]:
        warn(f"{table.whole.place(0)} holds no choices, and is taken for a title")
    numbered = series([table.headings[at] for at in table.wanted]) if header else {}
    if numbered and not table.selected and min(numbered.values()) <= 1:
        return _by_place(table, {table.wanted[at]: place for at, place in numbered.items()})
    return _by_position(table, header)


def _may_be_choices(table: Table) -> bool:
    options = table.options
    fits = options.layout in (None, "choices") and options.values in (None, "ranks")
    return fits and table.header is not False and not options.transpose


def _by_place(table: Table, places: dict[int, int]) -> Plan:
    _check_rows(table, True)
    columns, labels = sorted(places, key=places.__getitem__), label_columns(table, True, places)
    houses = {cell for at in columns for cell in sample(table, at, True)}
    for at in set(table.wanted) - {*columns, *labels}:
        cells = set(sample(table, at, True))
        if (
            cells
            and not is_background(table, at, True)
            and 4 * len(cells & houses) > 3 * len(cells)
        ):
            warn(
                f"{table.name(at, True)} is left out, but seems to hold houses; to read it, list "
                "all the choices' columns, best first, with columns="
            )
    shift = min(places.values()) == 0
    return Plan("choices", "ranks", True, labels, columns, [places[at] + shift for at in columns])


def _by_position(table: Table, header: bool) -> Plan:
    columns = [at for at in table.wanted if not is_background(table, at, header)]
    if table.selected:
        named = {at for at in table.wanted if header and identity(table.headings[at]) == "name"}
        columns = [at for at in table.wanted if at not in named]
    labels = label_columns(table, header, columns)
    if not labels and table.options.label_column is None and _first_names(table, header, columns):
        labels = [columns.pop(0)]
    if not columns:
        raise InvalidInput("there are labels, but no choices; is the delimiter= right?")
    if not (header and table.headings[columns[-1]] == "" and len(set(table.grid.lengths)) > 1):
        _check_rows(table, header)
    used = [at for at in columns if sample(table, at, header)]
    mark = _separator(sample(table, used[0], header), True) if len(used) == 1 else None
    if mark:
        return Plan("choices", "ranks", header, labels, used, separator=mark)
    cells = {at: set(sample(table, at, header)) for at in used}
    times = Counter(cell for each in cells.values() for cell in each)
    for at in used if not table.selected else ():
        shared = any(times[cell] > 1 for cell in cells[at])
        if not shared and (header or " " in "".join(cells[at])) and max(times.values()) > 1:
            warn(
                f"{table.name(at, header)} is read as choices, but shares no house with the "
                "others; if it holds none, leave it out with skip_columns="
            )
    if len(used) == 1 and any(" " in cell for cell in cells[used[0]]):
        warn(
            f"each cell of {table.name(used[0], header)} is read as one house; "
            "put ';' between several"
        )
    return Plan("choices", "ranks", header, labels, columns, range(1, len(columns) + 1))


def _check_rows(table: Table, header: bool) -> None:
    """A short row has fewer choices, but a long one has cells that have slipped."""
    grid = table.grid
    if not (header and grid.delimiter):
        return
    longest = grid.lengths[0] > grid.lengths[1:].max(initial=0)
    if grid.delimiter == WHITESPACE and longest and not distinct(grid.codes[0]):
        raise InvalidInput(f"{grid.place(0)}: put headings that have spaces in quotation marks")
    beyond = grid.codes[:, grid.columns > grid.lengths[0]] != EMPTY
    for row in np.flatnonzero(beyond.any(axis=1))[:1]:
        raise InvalidInput(
            f"{grid.place(row)} has {grid.lengths[row]} cells, but {grid.place(0)} has "
            f"{grid.lengths[0]}; quote a cell that holds {grid.delimiter!r}, or add a heading"
        )


def _separator(cells: list[str], alone: bool) -> str | None:
    """What stands between the houses, if these cells of a column on its own are lists."""
    if not (alone and cells):
        return None
    for mark in SEPARATORS:
        if 3 * sum(mark in cell for cell in cells) >= len(cells):
            return mark
    ids = all(re.fullmatch(r"[\d\s]+", cell) for cell in cells)
    return " " if ids and any(" " in cell for cell in cells) else None


def _has_header(table: Table) -> bool:
    grid, headings = table.grid, table.headings
    if len(grid.codes) == 1:
        return False
    if is_corner(headings[0]) or any(is_aside(heading) for heading in headings):
        return not np.isin(grid.codes[0, 1:][grid.codes[0, 1:] > EMPTY], grid.codes[1:, 1:]).any()
    if not headings[0] and (grid.codes[1:, 0] != EMPTY).all():
        return True
    kinds = table.values.kinds(grid.codes[:200])
    if (kinds[0, 1:] == TEXT).any() and (kinds[1:, 1:] != TEXT).all() and (kinds[1:] != GAP).any():
        return not _separator(headings[1:2], True)
    rows = [
        {part.strip() for cell in grid.words(row[1:]) for part in re.split(r"[;,>|]", cell)} - {""}
        for row in grid.codes[:200]
    ]
    times = Counter(cell for row in rows for cell in row)
    shares = [any(times[cell] > 1 for cell in row) for row in rows]
    if rows[0] and not shares[0] and len(rows) > 2 and 4 * sum(shares[1:]) > 3 * len(rows[1:]):
        raise InvalidInput(f"{grid.place(0)} shares no house with the others; {ASK_HEADER}")
    top = grid.codes[0, 1:]
    if len(top) > 1 and counts_up(top) and kinds[0, 0] == TEXT:
        rest = grid.codes[1:, 1:]
        if (kinds[1:, 0] != TEXT).all() or rest[rest < EMPTY].max(initial=0) > 2 * len(top):
            raise InvalidInput(f"{grid.place(0)} counts up; {ASK_HEADER}")
    return False


def _first_names(table: Table, header: bool, columns: list[int]) -> bool:
    """Whether the first of the columns names the agents, and not their first choices."""
    if len(columns) < 2 or (table.selected and columns[0] != 0):
        return False
    if header and (is_corner(table.headings[columns[0]]) or not table.headings[columns[0]]):
        return True
    if header and choice_place(table.headings[columns[0]]) is not None:
        return False
    first, rest = body(table, columns[0], header), table.grid.codes[int(header) :, columns[1:]]
    chosen = np.isin(first, rest).mean()
    if distinct(first) and (not chosen or (first[:, None] == rest).any() and first.max() < EMPTY):
        return True
    if not chosen and _separator(sample(table, columns[1], header), len(columns) == 2):
        return True
    if chosen and (not distinct(first) or first.min() > EMPTY) and 2 * chosen >= 1:
        return False
    if counts_up(first) and 2 * chosen < 1:
        return True
    raise InvalidInput(
        f"{table.name(columns[0], header)} may name the agents or their first choices; say that it "
        f"names them with label_column={table.grid.columns[columns[0]]}, or deny it with "
        "label_column=False"
    )
