"""A recipe from a problem without a k: SAT, by way of Clique.

A formula of c clauses has a vertex for each literal of each clause. Two vertices are joined if
they are in different clauses and do not contradict each other. A clique of c vertices then picks
one true literal in each clause, and the other way round. Run it as it is:

    housegraph sweep --atlas 5 --recipe docs/examples/three_sat.py:RECIPE
"""

from itertools import combinations

import networkx as nx

import housegraph as hg

CLIQUE = hg.reduction.RECIPES["clique"]


def graph_of(formula):
    G = nx.empty_graph([(at, literal) for at, clause in enumerate(formula) for literal in clause])
    G.add_edges_from((a, b) for a, b in combinations(G, 2) if a[0] != b[0] and a[1] != -b[1])
    G.add_node("spare")  # the Clique recipe needs more than c vertices
    return G


def build(formula, k):
    return CLIQUE.build(graph_of(formula), len(formula))


def forward(formula, k, true):
    def true_literal(clause):
        return next(literal for literal in clause if (abs(literal) in true) == (literal > 0))

    clique = {(at, true_literal(clause)) for at, clause in enumerate(formula)}
    return CLIQUE.forward(graph_of(formula), len(formula), clique)


def backward(formula, k, outcome):
    clique = CLIQUE.backward(graph_of(formula), len(formula), outcome)
    return {literal for _, literal in clique if literal > 0}


RECIPE = hg.reduction.Recipe(
    "SAT by way of Clique",
    hg.reduction.problems.sat,
    build,
    forward=forward,
    backward=backward,
    applies=lambda formula, k: len(formula) > 0 and all(formula),
)
