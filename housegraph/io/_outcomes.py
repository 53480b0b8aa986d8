"""The one way in for outcomes."""

from __future__ import annotations

from ..model._checker import check
from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._least_envy import LeastEnvy
from ..model._numbers import Exact
from ..model._objectives import OBJECTIVES, objective_names
from ..model._outcome import EGALITARIAN, Outcome, Solution, Solved
from ..model._types import FilePath, InstanceLike, Label, Readable, Unchecked
from ..model._view import made, numbers_of
from ..model._warnings import named_warnings, warn
from ..solvers._welfare import highest_welfare
from ._content import AS_FOUND, content_of
from ._counts import Finder
from ._guess.frame import sheet_of
from ._own import json
from ._own.json import Json
from ._tables.grid import Grid
from ._tables.labels import label_at
from ._tables.numbers import decoded
from ._tables.sheet import JSON_CORNER
from ._tables.workbook import computed
from ._text.files import located, name_of, source_of, unpacked_ending


def read_outcome(path: Readable, instance: InstanceLike | None = None) -> Outcome:
    r"""Read what :func:`write_outcome` wrote.

    A saved solution keeps its claims, which are not proved again, unless it was edited.

    Args:
        path: A path or an open file.
        instance: The instance that it is for. Only a JSON file has its own.

    Returns:
        The outcome, or a :class:`Solution` or a :class:`LeastEnvy` if its claims fit it.

    Raises:
        InvalidInput: The file holds no outcome of that instance.

    Examples:
        >>> import io
        >>> rows = io.StringIO("agent,house,subsidy\na1,h1,50\na2,h2,0")
        >>> read_outcome(rows, [[25, 75], [0, 100]]).total
        50
    """
    own, rows, document = read_assignments(path, instance)
    with located(name_of(path)):
        outcome = Outcome(own, rows)
        if "optimal" not in document or "instance" not in document:
            return outcome
        is_same = instance is None or own == Instance(**json.instance_arguments(document))
        claimed = _with_claims(outcome, document)
        if claimed is None or not is_same:
            warn(f"{name_of(path)}: its claims do not fit its outcome, which is read without them")
            return outcome
        return claimed


def _with_claims(outcome: Outcome, document: dict[str, Json]) -> Solved | None:
    """The outcome as the solver's answer that its file says it is; None if that does not fit."""
    pays = "measure" not in document
    name = json.field(document, "objective" if pays else "measure", str)
    kinds = {"optimal": bool, "method": str, "efficient": bool | str, "stopped": str | None}
    claims = {key: json.field(document, key, kind) for key, kind in kinds.items()}
    bound = _number(document, "lower_bound")
    if name not in objective_names(pays):
        return None
    amounts = numbers_of(outcome)
    value = OBJECTIVES[name].value(outcome)
    if pays:
        is_unchanged = _number(document, "total") == amounts.total and check(outcome).ok
    else:
        is_unchanged = not amounts.total and _number(document, "envy") == value
    then = claims["then"] = document.get("then")
    is_known = then in (None, "welfare") and claims["efficient"] in (True, False, EGALITARIAN)
    has_open_tie = then and not claims["optimal"]
    fits = bound <= value and (claims["optimal"] == (bound == value) or has_open_tie)
    if not (is_unchanged and is_known and fits):
        return None
    claims |= {"_bound": bound, "_from_file": True, "_find_highest_welfare": highest_welfare}
    kind = Solution if pays else LeastEnvy
    return made(kind, outcome.instance, amounts.holdings, objective=name, **claims)


def _number(document: dict[str, Json], key: str) -> Exact:
    return json.decode_number(json.field(document, key), key)


def holds_outcome(path: FilePath) -> bool:
    if unpacked_ending(path) != ".json":
        return False
    source = source_of(path)
    with located(source.name):
        document = content_of(source).body
        return isinstance(document, dict) and json.is_ours(document) and "assignments" in document


def read_assignments(
    path: Readable, instance: InstanceLike | None
) -> tuple[Instance, list[tuple[Label, Label, Exact, Exact]], dict[str, Json]]:
    """The instance, the rows as they stand in the file, and its JSON document if it is one."""
    source = source_of(path)
    with located(source.name), named_warnings(source.name):
        content = content_of(source).body
        document = content if isinstance(content, dict) else {}
        if isinstance(content, Grid):
            rows = _table_assignments(content)
        else:
            json.is_ours(document)  # which refuses a later version
            rows = json.json_assignments(document)
        if instance is None and "instance" not in document:
            raise InvalidInput("the file holds no instance, so give that as well")
        own = (
            Instance(**json.instance_arguments(document))
            if instance is None
            else as_instance(instance)
        )
        numbers = numbers_of(own)
        agent, house = Finder(numbers.agents), Finder(numbers.houses)
        return own, [(agent(a), house(h), count, paid) for a, h, count, paid in rows], document


def _table_assignments(grid: Grid) -> list[list[Unchecked]]:
    """Rows (agent, house, count, subsidy) from a table with those headings."""
    table = sheet_of(computed(grid), AS_FOUND)
    table.check_lengths(False)
    grid = table.grid
    in_json = table.headings[0] == JSON_CORNER
    at = {word.casefold(): column for column, word in enumerate(table.headings)}
    at |= {"agent": 0} if in_json else {}
    rows = range(1, len(grid.codes))
    if not {"agent", "house", "subsidy"} <= set(at) or not rows:
        raise InvalidInput("an outcome needs rows under the headings agent, house and subsidy")
    label = decoded if in_json else label_at
    numbers = table.values.numbers
    columns = [
        *([label(grid, row, at[name]) for row in rows] for name in ("agent", "house")),
        numbers(rows, [at["count"]], grid, "count") if "count" in at else [1] * len(rows),
        numbers(rows, [at["subsidy"]], grid, "subsidy"),
    ]
    return [list(row) for row in zip(*columns, strict=True)]
