"""The search's engines one by one, compiled and interpreted, and its behaviour over time."""

import _thread
import os
import subprocess
import sys
import threading
from itertools import count

import brute_force as brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import housegraph as hg
from housegraph.solvers import _compiler, _engine
from housegraph.solvers._engine import Engine
from housegraph.solvers._kernels import leave_out
from housegraph.solvers._run import Run
from housegraph.solvers._types import Types


@pytest.fixture(scope="module", autouse=True)
def compiled_kernels():
    hg.solve(hg.generate.correlated(25, 30, seed=0), progress=False)
    assert len(_compiler._loaded) == 2


def interpret(patch):
    patch.setattr(_compiler, "compiled", lambda *arguments: None)


def explored(instance, budget, penalised, needed_welfare=-1):
    """The least total within a budget by the tree alone, with no incumbent to lean on."""
    types = Types(instance)
    with Engine(types, Run()) as engine:
        engine.needed_welfare = needed_welfare
        penalised = penalised and engine.can_penalise
        steps = int(budget * instance._scale) // types.step
        engine.explore(engine.root(steps, penalised=penalised), steps, penalised=penalised)
    if engine.best is None or engine.best.total > steps:
        return None
    return instance._number(engine.best.total * types.step)


@pytest.mark.parametrize("engine", ["plain", "penalised", "segments", "compiled"])
@given(instance=brute.instances())
def test_each_engine_finds_the_optimum_within_the_tightest_budget(engine, instance):
    best = brute.optimum(brute.outcomes(brute.expanded(instance)))
    with pytest.MonkeyPatch.context() as patch:
        if engine != "compiled":
            interpret(patch)
        patch.setattr(leave_out, "UNDECIDED_PER_EMPTY", 0 if engine == "segments" else 12)
        for budget in (best, 2 * best + 5):
            assert explored(instance, budget, engine in ("penalised", "compiled")) == best


@settings(max_examples=settings().max_examples // 2)
@given(
    family=st.sampled_from(list(hg.generate.FAMILIES.values())),
    shape=st.sampled_from([(5, 9), (6, 10), (7, 10), (8, 11), (14, 15), (24, 26)]),
    counts=st.booleans(),
    seed=st.integers(0, 10**6),
)
def test_larger_instances_against_subsets(family, shape, counts, seed):
    instance = family(*shape, seed=seed)
    if counts and shape[0] < 10:
        source = np.random.default_rng(seed)
        supply, capacity = source.integers(1, 3, shape[0]), source.integers(1, 3, shape[1])
        capacity[0] += max(0, supply.sum() + 2 - capacity.sum())
        instance = hg.Instance(instance, agent_counts=supply, house_counts=capacity)
    best = hg.solve(instance, method="subsets", progress=False).total
    assert hg.solve(instance, method="search").total == best
    for penalised in (False, True):
        assert explored(instance, best, penalised) == best
        assert explored(instance, best + best // 3 + 1, penalised) == best


@pytest.mark.parametrize("family", ["uniform", "correlated", "ratings", "rankings", "euclidean"])
def test_the_two_bounds_agree_beyond_enumeration(family):
    for seed in range(settings().max_examples // 15):
        instance = hg.generate.FAMILIES[family](18, 27, seed=seed)
        best = hg.solve(instance).total
        assert explored(instance, best, False) == explored(instance, best, True) == best


def test_compiled_and_interpreted_give_the_same_outcome(monkeypatch):
    instances = [hg.generate.correlated(9, 14, seed=seed) for seed in range(4)]
    compiled = [hg.solve(instance) for instance in instances]
    interpret(monkeypatch)
    assert [hg.solve(instance) for instance in instances] == compiled


@pytest.mark.parametrize("factor", [10**9, 10**11, 10**12, 10**13, 2**62, 10**400], ids=range(6))
def test_large_numbers_never_overflow(factor):
    table = np.array(hg.generate.correlated(6, 10, seed=2).utilities, dtype=object)
    instance = hg.Instance(table * factor + table % 7)
    best = hg.solve(instance, method="subsets").total
    assert hg.solve(instance).total == explored(instance, best, True) == best


def test_duplicates_of_a_plain_matrix_are_merged():
    rooms = hg.Instance([[9, 4, 0], [7, 6, 1]], agent_counts=[30, 25], house_counts=[20, 40, 40])
    assert Types(rooms.expand()).utility.shape == (2, 3)
    assert hg.solve(rooms.expand()).total == hg.solve(rooms, method="subsets").total


def test_time_limit_gives_an_outcome_and_a_bound(capsys):
    solution = hg.solve(hg.generate.correlated(80, 120, seed=0), time_limit=0.3, progress=True)
    assert hg.check(solution) and 0 < solution.lower_bound < solution.total
    assert (solution.optimal, solution.stopped) == (False, "time limit")
    assert "lower bound" in capsys.readouterr().err


def test_a_stopped_round_proves_nothing(stop_at_round):
    instance = hg.generate.correlated(14, 21, seed=0)
    best = hg.solve(instance).total
    for last in count():
        rounds = stop_at_round(last)
        solution = hg.solve(instance)
        assert solution.lower_bound <= best <= solution.total
        assert solution.optimal == (next(rounds) <= last)
        if solution.optimal:
            break
    assert last > 3


@pytest.mark.parametrize("large", [1, _engine.LARGE_CELLS])
def test_ctrl_c_gives_an_outcome_and_a_bound(monkeypatch, large):
    monkeypatch.setattr(_engine, "LARGE_CELLS", large)
    instance = hg.generate.correlated(80, 120, seed=0)
    threading.Timer(0.5, _thread.interrupt_main).start()
    solution = hg.solve(instance, time_limit=60)
    assert hg.check(solution) and (solution.optimal, solution.stopped) == (False, "interrupt")


def test_a_small_instance_never_compiles(tmp_path):
    code = "import housegraph as hg; print(hg.solve(hg.generate.correlated(8, 12, seed=0)).optimal)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert (run.stdout, run.stderr) == ("True\n", "") and not list(tmp_path.rglob("*.nbc"))


def test_known_answers(data, expected):
    for name, known in expected["benchmark"].items():
        solution = hg.solve(hg.read_instance(data / "benchmark" / name))
        assert solution.optimal and known["total"] in (None, solution.total), name
    for folder in ("tables", "preflib"):
        for name, known in expected[folder].items():
            counts = known.get("house_counts") and data / folder / known["house_counts"]
            scoring = known.get("scoring", "borda")
            instance = hg.read_instance(data / folder / name, scoring=scoring, house_counts=counts)
            solution = hg.solve(instance)
            assert solution.optimal and solution.total == known["total"], name
            if "max_welfare" in known:
                assert hg.max_welfare(instance) == known["max_welfare"], name
            if "total_at_max_welfare" in known:
                assert hg.solve(instance, efficient=True).total == known["total_at_max_welfare"]
                largest = hg.solve(instance, objective="largest").largest
                assert largest == known["smallest_largest_subsidy"], name
