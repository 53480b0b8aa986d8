"""What a graph's table holds besides the ends of its edges, so that nothing is lost in silence."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model._errors import InvalidInput
from ...model._types import Label
from ...model._warnings import warn
from .._guess.graph_tables import AS_EDGES, AS_LISTS
from .._guess.header import end_columns
from .._guess.headings import series, words_of
from .._tables.grid import EMPTY, WHITESPACE, Grid, distinct
from .._text.spelling import TIMESTAMP

ROWS_SEEN = 1000
IS_ONE_WAY = {"directed": True, "undirected": False, "mutual": False, "mixed": False}


def one_way_rows(table: Grid) -> list[bool]:
    """For each row below the header, whether Gephi's column Type makes it an arc; or nothing."""
    headings = [heading.casefold() for heading in table.words(table.codes[0])]
    if "type" not in headings:
        return []
    column = headings.index("type")
    used, inverse = np.unique(table.codes[1:, column], return_inverse=True)
    words = [word.casefold() for word in table.words(used)]
    if not IS_ONE_WAY.keys() & words:
        return []  # it says something else, such as "friend" or "colleague"
    for at, word in enumerate(words):
        if word not in IS_ONE_WAY:
            place = table.place(int((inverse == at).argmax()) + 1, column)
            raise InvalidInput(f"{place} is {word!r:.40}, not Directed or Undirected")
    return [IS_ONE_WAY[words[at]] for at in inverse.tolist()]


def starts_with_times(body: Grid) -> bool:
    """Whether the first column holds timestamps, of which no other column has any."""
    first, others = body.codes[:ROWS_SEEN, 0], body.codes[:ROWS_SEEN, 1:]
    if (
        others.shape[1] < 2
        or first.min() <= EMPTY
        or not all(map(TIMESTAMP.match, body.words(first)))
    ):
        return False
    return not any(map(TIMESTAMP.match, body.words(np.unique(others))))


def doubt_further_ends(table: Grid, body: Grid) -> None:
    """Warn of columns that an edge list leaves out although they name vertices."""
    headings = table.words(table.codes[0])
    rows = table.codes[1 : ROWS_SEEN + 1]
    first, second = np.searchsorted(table.columns, body.columns[:2])[[0, -1]].tolist()
    one_row_each = end_columns(headings) is None and distinct(rows[:, first])
    numbered = series(headings)

    def names_vertices(at: int) -> bool:
        if second in numbered and at in numbered:  # such as "friend 1" and "friend 2"
            return bool((rows[:, at] != EMPTY).any())
        are_numbers = rows[:, at].max() <= EMPTY
        if are_numbers and ("weight" in words_of(headings[at]) or not one_row_each):
            return False
        cells = np.setdiff1d(rows[:, at], [EMPTY])
        return bool(2 * np.isin(cells, body.codes[:, :2]).sum() > max(len(cells), 2 * are_numbers))

    further = [at for at in range(second + 1, len(headings)) if names_vertices(at)]
    if further:
        names = ", ".join(f"{headings[at]!r:.40}" for at in further[:4])
        warn(
            f"only {headings[first]!r:.40} and {headings[second]!r:.40} are read as the ends of "
            f"edges, so the vertices under {names} are left out",
            AS_LISTS._replace(options={"format": "adjlist", "header": True}),
            AS_EDGES._replace(confirms=True),
        )


def doubt_split_names(body: Grid, vertices: Sequence[Label]) -> None:
    """Warn where names such as "(0, 1)" or "Mary Ann" seem to have been cut apart."""
    if body.codes[:ROWS_SEEN].max() <= EMPTY:
        return
    texts = (vertex for vertex in vertices[:ROWS_SEEN] if isinstance(vertex, str))
    parts = [x for x in texts if x.count("(") != x.count(")") or x.count("[") != x.count("]")]
    if not parts and body.delimiter == WHITESPACE and body.codes.shape[1] > 2:
        parts = _always_before_the_same_word(body)
    if parts:
        warn(
            f"the vertex {parts[0]!r:.40} seems to be part of a name, split at a space or a comma; "
            "put such names in double quotes, or save the graph as GraphML"
        )


def _always_before_the_same_word(body: Grid) -> list[str]:
    """The words that start a line, come again, and are followed by one word every time."""
    rows = body.codes[:ROWS_SEEN].tolist()
    followers = defaultdict(list)
    for row in rows:
        for word, following in pairwise([*row, EMPTY]):
            followers[word].append(following)
    heads = {row[0] for row in rows}
    parts = []
    for row in rows:
        after = followers[row[0]]
        is_word = after[0] > EMPTY and after[0] not in heads
        if is_word and len(after) > 1 and len(set(after)) == 1:
            parts.append(body.text(row[0]))
    return parts
