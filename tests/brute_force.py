"""The definitions, tried on every allocation. Nothing here uses housegraph's algorithms."""

from fractions import Fraction
from itertools import permutations, product
from math import inf

import networkx as nx
from hypothesis import strategies as st

import housegraph as hg


def least_subsidies(table, houses):
    """The least envy-eliminating subsidies for one allocation, or None."""
    paid = [0] * len(table)
    if any(row[own] == -inf for row, own in zip(table, houses, strict=True)):
        return None
    for _ in range(len(table) + 1):
        needed = [
            max(row[h] + s for h, s in zip(houses, paid, strict=True) if row[h] != -inf) - row[own]
            for row, own in zip(table, houses, strict=True)
        ]
        if needed == paid:
            return paid
        paid = needed
    return None


def outcomes(table):
    """(total, largest, welfare, houses, subsidies) for every envy-freeable allocation."""
    found = []
    for houses in permutations(range(len(table[0])), len(table)):
        if (paid := least_subsidies(table, houses)) is not None:
            welfare = sum(row[h] for row, h in zip(table, houses, strict=True))
            found.append((sum(paid), max(paid), welfare, houses, paid))
    return found


def optimum(found, objective="total", efficient=False):
    highest = max(outcome[2] for outcome in found)
    return min(o[objective == "largest"] for o in found if not efficient or o[2] == highest)


def expanded(instance):
    houses = [h for h, copies in instance.house_counts.items() for _ in range(copies)]
    agents = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    return [[instance.utility(i, h) for h in houses] for i in agents]


def is_envy_free(outcome):
    utility, rows = outcome.instance.utility, outcome.assignments
    return all(
        0
        <= own.subsidy
        >= utility(own.agent, other.house) + other.subsidy - utility(own.agent, own.house)
        for own in rows
        for other in rows
        if utility(own.agent, other.house) != -inf
    )


VALUES = [
    st.integers(0, 1),
    st.integers(0, 3),
    st.integers(-20, 100),
    st.builds(Fraction, st.integers(0, 12), st.integers(1, 4)),
    st.builds(lambda high, low: high * 2**53 + low, st.integers(0, 2), st.integers(0, 3)),
    st.builds(lambda high, low: high * 2**70 + low, st.integers(0, 2), st.integers(0, 3)),
]


@st.composite
def instances(draw, counts=True, square=False, identical=False, values=VALUES, most=4, barred=None):
    """Small instances, with many ties. By default a third have unacceptable houses."""

    def parts(size):
        if not (counts and draw(st.booleans())):
            return [1] * size
        cuts = sorted({0, size} | draw(st.sets(st.integers(1, size), max_size=3)))
        return [end - start for start, end in zip(cuts, cuts[1:], strict=False)]

    n = draw(st.integers(1, most))
    supply, capacity = parts(n), parts(n if square else draw(st.integers(n, most + 2)))
    row = st.lists(draw(st.sampled_from(values)), min_size=len(capacity), max_size=len(capacity))
    table = [draw(row)] * len(supply) if identical else [draw(row) for _ in supply]
    if not identical and (draw(st.integers(0, 2)) == 2 if barred is None else barred):
        seats = draw(st.permutations([h for h, k in enumerate(capacity) for _ in range(k)]))
        kept = set(zip((i for i, k in enumerate(supply) for _ in range(k)), seats, strict=False))
        for i, h in product(range(len(supply)), range(len(capacity))):
            table[i][h] = -inf if (i, h) not in kept and draw(st.booleans()) else table[i][h]
    return hg.Instance(table, agent_counts=supply, house_counts=capacity)


def envies(table, houses, arcs, paid=None, weights=None):
    """For each agent, her positive envies. ``arcs`` is None where everybody sees everybody."""
    agents = range(len(table))
    paid = paid or [0] * len(table)
    felt = [[] for _ in agents]
    for i, j in permutations(agents, 2) if arcs is None else arcs:
        if table[i][houses[j]] != -inf:
            theirs, own = table[i][houses[j]] + paid[j], table[i][houses[i]] + paid[i]
            gain = (
                Fraction(theirs, weights[j]) - Fraction(own, weights[i])
                if weights
                else theirs - own
            )
            felt[i] += [gain] if gain > 0 else []
    return felt


DEFINITIONS = {
    "envious": lambda felt: sum(1 for each in felt if each),
    "pairs": lambda felt: sum(map(len, felt)),
    "amount": lambda felt: sum(map(sum, felt)),
    "worst_pairs": lambda felt: max(map(len, felt)),
    "worst_amount": lambda felt: max(map(sum, felt)),
}


def allocations(table, efficient=False):
    """Each one as a tuple of columns."""
    found = {}
    for houses in permutations(range(len(table[0])), len(table)):
        utilities = [row[h] for row, h in zip(table, houses, strict=True)]
        if -inf not in utilities:
            found[houses] = min(utilities) if efficient == "egalitarian" else sum(utilities)
    highest = max(found.values())
    return [houses for houses, welfare in found.items() if welfare == highest or not efficient]


def subsidies_in_network(table, houses, arcs, weights=None):
    """The least ones, or None."""
    paid = [0] * len(table)
    for _ in range(len(table) + 1):
        felt = envies(table, houses, arcs, paid, weights)
        if not any(felt):
            return paid
        rows = zip(paid, felt, weights or [1] * len(table), strict=True)
        paid = [s + weight * max(each, default=0) for s, each, weight in rows]
    return None


def arcs_in(instance):
    if instance.network is None:
        return None
    row = instance.agents.index
    return [(row(i), row(j)) for i, j in instance.network.to_directed().edges]


@st.composite
def networked(draw, **options):
    """Small instances with a network, directed or not. Houses may have seats."""
    instance = draw(instances(**options))
    agents = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    table = [[instance.utility(i, h) for h in instance.houses] for i in agents]
    graph = nx.empty_graph(len(table), nx.DiGraph if draw(st.booleans()) else nx.Graph)
    graph.add_edges_from(pair for pair in permutations(graph, 2) if draw(st.integers(0, 4)) < 2)
    return hg.Instance(table, house_counts=list(instance.house_counts.values()), network=graph)


WEIGHTS = [
    st.integers(1, 2),
    st.integers(1, 5),
    st.builds(Fraction, st.integers(5, 9), st.integers(6, 7)),
    st.integers(2**62, 2**62 + 2),
]


@st.composite
def weighted(draw, networks=True, **options):
    """Small instances with weights, a third of them with a network too."""
    instance = draw(networked(**options))
    if not networks or draw(st.integers(0, 2)):
        instance = instance.without(network=True)
    weight = draw(st.sampled_from(WEIGHTS))
    return hg.Instance(instance, weights=[draw(weight) for _ in instance.agents])


def valued(instance, objective, efficient=False):
    """(value, welfare, houses) for each allocation that can serve, with copies told apart."""
    table, arcs = expanded(instance), arcs_in(instance)
    weights = instance.weights and list(instance.weights.values())
    found = []
    for houses in allocations(table, efficient):
        if objective in DEFINITIONS:
            value = DEFINITIONS[objective](envies(table, houses, arcs, None, weights))
        elif (paid := subsidies_in_network(table, houses, arcs, weights)) is not None:
            value = {"total": sum, "largest": max}[objective](paid)
        else:
            continue
        found.append((value, sum(row[h] for row, h in zip(table, houses, strict=True)), houses))
    return found
