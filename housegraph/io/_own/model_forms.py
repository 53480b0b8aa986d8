"""The problem as a mixed-integer program, in two forms. Every coefficient is whole."""

import json
import math
from collections import defaultdict

from ...model._instance import Instance
from ...model._limits import within
from ...model._view import view
from .model_files import Constraint, Model

MOST_PAIRS = 2_000_000
FEW_LEVELS = 12
TITLE = "Envy-free house allocation: the optimum, total, is the minimum subsidy."
Terms = dict[str, int]


class Steps:
    """An instance in whole steps, with each row's minimum at 0. Agents and houses count from 1."""

    def __init__(self, instance: Instance) -> None:
        numbers = view(instance)
        within(numbers.units.size, MOST_PAIRS, "pairs in a model")
        self.instance = instance
        self.supply = dict(enumerate(numbers.agents.counts.tolist(), 1))
        seats = (min(copies, instance.n) for copies in numbers.houses.counts.tolist())
        self.capacity = dict(enumerate(seats, 1))
        shifted = {}
        for i, row in enumerate(numbers.units.tolist(), 1):
            accepted = {h: u for h, u in enumerate(row, 1) if numbers.accepts(i - 1, h - 1)}
            low = min(accepted.values())
            shifted[i] = {h: u - low for h, u in accepted.items()}
        self.step = math.gcd(*(u for row in shifted.values() for u in row.values())) or 1
        self.utility = {
            i: {h: u // self.step for h, u in row.items()} for i, row in shifted.items()
        }
        self.widest = max(max(row.values()) for row in self.utility.values())
        self.accepts_all = numbers.barred is None
        arcs = 1 if self.accepts_all else min(len(self.supply), len(self.capacity))
        self.highest_price = arcs * self.widest

    def listed(self) -> dict[int, dict[int, int]]:
        """Where everybody accepts every house, her worst houses need no variables of their own."""
        if not self.accepts_all:
            return self.utility
        return {i: {h: u for h, u in row.items() if u} for i, row in self.utility.items()}

    def size_in_levels(self) -> int:
        pairs = sum(map(len, self.listed().values()))
        return (pairs + len(self.supply) + len(self.capacity)) * (self.highest_price + 1)


class Builder:
    """Collects a model's whole variables and its constraints."""

    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        self.whole: dict[str, int] = {}
        self._constraints: list[Constraint] = []

    def require(self, name: str, terms: Terms, sense: str, limit: int = 0) -> None:
        nonzero = {variable: factor for variable, factor in terms.items() if factor}
        self._constraints.append(Constraint(name, nonzero, sense, limit))

    def finished(self, paid: Terms, key: list[str]) -> Model:
        """``paid`` is the total in steps, and ``key`` explains the variables."""
        instance = self.steps.instance
        numbers = view(instance)
        common = math.gcd(self.steps.step, numbers.scale)
        over = self.steps.step // common
        under = numbers.scale // common
        self.require("paid", paid | {"steps": -1}, "=")
        self.require("unit", {"total": under, "steps": -over}, "=")
        notes = [TITLE, *key, f"Amounts other than total are in steps of {over}/{under}."]
        for kind, labels in (("agent", instance.agents), ("house", instance.houses)):
            notes += [f"{kind} {at}: {json.dumps(str(x)):.200}" for at, x in enumerate(labels, 1)]
        return Model(notes, self.whole, self._constraints)


def prices_model(steps: Steps) -> Model:
    """A price for each house, tied to its holder by a large constant."""
    model = Builder(steps)
    takers: dict[int, Terms] = defaultdict(dict)
    paid = {f"v_{i}": copies for i, copies in steps.supply.items()}
    for i, row in steps.utility.items():
        for h, u in row.items():
            copies = f"x_{i}_{h}"
            gets = f"v_{i}"
            price = f"p_{h}"
            most = model.whole[copies] = min(steps.supply[i], steps.capacity[h])
            holds = copies if most == 1 else f"y_{i}_{h}"
            if most > 1:
                model.whole[holds] = 1
                model.require(f"any_{i}_{h}", {copies: 1, holds: -most}, "<=")
            reach = steps.widest + steps.highest_price - u
            model.require(f"no_envy_{i}_{h}", {gets: 1, price: -1, f"used_{h}": -u}, ">=")
            model.require(f"holds_{i}_{h}", {gets: 1, price: -1, holds: reach}, "<=", u + reach)
            takers[h][copies] = 1
            paid[copies] = -u
    for i, row in steps.utility.items():
        model.require(f"housed_{i}", {f"x_{i}_{h}": 1 for h in row}, "=", steps.supply[i])
    for h, seats in steps.capacity.items():
        used = f"used_{h}"
        model.whole[used] = 1
        model.require(f"room_{h}", takers[h] | {used: -seats}, "<=")
        model.require(f"price_{h}", {f"p_{h}": 1, used: -steps.highest_price}, "<=")
    key = [
        "x_i_h: copies of agent i in house h. y_i_h: there are any. used_h: h is allocated.",
        "p_h: the subsidy in h. v_i: what i gets, above her worst acceptable house.",
    ]
    return model.finished(paid, key)


class LevelsModel:
    """The model of docs/algorithms.md, "Price levels", for all peaks at once."""

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self._model = Builder(steps)
        self._levels = range(steps.highest_price + 1)
        within(steps.size_in_levels(), MOST_PAIRS, "variables with form='levels'")
        self._listed = steps.listed()
        self._paid: Terms = {}
        self._seated: dict[tuple[int, int], Terms] = defaultdict(dict)  # by house and level
        self._hub: dict[int, Terms] = defaultdict(dict)

    def built(self) -> Model:
        for i in self._steps.supply:
            self._add_agent(i)
        for h in self._steps.capacity:
            self._add_house(h)
        for t, terms in self._hub.items():
            self._model.whole[f"q_{t}"] = 1
            self._model.require(f"hub_{t}", terms, "=")
        key = [
            "z_h_t: house h is on offer at a subsidy of t or more. q_t: some house is.",
            "y_i_s: agent i gets s or more, above her worst acceptable house.",
            "x_i_h_t: copies of i in h at t. other_i_t: in one of her worst houses, at t.",
            "spare_h_t: the seats of h that go to such agents.",
        ]
        return self._model.finished(self._paid, key)

    def _at_level(self, h: int, t: int, factor: int) -> Terms:
        """``factor`` if house h is at exactly t."""
        above = {f"z_{h}_{t + 1}": -factor} if t + 1 in self._levels else {}
        return {f"z_{h}_{t}": factor} | above

    def _add_agent(self, i: int) -> None:
        model, copies = self._model, self._steps.supply[i]
        getting: dict[int, Terms] = defaultdict(dict)  # her copies, by what they get
        for t in self._levels:
            for h, u in self._listed[i].items():
                holds = f"x_{i}_{h}_{t}"
                getting[u + t][holds] = -1
                self._seated[h, t][holds] = 1
                self._paid[holds] = t
                model.require(f"no_envy_{i}_{h}_{t}", {f"y_{i}_{u + t}": 1, f"z_{h}_{t}": -1}, ">=")
                if copies < self._steps.capacity[h]:
                    model.require(
                        f"holds_{i}_{h}_{t}", self._at_level(h, t, copies) | {holds: -1}, ">="
                    )
            if self._steps.accepts_all:
                other = f"other_{i}_{t}"
                getting[t][other] = -1
                self._hub[t][other] = -1
                self._paid[other] = t
                model.require(f"no_envy_{i}_{t}", {f"y_{i}_{t}": 1, f"q_{t}": -1}, ">=")
        model.require(f"housed_{i}", {f"y_{i}_0": 1}, "=", 1)
        most = max(getting)
        for s in range(most + 1):
            above = {f"y_{i}_{s + 1}": -copies} if s < most else {}
            model.require(f"gets_{i}_{s}", {f"y_{i}_{s}": copies} | above | getting[s], "=")

    def _add_house(self, h: int) -> None:
        for t in self._levels:
            self._model.whole[f"z_{h}_{t}"] = 1
            seated = self._seated[h, t]
            if self._steps.accepts_all:
                seated[f"spare_{h}_{t}"] = self._hub[t][f"spare_{h}_{t}"] = 1
                self._model.require(f"peak_{h}_{t}", {f"q_{t}": 1, f"z_{h}_{t}": -1}, ">=")
            room = self._at_level(h, t, -self._steps.capacity[h])
            self._model.require(f"room_{h}_{t}", seated | room, "<=")


def model_in_form(instance: Instance, form: str | None) -> Model:
    """By default over levels if they are few, since its relaxation is far tighter."""
    steps = Steps(instance)
    if form is None:
        few = steps.highest_price <= FEW_LEVELS and steps.size_in_levels() <= MOST_PAIRS
        form = "levels" if few else "prices"
    return LevelsModel(steps).built() if form == "levels" else prices_model(steps)
