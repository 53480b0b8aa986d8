"""The arrays that the kernels work on, as named views into a few buffers."""

from typing import NamedTuple

from ...model._numbers import Array

# Places in a worker's `state`.
STOP = 0  # set from outside: every conclusion drawn after that is void
WORK = 1  # cells visited: a clock by which runs are repeatable
DEPTH = 2  # open nodes on the stack
BUDGET = 3  # only totals up to this are of interest
RECORD = 4  # the total of the best outcome known
NEEDED_WELFARE = 5  # or -1
FIRST_ONLY = 6  # any outcome within the budget ends the search
INFINITY = 7
ROUNDS = 8  # subgradient steps for the next node
SHIFT = 9  # penalties are in units of 2^-SHIFT
LARGEST_PENALTY = 10
AGENTS, HOUSES, COLUMNS, CUTS = range(11, 15)  # CUTS: places for each agent, or 0
DESCENDING_SIZE, ASCENDING_SIZE, ASSIGNMENT_SIZE = range(15, 18)
STATE_SIZE = 18

# Rows of a worker's `scratch`: the auction's, the assignment's, and the rest.
BEST, WAITING, SPARE, DISTANCE, VIA, ORIGIN, OFFER, TREE, REACHED = range(9)
NEED, ROOM, NO_FLOOR, PRICE, BURDEN, CREDIT, TOP, BOTTOM, CONTENT = range(9, 18)
LIMIT, TAKEN, LISTED, GETS, BUCKET, USAGE, SURCHARGE = range(18, 25)
SCRATCH_ROWS = 25

# Fields of a cut.
HOUSE, LEVEL, PENALTY, DIRECTION, BEST_PENALTY = range(5)
FIELDS = 5

MOST_EMPTY = 5  # in a node that is cut into segments
SEGMENTS_SIZE = 3 * (MOST_EMPTY + 1)


class Market(NamedTuple):
    """An instance by types. Each row of ``utility`` has minimum 0."""

    utility: Array
    by_house: Array  # the transpose
    supply: Array


class Node(NamedTuple):
    """A set of outcomes. A house is *in* if ``low`` > 0, *out* if ``high`` = 0, else *open*.

    The flows, duals and cuts only save time: children inherit them as warm starts. A flow begins
    with each column's start; there it has the number of holders, then (row, copies) for each.
    An assignment is its columns' duals followed by a flow.
    """

    gap: Array  # one cell: the budget minus the node's lower bound
    low: Array  # copies allocated
    high: Array
    floor: Array  # the price, if the house is allocated
    ceiling: Array
    least: Array  # an agent's utility with her subsidy
    most: Array
    order: Array  # the undecided houses, and stretches of them: see leave_out.py
    segments: Array
    descending: Array
    ascending: Array
    cheapest: Array
    richest: Array  # only where welfare is needed
    penalised: Array  # only with cuts
    cuts: Array  # how many each agent has, then each agent's places


def node_in(row: Array, state: Array) -> Node:
    agents, houses, size = state[AGENTS], state[HOUSES], state[ASSIGNMENT_SIZE]
    least = 1 + 4 * houses
    order = least + 2 * agents
    descending = order + houses + SEGMENTS_SIZE
    ascending = descending + state[DESCENDING_SIZE]
    cheapest = ascending + state[ASCENDING_SIZE]
    penalised = cheapest + (2 * size if state[NEEDED_WELFARE] >= 0 else size)
    return Node(
        row[:1],
        row[1 : 1 + houses],
        row[1 + houses : 1 + 2 * houses],
        row[1 + 2 * houses : 1 + 3 * houses],
        row[1 + 3 * houses : least],
        row[least : least + agents],
        row[least + agents : order],
        row[order : order + houses],
        row[order + houses : descending],
        row[descending:ascending],
        row[ascending:cheapest],
        row[cheapest : cheapest + size],
        row[cheapest + size : penalised],
        row[penalised : penalised + size],
        row[penalised + size :],
    )


def copy(source: Array, target: Array) -> None:
    for at in range(len(source)):
        target[at] = source[at]


def total(values: Array) -> int:
    result = 0
    for at in range(len(values)):
        result += values[at]
    return result


def best_sum(values: Array, prices: Array) -> int:
    best = values[0] + prices[0]
    for at in range(len(values)):
        best = max(best, values[at] + prices[at])
    return best
