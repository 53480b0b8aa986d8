import pickle
import warnings
from fractions import Fraction
from itertools import count, permutations, product

import brute_force as brute
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import housegraph as hg
from housegraph import analysis
from housegraph.solvers._search.core.search import Search

SMALL = [st.integers(0, 2), st.integers(0, 9)]


def undominated(instance):
    pairs = {(o[0], o[2]) for o in brute.outcomes(brute.expanded(instance))}
    return sorted(
        p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in pairs)
    )


def pairs_of(outcomes):
    return [(outcome.total, outcome.welfare) for outcome in outcomes]


def check_frontier(instance):
    points, found = undominated(instance), analysis.frontier(instance)
    assert found.complete and pairs_of(found) == points and all(map(brute.is_envy_free, found))
    for before, point in zip([None, *points], points, strict=False):
        assert pairs_of([analysis.best_within_budget(instance, point[0])]) == [point]
        short = analysis.best_within_budget(instance, point[0] - Fraction(1, 100))
        assert (short and pairs_of([short])[0]) == before


@given(brute.instances())
def test_frontier_and_budgets_agree_with_brute_force(instance):
    check_frontier(instance)


@pytest.mark.parametrize("family", ["uniform", "correlated", "ratings", "rankings"])
def test_longer_frontiers_are_right_too(family):
    for seed in range(settings().max_examples // 30):
        check_frontier(hg.generate.FAMILIES[family](4, 8, seed=seed))


def test_a_stopped_frontier_claims_only_what_it_proved(stop_at_round):
    instance = hg.generate.correlated(4, 7, seed=1)
    points = undominated(instance)
    for last in count():
        stop_at_round(last)
        found = analysis.frontier(instance)
        proved = pairs_of(each for each, sure in zip(found, found.proved, strict=True) if sure)
        assert proved == points[: len(proved)] and found[-1].welfare == points[-1][1]
        for each, bound in zip(found, found.lower_bounds, strict=True):
            assert bound <= min(total for total, welfare in points if welfare >= each.welfare)
        if found.complete:
            break
    assert last > 3 and proved == points
    assert not analysis.frontier(hg.generate.uniform(9, 14, seed=0), time_limit=0).complete


def utilities_of(table, outcome):
    rows = zip(table, outcome.assignments, strict=True)
    return [row[outcome.instance.houses.index(held.house)] + held.subsidy for row, held in rows]


@given(brute.instances(counts=False), st.data())
def test_pareto_efficiency_of_any_outcome(instance, data):
    table, n = instance.utilities, instance.n
    houses = data.draw(st.permutations(instance.houses))[:n]
    assume(-np.inf not in map(instance.utility, instance.agents, houses))
    outcome = hg.Outcome(instance, houses, data.draw(st.lists(SMALL[0], min_size=n, max_size=n)))
    has, dominated = utilities_of(table, outcome), False
    for other in permutations(range(instance.m), n):
        short = [now - row[h] for now, row, h in zip(has, table, other, strict=True)]
        left = outcome.total - sum(max(0, each) for each in short)
        dominated |= left > 0 or (left == 0 and min(short) < 0)
    report = analysis.is_pareto_efficient(outcome)
    assert bool(report) != dominated
    if dominated:
        gains = np.subtract(utilities_of(table, report.witness), has, dtype=object)
        assert min(gains) >= 0 < max(gains) and report.witness.total == outcome.total
        assert min(report.witness.subsidy.values()) >= 0


@given(brute.instances())
def test_envy_free_outcomes_are_efficient_exactly_at_maximum_welfare(instance):
    for outcome in analysis.frontier(instance):
        report = analysis.is_pareto_efficient(outcome)
        assert report.ok == (outcome.welfare == hg.max_welfare(instance))
        if not report:
            witness = hg.Outcome(instance, report.witness.assignments)
            assert witness.total == outcome.total and witness.welfare > outcome.welfare


def true_utilities(table, report):
    found = brute.outcomes([report, *table[1:]])
    return [table[0][o[3][0]] + o[4][0] for o in found if o[0] == brute.optimum(found)] or [-np.inf]


@given(instance=brute.instances(counts=False, values=SMALL, most=3), seed=st.integers(0, 99))
def test_manipulation_against_every_tie_break(instance, seed):
    table, reports = (
        instance.utilities,
        analysis.misreports(instance, "a1", draws=9, seed=seed)[seed % 7 :: 7],
    )
    truthful = max(true_utilities(table, table[0]))
    gain = max((min(true_utilities(table, report)) - truthful for report in reports), default=0)
    found = analysis.find_manipulation(instance, "a1", reports=reports, progress=False)
    assert (found.gain if found else 0) == max(gain, 0)
    if found:
        assert hg.check(found.truthful) and hg.check(found.manipulated)
        assert (
            utilities_of(table, found.manipulated)[0] - utilities_of(table, found.truthful)[0]
            == gain
        )


def test_the_papers_manipulation_is_found(capsys):
    found = analysis.find_manipulation([[25, 75], [0, 100]], "a1")
    assert 10 <= found.gain < 50 and found.truthful.subsidy["a1"] == 50
    assert pickle.loads(pickle.dumps(found)).report == found.report
    assert analysis.find_manipulation([[25, 75], [0, 100]], "a2") is None
    assert "that is no proof" in capsys.readouterr().err


@given(brute.instances())
def test_worst_case_bound_and_ratio(instance):
    assert brute.optimum(brute.outcomes(brute.expanded(instance))) <= analysis.subsidy_bound(
        instance
    )
    ratios = [analysis.approximation_ratio(instance, local_search=on) for on in (True, False)]
    assert 1 <= ratios[0] <= ratios[1] <= max(1, instance.n - 1)


def test_the_bound_is_tight():
    for n in range(1, 6):
        instance = analysis.tight_instance(n, Fraction(7, 2))
        assert brute.optimum(brute.outcomes(instance.utilities)) == analysis.subsidy_bound(instance)


@pytest.mark.parametrize(("n", "m", "levels"), [(2, 3, 3), (3, 3, 2), (3, 4, 2)])
def test_every_grid_is_met_once_up_to_symmetry(n, m, levels):
    def canonical(grid):
        return min(tuple(sorted(zip(*rows, strict=True))) for rows in permutations(grid))

    everything = product(product(range(levels), repeat=m), repeat=n)
    listed = [canonical(each.utilities) for each in analysis.all_instances(n, m, range(levels))]
    assert sorted(listed) == sorted(set(map(canonical, everything)))


def test_maximise_finds_the_highest_value():
    tables = product(product(range(3), repeat=3), repeat=2)
    found = analysis.maximise(analysis.minimum_subsidy, 2, 3, values=range(3))
    assert found.exhaustive and found.value == max(brute.optimum(brute.outcomes(t)) for t in tables)
    runs = [
        analysis.maximise(analysis.minimum_subsidy, 3, 3, values=range(20), tries=600) for _ in "ab"
    ]
    assert runs[0] == runs[1] and (runs[0].exhaustive, runs[0].value) == (False, 2 * 19)


def test_refute_finds_a_small_counterexample(capsys):
    def cheapest_is_efficient(instance):
        return hg.solve(instance).total == hg.solve(instance, efficient=True).total

    found = analysis.refute(cheapest_is_efficient, 3, 5, values=range(50)).instance
    assert (found.n, found.m) == (2, 3) and len(undominated(found)) > 1
    assert max(map(max, found.utilities)) <= 2
    assert analysis.refute(cheapest_is_efficient, 2, 2) is None
    assert "all up to symmetry" in capsys.readouterr().err


def test_an_experiment_measures_every_case():
    measures = [analysis.minimum_subsidy, analysis.needs_no_subsidy]
    plan = {"families": ["uniform", hg.generate.ratings], "sizes": [(3, 3), (3, 4)], "seeds": 8}
    rows = analysis.experiment(measures, **plan)
    assert len(rows) == 64 and rows == analysis.experiment(measures, n_jobs=2, **plan)
    assert list(rows.to_dataframe()) == ["family", "n", "m", "seed", "measure", "value"]
    for each in rows.summary(0.9):
        instances = [hg.generate.FAMILIES[each.family](each.n, each.m, seed=s) for s in range(8)]
        totals = [brute.optimum(brute.outcomes(instance.utilities)) for instance in instances]
        if each.measure == "needs no subsidy":
            interval = stats.binomtest(totals.count(0), 8).proportion_ci(0.9, "wilson")
        else:
            assert each.mean == Fraction(sum(totals), 8)
            interval = stats.t.interval(0.9, 7, np.mean(totals), stats.sem(totals) or 1e-20)
        assert (each.low, each.high) == pytest.approx(tuple(interval))


def test_ctrl_c_inside_a_measure_records_nothing(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(Search, "run_round", interrupt)
    rows = analysis.experiment(
        lambda instance: hg.solve(instance).total, sizes=[(3, 3), (3, 5)], seeds=2
    )
    assert [row.m for row in rows] == [3, 3] and not rows.complete


@given(brute.instances(counts=False, square=True, values=brute.VALUES[:4]), st.integers(0, 300))
def test_rents_are_maximin(instance, rent):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        division = analysis.divide_rent(instance, rent)
    rents, houses, n = division.rents, division.allocation, instance.n
    assert sum(rents.values()) == rent and bool(caught) == (min(rents.values()) < 0)
    for agent, other in product(rents, repeat=2):
        assert instance.utility(agent, houses[other]) - rents[other] <= division.utilities[agent]
        assert instance.utility(agent, houses[agent]) - rents[agent] == division.utilities[agent]
    best, unit = -np.inf, np.eye(n + 1)
    for *_, order, _ in brute.outcomes(instance.utilities):
        u = np.array(instance.utilities, dtype=float)[:, order]
        rows = [(unit[i] - unit[j], u[i, i] - u[i, j]) for i, j in np.argwhere(u > -np.inf)]
        rows += [(unit[i] + unit[n], u[i, i]) for i in range(n)]
        left, right = zip(*rows, strict=True)
        best = max(
            best, -optimize.linprog(-unit[n], left, right, [1 - unit[n]], [rent], (None, None)).fun
        )
    assert float(min(division.utilities.values())) == pytest.approx(best, abs=1e-6)


def test_rent_division_needs_a_square_instance():
    with pytest.raises(hg.NotApplicable, match="as many houses"):
        analysis.divide_rent([[1, 2]], 3)
