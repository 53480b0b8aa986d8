"""Rules that find tables with a column for each house."""

import re
from collections import Counter

import numpy as np

from ...model._errors import InvalidInput
from .._tables.grid import EMPTY, Grid
from .._tables.table import JSON_CORNER, PLAIN_CORNER, Plan, Table
from .._tables.values import TEXT, VALUE
from .._text.files import warn
from .frame import has_header, has_labels, ranks_have_header
from .headings import HOUSE_WORDS, identity, meaning, names, question_and_house, rank_in, words_of
from .survey import (
    ANSWERS,
    holds_timestamps,
    is_background,
    label_columns,
    only_text_column,
    sample,
)

HIGH_IS_BEST = re.compile(
    r"(?i)\b([2-9]|[1-9][0-9])\W*(=|is|being|for|as|means)?\W*(the |your )?(best|most|highest|fav)"
    r"|\b1\W*(=|is|being|for|as|means)?\W*(the |your )?(worst|least|lowest)"
)


def grid_of_ranks_or_costs(table: Table) -> Plan | None:
    """Headings such as "Rank the plots [moss]", or cells such as "1st choice"."""
    options = table.options
    if options.layout == "long" or options.values == "utilities" or table.header is False:
        return None
    asked = {at: pair for at in table.wanted if (pair := question_and_house(table.headings[at]))}
    worded = [] if options.words else [at for at in table.wanted if _holds_ordinals(table, at)]
    questions = Counter(
        question
        for at, (question, _) in asked.items()
        if at in worded or meaning(question) or options.values
    )
    questions = Counter(
        {q: k for q, k in questions.items() if k > 1 or "[" in "".join(table.headings)}
    )
    if len(questions) > 1:
        raise InvalidInput(
            f"there are several grids, {' and '.join(map(repr, questions))}; choose the columns of "
            "one with columns="
        )
    for question in questions:
        columns = [at for at in asked if asked[at][0] == question]
        values = options.values or ("ranks" if worded else meaning(question))
        if not (options.values or worded) and HIGH_IS_BEST.search(question):
            raise InvalidInput(
                f"{question!r:.80} asks for ranks, but its best is not 1; set "
                "values='utilities' if a higher number is better, or values='ranks' if 1 is best"
            )
        return _survey(table, str(values), columns, [asked[at][1] for at in columns])
    if (
        not worded
        or (len(worded) == 1 and len(table.wanted) == 3)
        or rank_in(table.headings[worded[0]])
    ):
        return None
    if options.transpose or not any(table.headings[at] for at in worded):
        return None
    unchosen = [
        at
        for at in table.wanted
        if table.headings[at][-1:] not in ("", "?") and not is_background(table, at, True)
        if not sample(table, at, True)
    ]
    return _survey(table, "ranks", [at for at in table.wanted if at in worded + unchosen], [])


def _holds_ordinals(table: Table, column: int) -> bool:
    if not table.has_text[column]:
        return False
    cells = sample(table, column, True)
    return 2 * sum(rank_in(cell) is not None for cell in cells) > len(cells)


def _survey(table: Table, values: str, columns: list[int], houses: list[str]) -> Plan:
    table.check_lengths(values == "ranks" or table.options.missing is not None)
    return Plan("wide", values, True, label_columns(table, True, columns), columns, houses=houses)


