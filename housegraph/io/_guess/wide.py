"""The rule for a plain table with a column for each house."""

import re

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._warnings import warn
from .._tables.grid import EMPTY, Grid, counts_up, distinct
from .._tables.profile import TIMES
from .._tables.sheet import Plan, Sheet
from .._tables.values import TEXT, VALUE
from .header import has_header, look_like_labels
from .headings import HOUSE_WORDS, is_corner, meaning, names, rank_in, words_of
from .roles import labelled, mark_in_lists
from .suggestions import suggested_readings
from .survey import ANSWERS, is_background, label_columns, only_text_column


def wide_table(sheet: Sheet) -> Plan:
    """A row for each agent, with or without a header and a column of labels."""
    options = sheet.options
    values = options.values or _said_by_corner_or_cells(sheet)
    sheet.check_lengths(values == "ranks" or options.missing is not None)
    labels = _evident_labels(sheet)
    columns = [at for at in sheet.wanted if at not in labels]
    header = sheet.told_header
    if header is None:
        framed = _in_order(sheet, labels + columns)
        header = has_header(framed, sheet.values, "ranks" if values == "ranks" else "numbers")
    if len(sheet.grid.codes) == header:
        raise InvalidInput("there is a header, but no agents below it")
    if header and not sheet.selected and _is_a_form(sheet, columns, values):
        columns = [at for at in columns if not is_background(sheet, at, True)]
        labels = labels or label_columns(sheet, True, columns)
    if columns and not labels and sheet.told_labels is None:
        ranked = values == "ranks" and all(map(rank_in, sheet.sample(columns[0], header)))
        if (header or not ranked) and _starts_with_labels(sheet, columns, header):
            labels = [columns.pop(0)]
    if header:  # a spacer column has no heading and no values
        used = (sheet.grid.codes != EMPTY).any(axis=0)
        columns = [at for at in columns if used[at]]
    plan = Plan("wide", values, header, labels, columns)
    _refuse_text_columns(sheet, plan)
    if header and labels and not (options.transpose or sheet.told_labels):
        _doubt_rows_of_houses(sheet, labels[0])
    if labels and not sheet.told_labels and mark_in_lists(sheet, labels[0]):
        named = {"label_column": sheet.label_reference(labels, header)}
        fact = f"{sheet.name(labels[0], header)} is read as names, but looks like lists of houses"
        meant = Remedy(named, "if it holds names", confirms=True)
        warn(fact, *suggested_readings(sheet), meant, grave=True)
    return plan


def _evident_labels(sheet: Sheet) -> list[int]:
    """The agents' column, where it can be known before the header is."""
    if sheet.told_labels is not None:
        return sheet.told_labels
    if sheet.selected:
        return label_columns(sheet, sheet.told_header is not False, sheet.wanted)
    text = only_text_column(sheet)
    return [] if text is None or text == sheet.wanted[0] else [text]


def _in_order(sheet: Sheet, columns: list[int]) -> Grid:
    whole = columns == list(range(len(sheet.headings)))
    return sheet.grid if whole else sheet.grid.with_columns(columns)


def _is_a_form(sheet: Sheet, columns: list[int], values: str) -> bool:
    """Whether these are ranks among a form's own columns, such as times and comments."""
    if sheet.qualtrics:
        return True

    def has_no_numbers(at: int) -> bool:
        return VALUE not in sheet.values.kinds(sheet.grid.codes[1:200, at])

    return values == "ranks" and any(
        has_no_numbers(at) and is_background(sheet, at, True) for at in columns[1:]
    )


def _said_by_corner_or_cells(sheet: Sheet) -> str:
    corner, codes = sheet.headings[0], sheet.grid.codes
    cells = codes[1:50, [at for at in sheet.wanted[:50] if at > 0]]
    texts = sheet.grid.words(cells[sheet.values.kinds(cells) == TEXT])
    if texts and all(map(rank_in, texts)):
        return "ranks"
    if sheet.told_header is False or (sheet.values.kinds(codes[1:50, 0]) != TEXT).any():
        return "utilities"
    said = {meaning(part) for part in re.split(r"[\\/]", corner)}
    if "costs" in said:
        return "costs"
    # "Rank" may also head the agents' ranks in an army, so the numbers must agree.
    highest = np.nan_to_num(sheet.values.rough(cells)).max(initial=0)
    if "ranks" in said and words_of(corner) & {"rank", "ranking"} and highest <= max(codes.shape):
        return "ranks"
    return "utilities"


