"""Choices, ranks, costs and counts as people save them. Every fixture here is made up."""

import csv
import gzip
import io
import json
import re
import warnings
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg

pytestmark = pytest.mark.filterwarnings("error::housegraph.HousegraphWarning")
SCORES = [3, 2, 1]
LISTS = {"A": ["moss", "fern", "reed"], "B": ["moss", "reed", "sedge"], "C": ["fern", "moss"]}
POINTS = {agent: dict(zip(houses, SCORES, strict=False)) for agent, houses in LISTS.items()}
IDS = {"moss": "12", "fern": "7", "reed": "30", "sedge": "4"}
ROWS = "A,moss,fern,reed\nB,moss,reed,sedge\nC,fern,moss,\n"
NAMED = "Name,1st choice,2nd choice,3rd choice\n" + ROWS
GRID = "Name,moss,fern,reed,sedge\nA,1,2,3,\nB,1,,2,3\nC,2,1,,\n"
WORDED = re.sub(",([123])", lambda m: f",{m[1]}{['st', 'nd', 'rd'][int(m[1]) - 1]} choice", GRID)
LONG = "".join(f"{a},{h},{k}\n" for a in LISTS for k, h in enumerate(LISTS[a], 1))
IN_ONE_CELL = "A,moss;fern;reed;\nB,moss;reed;sedge;\nC,fern;moss;\n"
CHOICES, RANKS = {"layout": "choices"}, {"values": "ranks"}


def points(instance):
    rows = zip(instance.agents, instance.utilities, strict=True)
    return {a: {h: u for h, u in zip(instance.houses, row, strict=True) if u} for a, row in rows}


def numbered(text):
    return re.sub("|".join(IDS), lambda name: IDS[name[0]], text)


def framed(text, headings, cells, tail=",Anything else?"):
    """With a form's own columns around it."""
    top, *rows = text.splitlines()
    lines = [f"{cells.format(k=k)},{row}," + "thanks" * (k % 2) for k, row in enumerate(rows, 1)]
    return "\n".join([f"{headings},{top}{tail}", *lines])


def google(text):
    return framed(text, "Timestamp,Email Address", "2026/03/02 9:1{k}:07,p{k}@example.org")


def microsoft(text):
    stamps = "{k},3/2/26 9:14:07,3/2/26 9:15:07,anonymous"
    return framed(text, "ID,Start time,Completion time,Email", stamps)


