"""Misreports that pay: under a given rule, or however the minimum subsidy breaks ties."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, product
from typing import TypeAlias

import numpy as np

from ..model._acceptable import is_unacceptable
from ..model._display import Displayed, Printout, cell_text, counted, shown_rows
from ..model._errors import Infeasible, InvalidInput
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact, Number, exact, number_text, ratio, simplify
from ..model._outcome import Outcome
from ..model._side import whole
from ..model._types import InstanceLike, Label, LabelKey, NumberLike, Unchecked
from ..model._view import view
from ..solvers._run import Bar, Run, in_batch
from ..solvers._search import list_outcomes

#: A claimed utility for each house, in their order or in a dict.
Report: TypeAlias = Iterable[NumberLike] | Mapping[LabelKey, NumberLike]


@dataclass(frozen=True, repr=False)
class Manipulation(Displayed):
    """A misreport that pays, however ties between optima are broken.

    Attributes:
        agent: Who misreports.
        report: The utility that she claims for each house.
        truthful: The optimum that is best for her if she tells the truth.
        manipulated: The optimum under the report that is truly worst for her.
        gain: The difference between the two, in her true utility.
        searched: What was tried, in words.
    """

    agent: Hashable
    report: dict[Hashable, Number]
    truthful: Outcome
    manipulated: Outcome
    gain: Number
    searched: str

    def _printout(self, full: bool) -> Printout:
        truth = self.truthful.instance
        rows = [[cell_text(h), truth.utility(self.agent, h), u] for h, u in self.report.items()]

        def gets(outcome: Outcome) -> str:
            paid = number_text(outcome.subsidy[self.agent])
            return f"{cell_text(outcome.allocation[self.agent])} and {paid}"

        facts = [
            ("With the truth, at best", gets(self.truthful)),
            ("With the report, at worst", gets(self.manipulated)),
            ("Searched", self.searched),
        ]
        title = f"{cell_text(self.agent)} gains {number_text(self.gain)} by misreporting"
        return Printout(title, ["house", "true", "reported"], shown_rows(rows, full), facts)


def find_manipulation(
    instance: InstanceLike,
    agent: Hashable,
    *,
    reports: Iterable[Report] | None = None,
    mechanism: Callable[[Instance], Outcome] | None = None,
    efficient: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Manipulation | None:
    """Look for a misreport by which an agent gains.

    Without a ``mechanism``, a gain counts only if her worst minimum-subsidy outcome under the
    report beats her best under the truth. Counts are expanded, and one copy of the agent
    misreports.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        agent: The label of an agent.
        reports: The rows of utilities to try; by default those of :func:`misreports`.
        mechanism: The rule to test: a function from an instance to an outcome. A report for which
            it raises :class:`~housegraph.Infeasible` gains her nothing.
        efficient: Test the rule that pays the least among allocations of maximum reported welfare.
        seed: For the random ones among those.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        The most profitable report, or None. None is no proof that she cannot gain; standard error
        then says what was tried.

    Examples:
        >>> find_manipulation([[25, 75], [0, 100]], "a1", reports=[[20, 80]]).gain
        10
    """
    run = Run(efficient=efficient, time_limit=time_limit, progress=progress)
    run.keep_to_allowance()
    if mechanism is not None and (efficient or not callable(mechanism)):
        raise InvalidInput("mechanism must be a function, and does not go with efficient=True")
    instance, i = _single(instance, agent)
    rows = misreports(instance, instance.agents[i], seed=seed) if reports is None else reports

    numbers = view(instance)

    def truly(outcome: Outcome) -> Number:
        """What she gets, by her true utilities."""
        _, house, _, subsidy = view(outcome).holdings[i]
        worth = ratio(numbers.units[i, house], numbers.scale) + subsidy
        return worth if numbers.accepts(i, house) else -math.inf

    def optima(of: Instance) -> Iterator[Outcome]:
        return _decided_by(mechanism, of, run) if mechanism else _optima(of, i, run)

    def worst_if_over(claimed: Instance, to_beat: Number) -> Outcome | None:
        """Her worst optimum under the claim, unless some optimum gives her no more than this."""
        worst = None
        for outcome in optima(claimed):
            if truly(outcome) <= to_beat:
                return None
            worst = min(worst or outcome, outcome, key=truly)
        return worst

    truthful = None
    best = None
    tried = 0
    finished = False
    run.progress = False  # the bar is for the reports
    with Bar(progress, unit=" reports") as bar, suppress(TimeoutError):
        truthful = max(optima(instance), key=truly)
        for row in rows:
            with suppress(Infeasible):  # such a report gets her nothing
                claimed = instance.replace(_changes(instance, i, row))
                best = worst_if_over(claimed, truly(best or truthful)) or best
            tried += 1
            bar.update()
        finished = True
    run.report_end(finished)
    searched = counted(tried, "report") + ("" if reports is not None else " of misreports()")
    if not finished:
        searched += ", until the time limit"
    if not (best and truthful):
        Run(progress=progress).say(
            f"no gain for agent {agent!r} among {searched}; that is no proof"
        )
        return None
    report = dict(zip(instance.houses, best.instance.utilities[i], strict=True))
    gain = numbers.shown(exact(truly(best) - truly(truthful)))
    return Manipulation(instance.agents[i], report, truthful, best, gain, searched)


def _optima(instance: Instance, i: int, run: Run) -> Iterator[Outcome]:
    """For each optimal set of houses, each house that agent i can get."""
    yield from list_outcomes(instance, run, None, True, i)
    if run.stopped:
        raise TimeoutError if run.stopped == "time limit" else KeyboardInterrupt


def _decided_by(
    mechanism: Callable[[Instance], Outcome], instance: Instance, run: Run
) -> Iterator[Outcome]:
    if run.must_stop():
        raise TimeoutError
    with in_batch():
        outcome = mechanism(instance)
    if not isinstance(outcome, Outcome):
        raise InvalidInput(f"the mechanism gave {outcome!r:.60}, not an Outcome")
    yield outcome if outcome.instance is instance else Outcome(instance, outcome)


def misreports(
    instance: InstanceLike, agent: Hashable, *, draws: int = 100, seed: int = 0
) -> list[list[Number]]:
    """List the rows that :func:`find_manipulation` tries.

    They are: her row with one house moved up or down, by steps up to the widest range Δ; her row
    scaled; her row moved towards each other agent's; and random rows. Rows that differ by a
    constant come once. What is unacceptable to her stays so. If any house is unacceptable to
    anybody, she also tries calling each of her other houses so.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        agent: The label of an agent.
        draws: The number of random rows.
        seed: For those.

    Returns:
        Lists with a utility for each house.

    Examples:
        >>> [25, 76] in misreports([[25, 75], [0, 100]], "a1")
        True
    """
    instance, i = _single(instance, agent)
    numbers = view(instance)
    units, barred = numbers.units, numbers.barred
    if barred is not None:
        units = np.where(barred, units[~barred].min(), units)
    table = units.tolist()
    accepted = [h for h in range(instance.m) if numbers.accepts(i, h)]
    table = [[row[h] for h in accepted] for row in table]
    distinct: dict[tuple[Exact, ...], None] = {}
    for row in chain([table[i]], _candidates(table, i, whole(draws, "draws", least=0), seed)):
        least = min(row)
        distinct[tuple(u - least for u in row)] = None
    lowest = min(table[i])
    reports: list[dict[int, Number]] = [
        {
            h: simplify(Fraction(u + lowest, numbers.scale))
            for h, u in zip(accepted, row, strict=True)
        }
        for row in distinct
    ]
    if barred is not None and len(accepted) > 1:
        reports += [reports[0] | {h: -math.inf} for h in accepted]
    return [[report.get(h, -math.inf) for h in range(instance.m)] for report in reports[1:]]


def _candidates(table: list[list[int]], i: int, draws: int, seed: int) -> Iterator[Sequence[Exact]]:
    own = table[i]
    widest = max(max(row) - min(row) for row in table) or 1
    sizes = {widest * k // 8 for k in range(1, 9)} | {widest >> k for k in range(4, 8)} | {1}
    # Half a unit comes last, so that a whole report wins a tie.
    steps: list[Exact] = [*sorted(sizes - {0}), Fraction(1, 2)]
    for size, sign, h in product(steps, (-1, 1), range(len(own))):
        yield [u + sign * size if g == h else u for g, u in enumerate(own)]
    for halves in (0, 1, 3, 4):
        yield [u * halves // 2 for u in own]
    for other, part in product(table, (4, 8, 12, 15, 16)):
        yield [u + (v - u) * part // 16 for u, v in zip(own, other, strict=True)]
    source = random.Random(seed)
    for draw in range(draws):
        reach = max(1, widest >> draw % 4)
        yield [u + source.randint(-reach, reach) for u in own]


def _single(instance: InstanceLike, agent: Hashable) -> tuple[Instance, int]:
    """The instance without counts, and the row of the agent's first copy."""
    instance = as_instance(instance)
    numbers = view(instance)
    i = numbers.agents.position(agent)
    return instance.expand(), int(numbers.agents.counts[:i].sum())


def _changes(
    instance: Instance, i: int, report: Unchecked
) -> dict[tuple[Label, Label], NumberLike]:
    if isinstance(report, Mapping) and set(report) == set(instance.houses):
        report = [report[house] for house in instance.houses]
    is_row = isinstance(report, Iterable) and not isinstance(report, Mapping)
    row = list(report) if is_row else []
    if len(row) != instance.m:
        raise InvalidInput(
            f"a report needs a utility for each of the {instance.m} houses: {report!r:.60}"
        )
    values = (u if is_unacceptable(u) else exact(u, "a reported utility") for u in row)
    return {(instance.agents[i], h): u for h, u in zip(instance.houses, values, strict=True)}
