"""Rules that find lists of choices."""

import re
from collections import Counter

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._side import first_few
from ...model._warnings import warn
from .._rankings.choices import BRACES, separator_in
from .._tables.grid import EMPTY, WHITESPACE, counts_up, distinct
from .._tables.numbers import only_labels
from .._tables.sheet import Plan, Sheet
from .._text.spelling import looks_numeric, plain_id
from .doubts import AS_CHOICES, AS_WIDE, NOT_CHOICES
from .header import has_header
from .headings import (
    choice_place,
    identity,
    is_bare_ordinal,
    is_corner,
    plain,
    rank_in,
    series,
)
from .suggestions import suggested_readings
from .survey import is_background, label_columns

ASKS_FOR_A_LIST = re.compile(r"\b(rank|ranking|ranked|order|choices|preferences?|prefs|picks)\b")
IN_THIS_ORDER = "if those are the choices, best first"


def choice_headings(sheet: Sheet) -> Plan | None:
    """Columns headed "Choice 1", "2nd preference" and so on."""
    places = headed_places(sheet)
    if not places or not (sheet.options.layout or _bear_out_choices(sheet, places)):
        return None
    if sheet.selected:
        return _by_position(sheet, True)
    place, claims = Counter(places.values()).most_common(1)[0]
    if claims > 1:
        rivals = [sheet.headings[at] for at in places if places[at] == place]
        in_order = Remedy({"columns": sheet.references(list(places), True)}, IN_THIS_ORDER)
        raise Unclear(f"{first_few(rivals)} all claim place {place}", in_order)
    return _by_place(sheet, places)


def headed_places(sheet: Sheet) -> dict[int, int]:
    """The columns whose headings name a place in a ranking, each with that place."""
    if not _may_be_choices(sheet):
        return {}
    named = {at: choice_place(sheet.headings[at]) for at in sheet.wanted}
    places = {at: place for at, place in named.items() if place is not None}
    cells = [cell for at in places for cell in sheet.sample(at, True)]
    alone = len(places) == 1
    if not cells or (alone and min(places.values()) > 1):
        return {}
    if all(map(rank_in, cells)) or (alone and separator_in(cells)):
        return {}
    return places


def _bear_out_choices(sheet: Sheet, places: dict[int, int]) -> bool:
    """Whether the cells under such headings are houses. Numbers may be utilities after all."""
    cells = [cell for at in places for cell in sheet.sample(at, True)]
    numbers = [cell for cell in cells if looks_numeric(cell)]
    if sheet.options.words or (len(places) == 1 and len(sheet.wanted) > 2 and numbers):
        return False
    if sheet.options.values and numbers:
        raise Unclear(
            "the headings say that the cells are houses, and values='ranks' that they are ranks",
            Remedy({"layout": "choices"}, "for houses"),
            Remedy({"layout": "wide"}, "for ranks"),
        )
    if len(numbers) < len(cells):
        return True
    whole = all(plain_id(number).isdigit() for number in numbers)
    shared = 5 * len(set(numbers)) <= 4 * len(numbers)
    if all(is_bare_ordinal(sheet.headings[at]) for at in places):
        rest = [at for at in sheet.wanted[1:] if at not in places and not sheet.has_text[at]]
        return whole and shared and all(is_background(sheet, at, True) for at in rest)
    if not whole:
        warn("the headings name choices, but the numbers are read as utilities", *NOT_CHOICES)
    elif not shared and len(sheet.grid.codes) > 2:
        confirmed = AS_CHOICES._replace(confirms=True)
        fact = "the numbers are read as houses, as the headings say, but few are chosen twice"
        warn(fact, AS_WIDE, confirmed)
    return whole


def list_in_one_cell(sheet: Sheet) -> Plan | None:
    """A column headed "Ranking" or the like, or one in which all put the same houses in order."""
    if not _may_be_choices(sheet) or len(sheet.grid.codes) < 2:
        return None
    marks = {at: _list_separator(sheet, at) for at in sheet.wanted}
    found = [at for at in marks if marks[at]]
    if len(found) > 1:
        remedies = [Remedy({"columns": [column]}) for column in sheet.references(found, True)]
        rivals = first_few([sheet.headings[at] for at in found])
        raise Unclear(f"{rivals} all hold lists", *remedies)
    if not found:
        return None
    _check_rows(sheet, True)
    labels = label_columns(sheet, True, found)
    return Plan("choices", "ranks", True, labels, found, separator=marks[found[0]])


