"""Reading: as told, shown, by evidence, with tried advice. All is made up."""

import copy
import inspect
import io
import json
import pickle
import shlex
import warnings
import zipfile
from dataclasses import fields

import pytest
from places import TESTS

import housegraph as hg
from housegraph._cli.reading import as_flags
from housegraph.io._options import GraphOptions, InstanceOptions, NetworkOptions

pytestmark = pytest.mark.filterwarnings("error::housegraph.HousegraphWarning")
FOLDER = TESTS / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))
WIDE = "Name,moss,fern,reed,sedge\nA,40,25,70,10\nB,35,60,20,15\nC,55,30,45,80\n"
UTILITIES = [[40, 25, 70, 10], [35, 60, 20, 15], [55, 30, 45, 80]]
IMPORT_IDS = ["startDate", "status", "duration", "_recordId", "QID1", "QID2_1", "QID2_2", "QID2_3"]
QUALTRICS = (
    "StartDate,Status,Duration (in seconds),ResponseId,Q1,Q2_1,Q2_2,Q2_3\n"
    'Start Date,Response Type,Duration (in seconds),Response ID,"Your\nname",'
    "Rank the plots - moss,Rank the plots - fern,Rank the plots - reed\n"
    + ",".join(f'"{{""ImportId"":""{name}""}}"' for name in IMPORT_IDS)
    + "\n2026-01-05 09:00:00,0,31,R_a,A,1,2,3\n2026-01-05 09:10:00,0,45,R_b,B,3,1,2\n"
)


