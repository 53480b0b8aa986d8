"""The search's tactics one by one, compiled and interpreted, and its behaviour over time."""

import _thread
import importlib
import json
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count, permutations, product

import brute_force as brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from setuptools import Distribution

import housegraph as hg
from housegraph.solvers._run import Run
from housegraph.solvers._search import loading, translate
from housegraph.solvers._search.core import search as search_module
from housegraph.solvers._search.core.budgets import Race
from housegraph.solvers._search.core.types import Types
from housegraph.solvers._search.prices import tactics
from housegraph.solvers._search.prices.improving import Annealer, Neighbourhoods
from housegraph.solvers._search.prices.search import PriceSearch, start
from housegraph.solvers._search.prices.tactics import Trial

TACTICS = {
    "probing": tactics.PROBING,
    "penalties": tactics.PENALTIES,
    "envy": tactics.ENVY,
    "penalties and envy": tactics.PENALTIES_AND_ENVY,
    "segments": replace(tactics.PROBING, undecided_per_empty=0),
}


def explored(instance, budget, tactic):
    """The least total within a budget by the tree alone, with no incumbent to lean on."""
    types = Types(instance)
    with PriceSearch(types, Run(progress=False)) as search:
        tactic = tactic if search.can_penalise else replace(tactic, rounds=0)
        steps = min(int(budget * instance._scale) // types.step, instance.n * types.highest_price)
        Trial(search, tactic).begin(steps).advance()
    if search.best is None or search.best.value > steps:
        return None
    assert hg.check(types.outcome(search.best))
    return instance._number(search.best.value * types.step)


def with_counts(instance, seed, most=2):
    source = np.random.default_rng(seed)
    supply, capacity = (source.integers(1, most + 1, size) for size in instance._units.shape)
    capacity[0] += max(0, supply.sum() + 2 - capacity.sum())
    return hg.Instance(instance, agent_counts=supply, house_counts=capacity)


def crowded(family, seed, agents=14):
    rows = family(agents, agents, seed=seed).utilities
    return hg.Instance([row[:3] for row in rows], house_counts=agents // 2)


@pytest.mark.parametrize("tactic", TACTICS)
@given(instance=brute.instances())
def test_each_tactic_finds_the_optimum_within_the_tightest_budget(tactic, instance):
    best = brute.optimum(brute.outcomes(brute.expanded(instance)))
    for budget in (best, 2 * best + 5):
        assert explored(instance, budget, TACTICS[tactic]) == best


@settings(max_examples=settings().max_examples // 2)
@given(
    family=st.sampled_from(list(hg.generate.FAMILIES.values())),
    shape=st.sampled_from([(5, 9), (6, 10), (7, 10), (8, 11), (14, 15), (24, 26)]),
    counts=st.booleans(),
    seed=st.integers(0, 10**6),
)
def test_larger_instances_agree_with_subsets(compiled, family, shape, counts, seed):
    instance = family(*shape, seed=seed)
    if counts:
        instance = with_counts(instance, seed) if shape[0] < 10 else crowded(family, seed, shape[0])
    best = hg.solve(instance, method="subsets", progress=False).total
    assert hg.solve(instance, method="search").total == best
    for tactic in TACTICS.values():
        assert explored(instance, best, tactic) == best
        assert explored(instance, best + best // 3 + 1, tactic) == best


@pytest.mark.parametrize("family", ["uniform", "correlated", "ratings", "rankings", "euclidean"])
def test_the_tactics_agree_beyond_enumeration(compiled, family):
    for seed in range(settings().max_examples // 15):
        instance = hg.generate.FAMILIES[family](18, 27, seed=seed)
        best = hg.solve(instance).total
        assert {explored(instance, best, tactic) for tactic in TACTICS.values()} == {best}


def exercise(size):
    """Outcomes that take every kernel to find."""
    found = []
    for seed, family in enumerate(hg.generate.FAMILIES.values()):
        plain = family(size, size + size // 2, seed=seed)
        for instance in (plain, with_counts(plain, seed, 3), crowded(family, seed)):
            found += [hg.solve(instance, method="search", efficient=e) for e in (False, True)]
            found += [explored(instance, found[-1].total, tactic) for tactic in TACTICS.values()]
        for way in (Annealer, Neighbourhoods):
            with PriceSearch(Types(with_counts(plain, seed)), Run(progress=False)) as search:
                start(search)
                way(search).improve(10**4)
            assert hg.check(search.types.outcome(search.best))
            found += [search.best, search.work]
    return found


def test_compiled_and_interpreted_give_the_same_outcomes(compiled, monkeypatch):
    monkeypatch.setattr("housegraph.solvers._search.prices.improving.SHORTEST_ROUND", 10**4)
    expected = exercise(6)
    for other in (None, importlib.import_module("housegraph.solvers._search._portable")):
        monkeypatch.setattr(loading, "compiled", lambda other=other: other)
        assert exercise(6) == expected


def test_no_index_is_out_of_bounds_and_nothing_overflows(compiled, tmp_path, monkeypatch):
    extension = translate.extension("checked_kernels", tmp_path, ["-O0"], checked=True)
    build = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    build.build_lib = build.build_temp = str(tmp_path / "built")
    build.ensure_finalized()
    build.run()
    expected = exercise(10)
    monkeypatch.syspath_prepend(tmp_path / "built")
    checked = importlib.import_module("checked_kernels")
    monkeypatch.setattr(loading, "compiled", lambda: checked)
    assert exercise(10) == expected
    for power in range(24, 52, 3):
        test_large_numbers_never_overflow(2**power)
    for power in range(44, 54):
        test_long_utilities_on_a_network_stay_exact(2**power)
    with pytest.raises(IndexError):
        Trial(PriceSearch(Types(hg.Instance([[1, 0]])), Run()), tactics.ENVY).trees[0].stack.load(
            99
        )


@pytest.mark.parametrize("factor", [10**9, 10**11, 10**12, 10**13, 2**62, 10**400], ids=range(6))
def test_large_numbers_never_overflow(factor):
    table = np.array(hg.generate.correlated(6, 10, seed=2).utilities, dtype=object)
    instance = hg.Instance(table * factor + table % 7)
    best = hg.solve(instance, method="subsets").total
    assert hg.solve(instance).total == explored(instance, best, tactics.PENALTIES) == best


@pytest.mark.parametrize("factor", [2**power for power in range(42, 56)], ids=range(42, 56))
def test_long_utilities_on_a_network_stay_exact(factor):
    """Around the size at which a coarser table goes first. Its rounding hides the small parts."""
    rng = np.random.default_rng(factor % 1009)
    table = (
        rng.integers(0, 3, (4, 5)).astype(object) * factor + rng.integers(0, 4, (4, 5))
    ).tolist()
    ring = [("a1", "a2"), ("a2", "a3"), ("a3", "a4"), ("a4", "a1")]
    for network, weights in product((None, ring), (None, [1, 2, 1, 2], 1 + rng.random(4))):
        instance = hg.Instance(table, network=network, weights=weights)
        allocations = [
            hg.Outcome(instance, list(each)) for each in permutations(instance.houses, 4)
        ]
        for measure in ("envious", "amount", "worst_amount"):
            found = hg.least_envy(instance, measure)
            least = min(hg.measure_envy(each, measure=measure) for each in allocations)
            assert found.optimal and found.value == least
        paid = []
        for each in allocations:
            with suppress(hg.NotEnvyFreeable):
                paid.append(hg.minimal_subsidy(each))
        for objective in ("total", "largest") if paid else ():
            found = hg.solve(instance, objective=objective)
            assert found.optimal and found.value == min(getattr(each, objective) for each in paid)


def test_floats_on_a_large_network_run_compiled(compiled, monkeypatch):
    monkeypatch.setattr(loading, "interpreted", lambda: pytest.fail("interpreted"))
    rng = np.random.default_rng(0)
    table = rng.random(100) + 0.3 * rng.random((100, 100))
    instance = hg.Instance(table, network=[(i, (i + 1) % 100) for i in range(100)])
    assert hg.check(hg.solve(instance, time_limit=0.1))
    for measure in ("envious", "amount"):
        hg.least_envy(instance, measure, time_limit=0.1)


def test_the_sat_solver_is_stopped_even_if_it_ignores_its_budget(monkeypatch):
    monkeypatch.setattr("pysat.solvers.Minicard.prop_budget", lambda self, budget: None)
    instance = hg.generate.correlated(40, 50, seed=0)
    assert hg.least_envy(instance, "pairs", method="sat", time_limit=1).stopped == "time limit"


def test_duplicates_of_a_plain_matrix_are_merged():
    rooms = hg.Instance([[9, 4, 0], [7, 6, 1]], agent_counts=[30, 25], house_counts=[20, 40, 40])
    assert Types(rooms.expand()).utility.shape == (2, 3)
    assert hg.solve(rooms.expand()).total == hg.solve(rooms, method="subsets").total


def test_time_limit_gives_an_outcome_and_a_bound(compiled, capsys):
    solution = hg.solve(hg.generate.correlated(80, 120, seed=0), time_limit=0.3, progress=True)
    assert hg.check(solution) and 0 < solution.lower_bound < solution.total
    assert (solution.optimal, solution.stopped) == (False, "time limit")
    assert "lower bound" in capsys.readouterr().err


def test_a_stopped_round_proves_nothing(compiled, stop_at_round):
    instance = hg.generate.correlated(14, 21, seed=0)
    best = hg.solve(instance).total
    for last in count():
        rounds = stop_at_round(last)
        solution = hg.solve(instance)
        assert solution.lower_bound <= best <= solution.total
        assert solution.optimal == (next(rounds) <= last)
        if solution.optimal:
            break
    assert last > 3


@pytest.mark.parametrize("large", [1, search_module.LARGE_CELLS])
def test_ctrl_c_gives_an_outcome_and_a_bound(monkeypatch, large):
    monkeypatch.setattr(search_module, "LARGE_CELLS", large)
    instance = hg.generate.correlated(80, 120, seed=0)
    threading.Timer(0.5, _thread.interrupt_main).start()
    solution = hg.solve(instance, time_limit=60)
    assert hg.check(solution) and (solution.optimal, solution.stopped) == (False, "interrupt")


def test_real_instances_have_their_known_answers(compiled, data):
    for known in json.loads((data / "real" / "expected.json").read_text("utf-8")):
        if "total" in known:
            counts = known["options"]["house_counts"]
            counts = data / "real" / counts if isinstance(counts, str) else counts
            solution = hg.solve(
                hg.read_instance(data / "real" / known["file"], house_counts=counts)
            )
            assert solution.optimal and solution.total == known["total"]


def test_known_answers_are_reached(compiled, data, expected):
    for name, known in expected["benchmark"].items():
        solution = hg.solve(hg.read_instance(data / "benchmark" / name))
        assert solution.optimal and known["total"] in (None, solution.total), name
    for folder in ("tables", "preflib"):
        for name, known in expected[folder].items():
            counts = known.get("house_counts") and data / folder / known["house_counts"]
            scoring = known.get("scoring", "borda")
            instance = hg.read_instance(data / folder / name, scoring=scoring, house_counts=counts)
            solution = hg.solve(instance)
            assert solution.optimal and solution.total == known["total"], name
            if "max_welfare" in known:
                assert hg.max_welfare(instance) == known["max_welfare"], name
            if "total_at_max_welfare" in known:
                assert hg.solve(instance, efficient=True).total == known["total_at_max_welfare"]
                largest = hg.solve(instance, objective="largest").largest
                assert largest == known["smallest_largest_subsidy"], name


def test_a_rival_must_finish_a_settled_trial_to_win_it(compiled):
    instance = hg.generate.uniform(40, 60, seed=100)
    with PriceSearch(Types(instance), Run()) as search:
        start(search)
        race = Race(search, tactics.tactics_for(search), partial(Trial, search))
        search.bound = search.best.value - 1  # as if the leader had just refuted this budget
        assert race._attempt(race.tactics[1], search.bound - 1, limit=10**6) is None
