"""Every public function and command honours each feature, or refuses it by name."""

import inspect
import io
import re
from pathlib import Path

import networkx as nx
import pytest
from test_docstrings import FUNCTIONS, METHODS

import housegraph as hg
from housegraph import analysis, draw
from housegraph._cli import COMMANDS
from housegraph.model import _features

pytestmark = pytest.mark.usefixtures("figures_close")

# All want h1, but nobody sees a3. With the network the least total is 1, and without it 9.
TABLE = [[5, 1, 0], [5, 1, 0], [5, 1, 0]]
NETWORK = hg.Instance(TABLE, network=[("a1", "a2")])
HOUSES = ["h3", "h2", "h1"]
OUTCOME = hg.Outcome(NETWORK, HOUSES, [1, 0, 0])


def says(figure):
    axes = getattr(figure, "axes", figure)
    axes = axes if isinstance(axes, list) else [axes]
    return " ".join(text.get_text() for each in axes for text in each.texts)


def written(write, subject, folder, name):
    write(subject, folder / name)
    return folder / name


def plain_certificate(folder):
    return written(hg.certify, hg.solve(TABLE), folder, "proof.jsonl")


HONOURS = {
    "solve": lambda _: hg.solve(NETWORK).total == 1,
    "least_envy": lambda _: hg.least_envy(NETWORK).envy == 1,
    "measure_envy": lambda _: hg.measure_envy(NETWORK, HOUSES, measure="amount") == 1,
    "check": lambda _: hg.check(OUTCOME).ok and not hg.check(NETWORK, HOUSES),
    "explain": lambda _: [chain.subsidy for chain in hg.explain(OUTCOME).values()] == [1, 0, 0],
    "envy_graph": lambda _: set(hg.envy_graph(OUTCOME).edges) == {("a1", "a2"), ("a2", "a1")},
    "minimal_subsidy": lambda _: hg.minimal_subsidy(NETWORK, HOUSES) == OUTCOME,
    "is_envy_freeable": lambda _: hg.is_envy_freeable(
        hg.Instance([[0, 1], [1, 0]], network=nx.DiGraph([(0, 1)])), ["h1", "h2"]
    ),
    "write_instance": lambda at: (
        hg.read_instance(written(hg.write_instance, NETWORK, at, "x.json")) == NETWORK
    ),
    "write_outcome": lambda at: (
        hg.read_outcome(written(hg.write_outcome, OUTCOME, at, "x.json")) == OUTCOME
    ),
    "read_outcome": lambda at: (
        hg.read_outcome(written(hg.write_outcome, OUTCOME, at, "x.csv"), NETWORK) == OUTCOME
    ),
    "read_instance": lambda at: (
        hg.read_instance(written(hg.write_instance, TABLE, at, "x.csv"), network=[(0, 1)])
        == NETWORK
    ),
    "write_roster": lambda at: (
        "a1,h3,0,1" in written(hg.write_roster, OUTCOME, at, "x.csv").read_text("utf-8")
    ),
    "check_certificate": lambda at: (
        "network" in hg.check_certificate(plain_certificate(at), NETWORK).reason
    ),
    "explore": lambda _: hg.explore(NETWORK).outcome.total == 1,
    "analysis.minimum_subsidy": lambda _: analysis.minimum_subsidy(NETWORK) == 1,
    "analysis.best_within_budget": lambda _: analysis.best_within_budget(NETWORK, 5).total == 1,
    "analysis.frontier": lambda _: analysis.frontier(NETWORK).values == [1],
    "analysis.optima": lambda _: len(list(analysis.optima(NETWORK))) == 2,
    "analysis.outcomes": lambda _: [x.total for x in analysis.outcomes(NETWORK)][1:3] == [1, 4],
    "analysis.sensitivity": lambda _: analysis.sensitivity(NETWORK, "a1", "h1", [5])[0].total == 1,
    "draw.frontier": lambda _: draw.frontier(NETWORK).lines[0].get_xdata()[0] == 1,
    "draw.bipartite": lambda _: "subsidy 1" in says(draw.bipartite(NETWORK, HOUSES)),
    "draw.utilities": lambda _: "subsidy 1" in says(draw.utilities(NETWORK, HOUSES)),
    "draw.cohort": lambda _: "subsidy 1." in says(draw.cohort(NETWORK, HOUSES)),
    "draw.network": lambda _: "+1" in says(draw.network(OUTCOME)),
    "draw.envy_graph": lambda _: "5" not in says(draw.envy_graph(OUTCOME, arcs="all")),
    "draw.before_and_after": lambda _: "nobody envies" in says(draw.before_and_after(OUTCOME)),
    # Welfare does not depend on who sees whom.
    "max_welfare": lambda _: hg.max_welfare(NETWORK) == 6,
    "max_weight_matching": lambda _: len(hg.max_weight_matching(NETWORK)) == 3,
    "max_weight_matchings": lambda _: len(list(hg.max_weight_matchings(NETWORK))) == 6,
    "analysis.is_pareto_efficient": lambda _: analysis.is_pareto_efficient(OUTCOME).ok,
}
INDEPENDENT = {
    "read_outcome",
    "max_welfare",
    "max_weight_matching",
    "max_weight_matchings",
    "analysis.is_pareto_efficient",
}