def _list_separator(sheet: Sheet, column: int) -> str | None:
    """What stands between the houses, if each cell of this column is a whole ranking."""
    heading = sheet.headings[column]
    asked = not heading.isdigit() and ASKS_FOR_A_LIST.search(plain(heading))
    if not (asked or sheet.has_text[column]) or is_background(sheet, column, True):
        return None
    cells = sheet.sample(column, True)
    mark = separator_in(cells)
    if not mark or heading.endswith(mark):
        return None
    if all(map(looks_numeric, cells)) and not sheet.options.layout:
        return None
    lists = {frozenset(cell.strip(mark).split(mark)) for cell in cells}
    as_microsoft_forms = len(lists) == 1 and all(cell.endswith(";") for cell in cells)
    return mark if asked or as_microsoft_forms or mark == BRACES else None


def declared_choices(sheet: Sheet) -> Plan | None:
    """``layout="choices"``, where no heading says which columns hold them."""
    if sheet.options.layout != "choices":
        return None
    header = sheet.told_header
    if header is None:
        header = has_header(sheet.grid, sheet.values, "houses")
    if not header and sheet.grid.lines[0] > sheet.whole.lines[0]:
        as_agent = Remedy({"header": False, "skip_rows": []}, "if it is an agent's")
        warn(f"{sheet.whole.place(0)} holds no choices, and is taken for a title", as_agent)
    numbered = series([sheet.headings[at] for at in sheet.wanted]) if header else {}
    if numbered and not sheet.selected and min(numbered.values()) <= 1:
        return _by_place(sheet, {sheet.wanted[at]: place for at, place in numbered.items()})
    return _by_position(sheet, header)


def people_across(sheet: Sheet) -> Plan | None:
    """``layout="choices"`` with ``transpose``: a column for each agent, and perhaps places."""
    if sheet.options.layout != "choices" or not sheet.options.transpose:
        return None
    codes, corner = sheet.grid.codes, sheet.headings[sheet.wanted[0]]
    header = sheet.told_header
    if header is None:
        header = not np.isin(codes[0][codes[0] > EMPTY], codes[1:]).any()
    first = sheet.sample(sheet.wanted[0], header)
    are_places = not corner or is_corner(corner) or all(map(rank_in, first)) or series(first)
    labels = sheet.told_labels
    if labels is None:
        is_apart = not np.isin(sheet.body(0, header), codes[int(header) :, 1:]).any()
        labels = [0] if not sheet.selected and are_places and (is_apart or not corner) else []
    columns = [at for at in sheet.wanted if at not in labels]
    return Plan("choices", "ranks", header, labels, columns)


def _may_be_choices(sheet: Sheet) -> bool:
    options = sheet.options
    fits = options.layout in (None, "choices") and options.values in (None, "ranks")
    return fits and sheet.told_header is not False and not options.transpose


def _by_place(sheet: Sheet, places: dict[int, int]) -> Plan:
    """Each column has the place that its heading names."""
    _check_rows(sheet, True)
    columns = sorted(places, key=places.__getitem__)
    labels = label_columns(sheet, True, places)
    houses = {cell for at in columns for cell in sheet.sample(at, True)}
    for at in sorted(set(sheet.wanted) - {*columns, *labels}):
        cells = set(sheet.sample(at, True))
        mostly_houses = 4 * len(cells & houses) > 3 * len(cells)
        if mostly_houses and not is_background(sheet, at, True):
            with_it = [at, *columns] if at < columns[0] else [*columns, at]
            warn(
                f"{sheet.name(at, True)} is left out, but seems to hold houses",
                Remedy({"columns": sheet.references(with_it, True)}, IN_THIS_ORDER),
                Remedy({"skip_columns": sheet.references([at], True)}, "if not", confirms=True),
            )
    shift = 1 if min(places.values()) == 0 else 0
    return Plan("choices", "ranks", True, labels, columns, [places[at] + shift for at in columns])


