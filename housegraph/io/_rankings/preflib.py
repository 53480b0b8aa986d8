"""PrefLib's .soc, .soi, .toc, .toi and .cat files, in the current and the old format."""

import re
from collections import Counter

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, MOST_LABELS, within
from ...model._rankings import Rankings, listed_rankings
from .._text.files import located

ENDINGS = (".soc", ".soi", ".toc", ".toi", ".cat")
PLACE = re.compile(r"\s*+(?:\{([^{}]*+)\}|([^,{}]++))\s*+(?:,|\Z)")
Lines = list[tuple[int, str]]


def is_preflib(text: str) -> bool:
    return bool(re.search(r"^# *NUMBER ALTERNATIVES *:", text[:10_000], re.MULTILINE | re.I))


def read_preflib(text: str) -> tuple[Rankings, list[int]]:
    """The rankings, and how many agents hold each."""
    if re.search(r"(?im)^# *DATA TYPE *: *wmd", text[:10_000]):
        raise InvalidInput("this is PrefLib's wmd, which holds a graph and no rankings")
    lines = [(at, line.strip()) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
    current = lines[0][1].startswith("#")
    names, voters, lines = _current_header(lines) if current else _old_header(lines)
    within(len(lines) * len(names), MOST_CELLS, "cells")
    repeated = Counter(names.values())
    houses = {k: name if repeated[name] == 1 else f"{name} ({k})" for k, name in names.items()}
    counts = []
    rankings = []
    for number, line in lines:
        with located(f"line {number}"):
            count, _, order = line.partition(":" if current else ",")
            counts.append(_integer(count, "the number of agents"))
            rankings.append(_ranking(order, houses))
            if not counts[-1]:  # PrefLib lists some orders that nobody holds
                del counts[-1], rankings[-1]
    if voters not in (None, sum(counts)):
        raise InvalidInput(f"the header declares {voters} voters, but the lines hold {sum(counts)}")
    return listed_rankings(rankings, None, houses.values()), counts


def _current_header(lines: Lines) -> tuple[dict[int, str], int | None, Lines]:
    pairs = (line[1:].partition(":") for _, line in lines if line.startswith("#"))
    header = {" ".join(key.upper().split()): value.strip() for key, _, value in pairs}
    if "NUMBER ALTERNATIVES" not in header:
        raise InvalidInput("the header has no line '# NUMBER ALTERNATIVES: m'")
    m = _integer(header["NUMBER ALTERNATIVES"], "NUMBER ALTERNATIVES")
    first = 0 if "ALTERNATIVE NAME 0" in header else 1
    ids = range(first, first + within(m, MOST_LABELS, "houses"))
    names = {k: header.get(f"ALTERNATIVE NAME {k}") or f"h{k}" for k in ids}
    voters = header.get("NUMBER VOTERS")
    body = [(number, line) for number, line in lines if not line.startswith("#")]
    return names, _integer(voters, "NUMBER VOTERS") if voters else None, body


def _old_header(lines: Lines) -> tuple[dict[int, str], int | None, Lines]:
    with located(f"line {lines[0][0]}"):
        m = within(_integer(lines[0][1], "the number of houses"), MOST_LABELS, "houses")
    if len(lines) < m + 2:
        raise InvalidInput(f"the file declares {m} houses, but ends before their names do")
    names: dict[int, str] = {}
    for number, line in lines[1 : m + 1]:
        with located(f"line {number}"):
            key, _, name = line.partition(",")
            k = _integer(key, "the house's id")
            if k in names:
                raise InvalidInput(f"the id {k} is a duplicate")
            names[k] = name.strip() or f"h{k}"
    number, line = lines[m + 1]
    with located(f"line {number}"):
        totals = [_integer(total, "a total") for total in line.split(",")]
        if len(totals) != 3:
            raise InvalidInput("expected three totals: voters, their sum, and distinct orders")
    return names, totals[1], lines[m + 2 :]


def _ranking(order: str, houses: dict[int, str]) -> list[list[str]]:
    places = []
    at = 0
    seen = set()
    order = order.strip()
    while at < len(order):
        match = PLACE.match(order, at)
        if not match:
            raise InvalidInput(f"cannot read the ranking from {order[at:]!r:.30}")
        tied = (match[2] or match[1]).strip()
        ids = [_integer(part, "a house's id") for part in tied.split(",")] if tied else []
        for k in ids:
            if k not in houses or k in seen:
                raise InvalidInput(
                    f"house {k} is {'ranked twice' if k in seen else 'not declared'}"
                )
            seen.add(k)
        places.append([houses[k] for k in ids])
        at = match.end()
    return places


def _integer(text: str, what: str) -> int:
    if not re.fullmatch("[0-9]{1,100}", text.strip()):
        raise InvalidInput(f"{what} is {text.strip()!r:.40}, not a whole number")
    return int(text.strip())
