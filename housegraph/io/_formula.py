"""Formulas in DIMACS CNF."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..model._display import counted
from ..model._errors import InvalidInput
from ..model._limits import MOST_VERTICES, within
from ..model._types import Readable
from ..model._warnings import named_warnings, warn
from ._text.files import decode, located, source_of

LITERAL = re.compile(r"[+-]?[0-9]{1,30}")
HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,30})\s+([0-9]{1,30})", re.IGNORECASE)
END_MARK = "%"  # SATLIB's files close with this, and a 0


def read_formula(path: Readable) -> list[list[int]]:
    r"""Read a formula in DIMACS CNF, as a source for ``reduction.problems.sat``.

    Comments may stand anywhere, and a clause may take several lines or share one. SATLIB's closing
    ``%`` is accepted, and so is a closing 0 that the header does not count. Any other empty clause
    gives a warning. Counts in the header that do not fit the clauses give a warning.

    Args:
        path: A path, an open file, or ``"-"`` for standard input.

    Returns:
        The clauses, each a list of literals: 3 is the third variable, and -3 its negation.

    Raises:
        InvalidInput: The file is not DIMACS CNF. The message names the line.

    Examples:
        >>> import io
        >>> read_formula(io.StringIO("c made up\np cnf 3 2\n1 -3 0\n2 3\n-1 0\n"))
        [[1, -3], [2, 3, -1]]
    """
    source = source_of(path)
    with located(source.name), named_warnings(source.name):
        lines = _lines(decode(source.data, None).text)
        variables, declared = _header(lines)
        clauses = _clauses(lines)
        if clauses and not clauses[-1] and len(clauses) == declared + 1:
            clauses.pop()  # a closing 0, as in SATLIB's files
        if [] in clauses:
            warn(f"clause {clauses.index([]) + 1} is an empty clause, which nothing satisfies")
        highest = max((abs(literal) for clause in clauses for literal in clause), default=0)
        within(highest, MOST_VERTICES, "variables")
        if highest > variables:
            warn(f"the header declares {counted(variables, 'variable')}, but {highest} occurs")
        if declared != len(clauses):
            warn(f"the header declares {counted(declared, 'clause')}, but there are {len(clauses)}")
    return clauses


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Those that are neither empty nor comments, with their numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line and line[0] not in "cC#":
            yield number, line


def _header(lines: Iterator[tuple[int, str]]) -> tuple[int, int]:
    number, line = next(lines, (0, ""))
    if not number:
        raise InvalidInput("there is no line 'p cnf VARIABLES CLAUSES'")
    header = HEADER.fullmatch(line)
    if not header:
        raise InvalidInput(f"line {number}: expected 'p cnf VARIABLES CLAUSES', not {line!r:.40}")
    return int(header[1]), int(header[2])


def _clauses(lines: Iterator[tuple[int, str]]) -> list[list[int]]:
    clauses: list[list[int]] = []
    clause: list[int] = []
    for number, line in lines:
        if line == END_MARK:
            break
        for word in re.split(r"\s(?:c\b|#)", line, maxsplit=1)[0].split():
            if not LITERAL.fullmatch(word):
                cause = "a file holds one formula" if word == "p" else f"{word!r:.20} is no literal"
                raise InvalidInput(f"line {number}: {cause}")
            if int(word):
                clause.append(int(word))
            else:
                clauses.append(clause)
                clause = []
    for number, line in lines:
        if line != "0":
            raise InvalidInput(f"line {number}: {line!r:.40} comes after the closing '%'")
    return [*clauses, clause] if clause else clauses  # the last 0 is often left out
