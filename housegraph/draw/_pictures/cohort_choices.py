"""The first panel of a cohort: a bar for each choice, split by what its agents are paid."""

from bisect import bisect_left
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ...model._cohort import NOT_LISTED, ranks_held
from ...model._numbers import Exact
from ...model._outcome import Outcome
from ...model._rankings import ordinal
from ...model._view import numbers_of
from .._render.marks import Box, LegendEntry, Paint, swatch
from .._render.picture import MARGIN, Picture
from .._render.rows import share
from .._render.style import INK, MUTED, PAPER, SUBSIDY, THIN
from .._render.text import number

MOST_BARS, FEWEST_BARS = 10, 3
MOST_PAY_CLASSES = 5  # besides the unpaid
LIGHTEST = 0.22  # the tint of the least paid


class PayClass(NamedTuple):
    meaning: str
    paint: Paint


class Choices(NamedTuple):
    """``agents`` counts by rank, and by the place of their pay in ``classes``."""

    agents: Counter[tuple[int, int]]
    classes: list[PayClass]
    from_rankings: bool


def choices_of(outcome: Outcome, paid: bool) -> Choices:
    holdings = numbers_of(outcome).holdings
    numbers = numbers_of(outcome.instance)
    receivers: Counter[Exact] = Counter()
    for holding in holdings:
        receivers[holding.subsidy] += holding.copies
    groups = _pay_groups(receivers)
    highest = [group[-1] for group in groups]
    agents: Counter[tuple[int, int]] = Counter()
    for holding, rank in zip(holdings, ranks_held(outcome), strict=True):
        agents[rank, bisect_left(highest, holding.subsidy)] += holding.copies

    classes = []
    paid_groups = [group for group in groups if group != [0]]
    if len(paid_groups) < len(groups):
        classes.append(PayClass("unpaid" if paid else "agents", Paint(PAPER, INK, THIN)))
    for at, group in enumerate(paid_groups):
        low, high = number(numbers.shown(group[0])), number(numbers.shown(group[-1]))
        meaning = f"paid {low}" if len(group) == 1 else f"paid {low} to {high}"
        tint = LIGHTEST + (1 - LIGHTEST) * at / max(len(paid_groups) - 1, 2)
        classes.append(PayClass(meaning, Paint(SUBSIDY, INK, THIN, tint)))
    return Choices(agents, classes, numbers.cells.places is not None)


