import json
import os
import signal
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from housegraph._cli import main
from housegraph.solvers._search import loading
from housegraph.solvers._search.core.search import Search

# HOUSEGRAPH_EXAMPLES=5000 makes the same tests a long comparison.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("HOUSEGRAPH_EXAMPLES", 60)),
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")
# A job that a shell starts in the background ignores Ctrl-C, and so would its children.
signal.signal(signal.SIGINT, signal.default_int_handler)
os.environ["MPLBACKEND"] = "Agg"
os.environ["HOUSEGRAPH_WORKERS"] = "2"  # with more, a tie may be broken otherwise


@pytest.fixture(scope="session")
def compiled():
    """For tests that would take hours interpreted."""
    return loading.compiled() or pytest.skip("the search is not compiled")


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("HOUSEGRAPH_DATA"):
        pytest.skip("HOUSEGRAPH_DATA names no folder of data")
    return Path(os.environ["HOUSEGRAPH_DATA"])


@pytest.fixture(scope="session")
def expected(data):
    return json.loads((data / "expected.json").read_text("utf-8"))


@pytest.fixture
def shell(capsys):
    """Runs the command line, and returns its status, output and errors."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def stop_at_round(monkeypatch):
    """Makes the time run out in the given round of the search. Returns a count of the rounds."""
    run_round = Search.run_round

    def stop(last):
        rounds = count()

        def halting(search, *jobs):
            if next(rounds) == last:
                search.pool.halt()
            return run_round(search, *jobs)

        monkeypatch.setattr(Search, "run_round", halting)
        return rounds

    return stop


@pytest.fixture
def saved(tmp_path):
    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def figures_close():
    """Closes the figures afterwards, and checks that matplotlib's settings are as before."""
    from matplotlib import pyplot, rcParams

    before = dict(rcParams)
    yield
    pyplot.close("all")
    assert dict(rcParams) == before
