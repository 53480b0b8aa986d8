"""Unless P = NP, no constant factor approximates the least total, even with utilities 0, 1 and 2.

The argument is this project's own, and claims no priority. It is in docs/open-questions.md.
"""

from collections.abc import Collection, Hashable

from ...model._display import cell_text
from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe
from ..problems._problem import Source
from ..problems._red_blue import coloured

ANCHOR, HUB = "anchor", "hub"


def labels(kind: str, things: Collection[Hashable]) -> dict[Hashable, str]:
    """Such as "red 3". Quotes appear only where they must tell 3 from "3"."""
    are_distinct = len(set(map(cell_text, things))) == len(things)
    return {x: f"{kind} {cell_text(x) if are_distinct else repr(x)}" for x in things}


def build(source: Source, k: int) -> tuple[Instance, tuple[int, int]]:
    """Each red element has W agents, who must all be paid if a set that has it is held."""
    sets, red, blue = coloured(source)
    houses, homes = labels("set", sets), labels("home", red)
    seats = {houses[name]: len(each.intersection(blue)) for name, each in sets.items()}
    L = sum(seats.values())
    W, Z = 2 * L, L - len(blue) + 1

    def sets_with(x: Hashable) -> dict[str, int]:
        return {houses[name]: 2 for name, each in sets.items() if x in each}

    likes = {ANCHOR: {HUB: 2}}
    likes |= {agent: {HUB: 2} | sets_with(b) for b, agent in labels("blue", blue).items()}
    people = dict.fromkeys(likes, 1) | {ANCHOR: Z}
    for r, agent in labels("red", red).items():
        likes[agent] = sets_with(r) | {homes[r]: 1}
        people[agent] = W
    seats = {HUB: Z} | seats | dict.fromkeys(homes.values(), W)
    seats = {house: count for house, count in seats.items() if count}
    table = {agent: {h: liked.get(h, 0) for h in seats} for agent, liked in likes.items()}
    return Instance(table, agent_counts=people, house_counts=seats), (W * k, W * k + L - 1)


def forward(source: Source, k: int, cover: set[Hashable]) -> dict[str, str]:
    """The anchors fill the hub, the blue agents sit in the cover, and the red ones stay at home."""
    sets, red, blue = coloured(source)
    houses, homes = labels("set", sets), labels("home", red)
    allocation = {ANCHOR: HUB}
    for b, agent in labels("blue", blue).items():
        allocation[agent] = next(houses[S] for S in sets if S in cover and b in sets[S])
    return allocation | {agent: homes[r] for r, agent in labels("red", red).items()}


def backward(source: Source, k: int, outcome: Outcome) -> set[Hashable]:
    """The sets that the blue agents hold. If those are no cover, then k allows every set."""
    system = coloured(source)
    blue_agents = labels("blue", system.blue).values()
    held = {row.house for row in outcome.assignments if row.agent in blue_agents}
    chosen = {name for name, house in labels("set", system.sets).items() if house in held}
    return chosen if system.union(chosen).issuperset(system.blue) else set(system.sets)


def applies(source: Source, k: int) -> bool:
    return bool(coloured(source).blue)


RECIPE = Recipe(
    "red-blue",
    problems.red_blue_set_cover,
    build,
    forward=forward,
    backward=backward,
    applies=applies,
)
