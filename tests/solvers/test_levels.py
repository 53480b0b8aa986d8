"""The relaxation over price levels: its bound, its tree, its proofs, and its threads."""

import itertools
import json
import math
import threading

import brute_force as brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from proofs import holds, numbers_in

import housegraph as hg
from housegraph import _batch
from housegraph.certificates import _certify
from housegraph.solvers._levels import Lists, Program, Region, nodes
from housegraph.solvers._levels.bound import Bound, Charges
from housegraph.solvers._levels.first_order import FirstOrder
from housegraph.solvers._run import Run
from housegraph.solvers._search.core.types import Types
from housegraph.solvers._search.prices import partner, proving

FEW_VALUES = [st.integers(0, 1), st.integers(0, 3), st.integers(0, 6)]


def cohort(seed, n=24, houses=16, barred=False):
    table = np.array(hg.generate.rankings(n, n, seed=seed, top=4).utilities)[:, :houses]
    table = np.where(barred & (table == 0) & (np.arange(houses) % 3 != seed % 3), -math.inf, table)
    return hg.Instance(table, house_counts=3 if barred else 2)


@given(brute.instances(values=FEW_VALUES), st.integers(0, 99), st.integers(0, 4))
def test_any_charges_give_a_true_bound_and_lose_no_optimum(instance, seed, top):
    types = Types(instance)
    lists = Lists(types.utility, types.supply, types.capacity)
    least = hg.solve(types.merged(), method="subsets", progress=False)
    prices = {row.house: row.subsidy for row in least._holdings}
    peak = min(least.largest, seed % 3)
    region = Region.whole(lists.houses, peak, top, types.highest_price)
    sizes = lists.houses, len(lists.agent), len(lists.agent)
    draw = np.random.default_rng(seed)
    charges = Charges(*(draw.integers(-4, 4, (size, top + 1)) / 2 for size in sizes))
    bound = Bound(lists, region, charges.rounded(lists, top))
    assert bound.total <= least.total
    narrowed = bound.narrowed(least.total)
    assert set(np.flatnonzero(narrowed.needed)) <= set(prices)
    assert all(narrowed.floor[h] <= price <= narrowed.ceiling[h] for h, price in prices.items())


@pytest.mark.parametrize("simplex_up_to", [0, 10**9])
@pytest.mark.parametrize("barred", [False, True])
def test_both_solvers_agree_with_the_search(compiled, monkeypatch, simplex_up_to, barred):
    monkeypatch.setattr(nodes, "MOST_FOR_SIMPLEX", simplex_up_to)
    monkeypatch.setattr("housegraph.solvers._levels.tree.SLICE", 2 * 10**6)
    for seed in range(6):
        instance = cohort(seed, barred=barred)
        found = hg.solve(instance, method="levels")
        assert (found.method, found.optimal) == ("levels", True)
        assert found.total == hg.solve(instance, method="search").total


def test_the_compiled_steps_are_numpys(compiled):
    types = Types(cohort(0))
    lists = Lists(types.utility, types.supply, types.capacity)
    region = Region.whole(lists.houses, 2, 2, 2)
    ends = []
    for kernel in (None, compiled.GradientSteps):
        solver = FirstOrder(Program(lists, region, None), kernel, lambda: None)
        solver.begin(region, None)
        ends.append(solver.advance(1, math.inf).duals)
    assert ends[0].any() and ends[0] == pytest.approx(ends[1], abs=1e-2)


def test_auto_shares_bounds_and_outcomes_with_levels(compiled, monkeypatch):
    monkeypatch.setattr(partner, "HEAD_START", 1)
    monkeypatch.setattr(partner, "HEAD_START_PER_OPTION", 2000)
    instance = hg.generate.rankings(100, 130, seed=0)
    found = hg.solve(instance)
    assert (found.method, found.total) == ("levels", hg.solve(instance, method="levels").total)
    with pytest.raises(hg.NotApplicable, match="at most 1000 steps"):
        hg.solve([[10**6, 1, 0], [0, 3, 1]], method="levels")