REFUSES = {
    "envy_free_allocation": lambda x, _: hg.envy_free_allocation(x),
    "window_costs": lambda x, _: hg.window_costs(x),
    "certify": lambda x, at: hg.certify(hg.solve(x), at / "proof.jsonl"),
    "write_model": lambda x, at: hg.write_model(x, at / "x.lp"),
    "analysis.approximation_ratio": lambda x, _: analysis.approximation_ratio(x),
    "analysis.divide_rent": lambda x, _: analysis.divide_rent(x, 100),
    "analysis.find_manipulation": lambda x, _: analysis.find_manipulation(x, "a1"),
    "analysis.misreports": lambda x, _: analysis.misreports(x, "a1"),
    "analysis.needs_no_subsidy": lambda x, _: analysis.needs_no_subsidy(x),
    "analysis.subsidy_bound": lambda x, _: analysis.subsidy_bound(x),
    "analysis.truthful_outcome": lambda x, _: analysis.truthful_outcome(x, 9),
    "draw.window": lambda x, _: draw.window(x),
    "draw.to_latex": lambda x, _: draw.to_latex(x),
    "draw.save": lambda x, at: draw.save(x, at / "x.tex"),
    "draw.reduction": lambda x, _: draw.reduction(nx.path_graph(3), outcome=hg.solve(x)),
    "Instance.to_networkx": lambda x, _: x.to_networkx(),
    "Instance.to_igraph": lambda x, _: x.to_igraph(),
}

# Without weights nobody is paid. With them, a2 needs twice as much as a1 has.
EVEN = [[6, 6, 6], [6, 6, 6]]
WEIGHTED = hg.Instance(EVEN, weights=[1, 2])
TWO = ["h1", "h2"]
PAID = hg.Outcome(WEIGHTED, TWO, [0, 6])

