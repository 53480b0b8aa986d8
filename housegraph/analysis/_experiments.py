"""Measures of random instances, over families, sizes and seeds."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from .._batch import run_batch
from ..generate import FAMILIES
from ..model._display import in_order
from ..model._errors import HousegraphError, InvalidInput
from ..model._instance import Instance, as_instance
from ..model._numbers import exact
from ..model._objectives import objective_names
from ..model._side import whole
from ..model._types import NumberLike, Unchecked
from ..model._view import numbers_of
from ..solvers._run import Bar, Run, allowing, in_batch
from ._estimates import COLUMNS, Experiment, Measurement, ObjectiveName, Parameter
from ._estimates import Estimate as Estimate  # pickles of version 0.3 look for it here
from ._measures import least_value, minimum_subsidy

#: Gives a number or a truth value for an instance.
Measure: TypeAlias = Callable[[Instance], NumberLike]
#: ``family(n, m, *, seed)`` gives an instance.
Family: TypeAlias = Callable[..., Instance]
Function = TypeVar("Function")


def experiment(
    measures: str
    | Measure
    | Iterable[str | Measure]
    | Mapping[str, str | Measure] = minimum_subsidy,
    *,
    sizes: Iterable[tuple[int, int]],
    families: str | Family | Iterable[str | Family] | Mapping[str, str | Family] = "uniform",
    seeds: int | Iterable[int] = 20,
    parameters: Mapping[str, Iterable[Parameter]] | None = None,
    nested: bool = False,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Experiment:
    """Measure a random instance for each family, size and seed. Ctrl-C returns the rows so far.

    Args:
        measures: Names of objectives, such as ``"total"`` or ``"envious"``, or functions of an
            instance: one, a list, or a dict by name. An objective stands for its least value.
        sizes: Pairs (n, m).
        families: Names in ``generate.FAMILIES``, or functions ``(n, m, *, seed)``: one, a list, or
            a dict by name.
        seeds: The seeds, or how many.
        parameters: The values to try for each keyword of the families, as in ``{"p": [0.1, 0.3]}``.
            Every combination is tried. A value is a number, a text, None, or a tuple of these.
        nested: For each n and seed, draw the largest m only, and take its first houses for the
            others. A larger m then adds houses to the same instance.
        time_limit: Seconds for each instance and measure, shared by the searches that the measure
            starts. A row with a search that was cut short, by this limit or by its own, has
            ``proved`` false.
        n_jobs: The number of processes, or -1 for one on each core. By default there is only this
            one.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        A :class:`Measurement` for each instance and measure. It prints as its summary.

    Raises:
        InvalidInput: A family does not take one of the parameters. Nothing has been measured then.

    Examples:
        >>> rows = experiment("envious", sizes=[(3, 3)], families="binary", parameters={"p": [1]})
        >>> rows[0].parameters, rows[0].value
        ({'p': 1}, 0)
        >>> [row.value for row in experiment(lambda instance: instance.m, sizes=[(2, 3)], seeds=2)]
        [3, 3]
    """
    Run(time_limit=time_limit)  # which refuses a bad limit
    objectives = {name: partial(least_value, objective=name) for name in objective_names()}
    named_measures: dict[str, Measure] = _named(measures, objectives, "measure")
    named_families = _named(families, FAMILIES, "family")
    choices = _combinations({} if parameters is None else parameters, named_families)
    seeds = list(seeds) if isinstance(seeds, Iterable) else list(range(whole(seeds, "seeds")))
    sizes = list(sizes)
    if not all(isinstance(size, Iterable) and np.shape(size) == (2,) for size in sizes):
        raise InvalidInput("sizes must be pairs (n, m), such as [(10, 15), (10, 20)]")
    # A repeated instance would narrow the intervals.
    sizes = list(dict.fromkeys((whole(n, "n"), whole(m, "m", least=n)) for n, m in sizes))
    drawn = {(n, m): max(b for a, b in sizes if a == n) if nested else m for n, m in sizes}
    draws = [
        _Draw(name, n, m, drawn[n, m], seed, choice)
        for name, (n, m), choice, seed in product(
            named_families, sizes, choices, dict.fromkeys(seeds)
        )
    ]
    tasks = [(draw, named_families[draw.family], named_measures, time_limit) for draw in draws]
    rows: list[Measurement] = []
    bar = Bar(progress, total=len(tasks), unit=" instances")
    complete = run_batch(_measure, tasks, rows.extend, n_jobs, bar)
    return Experiment(rows, complete)


class _Draw(NamedTuple):
    """One random instance. It is drawn with ``drawn`` houses, of which the first m are kept."""

    family: str
    n: int
    m: int
    drawn: int
    seed: int
    parameters: dict[str, Parameter]

    def __str__(self) -> str:
        keywords = "".join(f", {name}={value!r}" for name, value in self.parameters.items())
        return f"{self.family} {self.n}×{self.m} with seed {self.seed}{keywords}"


def _measure(
    draw: _Draw, family: Family, measures: Mapping[str, Measure], time_limit: float | None
) -> list[Measurement]:
    instance = family(draw.n, draw.drawn, seed=draw.seed, **draw.parameters)
    if draw.drawn > draw.m:
        instance = as_instance(instance)
        counts = numbers_of(instance).houses.counts
        kept = np.clip(draw.m - (counts.cumsum() - counts), 0, counts)
        instance = instance.replace(house_counts=kept)
    rows = []
    for title, measure in measures.items():
        place = f"the measure {title!r} of {draw}"
        try:
            with in_batch(), allowing(time_limit) as allowance:
                value = measure(instance)
        except HousegraphError as error:
            error.add_note(f"This is {place}.")
            raise
        exact(value, place)
        rows.append(
            Measurement(
                draw.family,
                draw.n,
                draw.m,
                draw.seed,
                title,
                value,
                proved=not allowance.cut_short,
                parameters=dict(draw.parameters),
            )
        )
    return rows


def _combinations(
    parameters: Mapping[str, Iterable[Parameter]], families: Mapping[str, Family]
) -> list[dict[str, Parameter]]:
    """Each way to choose one value for every parameter."""
    if not isinstance(parameters, Mapping):
        raise InvalidInput('parameters must be a dict of lists, such as {"p": [0.1, 0.3]}')
    values = []
    for name, given in parameters.items():
        if not isinstance(name, str) or name in COLUMNS:
            raise InvalidInput(
                f"a parameter cannot be called {name!r}; its name is a text, and none of "
                f"{', '.join(COLUMNS)}"
            )
        for title, family in families.items():
            _check_keyword(title, family, name)
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InvalidInput(
                f"the parameter {name!r} needs a list of values, such as [{given!r}]"
            )
        listed = in_order(given) if isinstance(given, Set) else given
        values.append(list(dict.fromkeys(_plain(value, name) for value in listed)))
        if not values[-1]:
            raise InvalidInput(f"the parameter {name!r} has no values")
    return [dict(zip(parameters, choice, strict=True)) for choice in product(*values)]


def _check_keyword(title: str, family: Family, name: str) -> None:
    signature = inspect.signature(family)
    try:
        signature.bind_partial(1, 1, seed=0, **{name: None})
    except TypeError:
        others = [each for each in list(signature.parameters)[2:] if each != "seed"]
        takes = ", ".join(others) or "none"
        fault = f"the family {title!r} has no parameter {name!r}; it takes {takes}"
        raise InvalidInput(fault) from None


def _plain(value: object, name: str) -> Parameter:
    """A value that can stand in a file and on an axis."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return tuple(_plain(each, name) for each in value)
    if not isinstance(value, int | float | Fraction | Decimal | str | None):
        raise InvalidInput(
            f"the parameter {name!r} has the value {value!r:.40}, which is no number, text or "
            "tuple; give it a name, and let the family look that up"
        )
    return value


def _named(given: Unchecked, known: Mapping[str, Function], kind: str) -> dict[str, Function]:
    """One function, several, or a dict of them, by name. A text stands for a ``known`` one."""
    if not isinstance(given, Mapping):
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        items = [given] if is_one else list(given)
        given = {_name_of(item, kind): item for item in items}
        if len(given) < len(items):
            raise InvalidInput(f"two have the same name, so give each {kind} one in a dict")
    found = {}
    for name, item in given.items():
        function = known.get(item) if isinstance(item, str) else item
        if not callable(function):
            names = f", or one of {', '.join(known)}" if known else ""
            raise InvalidInput(f"the {kind} {item!r:.60} is not a function{names}")
        found[name if isinstance(name, str) else str(name)] = function
    return found


def _name_of(item: object, kind: str) -> str:
    if kind == "measure" and isinstance(item, str):
        return ObjectiveName(item)
    name = item if isinstance(item, str) else getattr(item, "__name__", kind)
    return name.replace("<lambda>", kind).replace("_", " ")
