"""The widgets, driven as a user drives them."""

import html

import ipywidgets as widgets
import networkx as nx
import pytest

import housegraph as hg

TABLE = [[9, 5, 4], [9, 4, 5]]


def controls(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from controls(child)


def control(widget, description):
    (found,) = (x for x in controls(widget) if getattr(x, "description", "") == description)
    return found


def cells(widget):
    return [each for each in controls(widget) if isinstance(each, widgets.Text)]


def report(widget):
    return widget.children[-1].value


def test_it_starts_from_the_outcome_given_and_returns_to_it():
    given = hg.solve(TABLE, efficient=True)
    widget = hg.explore(given)
    assert widget.outcome is given and given.total == 4
    cells(widget)[0].value = "20"
    assert widget.instance.utilities[0] == [20, 5, 4] and widget.outcome.welfare == 25
    control(widget, "Reset").click()
    assert widget.outcome is given and cells(widget)[0].value == "9"
    overpaid = hg.Outcome(TABLE, ["h2", "h3"], [7, 7])
    assert hg.explore(overpaid).outcome == overpaid


def test_her_allocation_gets_its_least_subsidies_or_its_cycle():
    widget = hg.explore(TABLE)
    control(widget, "a1 holds").label = "h1"
    assert widget.outcome.subsidy == {"a1": 0, "a2": 4} and "total subsidy: 0" in report(widget)
    framed = [at for at, cell in enumerate(cells(widget)) if "#" in cell.layout.border]
    assert framed == [0, 5]
    control(widget, "a1 holds").label = "h3"  # which a2 gives up for h1
    control(widget, "a2 holds").label = "h2"
    assert widget.outcome is None and "cycle" in report(widget)
    control(widget, "Show the optimum").click()
    assert widget.outcome.total == 0


def test_every_question_gives_its_optimum():
    instance = hg.generate.correlated(3, 4, seed=1)
    widget = hg.explore(instance)
    menu = control(widget, "Minimise")
    for _, question in menu.options:
        menu.value = question
        if question.objective.pays:
            best = hg.solve(
                instance, objective=question.objective.name, efficient=question.efficient
            )
        else:
            best = hg.least_envy(instance, question.objective.name)
        assert widget.outcome == best


def test_edges_are_switched_and_added():
    widget = hg.explore(hg.Instance([[3, 2, 1]] * 3, network=[("a1", "a2"), ("a2", "a3")]))
    control(widget, "a1 – a2").value = False
    assert list(widget.instance.network.edges) == [("a2", "a3")] and widget.outcome.total == 1
    control(widget, "a2 – a3").value = False
    assert widget.outcome.total == 0
    ends = [x for x in controls(widget) if isinstance(x, widgets.Dropdown) and not x.description]
    ends[1].label = "a3"
    control(widget, "Add this edge").click()
    assert list(widget.instance.network.edges) == [("a1", "a3")]


def test_any_cell_of_a_large_table_can_be_reached():
    widget = hg.explore(hg.generate.binary(11, 13, seed=0))
    control(widget, "From agent").index = 1
    control(widget, "From house").index = 1
    cells(widget)[-1].value = "7"
    control(widget, "From agent").index = 0
    assert widget.instance.utility("a11", "h13") == 7 and cells(widget)[-1].value != "7"


def test_any_recipe_with_sets_of_vertices():
    widget = hg.explore(nx.bull_graph(), recipe="clique")
    assert control(widget, "k").value == 3 and hg.check(widget.outcome)
    control(widget, "0").value = False
    assert widget.outcome is None and "do not solve Clique" in report(widget)
    control(widget, "k").value = 2
    assert hg.check(widget.outcome) and widget.outcome.instance == widget.instance
    assert "image/png" in widget._repr_mimebundle_()
    with pytest.raises(hg.InvalidInput, match="not sets of vertices"):
        hg.explore(nx.path_graph(3), recipe="arrangement")


def test_an_unproved_result_is_not_taken_for_the_optimum(tmp_path):
    dear = hg.solve(TABLE, efficient=True)
    hg.write_outcome(dear, tmp_path / "claim.json")
    claim = (tmp_path / "claim.json").read_text().replace('"efficient": true', '"efficient": false')
    (tmp_path / "claim.json").write_text(claim)
    given = hg.read_outcome(tmp_path / "claim.json")
    assert given.optimal and given.total == 4 and not given.efficient
    widget = hg.explore(given)
    assert widget.outcome is given and "The optimum: <b>total subsidy: 0," in report(widget)
    control(widget, "Show the optimum").click()
    assert widget.outcome.total == 0


def test_without_a_proof_it_shows_the_bound_and_offers_to_go_on(monkeypatch):
    monkeypatch.setattr("housegraph._explore.questions.SECONDS", 1e-9)
    monkeypatch.setattr("housegraph._explore.questions.LONGER", 1e11)
    instance = hg.generate.correlated(14, 21, seed=1)
    widget = hg.explore(hg.solve(instance, time_limit=0))
    buttons = [each for each in controls(widget) if isinstance(each, widgets.Button)]
    assert "optimum" not in report(widget) + " ".join(each.description for each in buttons)
    assert "Lower bound" in report(widget)
    next(each for each in buttons if each.description.startswith("Go on")).click()
    control(widget, "Show the optimum").click()
    assert widget.outcome.optimal and widget.outcome.total == hg.solve(instance).total


def test_it_says_who_envies_whom():
    widget = hg.explore(hg.Outcome(hg.Instance([[9, 5], [9, 4]]), ["h2", "h1"], [1, 0]))
    said = html.unescape(report(widget))
    assert "not envy-free" in said and "agent 'a1' envies agent 'a2'" in said


def test_an_edit_that_leaves_no_outcome_is_told():
    widget = hg.explore(hg.Instance([[2, 2], [2, 2]], weights=[1, 2]))
    for cell in cells(widget)[:2]:
        cell.value = "1"
    assert widget.outcome is None and "no subsidies make any allocation" in report(widget)
    assert widget.instance.weights == {"a1": 1, "a2": 2}


def test_a_column_grows_with_its_longest_number():
    widget = hg.explore([[123456789012, 1], [2, 3]])
    assert [cell.layout.width for cell in cells(widget)] == ["10.6em", "5.0em"] * 2
    cells(widget)[3].value = "100000/300007"
    assert cells(widget)[1].layout.width == "11.3em"
