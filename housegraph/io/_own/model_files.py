"""A mixed-integer program, and its text in the LP and MPS formats."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

SENSES = {"<=": "L", ">=": "G", "=": "E"}


class Constraint(NamedTuple):
    name: str
    terms: dict[str, int]
    sense: str
    limit: int


class Model(NamedTuple):
    """Every variable is at least 0."""

    notes: list[str]
    whole: dict[str, int]  # with their upper bounds
    constraints: list[Constraint]


def lp_lines(model: Model) -> Iterator[str]:
    yield from (f"\\ {note}" for note in model.notes)
    yield from ("Minimize", " subsidy: total", "Subject To")
    for name, terms, sense, limit in model.constraints:
        parts = [f"{'-' if x < 0 else '+'}~{abs(x)}~{variable}" for variable, x in terms.items()]
        text = f" {name}: {' '.join(parts)} {sense}~{limit}"
        lines = textwrap.wrap(
            text, 200, subsequent_indent=" ", break_long_words=False, break_on_hyphens=False
        )
        yield from (line.replace("~", " ") for line in lines)
    yield "Bounds"
    yield from (f" 0 <= {variable} <= {most}" for variable, most in model.whole.items())
    yield "General"
    yield from (f" {variable}" for variable in model.whole)
    yield "End"


def mps_lines(model: Model) -> Iterator[str]:
    """In the free format, whose names may be long."""
    columns: dict[str, dict[str, int]] = {variable: {} for variable in model.whole}
    columns["total"] = {"subsidy": 1}
    for row in model.constraints:
        for variable, x in row.terms.items():
            columns.setdefault(variable, {})[row.name] = x
    yield from (f"* {note}" for note in model.notes)
    yield from ("NAME housegraph", "ROWS", " N subsidy")
    yield from (f" {SENSES[row.sense]} {row.name}" for row in model.constraints)
    yield from ("COLUMNS", " MARKER 'MARKER' 'INTORG'")
    for variable, cells in columns.items():
        if variable == "total":  # the first that need not be whole
            yield " MARKER 'MARKER' 'INTEND'"
        yield from (f" {variable} {name} {x}" for name, x in cells.items())
    yield "RHS"
    yield from (f" RHS {row.name} {row.limit}" for row in model.constraints if row.limit)
    yield "BOUNDS"
    yield from (f" UP BOUND {variable} {most}" for variable, most in model.whole.items())
    yield "ENDATA"