def bracketed(text, question):
    top, rest = text.split("\n", 1)
    return re.sub(",([^,]+)", rf",{question} [\1]", top) + "\n" + rest


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([int(c) if str(c).isdigit() else c or None for c in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def respelled(text):
    """The same table as other programs save it."""
    rows = list(csv.reader(io.StringIO(text)))
    for mark, encoding in [(",", "utf-8-sig"), (";", "utf-16"), ("\t", "utf-8"), ("|", "utf-32")]:
        csv.writer(file := io.StringIO(), delimiter=mark).writerows(rows)
        yield file.getvalue().encode(encoding)
    yield workbook(rows)
    yield gzip.compress(text.encode())
    yield f"Here it is:\n\n```csv\n{text}\n```\n"


TABLES = [
    (NAMED, {}),
    ("Plots, spring\n\n" + NAMED, {}),
    ("Student,Choice 1,Choice 2,Choice 3\n" + ROWS, {}),
    ("who,preference1,preference2,preference3\n" + ROWS.replace(",\n", "\n"), {}),
    ("Gardener,choice_0,choice_1,choice_2\n" + ROWS.replace(",\n", ",N/A\n"), {}),
    (
        "Third pick,Name,First pick,Second pick\nreed,A,moss,fern\nsedge,B,moss,reed\n,C,fern,moss",
        {},
    ),
    (NAMED.replace(",\n", ",0\n"), {"blank": ["0"]}),
    (NAMED.replace("A,", "A,reed,,\nA,"), {"repeated": "last"}),
    (NAMED + "A,reed,,\n", {"repeated": "first"}),
    (google(bracketed(NAMED, "Pick your plots")), {}),
    (framed(NAMED, "Year", "{k}00", ",Why is that your first choice?"), {}),
    (microsoft("Name,Rank the plots\n" + IN_ONE_CELL), {}),
    ("Name,Ranking\n" + IN_ONE_CELL.replace(";\n", "\n").replace(";", " > "), {}),
    ('A,"moss, fern, reed"\nB,"moss, reed, sedge"\nC,"fern, moss"', CHOICES),
    ("name,prefs\n" + "".join(f'{a},"{houses}"\n' for a, houses in LISTS.items()), {}),
    (ROWS, CHOICES),
    ("students,1,2,3\n" + ROWS, CHOICES),
    ("name,top,middle,bottom\n" + ROWS, CHOICES),
    (google("Name,top,middle,bottom\n" + ROWS), CHOICES | {"columns": ["4-6"]}),
    (GRID, RANKS),
    (GRID.replace(",\n", ",0\n"), RANKS | {"blank": ["0"]}),
    (GRID.replace("Name", "Rank"), {}),
    (google(GRID), RANKS),
    (google(bracketed(GRID, "Rank the plots")), {}),
    (google(bracketed(WORDED, "Your plots")), {}),
    (microsoft(WORDED), {}),
    ("plot,A,B,C\nmoss,1,1,2\nfern,2,,1\nreed,3,2,\nsedge,,3,", RANKS | {"transpose": True}),
    ("student,plot,rank\n" + LONG, {}),
    (google("student,plot,rank\n" + LONG).replace("@", ""), {"skip_columns": [2]}),
    ("rank,project,who\n" + re.sub(r"(.*),(.*),(.*)", r"\3,\2,\1", LONG), {}),
    (LONG, RANKS),
]


@pytest.mark.parametrize(("text", "options"), TABLES, ids=range(len(TABLES)))
def test_the_same_rankings_in_many_tables(saved, text, options):
    for content in respelled(text):
        instance = hg.read_instance(path := saved(content), scoring=SCORES, **options)
        assert points(instance) == POINTS, content
        assert hg.read_instance(path, **instance.reading.options) == instance


@pytest.mark.parametrize("at", [0, 2, 3, 4, 5, 6, 9, 11, 12, 13, 15, 16, 17, 18, 27, 29])
def test_houses_may_be_numbers(saved, at):
    text, options = TABLES[at]
    expected = json.loads(numbered(json.dumps(POINTS)))
    for content in respelled(numbered(text)):
        assert points(hg.read_instance(saved(content), scoring=SCORES, **options)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "# a comment\nA moss fern reed\nB moss reed sedge\nC fern moss",
        "A: moss, fern, reed\nB: moss, reed, sedge\nC: fern, moss",
        "A: moss fern reed\nB: moss reed sedge\nC: fern moss",
        "A moss > fern > reed\nB moss > reed > sedge\nC fern > moss",
        "| Name | 1 | 2 | 3 |\n|:--|---|---|--:|\n" + re.sub("(?m)^(?=.)|,|(?<=.)$", " | ", ROWS),
        IN_ONE_CELL,
        json.dumps(LISTS),
    ],
)
def test_plain_lines_are_read_as_rankings(saved, text):
    assert points(hg.read_instance(saved(text), scoring=SCORES, **CHOICES)) == POINTS


def test_lists_in_python_and_json(saved):
    expected = hg.Instance.from_rankings(LISTS)
    assert hg.read_instance(saved(json.dumps(LISTS))) == hg.Instance(LISTS) == expected
    assert hg.read_instance(saved(NAMED)) == hg.read_instance(LISTS) == expected
    ranks = {a: {h: k for k, h in enumerate(LISTS[a], 1)} for a in LISTS}
    assert hg.read_instance(saved(json.dumps(ranks)), **RANKS) == expected
    gaps = hg.Instance.from_rankings([["x", None, "y"], [float("nan"), "", "x"]], scoring=SCORES)
    assert (gaps.houses, gaps.utilities) == (("x", "y"), [[3, 1], [1, 0]])


def test_gaps_ties_and_repeats_are_scored_as_stated(saved):
    def read(text, **options):
        return points(hg.read_instance(saved(text), scoring=SCORES, **options))["A"]

    assert read(NAMED.replace("moss,fern", "moss,")) == {"moss": 3, "reed": 1}
    assert read(NAMED.replace("A,moss,fern", "A,moss;fern,")) == {"moss": 3, "fern": 3, "reed": 1}
    for ranks in ("1,1,3", "1.5,1.5,3"):
        assert read(GRID.replace("1,2,3", ranks), **RANKS) == {"moss": 3, "fern": 3, "reed": 1}
    assert read(numbered(NAMED).replace("A,12,7,30", "A,１２,7,30.0")) == {"12": 3, "7": 2, "30": 1}
    with pytest.warns(hg.HousegraphWarning, match="'A' lists house 'moss' twice"):
        assert read(NAMED.replace("moss,fern", "moss,moss")) == {"moss": 3, "reed": 1}


def test_two_people_with_one_name_stay_apart(saved):
    instance = hg.read_instance(saved(google(NAMED.replace("B,", "A,"))))
    assert instance.agents == ("p1@example.org", "p2@example.org", "p3@example.org")
    halves = "First name,Last name,Choice 1,Choice 2\nA,X,moss,fern\nA,Y,fern,moss"
    assert hg.read_instance(saved(halves)).agents == ("A X", "A Y")


def test_an_empty_line_of_ranks_is_a_house(saved):
    expected = [[0, 3, 0, 2, 0, 0], [0, 2, 0, 3, 1, 0]]
    across, down = ",1,,2,,\n,2,,1,3,\n", ",\n1,2\n,\n2,1\n,3\n,\n\n"
    assert hg.read_instance(saved(across), scoring=SCORES, **RANKS).utilities == expected
    instance = hg.read_instance(saved(down), scoring=SCORES, transpose=True, **RANKS)
    assert instance.utilities == expected
    book = saved(workbook(csv.reader(io.StringIO(down))))
    assert hg.read_instance(book, transpose=True, **RANKS).m == 5


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Name,x,y\nA,10,25", {"values": "costs"}),
        ("Name,x,y\nA,10,", {"values": "costs", "missing": 25}),
        ("Name,cost_x,cost_y\nA,10,25", {}),
        ("Cost,x,y\nA,10,25", {}),
        ("agent,house,cost\nA,x,10\nA,y,25", {}),
        ('{"A": {"x": 10, "y": 25}}', {"values": "costs"}),
    ],
)
def test_costs_become_utilities(saved, text, options):
    assert hg.read_instance(saved(text), **options) == hg.Instance({"A": {"x": -10, "y": -25}})