@settings(max_examples=max(settings().max_examples // 2, 30))
@given(brute.instances(values=FEW_VALUES), st.randoms(use_true_random=False))
def test_a_proof_by_levels_holds_and_cannot_be_bent_to_a_dearer_outcome(instance, random):
    solution = hg.solve(instance)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proving, "HEAD_START", -1.0)
        patch.setattr(proving, "LEVELS_SHARE", -100)
        proof = json.loads(json.dumps(list(_certify.refutation(instance, solution._total, Run()))))
    assert holds([*_certify._claim(solution), *proof])
    dearer = next((x for x in hg.analysis.outcomes(instance) if x.total > solution.total), None)
    overpaid = [row._replace(subsidy=row.subsidy + 1) for row in solution.assignments]
    claim = list(_certify._claim(dearer or hg.Outcome(instance, overpaid)))
    for _ in range(20):
        assert not holds(claim + proof)
        spots = list(numbers_in(proof))
        for owner, at in random.choices(spots, k=2) if spots else ():
            owner[at] += random.choice([-(2**18), -1, 1, 2**18, 2**22])


@pytest.mark.parametrize("barred", [False, True])
def test_cohorts_are_certified_by_levels(compiled, monkeypatch, tmp_path, barred):
    monkeypatch.setattr(proving, "HEAD_START", -1.0)
    monkeypatch.setattr(proving, "LEVELS_SHARE", -100)
    steps = 0
    for seed in range(6):
        solution = hg.solve(cohort(seed, barred=barred))
        hg.certify(solution, tmp_path / "proof")
        assert hg.check_certificate(tmp_path / "proof").total == solution.total
        steps += (tmp_path / "proof").read_text("utf-8").count('["levels"')
    assert steps > 3


def test_identical_utilities_are_easy_everywhere(tmp_path):
    instance = hg.generate.identical(100, 2000, seed=0)
    solution = hg.solve(instance)
    assert next(hg.analysis.optima(instance)).total == solution.total
    hg.certify(solution, tmp_path / "proof")
    assert hg.check_certificate(tmp_path / "proof").total == solution.total
    assert hg.analysis.sensitivity(instance, "a1", "h1", [0, 2000]).complete
    assert not holds(
        [*_certify._claim(hg.solve(instance, efficient=True)), ["window"], ["refuted"]]
    )


@given(brute.instances(identical=True, counts=False), st.data())
def test_one_changed_utility_agrees_with_brute_force(instance, data):
    house = data.draw(st.sampled_from(instance.houses))
    now = instance.utility("a1", house)
    values = [now + step for step in (-2, 0, 1, 3, 70)] + [-math.inf]
    for value, total in hg.analysis.sensitivity(instance, "a1", house, values):
        table = brute.expanded(instance)
        table[0][instance.houses.index(house)] = value
        assert total == min((found[0] for found in brute.outcomes(table)), default=math.inf)


@pytest.mark.parametrize("agents", [2, 3])
def test_one_changed_utility_on_every_small_row(agents):
    for row in itertools.combinations_with_replacement([0, 1, 3, 10], 4):
        instance = hg.Instance([row] * agents)
        for at, house in enumerate(instance.houses):
            for value, total in hg.analysis.sensitivity(instance, "a1", house, [0, 2, 12]):
                table = brute.expanded(instance)
                table[0][at] = value
                assert total == min(found[0] for found in brute.outcomes(table)), table


def test_sensitivity_says_what_was_not_proved():
    hard = hg.generate.correlated(60, 90, seed=0)
    rows = hg.analysis.sensitivity(hard, "a1", "h1", [1, 2], time_limit=0)
    assert rows.unproved == [1, 2] and "Not proved for: 1, 2" in str(rows)


@pytest.mark.parametrize("method", ["search", "levels"])
def test_one_worker_starts_no_thread_and_none_need_be_able_to_start(compiled, monkeypatch, method):
    instance = hg.generate.rankings(40, 60, seed=3)
    expected = hg.solve(instance, method=method, workers=2)
    assert hg.solve(instance, method=method, workers=5).total == expected.total
    attempts = []

    def refuse(thread):
        attempts.append(thread)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert hg.solve(instance, method=method, workers=1, time_limit=60) == expected and not attempts
    assert hg.solve(instance, method=method, time_limit=60) == expected and attempts
    with pytest.raises(hg.InvalidInput, match="workers"):
        hg.solve(instance, workers=0)


def test_parallel_jobs_share_the_cores():
    threads = []
    _batch.run_batch(lambda: Run().threads(), [()] * 2, threads.append, 2, _batch.Bar(False))
    assert threads == [1, 1] and Run().threads() == 2
