import ast
import json
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import brute_force as brute
import highspy
import networkx as nx
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from places import RELEASED
from proofs import holds, numbers_in

import housegraph as hg
from housegraph.certificates import _certify, checker

SAMPLE = RELEASED / "certificate-1.jsonl"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("proofs")


def certified(instance, folder, **options):
    solution = hg.solve(instance, **options)
    hg.certify(solution, folder / "proof")
    report = hg.check_certificate(folder / "proof", instance)
    assert report and report.total == solution.total, report
    return [json.loads(line) for line in (folder / "proof").read_text("utf-8").splitlines()]


@given(brute.instances())
def test_every_small_instance_is_certified(folder, instance):
    certified(instance, folder)


@pytest.mark.parametrize("family", hg.generate.FAMILIES)
def test_instances_beyond_brute_force_are_certified(folder, family):
    for seed in range(30):
        n = 6 + seed % 5
        instance = hg.generate.FAMILIES[family](n, n + seed % 4, seed=seed)
        if seed % 2:
            barred = {
                (a, h): -float("inf")
                for a, h in zip(instance.agents, instance.houses[1:], strict=False)
            }
            instance = instance.replace(barred, agent_counts=1 + seed % 3, house_counts=3)
        certified(instance, folder)


def test_any_numbers_and_methods_are_certified(folder):
    certified(hg.Instance([[10**40, 1, 0], [10**40, 0, 7 * 10**39], [10**40, 3, 0]]), folder)
    certified(hg.Instance([[0.1, 0.7], [0.2, 0.9]]), folder, method="subsets")
    assert hg.check_certificate(folder / "proof").total == 0.6
    certified(hg.reduction.from_graph(nx.cycle_graph(5)).instance, folder)
    assert "another instance" in hg.check_certificate(folder / "proof", [[1]]).reason


@given(brute.instances(), st.randoms(use_true_random=False))
def test_no_proof_passes_for_a_total_that_is_too_high(folder, instance, random):
    """The search's own trace at that total, with its last node closed by force, and mutated."""
    least = hg.solve(instance).total
    dearer = next((each for each in hg.analysis.outcomes(instance) if each.total > least), None)
    rows = [row._replace(subsidy=row.subsidy + 1) for row in hg.solve(instance).assignments]
    dearer = dearer or hg.Outcome(instance, rows)
    claim, trace = list(_certify._claim(dearer)), []
    with pytest.raises(hg.InvalidInput, match="there is a cheaper outcome"):
        trace.extend(_certify.refutation(instance, dearer._total, _certify.Run()))
    trace += [["refuted"]] * (
        1 + sum({"split": 1, "peak": 1, "refuted": -1}.get(x[0], 0) for x in trace)
    )
    honest = certified(instance, folder)[len(claim) :]
    for proof in (trace, honest):
        assert not holds(claim + proof)
        for _ in range(20):
            changed = json.loads(json.dumps(proof))
            if spots := list(numbers_in(changed)):
                for owner, at in random.choices(spots, k=random.randint(1, 3)):
                    owner[at] += random.choice([-100, -2, -1, 1, 2, 100])
            assert not holds(claim + changed)


def test_a_damaged_proof_fails(folder):
    instance = hg.generate.correlated(8, 12, seed=5)
    lines = certified(instance, folder)
    assert holds(lines) and any(line[0] == "split" for line in lines[1:])
    assert not any(holds(lines[:end]) for end in range(len(lines))) and not holds(
        lines + lines[-1:]
    )
    for at, line in enumerate(lines[10:], 10):
        if line[0] in ("split", "refuted"):
            assert not holds(lines[:at] + lines[at + 1 :])
    no_duals = [["bound", [0] * 12] if x[0] == "bound" else x for x in lines[10:]]
    assert not holds(lines[:10] + no_duals)
    assert not holds([lines[0] | {"total": lines[0]["total"] + 1}, *lines[1:]])
    false_claims = 0
    for i in range(8):
        for h in range(12):
            changed = json.loads(json.dumps(lines))
            changed[1 + i][h] += 150 if (i + h) % 2 else -150
            false = hg.solve(changed[1:9]).total != lines[0]["total"]
            assert not (false and holds(changed))
            false_claims += false
    assert false_claims > 10


@pytest.mark.parametrize(
    "junk",
    [
        "",
        "{",
        "[" * 10**5,
        "3",
        "null",
        '["split"]',
        '["bound",{}]',
        '["descend",[1]]',
        "[[]]",
        "9" * 5000,
    ],
)
def test_a_malformed_line_is_named(junk, tmp_path):
    lines = SAMPLE.read_text("utf-8").splitlines()
    for at in range(7):
        (tmp_path / "proof").write_text("\n".join([*lines[:at], junk, *lines[at + 1 :]]))
        assert hg.check_certificate(tmp_path / "proof").reason.startswith(f"line {at + 1}: ")


