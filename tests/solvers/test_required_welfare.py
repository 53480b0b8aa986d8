"""Price levels under a required welfare, and HiGHS as a neighbour of the caller's solvers."""

import subprocess
import sys
import warnings
from dataclasses import replace
from itertools import count, permutations

import brute_force as brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_levels import FEW_VALUES, cohort

import housegraph as hg
from housegraph.graphs._matching import best_holdings
from housegraph.graphs._welfare_losses import WelfareLosses
from housegraph.solvers._levels import Lists, Region, nodes, polish
from housegraph.solvers._levels.bound import Bound, Charges
from housegraph.solvers._run import Run
from housegraph.solvers._search.core import welfare
from housegraph.solvers._search.core.types import Types
from housegraph.solvers._search.prices import attempts, methods, partner
from housegraph.solvers._search.prices.search import PriceSearch, start

FRACTIONS = st.fractions(0, 2, max_denominator=2)


def losses_of(types):
    best = best_holdings(types.merged())
    return WelfareLosses(types.utility, types.utility >= 0, types.capacity, best)


@given(brute.instances(), st.integers(0, 3))
def test_a_restriction_keeps_every_rich_allocation_and_at_the_maximum_no_other(instance, loss):
    types = Types(instance)
    restriction = losses_of(types).within(loss)
    agents = np.repeat(range(len(types.supply)), types.supply)
    seats = np.repeat(range(len(types.capacity)), types.capacity).tolist()
    allocations = [list(houses) for houses in set(permutations(seats, len(agents)))]
    allocations = [held for held in allocations if types.utility[agents, held].min() >= 0]
    welfares = [sum(types.utility[agents, held].tolist()) for held in allocations]
    for held, reached in zip(allocations, welfares, strict=True):
        filled = np.bincount(held, minlength=len(types.capacity)) == types.capacity
        keeps_to_it = restriction.usable[agents, held].all() and filled[restriction.full].all()
        if reached >= max(welfares) - loss:
            assert keeps_to_it
        elif loss == 0:
            assert not keeps_to_it


@given(brute.instances(values=FEW_VALUES), st.integers(0, 99), st.integers(0, 4), st.integers(0, 2))
def test_any_charges_give_a_true_bound_for_a_welfare(instance, seed, top, loss):
    types = Types(instance)
    found = brute.outcomes(brute.expanded(types.merged()))
    needed = max(max(each[2] for each in found) - loss, 0)
    least = min(each[0] for each in found if each[2] >= needed)
    lists = Lists(types.utility, types.supply, types.capacity)
    lists = lists.requiring(needed, losses_of(types).within(loss))
    region = replace(Region.whole(lists.houses, 0, top, types.highest_price), needed=lists.full)
    draw = np.random.default_rng(seed)
    sizes = lists.houses, len(lists.agent), len(lists.agent)
    tables = (draw.integers(-4, 4, (size, top + 1)) / 2 for size in sizes)
    charges = Charges(*tables, welfare=draw.integers(-1, 5) / 2)
    assert Bound(lists, region, charges.rounded(lists, top)).total <= least


@pytest.fixture
def levels_alone(monkeypatch):
    """The frontier and the budgets then get nothing from the search's trials."""

    def by_levels(search, limit, partner):
        partner.finish()
        assert not search.gap

    monkeypatch.setattr(attempts, "minimise_total", by_levels)


@given(brute.instances(values=[*FEW_VALUES, FRACTIONS]))
def test_levels_alone_give_the_frontier_of_a_brute_force(levels_alone, instance):
    pairs = {(each[0], each[2]) for each in brute.outcomes(brute.expanded(instance))}
    points = sorted(
        p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in pairs)
    )
    found = hg.analysis.frontier(instance)
    assert found.complete and [(each.total, each.welfare) for each in found] == points
    for point in points:
        best = hg.analysis.best_within_budget(instance, point[0])
        assert best.optimal and (best.total, best.welfare) == point


