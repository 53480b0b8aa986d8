"""Which rows and columns of a grid are titles, headers and labels.

A guess is made only on evidence. Where two readings are plausible, the error names the option
that chooses between them.
"""

import re
from dataclasses import replace

import numpy as np

from ..model._errors import InvalidInput
from ..model._numbers import Array
from ..model._side import first_few
from ._files import warn
from ._grid import EMPTY, WHITESPACE, Grid
from ._values import GAP, TEXT, VALUE, Values

# fmt: off
AGENT_WORDS = {
    "agent", "student", "person", "people", "tenant", "resident", "user", "voter", "participant",
    "worker", "employee", "player", "applicant", "respondent", "candidate", "bidder", "member",
    "client", "who",
}
HOUSE_WORDS = {
    "house", "room", "project", "item", "good", "office", "object", "course", "alternative",
    "flat", "apartment", "option",
}
VALUE_WORDS = {
    "value", "utility", "score", "point", "rating", "weight", "bid", "valuation", "preference",
}
LABEL_WORDS = {
    "id", "name", "label", "index", "key", "no", "nr", "number", "num", "matric", "email", "nom",
    "nombre",
}
# fmt: on
FILLERS = {"first", "last", "full", "your", "of"}
TIMESTAMP = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}\b|\d{1,2}:\d\d")
SUMMARY = re.compile(r"(grand )?(totals?|sum|average|avg|mean):?", re.IGNORECASE)
PLAIN_CORNER = "agent"
JSON_CORNER = "agent (labels in JSON)"


def words_of(heading: str) -> set[str]:
    tokens = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\w", heading)
    return {token.lower().removesuffix("s") or "s" for token in tokens}


def names(heading: str, vocabulary: set[str]) -> bool:
    """Whether the heading is "StudentID" and the like, rather than "Student 1"."""
    words = words_of(heading)
    return bool(words & vocabulary) and words <= vocabulary | LABEL_WORDS | FILLERS


def is_corner(heading: str) -> bool:
    return (
        heading in ("#", JSON_CORNER, "Unnamed: 0")
        or "\\" in heading
        or names(heading, AGENT_WORDS | HOUSE_WORDS | LABEL_WORDS)
    )


def trimmed(grid: Grid, values: Values) -> Grid:
    """Without titles and empty margins, and with a corner where the header leaves it out."""
    grid = grid.rows_from(_title_rows(grid, values))
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0))
    if len(used) < grid.codes.shape[1]:
        grid = grid.with_columns(used[0] + np.arange(used[-1] - used[0] + 1))
    codes, width = grid.codes, grid.columns[-1]
    if (
        grid.delimiter
        and len(codes) > 1
        and grid.lengths[0] == width - 1
        and (codes[1:, -1] != EMPTY).all()
        and not is_corner(grid.text(codes[0, 0]))
        and (values.kinds(codes[0, :-1]) == TEXT).all()
        and _distinct(codes[1:, 0])
        and ((values.kinds(codes[1:, 0]) == TEXT).all() or _counts_up(codes[1:, 0]))
        and (values.kinds(codes[1:, 1]) != TEXT).all()
        and len(codes[0]) > 2
    ):
        codes, lengths = codes.copy(), grid.lengths.copy()
        codes[0], lengths[0] = np.roll(codes[0], 1), width
        return replace(grid, codes=codes, lengths=lengths)
    return grid


def _title_rows(grid: Grid, values: Values) -> int:
    top = grid.codes[:20]
    kinds, filled = values.kinds(top), (top != EMPTY).sum(axis=1)
    if is_corner(grid.text(top[0, 0])) and filled[0] > 1:
        return 0
    titles = 0
    for row in range(len(top) - 1):
        lone = filled[row] == 1 and filled[row + 1 :].max() > 1 and (kinds[row] == TEXT).any()
        # A title that the delimiter cut into words has a header below it, and another width.
        cut = (
            grid.delimiter
            and kinds[row, 0] == TEXT
            and (grid.delimiter == WHITESPACE or filled[row] < filled[row + 1])
            and 2 * (kinds[row + 1] == TEXT).sum() > filled[row + 1] + 1
            and 2 * (kinds[-1] == TEXT).sum() < filled[-1]
        )
        if not (lone or cut):
            break
        titles += 1
    first = int((top[titles:] != EMPTY).any(axis=0).argmax())
    below, corner = kinds[titles, first:], grid.text(top[titles, first])
    # Above a row such as "Ann,3,4", a lone name is an agent who gave no answers.
    labelled_row = below[0] == TEXT and not (below[1:] == TEXT).any() and not is_corner(corner)
    return titles - 1 if titles and labelled_row and grid.lengths[titles - 1] > 1 else titles


def has_header(grid: Grid, values: Values) -> bool:
    codes = grid.codes
    if len(codes) == 1:
        return bool((values.kinds(codes[0]) == TEXT).all())
    corner, kinds = grid.text(codes[0, 0]), values.kinds(codes[0])
    below = values.kinds(codes[1:, 0])
    if is_corner(corner) or (not corner and (below == TEXT).any()):
        return True
    # A column of words in the rows below says nothing about the first row.
    telling = (values.kinds(codes[1:50]) != TEXT).any(axis=0)
    text, numbers = (kinds == TEXT) & telling, kinds[1:] == VALUE
    if (text[1:].any() or (text[0] and len(kinds) == 1)) and not numbers.any():
        return True
    if not corner and (text.any() or (_counts_up(codes[0, 1:]) and _distinct(codes[1:, 0]))):
        return True
    if (kinds == TEXT).all():
        return True
    if text[1:].any():
        column = int(text[1:].argmax()) + 1
        doubt = f"{grid.place(0, column)} is {grid.text(codes[0, column])!r:.60}, among numbers"
    elif text[0] and not (below == TEXT).any():
        doubt = f"{grid.place(0)} starts with {corner!r:.60} and goes on with numbers"
    elif kinds[0] == GAP and _rises(codes[0, 1:]) and _distinct(codes[1:, 0]):
        doubt = f"{grid.place(0)} has numbers after an empty corner"
    elif _looks_like_labels(codes[0, 1:], codes[1:, 1:]):
        doubt = f"{grid.place(0)} has rising numbers, which may be the houses' labels"
    else:
        return False
    raise InvalidInput(f"{doubt}; say whether it is a header with header=True or header=False")


