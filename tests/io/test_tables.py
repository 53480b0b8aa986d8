"""Tables as people save them. Every fixture here is made up."""

import io
import warnings
from fractions import Fraction

import openpyxl
import pytest

import housegraph as hg

pytestmark = pytest.mark.filterwarnings("error::housegraph.HousegraphWarning")
HOUSES = ["attic", "café", "yard"]
CLEAN = hg.Instance([[1200, Fraction(5, 2), 0], [3, 4, 5]], agents=["Zoë", "B"], houses=HOUSES)
WIDE = "name,attic,café,yard\nZoë,1200,2.5,0\nB,3,4,5\n"
LONG = "Zoë,attic,1200\nZoë,café,2.5\nZoë,yard,0\nB,attic,3\nB,café,4\nB,yard,5\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (WIDE, {}),
        (WIDE.replace("\n", "\r\n"), {}),
        (WIDE.replace("\n", "\r"), {}),
        (WIDE.replace(",", "\t"), {}),
        (WIDE.replace(",", "   "), {}),
        (WIDE.replace(",", " , "), {}),
        (WIDE.replace("name", ""), {}),
        (WIDE.replace("name,", ""), {}),
        (WIDE.replace("\n", ",,\n,,,,,\n"), {}),
        ("Room survey, autumn\n\n" + WIDE, {}),
        ("sep=|\n" + WIDE.replace(",", "|"), {}),
        ("name;attic;café;yard\nZoë;1.200;2,5;0\nB;3;4;5", {}),
        ("name;attic;café;yard\nZoë;1 200,00 €;2,50 €;0 €\nB;3 €;4 €;5 €", {}),
        ('NAME,attic,café,yard\nZoë,"$1,200",$2.50,$0\nB,$3,$4,$5', {}),
        ("name,attic,café,yard\nZoë,1.2e3,5/2,0\nB,+3,4.0,5", {}),
        ("house,Zoë,B\nattic,1200,3\ncafé,2.5,4\nyard,0,5", {"transpose": True}),
        ("name，attic，café，yard\nZoë，１２００，２．５，０\nB，３，４，５", {}),
        ("```\n" + WIDE + "```", {}),
        ("attic,café,who,yard\n1200,2.5,Zoë,0\n3,4,B,5", {}),
        ("name,yard,x,attic,café\nZoë,0,9,1200,2.5\nB,5,9,3,4", {"columns": ["4-5", "yard"]}),
        ("name,x,y,attic,café,yard\nZoë,,,1200,2.5,0\nB,,,3,4,5", {"skip_columns": ["2-3"]}),
        (WIDE + "B,9,9,9", {"repeated": "first"}),
        (LONG, {}),
        (LONG.replace("ë", "e\u0308", 1), {}),
        ("Agent,HOUSE,Value\n" + LONG, {}),
        ("agent,house,value\n" + LONG.replace("Zoë,yard,0\n", ""), {"missing": 0}),
        (WIDE.replace(",0\n", ",\n"), {"missing": 0}),
        (WIDE.replace(",0\n", ",No\n").replace(",5", ",yes "), {"words": {"yes": 5, "no": 0}}),
        (
            "Time,attic,Who,café,yard,Notes\n1/2/2026 9:00,1200,Zoë,2.5,0,ok\n2/2/2026,3,B,4,5,",
            {"label_column": "who", "skip_columns": ["time", 6]},
        ),
    ],
)
def test_the_same_table_in_many_spellings(saved, text, options):
    instance = hg.read_instance(path := saved(text, "table.CSV"), **options)
    assert instance == CLEAN == hg.read_instance(path, **instance.reading.options)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_encoding_gives_the_same_instance(saved, encoding):
    assert hg.read_instance(saved(WIDE.encode(encoding))) == CLEAN


def test_code_pages_are_decoded(saved):
    with pytest.warns(hg.HousegraphWarning, match="Windows-1252.*encoding="):
        assert hg.read_instance(saved(WIDE.encode("cp1252"))) == CLEAN
    russian = saved("name,дом\nЯ,1".encode("cp1251"))
    assert hg.read_instance(russian, encoding="cp1251").houses == ("дом",)


