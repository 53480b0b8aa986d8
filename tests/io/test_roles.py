"""A table is read by what its columns hold, and advice does no harm. All data are made up."""

import inspect
import io
import json

import pandas as pd
import pytest
from places import TESTS
from test_reading import outcome_of

import housegraph as hg
from housegraph.io._own_columns import _value

FOLDER = TESTS / "cases" / "reports"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


FACTS = {
    "utilities": lambda x: {a: {h: x.utility(a, h) for h in x.houses} for a in x.agents},
    "degrees": lambda G: sorted(degree for _, degree in G.degree),
    "agents": lambda x: x.n,
    "kinds": lambda x: len(x.houses),
    "shape": lambda x: [x.n, len(x.houses), x.m],
    "labels": lambda x: list(x.agents),
    "houses": lambda x: set(x.houses),
}


def holds(found, expected):
    wanted = {key: set(x) if key == "houses" else x for key, x in expected.items() if key in FACTS}
    return found is not None and all(FACTS[key](found) == x for key, x in wanted.items())


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_a_reported_file(case):
    read = hg.read_graph if case["file"].startswith("graph") else hg.read_instance
    path, options = FOLDER / case["file"], dict(case.get("options", {}))
    if isinstance(options.get("house_counts"), str):
        options["house_counts"] = FOLDER / options["house_counts"]
    found, said = outcome_of(read, path, **options)
    offers = [advice.options for problem in said for advice in problem.advice]
    advised = [outcome_of(read, path, **options | offer) for offer in offers]
    if "refused" in case:
        assert found is None
    elif "mentions" in case:
        assert any(case["mentions"] in str(each).partition(case["file"])[2] for each in said)
    elif "right_or_told" in case:
        assert said or holds(found, case["right_or_told"])
    elif "advised" in case:
        assert holds(advised[0][0] if said else found, case["advised"])
    elif "offered" in case:
        assert any(holds(each, case["offered"]) for each, _ in advised)
    else:
        assert holds(found, case)
    assert not (case.get("quiet") and said)
    assert all(each is not None and not doubts for each, doubts in advised)
    if isinstance(found, hg.Instance):
        assert outcome_of(read, path, **found.reading.options)[0] == found


def first_advice(text, **options):
    _, (problem,) = outcome_of(hg.read_instance, io.StringIO(text), **options)
    return problem.advice[0].options


PUPILS = "7a,Aa,Pe,moss,fern\n7a,Bb,Qu,fern,reed\n7b,Aa,Qu,reed,moss\n7b,Bb,Pe,moss,reed\n"


@pytest.mark.parametrize(
    "header",
    ["Luokka,Sukunimi,Etunimi,Toive 1,Toive 2\n", "Klasse,Name,Vorname,Wahl 1,Wahl 2\n", ""],
)
def test_the_first_advice_keeps_every_pupil(header):
    text = header + PUPILS + "7a,Aa,Ro,fern,moss\n7b,Cc,Ro,reed,fern\n"
    advice = first_advice(text, house_counts=2)
    instance = hg.read_instance(io.StringIO(text), house_counts=2, **advice)
    assert instance.agents == ("Aa Pe", "Bb Qu", "Aa Qu", "Bb Pe", "Aa Ro", "Cc Ro")
    assert instance.houses == ("moss", "fern", "reed")


def test_repeated_is_offered_only_for_one_person_and_warns_otherwise():
    twice = "Name,Group,Choice 1,Choice 2\nA,x,moss,fern\nB,x,fern,reed\nA,x,reed,moss\n"
    assert first_advice(twice) == {"repeated": "last"}
    namesakes = twice.replace("A,x,reed", "A,y,reed")
    assert first_advice(namesakes) == {"label_column": ["Name", "Group"]}
    with pytest.warns(hg.HousegraphWarning, match="leave 2 of 3 rows"):
        hg.read_instance(io.StringIO(namesakes), repeated="last")


