"""The one way in for instances."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..model._errors import InvalidInput, TooFewHouses
from ..model._fairpyx import is_fairpyx
from ..model._instance import Instance
from ..model._rankings import Rankings, holds_names, listed_rankings, score_rankings
from ..model._side import Side, first_few
from ._content import content_of
from ._counts import matched_counts
from ._guess.doubts import doubt_about, doubt_about_rows
from ._guess.rules import plan_for, table_of
from ._own import json
from ._rankings.choices import read_choices
from ._rankings.preflib import read_preflib
from ._rankings.ranks import read_ranks
from ._tables.grid import Grid
from ._tables.numbers import block_arguments, block_of
from ._tables.table import SUMMARY, Plan, Table, TableOptions, listed
from ._tables.workbook import computed
from ._text.files import located, name_of, warn

TAKEN_AS = {
    "utilities": "utilities",
    "costs": "costs (lower is better)",
    "ranks": "ranks (1 is best)",
}


@dataclass
class Reading:
    """The arguments of an instance, with rankings still to be scored, and how they were taken."""

    arguments: dict[str, Any]
    taken_as: str
    rankings: Rankings | None = None
    doubt: str | None = None


def read_instance(
    path: Any,
    *,
    scoring: Any = "borda",
    missing: Any = None,
    house_counts: Any = None,
    agent_counts: Any = None,
    count_column: str | int | None = None,
    transpose: bool = False,
    header: bool | None = None,
    label_column: str | int | None = None,
    columns: Iterable[str | int] | None = None,
    skip_columns: Iterable[str | int] = (),
    layout: str | None = None,
    values: str | None = None,
    blank: Iterable[str] = (),
    repeated: str | None = None,
    words: Mapping[str, Any] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read a table, a workbook, JSON or a PrefLib file; docs/formats.md has the details.

    Args:
        path: A path, an open file, or ``"-"`` for standard input.
        scoring: For rankings: ``"borda"``, or scores by position such as ``[5, 4, 3, 2, 1]``.
        missing: The utility, or the cost, for an empty cell or an absent key;
            ``"unacceptable"`` means that the agent never gets it, nor one that is not listed.
        house_counts, agent_counts: One number for all, a dict, a sequence, or a file's path.
        count_column: The counts' column in that file.
        transpose: The rows are the houses.
        header: Whether the first row holds labels.
        label_column: The labels' column, by heading or by number from 1; False for none.
        columns, skip_columns: The columns to read, in order, or to leave out: headings, numbers
            from 1, or ranges such as ``"7-12"``.
        layout: ``"wide"`` (agents by houses), ``"long"`` (agent, house, value) or ``"choices"``
            (a row lists an agent's houses, best first).
        values: What a wide or long table holds: ``"utilities"``, ``"costs"`` or ``"ranks"``.
        blank: Further spellings of "no entry", such as ``["0"]``.
        repeated: ``"first"`` or ``"last"``: the row that counts where an agent has several.
        words: Scores for words, such as ``{"yes": 2, "maybe": 1, "no": 0}``.
        decimal, delimiter, encoding, sheet: Found from the file unless given.

    >>> import io
    >>> read_instance(io.StringIO("name;attic;cellar\\nAnn;1,5;2")).utility("Ann", "attic")
    Fraction(3, 2)
    """
    return read_and_describe(**locals())[0]


def read_and_describe(path: Any, **options: Any) -> tuple[Instance, str]:
    """With all the options of :func:`read_instance`; also says how the file was taken."""
    counts = {f"{kind}_counts": options[f"{kind}_counts"] for kind in ("agent", "house")}
    if is_fairpyx(path):
        return Instance(path, missing=options["missing"], **counts), "utilities"
    for name in ("columns", "skip_columns", "blank"):
        options[name] = listed(options[name])
    given = TableOptions(**{field.name: options[field.name] for field in fields(TableOptions)})
    with located("the dict" if isinstance(path, Mapping) else name_of(path)):
        content: Any
        if isinstance(path, Mapping):
            content = {
                key: row.copy() if isinstance(row, list | dict) else row
                for key, row in path.items()
            }
        else:
            spelling = options["encoding"], options["delimiter"], options["sheet"]
            content = content_of(path, *spelling, choices=given.layout == "choices")
        reading = (_table if isinstance(content, Grid) else _document)(content, given)
        return _instance(reading, options), reading.taken_as


def _table(grid: Grid, options: TableOptions) -> Reading:
    table = table_of(grid, options)
    unread = set(range(len(table.headings))) - {*table.wanted, table.label}
    computed(grid, table.grid.columns[list(unread)])
    plan = plan_for(table)
    computed(table.grid.with_columns(plan.labels))
    if plan.layout == "choices":
        return Reading({}, _taken_as(table, plan), read_choices(table, plan))
    block = block_of(table, plan)
    if plan.values == "ranks":
        return Reading(block.counts, _taken_as(table, plan), read_ranks(table, plan, block))
    doubt = doubt_about(table, plan, block)
    try:
        return Reading(block_arguments(table, plan, block), _taken_as(table, plan), doubt=doubt)
    except InvalidInput as error:
        raise _in_doubt(error, doubt) from None


