"""Conjectures within a class of preferences."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph.analysis import maximise, minimum_subsidy, needs_no_subsidy, refute


def falls(row):
    return row == sorted(set(row), reverse=True)


def has_one_peak(row):
    triples = zip(row, row[1:], row[2:], strict=False)
    return len(set(row)) == len(row) and not any(a > b < c for a, b, c in triples)


CLASSES = {"common_ranking": falls, "single_peaked": has_one_peak}


@pytest.mark.parametrize("family", CLASSES)
@given(st.integers(1, 7), st.integers(0, 1000), st.sampled_from([0, 8, 1000]))
def test_a_family_stays_in_its_class(family, m, seed, high):
    instance = hg.generate.FAMILIES[family](min(m, 3), m, seed=seed, high=high)
    assert all(map(CLASSES[family], instance.utilities))


@pytest.mark.parametrize("family", CLASSES)
def test_a_search_never_leaves_the_class(family):
    def subsidy(instance):
        assert all(map(CLASSES[family], instance.utilities))
        return minimum_subsidy(instance)

    found = refute(lambda instance: subsidy(instance) < 3, 4, 5, family=family, tries=400)
    assert found.instance.n == 2 and subsidy(found.instance) == 3
    worst = maximise(subsidy, 2, 3, family=family, tries=20)
    assert worst.value == subsidy(worst.instance) > 0 and not worst.exhaustive


def test_what_a_function_draws_is_not_changed():
    found = refute(needs_no_subsidy, 3, 3, family=lambda n, m, seed: [[70, 50, 30][:m]] * n)
    assert found.instance.utilities == [[70, 50]] * 2


def test_values_beside_a_family_are_not_ignored():
    with pytest.raises(hg.InvalidInput, match="not both"):
        refute(needs_no_subsidy, 2, 2, family="uniform", values=range(4))
