"""Envy without money and subsidies along a network, against the definitions."""

import gc
import json
import signal
import threading
from itertools import count

import brute_force as brute
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import housegraph as hg
from housegraph.model._objectives import objective_names
from housegraph.solvers._search.core import improving
from housegraph.solvers._search.envy import trees

MEASURES = objective_names(pays=False)
ANY = brute.instances() | brute.networked()


def least(instance, measure, efficient=False):
    table, arcs = brute.expanded(instance), brute.arcs_in(instance)
    definition = brute.DEFINITIONS[measure]
    return min(
        definition(brute.envies(table, x, arcs)) for x in brute.allocations(table, efficient)
    )


def least_subsidy(instance, objective, efficient=False):
    table, arcs = brute.expanded(instance), brute.arcs_in(instance)
    paid = (brute.subsidies_in_network(table, x, arcs) for x in brute.allocations(table, efficient))
    return min((sum if objective == "total" else max)(each) for each in paid if each is not None)


@given(brute.networked(identical=True, square=True, most=5))
def test_the_recurrence_for_identical_utilities(instance):
    if instance.network is not None:
        found = hg.least_envy(instance, "amount")
        assert found.optimal and found.envy == least(instance, "amount")
        assert found.method == "subsets"


@given(ANY, st.data())
def test_measures_of_any_outcome(instance, data):
    single = instance.expand()
    table, arcs = brute.expanded(single), brute.arcs_in(single)
    houses = data.draw(st.sampled_from(brute.allocations(table)))
    paid = [data.draw(st.fractions(0, 3, max_denominator=2)) for _ in table]
    seats = [h for h, copies in instance.house_counts.items() for _ in range(copies)]
    people = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    rows = [(i, seats[h], 1, s) for i, h, s in zip(people, houses, paid, strict=True)]
    outcome = hg.Outcome(instance, rows)
    felt = brute.envies(table, houses, arcs, paid)
    for measure in MEASURES:
        assert hg.measure_envy(outcome, measure=measure) == brute.DEFINITIONS[measure](felt)
    assert bool(hg.check(outcome)) == (not any(felt))


def larger_instances():
    for seed in range(max(settings().max_examples // 10, 6)):
        family = hg.generate.FAMILIES[("correlated", "ratings", "uniform")[seed % 3]]
        plain = family(6, 6 + seed % 2, seed=seed)
        if seed % 4 == 3:
            plain = plain.without(houses=["h1", "h2", "h3"][:1]).replace(house_counts={"h2": 2})
        yield plain
        yield plain.replace(network=nx.gnp_random_graph(6, 0.6, seed, directed=seed % 2 == 1))


@pytest.mark.parametrize("helpers_at_once", [False, True])
def test_deeper_trees_and_their_helpers(compiled, monkeypatch, helpers_at_once):
    if helpers_at_once:
        monkeypatch.setattr(trees, "HEAD_START", 0)
        monkeypatch.setattr(trees, "ROUND_WITH_SAT", 3000)
        monkeypatch.setattr(improving, "QUICK", 0)
        monkeypatch.setattr(improving, "SHORTEST_ROUND", 0)
    for instance in larger_instances():
        for measure in MEASURES:
            assert hg.least_envy(instance, measure).envy == least(instance, measure)
        for objective in ("total", "largest"):
            found = hg.solve(instance, objective=objective)
            assert getattr(found, objective) == least_subsidy(instance, objective)


@pytest.mark.parametrize("efficient", [False, True])
def test_annealing_alone_reaches_the_optimum_or_keeps_the_welfare(compiled, monkeypatch, efficient):
    """At maximum welfare, two allocations need not be joined by exchanges of two agents."""

    def only_the_bound(race, *arguments, in_one_trial=False):
        search = race.search
        search.bound = bound // search.step
        raise trees.TooDeep

    for instance in larger_instances():
        for measure in MEASURES:
            bound = hg.least_envy(instance, measure, efficient=efficient).envy
            with monkeypatch.context() as patch:
                patch.setattr(trees, "raise_bound", only_the_bound)
                options = {
                    "method": "search",
                    "time_limit": 0.05 if efficient else 20,
                    "progress": False,
                }
                found = hg.least_envy(instance, measure, efficient=efficient, **options)
            if efficient:
                assert found.envy >= bound and found.welfare == hg.max_welfare(instance)
            else:
                assert found.envy == bound and found.stopped is None


@pytest.mark.parametrize("network", [None, nx.cycle_graph(5)])
@pytest.mark.parametrize("measure", ["envious", "worst_amount", "total"])
def test_a_stopped_search_claims_only_what_it_proved(stop_at_round, network, measure):
    instance = hg.Instance(hg.generate.correlated(5, 6, seed=2), network=network)
    is_paid = measure == "total"
    expected = least_subsidy(instance, measure) if is_paid else least(instance, measure)
    for last in count():
        stop_at_round(last)
        found = hg.solve(instance) if is_paid else hg.least_envy(instance, measure)
        value = found.total if is_paid else found.envy
        assert found.lower_bound <= expected <= value
        assert found.optimal == (found.lower_bound == value) == (found.stopped is None)
        if found.optimal:
            break
    assert last > 1


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_returns_an_outcome_and_leaves_its_handler(compiled, workers):
    hard = hg.Instance(
        hg.generate.correlated(60, 60, seed=0), network=nx.gnp_random_graph(60, 0.3, 0)
    )
    gc.collect()  # Python drops a Ctrl-C that lands in a finaliser of earlier tests' garbage
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    found = hg.least_envy(hard, workers=workers, time_limit=60)
    assert found.stopped == "interrupt" and found.lower_bound < found.envy
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_published_numbers(data):
    for row in json.loads((data / "published.json").read_text("utf-8")):
        instance = hg.Instance(row["utilities"], network=row["network"])
        if "allocation" in row:
            houses = [instance.houses[h] for h in row["allocation"]]
            assert hg.measure_envy(instance, houses, measure=row["measure"]) == row["envy"]
            continue
        for method in ("auto", "search"):
            assert hg.least_envy(instance, row["measure"], method=method).envy == row["least"]


def test_bad_options_are_named():
    with pytest.raises(hg.InvalidInput, match="no measure 'total'; choose from envious, pairs"):
        hg.least_envy([[1]], "total")
    with pytest.raises(hg.InvalidInput, match="no method 'levels' for envy"):
        hg.least_envy([[1]], method="levels")
    with pytest.raises(hg.NotApplicable, match="on a network there is only 'search'"):
        hg.solve(hg.Instance([[1, 0], [1, 0]], network=[]), method="matching")
