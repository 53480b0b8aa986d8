"""The paper's statements. docs/paper.md maps each one to its function and its test."""

from itertools import permutations

import brute_force as brute
import pytest
from hypothesis import given

import housegraph as hg

SQUARE = brute.instances(counts=False, square=True)


def test_the_introductions_example_holds():
    both = [[200, 100], [200, 100]]
    assert hg.envy_free_allocation(both) is None
    assert hg.check(both, ["h1", "h2"], [0, 100])
    assert hg.solve(both).total == 100


def test_example_2_2_holds():
    with pytest.raises(hg.NotEnvyFreeable) as caught:
        hg.minimal_subsidy([[200, 200], [200, 100]], ["h1", "h2"])
    assert (set(caught.value.cycle), caught.value.weight) == ({"a1", "a2"}, 100)


@given(brute.instances())
def test_some_allocation_is_envy_freeable(instance):
    assert hg.is_envy_freeable(instance, hg.max_weight_matching(instance))


@given(brute.instances(counts=False))
def test_theorem_4_1_holds(instance):
    best = brute.optimum(brute.outcomes(instance.utilities))
    assert hg.solve(instance, method="subsets").total == best


@given(SQUARE)
def test_lemma_4_3_holds(instance):
    heaviest = {tuple(matching.values()) for matching in hg.max_weight_matchings(instance)}
    for order in permutations(range(instance.n)):
        houses = [instance.houses[h] for h in order]
        paid = brute.least_subsidies(instance.utilities, order)
        assert hg.is_envy_freeable(instance, houses) == (tuple(houses) in heaviest) == bool(paid)
        if paid:
            assert list(hg.minimal_subsidy(instance, houses).subsidy.values()) == paid


@given(SQUARE)
def test_lemma_4_4_holds(instance):
    price = {row.house: row.subsidy + 3 for row in hg.solve(instance).assignments}
    for matching in hg.max_weight_matchings(instance):
        assert hg.check(instance, matching, {agent: price[h] for agent, h in matching.items()})


@given(SQUARE)
def test_lemma_4_5_and_proposition_4_2(instance):
    totals = {hg.minimal_subsidy(instance, m).total for m in hg.max_weight_matchings(instance)}
    assert totals == {brute.optimum(brute.outcomes(instance.utilities))}
    assert totals == {hg.solve(instance, method="matching").total}


@given(brute.instances(identical=True))
def test_the_window_for_identical_utilities_is_optimal(instance):
    best = brute.optimum(brute.outcomes(brute.expanded(instance)))
    assert hg.solve(instance, method="window").total == min(hg.window_costs(instance).costs) == best


@given(brute.instances(barred=False))
def test_normalising_changes_no_envy(instance):
    normalised = instance.normalised()
    assert len({sum(row) for row in brute.expanded(normalised)}) == 1
    before, after = (brute.outcomes(brute.expanded(each)) for each in (instance, normalised))
    assert [outcome[3:] for outcome in before] == [outcome[3:] for outcome in after]


def test_the_conclusions_misreport_gains():
    honest, lying = hg.solve([[25, 75], [0, 100]]), hg.solve([[20, 80], [0, 100]])
    assert honest.allocation == lying.allocation == {"a1": "h1", "a2": "h2"}
    assert (honest.subsidy, lying.subsidy) == ({"a1": 50, "a2": 0}, {"a1": 60, "a2": 0})
    assert not hg.is_envy_freeable([[25, 75], [0, 100]], ["h2", "h1"])
