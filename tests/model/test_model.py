import pickle
from decimal import Decimal
from fractions import Fraction

import brute_force as brute
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg


def test_every_kind_of_table_gives_one_instance():
    table = {"a1": {"h1": 1, "h2": 2}, "a2": {"h1": 3, "h2": 5}}
    for source in (table, pd.DataFrame(table).T, np.array([[1, 2], [3, 5]], dtype=np.uint8)):
        assert hg.Instance(source) == hg.Instance([[1, 2], [3, 5]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"utilities": []}, "no agents"),
        ({"utilities": [[1], [2]]}, "more agents"),
        ({"utilities": [[1, 2], [3]]}, "row 2"),
        ({"utilities": [[1, None]]}, "'a1' for house 'h2' is absent"),
        ({"utilities": np.array([[1, np.nan]])}, "'h2' is absent"),
        ({"utilities": [[1, np.inf]]}, "finite"),
        ({"utilities": [[1, "2"]]}, "not a number"),
        ({"utilities": [[1, 2]], "houses": "xx"}, "duplicate"),
        ({"utilities": [[1, 2]], "house_counts": [1, -1]}, "count of house 'h2'"),
        ({"utilities": [[1, 2]], "house_counts": {"h3": 1}}, "no house 'h3'"),
    ],
)
def test_a_bad_instance_gets_its_cause(arguments, message):
    with pytest.raises(hg.HousegraphError, match=message) as caught:
        hg.Instance(**arguments)
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("value", "total"),
    [
        (7, 7),
        (2**70 + 1, 2**70 + 1),
        (Decimal("0.1"), Fraction(1, 10)),
        (0.1 + 0.2, 0.3),
        (4.0, 4.0),
    ],
)
def test_numbers_follow_the_stated_rules(value, total):
    result = hg.solve([[value, 0], [value, 0]]).total
    assert result == total and type(result) is type(total)


def test_long_floats_move_by_less_than_the_grid():
    table = np.random.default_rng(0).random((5, 7))
    assert np.abs(np.array(hg.Instance(table).utilities) - table).max() <= 1e-12 * table.max()


@pytest.mark.parametrize("penalty", [-1e15, -(2.0**63), -1e15 / 3, -1e300])
@pytest.mark.parametrize("form", [list, np.array])
def test_a_penalty_does_not_coarsen_the_rest(penalty, form):
    table = form([[1 / 3, 2 / 3, penalty], [1 / 7, 6 / 7, penalty], [0.2, 0.1, 0.9]])
    assert hg.solve(table).total == pytest.approx(1 / 3, abs=1e-12)
    assert hg.check(table, ["h1", "h2", "h3"], [1 / 2.99, 0, 0])
    assert not hg.check(table, ["h1", "h2", "h3"], [1 / 3.01, 0, 0])


@given(st.lists(st.floats(-1e18, 1e18) | st.floats(-1, 1), min_size=1, max_size=6))
def test_rounding_stays_within_its_bound(row):
    long = [abs(x) for x in row if not x.is_integer() and float(f"{x:.15g}") != x]
    for given_, kept in zip(row, hg.Instance([row]).utilities[0], strict=True):
        assert abs(given_ - kept) <= 1e-12 * max(long, default=0)


@pytest.mark.parametrize("kind", ["coo", "csr", "csc", "dok", "lil", "dia", "bsr"])
@pytest.mark.parametrize("form", ["matrix", "array"])
def test_sparse_tables_are_read(kind, form):
    table = [[1, 0, 2], [0, 0, 3]]
    assert hg.Instance(getattr(scipy.sparse, f"{kind}_{form}")(np.array(table))).utilities == table


def test_instances_are_immutable_and_own_their_table():
    table = np.array([[1, 2]])
    instance = hg.Instance(table)
    table[0, 0] = 9
    assert instance.utility("a1", "h1") == 1
    for frozen, name in ((instance, "n"), (hg.solve(instance), "total")):
        with pytest.raises(AttributeError):
            setattr(frozen, name, 3)


def test_expand_refuses_what_would_not_fit():
    with pytest.raises(hg.TooLarge, match="1,000,000 agents"):
        hg.Instance([[1]], agent_counts=[10**6], house_counts=[10**6]).expand()


def test_results_pickle_and_print_labels_as_text():
    instance = hg.Instance([[2, 1], [2, 0]], agents=["<b>$x$", "a&b"])
    solution = hg.solve(instance)
    for result in (instance, solution, hg.explain(solution), hg.check(instance, ["h1", "h2"])):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
        assert "&lt;b&gt;" in result._repr_html_() and "$x$" not in result._repr_html_()


def test_large_instances_print_abridged():
    instance = hg.generate.uniform(300, 300, seed=0)
    assert len(repr(instance)) < 3000 and len(repr(hg.solve(instance))) < 3000


@given(brute.instances(counts=False, barred=False), st.randoms(use_true_random=False))
def test_checker_is_the_definition(instance, random):
    houses = random.sample(instance.houses, instance.n)
    outcome = hg.Outcome(instance, houses, [random.randint(0, 2) for _ in houses])
    assert bool(hg.check(outcome)) == brute.is_envy_free(outcome)


def test_checker_names_each_kind_of_fault():
    def kinds(*arguments):
        return [violation.kind for violation in hg.check([[0, 0], [0, 0]], *arguments).violations]

    assert kinds(["h1", "h1"]) == ["house"]
    assert kinds({"a1": "h1"}) == ["agent"]
    assert kinds(["h1", "h2"], [-1, -1]) == ["subsidy", "subsidy"]
    assert kinds(["h1", "h2"], [Fraction(1, 10**30), 0]) == ["envy"]


def test_outcome_as_dataframe_stays_exact():
    frame = hg.solve([[Fraction(1, 3), 0], [1, 0]]).to_dataframe()
    assert frame.values.tolist() == [["a1", "h2", 1, Fraction(1, 3)], ["a2", "h1", 1, 0]]


def test_a_result_too_large_for_a_float_stays_exact():
    assert hg.solve([[1e308, 0, 0]] * 3).total == 2 * 10**308
    assert hg.Instance([[10**400, None]], missing=0.5).utilities == [[10**400, 0.5]]
