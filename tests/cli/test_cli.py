import io
import json
import os
import subprocess
import sys

import pytest

import housegraph as hg

TABLE = "name,attic,cellar,porch\nAnn,9,3,1\nBo,9,4,0\n"


def test_solve_prints_a_table_and_says_what_it_read(shell, saved):
    status, out, err = shell("solve", saved(TABLE), "--explain")
    assert status == 0 and "2 agents, 3 houses" in err and "'Ann', 'Bo'" in err
    for part in (
        "2 (proved minimal)",
        "highest possible: 13",
        "gives up 8",
        "--efficient",
        "Ann → Bo",
    ):
        assert part in out


def test_json_loses_no_digit(shell, saved):
    path = saved(f"{2**70 + 1},1/3\n{2**70 + 1},1/3\n")
    document = json.loads(shell("solve", path, "--json")[1])
    assert document["total"] == document["lower_bound"] == f"{3 * 2**70 + 2}/3"
    assert (document["optimal"], document["method"]) == (True, "window")


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_check_accepts_what_solve_saved(shell, saved, tmp_path, ending):
    table, outcome = saved(TABLE), tmp_path / f"outcome.{ending}"
    shell("solve", table, "-o", outcome)
    assert shell("check", table, outcome)[:2] == (0, "Envy-free, with a total subsidy of 2\n")


@pytest.mark.parametrize(("key", "value"), [("subsidy", 0), ("house", "cellar")])
def test_check_fails_on_an_edited_outcome(shell, saved, key, value):
    document = json.loads(shell("solve", saved(TABLE), "--json")[1])
    assert shell("check", saved(json.dumps(document), "out.json"))[0] == 0
    document["assignments"][0][key] = value
    status, out, _ = shell("check", saved(json.dumps(document), "out.json"))
    assert status == 1 and "Not envy-free" in out


def test_a_bad_file_gets_one_line(shell, saved, tmp_path):
    status, out, err = shell("solve", saved(TABLE.replace("4", "")))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert all(part in err for part in ("table.csv", "line 3", "'Bo'", "'cellar'", "--missing"))
    for arguments in (
        ["solve", tmp_path],
        ["solve", "absent.csv"],
        ["solve"],
        ["generate", "x", 1, 1],
    ):
        status, _, err = shell(*arguments)
        assert (status, err.count("\n")) == (2, 1)


def test_generate_pipes_into_solve(shell, monkeypatch):
    monkeypatch.setattr(
        "sys.stdin", io.StringIO(shell("generate", "ratings", 5, 7, "--seed", 4)[1])
    )
    total = json.loads(shell("solve", "-", "--json")[1])["total"]
    assert total == hg.solve(hg.generate.ratings(5, 7, seed=4)).total


def test_reading_options_are_flags(shell, saved):
    path = saved("When,Who,x,y\n2026-01-02 10:00,Ann,yes,no\n2026-01-02 11:00,Bo,yes,\n")
    options = [
        "--label-column",
        "who",
        "--skip-columns",
        "when",
        "--words",
        "yes=3,no=1",
        "--missing",
        "0",
    ]
    assert json.loads(shell("solve", path, "--json", *options)[1])["total"] == 2
    assert (
        json.loads(shell("solve", path, "--json", "--house-counts", "x=2", *options)[1])["total"]
        == 0
    )


def test_rankings_are_paid_in_points(shell, saved):
    path = saved("# NUMBER ALTERNATIVES: 2\n2: 1,2\n", "votes.soc")
    assert "1 Borda points" in shell("solve", path)[1]
    assert "4 points (scores 5, 1)" in shell("solve", path, "--scoring", "5,1")[1]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_console_without_our_symbols_gets_them_spelt_out(encoding):
    command = [sys.executable, "-m", "housegraph", "reduce", "cycle:5", "--table", "--symbolic"]
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    run = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert b"|T| <= k" in run.stdout and b"|V|^4" in run.stdout and b"|V|^-3" in run.stdout
    assert b"\\" not in run.stdout + run.stderr
