"""Our answers to the paper's open questions, against brute force."""

from fractions import Fraction
from functools import partial
from itertools import permutations, product
from math import inf

import brute_force as brute
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph import analysis


@given(brute.instances())
def test_the_sharp_bound_is_enough(instance):
    least = brute.optimum(brute.outcomes(brute.expanded(instance)))
    assert least <= analysis.subsidy_bound(instance, sharp=True) <= analysis.subsidy_bound(instance)


@given(brute.instances(barred=False))
def test_the_bound_on_the_largest_subsidy(instance):
    table, n, m = brute.expanded(instance), instance.n, instance.m
    mean_range = Fraction(sum(max(row) - min(row) for row in table), n)
    assert brute.optimum(brute.outcomes(table), "largest") <= (n - 1) * mean_range / (m - n + 1)


def test_each_of_the_three_bounds_can_be_the_least():
    sharp = partial(analysis.subsidy_bound, sharp=True)
    assert sharp([[0, 1, 6]] * 3) == 12
    assert sharp([[0, 1, 2, 3, 4, 6], [0, 0, 0, 0, 1, 3]]) == Fraction(9, 10)
    assert sharp([[7, 7, 2, 2], [5, 0, 0, 5], [1, 1, 1, 1]]) == 5


@pytest.mark.parametrize(("n", "m"), [(1, 2), (2, 2), (2, 3), (3, 3), (3, 4), (3, 5), (4, 5)])
def test_the_worst_table_of_zeros_and_ones(n, m):
    def least(instance):
        return brute.optimum(brute.outcomes(instance.utilities))

    worst = max(map(least, analysis.all_instances(n, m, (0, 1))))
    tight = analysis.tight_instance(n, m=m)
    assert worst == least(tight) == analysis.subsidy_bound(tight, sharp=True)
    assert worst == max(0, 2 * n - 1 - m)


def highest_welfare(table):
    houses = range(len(table[0])) if table else ()
    allocations = permutations(houses, len(table))
    return max(sum(row[h] for row, h in zip(table, each, strict=True)) for each in allocations)


@given(brute.instances())
def test_each_agent_loses_what_she_costs_the_others(instance):
    table = brute.expanded(instance)
    people = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    finite = [x for row in table for x in row if x != -inf]
    ceiling = (max(finite) - min(finite)) * (instance.n - 1 if -inf in sum(table, []) else 1)
    outcome = analysis.truthful_outcome(instance, ceiling)
    assert brute.is_envy_free(outcome) and outcome.welfare == highest_welfare(table)
    for agent, house, _, subsidy in outcome.assignments:
        at = people.index(agent)
        others_have = outcome.welfare - instance.utility(agent, house)
        assert subsidy == ceiling - (highest_welfare(table[:at] + table[at + 1 :]) - others_have)


@given(st.lists(st.lists(st.integers(0, 2), min_size=3, max_size=3), min_size=2, max_size=3))
def test_no_report_at_all_beats_the_truth(table):
    def gets(report):
        outcome = analysis.truthful_outcome([report, *table[1:]], 2)
        return table[0][int(outcome.allocation["a1"][1:]) - 1] + outcome.subsidy["a1"]

    assert gets(table[0]) == max(gets(list(report)) for report in product(range(3), repeat=3))


def test_a_low_ceiling_is_refused_with_the_one_that_is_needed():
    with pytest.raises(hg.Infeasible, match="holds h2 would have to pay. These reports need 50"):
        analysis.truthful_outcome([[25, 75], [0, 100]], 49)
    assert analysis.truthful_outcome([[25, 75], [0, 100]], 50).total == 50


def test_any_rule_can_be_tested():
    find = partial(analysis.find_manipulation, [[25, 75], [0, 100]], "a1", progress=False)
    assert find(mechanism=hg.solve, reports=[[20, 80]]).gain == 10
    assert find(mechanism=hg.solve).gain > 10
    assert find(mechanism=partial(analysis.truthful_outcome, ceiling=100)) is None
    with pytest.raises(hg.InvalidInput, match="not an Outcome"):
        find(mechanism=hg.max_weight_matching)
    with pytest.raises(hg.InvalidInput, match="efficient"):
        find(mechanism=hg.solve, efficient=True)
