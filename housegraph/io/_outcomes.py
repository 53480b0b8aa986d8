"""The one way in for outcomes."""

from typing import Any

from ..model._checker import check
from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._outcome import Outcome, Solution
from ._content import content_of
from ._counts import Finder
from ._guess.rules import table_of
from ._own import json
from ._tables.grid import Grid
from ._tables.numbers import decoded
from ._tables.table import JSON_CORNER, TableOptions, label_at
from ._tables.workbook import computed
from ._text.files import located, name_of, unpacked_ending, warn


def read_outcome(path: Any, instance: Any = None) -> Outcome:
    """Read what :func:`write_outcome` wrote. A CSV or xlsx file needs its ``instance``.

    A saved solution keeps its claims, which are not proved again, unless it was edited.
    """
    own, rows, document = read_assignments(path, instance)
    with located(name_of(path)):
        outcome = Outcome(own, rows)
        if "optimal" not in document or "instance" not in document:
            return outcome
        kinds = {"optimal": bool, "method": str, "objective": str, "efficient": bool}
        claims = {key: json.field(document, key, kind) for key, kind in kinds.items()}
        claims["stopped"] = json.field(document, "stopped", str | None)
        total, bound = (
            json.decode_number(json.field(document, key), key) for key in ("total", "lower_bound")
        )
        value = {"total": outcome._total, "largest": outcome._largest}.get(claims["objective"])
        same = instance is None or own == Instance(**json.instance_arguments(document))
        agrees = value is not None and bound <= value and claims["optimal"] == (bound == value)
        if not (same and agrees and total == outcome._total and check(outcome)):
            warn("the saved claims do not fit this outcome, so it is read without them")
            return outcome
        return Solution._of(own, outcome._holdings, _bound=bound, _from_file=True, **claims)


def holds_outcome(path: Any) -> bool:
    if unpacked_ending(path) != ".json":
        return False
    with located(name_of(path)):
        document = content_of(path)
        return json.is_ours(document) and "assignments" in document


def read_assignments(path: Any, instance: Any) -> tuple[Instance, list[Any], dict[str, Any]]:
    """The instance, the rows as they stand in the file, and its JSON document if it is one."""
    with located(name_of(path)):
        content = content_of(path)
        if isinstance(content, Grid):
            rows, document = _table_assignments(content), {}
        else:
            json.is_ours(content)
            rows, document = json.json_assignments(content), content
        if instance is None and "instance" not in document:
            raise InvalidInput("the file holds no instance, so give that as well")
        own = (
            Instance(**json.instance_arguments(document))
            if instance is None
            else as_instance(instance)
        )
        agent, house = Finder(own._agents), Finder(own._houses)
        return own, [(agent(a), house(h), count, paid) for a, h, count, paid in rows], document


def _table_assignments(grid: Grid) -> list[list[Any]]:
    """Rows (agent, house, count, subsidy) from a table with those headings."""
    table = table_of(computed(grid), TableOptions())
    table.check_lengths(False)
    grid, in_json = table.grid, table.headings[0] == JSON_CORNER
    at = {word.casefold(): column for column, word in enumerate(table.headings)}
    at |= {"agent": 0} if in_json else {}
    rows = range(1, len(grid.codes))
    if not {"agent", "house", "subsidy"} <= set(at) or not rows:
        raise InvalidInput("an outcome needs rows under the headings agent, house and subsidy")
    label, numbers = decoded if in_json else label_at, table.values.numbers
    columns = [
        *([label(grid, row, at[name]) for row in rows] for name in ("agent", "house")),
        numbers(rows, [at["count"]], grid, "count") if "count" in at else [1] * len(rows),
        numbers(rows, [at["subsidy"]], grid, "subsidy"),
    ]
    return [list(row) for row in zip(*columns, strict=True)]
