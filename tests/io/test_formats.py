"""JSON and PrefLib, writing, and damaged files. Every fixture here is made up."""

import io
import json
import math
import os
import warnings
from fractions import Fraction
from functools import partial

import brute_force as brute
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import RELEASED

import housegraph as hg

NAMES = "".join(f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate("wxyz", 1))
HEADER = "# TITLE: made up: a test\n# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 3\n" + NAMES
OLD = "4\n0,w\n1,x\n2,y\n3,z\n3,3,2\n2,1,0\n1,{2,3},0\n"
LABELS = st.one_of(
    st.text(max_size=4),
    st.sampled_from(
        [
            "=1+1",
            "-3",
            "1",
            "1.0",
            "value",
            "house",
            "(count)",
            "NA",
            "Total",
            "e\u0301",
            "a,b",
            "1/3",
            "#",
        ]
    ),
    st.integers(-2, 5),
    st.tuples(st.integers(0, 2), st.text(max_size=1)),
)


@pytest.mark.parametrize(
    "document",
    [
        {"A": {"x": 0.1, "y": "1/3"}, "B": {"y": 4, "x": 3}},
        {"utilities": [[0.1, "1/3"], [3, 4]], "agents": ["A", "B"], "houses": ["x", "y"]},
        {"valuations": {"A": {"x": 0.1, "y": "1/3"}, "B": {"x": 3, "y": 4}}},
    ],
)
def test_json_is_read_in_every_shape(saved, document):
    table = [[Fraction(1, 10), Fraction(1, 3)], [3, 4]]
    expected = hg.Instance(table, agents="AB", houses="xy")
    assert hg.read_instance(saved(json.dumps(document), "a.json")) == expected
    assert hg.read_instance(io.StringIO('[[0.1, "1/3"], [3, 4]]')).utilities == table


def test_fairpyx_instances_are_read(saved):
    document = {"valuations": {"A": {"x": 1}, "B": {"x": 2}}, "item_capacities": {"x": 3}}
    with pytest.warns(hg.HousegraphWarning, match="agent_capacities"):
        instance = hg.read_instance(saved(json.dumps(document | {"agent_capacities": {"A": 2}})))

    class Theirs:
        agents, items = ["A", "B"], ["x"]

        def agent_item_value(self, agent, item):
            return document["valuations"][agent][item]

        def item_capacity(self, item):
            return 3

        def agent_capacity(self, agent):
            return 1

    assert (instance.n, instance.m) == (2, 3) and hg.Instance(Theirs()) == instance


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toi", HEADER + "2: 2,1\n1: {3,4},1\n"),
        ("a.toc", HEADER + "2: 2,1,{3,4}\n1: {3, 4}, 1, 2\n"),
        ("a.cat", HEADER + "2: 2,{},1\n1: {3,4},1,{}\n"),
        ("old.toi", OLD),
        ("old.toi", OLD.replace("3,3,2", "3\x1c,3 ,2")),
    ],
)
def test_preflib_rankings_are_read(saved, name, text):
    instance = hg.read_instance(saved(text, name))
    assert instance.utilities == [[2, 3, 0, 0], [1, 0, 2, 2]] and instance.houses == tuple("wxyz")
    assert list(instance.agent_counts.values()) == [2, 1]


def test_a_list_of_scores_goes_by_position(saved, shell):
    path = saved(HEADER + "2: 2,{},1\n1: {3,4},1,2\n", "a.cat")
    assert hg.read_instance(path, scoring=[5, 3]).utilities == [[0, 5, 0, 0], [3, 0, 5, 5]]
    assert "points" in shell("solve", path, "--scoring", "5,3")[1]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.json", '{"A": {"x": 1}, "A": {"x": 2}}', "'A' is a duplicate"),
        ("a.json", '{"A": {"x": 1, "y": 1}, "B": {"x": 2}}', "'B'.*'y'.*missing="),
        ("a.json", "[[1, 2], [3]]", "2"),
        ("a.json", "[[1, 2],\n[3 4]]", "line 2"),
        ("a.json", "[" * 10**5, "nesting"),
        ("a.json", "[[1e999999999]]", "digits"),
        ("a.json", '{"format": "housegraph", "version": 5}', "version"),
        ("a.soi", "# NUMBER ALTERNATIVES: 1000000000\n1: 1", "too many houses"),
        ("a.soi", "1000000000\n1,a\n", "too many houses"),
        ("a.soi", HEADER + "3: 1,5", "line 8: house 5 is not declared"),
        ("a.soi", HEADER + "3: 1,1", "ranked twice"),
        ("a.soi", HEADER + "2: 1,2", "declares 3 voters"),
    ],
)
def test_a_bad_file_gets_its_cause(saved, name, text, message):
    with pytest.raises(hg.InvalidInput, match=f"{name}: .*{message}"):
        hg.read_instance(saved(text, name))


@pytest.mark.parametrize("ending", ["json", "csv", "tsv", "xlsx"])
@given(instance=brute.instances(), data=st.data())
def test_what_is_written_reads_back_equal(tmp_path, ending, instance, data):
    labels = data.draw(st.sampled_from([LABELS, st.text("ab1 -=.;", min_size=1, max_size=3)]))
    agents, houses = (
        data.draw(st.lists(labels, min_size=len(side), max_size=len(side), unique=True))
        for side in (instance.agents, instance.houses)
    )
    instance, path = hg.Instance(instance, agents=agents, houses=houses), tmp_path / f"a.{ending}"
    warnings.simplefilter("error", hg.HousegraphWarning)
    hg.write_instance(instance, path)
    assert hg.read_instance(path) == instance
    hg.write_outcome(solution := hg.solve(instance), path)
    assert hg.read_outcome(path, None if ending == "json" else instance) == solution


