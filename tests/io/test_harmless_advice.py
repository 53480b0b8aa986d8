"""Advice loses nobody. Where there is none, the message describes the columns."""

import io
import shlex
import warnings
from pathlib import Path

import pandas as pd
import pytest

import housegraph as hg

CASES = Path(__file__).parent.parent / "cases/advice"
PLOTS = ("moss", "fern", "reed", "sedge")


def first_message(name, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises((hg.InvalidInput, hg.HousegraphWarning)) as raised:
            hg.read_instance(CASES / name, **options)
    return raised.value


@pytest.mark.parametrize(
    ("name", "chosen", "agents", "houses"),
    [
        ("number-as-house.csv", {"label_column": 2, "columns": ["3-6"], "repeated": "last"}, 11, 4),
        (
            "one-wish-beside-age.csv",
            {"label_column": 1, "columns": [5], "layout": "choices"},
            30,
            3,
        ),
        ("two-terms.csv", {"label_column": 2, "columns": ["7-9"], "layout": "choices"}, 8, 4),
    ],
)
def test_harmful_advice_gives_way_to_the_columns(name, chosen, agents, houses):
    message = first_message(name, house_counts=12)
    assert not message.advice
    assert str(hg.preview(CASES / name)) in str(message) and "label_column=" in str(message)
    found = hg.read_instance(CASES / name, house_counts=12, header=True, **chosen)
    assert (found.n, set(found.houses)) == (agents, set(PLOTS[:houses]))


@pytest.mark.parametrize(
    ("name", "agents"), [("first-name-as-house.csv", 12), ("numbered-header.csv", 6)]
)
def test_every_piece_of_advice_keeps_the_people_and_the_houses(name, agents):
    advice = first_message(name, house_counts=3).advice
    assert advice
    for each in advice:
        found = hg.read_instance(CASES / name, house_counts=3, **each.options)
        assert (found.n, len(found.houses)) == (agents, 8)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("points-or-ranks.csv", "if 1 is best .* if higher is better"),
        ("scores-in-a-cell.csv", "if they are scores, give each a column"),
        ("numbers-across.csv", "header=True if it is a header"),
        ("bids-in-words.csv", "words="),
        ("wrapped.json", "We read JSON of the forms"),
    ],
)
def test_the_message_names_the_other_reading(name, words):
    with pytest.raises(Exception, match=words):
        raise first_message(name, house_counts=25)


def test_advice_in_the_shell_is_a_command_that_runs(shell):
    _, _, said = shell("solve", CASES / "two-names.csv")
    flags = shlex.split(said[said.index("--label-column") : said.index(" if the columns")])
    status, printed, _ = shell("solve", CASES / "two-names.csv", *flags)
    assert status == 0 and "A Hul" in printed


def test_a_closing_zero_is_no_clause():
    assert hg.read_formula(CASES / "closing-zero.cnf") == [[1, -2], [2, 3]]
    with pytest.warns(hg.HousegraphWarning, match="clause 2 is an empty clause"):
        assert hg.read_formula(io.StringIO("p cnf 1 2\n1 0\n0\n")) == [[1], []]


def test_a_frames_index_names_the_agents():
    choices = {"Choice 1": ["moss", "fern", "reed"], "Choice 2": ["fern", "moss", "moss"]}
    frame = pd.DataFrame(choices, index=[101, 102, 103])
    assert hg.read_instance(frame).agents == ("101", "102", "103")
    assert hg.read_instance(frame.assign(Name=list("ABC"))).agents == tuple("ABC")

    index = pd.MultiIndex.from_tuples([("A", 2030), ("B", 2031)], names=["name", "year"])
    found = hg.read_instance(pd.DataFrame({"moss": [9, 4], "fern": [0, 7]}, index=index))
    assert (found.agents, found.houses) == (("A 2030", "B 2031"), ("moss", "fern"))
