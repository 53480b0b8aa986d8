"""Every outcome, what-if questions, every small instance, and rents to pay."""

import json
import re
from collections import Counter
from fractions import Fraction
from itertools import islice
from math import inf

import brute_force as brute
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph import analysis
from housegraph.solvers._search.prices import listing, tactics


def every_outcome(instance):
    """By brute force, with copies not told apart."""
    agents = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    houses = [h for h, copies in instance.house_counts.items() for _ in range(copies)]
    found = set()
    for total, _, _, held, paid in brute.outcomes(brute.expanded(instance)):
        rows = Counter(zip(agents, (houses[h] for h in held), paid, strict=True))
        found.add((total, tuple(sorted((i, h, k, s) for (i, h, s), k in rows.items()))))
    return sorted(found)


def keyed(outcomes):
    return [(each.total, tuple(sorted(each.assignments))) for each in outcomes]


@pytest.mark.parametrize("tactic", [tactics.PROBING, tactics.ENVY])
@given(instance=brute.instances(), cut=st.integers(0, 50))
def test_whole_lists_agree_with_brute_force(tactic, instance, cut):
    expected = every_outcome(instance)
    within = expected[cut % len(expected)][0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("housegraph.solvers._search.core.listing.MOST_HELD_BACK", cut % 4)
        patch.setattr(listing, "tactics_for", lambda search: [tactic])
        for found, most in (
            (analysis.outcomes(instance), inf),
            (analysis.outcomes(instance, within=within), within),
            (analysis.outcomes(instance, within=within - 1), within - 1),
            (analysis.optima(instance), expected[0][0]),
        ):
            assert not found.complete
            listed = keyed(found)
            assert found.complete and [key[0] for key in listed] == sorted(key[0] for key in listed)
            assert sorted(listed) == [key for key in expected if key[0] <= most]


@pytest.mark.parametrize("family", ["uniform", "correlated", "rankings"])
def test_longer_lists_are_right_too(compiled, family):
    instance = hg.generate.FAMILIES[family](5, 9, seed=1)
    assert sorted(keyed(analysis.outcomes(instance))) == every_outcome(instance)


def test_countless_ties_are_not_collected():
    found = analysis.optima([[0] * 100] * 29 + [[1] + [0] * 99], time_limit=0.3)
    assert len(set(islice(found, 20))) == 20
    with pytest.warns(hg.HousegraphWarning, match="not complete"):
        assert all(each.total == 0 for each in found)
    assert not found.complete


def test_the_shell_lists_every_optimum(shell, saved):
    path = saved("5,1,0\n5,1,0\n")
    assert shell("solve", path, "--all")[1].endswith("2 optima; the list is complete\n")
    lines = shell("solve", path, "--all", "--json")[1].splitlines()
    assert [json.loads(line)["total"] for line in lines] == [1, 1]
    lines = shell("solve", path, "--all", "--efficient", "--json")[1].splitlines()
    assert [json.loads(line)["total"] for line in lines] == [4, 4]


def test_a_changed_instance_keeps_the_rest():
    rooms = hg.Instance([[3, 1, 0], [2, 2, 5]], house_counts=[2, 3, 1], unit="euros")
    changed = rooms.replace(
        {("a1", "h2"): Fraction(1, 3), ("a2", "h1"): -inf}, house_counts={"h1": 4}
    )
    assert changed == hg.Instance([[3, Fraction(1, 3), 0], [-inf, 2, 5]], house_counts=[4, 3, 1])
    assert changed.replace({("a1", "h2"): 1, ("a2", "h1"): 2}, house_counts=[2, 3, 1]) == rooms
    smaller = rooms.without("a1", ["h2"])
    assert (smaller.utilities, smaller.house_counts) == ([[2, 5]], {"h1": 2, "h3": 1})
    assert (
        smaller.unit == "euros"
        and hg.Instance(changed.to_dataframe(), house_counts=[4, 3, 1]) == changed
    )
    with pytest.raises(hg.InvalidInput, match="no house 'h9'"):
        rooms.without(houses=["h9"])


@given(brute.instances(counts=False, most=3, values=brute.VALUES[:4]))
def test_sensitivity_gives_the_minimum_for_each_value(instance):
    rows = analysis.sensitivity(instance, "a1", "h1", [-inf, 0, Fraction(3, 2), 40])
    for value, total in rows:
        table = instance.utilities
        table[0][0] = value
        assert total == min((outcome[0] for outcome in brute.outcomes(table)), default=inf)
    assert rows.complete and len(rows) == 4


def test_sensitivity_chooses_its_own_values():
    rows = analysis.sensitivity([[27, 75], [0, 100]], "a1", "h1")
    assert (27, 48) in rows and rows[0] == (0, 75) and rows[-1] == (125, 0)
    assert hg.draw.sensitivity(rows).lines[0].get_xydata().tolist() == [list(row) for row in rows]


def test_nested_experiments_add_houses_to_one_instance():
    rows = analysis.experiment(sizes=[(4, m) for m in range(4, 9)], seeds=1, nested=True)
    table = hg.generate.uniform(4, 8, seed=0).utilities
    assert [row.value for row in rows] == [
        hg.solve([r[:m] for r in table]).total for m in range(4, 9)
    ]


def test_each_class_of_instances_comes_once(capsys):
    assert sum(1 for _ in analysis.all_instances(4, 6, range(2))) == 3250
    assert len(list(analysis.all_instances(2, 2, [-inf, 0]))) == 3
    assert analysis.refute(lambda instance: True, 4, 6, values=range(2)) is None
    assert "3,250 instances" in capsys.readouterr().err


def test_rounded_rents_add_up(shell, saved):
    status, out, _ = shell("rent", saved("500,400,400\n" * 3), "--rent", "1400")
    assert status == 0 and sum(map(Fraction, re.findall(r"\d{3}\.\d\d", out))) == 1400
    assert "envy of at most 0.01" in out
    rents, envy = analysis.divide_rent([[5, 5, 5]] * 3, 1300).rounded(1)
    assert (sorted(rents.values()), envy) == ([433, 433, 434], 1)