HONOURS_WEIGHTS = {
    "solve": lambda _: hg.solve(WEIGHTED).subsidy == {"a1": 0, "a2": 6},
    "least_envy": lambda _: hg.least_envy(WEIGHTED, "amount").envy == 3,
    "measure_envy": lambda _: hg.measure_envy(WEIGHTED, TWO, measure="amount") == 3,
    "check": lambda _: hg.check(PAID).ok and not hg.check(WEIGHTED, TWO),
    "explain": lambda _: [chain.subsidy for chain in hg.explain(PAID).values()] == [0, 6],
    "envy_graph": lambda _: hg.envy_graph(PAID)["a2"]["a1"]["weight"] == 3,
    "minimal_subsidy": lambda _: hg.minimal_subsidy(WEIGHTED, TWO) == PAID,
    "is_envy_freeable": lambda _: (
        not hg.is_envy_freeable(hg.Instance([[1, 1], [2, 2]], weights=[1, 2]), TWO)
    ),
    "write_instance": lambda at: (
        hg.read_instance(written(hg.write_instance, WEIGHTED, at, "x.json")) == WEIGHTED
    ),
    "write_outcome": lambda at: (
        hg.read_outcome(written(hg.write_outcome, PAID, at, "x.json")) == PAID
    ),
    "read_outcome": lambda at: (
        hg.read_outcome(written(hg.write_outcome, PAID, at, "x.csv"), WEIGHTED) == PAID
    ),
    "read_instance": lambda _: (
        hg.read_instance(io.StringIO("1,6,6,6\n2,6,6,6"), weight_column=1) == WEIGHTED
    ),
    "write_roster": lambda at: (
        "a2,h2,2,6,6" in written(hg.write_roster, PAID, at, "x.csv").read_text("utf-8")
    ),
    "check_certificate": lambda at: (
        "weights"
        in hg.check_certificate(written(hg.certify, hg.solve(EVEN), at, "x.jsonl"), WEIGHTED).reason
    ),
    "explore": lambda _: hg.explore(WEIGHTED).outcome.total == 6,
    "analysis.minimum_subsidy": lambda _: analysis.minimum_subsidy(WEIGHTED) == 6,
    "analysis.best_within_budget": lambda _: analysis.best_within_budget(WEIGHTED, 5) is None,
    "analysis.frontier": lambda _: analysis.frontier(WEIGHTED).values == [6],
    "analysis.optima": lambda _: [x.total for x in analysis.optima(WEIGHTED)] == [6] * 6,
    "analysis.outcomes": lambda _: {x.total for x in analysis.outcomes(WEIGHTED)} == {6},
    "analysis.sensitivity": lambda _: analysis.sensitivity(WEIGHTED, "a2", "h1", [8])[0].total == 4,
    "draw.frontier": lambda _: draw.frontier(WEIGHTED).lines[0].get_xdata()[0] == 6,
    "draw.bipartite": lambda _: "a2 (w=2)" in says(draw.bipartite(PAID)),
    "draw.utilities": lambda _: "subsidy 6. Envy is per" in says(draw.utilities(WEIGHTED, TWO)),
    "draw.cohort": lambda _: "subsidy 6. Envy is per" in says(draw.cohort(WEIGHTED, TWO)),
    "draw.network": lambda _: "3" in says(draw.network(PAID)).split(),
    "draw.envy_graph": lambda _: "3" in says(draw.envy_graph(PAID)).split(),
    "draw.before_and_after": lambda _: "nobody envies" in says(draw.before_and_after(PAID)),
    "draw.to_latex": lambda _: "a2 & $2$ & $6$" in draw.to_latex(WEIGHTED),
    "draw.save": lambda at: (
        "& weight &" in written(draw.save, WEIGHTED, at, "x.tex").read_text("utf-8")
    ),
    # Welfare is a plain sum.
    "max_welfare": lambda _: hg.max_welfare(WEIGHTED) == 12,
    "max_weight_matching": lambda _: len(hg.max_weight_matching(WEIGHTED)) == 2,
    "max_weight_matchings": lambda _: len(list(hg.max_weight_matchings(WEIGHTED))) == 6,
    "analysis.is_pareto_efficient": lambda _: analysis.is_pareto_efficient(PAID).ok,
}
CHECKS = {"network": HONOURS, "weights": HONOURS_WEIGHTS}
INSTANCES = {"network": NETWORK, "weights": WEIGHTED}


@pytest.mark.parametrize("feature", [each.name for each in _features.FEATURES])
def test_every_function_that_can_get_an_instance_is_listed(feature):
    takes_one = re.compile(r"(?<!\[)\b(InstanceLike|Instance|Outcome|Solution|Displayed|Network)\b")
    names = {
        name.removeprefix("housegraph.")
        for name, function in FUNCTIONS.items()
        for parameter in inspect.signature(function).parameters.values()
        if takes_one.search(str(parameter.annotation).replace("[[", "["))
        and "Callable" not in str(parameter.annotation)
    }
    assert len(names) > 40 and names - set(CHECKS[feature]) - set(REFUSES) == set()
    methods = {name.rpartition(".")[2] for name in METHODS if ".Instance." in name}
    makers = {"from_igraph", "from_networkx", "from_rankings"}
    about_utilities = {"utility", "to_dataframe", "to_text"}
    keepers = {"expand", "normalised", "replace", "without"}
    assert methods == makers | about_utilities | keepers | {"to_igraph", "to_networkx"}


