"""The rule that finds a form's grid: one question, with a column for each house."""

import re

import numpy as np

from ...model._errors import Remedy, Unclear
from ...model._warnings import warn
from .._tables.sheet import Plan, Sheet
from .doubts import AS_COSTS, AS_RANKS, AS_UTILITIES, look_like_ranks
from .headings import GridHeading, grid_heading, is_sentence, mentioned, rank_in
from .survey import is_background, label_columns

HIGH_IS_BEST = re.compile(
    r"(?i)\b([2-9]|[1-9][0-9])\W*(=|is|being|for|as|means)?\W*(the |your )?(best|most|highest|fav)"
    r"|\b1\W*(=|is|being|for|as|means)?\W*(the |your )?(worst|least|lowest)"
)
Question = dict[int, GridHeading]  # its headings, by column


def form_grid(sheet: Sheet) -> Plan | None:
    """Headings such as "Rank the plots [moss]", or cells such as "1st choice"."""
    options = sheet.options
    plain_utilities = options.values == "utilities" and not sheet.qualtrics
    if options.layout == "long" or plain_utilities or sheet.told_header is False:
        return None
    worded = [] if options.words else [at for at in sheet.wanted if _holds_ordinals(sheet, at)]
    grids = _grids(sheet, worded)
    if len(grids) > 1:
        numbers = sheet.grid.columns
        remedies = [
            Remedy({"columns": numbers[list(grid)].tolist()}, f"for {question!r:.60}")
            for question, grid in grids.items()
        ]
        raise Unclear(f"there are several grids, {' and '.join(map(repr, grids))}", *remedies)
    if not grids:
        return _worded_ranks(sheet, worded)
    ((question, grid),) = grids.items()
    values = options.values or ("ranks" if worded else mentioned(question)) or "utilities"
    if values == "ranks" and not (options.values or worded) and HIGH_IS_BEST.search(question):
        fact = f"{question!r:.80} asks for ranks, but its best is not 1"
        raise Unclear(fact, AS_UTILITIES._replace(confirms=False), AS_RANKS)
    labels = label_columns(sheet, True, grid)
    if not (worded or _stands_alone(sheet, question, grid, labels, values)):
        return None
    sheet.check_lengths(values == "ranks" or options.missing is not None)
    houses = [heading.house for heading in grid.values()]
    return Plan("wide", values, True, labels, list(grid), houses=houses)


def _grids(sheet: Sheet, worded: list[int]) -> dict[str, Question]:
    """The questions that may be grids, each with its columns."""
    grids: dict[str, Question] = {}
    for at in sheet.wanted:
        heading = grid_heading(sheet.headings[at], dashed=sheet.qualtrics is not None)
        if heading is None:
            continue
        if at in worded or mentioned(heading.question) or sheet.options.values or sheet.qualtrics:
            grids.setdefault(heading.question, {})[at] = heading
    # One column makes a grid only in Google's brackets, which no other heading has by chance.
    grids = {
        question: grid
        for question, grid in grids.items()
        if len(grid) > 1 or sheet.headings[min(grid)].endswith("]")
    }
    are_questions = any(mentioned(question) or is_sentence(question) for question in grids)
    if len(grids) > 1 and not (are_questions or worded or sheet.qualtrics):
        return {}  # "Loft [north]" and "Cellar [south]" are houses
    return grids


def _stands_alone(
    sheet: Sheet, question: str, grid: Question, labels: list[int], values: str
) -> bool:
    """Whether the grid holds all the houses. If not, its "question" is just part of some names."""
    others = [
        at
        for at in sheet.wanted
        if at not in grid
        and at not in labels
        and not sheet.has_text[at]
        and sheet.sample(at, True)
        and not is_background(sheet, at, True)
    ]
    marked = all(heading.marked for heading in grid.values())
    cells = np.nan_to_num(sheet.values.rough(sheet.grid.codes[1:200, list(grid)]))
    by_a_word_alone = not (marked or sheet.options.values or look_like_ranks(cells))
    if values == "ranks" and not by_a_word_alone:  # a year or a student's number cannot be a rank
        highest = np.nan_to_num(sheet.values.rough(sheet.grid.codes[1:200, others])).max(
            axis=0, initial=0
        )
        houses = len(grid) + len(others)
        others = [at for at, most in zip(others, highest, strict=True) if most <= houses]
    is_question = mentioned(question) or is_sentence(question) or sheet.qualtrics
    if others and not (is_question and marked):
        return False
    like_the_grid = values == "costs" or any(mentioned(sheet.headings[at]) for at in others)
    if others and like_the_grid and not sheet.selected:
        everything = sheet.references(sorted([*grid, *others]), True)
        warn(
            f"{sheet.name(others[0], True)} is left out, since it is not headed {question!r:.60}",
            Remedy({"values": values, "columns": everything}, "if it is a house"),
            Remedy({"skip_columns": sheet.references(others, True)}, "if not", confirms=True),
        )
    if (values == "costs" or by_a_word_alone) and not (marked or sheet.options.values):
        warn(
            f"the cells are read as {values}, but {question!r} may be part of the houses' names",
            AS_UTILITIES._replace(confirms=False),
            (AS_COSTS if values == "costs" else AS_RANKS)._replace(confirms=True),
        )
    return True


def _holds_ordinals(sheet: Sheet, column: int) -> bool:
    if not sheet.has_text[column]:
        return False
    cells = sheet.sample(column, True)
    return 2 * sum(rank_in(cell) is not None for cell in cells) > len(cells)


def _worded_ranks(sheet: Sheet, worded: list[int]) -> Plan | None:
    """Houses as headings, over cells such as "1st choice"."""
    long_table = len(worded) == 1 and len(sheet.wanted) == 3
    if not worded or long_table or sheet.options.transpose:
        return None
    headings = [sheet.headings[at] for at in worded]
    if rank_in(headings[0]) or not any(headings):  # then the first row is no header
        return None

    def is_unchosen_house(at: int) -> bool:
        named = sheet.headings[at][-1:] not in ("", "?")
        return named and not is_background(sheet, at, True) and not sheet.sample(at, True)

    columns = [at for at in sheet.wanted if at in worded or is_unchosen_house(at)]
    sheet.check_lengths(True)
    return Plan("wide", "ranks", True, label_columns(sheet, True, columns), columns)
