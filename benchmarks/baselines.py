"""What a researcher would write without housegraph. Each gives the total if it proves it."""

import math
import time
from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import housegraph as hg
from housegraph.graphs._matching import best_holdings
from housegraph.graphs._welfare_losses import WelfareLosses
from housegraph.solvers._levels.highs import holding
from housegraph.solvers._levels.lists import Lists
from housegraph.solvers._levels.program import Program as LevelsProgram
from housegraph.solvers._levels.region import Region


def shifted(table):
    table = np.asarray(table)
    return table - table.min(axis=1, keepdims=True)


def cp_sat(table, seconds, supply=None, capacity=None):
    """Indicator constraints in CP-SAT, with two workers."""
    from ortools.sat.python import cp_model

    u = shifted(table).tolist()
    agents = range(len(u))
    houses = range(len(u[0]))
    top = max(map(max, u))
    supply = supply or [1] * len(agents)
    capacity = capacity or [1] * len(houses)
    model = cp_model.CpModel()
    used = [model.new_bool_var("") for _ in houses]
    price = [model.new_int_var(0, top, "") for _ in houses]
    gets = [model.new_int_var(0, 2 * top, "") for _ in agents]
    copies = {}
    for i in agents:
        for h in houses:
            holds = copies[i, h] = model.new_bool_var("")
            most = min(supply[i], capacity[h])
            if most > 1:
                copies[i, h] = model.new_int_var(0, most, "")
                model.add(copies[i, h] <= most * holds)
            model.add(gets[i] >= u[i][h] + price[h]).only_enforce_if(used[h])
            model.add(gets[i] <= u[i][h] + price[h]).only_enforce_if(holds)
        model.add(sum(copies[i, h] for h in houses) == supply[i])
    for h in houses:
        taken = sum(copies[i, h] for i in agents)
        model.add_linear_constraint(capacity[h] * used[h] - taken, 0, capacity[h] - 1)
        model.add(price[h] == 0).only_enforce_if(~used[h])
    welfare = sum(u[i][h] * x for (i, h), x in copies.items())
    with_counts = sum(supply[i] * gets[i] for i in agents) - welfare
    model.minimize(sum(price) if max(supply + capacity) == 1 else with_counts)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


class Program:
    """A mixed-integer program whose variables are named by tuples."""

    def __init__(self):
        self.index = {}
        self.columns = []
        self.cells = []
        self.limits = []

    def variable(self, name, upper=1, whole=False, cost=0):
        self.index[name] = len(self.columns)
        self.columns.append((upper, whole, cost))

    def require(self, terms, low=0, high=np.inf):
        self.cells += [(len(self.limits), self.index[name], factor) for name, factor in terms]
        self.limits.append((low, high))

    def minimum(self, seconds):
        upper, whole, cost = map(np.array, zip(*self.columns, strict=True))
        rows, columns, factors = zip(*self.cells, strict=True)
        matrix = sparse.csr_array((factors, (rows, columns)), (len(self.limits), len(cost)))
        result = milp(
            cost,
            integrality=whole,
            bounds=Bounds(0, upper),
            constraints=LinearConstraint(matrix, *zip(*self.limits, strict=True)),
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        return round(result.fun) if result.status == 0 else None


def highs(table, seconds):
    """Binary variables for the houses used only; duality makes the assignment envy-free."""
    u = shifted(table)
    agents = range(len(u))
    houses = range(len(u[0]))
    top = int(u.max())
    program = Program()
    for h in houses:
        program.variable(("y", h), whole=True)
        program.variable(("p", h), top, cost=1)
        program.require([(("y", h), top), (("p", h), -1)])
    for i in agents:
        program.variable(("v", i), 2 * top)
        for h in houses:
            program.variable(("x", i, h))
            program.require([(("v", i), 1), (("y", h), -u[i, h]), (("p", h), -1)])
        program.require([(("x", i, h), 1) for h in houses], 1, 1)
    for h in houses:
        program.require([(("x", i, h), 1) for i in agents] + [(("y", h), -1)], 0, 0)
    terms = [(("x", i, h), u[i, h]) for i in agents for h in houses]
    program.require(
        terms + [(("p", h), 1) for h in houses] + [(("v", i), -1) for i in agents], 0, 0
    )
    return program.minimum(seconds)


def highs_levels(instance, seconds, efficient=False):
    """The program over price levels in HiGHS's own branch and cut, peak by peak.

    The program is housegraph's, so that both sides have the same model. Each peak is cut off
    at the best total so far. At maximum welfare it is the restricted program, with its one peak.
    """
    import highspy

    deadline = time.perf_counter() + seconds
    lists, table, step = _lists_of(instance)
    peaks = range(int(lists.best.max()) + 1)
    if efficient:
        losses = WelfareLosses(table, table >= 0, lists.capacity.tolist(), best_holdings(instance))
        lists = lists.requiring(0, losses.within(0))
        peaks = [int(hg.solve(instance, objective="largest", efficient=True).largest / step)]
    best = np.inf
    for peak in peaks:
        region = replace(Region.whole(lists.houses, peak, peak, peak), needed=lists.full)
        program = LevelsProgram(lists, region, None)
        highs = holding(program)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("objective_bound", best - 0.5)
        highs.setOptionValue("time_limit", max(deadline - time.perf_counter(), 0.01))
        whole = program.offered[program.offered >= 0].astype(np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            return None
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            best = min(best, round(highs.getObjectiveValue()))
    return best * step


def _lists_of(instance):
    """The lists, the utilities in whole steps from each row's least, and the step."""
    table = shifted(np.array(instance.utilities, dtype=object))
    step = Fraction(1, math.lcm(*{utility.denominator for utility in table.flat}))
    counts = list(instance.agent_counts.values()), list(instance.house_counts.values())
    table = (table * step.denominator).astype(int)
    return Lists(table, *counts), table, step