@pytest.mark.parametrize(("feature", "name"), [(x, name) for x in CHECKS for name in CHECKS[x]])
def test_it_honours_a_feature(feature, name, tmp_path):
    assert CHECKS[feature][name](tmp_path)


@pytest.mark.parametrize(
    ("feature", "name"), [(x, name) for x in CHECKS for name in REFUSES if name not in CHECKS[x]]
)
def test_it_refuses_a_feature(feature, name, tmp_path):
    with pytest.raises(hg.InvalidInput, match=f"{feature}|not an outcome of the red") as caught:
        REFUSES[name](INSTANCES[feature], tmp_path)
    called = re.match(r"(?:.*: )?(\w+)\(\) needs (everybody|agents)", str(caught.value))
    assert called is None or name.endswith(called[1])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", sorted((HONOURS | REFUSES).keys() - INDEPENDENT))
def test_a_new_feature_is_refused_everywhere(name, tmp_path, monkeypatch):
    """Nobody has adapted any function to this feature, which every instance with a network has."""
    new = _features.NETWORK._replace(name="moods", noun="moods")
    monkeypatch.setattr(_features, "FEATURES", [new, *_features.FEATURES])
    if name == "check_certificate":
        assert "moods" in hg.check_certificate(plain_certificate(tmp_path), NETWORK).reason
        return
    with pytest.raises(hg.InvalidInput, match="moods|not an outcome of|table cannot hold"):
        HONOURS[name](tmp_path) if name in HONOURS else REFUSES[name](NETWORK, tmp_path)


def test_an_instance_keeps_its_network():
    seats = hg.Instance(NETWORK, house_counts=2)
    for made in (seats, seats.expand(), NETWORK.normalised(), NETWORK.replace({("a1", "h1"): 7})):
        assert list(made.network.edges) == [("a1", "a2")]
    assert list(NETWORK.without("a1").network) == ["a2", "a3"]
    assert NETWORK.without("a3").network is None  # the two who are left see each other
    assert NETWORK.without(network=True) == hg.Instance(TABLE) != NETWORK
    assert "3 houses, a network of 1 edge" in str(NETWORK) and nx.is_frozen(NETWORK.network)


def test_the_commands(shell, saved, tmp_path):
    table = written(hg.write_instance, TABLE, tmp_path, "table.csv")
    given = [table, "--network", saved("a1,a2\n", "network.csv")]
    outcome, picture = tmp_path / "outcome.json", tmp_path / "x.svg"
    assert "Total subsidy:   1 (proved" in shell("solve", *given, "-o", outcome)[1]
    assert "Envious agents: 1 (proved" in shell("solve", *given, "--least-envy", "envious")[1]
    assert shell("check", outcome)[0] == shell("check", table, outcome, *given[1:])[0] == 0
    assert shell("check", table, outcome)[0] == 1
    assert shell("draw", *given, "-o", picture)[0] == 0
    assert "2 optima" in shell("solve", *given, "--all")[1]
    refused = [
        ["rent", *given, "--rent", 9],
        ["solve", *given, "--certificate", tmp_path / "proof"],
        ["solve", *given, "--model", tmp_path / "x.lp"],
        ["check", outcome, *given[1:]],
        ["draw", outcome, *given[1:], "-o", picture],
    ]
    for arguments in refused:
        status, _, errors = shell(*arguments)
        assert status == 2 and "network" in errors.splitlines()[-1], (arguments, errors)
    reads_no_instance = {"reduce", "sweep", "generate", "preview"}
    assert set(COMMANDS) == {"solve", "check", "draw", "rent"} | reads_no_instance


def test_only_the_model_touches_the_insides_of_instances_and_outcomes():
    insides = {name for name in [*dir(hg.solve(TABLE)), *dir(NETWORK)] if re.match("_[a-z]", name)}
    insides -= {"_printout", "_header_and_rows", "_repr_html_"}  # every table has these
    touch = re.compile(rf"(?<!\bself)(?<!model)(?<!\.)\.({'|'.join(insides)})\b(?! import)")
    package = Path(hg.__file__).parent
    for path in package.rglob("*.py"):
        assert path.parent.name == "model" or not touch.findall(path.read_text("utf-8")), path
