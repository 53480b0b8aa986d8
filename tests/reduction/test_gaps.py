"""Recipes with a gap, and the one from Red-Blue Set Cover."""

from dataclasses import replace
from itertools import chain, combinations

import brute_force as brute
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph.model._objectives import OBJECTIVES
from housegraph.reduction import RECIPES, Recipe, find_counterexample, problems, sweep, verify
from housegraph.reduction._checking import allocations, findings
from housegraph.solvers._run import Run
from housegraph.solvers._solve import minimise

RED_BLUE = RECIPES["red-blue"]
SOURCE = {"S1": {"p", "q", "x"}, "S2": {"q", "y"}, "S3": {"p", "y", "z"}}, {"x", "y", "z"}
SOURCES = st.tuples(
    st.lists(st.sets(st.integers(0, 5)), min_size=1, max_size=4), st.sets(st.integers(0, 5))
).filter(lambda source: set().union(*source[0]) - source[1])


def fewest_red(sets, red):
    choices = chain.from_iterable(combinations(sets, size) for size in range(len(sets) + 1))
    unions = [set().union(*each) for each in choices]
    return min(len(each & red) for each in unions if each >= unions[-1] - red)


def with_gap(change, **others):
    def build(source, k):
        instance, gap = RED_BLUE.build(source, k)
        return instance, change(*gap)

    return replace(RED_BLUE, build=build, **others)


@given(SOURCES)
def test_the_oracle_and_the_two_bounds(source):
    sets, red = source
    rho, blue_seats = fewest_red(sets, red), sum(len(each - red) for each in sets)
    for k in range(len(red) + 1):
        found = problems.red_blue_set_cover.find(source, k)
        assert (found is not None) == (k >= rho)
        assert found is None or problems.red_blue_set_cover.accepts(source, k, found)
    instance, _ = RED_BLUE.build(source, 0)
    assert {x for row in instance.utilities for x in row} <= {0, 1, 2}
    assert (2 * rho - 1) * blue_seats <= hg.solve(instance).total <= 2 * rho * blue_seats


def test_small_sources_pass(compiled, tmp_path, figures_close):
    rows = sweep(5, recipe="red-blue", csv=tmp_path / "x.csv")
    assert rows.ok and len(rows) > 50
    assert sweep(5, recipe="red-blue", csv=tmp_path / "x.csv", resume=True).taken_over == len(rows)
    assert hg.draw.sweep(rows).get_legend().get_texts()[0].get_text() == f"{len(rows)} ok"
    other = with_gap(lambda yes, no: (yes, no + 1))
    with pytest.raises(hg.InvalidInput, match="another gadget or recipe"):
        sweep(5, recipe=other, csv=tmp_path / "x.csv", resume=True)


def test_a_report_names_the_side_that_fails():
    assert verify(SOURCE, recipe="red-blue").gaps[1] == (8, 11)
    too_low = verify(SOURCE, recipe=with_gap(lambda yes, no: (yes - 5, no)))
    assert (too_low.status, too_low.failure.direction) == ("broken", "forward")
    assert "yes is too low" in str(too_low) and "on the yes side" in str(too_low)
    too_high = find_counterexample(with_gap(lambda yes, no: (yes, 2 * no + 2)))
    assert (too_high.status, too_high.failure.direction) == ("broken", "backward")
    assert "no is too high" in str(too_high) and hg.check(too_high.failure.outcome)
    with pytest.raises(hg.InvalidInput, match=r"yes ≤ no, but build gave \(3, 0\) for k = 0"):
        verify(SOURCE, recipe=with_gap(lambda yes, no: (no, yes)))


def test_the_backward_map_gets_outcomes_between_the_thresholds():
    def only_within_yes(source, k, outcome):
        return RED_BLUE.backward(source, k, outcome) if outcome.total <= 8 * k else set()

    report = verify(SOURCE, 1, recipe=replace(RED_BLUE, backward=only_within_yes))
    assert report.status == "proof fails" and 8 < report.failure.outcome.total <= 11


@pytest.mark.parametrize("target", OBJECTIVES)
def test_any_objective_can_have_a_gap(target):
    """Without an edge in the graph the optimum is 0, and with one it is that of this table."""
    wanted = hg.Instance([[4, 0, 0]] * 3)
    least = min(brute.valued(wanted, target))[0]

    def recipe(no):
        def build(G, k):
            return wanted if G.edges else hg.Instance([[0, 0, 0]] * 3), (0, no)

        return Recipe("made up", problems.vertex_cover, build, target=target)

    for graph, no, status in (
        (nx.empty_graph(2), least, "ok"),
        (nx.path_graph(2), least - brute.Fraction(1, 2), "ok"),
        (nx.path_graph(2), least, "broken"),
    ):
        assert verify(graph, 0, recipe=recipe(no)).status == status


def test_a_gap_in_pictures_and_the_explorer(figures_close):
    texts = [x.get_text() for x in hg.draw.reduction(SOURCE, recipe="red-blue").axes[0].texts]
    assert "yes 8" in texts and "no 11" in texts and "{'" not in " ".join(texts)
    assert hg.explore(SOURCE, recipe="red-blue").outcome.total == 8


def test_the_papers_recipe_is_an_ordinary_one(compiled):
    parts = RECIPES["vertex-cover"]
    maps = {"forward": parts.forward, "backward": parts.backward, "applies": parts.applies}
    own = Recipe(parts.name, parts.problem, parts.build, **maps)
    assert own == parts
    graph = nx.bull_graph()
    assert verify(graph, recipe=own, tries=1).cases == verify(graph).cases


@given(instance=brute.networked() | brute.instances(), data=st.data())
def test_the_allocations_for_a_backward_map_are_all_there_are(instance, data):
    target = data.draw(st.sampled_from(list(OBJECTIVES.values())))
    people = [i for i, copies in instance.agent_counts.items() for _ in range(copies)]
    seats = [h for h, copies in instance.house_counts.items() for _ in range(copies)]
    values = {
        tuple(sorted(zip(people, (seats[h] for h in houses), strict=True))): value
        for value, _, houses in brute.valued(instance, target.name)
    }
    threshold = data.draw(st.sampled_from(sorted(values.values())))
    found = minimise(instance, Run(target))
    for few, work in ((10**4, 10**5), (0, 10**5), (0, 100)):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(allocations, "FEW_ALLOCATIONS", few)
            patch.setattr(allocations, "MOST_PAIRS_COMPARED", work)
            space = allocations.Space(instance, target)
            listed, are_all = space.some_within(found, threshold, findings.Effort(999, 1, 1), Run())
        keys = [
            tuple(sorted(row[:2] for row in each.assignments for _ in range(row.count)))
            for each in listed
        ]
        within = {key for key, value in values.items() if value <= threshold}
        assert len(set(keys)) == len(keys) and set(keys) <= within
        assert set(keys) == within or not are_all
        assert are_all or work == 100