def test_a_formula_stays_text(tmp_path):
    instance = hg.Instance([[1, -2]], agents=["=1+1"], houses=["@SUM(A1)", "+x"])
    for ending in ("csv", "xlsx"):
        hg.write_instance(instance, tmp_path / f"a.{ending}")
    assert (tmp_path / "a.csv").read_text("utf-8") == "agent,'@SUM(A1),'+x\n'=1+1,1,-2\n"
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_failed_write_keeps_the_old_file(saved, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = saved("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(hg.InvalidInput, match="No space"):
        hg.write_instance([[1]], path)
    assert path.read_text("utf-8") == "old" and list(path.parent.iterdir()) == [path]


def test_files_of_format_version_1_open():
    table = [[Fraction(1, 3), 2**70, 0], [Fraction(5, 2), 2**70, 1]]
    labels = {"agents": ["=Zoë", (1, "b")], "houses": ["x", 7, "z"]}
    instance = hg.Instance(table, **labels, agent_counts=[2, 1], house_counts=[1, 1, 2])
    for ending in ("json", "csv"):
        assert hg.read_instance(RELEASED / f"instance-1.{ending}") == instance
        assert hg.read_outcome(RELEASED / f"outcome-1.{ending}", instance).total == Fraction(2, 3)
    assert hg.read_outcome(RELEASED / "outcome-1.json").optimal


def test_files_of_format_version_2_open():
    instance = hg.Instance([[3, 1, -math.inf], [Fraction(7, 2), -math.inf, 0]], agents=["Zoë", "B"])
    for ending in ("json", "csv"):
        assert hg.read_instance(RELEASED / f"instance-2.{ending}") == instance
    assert hg.read_outcome(RELEASED / "outcome-2.json").allocation == {"Zoë": "h2", "B": "h3"}


def test_a_sweep_of_format_version_1_resumes(saved):
    path = saved((RELEASED / "sweep-1.csv").read_bytes())
    assert hg.reduction.sweep(3, csv=path, resume=True) == hg.reduction.sweep(3)


SAMPLES = [
    (hg.read_instance, "a.csv", 'Title\nname;x;y;(count)\nA;"1,5";2 €;1\nB;1/3;1e3;1\n'),
    (hg.read_instance, "a.csv", "agent,house,value\nA,x,1\nA,y,2\nB,x,3\nB,y,4\n"),
    (hg.read_instance, "a.csv", "Name,Choice 1,Choice 2,Why\nA,x,y,ok\nB,y,,\n"),
    (hg.read_instance, "a.csv", "ID,Name,Ranking\n1,A,x;y;\n2,B,y;x;\n"),
    (hg.read_instance, "a.csv", "Name,Rank [x],Rank [y]\nA,1st,2nd\nB,,1\n"),
    (hg.read_instance, "a.csv", "who,plot,rank\nA,x,1\nA,y,2\nB,y,1\n"),
    (hg.read_instance, "a.json", '{"A": ["x", ["y", "z"]], "B": ["y"]}'),
    (partial(hg.read_instance, layout="choices"), "a.txt", "A: x > y\nB: y\n"),
    (partial(hg.read_instance, layout="choices"), "a.txt", "s,1,2\nA,7,9\nB,9\n"),
    (partial(hg.read_instance, values="ranks", transpose=True), "a.csv", "1,2\n,\n2,1\n"),
    (hg.read_graphs, "a.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"),
    (hg.read_graphs, "a.graph", "3 2\n2\n1 3\n2\n"),
    (hg.read_graphs, "a.txt", "1: 2\n2: 1 3\n"),
    (hg.read_graphs, "a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 4\n"),
    (hg.read_graphs, "a.wmd", "2,1\n1,a\n2,b\n1,2,1\n"),
    (hg.read_instance, "a.txt", "5 3 9\n2 8 1\n"),
    (hg.read_instance, "a.json", '{"valuations":{"A":{"x":1.5}},"item_capacities":{"x":2}}'),
    (hg.read_instance, "a.toi", HEADER + "2: 2,1\n1: {3,4},1\n"),
    (hg.read_instance, "a.toi", OLD),
    (hg.read_instance, "a.csv", RELEASED / "instance-1.csv"),
    (hg.read_outcome, "a.json", RELEASED / "outcome-1.json"),
    (hg.read_graphs, "a.gr", "c x\np edge 3 2\nn 1 4\ne 1 2\n2 3\n"),
    (hg.read_graphs, "a.g6", ">>graph6<<G@hZCc\n:Fa@x^\n~?@?" + "?" * 336),
    (hg.read_graphs, "a.csv", "from,to,weight\n1,2,3\n2,3,4\n"),
    (hg.read_graphs, "a.txt", "a b\nb c {}\nd\n"),
    (hg.read_graphs, "a.gml", 'graph [ node [ id 1 label "a" ] edge [ source 1 target 1 ] ]'),
    (hg.read_graphs, "a.xml", '<graphml><graph><edge source="1" target="2"/></graph></graphml>'),
]
PIECES = [*" \t\n\r,;:\"'{}[]<>-.e/#0179~?\0é²", "", "null", "true", "1e99", "9" * 40, "NaN", "[]"]


@pytest.mark.parametrize(("read", "name", "sample"), SAMPLES, ids=range(len(SAMPLES)))
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_a_damaged_file_gives_a_result_or_our_error(saved, read, name, sample, data):
    text = sample if isinstance(sample, str) else sample.read_text("utf-8")
    for _ in range(data.draw(st.integers(1, 3))):
        at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 4))
        text = text[:at] + data.draw(st.sampled_from(PIECES)) + text[at + cut :]
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    try:
        assert repr(read(saved(text, name)))
    except hg.HousegraphError as error:
        assert name in str(error)
