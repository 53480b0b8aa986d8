"""Maximum-weight assignment with counts, in integers of any size."""

from typing import NamedTuple

import numpy as np

from ..model._allocation import Holding
from ..model._numbers import Array, with_room

NOWHERE = -1  # where an agent comes from who has no house yet


class Move(NamedTuple):
    agent: int
    old: int
    new: int


def transport(units: Array, supply: Array, capacity: Array) -> tuple[list[Holding], Array]:
    """House every agent at maximum welfare, by shortest augmenting paths.

    Also returns the dual ``rent`` ≥ 0: every agent holds a house that maximises utility minus
    rent, and a house with a spare copy has rent 0.
    """
    units = with_room(units, 8)
    rent = np.zeros(units.shape[1], dtype=units.dtype)
    spare = capacity.copy()
    holders: dict[int, dict[int, int]] = {}
    for agent, waiting in enumerate(supply.tolist()):
        while waiting:
            moves = _cheapest_moves(units, rent, spare, holders, agent)
            end = moves[0].new
            leaving = [holders[old][mover] for mover, old, _ in moves if old != NOWHERE]
            copies = min(waiting, int(spare[end]), *leaving)
            for mover, old, new in moves:
                held = holders.setdefault(new, {})
                held[mover] = held.get(mover, 0) + copies
                if old != NOWHERE:
                    holders[old][mover] -= copies
                    if not holders[old][mover]:
                        del holders[old][mover]
            spare[end] -= copies
            waiting -= copies
    rows = [Holding(i, h, copies) for h, held in holders.items() for i, copies in held.items()]
    return sorted(rows), rent


def _cheapest_moves(
    units: Array, rent: Array, spare: Array, holders: dict[int, dict[int, int]], agent: int
) -> list[Move]:
    """Dijkstra to a spare copy. Returns the last move first, and updates the rents."""
    surplus = units[agent] - rent
    distance = surplus.max() - surplus
    mover = np.full(len(rent), agent)
    origin = {agent: NOWHERE}
    unsettled = np.ones(len(rent), dtype=bool)
    while True:
        reach = distance[unsettled].min()
        nearest = np.flatnonzero(unsettled & (distance == reach))
        free = nearest[spare[nearest] > 0]
        if free.size:
            break
        unsettled[nearest] = False
        reached = {i: h for h in nearest.tolist() for i in holders[h] if i not in origin}
        if reached:
            origin.update(reached)
            rows = np.array(list(reached))
            surplus = units[rows] - rent
            loss = surplus.max(axis=1, keepdims=True) - surplus
            through: Array = reach + loss.min(axis=0)
            closer = through < distance
            distance[closer] = through[closer]
            mover[closer] = rows[loss.argmin(axis=0)][closer]
    rent[~unsettled] += reach - distance[~unsettled]
    moves = []
    house = int(free[0])
    while house != NOWHERE:
        who = int(mover[house])
        moves.append(Move(who, origin[who], house))
        house = origin[who]
    return moves