def _pay_groups(receivers: Counter[Exact]) -> list[list[Exact]]:
    """The amounts, rising: 0 alone, and the others singly or in groups of about equal size."""
    amounts = sorted(amount for amount in receivers if amount != 0)
    unpaid: list[list[Exact]] = [[0]] if 0 in receivers else []
    if len(amounts) <= MOST_PAY_CLASSES:
        return unpaid + [[amount] for amount in amounts]
    # An amount's group goes by the share of the paid agents who get less.
    paid_agents = sum(receivers[amount] for amount in amounts)
    paid_less = 0
    groups: dict[int, list[Exact]] = {}
    for amount in amounts:
        groups.setdefault(MOST_PAY_CLASSES * paid_less // paid_agents, []).append(amount)
        paid_less += receivers[amount]
    return unpaid + list(groups.values())


def choices_panel(picture: Picture, choices: Choices, fill: float) -> None:
    """``fill`` is a height that the panel may grow to, to match its neighbour."""
    em, line = picture.em, picture.line
    picture.title("Agents, by choice" if choices.from_rankings else "Agents, by rank of house")
    legend: list[LegendEntry] = [
        (swatch((0.75 * em, 0.75 * em), each.paint), each.meaning) for each in choices.classes
    ]
    # The legend is laid out once on the side, to learn how much height it leaves for the bars.
    trial = picture.panel(picture.width)
    trial.legend(legend)
    footer = trial.height + 0.2 * em
    room = (picture.page.height or 99 * line) - picture.height - footer
    bars = _bars(choices, max(FEWEST_BARS, min(MOST_BARS, int(room / line))))
    most = max(sum(counts) for counts in bars.values())
    left = MARGIN + picture.widest(bars) + 0.5 * em
    longest = picture.width - MARGIN - picture.measure(f"{most:,}") - 0.4 * em - left
    notes = {
        name: picture.wrap(_split_in_words(counts, choices), picture.width - MARGIN - left)
        for name, counts in bars.items()
    }
    notes_height = line * sum(map(len, notes.values()))
    if len(choices.classes) == 1 or notes_height + 1.2 * line * len(bars) > room:
        notes, notes_height = {name: [] for name in bars}, 0
    pitch = max((fill - picture.height - footer - notes_height) / len(bars), 1.2 * line)
    pitch = max(line, min(pitch, 4 * line, (room - notes_height) / len(bars)))
    half = min(0.4 * pitch, line)
    for name, counts in bars.items():
        y = picture.height + pitch / 2
        picture.write(name, (left - 0.5 * em, y), "right")
        x = left
        for count, pay in zip(counts, choices.classes, strict=True):
            if count:
                length = longest * share(count, most)
                is_whole_bar = count == sum(counts)  # whose number stands at its end anyway
                text = "" if is_whole_bar else f"{count:,}"
                _segment(picture, (x, y - half, x + length, y + half), pay.paint, text)
                x += length
        picture.write(f"{sum(counts):,}", (x + 0.3 * em, y), "left", INK if any(counts) else MUTED)
        below = y + half + 0.1 * em + line * len(notes[name]) / 2
        picture.write(list(filter(None, notes[name])), (left, below), "left", MUTED)
        picture.height += pitch + line * len(notes[name])
    picture.height += 0.2 * em
    picture.legend(legend)


def _split_in_words(counts: list[int], choices: Choices) -> str:
    """What the shades of a bar say, for print without them."""
    parts = zip(counts, choices.classes, strict=True)
    return ", ".join(f"{n:,} {pay.meaning}".replace(" ", "\xa0") for n, pay in parts if n)


def _segment(picture: Picture, box: Box, paint: Paint, text: str) -> None:
    """One pay class of a bar, with the text inside if it fits."""
    picture.bar(box, paint)
    left, top, right, bottom = box
    fits = picture.measure(text) + 2 < right - left and bottom - top > 0.95 * picture.em
    is_dark = paint.fill == SUBSIDY and paint.tint > 0.8
    if text and fits:
        centre = (left + right) / 2, (top + bottom) / 2
        picture.write(text, centre, colour=PAPER if is_dark else INK)


def _bars(choices: Choices, most: int) -> dict[str, list[int]]:
    """For each bar's name, its agents in each pay class."""
    ranks = {rank for rank, _ in choices.agents}
    spans = _spans(max(ranks), most - 1 if NOT_LISTED in ranks else most)
    named = {_span_name(span): span for span in spans}
    if NOT_LISTED in ranks:
        last_name = "not listed" if choices.from_rankings else "worth 0"
        named[last_name] = range(NOT_LISTED, NOT_LISTED + 1)
    bars = {name: [0] * len(choices.classes) for name in named}
    for (rank, pay), count in choices.agents.items():
        name = next(name for name, span in named.items() if rank in span)
        bars[name][pay] += count
    return bars


def _spans(last: int, most: int) -> list[range]:
    """The ranks from 1 to ``last`` in at most ``most`` spans.

    As many as can be stand singly. The later spans end at round ranks: 5, 10, 20, 50 and so on.
    """
    if last <= most:
        return [range(rank, rank + 1) for rank in range(1, max(last, 1) + 1)]
    powers = [10**exponent for exponent in range(len(str(last)))]
    round_ranks = [digit * power for power in powers for digit in (1, 2, 5)]
    for singles in range(most - 1, 0, -1):
        ends = list(range(1, singles + 1))
        ends += [rank for rank in round_ranks if singles + 1 < rank < last]
        if len(ends) < most:
            break
    # If the round ranks alone are too many, the last span takes all the rest.
    ends = [0, *ends[: most - 1], last]
    return [range(before + 1, end + 1) for before, end in pairwise(ends)]


def _span_name(span: range) -> str:
    return ordinal(span[0]) if len(span) == 1 else f"{span[0]:,}–{ordinal(span[-1])}"
