"""A recipe to copy: Independent Set, with utilities 0 and 1.

It is the reduction from Clique in docs/reduction.md, with an agent for each pair of vertices that
is not an edge. Run it as it is:

    housegraph sweep --atlas 4 --recipe docs/examples/independent_set.py:RECIPE
"""

import networkx as nx

import housegraph as hg


def pairs(G):
    """Each pair of vertices without an edge, by the name of its agent."""
    return {f"pair {x}–{y}": (x, y) for x, y in nx.complement(G).edges}


def build(G, k):
    """The instance, and the total subsidy that is enough exactly if k vertices are independent."""
    seats = {"prize": k + 1} | {f"vertex {v}": 1 for v in G}
    likes = {"rival": ["prize"], "filler": []}
    for agent, (x, y) in pairs(G).items():
        seats[f"home of {agent}"] = 1
        likes[agent] = [f"home of {agent}", f"vertex {x}", f"vertex {y}"]
    utilities = {agent: {house: int(house in likes[agent]) for house in seats} for agent in likes}
    people = {"rival": k + 2, "filler": len(G) - k - 1}
    instance = hg.Instance(utilities, agent_counts=people, house_counts=seats)
    return instance, len(G) + len(pairs(G)) - k - k * (k - 1) // 2


def forward(G, k, independent):
    """An allocation that leaves the houses of k independent vertices empty."""
    empty = list(independent)[:k]
    first, *others = (f"vertex {v}" for v in G if v not in empty)
    allocation = {agent: f"home of {agent}" for agent in pairs(G)}
    allocation["rival"] = {"prize": k + 1, first: 1}
    if others:
        allocation["filler"] = dict.fromkeys(others, 1)
    return allocation


def backward(G, k, outcome):
    """The vertices of the pairs whose agents need no subsidy."""
    if k == 1:
        return {next(iter(G))}
    least = hg.minimal_subsidy(outcome.instance, outcome)
    unpaid = {row.agent for row in least.assignments if row.subsidy == 0}
    return {v for agent, pair in pairs(G).items() if agent in unpaid for v in pair}


RECIPE = hg.reduction.Recipe(
    "independent set",
    hg.reduction.problems.independent_set,
    build,
    forward=forward,
    backward=backward,
    applies=lambda G, k: k < len(G),
)