def test_names_behind_the_choices_are_not_lost_in_silence():
    text = "Wahl 1,Wahl 2,Nachname\nmoss,fern,Aa\nfern,reed,Bb\nreed,moss,Cc\n"
    assert first_advice(text) == {"label_column": "Nachname"}


def test_houses_that_one_agent_names_are_doubted():
    rows = "".join(f"{agent},{agent}1,{agent}2\n" for agent in "ABCDE")
    with pytest.warns(hg.HousegraphWarning, match="10 of the 10 houses are named by only one"):
        hg.read_instance(io.StringIO("Name,Choice 1,Choice 2\n" + rows))


def test_people_across_the_top_may_stand_beside_the_places():
    text = ",A,B\n1st,moss,fern\n2nd,reed,moss\n"
    instance = hg.read_instance(io.StringIO(text), layout="choices", transpose=True)
    assert (instance.agents, instance.utilities) == (("A", "B"), [[2, 1, 0], [1, 0, 2]])


def test_people_across_the_top_are_advised():
    text = (FOLDER / "people-across.csv").read_text()
    assert first_advice(text) == {"layout": "choices", "transpose": True}


@pytest.mark.parametrize(
    "told", [{}, {"layout": "choices", "label_column": [1, 2], "columns": [3]}]
)
def test_moodles_lists(told):
    text = "Nachname,Vorname,Antwort 1\nAa,Pe,{x} {y z} {w}\nAa,Qu,{w} {x} {y z}\nBb,Qu,{w}\n"
    instance = hg.read_instance(io.StringIO(text), **told)
    assert (instance.agents, instance.houses) == (("Aa Pe", "Aa Qu", "Bb Qu"), ("x", "y z", "w"))


def test_a_whole_number_from_an_ods_file_stays_whole():
    assert [repr(_value(x)) for x in (4912345678.0, 1.5)] == ["4912345678", "1.5"]


