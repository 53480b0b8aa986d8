import csv
import datetime
import io
import pickle
from fractions import Fraction

import openpyxl
import pytest
from brute_force import instances
from hypothesis import given

import housegraph as hg

FORM = """\
Name,E-mail,Room,Remark,1st choice,2nd choice
Zoë,z@example.org,007,=1+1,moss,fern
B,b@example.org,-5," a, ""b"" ",moss,fern
C,c@example.org,,@home,moss,fern
"""
OWN = [
    ["Zoë", "z@example.org", "007", "=1+1"],
    ["B", "b@example.org", "-5", ' a, "b" '],
    ["C", "c@example.org", "", "@home"],
]


@pytest.fixture
def solution(saved):
    return hg.solve(hg.read_instance(saved(FORM), house_counts={"moss": 1, "fern": 1, "reed": 1}))


def rows_of(path, delimiter=","):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))


@pytest.mark.parametrize(("ending", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_own_columns_come_back_and_formulas_stay_text(solution, tmp_path, ending, delimiter):
    path = tmp_path / f"roster.{ending}"
    hg.write_roster(solution, path)
    head, *rows = rows_of(path, delimiter)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert head == ["Name", "E-mail", "Room", "Remark", "house", "choice", "utility", "subsidy"]
    assert [[cell.removeprefix("'") for cell in row[:4]] for row in rows] == OWN
    assert [row[3] for row in rows] == ["'=1+1", ' a, "b" ', "'@home"]
    assert {row[0]: row[4] for row in rows} == solution.allocation
    assert sorted(row[4:] for row in rows) == [
        ["fern", "2", "1", "1"],
        ["moss", "1", "2", "0"],
        ["reed", "", "0", "2"],
    ]


def test_a_workbook_keeps_text_and_has_a_sheet_of_houses(solution, tmp_path):
    hg.write_roster(solution, tmp_path / "roster.xlsx")
    people, houses = openpyxl.load_workbook(tmp_path / "roster.xlsx")
    assert [[cell or "" for cell in row[:4]] for row in people.values][1:] == OWN
    assert people["D2"].data_type == "s" and people["H2"].data_type == "n"
    assert list(houses.values) == [
        ("house", "seats", "filled", "first choices", "subsidy"),
        ("moss", 1, 1, 3, 0),
        ("fern", 1, 1, 0, 1),
        ("reed", 1, 1, 0, 2),
    ]


def test_a_workbooks_dates_and_numbers_keep_their_types(tmp_path):
    when = datetime.datetime(2020, 2, 3, 4, 5, 6)
    book = openpyxl.Workbook()
    book.active.append(["Name", "Sent", "Code", "Age", "Choice 1", "Choice 2"])
    book.active.append(["A", when, "007", 21, "moss", "fern"])
    book.active.append(["B", when, "012", 22, "fern", "moss"])
    book.save(tmp_path / "form.xlsx")
    hg.write_roster(hg.solve(hg.read_instance(tmp_path / "form.xlsx")), tmp_path / "roster.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "roster.xlsx").active.values)
    assert rows[1] == ("A", when, "007", 21, "moss", 1, 1, 0)


def test_without_a_file_there_is_a_row_for_each_copy(tmp_path):
    instance = hg.Instance([[Fraction(1, 3), 0]], agents=["=A"], agent_counts=3, house_counts=2)
    hg.write_roster(hg.Outcome(instance, {"=A": {"h1": 2, "h2": 1}}), tmp_path / "r.csv")
    assert rows_of(tmp_path / "r.csv") == [
        ["agent", "house", "utility", "subsidy"],
        ["'=A", "h1", "1/3", "0"],
        ["'=A", "h1", "1/3", "0"],
        ["'=A", "h2", "0", "0"],
    ]


def test_the_answer_that_counted_is_the_one_returned(saved, tmp_path):
    form = saved("Name,Note,Choice 1,Choice 2\nA,old,x,y\nB,only,x,y\nA,new,y,x\n")
    hg.write_roster(hg.solve(hg.read_instance(form, repeated="last")), tmp_path / "r.csv")
    assert sorted(row[:3] for row in rows_of(tmp_path / "r.csv")[1:]) == [
        ["A", "new", "y"],
        ["B", "only", "x"],
    ]


def test_a_heading_like_ours_is_kept_with_a_warning(saved, tmp_path):
    form = saved("Name,House,Choice 1,Choice 2\nA,red,x,y\nB,blue,y,x\n")
    solution = hg.solve(hg.read_instance(form, columns=[3, 4]))
    with pytest.warns(hg.HousegraphWarning, match="two columns are headed 'House'"):
        hg.write_roster(solution, tmp_path / "r.csv")
    assert rows_of(tmp_path / "r.csv")[1][:3] == ["A", "red", "x"]


def test_personal_columns_appear_nowhere_else(solution, tmp_path):
    hg.write_outcome(solution, tmp_path / "o.json")
    shown = [repr(solution), solution.instance.to_text(), (tmp_path / "o.json").read_text("utf-8")]
    assert not any("example.org" in text for text in shown)


def test_the_command_checks_the_name_before_it_solves(shell, saved, tmp_path):
    status, out, err = shell("solve", saved(FORM), "--roster", tmp_path / "r.json")
    assert status and not out and "must end in .csv, .tsv or .xlsx" in err
    assert shell("solve", saved(FORM), "--house-counts", 2, "--roster", tmp_path / "r.csv")[0] == 0
    assert rows_of(tmp_path / "r.csv")[1][:3] == OWN[0][:3]


def test_the_summary_says_what_the_saving_costs(tmp_path):
    table = [[9, 5, 4], [9, 4, 5]]
    told = "10 (4 below the maximum of 14, which efficient=True reaches)"
    hg.write_outcome(hg.solve(table), tmp_path / "o.json")
    for cheapest in (
        pickle.loads(pickle.dumps(hg.solve(table))),
        hg.read_outcome(tmp_path / "o.json"),
    ):
        assert told in repr(cheapest) and told in cheapest._repr_html_()
    assert "below the maximum" not in repr(hg.solve(table, efficient=True))


@given(instances(counts=False, barred=False))
def test_the_welfare_that_is_lost_is_measured_from_the_maximum(instance):
    table = instance.utilities
    shifted = [[value + row for value in table[0]] for row in range(len(table))]
    for each in (table, shifted):
        solution = hg.solve(each)
        assert solution._lost_welfare == hg.max_welfare(each) - solution.welfare
