"""Weights in the model, in files and on the command line. The solvers' tests draw them too."""

import io
import json
import pickle
from fractions import Fraction
from itertools import count
from math import inf, nan

import brute_force as brute
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import RELEASED

import housegraph as hg

FAMILIES = hg.Instance(
    [[4, 6, 3], [8, 12, 5]], agents=["A", "B"], houses=["x", "y", "z"], weights=[Fraction(4, 3), 2]
)
HOPELESS = hg.Instance([[1, 1], [2, 2]], weights=[1, 2])


def read(text, **options):
    return hg.read_instance(io.StringIO(text), weight_column="size", **options)


@pytest.mark.parametrize("weight", [0, -1, None, inf, nan, "two"])
def test_a_bad_weight_names_its_agent(weight):
    with pytest.raises(hg.InvalidInput, match="agent 'a2'"):
        hg.Instance([[1, 2], [3, 4]], weights=[1, weight])


@pytest.mark.parametrize("cell", ["0", "-1", "", "inf", "two"])
def test_a_bad_weight_in_a_file_names_its_agent_and_row(cell):
    with pytest.raises(hg.InvalidInput, match="line 3, column 2.*agent 'B'"):
        read(f"name,size,x,y\nA,1,2,3\nB,{cell},4,5\n")


def test_every_layout_has_its_weights():
    long = "agent,house,utility,size\nA,x,1,1\nA,y,2,{}\nB,x,2,\nB,y,3,5/2\n"
    for text in (
        "name,x,size,y\nA,2,1,3\nB,4,2.5,5\n",
        "name,size,choice 1,choice 2\nA,1,x,y\nB,2.5,y,x\n",
        long.format("1"),
        long.format(""),
    ):
        instance = read(text)
        assert instance.weights == {"A": 1, "B": Fraction(5, 2)} and instance.houses == ("x", "y")
        assert hg.read_instance(io.StringIO(text), **instance.reading.options) == instance
    with pytest.raises(hg.InvalidInput, match="line 3, column 4: agent 'A' has the weight 1 on"):
        read(long.format("3"))
    with pytest.raises(hg.InvalidInput, match="transpose"):
        read("name,A,B\nsize,1,2\nx,1,2\ny,3,4\n", transpose=True)
    with pytest.raises(hg.InvalidInput, match="not a table"):
        read("[[1, 2], [3, 4]]")


def test_an_instance_keeps_its_weights():
    seats = hg.Instance(FAMILIES, house_counts=2)
    copied = pickle.loads(pickle.dumps(FAMILIES))
    for made in (seats, seats.expand(), FAMILIES.replace({("A", "x"): 7}), copied):
        assert made.weights == {"A": Fraction(4, 3), "B": 2}
    assert FAMILIES.replace(weights={"A": 2}) == FAMILIES.without(weights=True) != FAMILIES
    assert FAMILIES.without("A").weights is None
    with pytest.raises(hg.NotApplicable, match="weights"):
        FAMILIES.normalised()
    with pytest.raises(hg.InvalidInput, match=r"expand\(\)"):
        hg.Instance([[1, 2, 3], [3, 4, 5]], agent_counts=[2, 1], weights=[1, 2])


def test_equal_weights_are_the_papers_model():
    instance = hg.Instance([[1, 2], [5, 1]], weights=[3, 3])
    assert instance == hg.Instance([[1, 2], [5, 1]]) and hg.solve(instance).method == "matching"


@given(instance=brute.weighted(), data=st.data())
def test_the_checker_and_the_least_subsidies_follow_the_definition(instance, data):
    instance = instance.expand()
    table, arcs = brute.expanded(instance), brute.arcs_in(instance)
    weights = instance.weights and list(instance.weights.values())
    houses = data.draw(st.sampled_from(brute.allocations(table)))
    labels = [instance.houses[h] for h in houses]
    least = brute.subsidies_in_network(table, houses, arcs, weights)
    assert hg.is_envy_freeable(instance, labels) == (least is not None)
    if least is not None:
        assert list(hg.minimal_subsidy(instance, labels).subsidy.values()) == least
    paid = [data.draw(st.integers(0, 2)) + each for each in least or [0] * instance.n]
    is_envy_free = not any(brute.envies(table, houses, arcs, paid, weights))
    assert hg.check(hg.Outcome(instance, labels, paid)).ok == is_envy_free


@given(instance=brute.weighted())
def test_json_keeps_them(instance, tmp_path):
    hg.write_instance(instance, path := tmp_path / "x.json")
    assert hg.read_instance(path) == instance
    assert (json.loads(path.read_text("utf-8"))["version"] == 4) == (instance.weights is not None)


def test_released_files_with_weights_still_open():
    assert hg.read_instance(RELEASED / "instance-4.json") == FAMILIES
    found = hg.read_outcome(RELEASED / "outcome-4.json")
    assert found.instance == FAMILIES and found.optimal
    assert found.total == min(brute.valued(FAMILIES, "total"))[0]


def test_a_table_cannot_drop_them(tmp_path):
    with pytest.raises(hg.InvalidInput, match="weights"):
        hg.write_instance(FAMILIES, tmp_path / "x.csv")


def test_the_advice_without_an_outcome_works():
    with pytest.raises(hg.Infeasible, match="least_envy.*add houses"):
        hg.solve(HOPELESS)
    assert hg.least_envy(HOPELESS).envy == 1
    assert hg.solve(hg.Instance([[1, 1, 0, 0], [2, 2, 0, 0]], weights=[1, 2])).total == 0
    with pytest.raises(hg.NotEnvyFreeable, match="a1 → a2 → a1"):
        hg.explain(HOPELESS, ["h1", "h2"])


@pytest.mark.parametrize("seed", range(6))
def test_a_stopped_search_claims_only_what_it_proved(stop_at_round, seed):
    instance = hg.Instance(hg.generate.uniform(5, 5, seed=seed), weights=[1, 3, 2, 3, 1])
    least = min((value for value, *_ in brute.valued(instance, "total")), default=inf)
    for last in count():
        stop_at_round(last)
        try:
            found = hg.solve(instance)
        except hg.Undecided as error:
            assert error.lower_bound <= least and error.stopped == "time limit"
        except hg.Infeasible:
            assert least == inf and last > 0
            return
        else:
            assert found.lower_bound <= least <= found.total
            if found.optimal:
                return


def test_the_command_line_tells_the_endings_apart(shell, saved, stop_at_round):
    table = [saved("name,size,x,y\nA,1,1,1\nB,2,2,2\n"), "--weight-column", "size"]
    status, _, errors = shell("solve", *table)
    assert status == 3 and "no subsidies" in errors and "--least-envy envious" in errors
    assert shell("solve", *table, "--least-envy", "envious")[0] == 0
    status, _, errors = shell("rent", *table, "--rent", 9)
    assert status == 2 and "leave the weights out" in errors
    stop_at_round(0)
    status, _, errors = shell("solve", *table)
    assert status == 4 and "undecided" in errors and "--time-limit" in errors