@pytest.mark.parametrize("simplex_up_to", [0, 10**9])
@pytest.mark.parametrize("barred", [False, True])
def test_levels_and_the_search_agree_on_cohorts(compiled, monkeypatch, simplex_up_to, barred):
    instances = [cohort(seed, barred=barred) for seed in range(3)]
    monkeypatch.setattr(partner, "HEAD_START", np.inf)
    expected = [[(x.total, x.welfare) for x in hg.analysis.frontier(each)] for each in instances]
    monkeypatch.setattr(nodes, "MOST_FOR_SIMPLEX", simplex_up_to)
    monkeypatch.setattr("housegraph.solvers._levels.tree.SLICE", 2 * 10**6)
    monkeypatch.setattr(polish, "FIRST_POLISH", 0)
    monkeypatch.setattr(polish, "OPEN_AFTER_A_DIVE", 5)
    monkeypatch.setattr(attempts, "minimise_total", lambda search, limit, partner: partner.finish())
    for instance, points in zip(instances, expected, strict=True):
        assert [(x.total, x.welfare) for x in hg.analysis.frontier(instance)] == points
        found = hg.solve(instance, method="levels", efficient=True)
        assert found.optimal and (found.total, found.welfare) == points[-1]


def test_a_slow_frontier_is_spread_out_and_ends_the_same(compiled, monkeypatch):
    instance = hg.generate.correlated(12, 24, seed=3)
    expected = [(each.total, each.welfare) for each in hg.analysis.frontier(instance)]
    tried = []

    def recording(search, *arguments, **options):
        tried.append(search.needed_welfare)
        methods.minimise_total(search, *arguments, **options)

    monkeypatch.setattr(attempts, "minimise_total", recording)
    monkeypatch.setattr(welfare, "IN_ORDER", 0)
    monkeypatch.setattr(welfare, "FIRST_LIMIT", 1000)
    monkeypatch.setattr(attempts, "FIRST_LIMIT", 1000)
    found = hg.analysis.frontier(instance)
    assert found.complete and [(each.total, each.welfare) for each in found] == expected
    assert tried[0] == -1 and tried[1] == max(tried) and tried[2] > min(x for x in tried if x >= 0)
    for total, reached in expected:
        assert hg.analysis.best_within_budget(instance, total).welfare == reached


def test_a_paused_trial_that_has_used_the_limit_ends_the_attempt(compiled):
    with PriceSearch(Types(hg.generate.correlated(40, 60, seed=107)), Run(time_limit=60)) as search:
        start(search)
        for limit in (3 * 10**7, 10**8, 2 * 10**8 + 0.5):
            methods.minimise_total(search, search.work + limit)
    assert search.gap and search.run.stopped is None


def test_a_stopped_budget_claims_only_what_it_proved(stop_at_round):
    instance = hg.generate.correlated(4, 7, seed=1)
    target = hg.analysis.frontier(instance)[1]
    for last in count():
        stop_at_round(last)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            best = hg.analysis.best_within_budget(instance, target.total, time_limit=60)
        if best is None:
            assert "there may be one" in str(caught[0].message)
            continue
        assert best.total <= target.total and best.welfare <= target.welfare <= best.welfare_bound
        assert ("not proved best" in str(best)) == (not best.optimal)
        if best.optimal:
            break
    assert last > 2 and (best.total, best.welfare) == (target.total, target.welfare)


def test_a_real_cohort_at_maximum_welfare(compiled, data, shell, tmp_path):
    roster = tmp_path / "roster.csv"
    status, out, _ = shell(
        "solve", data / "real" / "sdu_2016.json", "--efficient", "--roster", roster
    )
    assert status == 0 and "628 (proved minimal at maximum welfare)" in out
    assert len(roster.read_text("utf-8").splitlines()) == 1 + 416


def python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return done.stdout.split(), done.stderr


CALLERS_HIGHS = """
import highspy, housegraph as hg
def own(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVar(0, 1)
    print(highs.run().name)
def ours():
    print(hg.solve(hg.generate.rankings(30, 40, seed=0), method="levels").optimal)
ours(), own(2), ours(), own(2), own(3)
"""


def test_the_callers_highs_keeps_its_choice_of_threads(compiled):
    # The last run shows that the caller's scheduler of two threads is still there.
    assert python(CALLERS_HIGHS)[0] == ["True", "kOk", "True", "kOk", "kError"]


WITHOUT_HIGHS = """
import sys, warnings
sys.modules["highspy"] = None
warnings.simplefilter("always")
import housegraph as hg
from housegraph.solvers._search.prices import partner
partner.HEAD_START = partner.HEAD_START_PER_OPTION = 1
for seed in range(3):
    print(hg.solve(hg.generate.rankings(30, 40, seed=seed)).optimal)
try:
    hg.solve([[1, 0, 0]], method="levels")
except hg.NotApplicable as error:
    print("highspy" in str(error))
"""


def test_without_highs_auto_goes_on_and_warns_once(compiled):
    said, warned = python(WITHOUT_HIGHS)
    assert said == ["True"] * 4 and warned.count("highspy cannot be imported") == 1