def test_a_dead_end_points_to_preview(shell, tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("Name,Town\nA,Aa\nB,Bb\n")
    assert "housegraph preview FILE" in shell("solve", path)[2]
    status, out, _ = shell("preview", FOLDER / "dead-end-survey.csv")
    assert status == 0 and "a house's ranks" in out and "example.org" not in out


def test_a_data_frame_reads_as_its_table():
    table = pd.DataFrame({"Name": ["A", "B"], "moss": [1.5, 2], "fern": [3, 0.1]})
    expected = hg.read_instance(io.StringIO("Name,moss,fern\nA,1.5,3\nB,2,0.1"))
    assert hg.read_instance(table) == hg.read_instance(table.set_index("Name")) == expected
    assert hg.read_instance(table.set_axis([7, 3])) == expected
    assert hg.read_instance(pd.DataFrame([[10, 20], [35, 5]])).utilities == [[10, 20], [35, 5]]
    form = pd.DataFrame({"Name": ["A", "B"], "Choice 1": ["x", "y"], "Choice 2": ["y", None]})
    assert hg.read_instance(form, scoring=[3, 1]).utilities == [[3, 1], [0, 3]]


def test_the_graph_readers_show_their_parameters():
    for read in (hg.iter_graphs, hg.read_graphs):
        assert inspect.signature(read).parameters == inspect.signature(hg.read_graph).parameters


PEOPLE = [("Aa", "Pe"), ("Bb", "Qu"), ("Aa", "Qu"), ("Bb", "Pe")]
NAMES = [" ".join(person) for person in PEOPLE]
PLOTS = ["moss", "fern", "reed"]
ORDERS = [
    ["moss", "fern", "reed"],
    ["fern", "reed", "moss"],
    ["reed", "moss", "fern"],
    ["moss", "reed", "fern"],
]


def table(headings, cells_of):
    """``cells_of`` gives the rows of one person, from her number, her two names and her order."""
    people = zip([481516, 234200, 314159, 271828], PEOPLE, ORDERS, strict=True)
    rows = [row for number, name, order in people for row in cells_of(number, name, order)]
    return "\n".join(filter(None, [headings, *(",".join(map(str, row)) for row in rows)]))


def two_best_ranked(order):
    return [order.index(plot) + 1 if plot in order[:2] else "" for plot in PLOTS]


FOREIGN_TABLES = {
    "lists in a cell": (
        table("Suku,Etu,Toiveet", lambda _, name, order: [[*name, "; ".join(order)]]),
        NAMES,
    ),
    "lists beside numbers, which could be one house's utilities": (
        table("DNI,Preferencias", lambda number, _, order: [[number, "; ".join(order)]]),
        ["481516", "234200", "314159", "271828"],
    ),
    "lists under no heading": (
        table("Suku,Etu,", lambda _, name, order: [[*name, ";".join(order[:2])]]),
        NAMES,
    ),
    "lists with more semicolons than the rows have commas, and no header": (
        table("", lambda number, name, order: [[" ".join(name), "; ".join(order), ""]]),
        NAMES,
    ),
    "long, with two names and notes": (
        table(
            "Suku,Etu,Aihe,Pisteet,Muuta",
            lambda _, name, order: [[*name, x, 40 - 7 * k, ""] for k, x in enumerate(order)],
        ),
        NAMES,
    ),
    "long, of ranks": (
        table(
            "Suku,Etu,Aihe,Sija",
            lambda _, name, order: [[*name, x, k] for k, x in enumerate(order, 1)],
        ),
        NAMES,
    ),
    "ranks with gaps, beside numbers": (
        table(
            "Numero,Nimi,moss,fern,reed",
            lambda number, name, order: [[number, " ".join(name), *two_best_ranked(order)]],
        ),
        NAMES,
    ),
    "choices and a remark, with no header": (
        table("", lambda number, name, order: [[" ".join(name), *order, "ok" * (number % 4 == 0)]]),
        NAMES,
    ),
}


@pytest.mark.parametrize("kind", FOREIGN_TABLES)
def test_the_first_advice_is_the_reading_that_the_cells_suggest(kind):
    text, names = FOREIGN_TABLES[kind]
    advice = first_advice(text, house_counts=2)
    found, said = outcome_of(hg.read_instance, io.StringIO(text), house_counts=2, **advice)
    assert all("less is better" in str(each) for each in said)
    assert list(found.agents) == names
    assert set(found.houses) == set(PLOTS)
    assert [sorted(PLOTS, key=lambda x: -found.utility(a, x)) for a in names] == ORDERS


def test_names_with_commas_are_not_taken_for_lists():
    text = 'Wer,moss,fern\n"Aa, Pe",10,25\n"Bb, Qu",30,15\n"Aa, Qu",20,5\n"Bb, Pe",5,40'
    found, said = outcome_of(hg.read_instance, io.StringIO(text), house_counts=2)
    assert found.agents[0] == "Aa, Pe" and not said


def test_numbers_beside_the_names_are_doubted_without_a_header_too():
    text = "481516,A,10,25,7\n234200,B,30,15,9\n314159,C,20,5,44"
    _, (doubt,) = outcome_of(hg.read_instance, io.StringIO(text))
    readings = [hg.read_instance(io.StringIO(text), **each.options) for each in doubt.advice]
    assert [(x.agents, x.m) for x in readings] == [(("A", "B", "C"), 3), (("A", "B", "C"), 4)]


def test_a_choice_between_two_others_stays_though_nobody_shares_it():
    plots = ["moss", "fern", "reed", "sedge", "heath", "vetch"]
    rows = [f"P{k},{plots[(k + 1) % 2]},{plots[k]},{plots[3 if k == 2 else 2]}" for k in range(6)]
    text = "\n".join(["Wer,Erst,Dann,Zuletzt", *rows])
    found = hg.read_instance(io.StringIO(text), **first_advice(text, house_counts=2))
    assert set(found.houses) == set(plots)
