"""Experiments over parameters, their plots and tables, and a user's own figures."""

from fractions import Fraction

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot as plt

import housegraph as hg
from housegraph import analysis, draw

pytestmark = pytest.mark.usefixtures("figures_close")
PLAN = {"families": "binary", "sizes": [(4, 4)], "seeds": 4}


@pytest.fixture(scope="module")
def rows():
    return analysis.experiment(["total", "envious"], parameters={"p": np.array([0.3, 0.1])}, **PLAN)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_rows_keep_their_parameters(rows, tmp_path):
    assert len(rows) == 16
    for row in rows:
        instance = hg.generate.binary(4, 4, seed=row.seed, **row.parameters)
        answer = hg.solve(instance) if row.measure == "total" else hg.least_envy(instance)
        assert row.value == answer.value
    rows.to_csv(tmp_path / "rows.csv")
    for frame in (rows.to_dataframe(), pd.read_csv(tmp_path / "rows.csv")):
        assert list(frame["p"]) == [0.3] * 8 + [0.1] * 8
    assert [each.parameters["p"] for each in rows.summary()] == [0.3, 0.3, 0.1, 0.1]


@pytest.mark.parametrize(
    ("parameters", "fault"),
    [
        ({"q": [1]}, "has no parameter 'q'; it takes p"),
        ({"p": []}, "no values"),
        ({"p": 0.1}, "needs a list"),
        ({"seed": [1]}, "cannot be called"),
        ({"p": [[1]]}, "no number, text or tuple"),
    ],
)
def test_a_bad_parameter_is_refused_before_any_work(parameters, fault):
    with pytest.raises(hg.InvalidInput, match=fault):
        analysis.experiment(lambda _: pytest.fail("measured"), parameters=parameters, **PLAN)


@pytest.mark.parametrize(
    "measure",
    [
        lambda x: len(analysis.frontier(x)),
        lambda x: len(analysis.frontier(x, objective="pairs", time_limit=0)),
        lambda x: len(list(analysis.optima(x))),
        lambda x: len(analysis.sensitivity(x, "a1", "h1")),
        "total",
    ],
)
@pytest.mark.filterwarnings("ignore:the time limit has passed")
def test_a_result_that_was_cut_short_is_not_proved(measure):
    plan = {"families": "correlated", "sizes": [(30, 45)], "seeds": 1, "time_limit": 0}
    assert not analysis.experiment(measure, **plan)[0].proved


def test_each_series_is_told_apart_even_over_two_calls(rows):
    at_once = draw.experiment(rows, x="p")
    in_turn = draw.experiment(rows, "envious", x="p", ax=draw.experiment(rows, "total", x="p"))
    for ax in (at_once, in_turn):
        assert legend(ax) == ["total subsidy", "envious agents"]
        assert len({line.get_marker() for line in ax.lines}) == 2
        assert list(ax.lines[0].get_xdata()) == [0.1, 0.3]
        assert sum("95% confidence" in text.get_text() for text in ax.texts) == 1
    assert legend(draw.experiment(rows, "total")) == ["binary, p = 0.3", "binary, p = 0.1"]


def test_sizes_that_are_nearly_equal_get_a_line_each():
    rows = [analysis.Measurement("f", 1000, m, 0, "x", 1) for m in (1001, 1002)]
    assert legend(draw.experiment(rows, x="n")) == ["f, m/n = 1.001", "f, m/n = 1.002"]


def test_a_parameter_may_be_a_text():
    def family(n, m, *, seed, kind):
        return hg.generate.FAMILIES[kind.strip("$")](n, m, seed=seed)

    kinds = {"kind": ["$uniform$", "binary"]}
    rows = analysis.experiment(families=family, sizes=[(2, 2)], parameters=kinds, seeds=2)
    ticks = draw.experiment(rows, x="kind").get_xticklabels()
    assert [tick.get_text() for tick in ticks] == kinds["kind"] and not ticks[0].get_parse_math()


def test_a_table_of_means_marks_what_is_not_proved():
    def mean(p, measure, value, unproved=0):
        return analysis.Estimate("f", 2, 2, measure, 3, value, 0, 9, unproved, {"p": p})

    summary = [mean(2, "a&b", Fraction(10, 3), 1), mean(1, "a&b", 2), mean(1, "c", Fraction(1, 2))]
    assert draw.to_latex(summary, x="p").splitlines()[2:-1] == [
        r"p & a\&b & c \\",
        r"\midrule",
        r"$1$ & $2.000\phantom{{}^\dagger}$ & $0.5$ \\",
        r"$2$ & $3.333{}^{\dagger}$ & – \\",
        r"\bottomrule",
        r"\multicolumn{3}{l}{${}^{\dagger}$ not all proved} \\",
    ]
    assert r"$3.333{}^{\dagger}$" in draw.to_latex(summary)


def test_a_dataframe_keeps_its_index_and_escapes_its_text():
    frame = pd.DataFrame({"50%": [1 / 3, None], "n": [1, 2]}, pd.Index(["a_b", "c"], name="who"))
    assert draw.to_latex(frame, labels={"c": "C"}).splitlines()[2:6] == [
        r"who & 50\% & n \\",
        r"\midrule",
        r"a\_b & $0.3333$ & $1$ \\",
        r"C & – & $2$ \\",
    ]
    assert "$0.3$" in draw.to_latex(frame, decimals=1)


def test_labels_rename_the_whole_of_a_table():
    instance = hg.Instance({1: {"x": 2, "y": 1}}, agent_counts=[3], house_counts=[2, 2])
    names = {1: "One", "x": "Ex", ("house", "y"): "Why"}
    for source in (instance, hg.solve(instance)):
        table = draw.to_latex(source, labels=names)
        assert "One" in table and "Ex" in table and "Why" in table and "& x" not in table


def test_styled_restores_the_settings_after_an_error():
    plt.figure()
    before = dict(mpl.rcParams)
    with pytest.raises(ZeroDivisionError), draw.styled("elsevier", width="full"):
        figure, ax = plt.subplots()
        (line,) = ax.plot([0, 1])
        raise ZeroDivisionError
    assert dict(mpl.rcParams) == before
    assert figure.get_figwidth() == 190 / 25.4 and ax.xaxis.label.get_size() == 8
    assert line.get_color().upper() == "#0072B2"
