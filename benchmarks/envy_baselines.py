"""Envy, networks and weights in CP-SAT, with two workers. Houses have one seat each."""

import math
import time
from fractions import Fraction
from itertools import count, permutations
from operator import mul

import numpy as np
from baselines import shifted


class Model:
    """Who holds what, and what each agent's house is worth to whoever looks at it."""

    def __init__(self, table, is_weighted=False):
        from ortools.sat.python import cp_model

        self.cp_model = cp_model
        self.model = model = cp_model.CpModel()
        self.utility = np.array(table) if is_weighted else shifted(table)
        self.widest = int(self.utility.max())
        self.agents, self.houses = map(range, self.utility.shape)
        self.holds = [[model.new_bool_var("") for _ in self.houses] for _ in self.agents]
        self.filled = [model.new_bool_var("") for _ in self.houses]
        for row in self.holds:
            model.add_exactly_one(row)
        for h in self.houses:
            model.add_exactly_one([~self.filled[h], *(row[h] for row in self.holds)])
        model.add(sum(self.filled) == len(self.agents))
        self.own = [self.worth(i, i) for i in self.agents]

    def worth(self, i, j):
        """Of j's house to i. Each value has its literal, which serves CP-SAT better than a sum."""
        values = sorted(set(self.utility[i].tolist()))
        worth = self.model.new_int_var_from_domain(self.cp_model.Domain.from_values(values), "")
        for value in values:
            literals = [self.holds[j][h] for h in np.flatnonzero(self.utility[i] == value)]
            has_it = literals[0]
            if len(literals) > 1:
                has_it = self.model.new_bool_var("")
                self.model.add(sum(literals) == has_it)
            self.model.add(worth == value).only_enforce_if(has_it)
            self.model.add(worth != value).only_enforce_if(~has_it)
        return worth

    def views(self, edges):
        """Each agent, what she may envy, and the conditions under which she sees it."""
        if edges is None:
            for i, h in np.argwhere(self.utility).tolist():
                yield i, int(self.utility[i, h]), [self.filled[h]]
            return
        for one, other in edges:
            yield one, self.worth(one, other), []
            yield other, self.worth(other, one), []

    def costs(self, aim, edges):
        model = self.model
        if aim == "total":
            paid = [model.new_int_var(0, len(self.agents) * self.widest, "") for _ in self.agents]
            for i, j in [*edges, *(edge[::-1] for edge in edges)]:
                model.add(self.own[i] + paid[i] >= self.worth(i, j) + paid[j])
            return paid
        costs = [model.new_bool_var("") for _ in self.agents] if aim == "envious" else []
        for i, worth, conditions in self.views(edges):
            if aim == "amount":
                costs.append(model.new_int_var(0, self.widest, ""))
                model.add(self.own[i] + costs[-1] >= worth).only_enforce_if(conditions)
                continue
            if aim == "pairs":
                costs.append(model.new_bool_var(""))
            envies = costs[i if aim == "envious" else -1]
            model.add(self.own[i] >= worth).only_enforce_if([*conditions, ~envies])
        return costs

    def solved(self, seconds):
        """The solver, and the name of its status."""
        solver = self.cp_model.CpSolver()
        solver.parameters.num_workers = 2
        solver.parameters.max_time_in_seconds = max(seconds, 0)
        return solver, solver.status_name(solver.solve(self.model))


def cp_sat(table, edges, aim, seconds):
    """The least ``"total"``, ``"envious"``, ``"pairs"`` or ``"amount"``, if it is proved."""
    built = Model(table)
    built.model.minimize(sum(built.costs(aim, edges)))
    solver, status = built.solved(seconds)
    return round(solver.objective_value) if status == "OPTIMAL" else None


def cp_sat_frontier(table, aim, seconds):
    """Its number of points, if it is finished. Each has the least envy with more welfare."""
    end = time.perf_counter() + seconds
    built = Model(table)
    welfare = sum(built.own)
    above_any_welfare = len(table) * built.widest + 1
    built.model.minimize(above_any_welfare * sum(built.costs(aim, None)) - welfare)
    for points in count():
        solver, status = built.solved(end - time.perf_counter())
        if status != "OPTIMAL":
            return points if status == "INFEASIBLE" else None
        built.model.add(welfare > solver.value(welfare))


def cp_sat_weighted(table, weights, seconds):
    """The least total for whole weights: infinite if there is no outcome, and None if unproved."""
    built = Model(table, is_weighted=True)
    scale = math.lcm(*weights)
    paid = [built.model.new_int_var(0, scale * built.widest, "") for _ in weights]  # per weight
    for i, j in permutations(built.agents, 2):
        own, theirs = scale // weights[i] * built.own[i], scale // weights[j] * built.worth(i, j)
        built.model.add(own + paid[i] >= theirs + paid[j])
    built.model.minimize(sum(map(mul, weights, paid)))
    solver, status = built.solved(seconds)
    if status == "OPTIMAL":
        return Fraction(round(solver.objective_value), scale)
    return math.inf if status == "INFEASIBLE" else None