def wide_table(table: Table) -> Plan:
    """A row for each agent, with or without a header and a column of labels."""
    options, columns = table.options, list(table.wanted)
    values = options.values or _said_by_corner_or_cells(table)
    table.check_lengths(values == "ranks" or options.missing is not None)
    labels = [] if table.label is None else [table.label]
    if options.label_column is None:
        if table.selected:
            labels = label_columns(table, table.header is not False, columns)
        elif (text := only_text_column(table)) not in (None, columns[0]):
            labels = [text]
    columns = [at for at in columns if at not in labels]
    framed = _in_order(table, labels + columns)
    header = table.header
    if header is None:
        worded = any(map(rank_in, framed.words(framed.codes[0, 1:])))
        find = ranks_have_header if values == "ranks" else has_header
        header = not (worded and values == "ranks") and find(framed, table.values)
    if len(framed.codes) == header:
        raise InvalidInput("there is a header, but no agents below it")
    survey = values == "ranks" and header and not table.selected
    if survey and any(
        _is_textual(table, at) and is_background(table, at, True) for at in columns[1:]
    ):
        columns = [at for at in columns if not is_background(table, at, True)]
        labels = labels or label_columns(table, True, columns)
    if not labels and options.label_column is None and columns:
        first = sample(table, columns[0], header)
        ranked = values == "ranks" and not header and all(map(rank_in, first))
        if not ranked and has_labels(_in_order(table, columns), table.values, header):
            labels = [columns.pop(0)]
    if header:  # a spacer column has no heading and no values
        used = (table.grid.codes != EMPTY).any(axis=0)
        columns = [at for at in columns if used[at]]
    plan = Plan("wide", values, header, labels, columns)
    _refuse_text_columns(table, plan)
    if header and labels:
        _warn_of_headings(table, plan)
    return plan


def _in_order(table: Table, columns: list[int]) -> Grid:
    whole = columns == list(range(len(table.headings)))
    return table.grid if whole else table.grid.with_columns(columns)


def _is_textual(table: Table, column: int) -> bool:
    return not (table.values.kinds(table.grid.codes[1:200, column]) == VALUE).any()


def _said_by_corner_or_cells(table: Table) -> str:
    corner, codes = table.headings[0], table.grid.codes
    cells = codes[1:50, 1:50]
    texts = table.grid.words(cells[table.values.kinds(cells) == TEXT])
    if texts and all(map(rank_in, texts)):
        return "ranks"
    labelled = (table.values.kinds(codes[1:50, 0]) == TEXT).all()
    plain = "\\" in corner or "/" in corner or len(words_of(corner)) < 4
    return (meaning(corner) if labelled and plain else None) or "utilities"


def _refuse_text_columns(table: Table, plan: Plan) -> None:
    cells = table.grid.codes[plan.header :][:200]
    kinds = table.values.kinds(cells)
    textual = (kinds == TEXT).any(axis=0) & ~(kinds == VALUE).any(axis=0)
    if plan.labels and table.label is None and holds_timestamps(table, plan.labels[0], plan.header):
        stray = [plan.labels[0]]
    else:
        stray = [at for at in np.flatnonzero(textual).tolist() if at in plan.columns]
    if plan.values == "ranks":
        stray = [at for at in stray if not all(map(rank_in, sample(table, at, plan.header)))]
    for at in stray[:1]:
        stamps = holds_timestamps(table, at, plan.header)
        advice = "leave it out with skip_columns=, name the labels' column with label_column="
        advice += "" if stamps else ", or score its words with words="
        if not stamps and len(stray) > 1 and not ANSWERS & set(sample(table, at, plan.header)):
            advice = f"if the rows list houses, best first, set layout='choices'; or else {advice}"
        raise InvalidInput(
            f"{table.name(at, plan.header)} holds {'timestamps' if stamps else 'text'}, such as "
            f"{sample(table, at, plan.header)[0]!r:.40}; {advice}"
        )


def _warn_of_headings(table: Table, plan: Plan) -> None:
    corner = table.headings[plan.labels[0]]
    if not table.options.transpose and names(corner, HOUSE_WORDS):
        warn(
            f"the rows, headed {corner!r}, are read as agents; if they are houses, set "
            "transpose=True"
        )
    if corner in (PLAIN_CORNER, JSON_CORNER) or table.selected:
        return
    for at in plan.columns[:20]:
        heading = table.headings[at]
        keyed = identity(heading) and words_of(heading) & {"id", "index", "number", "unnamed"}
        if keyed or words_of(heading) in ({"rank"}, {"cost"}):
            kind = "an agent" if table.options.transpose else "a house"
            warn(f"{table.name(at, True)} is read as {kind}; skip_columns= leaves it out")
