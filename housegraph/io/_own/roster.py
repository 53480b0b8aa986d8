"""The roster: an outcome as the list that an organiser hands on."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..._writing import TextCell
from ...model._cohort import house_summary
from ...model._errors import InvalidInput
from ...model._features import NETWORK, WEIGHTS
from ...model._instance import Instance
from ...model._limits import MOST_LABELS, within
from ...model._numbers import Exact, ratio
from ...model._outcome import Outcome, as_outcome
from ...model._reading import OwnColumns
from ...model._types import FilePath
from ...model._view import numbers_of, view
from ...model._warnings import warn
from .._tables.sheet import PLAIN_CORNER
from .._text.files import ending_of, located, name_of, write_atomically
from .json_documents import encode_number
from .tables import TABLE_ENDINGS, SheetRows, table_file

# These start as formulas do, but no spreadsheet computes them, so they need no apostrophe.
HARMLESS = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?|-")


def write_roster(outcome: Outcome, path: FilePath) -> None:
    """Write a row for each person, with her house and her subsidy, atomically.

    The first columns are your own: the agents' column, and those that :func:`read_instance` left
    out, such as e-mail addresses. If no file is behind the instance, there is only ``agent``.
    Then come ``house``, ``weight`` (if there are weights), ``choice`` (for rankings only; empty if
    she did not list the house), ``utility`` and ``subsidy``. A workbook has a second sheet, with a
    row for each house.

    Args:
        outcome: A solution, or any other outcome.
        path: A name that ends in .csv, .tsv or .xlsx.

    Raises:
        InvalidInput: The name has another ending, or the file cannot be written.
        TooLarge: There are more people than the format has rows for.

    Examples:
        >>> import io, pathlib, tempfile
        >>> import housegraph as hg
        >>> form = io.StringIO("Name,Room,Choice 1,Choice 2\\nA,007,moss,fern\\nB,012,moss,fern")
        >>> path = pathlib.Path(tempfile.mkdtemp(), "roster.csv")
        >>> hg.write_roster(hg.solve(hg.read_instance(form)), path)
        >>> print(path.read_text(encoding="utf-8"), end="")
        Name,Room,house,choice,utility,subsidy
        A,007,moss,1,1,0
        B,012,fern,2,0,1
    """
    outcome = as_outcome(outcome)
    ending = check_ending(path)
    with located(name_of(path)):
        within(outcome.instance.n, MOST_LABELS, "people for a roster")
        sheets = {"Roster": _people(outcome, name_of(path))}
        if ending == ".xlsx":
            sheets["Houses"] = _houses(outcome)
        content = table_file(ending, sheets)
    write_atomically(path, content)


def check_ending(path: FilePath) -> str:
    ending = ending_of(path)
    if ending not in TABLE_ENDINGS:
        raise InvalidInput(f"{name_of(path)}: a roster's name must end in .csv, .tsv or .xlsx")
    return ending


def _people(outcome: Outcome, file: str) -> SheetRows:
    instance = outcome.instance
    own = _own_columns(instance)
    numbers = view(instance, NETWORK, WEIGHTS)
    places = numbers.cells.places
    our_headings = ["house", "weight", "choice", "utility", "subsidy"]
    if numbers.weights is None:
        our_headings.remove("weight")
    if places is None:
        our_headings.remove("choice")
    _warn_of_twins(own.headings, our_headings, file)

    rows: list[list[object]] = [[*map(_as_it_was, own.headings), *our_headings]]
    for agent, house, copies, subsidy in numbers_of(outcome).holdings:
        row = [_as_it_was(cell) for cell in own.cells[numbers.agents.label(agent)]]
        row.append(_as_it_was(numbers.houses.label(house)))
        if numbers.weights:
            row.append(encode_number(numbers.weights.values[agent]))
        if places is not None:
            row.append(int(places[agent, house]) or None)
        row.append(encode_number(ratio(numbers.units[agent, house], numbers.scale)))
        row.append(encode_number(subsidy))
        rows += [row] * copies
    return rows


def _own_columns(instance: Instance) -> OwnColumns:
    numbers = numbers_of(instance)
    if numbers.own_columns is None:
        return OwnColumns([PLAIN_CORNER], {agent: [agent] for agent in instance.agents})
    return numbers.own_columns()


def _warn_of_twins(own: Sequence[object], ours: list[str], file: str) -> None:
    for heading in own:
        if str(heading).strip().casefold() in ours:
            warn(f"{file}: two columns are headed {heading!r}; yours is first, the result second")


def _houses(outcome: Outcome) -> SheetRows:
    summary = house_summary(outcome)
    rows: list[list[object]] = [["house", "seats", "filled", "first choices", "subsidy"]]
    for house, label in enumerate(outcome.instance.houses):
        counts = summary.seats[house], summary.filled[house], summary.first_choices[house]
        paid = _amounts(summary.subsidies.get(house, []))
        rows.append([_as_it_was(label), *map(int, counts), paid])
    return rows


def _amounts(subsidies: list[Exact]) -> object:
    """An empty house has none. A house can have several with envy, a network or weights."""
    if not subsidies:
        return None
    if len(subsidies) == 1:
        return encode_number(subsidies[0])
    return "; ".join(str(encode_number(subsidy)) for subsidy in subsidies)


def _as_it_was(cell: object) -> object:
    if isinstance(cell, str) and not HARMLESS.fullmatch(cell):
        return TextCell(cell)
    return cell