def has_labels(grid: Grid, values: Values, header: bool) -> bool:
    """Whether the first column holds labels."""
    corner, body = grid.text(grid.codes[0, 0]), grid.codes[header:]
    if header and (not corner or is_corner(corner)):
        return True
    text = values.kinds(body[:, 0]) == TEXT
    if 2 * text.sum() > len(text):
        return True
    options = "say so with label_column=1, or deny it with label_column=False"
    if text.any():
        row = int(text.argmax())
        raise InvalidInput(
            f"{grid.place(row + header, 0)} is {grid.text(body[row, 0])!r:.60}, among numbers; "
            f"if the column holds labels, {options}"
        )
    if body.shape[1] < 2:
        return False
    doubt = f"the numbers in column {grid.columns[0]} may be labels; {options}"
    if header:
        stems = {re.sub(r"\d+|\b\w$", "", word) for word in grid.words(grid.codes[0, 1:])}
        if re.sub(r"\d+|\b\w$", "", corner) in stems:
            return False
        if len(stems) == 1 and body.shape[1] > 2 and _distinct(body[:, 0]):
            raise InvalidInput(doubt)  # the other headings are a series that this one is not in
    if _looks_like_labels(body[:, 0], body[:, 1:].T, rising=False):
        if header or len(body) < body.shape[1]:
            raise InvalidInput(doubt)
        warn(doubt)
    elif len(body) > 2 and _counts_up(body[:, 0]) and len(body) < body.shape[1]:
        warn(doubt)
    return False


def long_columns(grid: Grid, values: Values, header: bool | None) -> tuple[bool, list[int]] | None:
    """For a table of (agent, house, value) rows: whether it has a header, and their columns."""
    codes = grid.codes
    if codes.shape[1] > 3 and header is not False:
        _refuse_long_with_more(grid, values)
    if codes.shape[1] != 3 or grid.text(codes[0, 0]) == JSON_CORNER:
        return None
    if header is not False and (order := long_order(grid.words(codes[0]))):
        return True, order
    kinds = values.kinds(codes)
    headed = bool(kinds[0, 2] == TEXT) if header is None else header
    body, kinds = codes[headed:], kinds[headed:]
    if not len(body) or (kinds[:, 2] == TEXT).all() or TIMESTAMP.match(grid.text(body[0, 0])):
        return None
    agents, houses = len(np.unique(body[:, 0])), len(np.unique(body[:, 1]))
    repeats = agents < len(body) and len(np.unique(body[:, :2], axis=0)) == len(body)
    if (kinds[:, 1] == TEXT).all() and (agents < len(body) or agents == 1):
        return headed, [0, 1, 2]
    if not headed and repeats and len(body) == agents * houses > 3 and min(agents, houses) > 1:
        if (kinds[:, 0] == TEXT).all():
            return False, [0, 1, 2]
        raise InvalidInput(
            "the rows may be (agent, house, value), or utilities for three houses; "
            "set layout= to 'long' or 'wide'"
        )
    return None


def _refuse_long_with_more(grid: Grid, values: Values) -> None:
    headings = grid.words(grid.codes[0, :20])
    known = [
        [h for h in headings if names(h, words)]
        for words in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    ]
    if all(len(each) == 1 for each in known) and len(grid.codes) > 1:
        agents, houses = (grid.codes[1:, headings.index(each[0])] for each in known[:2])
        if (values.kinds(houses) == TEXT).all() or not _distinct(agents):
            others = [heading for heading in headings if [heading] not in known]
            raise InvalidInput(
                f"a long table has 3 columns; leave out {first_few(others)} with skip_columns="
            )


def long_order(headings: list[str]) -> list[int] | None:
    """The columns of the agent, the house and the value, if the headings name them."""
    agent, house, value = (
        [at for at, heading in enumerate(headings) if names(heading, vocabulary)]
        for vocabulary in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    )
    if len(headings) != 3 or len(house) != 1 or len(value) != 1:
        return None
    return [*(agent[:1] or {0, 1, 2} - {*house, *value}), *house, *value]


def _distinct(codes: Array) -> bool:
    return len(np.unique(codes)) == len(codes)


def _rises(codes: Array) -> bool:
    return bool(len(codes) and codes.max() < EMPTY and (np.diff(codes) > 0).all())


def _counts_up(codes: Array) -> bool:
    return _rises(codes) and codes[0] in (0, 1) and codes[-1] - codes[0] == len(codes) - 1


def _looks_like_labels(line: Array, others: Array, rising: bool = True) -> bool:
    """Distinct integers that count up, or that lie far above the other rows' values."""
    if len(line) < 2 or line.max() >= EMPTY or not (_rises(line) if rising else _distinct(line)):
        return False
    plain = others[others < EMPTY]
    if line.min() > 100 and line.min() > 10 * (plain.max() if plain.size else 0):
        return True
    ranks = bool((np.sort(others, axis=1) == line).all()) if _counts_up(line) else True
    return len(line) > 3 and not ranks