def _by_position(sheet: Sheet, header: bool) -> Plan:
    """The columns are the first, second and later choices, in their order."""
    if not sheet.selected:
        columns = [at for at in sheet.wanted if not is_background(sheet, at, header)]
    elif header and sheet.told_labels is None:  # the names may be among the chosen columns
        columns = [at for at in sheet.wanted if identity(sheet.headings[at]) != "name"]
    else:
        columns = list(sheet.wanted)
    labels = label_columns(sheet, header, columns)
    if not labels and sheet.told_labels is None and _first_names(sheet, header, columns):
        labels = [columns.pop(0)]
    if not columns:
        raise only_labels(sheet, "choices")
    open_ended = header and not sheet.headings[columns[-1]] and len(set(sheet.grid.lengths)) > 1
    if not open_ended:  # such as "Name,Choices" above rows of any length
        _check_rows(sheet, header)
    used = [at for at in columns if sheet.sample(at, header)]
    if len(used) == 1:
        cells = sheet.sample(used[0], header)
        mark = separator_in(cells)
        if mark:
            return Plan("choices", "ranks", header, labels, used, separator=mark)
        if any(" " in cell for cell in cells):
            name = sheet.name(used[0], header)
            warn(f"each cell of {name} is read as one house; put ';' between several")
    if not sheet.selected:
        _doubt_columns_apart(sheet, header, used)
    return Plan("choices", "ranks", header, labels, columns, range(1, len(columns) + 1))


def _doubt_columns_apart(sheet: Sheet, header: bool, columns: list[int]) -> None:
    """Columns of choices draw on the same houses."""
    cells = {at: set(sheet.sample(at, header)) for at in columns}
    times = Counter(cell for each in cells.values() for cell in each)
    if max(times.values(), default=0) < 2:
        return
    for at in columns:
        shared = any(times[cell] > 1 for cell in cells[at])
        # Without a header, a last choice that nobody else has is too common to mention.
        if not shared and (header or at == columns[0] or " " in "".join(cells[at])):
            warn(
                f"{sheet.name(at, header)} is read as choices, but shares no house with the others",
                *suggested_readings(sheet),
                Remedy({"skip_columns": sheet.references([at], header)}, "if it holds none"),
                Remedy({"columns": sheet.references(columns, header)}, "if it does", confirms=True),
                grave=True,
            )


def _check_rows(sheet: Sheet, header: bool) -> None:
    """A short row has fewer choices, but a long one has cells that have slipped."""
    grid = sheet.grid
    if not (header and grid.delimiter):
        return
    longest = grid.lengths[0] > grid.lengths[1:].max(initial=0)
    if grid.delimiter == WHITESPACE and longest and not distinct(grid.codes[0]):
        raise InvalidInput(f"{grid.place(0)}: put headings that have spaces in quotation marks")
    too_long = (grid.codes[:, grid.columns > grid.lengths[0]] != EMPTY).any(axis=1)
    if too_long.any():
        row = int(too_long.argmax())
        raise InvalidInput(
            f"{grid.place(row)} has {grid.lengths[row]} cells, but {grid.place(0)} has "
            f"{grid.lengths[0]}; quote a cell that holds {grid.delimiter!r}, or add a heading"
        )


def _first_names(sheet: Sheet, header: bool, columns: list[int]) -> bool:
    """Whether the first of the columns names the agents, and not their first choices."""
    if len(columns) < 2 or (sheet.selected and columns[0] != 0):
        return False
    heading = sheet.headings[columns[0]]
    if header and (not heading or is_corner(heading) or choice_place(heading) is not None):
        return choice_place(heading) is None
    first = sheet.body(columns[0], header)
    rest = sheet.grid.codes[int(header) :, columns[1:]]
    share_chosen = np.isin(first, rest).mean()  # how many of its cells are houses elsewhere
    # Nobody lists a house twice, so a number that comes again in its own row is an agent's.
    again_in_its_row = first.max() < EMPTY and (first[:, None] == rest).any()
    if distinct(first) and (share_chosen == 0 or again_in_its_row):
        return True
    if share_chosen == 0 and len(columns) == 2 and separator_in(sheet.sample(columns[1], header)):
        return True
    could_be_ids = distinct(first) and first.min() <= EMPTY
    if share_chosen >= 0.5 and not could_be_ids:
        return False
    if share_chosen < 0.5 and counts_up(first):
        return True
    raise Unclear(
        f"{sheet.name(columns[0], header)} may name the agents or their first choices",
        Remedy({"label_column": int(sheet.grid.columns[columns[0]])}, "if it names them"),
        Remedy({"label_column": False}, "if no column does"),
    )
