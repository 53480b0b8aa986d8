"""The problem as a mixed-integer program, in the LP and MPS formats."""

import json
import math
import textwrap
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...model._errors import InvalidInput
from ...model._instance import Instance
from ...model._limits import within
from ...model._outcome import instance_of
from ...model._warnings import warn
from .._text.files import ending_of, name_of, write_atomically

SAFE = 10**5  # times a solver's usual tolerance of 10^−6, this is still far below one step
MOST_PAIRS = 2_000_000
SENSES = {"<=": "L", ">=": "G", "=": "E"}
KEY = (
    "Envy-free house allocation: the optimum, total, is the minimum subsidy.",
    "x_i_h: copies of agent i in house h. y_i_h: there are any. used_h: h is allocated.",
    "p_h: the subsidy in h. v_i: what i gets, above her worst acceptable house.",
)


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


def write_model(instance: Any, path: Any) -> None:
    """Write an ``.lp`` or ``.mps`` model whose optimum is the minimum subsidy.

    It is for Gurobi, CPLEX, SCIP or HiGHS. Comments at the top say what the variables are, and
    which label each number stands for.
    """
    write = {".lp": _lp, ".mps": _mps}[check_ending(path)]
    model = _model(instance_of(instance))
    if (largest := max(abs(x) for row in model.constraints for x in row.terms.values())) > SAFE:
        message = (
            f"the model has coefficients of {len(str(largest))} digits, so a solver that works in "
            "floating point may report a wrong optimum; certify() is exact"
        )
        warn(message)
    write_atomically(path, "\n".join(write(model)) + "\n")


def check_ending(path: Any) -> str:
    if (ending := ending_of(path)) not in (".lp", ".mps"):
        raise InvalidInput(f"{name_of(path)}: a model's name must end in .lp or .mps")
    return ending


def _model(instance: Instance) -> Model:
    """In whole steps, so that every coefficient is exact."""
    within(instance._units.size, MOST_PAIRS, "pairs in a model")
    supply, capacity = instance._agents.counts.tolist(), instance._houses.counts.tolist()
    rows = [
        {h: u for h, u in enumerate(row, 1) if instance._accepts(i, h - 1)}
        for i, row in enumerate(instance._units.tolist())
    ]
    lows = [min(row.values()) for row in rows]
    shifted = {(i, h): u - lows[i - 1] for i, row in enumerate(rows, 1) for h, u in row.items()}
    step = math.gcd(*shifted.values()) or 1
    utility = {pair: u // step for pair, u in shifted.items()}
    widest = max(utility.values())
    highest = widest * (1 if instance._barred is None else min(len(supply), len(capacity)))
    whole: dict[str, int] = {}
    constraints: list[Constraint] = []

    def require(name: str, terms: dict[str, int], sense: str, limit: int = 0) -> None:
        constraints.append(Constraint(name, {v: x for v, x in terms.items() if x}, sense, limit))

    for (i, h), u in utility.items():
        x, v, p, reach = f"x_{i}_{h}", f"v_{i}", f"p_{h}", widest + highest - u
        whole[x] = most = min(supply[i - 1], capacity[h - 1])
        if (holds := x if most == 1 else f"y_{i}_{h}") != x:
            whole[holds] = 1
            require(f"any_{i}_{h}", {x: 1, holds: -most}, "<=")
        require(f"no_envy_{i}_{h}", {v: 1, p: -1, f"used_{h}": -u}, ">=")
        require(f"holds_{i}_{h}", {v: 1, p: -1, holds: reach}, "<=", u + reach)
    for i, row in enumerate(rows, 1):
        require(f"housed_{i}", {f"x_{i}_{h}": 1 for h in row}, "=", supply[i - 1])
    for h, copies in enumerate(capacity, 1):
        whole[used := f"used_{h}"] = 1
        takers = {f"x_{i}_{h}": 1 for i, row in enumerate(rows, 1) if h in row}
        require(f"room_{h}", takers | {used: -min(copies, instance.n)}, "<=")
        require(f"price_{h}", {f"p_{h}": 1, used: -highest}, "<=")
    paid = {f"v_{i}": copies for i, copies in enumerate(supply, 1)}
    require("paid", paid | {f"x_{i}_{h}": -u for (i, h), u in utility.items()} | {"steps": -1}, "=")
    common = math.gcd(step, instance._scale)
    require("unit", {"total": instance._scale // common, "steps": -step // common}, "=")
    notes = [*KEY, f"p, v and steps are in steps of {step // common}/{instance._scale // common}."]
    for kind, labels in (("agent", instance.agents), ("house", instance.houses)):
        notes += [f"{kind} {at}: {json.dumps(str(x)):.200}" for at, x in enumerate(labels, 1)]
    return Model(notes, whole, constraints)


def _lp(model: Model) -> Iterator[str]:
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


def _mps(model: Model) -> Iterator[str]:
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