@pytest.mark.parametrize(
    ("text", "options", "said", "unsaid"),
    [
        (GRID, {}, "values='ranks'", "missing="),
        (GRID, {"missing": 0}, "values='ranks'", "transpose"),
        ("1,2\n,\n2,1\n,\n,3", {"missing": 0}, "values='ranks'", "transpose"),
        ("1,2\n,\n2,1\n,\n,3", {"missing": 0, "transpose": True}, "values='ranks'", "counts"),
        ("Name,x,y,z\nA,1,2,3\nB,3,1,1", {}, "values='ranks'", "layout"),
        ("student,project,preference\n" + LONG, {}, "values='ranks'", "missing="),
        ('{"A": {"x": 1, "y": 2}, "B": {"z": 1}}', {}, "values='ranks'", "missing="),
        (numbered("students,1,2,3\n" + ROWS + "D,4,7,12"), {}, "layout='choices'", "missing="),
        ("A,12,7\nB,12,30\nC,7,12", {"transpose": True}, "layout='choices'", "values"),
        ('{"A": [12, 7], "B": [7]}', {}, "layout='choices'", "missing="),
        (ROWS, {}, "header=|layout='choices'", "missing="),
        (NAMED + "A,reed,,", {}, "line 2 and on line 5.*repeated=", "layout"),
        (NAMED + "D,moss,fern,reed,sedge", {}, "line 5 has 5 cells", "layout"),
        (NAMED + "D,moss,,\nE,moss,,", {"house_counts": 1}, "more agents", "house_counts"),
        (NAMED.replace("3rd choice", "Backup").replace("sedge", "fern"), {}, "columns=", "layout"),
        (NAMED.replace("3rd choice", "Choice 1"), {}, "claim place 1.*columns=", "layout"),
        (GRID.replace(",\n", ",0\n"), RANKS, r"line 2, column 5.*blank=\['0'\]", "missing="),
        (bracketed(GRID, "Rank them (4 = best)"), {}, "values='utilities', missing=0", "layout"),
        ("1 2 3\n2 3 1\n3 1 2", CHOICES, "label_column=1.*label_column=False", "values"),
        ("ID,Name,x,y\n7,A,5,9", {"label_column": 2}, "'ID'.* a house; skip_columns=", "values"),
    ],
)
def test_advice_leads_to_the_right_reading(saved, text, options, said, unsaid):
    with pytest.raises((hg.InvalidInput, hg.HousegraphWarning), match=said) as caught:
        hg.read_instance(saved(text), **options)
    assert unsaid not in str(caught.value).splitlines()[0].rpartition("table.csv")[2]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "plot,warden,capacity,area\nmoss,X,2,14\nfern,X,1,9\nreed,Y,0,1\nsedge,Y,1,8\nrush,Y,3,2",
            {},
        ),
        (
            "no,min,max,title\n1,0,2,Moss\n2,0,1,fern\n3,0,0,reed\n4,0,1,sedge\n5,0,3,rush",
            {},
        ),
        ("X,moss,2\nX,fern,1\nY,reed,0\nY,sedge,1\nY,rush,3", {}),
        ("moss,fern,reed,sedge,rush\n2,1,0,1,3", {}),
        ("p,a,b\nmoss,5,2\nfern,5,1\nreed,5,0\nsedge,5,1\nrush,5,3", {"count_column": "b"}),
    ],
)
def test_counts_are_read_from_a_file(saved, text, options):
    for content in respelled(text):
        counts = saved(content, "seats.csv")
        instance = hg.read_instance(saved(NAMED), house_counts=counts, scoring=SCORES, **options)
        assert instance.house_counts == {"moss": 2, "fern": 1, "sedge": 1, "rush": 3}
        assert points(instance)["B"] == {"moss": 3, "sedge": 1}
    if options:
        with pytest.raises(hg.InvalidInput, match="'a', 'b'; count_column='a'.*='b'"):
            hg.read_instance(saved(NAMED), house_counts=counts)


