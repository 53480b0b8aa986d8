"""Envy and networks in CP-SAT, with two workers. Houses have one seat each."""

import numpy as np
from baselines import shifted


class Model:
    """Who holds what, and what each agent's house is worth to whoever looks at it."""

    def __init__(self, table):
        from ortools.sat.python import cp_model

        self.cp_model = cp_model
        self.model = model = cp_model.CpModel()
        self.utility = shifted(table)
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


def cp_sat(table, edges, aim, seconds):
    """The least ``"total"``, ``"envious"``, ``"pairs"`` or ``"amount"``, if it is proved."""
    built = Model(table)
    built.model.minimize(sum(built.costs(aim, edges)))
    solver = built.cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    is_proved = solver.solve(built.model) == built.cp_model.OPTIMAL
    return round(solver.objective_value) if is_proved else None
