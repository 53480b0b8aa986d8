"""Evidence that something among the choices or ranks stands for "no entry"."""

import re
from collections import Counter

import numpy as np

from ...model._errors import Remedy
from ...model._rankings import Rankings
from ...model._warnings import warn
from .._tables.numbers import Block
from .._tables.sheet import Plan, Sheet
from .doubts import AS_UTILITIES

ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]")
SENTINEL = re.compile(r"-[0-9]+|0|99+")
DECLINING = re.compile(
    r"(?i)^(no|none|not|any|n/?a|don.t|doesn.t|keine?|egal|aucune?|sans|sin|ningun[oa]?|geen"
    r"|nessun[oa]?|sem|nenhuma?|ingen|brak|нет)\b|なし|无|無|없음"
)
WITH_A_SCORE = re.compile(r"(.*\D) ?[:=(] ?-?[0-9.]+\)?")
UNLIKELY = 0.02


def doubt_houses(rankings: Rankings, blank: object) -> None:
    """Warn of chosen "houses" that behave like "No preference". ``blank=[]`` denies any."""
    if blank == []:
        return
    names = [str(house) for house in rankings.houses]
    numbered = sum(map(str.isdigit, names))
    forms = Counter(map(_form, names))
    times = np.bincount(rankings.house, minlength=len(names))
    at_the_end, again = _endings(rankings)
    places = int(rankings.place.max())
    suspects = []
    for h, name in enumerate(names):
        sole_of_its_form = forms[_form(name)] == 1 and len(forms) == 2 < len(names)
        stands_out = sole_of_its_form or bool(SENTINEL.fullmatch(name))
        by_chance = len(names) * float(places) ** -int(times[h])  # that a house is always last
        seldom_so = by_chance < UNLIKELY and len(names) > places + 1
        if at_the_end[h] and places > 1:
            behaves_so = again[h] or seldom_so or (stands_out and times[h] > 1)
        else:
            behaves_so = again[h] > 1 and 2 * again[h] >= times[h]
        declines = at_the_end[h] and DECLINING.search(name) and not re.search(r"\d", name)
        among_numbers = not name.isdigit() and 4 * (len(names) - numbered) < len(names)
        if behaves_so or declines or among_numbers or ERROR_CELL.fullmatch(name):
            suspects.append(name)
    if suspects:
        warn(
            f"{suspects[0]!r:.60} is read as a house, but may mean no entry",
            Remedy({"blank": suspects[:4]}, "if so"),
            Remedy({"blank": []}, "if it is a house", confirms=True),
        )


def lone_houses(rankings: Rankings) -> str:
    """What is odd, if almost every house is named by one agent; and otherwise nothing."""
    names = [str(house) for house in rankings.houses]
    lone = np.flatnonzero(np.bincount(rankings.house, minlength=len(names)) == 1)
    scored = [match[1] for name in names if (match := WITH_A_SCORE.fullmatch(name))]
    if len(set(scored)) < len(scored) == len(names) < 2 * len(lone):
        return f"{names[0]!r:.60} is read as the name of a house, though it may end in a score"
    if len(rankings.agents) > 3 and len(lone) > max(0.8 * len(names), 5):
        return f"{len(lone):,} of the {len(names):,} houses are named by only one agent"
    return ""


def _form(name: str) -> tuple[bool, bool, bool]:
    """What houses' names in one file tend to have in common."""
    return " " in name, name[:1].isupper(), any(map(str.isdigit, name))


def _endings(rankings: Rankings) -> tuple[np.ndarray, np.ndarray]:
    """For each house: whether no other ever follows it, and how often an agent repeats it."""
    houses = len(rankings.houses)
    order = np.lexsort((rankings.place, rankings.agent))
    agent, house = rankings.agent[order], rankings.house[order]
    same_agent = agent[1:] == agent[:-1]
    followed = house[:-1][same_agent & (house[1:] != house[:-1])]
    repeated = house[:-1][same_agent & (house[1:] == house[:-1])]
    return np.bincount(followed, minlength=houses) == 0, np.bincount(repeated, minlength=houses)


def doubt_high_ranks(
    sheet: Sheet, plan: Plan, block: Block, rankings: Rankings, column: np.ndarray
) -> None:
    """Warn of a rank beyond the number of houses, or of a 99 among far smaller ones.

    ``column`` is each entry's column in the block.
    """
    place = rankings.place
    houses = len(rankings.houses)
    k = int(place.argmax())
    highest, agent = int(place[k]), int(rankings.agent[k])
    next_highest = place[place < highest].max(initial=0)
    is_sentinel = set(str(highest)) == {"9"} and highest > 2 * next_highest + 9
    if highest <= houses and not (is_sentinel and sheet.options.blank != []):
        return
    too_high = place > min(houses, highest - 1)
    remedies = [Remedy({"blank": [str(highest)]}, "if it means no entry")]
    if plan.layout == "wide" and not sheet.options.transpose and len(set(place[too_high])) > 1:
        if len(set(rankings.agent[too_high])) == 1:
            remedies = [Remedy({"skip_rows": [int(block.lines[agent])]}, "if it is no agent")]
        elif len(set(column[too_high])) == 1:
            skipped = sheet.references([plan.columns[column[k]]], plan.header)
            remedies = [Remedy({"skip_columns": skipped}, "if that is no house")]
    if not sheet.options.values:
        remedies.append(AS_UTILITIES._replace(confirms=False))
    warn(
        f"{block.place(agent, column[k])}agent {rankings.agents[agent]!r:.60} gives the rank "
        f"{highest}, of {houses} houses",
        *remedies,
    )