def test_one_count_serves_all_houses(saved):
    instance = hg.read_instance(saved(NAMED), house_counts=2, agent_counts=2)
    assert instance == hg.Instance.from_rankings(LISTS, house_counts=2, agent_counts=2)
    assert (instance.n, instance.m, hg.Instance([[1, 2]], house_counts=3).m) == (6, 8, 6)
    assert hg.Instance([[1, 2, 3]], house_counts=[1, 0, 1]).houses == ("h1", "h3")


def test_an_outcome_counts_the_choices(saved, shell, tmp_path):
    outcome = hg.Outcome(hg.Instance(LISTS), {"A": "reed", "B": "moss", "C": "sedge"})
    hg.write_outcome(outcome, tmp_path / "a.json")
    for text in (repr(outcome), outcome._repr_html_(), repr(hg.read_outcome(tmp_path / "a.json"))):
        assert "1st: 1, 2nd: 0, 3rd: 1, not listed: 1" in text
    status, out, err = shell("solve", saved(NAMED), "--house-counts", 2)
    assert status == 0 and "1st: " in out and "taken as choices" in err
    assert "--values ranks" in shell("solve", saved(GRID))[2]


@given(st.lists(st.lists(st.integers(0, 4), min_size=5, max_size=5), min_size=1, max_size=5))
def test_borda_is_the_number_of_houses_below(saved, ranks):
    ranks[0][0] = 1
    text = "who,v,w,x,y,z\n" + "".join(f"p{k},{str(row)[1:-1]}\n" for k, row in enumerate(ranks))
    below = [[sum((s or 9) > (r or 9) for s in row) for r in row] for row in ranks]
    assert hg.read_instance(saved(text), blank=["0"], **RANKS).utilities == below


@pytest.mark.parametrize("houses", ["Choice 1,Choice 2", "house,rank", "cost a,cost b"])
def test_our_own_tables_hold_utilities(saved, tmp_path, houses):
    instance = hg.Instance([[1, 2], [2, 1]], agents="AB", houses=houses.split(","))
    hg.write_instance(instance, tmp_path / "own.csv")
    assert hg.read_instance(tmp_path / "own.csv") == instance
    with pytest.warns(hg.HousegraphWarning, match="read as utilities"):
        assert hg.read_instance(saved(f"agent,{houses}\nA,1,2\nB,2,1\n")) == instance


@pytest.mark.parametrize(
    ("stored", "flag"), [("", "1"), ("", "0"), ("0", "1"), ("0", "0"), ("7", "1")]
)
def test_formulas_need_values(saved, stored, flag):
    source = zipfile.ZipFile(io.BytesIO(workbook([["Name", "x", "y"], ["A", 5, "=2+5"]])))
    with zipfile.ZipFile(path := saved(b"", "a.xlsx"), "w") as target:
        for name in source.namelist():
            xml = re.sub(r"<v ?/>|<v></v>", f"<v>{stored}</v>", source.read(name).decode())
            target.writestr(name, xml.replace('fullCalcOnLoad="1"', f'fullCalcOnLoad="{flag}"'))
    if stored == "7" or (stored, flag) == ("0", "0"):
        assert hg.read_instance(path).utilities == [[5, int(stored)]]
    else:
        with pytest.raises(hg.InvalidInput, match="row 2, column 3 is a formula.*recalculating"):
            hg.read_instance(path, missing=0)
    assert hg.read_instance(path, skip_columns=["y"]).utilities == [[5]]


def test_public_rankings_have_their_known_answers(data):
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    for known in json.loads((data / "real" / "expected.json").read_text("utf-8")):
        options = known.get("options", {})
        if isinstance(options.get("house_counts"), str):
            options["house_counts"] = data / "real" / options["house_counts"]
        instance = hg.read_instance(data / "real" / known["file"], **options)
        assert (instance.n, instance.m) == (known["agents"], known["seats_in_all"])
        assert "max_welfare" not in known or hg.max_welfare(instance) == known["max_welfare"]


def test_a_rank_that_is_too_high_is_placed_past_an_empty_house(saved):
    with pytest.warns(hg.HousegraphWarning) as said:
        hg.read_instance(saved("1,2\n,\n12,1\n"), values="ranks", transpose=True)
    assert any("line 3, column 1: agent 'a1' gives the rank 12" in str(x.message) for x in said)
