"""Unacceptable houses. The other files' brute force covers them too."""

import io
import json
import pickle
from math import inf

import brute_force as brute
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg

CHAIN = hg.Instance([[0, 1, -inf, -inf], [-inf, 0, 1, -inf], [-inf, -inf, 0, 1], [-inf] * 3 + [0]])


def test_envy_adds_up_along_a_path():
    solution = hg.solve(CHAIN, method="search")
    assert list(solution.subsidy.values()) == [3, 2, 1, 0]
    assert solution.total == hg.analysis.subsidy_bound(CHAIN)
    assert list(hg.envy_graph(solution).edges) == [("a1", "a2"), ("a2", "a3"), ("a3", "a4")]
    assert hg.check(CHAIN, solution.allocation, [10**30, 2, 1, 0])
    report = hg.check(CHAIN, ["h2", "h1", "h3", "h4"], [9, 0, 1, 0])
    assert [violation.kind for violation in report.violations] == ["unacceptable"]
    with pytest.raises(hg.NotApplicable, match="finite"):
        hg.solve([[1, -inf]], method="window")


@given(
    st.lists(
        st.lists(st.sampled_from([-inf, -inf, 1]), min_size=5, max_size=5), min_size=1, max_size=5
    )
)
def test_infeasible_names_a_witness(table):
    if brute.outcomes(table):
        assert hg.check(hg.solve(table))
        return
    for copies in (1, 10**12):
        with pytest.raises(hg.Infeasible) as caught:
            hg.Instance(table, agent_counts=copies, house_counts=copies)
        error = pickle.loads(pickle.dumps(caught.value))
        rows = [table[int(agent[1:]) - 1] for agent in error.agents]
        assert error.houses == [f"h{h + 1}" for h in range(5) if any(row[h] == 1 for row in rows)]
        assert len(error.houses) < len(error.agents)


@given(brute.instances(barred=True))
def test_graphs_leave_the_pairs_out(instance):
    finite = sum(u != -inf for row in instance.utilities for u in row)
    for graph, read in (
        (instance.to_networkx(), "from_networkx"),
        (instance.to_igraph(), "from_igraph"),
    ):
        assert getattr(hg.Instance, read)(graph) == instance
    assert len(instance.to_networkx().edges) == instance.to_igraph().ecount() == finite


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("who,x,y\nA,1,-inf\nB,1,0", {}),
        ("who,x,y\nA,1,\nB,1,0", {"missing": "unacceptable"}),
        ("who,x,y\nA,1,never\nB,1,0", {"words": {"never": -inf}}),
        ("who,x,y\nA,-1,Inf\nB,-1,0", {"values": "costs"}),
        ("who,Choice 1,Choice 2\nA,x,\nB,x,y", {"missing": "unacceptable"}),
        ("agent,house,value\nA,x,1\nB,x,1\nB,y,0", {"missing": -inf}),
        ('{"A": {"x": 1, "y": -Infinity}, "B": {"x": 1, "y": 0}}', {}),
        ('{"A": {"x": 1}, "B": {"x": 1, "y": 0}}', {"missing": "unacceptable"}),
    ],
)
def test_unacceptable_houses_survive_files(text, options):
    assert hg.read_instance(io.StringIO(text), **options).utilities == [[1, -inf], [1, 0]]


def test_the_shell_takes_unacceptable_houses(shell, saved):
    path = saved("who,Choice 1,Choice 2\nA,x,y\nB,x,y\nC,z,w\nD,z,v")
    assert (
        "--missing unacceptable"
        in shell("solve", path, "--scoring", "1")[1]
        + shell("solve", path, "--house-counts", "x=0")[1]
    )
    for options, version in (([], 1), (["--missing", "unacceptable"], 2)):
        assert json.loads(shell("solve", path, "--json", *options)[1])["version"] == version
    with pytest.raises(hg.Infeasible, match="table.csv.*'A', 'B'.*only 'y'") as caught:
        hg.read_instance(path, missing="unacceptable", house_counts={"x": 0})
    assert (caught.value.agents, caught.value.houses) == (["A", "B"], ["y"])


def test_pictures_leave_the_pairs_out():
    solution = hg.solve(CHAIN)
    for picture in (hg.draw.bipartite, hg.draw.before_and_after, hg.draw.utilities):
        texts = {text.get_text() for text in picture(solution).figure.axes[0].texts}
        assert {text for text in texts if text.startswith("−")} <= {"−∞"}
    assert r"-\infty" in hg.draw.to_latex(CHAIN)


def test_public_rankings_are_solved_with_listed_houses_only(compiled, data, expected):
    for name, known in expected["preflib"].items():
        if total := known.get("total_if_unlisted_is_unacceptable"):
            options = {"scoring": known["scoring"], "missing": "unacceptable"}
            solution = hg.solve(hg.read_instance(data / "preflib" / name, **options))
            assert solution.optimal and solution.total == total