@pytest.mark.parametrize(("name", "total"), [("1", Fraction(40, 3)), ("2", 9), ("2-window", 7)])
def test_released_certificates_still_pass(name, total):
    report = hg.check_certificate(SAMPLE.with_name(f"certificate-{name}.jsonl"))
    assert report and report.total == total


def test_an_oversized_line_is_refused(monkeypatch):
    monkeypatch.setattr(checker, "MOST_LINE", 50)
    assert hg.check_certificate(SAMPLE).reason == "line 1: the line is too long"


def test_the_checker_stands_alone(tmp_path):
    text = Path(checker.__file__).read_text("utf-8")
    nodes = [x for x in ast.walk(ast.parse(text)) if isinstance(x, ast.Import | ast.ImportFrom)]
    modules = {getattr(node, "module", None) or node.names[0].name for node in nodes}
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names
    (tmp_path / "checker.py").write_text(text, "utf-8")
    for file, status in ((SAMPLE, 0), (__file__, 1)):
        command = [sys.executable, "-I", "-S", tmp_path / "checker.py", file]
        assert subprocess.run(command, capture_output=True).returncode == status
    assert hg.check_certificate(SAMPLE).total == Fraction(40, 3)


def test_what_cannot_be_certified_writes_nothing(tmp_path):
    hard = hg.generate.correlated(12, 18, seed=0)
    for options in (
        {"objective": "largest"},
        {"efficient": True},
        {"time_limit": 0, "method": "approximate"},
    ):
        with pytest.raises(hg.NotApplicable):
            hg.certify(hg.solve(hard, **options), tmp_path / "proof")
    with pytest.raises(hg.NotApplicable, match="time limit"):
        hg.certify(hg.solve(hard), tmp_path / "proof", time_limit=0)
    assert not list(tmp_path.iterdir())


def test_a_file_only_claims(tmp_path, shell):
    path = tmp_path / "outcome.json"
    hg.write_outcome(hg.solve([[9, 5, 4], [9, 4, 5]], efficient=True), path)
    path.write_text(path.read_text("utf-8").replace('"efficient": true', '"efficient": false'))
    assert "4 (the file claims it is minimal; not checked)" in str(hg.read_outcome(path))
    assert "envy-freeness only" in shell("check", path)[2]
    with pytest.raises(hg.InvalidInput, match="cheaper"):
        hg.certify(hg.read_outcome(path), tmp_path / "proof")


def optimum_of(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("form", ["prices", "levels"])
@given(data=st.data())
def test_a_written_model_has_the_same_optimum(folder, ending, form, data):
    instance = data.draw(brute.instances(values=brute.VALUES[: 2 if form == "levels" else None]))
    with warnings.catch_warnings(record=True) as too_large:
        warnings.simplefilter("always")
        hg.write_model(instance, path := folder / f"model.{ending}", form)
    assume(not too_large)
    assert optimum_of(path) == pytest.approx(float(hg.solve(instance).total), abs=1e-4)


def test_labels_and_large_numbers_in_models(tmp_path):
    instance = hg.Instance([[5, 0], [7, 1]], agents=["End\nZoë", "* 1e5"])
    for name in ("a.lp", "a.mps"):
        hg.write_model(instance, tmp_path / name)
        assert optimum_of(tmp_path / name) == pytest.approx(5)
        assert 'agent 2: "* 1e5"' in (tmp_path / name).read_text("ascii")
    with pytest.warns(hg.HousegraphWarning, match="floating point"):
        hg.write_model([[10**9, 0], [1, 0]], tmp_path / "a.lp")


def test_the_shell_writes_and_checks_certificates(shell, saved, tmp_path):
    table, proof = saved("agent,x,y\nA,3,1\nB,7,0\n"), tmp_path / "proof"
    assert shell("solve", table, "--certificate", proof, "--model", tmp_path / "m.lp")[0] == 0
    assert optimum_of(tmp_path / "m.lp") == pytest.approx(2)
    assert shell("check", proof)[0] == shell("check", table, proof)[0] == 0
    for more in ([], ["--recipe", "clique", "-k", "2"]):
        assert shell("reduce", "cycle:4", "--certificate", proof, *more)[0] == 0
        assert (shell("check", proof)[0], shell("check", table, proof)[0]) == (0, 1)
