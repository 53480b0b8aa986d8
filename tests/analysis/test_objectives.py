"""Every analysis takes every objective, and agrees with the definitions."""

from itertools import count
from math import inf

import brute_force as brute
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import housegraph as hg
from housegraph import analysis
from housegraph.model._objectives import OBJECTIVES, Objective
from housegraph.solvers._search.core import listing
from housegraph.solvers._search.envy import trees

ANY = brute.instances() | brute.networked() | brute.weighted()
each_objective = pytest.mark.parametrize("objective", list(OBJECTIVES))
fewer = settings(max_examples=settings().max_examples // 2)


def minimised(instance, objective, **options):
    if OBJECTIVES[objective].pays:
        return hg.solve(instance, objective=objective, **options)
    return hg.least_envy(instance, objective, **options)


def undominated(instance, objective):
    points = []
    for value, less in sorted((x, -welfare) for x, welfare, _ in brute.valued(instance, objective)):
        if not points or -less > points[-1][1]:
            points.append((value, -less))
    return points


def labelled(instance, objective, efficient):
    """Each allocation's value, with copies not told apart."""
    seats = [h for h, copies in instance.house_counts.items() for _ in range(copies)]
    people = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    found = brute.valued(instance, objective, efficient)
    return {tuple(sorted(zip(people, (seats[h] for h in x), strict=True))): v for v, _, x in found}


def key_of(outcome):
    return tuple(sorted(row[:2] for row in outcome.assignments for _ in range(row.count)))


def assert_the_trade_off(instance, objective):
    points = undominated(instance, objective)
    if not points:
        with pytest.raises(hg.Infeasible):
            analysis.frontier(instance, objective=objective)
        assert analysis.best_within_budget(instance, 10**30, objective=objective) is None
        return
    found = analysis.frontier(instance, objective=objective)
    assert found.complete and found.objective == objective
    assert [(x, each.welfare) for x, each in zip(found.values, found, strict=True)] == points
    first = minimised(instance, objective, then="welfare")
    assert first.optimal and (first.value, first.welfare) == points[0]
    for point, following in zip(points, [*points[1:], (points[-1][0] + 7,)], strict=True):
        for budget in (point[0], (point[0] + following[0]) / brute.Fraction(2)):
            best = analysis.best_within_budget(instance, budget, objective=objective)
            assert best.optimal and (best.value, best.welfare) == point
            assert best.welfare_bound == best.welfare
    below = points[0][0] - brute.Fraction(1, 100)
    assert analysis.best_within_budget(instance, below, objective=objective) is None


@each_objective
@fewer
@given(instance=ANY)
def test_the_trade_off_with_welfare(objective, instance):
    assert_the_trade_off(instance, objective)


@each_objective
def test_the_trade_off_in_deeper_trees(compiled, objective):
    for seed in range(max(settings().max_examples // 20, 3)):
        family = hg.generate.FAMILIES[("correlated", "ratings", "uniform")[seed % 3]]
        plain = family(5, 6 + seed % 2, seed=seed)
        assert_the_trade_off(plain, objective)
        network = nx.gnp_random_graph(5, 0.6, seed, directed=seed % 2 == 1)
        assert_the_trade_off(plain.replace(network=network), objective)
        assert_the_trade_off(plain.replace(weights=[2, 3, 2, 4, 3]), objective)


@pytest.mark.parametrize("measure", ["envious", "pairs", "worst_pairs"])
@fewer
@given(instance=ANY)
def test_clauses_alone_find_the_most_welfare(measure, instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trees, "HEAD_START", 0)
        run_beside = trees.SatForWelfare.run_beside
        patch.setattr(trees.SatForWelfare, "run_beside", lambda sat, jobs: run_beside(sat, []))
        for point in undominated(instance, measure):
            best = analysis.best_within_budget(instance, point[0], objective=measure)
            assert best.optimal and (best.value, best.welfare) == point


@each_objective
@fewer
@given(
    instance=brute.instances(most=3) | brute.networked(most=3) | brute.weighted(most=3),
    data=st.data(),
)
def test_whole_lists(objective, instance, data):
    kinds = [False, True] if OBJECTIVES[objective].pays else [False, True, "egalitarian"]
    options = {"objective": objective, "efficient": data.draw(st.sampled_from(kinds))}
    values = labelled(instance, **options)
    within = data.draw(st.sampled_from(sorted(values.values()) or [0]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(listing, "MOST_HELD_BACK", data.draw(st.integers(0, 3)))
        for found, most in (
            (analysis.outcomes(instance, **options), inf),
            (analysis.outcomes(instance, within=within, **options), within),
            (analysis.optima(instance, **options), min(values.values(), default=0)),
        ):
            keys = list(map(key_of, found))
            assert found.complete
            assert sorted(keys) == sorted(key for key in values if values[key] <= most)
            assert [values[key] for key in keys] == sorted(values[key] for key in keys)


@pytest.mark.parametrize("measure", brute.DEFINITIONS)
@fewer
@given(instance=ANY)
def test_egalitarian_allocations(measure, instance):
    best = min((x, -welfare) for x, welfare, _ in brute.valued(instance, measure, "egalitarian"))
    for method in ("auto", "exhaustive") if instance.n < 4 else ("auto",):
        found = hg.least_envy(instance, measure, efficient="egalitarian", method=method)
        assert found.optimal and found.envy == best[0]
    found = hg.least_envy(instance, measure, efficient="egalitarian", then="welfare")
    assert found.optimal and (found.envy, -found.welfare) == best


@each_objective
def test_sensitivity(objective):
    instance = hg.Instance([[5, 3, 0, 1], [5, 2, 1, 1], [4, 4, 0, 0]], network=[(0, 1), (1, 2)])
    for efficient in (False, True):
        options = {"objective": objective, "efficient": efficient}
        rows = analysis.sensitivity(instance, "a2", "h1", [0, 5, 9, -inf], **options)
        assert rows.complete and OBJECTIVES[objective].meaning.split()[-1] in str(rows).lower()
        for utility, least in rows:
            assert (
                least == min(brute.valued(instance.replace({("a2", "h1"): utility}), **options))[0]
            )


@pytest.mark.parametrize("network", [None, nx.cycle_graph(4)])
@pytest.mark.parametrize("objective", ["largest", "amount", "envious"])
def test_a_stopped_analysis_claims_only_what_it_proved(stop_at_round, network, objective):
    instance = hg.Instance(hg.generate.correlated(4, 6, seed=2), network=network)
    points = undominated(instance, objective)
    for last in count():
        stop_at_round(last)
        found = analysis.frontier(instance, objective=objective)
        for value, each, is_proved, bound in zip(
            found.values, found, found.proved, found.lower_bounds, strict=True
        ):
            assert (value, each.welfare) in points or not is_proved
            assert bound <= min(x for x, welfare in points if welfare >= each.welfare)
        stop_at_round(last)
        first = minimised(instance, objective, then="welfare")
        assert first.optimal == (first.stopped is None)
        assert (first.value, first.welfare) == points[0] or not first.optimal
        if found.complete and first.optimal:
            break
    assert last > 1


def test_a_list_that_is_cut_short_says_so():
    found = analysis.outcomes(hg.generate.uniform(9, 12, seed=0), objective="pairs", time_limit=0.2)
    with pytest.warns(hg.HousegraphWarning, match="not complete"):
        list(found)
    assert not found.complete


def test_an_objective_needs_only_its_value(monkeypatch):
    def unpaid(outcome):
        return sum(row.count for row in outcome.assignments if row.subsidy)

    payees = Objective("payees", "agents who are paid", unpaid, pays=True, counts=True)
    monkeypatch.setitem(OBJECTIVES, "payees", payees)
    table = [[9, 5, 4], [9, 4, 5]]
    found = hg.solve(table, objective="payees", efficient=True, then="welfare")
    assert (found.value, found.method, found.optimal) == (1, "exhaustive", True)
    assert "Agents who are paid: 1 (proved" in str(found)
    assert analysis.frontier(table, objective="payees").values == [0, 1]
    assert analysis.best_within_budget(table, 0, objective="payees").welfare == 10
    assert len(list(analysis.optima(table, objective="payees"))) == 1


def test_ties_are_explained_and_saved(tmp_path):
    table = [[9, 5, 4], [9, 4, 5]]
    assert "then='welfare' finds the most" in str(hg.least_envy(table))
    found = hg.least_envy(table, then="welfare", efficient="egalitarian")
    assert "no other optimum has more welfare" in str(found) and "egalitarian" in str(found)
    hg.write_outcome(found, tmp_path / "x.json")
    again = hg.read_outcome(tmp_path / "x.json")
    assert (again.then, again.efficient, again.optimal) == ("welfare", "egalitarian", True)
    with pytest.raises(hg.InvalidInput, match="then is 'envy'"):
        hg.solve(table, then="envy")
    with pytest.warns(hg.HousegraphWarning, match="'no' for efficient counts as True"):
        assert hg.least_envy(table, efficient="no").welfare == 14


def test_a_manipulation_of_the_efficient_rule():
    """Without ``efficient`` the house that both want stays empty, whatever she reports."""
    table, reports = [[9, 5, 4], [12, 4, 5]], [[11, 5, 4]]
    assert analysis.find_manipulation(table, "a1", reports=reports, progress=False) is None
    found = analysis.find_manipulation(table, "a1", reports=reports, efficient=True)
    assert (found.truthful.subsidy["a1"], found.manipulated.subsidy["a1"], found.gain) == (4, 6, 2)


def test_the_commands(shell, saved, tmp_path, figures_close):
    table = saved("agent,x,y,z\nA,9,5,4\nB,9,4,5\n")
    printed = shell("solve", table, "--all", "--least-envy", "envious", "--efficient")[1]
    assert "2 optima; the list is complete" in printed and "Envious agents:" in printed
    assert "--then welfare finds the most" in shell("solve", table, "--objective", "pairs")[1]
    assert "no other optimum" in shell("solve", table, "--then", "welfare")[1]
    assert "egalitarian" in shell("solve", table, "--objective", "amount", "--egalitarian")[1]
    picture = ["--kind", "frontier", "--least-envy", "pairs", "-o", tmp_path / "x.svg"]
    assert shell("draw", table, *picture)[0] == 0
    axes = hg.draw.frontier([[9, 5, 4], [9, 4, 5]], objective="pairs")
    assert axes.get_xlabel() == "envious pairs"