@pytest.mark.parametrize(
    ("text", "agents", "houses"),
    [
        ("5 3 9\n2 8 1\n", ("a1", "a2"), ("h1", "h2", "h3")),
        ("x,y,z\n5,3,9\n2,8,1\n", ("a1", "a2"), ("x", "y", "z")),
        ("A,5,3,9\nB,2,8,1\n", ("A", "B"), ("h1", "h2", "h3")),
        ("StudentID,1,2,3\n7,5,3,9\n8,2,8,1\n", ("7", "8"), ("1", "2", "3")),
        (",0,1,2\n0,5,3,9\n1,2,8,1\n", ("0", "1"), ("0", "1", "2")),
    ],
)
def test_headers_and_labels_are_found(saved, text, agents, houses):
    expected = hg.Instance([[5, 3, 9], [2, 8, 1]], agents=agents, houses=houses)
    assert hg.read_instance(saved(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("name,x,y\n", "a header, but no agents"),
        ("agent,house,value,note\nA,x,1,ok\nA,y,2,ok", r"skip_columns=\['note'\]"),
        (WIDE.replace(",0\n", ",\n"), "line 2, column 4.*'Zoë'.*'yard'.*missing="),
        (WIDE.replace(",0\n", "\n"), "line 2 .* 3 cells"),
        (WIDE.replace("1200", "1,200"), "line 2 .* 5 cells"),
        (WIDE.replace("2.5", "lots"), "line 2, column 3.*'lots'.*words="),
        (WIDE.replace("2.5", "inf"), "line 2, column 3"),
        (WIDE.replace("2.5", "1/0"), "divides by zero"),
        (WIDE.replace("B,", "Zoë,"), "duplicate agent labels: 'Zoë'"),
        (WIDE.replace("yard", "attic"), "duplicate house labels: 'attic'"),
        (WIDE.replace("B,", '"B,'), "line 3: a quotation mark"),
        (LONG + "B,yard,6\n", "line 7.*duplicate of line 6"),
        (LONG.replace("Zoë,yard,0\n", ""), "'Zoë'.*'yard'.*missing="),
        ("name,x\nA,1\nB,2", "more agents.*house_counts=.*transpose=True"),
        ("name\tx\ty\nA\t1,200\t3", "decimal="),
        ("name;x;y\nA;1,5;2.5", "decimal point.*decimal comma"),
        ("name,x,y\nA,$1,€2", "mix units"),
        ("Time,name,x\n2026-01-02 09:00,A,1", "'Time'.*timestamps.*skip_columns="),
        ("name,x,Why\nA,1,it is quiet", "'Why'.*text.*skip_columns="),
        ("101,102,103\n5,3,9\n2,8,1", "header=True .*; or header=False"),
        ("1,1,5\n1,2,3\n2,1,2\n2,2,8", "layout="),
        ("name,x\nA,1e999999999", "too many digits"),
        ("name,x\nA," + "9" * 5000, "too many digits"),
    ],
)
def test_errors_name_the_place_and_the_option(saved, text, message):
    with pytest.raises(hg.InvalidInput, match=f"table.csv: .*{message}"):
        hg.read_instance(saved(text))


@pytest.mark.parametrize(
    "text",
    [WIDE + "Total,1203,6.5,5", "name,attic,café,yard,Sum\nZoë,1200,2.5,0,1202.5\nB,3,4,5,12"],
)
def test_totals_are_not_utilities(saved, text):
    with pytest.warns(hg.HousegraphWarning, match="left out"):
        assert hg.read_instance(saved(text)) == CLEAN


def test_doubts_are_said(saved):
    with pytest.warns(hg.HousegraphWarning, match="'Average', is read as utilities"):
        assert hg.read_instance(saved(WIDE + "Average,601.5,3.25,2.5")).n == 3
    with pytest.warns(hg.HousegraphWarning, match="'attic' and 'Attic'"):
        assert hg.read_instance(saved(LONG.replace("B,a", "B,A")), missing=0).m == 4


def test_decimals_stay_exact(saved):
    instance = hg.read_instance(saved("0.1 0.30000000000000000001\n0.2 0.5"))
    assert instance.utilities[0] == [Fraction(1, 10), Fraction(3 * 10**19 + 1, 10**20)]


def test_workbooks_are_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Survey"], [], [None, "name", *HOUSES], [None, "Zoë", 1200, 2.5, 0]):
        book.active.append(row)
    book.active.append([None, "B", "3", 4.0, 5])
    book.create_sheet("other").append([7, 8])
    book.save(path := tmp_path / "book.XLSX")
    with pytest.warns(hg.HousegraphWarning, match="sheet="):
        assert hg.read_instance(path) == CLEAN
    assert hg.read_instance(path, sheet="other").utilities == [[7, 8]]
    with pytest.raises(hg.InvalidInput, match="not a readable"):
        hg.read_instance(io.BytesIO(path.read_bytes()[:900]))


def test_counts_are_read(saved):
    swapped = saved("1,attic\n40,yard\n1,cafe\u0301", "swapped.csv")
    for counts in (
        {"yard": 40},
        swapped,
        saved("Room;Seats\nattic;1\nYard;40\ncafé;1", "seats.csv"),
    ):
        assert hg.read_instance(saved(WIDE), house_counts=counts).house_counts["yard"] == 40
    with pytest.raises(hg.InvalidInput, match="no house 'shed'"):
        hg.read_instance(saved(WIDE), house_counts={"shed": 2})


def test_standard_input_is_read(shell, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(WIDE.encode("utf-16"))))
    status, _, said = shell("solve", "-")
    assert status == 0 and "2 agents, 3 houses; agents 'Zoë', 'B'; houses 'attic'" in said


def test_every_public_file_loads(data):
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    seats = data / "tables" / "wpi_2017_project_capacity.csv"
    paths = [p for folder in ("tables", "preflib", "benchmark") for p in (data / folder).iterdir()]
    for path in set(paths) - {seats}:
        counts = seats if path.name.startswith("wpi") else None
        missing = 0 if path.name.startswith("ariel") else None
        instance = hg.read_instance(path, house_counts=counts, missing=missing)
        assert hg.check(hg.solve(instance, time_limit=0)), path
