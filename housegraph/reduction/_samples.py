"""The solutions and the outcomes on which a recipe's two maps are tried."""

from collections.abc import Callable, Hashable, Set
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, islice
from math import floor
from typing import Any

from ..model._numbers import Exact, simplify
from ..model._outcome import Outcome
from ..solvers._run import Run
from ..solvers._search import list_outcomes

CANDIDATES = 50  # subsets of items, or sets of houses, that are looked at for each one wanted
NOBODY = -1


def solutions_near(
    found: Any, items: list[Hashable], accepts: Callable[[Any], bool], tries: int
) -> tuple[list[Any], bool]:
    """Accepted sets that differ little from ``found``, and whether those are all that there are."""
    if tries == 1 or not (isinstance(found, Set) and all(x in items for x in found)):
        return [found], False
    changes = chain.from_iterable(combinations(items, size) for size in range(1, len(items) + 1))
    near = (found ^ set(change) for change in islice(changes, CANDIDATES * tries))
    others = list(islice(filter(accepts, near), tries))
    return [found, *others][:tries], len(others) < tries and next(changes, None) is None


def outcomes_within(
    found: Outcome, threshold: Exact, tries: int, run: Run
) -> tuple[list[Outcome], bool]:
    """Envy-freeable allocations with their least subsidies, and whether those are all."""
    if tries == 1:
        return [found], False
    instance, quiet = found.instance, replace(run, progress=False)
    units = floor(threshold * instance._scale)
    chosen = list(islice(list_outcomes(instance, quiet, units, False), tries + 1))
    complete = len(chosen) <= tries and not quiet.stopped
    if not (complete or quiet.stopped):
        # The cheapest are often all alike, so other sets of houses and other totals join them.
        reach = tries if chosen[0]._total == threshold else CANDIDATES * tries
        sets = list(islice(list_outcomes(instance, quiet, units, False, NOBODY), reach))
        by_total = list({each._total: each for each in sets}.values())
        others = [*_thinned(sets, tries), *_thinned(by_total, tries)]
        chosen = list({each._holdings: each for each in [*chosen[:tries], *others]}.values())
    if quiet.stopped == "interrupt":
        raise KeyboardInterrupt
    run.stopped = quiet.stopped
    return chosen, complete


def overpaid(outcome: Outcome, threshold: Exact) -> list[Outcome]:
    """The same allocation with the rest of the threshold shared out, which stays envy-free."""
    extra = Fraction(threshold - outcome._total, outcome.instance.n)
    rows = [row._replace(subsidy=simplify(row.subsidy + extra)) for row in outcome._holdings]
    return [Outcome._of(outcome.instance, rows)] if extra else []


def _thinned(outcomes: list[Outcome], most: int) -> list[Outcome]:
    """Evenly, from the dearest down."""
    return outcomes[:: -1 - len(outcomes) // most]