def _in_doubt(error: InvalidInput, doubt: str | None) -> InvalidInput:
    """Advice on gaps and counts would lead to a misreading if these are not utilities at all."""
    fault, _, _ = str(error).rpartition("; give ")
    return type(error)(f"{fault}, and {doubt}") if doubt and fault else error


def _taken_as(table: Table, plan: Plan) -> str:
    def named(columns: Iterable[int]) -> str:
        numbers = table.grid.columns.tolist()
        return first_few([table.headings[at] if plan.header else numbers[at] for at in columns], 3)

    if plan.layout == "choices":
        text = f"choices, best first, in {'lists in ' * bool(plan.separator)}{named(plan.columns)}"
    else:
        text = f"a {plan.layout} table of {TAKEN_AS[plan.values]}"
    used = {*plan.labels, *plan.columns}
    ignored = [at for at in table.wanted if at not in used and table.headings[at]]
    return text + (f", without {named(ignored)}" if ignored else "")


def _document(content: Any, options: TableOptions) -> Reading:
    """PrefLib's text, or JSON."""
    for_tables = options.header, options.label_column, options.layout == "long" or None
    if options.columns or options.skip_columns or options.words or set(for_tables) != {None}:
        raise InvalidInput("this is not a table, so the options for columns do not apply")
    lists = None if isinstance(content, str) else json.plain_rows(content)
    choices = lists is not None and (options.layout == "choices" or holds_names(lists))
    if (choices or isinstance(content, str)) and (options.transpose or options.values == "costs"):
        raise InvalidInput("rankings cannot be transposed, or read as costs")
    if isinstance(content, str):
        rankings, counts = read_preflib(content)
        return Reading({"agent_counts": counts}, "PrefLib's rankings", rankings)
    if choices:
        lists = json.choices_in(content, options.blank)
        return Reading({}, "choices, best first", listed_rankings(lists))
    if options.layout == "choices":
        raise InvalidInput("layout='choices' needs a list of houses for each agent")
    if options.values in ("ranks", "costs") or options.blank:
        grid, given = json.as_grid(content)
        reading = _table(grid, replace(options, layout="wide", header=True, label_column=1))
        reading.arguments |= given
        return reading
    doubt = None if options.values or options.layout or not lists else doubt_about_rows(lists)
    try:
        arguments = json.instance_arguments(content, options.missing, options.transpose)
    except InvalidInput as error:
        if "but row 1 has" in str(error):
            raise InvalidInput(f"{error}; if the rows list houses, set layout='choices'") from None
        raise _in_doubt(error, doubt) from None
    return Reading(arguments, "utilities", doubt=doubt)


def _instance(reading: Reading, options: dict[str, Any]) -> Instance:
    arguments, rankings, scoring = reading.arguments, reading.rankings, options["scoring"]
    for axis, kind in enumerate(("agent", "house")):
        if (given := options[f"{kind}_counts"]) is None:
            continue
        if rankings:
            side = Side(kind, len(rankings[axis]), rankings[axis], None)
        else:
            size = arguments["utilities"].scaled.units.shape[axis]
            side = Side(kind, size, arguments.get(f"{kind}s"), None)
        may_add = bool(rankings) and kind == "house"
        counts, new = matched_counts(given, side, options["count_column"], may_add)
        arguments[f"{kind}_counts"] = counts
        if rankings and new:
            rankings = rankings._replace(houses=[*rankings.houses, *new])
    if rankings:
        arguments |= score_rankings(rankings, scoring, options["missing"])
        if SUMMARY.fullmatch(str(rankings.agents[-1])):
            warn(f"the last row, {rankings.agents[-1]!r}, is read as an agent; remove any summary")
        if silent := len(rankings.agents) - len(np.unique(rankings.agent)):
            reading.taken_as += f", {silent:,} of them empty"
    elif not (isinstance(scoring, str) and scoring == "borda"):
        warn(
            f"scoring= is for rankings, and is ignored: this is read as {reading.taken_as}; "
            "values='ranks' reads ranks, and layout='choices' lists of houses"
        )
    try:
        instance = Instance(**arguments)
    except TooFewHouses as error:
        if reading.doubt:
            raise TooFewHouses(f"{str(error).partition(';')[0]}, and {reading.doubt}") from None
        if rankings or options["transpose"] or arguments.get("house_counts") is not None:
            raise
        raise TooFewHouses(f"{error}, or set transpose=True if the rows are the houses") from None
    if reading.doubt:
        warn(f"the numbers are read as utilities, but {reading.doubt}")
    return instance