def outcome_of(read, path, **options):
    """What was read, or None, and the warnings or the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return read(path, **options), [warning.message for warning in caught]
        except hg.HousegraphError as error:
            return None, [error]


def matches(found, expected):
    if "utilities" in expected:
        table = {a: {h: found.utility(a, h) for h in found.houses} for a in found.agents}
        return table == expected["utilities"]
    if "edges" in expected:
        edges = {frozenset(map(str, edge)) for edge in found.edges}
        return edges == set(map(frozenset, expected["edges"]))
    if "degrees" in expected:
        return sorted(degree for _, degree in found.degree) == expected["degrees"]
    return found.house_counts == expected["seats"]


def reader_and_options(case):
    options = dict(case.get("options", {}))
    if isinstance(options.get("house_counts"), str):
        options["house_counts"] = FOLDER / options["house_counts"]
    return hg.read_graph if case["file"].startswith("graph") else hg.read_instance, options


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_a_file_is_read_rightly_or_the_user_is_told(case):
    read, options = reader_and_options(case)
    found, said = outcome_of(read, FOLDER / case["file"], **options)
    if "right_or_told" in case:
        assert said or matches(found, case["right_or_told"])
    elif "mentions" in case:
        assert any(case["mentions"] in str(each).rpartition(".csv")[2] for each in said)
    else:
        assert matches(found, case)
    assert not (case.get("quiet") and said)
    assert all(case["file"] in str(each) for each in said)
    if isinstance(found, hg.Instance):
        assert outcome_of(read, FOLDER / case["file"], **found.reading.options)[0] == found


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_all_advice_reads_in_python_and_in_the_shell(case, shell):
    read, options = reader_and_options(case)
    path = FOLDER / case["file"]
    for problem in outcome_of(read, path, **options)[1]:
        for advice in problem.advice:
            found, _ = outcome_of(read, path, **options | advice.options)
            assert advice.gives.startswith(f"{found.n if hasattr(found, 'n') else len(found)} ")
            if read is hg.read_instance:
                warnings.simplefilter("ignore")
                flags = shlex.split(as_flags(options | advice.options))
                status, _, said = shell("solve", path, *flags)
                assert status == 0 and str(found.reading) in said


@pytest.mark.parametrize(
    "name",
    [
        *("choices-spanish.csv", "choices-japanese.csv", "choices-french.csv"),
        *("costs-long-penalty.csv", "costs-long-distance.csv", "row-capacity.csv"),
        *("column-slots.csv", "columns-year-budget.csv", "column-summe.csv"),
        *("choices-no-preference.csv", "ranks-minus-one.csv", "graph-size-line.txt"),
    ],
)
def test_the_first_advice_leads_to_the_right_reading(name):
    case = next(case for case in CASES if case["file"] == name)
    read, _ = reader_and_options(case)
    advice = outcome_of(read, FOLDER / name)[1][0].advice[0]
    assert matches(read(FOLDER / name, **advice.options), case["right_or_told"])


def test_advice_that_would_misread_is_not_given(saved):
    pupils = "".join(f"7{'ab'[k % 2]},P{k},h{k % 3},h{(k + 1) % 3}\n" for k in range(6))
    path = saved("Klasse,Kind,Choice 1,Choice 2\n" + pupils)
    assert hg.read_instance(path, house_counts=2).n == 6
    (error,) = outcome_of(hg.read_instance, path, house_counts=2, label_column=1)[1]
    assert [advice.options for advice in error.advice] == [{"label_column": "Kind"}]
    (error,) = outcome_of(hg.read_instance, FOLDER / "long-bids-in-words.csv")[1]
    assert [list(advice.options) for advice in error.advice] == [["words"]]
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        (WIDE + "Plazas,2,1,1,2", "another scale"),
        (WIDE + "Σύνολο,130,115,135,105", "sums"),
        (WIDE + "Mittel,43.33,38.33,45,35", "means"),
        ("Nimi,vuosi,x,y,z\nA,7,3,1,9\nB,7,4,2,8\nC,7,5,5,1\nD,7,6,9,2", "constant"),
        ("Nimi,Toive 1,Toive 2\nA,17,4\nB,4,23\nC,17,23", "lists of houses"),
        ("Name,x,y,z\nA,1,99,2\nB,99,1,99\nC,2,1,99", "99 for no entry"),
        ("Name,Choice 1,Choice 2\nA,moss,Ei väliä\nB,fern,Ei väliä\nC,reed,moss", "no entry"),
        ("Name,Choice 1,Choice 2,Choice 3\nA,40,25,70\nB,35,60,20\nC,55,30,45", "few are chosen"),
        ("Name,Low cost,High cost\nA,40,25\nB,35,60", "part of the houses' names"),
        ("kuka,mikä,aika\nA,x,5\nA,y,7\nB,x,9\nB,y,4", "less is better"),
        ("3,,\nA,5,9\nB,4,1\nC,7,7", "count the rows"),
    ],
)
def test_evidence_counts_in_any_language(saved, text, evidence):
    said = outcome_of(hg.read_instance, saved(text), house_counts=4)[1]
    assert evidence in str(said[0]) and said[0].advice


def test_what_the_user_says_is_final(saved):
    path = saved("Name,x,y,Total\nA,1,5,6\nB,7,2,9\nTotal,8,7,15")
    told = hg.read_instance(path, columns=["2-4"], header=True, skip_rows=[])
    assert (told.agents[-1], told.houses[-1]) == ("Total", "Total")
    path = saved("agent,house,value\nA,x,5\nA,y,7\nB,x,9\nB,y,4")
    assert hg.read_instance(path, label_column="house").agents == ("x", "y")
    lists = saved("A\nB,x,y\nC,y,z")
    assert outcome_of(hg.read_instance, lists, layout="choices", header=False)[0].n == 3
    edges = saved("node,neighbours,weight\na,b,3\nb,c,4")
    assert len(hg.read_graph(edges, format="edgelist").edges) == 2
    with pytest.raises(hg.InvalidInput, match="rankings cannot be"):
        hg.read_instance(saved("# NUMBER ALTERNATIVES: 2\n1: 1,2\n"), values="costs")


def test_the_reading_names_all_that_is_left_out_and_no_personal_cell(saved):
    text = (
        "# made up\nSpring plots\nMail,Name,Choice 1,Choice 2\na@example.org,A,moss,fern\n"
        "t@example.org,Test,fern,moss\nb@example.org,B,fern,reed\na@example.org,A,reed,moss\n"
    )
    seats = {"moss": 2, "fern": 0, "reed": 1}
    instance = hg.read_instance(saved(text), skip_rows=[5], repeated="last", house_counts=seats)
    reading = instance.reading
    assert [row.name for row in reading.rows_left_out] == ["# made up", "Spring plots", "A", "Test"]
    assert [column.name for column in reading.columns_left_out] == ["Mail", "fern"]
    assert str(reading) in repr(instance) and "Spring plots" in instance._repr_html_()
    assert "example.org" not in repr(instance) + repr(reading.options)
    assert instance.replace().reading is None and hg.Instance([[1]]).reading is None


def test_skipped_rows_decide_nothing(saved):
    path = saved('a;b;"c\n' + WIDE + "x;y\nx;y\nx;y\nx;y\nx;y")
    assert hg.read_instance(path, skip_rows=[1, "6-1000000"]).utilities == UTILITIES
    for rows, message in (([11], "has 10"), ([0], "from 1"), (["x"], "from 1")):
        with pytest.raises(hg.InvalidInput, match=message):
            hg.read_instance(saved(WIDE + "\n" * 5 + "."), skip_rows=rows)
    assert len(hg.read_graph(saved("x y z\n3 2\n2\n1 3\n2\n", "a.graph"), skip_rows=[1])) == 3


def test_every_doubtful_file_warns_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        for _ in range(2):
            hg.read_instance(io.StringIO(WIDE + "Seats,2,1,1,2"))
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_qualtrics_exports_are_read(saved):
    assert hg.read_instance(saved(QUALTRICS.replace(" - ", " – ", 1))).m == 3
    for options in ({}, {"skip_rows": [1, 3], "label_column": 5}, {"label_column": "Q1"}):
        instance = hg.read_instance(saved(QUALTRICS), **options)
        assert (instance.agents, instance.houses) == (("A", "B"), ("moss", "fern", "reed"))
        assert instance.utilities == [[2, 1, 0], [0, 2, 1]]
        assert hg.read_instance(saved(QUALTRICS), **instance.reading.options) == instance


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('table:formula="of:=1+1"/>', "formula without a computed value"),
        ('office:value-type="float" table:number-columns-repeated="99999999"/>', "too many"),
    ],
)
def test_an_ods_file_is_checked_before_it_is_read(saved, cell, message):
    source = zipfile.ZipFile(FOLDER / "workbook.ods")
    with zipfile.ZipFile(path := saved(b"", "a.ods"), "w") as target:
        for name in source.namelist():
            end = "</table:table-row>"
            text = source.read(name).decode().replace(end, f"<table:table-cell {cell}{end}", 1)
            target.writestr(name, text)
    with pytest.raises(hg.InvalidInput, match=message):
        hg.read_instance(path, missing=0)


@pytest.mark.parametrize(
    ("text", "vertices", "edges"),
    [
        ("5 3\n1 2 7\n2 3 8\n3 1 9", [1, 2, 3, 4, 5], 3),
        ("5\n0 1\n1 2\n2 0", [0, 1, 2, 3, 4], 3),
        ("4 3\n1 2\n2 3\n", [1, 2, 3, 4], None),
        ("3\n0 1 0\n1 0 1\n0 1 0", [0, 1, 2], 2),
    ],
)
def test_a_line_of_sizes_keeps_isolated_vertices(saved, text, vertices, edges):
    graph, said = outcome_of(hg.read_graph, saved(text, "a.txt"), header=None if edges else True)
    assert (list(graph), len(graph.edges)) == (vertices, edges or 2) and said


def test_no_row_of_a_graph_goes_without_a_warning(saved):
    with pytest.warns(hg.HousegraphWarning, match="line 1, 'x y'.*title"):
        assert list(hg.read_graph(saved("x,y\nsource,target\na,b"))) == ["a", "b"]
    with pytest.warns(hg.HousegraphWarning, match="meets no other; header=True"):
        hg.read_graph(saved("von,nach\na,b\nb,c"))


def test_gexf_may_mix_directions(saved):
    edges = '<edge source="1" target="2" type="directed"/><edge source="2" target="3"/>'
    path = saved(f'<gexf version="1.3"><graph><edges>{edges}</edges></graph></gexf>')
    with pytest.raises(hg.InvalidInput, match=r"undirected=True .*3 vertices and 2 edges"):
        hg.read_graph(path)
    assert (
        len(hg.read_graph(saved(path.read_text("utf-8").replace("directed", "mutual"))).edges) == 2
    )


def test_spaces_and_normal_forms_make_one_label(saved):
    lists = {"A": ["old café", "yard"], "B": ["old\xa0cafe\u0301", "yard"]}
    for source in (lists, saved(json.dumps(lists))):
        assert hg.read_instance(source).houses == ("old café", "yard")
    path = saved("Name,Ranking\nA,a\u2009b;c\nB,c;a b")
    assert hg.read_instance(path).houses == ("a b", "c")


def test_rankings_in_python_take_counts_and_agents_as_files_do():
    lists = {"A": ["x", "y"], "B": ["y"], "C": ["x"]}
    instance = hg.Instance.from_rankings(lists, house_counts={"x": 1, "y": 1, "z": 2})
    assert instance == hg.read_instance(lists, house_counts={"x": 1, "y": 1, "z": 2})
    assert instance.utilities[0] == [2, 1, 0]
    assert hg.Instance(lists, agents=["B", "A"]).agents == ("B", "A")
    with pytest.raises(hg.InvalidInput, match="agents= names 'D'"):
        hg.Instance.from_rankings(lists, agents=["D"])


def test_costs_keep_their_unit_and_the_callers_data_stay(saved):
    document = {"utilities": {"A": {"x": "1/2", "y": 3}}, "unit": "EUR"}
    counts, before = {"x": 2}, copy.deepcopy(document)
    assert hg.read_instance(document, values="costs", house_counts=counts).unit == "EUR"
    assert (document, counts) == (before, {"x": 2})


@pytest.mark.parametrize(
    ("read", "options"),
    [
        (hg.read_instance, InstanceOptions),
        (hg.read_graph, GraphOptions),
        (hg.read_network, NetworkOptions),
    ],
)
def test_each_reader_takes_the_listed_options(read, options):
    defaults = {name: p.default for name, p in inspect.signature(read).parameters.items()}
    del defaults["path"]
    expected = {each.name: each.default for each in fields(options)}
    if options is InstanceOptions:
        expected |= {f"network_{each.name}": each.default for each in fields(NetworkOptions)}
    assert defaults == expected