def _starts_with_labels(sheet: Sheet, columns: list[int], header: bool) -> bool:
    """Whether the first of these columns holds labels."""
    grid = _in_order(sheet, columns)
    corner = grid.text(grid.codes[0, 0])
    body = grid.codes[int(header) :]
    if header and (not corner or is_corner(corner)):
        return True
    first = body[:, 0]
    is_text = sheet.values.kinds(first) == TEXT
    if 2 * is_text.sum() > len(first):
        return True
    are_labels = Remedy({"label_column": int(grid.columns[0])}, "if it holds labels")
    are_data = Remedy({"label_column": False}, "if it does not")
    if is_text.any():
        row = int(is_text.argmax())
        fact = f"{grid.place(row + header, 0)} is {grid.text(first[row])!r:.60}, among numbers"
        raise Unclear(fact, are_labels, are_data)
    stems = {_stem(heading) for heading in grid.words(grid.codes[0, 1:])}
    if len(columns) < 2 or (header and _stem(corner) in stems):
        return False
    outside_the_series = header and len(stems) == 1 and len(columns) > 2 and distinct(first)
    like_labels = look_like_labels(first, body[:, 1:].T)
    houses_to_spare = len(body) < len(columns)  # so the column would not be missed
    fact = f"the numbers in column {grid.columns[0]} may be labels"
    if outside_the_series or (like_labels and (header or houses_to_spare)):
        raise Unclear(fact, are_labels, are_data)
    if like_labels or (len(body) > 2 and counts_up(first) and houses_to_spare):
        warn(fact, are_labels, are_data._replace(confirms=True))
    return False


def _stem(heading: str) -> str:
    """ "Room" for "Room 12" and for "Room B"."""
    return re.sub(r"\d+|\b\w$", "", heading)


def _refuse_text_columns(sheet: Sheet, plan: Plan) -> None:
    header = plan.header
    kinds = sheet.values.kinds(sheet.grid.codes[int(header) :][:200])
    only_text = (kinds == TEXT).any(axis=0) & ~(kinds == VALUE).any(axis=0)
    stray = [at for at in plan.columns if only_text[at]]
    if plan.values == "ranks":
        stray = [at for at in stray if not all(map(rank_in, sheet.sample(at, header)))]
    guessed_labels = [] if sheet.told_labels else list(plan.labels)
    stray = [at for at in guessed_labels if sheet.profile(at, header).holds == TIMES] + stray
    if stray:
        what = "timestamps" if sheet.profile(stray[0], header).holds == TIMES else "text"
        example = sheet.sample(stray[0], header)[0]
        raise Unclear(
            f"{sheet.name(stray[0], header)} holds {what}, such as {example!r:.40}",
            *_for_text_columns(sheet, plan, stray),
        )


def _for_text_columns(sheet: Sheet, plan: Plan, stray: list[int]) -> list[Remedy]:
    """Such columns may hold answers in words. Otherwise they name the agents, or are the user's."""
    pools = {at: sheet.profile(at, plan.header).pool for at in stray[:20]}

    def holds_answers(at: int) -> bool:
        shares_words = any(pools[at] & pools[other] for other in pools if other != at)
        return shares_words or ANSWERS.issuperset(map(str.casefold, sheet.sample(at, plan.header)))

    answers = [at for at in pools if holds_answers(at)]
    remedies = sheet.values.for_words(sheet.grid.codes[int(plan.header) :, answers])
    others = [at for at in stray if at not in answers]
    if others:
        return [_without_columns(sheet, plan, others), *remedies]
    return [*remedies, _without_columns(sheet, plan, stray)]


def _without_columns(sheet: Sheet, plan: Plan, texts: list[int]) -> Remedy:
    """These columns are skipped, except for any that name the agents."""
    numbers = [at for at in plan.columns if at not in texts]
    labels = list(labelled(sheet, "wide", plan.values, plan.header, numbers).labels)
    skipped = [at for at in sorted({*texts, *plan.labels}) if at not in labels]
    options: dict[str, object] = {}
    if labels and labels != list(plan.labels):
        options["label_column"] = sheet.label_reference(labels, plan.header)
    if skipped:
        options["skip_columns"] = sheet.references(skipped, plan.header)
    return Remedy(options, "if the columns of text hold no preferences")


def _doubt_rows_of_houses(sheet: Sheet, column: int) -> None:
    corner = sheet.headings[column]
    if names(corner, HOUSE_WORDS):
        warn(
            f"the rows, headed {corner!r}, are read as agents",
            Remedy({"transpose": True}, "if they are houses"),
            Remedy({"label_column": corner}, "if they are agents", confirms=True),
        )
