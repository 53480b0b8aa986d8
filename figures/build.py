"""Rebuilds every figure of the gallery, or those named: python figures/build.py [NAME ...]."""

import csv
import sys
from fractions import Fraction
from pathlib import Path
from statistics import median

import networkx as nx
from matplotlib import pyplot as plt

import housegraph as hg

HERE = Path(__file__).parent
FLATSHARE = HERE.parent / "docs" / "examples" / "flatshare.csv"
SIGN_UPS = HERE.parent / "docs" / "examples" / "sign-ups.csv"
BULL = nx.Graph(["ab", "bc", "bd", "cd", "de"])
BULL_POS = {"a": (0, 1.5), "b": (0.25, 0.8), "c": (0.75, 0), "d": (1.25, 0.8), "e": (1.5, 1.5)}
BULL_BY_NUMBERS = nx.convert_node_labels_to_integers(BULL, 1)
NUMBERED_POS = dict(enumerate(BULL_POS.values(), 1))
KITE = nx.Graph(["ab", "ac", "bc", "bd", "ce", "de", "df", "ef"])
KITE_POS = {"a": (0, 0.5), "b": (1, 1), "c": (1, 0), "d": (2, 1), "e": (2, 0), "f": (3, 0.5)}
PAW = nx.Graph([(1, 2), (1, 3), (2, 3), (3, 4)])
FAMILIES = ["uniform", "correlated", "ratings"]
TEXT = {"font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 9}


def introduction():
    return hg.draw.bipartite(hg.solve([[200, 100], [200, 100]]))


def example_2_2():
    return hg.draw.envy_graph([[200, 200], [200, 100]], ["h1", "h2"])


def misreport():
    figure, axes = plt.subplots(1, 2, figsize=(7, 1.85))
    figure.subplots_adjust(0.005, 0.005, 0.995, 0.995, wspace=0.08)
    titles = (
        "The truth: a1 has 25, and is paid 50",
        "A misreport: a1 says 20, has 25, and is paid 60",
    )
    for ax, row, title in zip(axes, ([25, 75], [20, 80]), titles, strict=True):
        hg.draw.bipartite(hg.solve([row, [0, 100]]), ax=ax, title=title)
    return figure


def flatshare():
    return hg.draw.bipartite(hg.solve(hg.read_instance(FLATSHARE)))


def flatshare_utilities():
    return hg.draw.utilities(hg.solve(hg.read_instance(FLATSHARE)))


def flatshare_envy():
    return hg.draw.before_and_after(hg.solve(hg.read_instance(FLATSHARE)))


def cohort():
    instance = hg.read_instance(SIGN_UPS, scoring=[3, 2, 1], house_counts=6)
    return hg.draw.cohort(hg.solve(instance))


def network():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
    offices = hg.generate.correlated(9, 9, seed=1, common=14, private=8)
    return hg.draw.network(hg.solve(hg.Instance(offices, network=grid)))


def window():
    return hg.draw.window(hg.Instance([[12, 95, 40, 61, 47, 78, 22, 54]], agent_counts=[4]))


def gadget():
    return hg.draw.reduction(BULL, view="gadget", pos=BULL_POS)


def cover_to_outcome():
    return hg.draw.reduction(BULL, {"b", "d"}, pos=BULL_POS)


def outcome_to_cover():
    return hg.draw.reduction(BULL, view="outcome", pos=BULL_POS)


def clique_to_outcome():
    return hg.draw.reduction(BULL_BY_NUMBERS, recipe="clique", pos=NUMBERED_POS)


def outcome_to_clique():
    return hg.draw.reduction(BULL_BY_NUMBERS, recipe="clique", view="backward", pos=NUMBERED_POS)


def bisection_forward():
    return hg.draw.reduction(KITE, recipe="bisection", k=2, view="forward", pos=KITE_POS)


def bisection_backward():
    return hg.draw.reduction(KITE, recipe="bisection", k=2, view="backward", pos=KITE_POS)


def arrangement_forward():
    return hg.draw.reduction(BULL, recipe="arrangement", k=6, view="forward", pos=BULL_POS)


def arrangement_backward():
    return hg.draw.reduction(BULL, recipe="arrangement", k=6, view="backward", pos=BULL_POS)


def bin_packing_forward():
    return hg.draw.reduction(([3, 2, 2], 4), recipe="bin-packing", k=2, view="forward")


def bin_packing_backward():
    return hg.draw.reduction(([3, 2, 2], 4), recipe="bin-packing", k=2, view="backward")


def clique_envious_forward():
    return hg.draw.reduction(PAW, recipe="clique-envious", k=3, view="forward")


def clique_envious_backward():
    return hg.draw.reduction(PAW, recipe="clique-envious", k=3, view="backward")


def for_a_paper():
    solution = hg.solve([[9, 5, 4, 0], [8, 7, 2, 1], [9, 3, 6, 1]])
    style = hg.draw.Style(colors={"held": "black", "subsidy": "black", "highlight": "silver"})
    names = {"subsidy": "$s_i$", "h1": r"$h^\star$"}
    options = {"legend": False, "highlight": [("a1", "h1")]}
    return hg.draw.bipartite(solution, paper=True, labels=names, style=style, **options)


def sensitivity():
    return hg.draw.sensitivity(hg.analysis.sensitivity(hg.read_instance(FLATSHARE), "B", "study"))


def atlas_sweep():
    return hg.draw.sweep(hg.reduction.sweep("atlas"))


def subsidy_against_houses():
    def relative_subsidy(instance):
        return hg.solve(instance).total / hg.analysis.subsidy_bound(instance)

    measures = {"minimum subsidy / (n − 1)Δ": relative_subsidy}
    sizes = [(10, m) for m in (10, 11, 12, 14, 16, 18, 20, 25, 30)]
    rows = hg.analysis.experiment(measures, families=FAMILIES, sizes=sizes, seeds=100)
    return hg.draw.experiment(rows)


def no_subsidy_needed():
    measures = {"chance that no subsidy is needed": hg.analysis.needs_no_subsidy}
    sizes = [(10, m) for m in (10, 14, 18, 22, 26, 30, 35, 40, 50, 60)]
    rows = hg.analysis.experiment(measures, families=FAMILIES, sizes=sizes, seeds=200)
    return hg.draw.experiment(rows)


def frontier():
    return hg.draw.frontier(hg.generate.correlated(8, 12, seed=5))


def envy_against_welfare():
    return hg.draw.frontier(hg.generate.correlated(10, 15, seed=1), objective="amount")


def weights():
    table = {
        "family": {"villa": 9, "cottage": 6, "flat": 5, "studio": 4},
        "couple": {"villa": 7, "cottage": 6, "flat": 4, "studio": 2},
        "student": {"villa": 5, "cottage": 4, "flat": 4, "studio": 3},
    }
    return hg.draw.bipartite(hg.solve(hg.Instance(table, weights=[4, 2, 1])))


def worst_case():
    """Four agents, with utilities from 0 to 1."""
    n = 4
    sizes = range(n, 13)
    upper = []
    lower = []
    found = []
    for m in sizes:
        spaced = hg.Instance([[Fraction(h, m - 1) for h in range(m)]] * n)
        upper.append(hg.analysis.subsidy_bound(spaced, sharp=True))
        lower.append(
            max(hg.solve(each).total for each in (spaced, hg.analysis.tight_instance(n, m=m)))
        )
        values = spaced.utilities[0]
        found.append(hg.analysis.maximise(hg.analysis.minimum_subsidy, n, m, values=values).value)
    with hg.draw.styled():
        _, ax = plt.subplots()
        ax.plot(sizes, upper, label="upper")
        ax.plot(sizes, lower, label="lower")
        ax.plot(sizes, found, "o", label="found")
        ax.set(xlabel="houses, m", ylabel="worst minimum subsidy", ylim=(0, None))
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, columnspacing=1)
    return ax


def red_blue():
    sets = {"A": {"p", "q", "x"}, "B": {"q", "r", "y"}, "C": {"p", "r", "x"}}
    return hg.draw.reduction((sets, {"x", "y"}), recipe="red-blue")


def search_times():
    """From the runs that benchmarks/search.py recorded."""
    with (HERE.parent / "benchmarks" / "search.csv").open() as file:
        runs = list(csv.DictReader(file))
    figure, axes = plt.subplots(
        1, 3, figsize=(7, 2.5), sharex=True, sharey=True, layout="constrained"
    )
    looks = {"housegraph": ("#0072B2", "o", "-"), "CP-SAT": ("#C24F00", "s", "--")}
    looks["HiGHS"] = "#009E73", "^", "-."
    for ax, family in zip(axes, FAMILIES, strict=True):
        own = [run for run in runs if run["family"] == family]
        sizes = sorted({int(run["n"]) for run in own})
        for solver, (colour, marker, dashes) in looks.items():
            times = [[float(run[solver]) for run in own if int(run["n"]) == n] for n in sizes]
            ax.fill_between(sizes, [*map(min, times)], [*map(max, times)], fc=colour, alpha=0.15)
            look = {"color": colour, "marker": marker, "ls": dashes, "ms": 3.5, "lw": 1}
            ax.plot(sizes, [*map(median, times)], label=solver, **look)
        ax.set(yscale="log", xticks=[15, 20, 30, 40, 50], xlabel="agents, n (with 1.5 n houses)")
        ax.set_title(family, size=9)
        ax.set_yticks([0.001, 0.01, 0.1, 1, 20], ["1 ms", "10 ms", "0.1 s", "1 s", "≥ 20 s"])
        ax.minorticks_off()
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel("time to a proof")
    figure.legend(handles=axes[0].lines, loc="outside upper center", ncols=3, frameon=False)
    return figure


FIGURES = [
    introduction, example_2_2, misreport, flatshare, flatshare_utilities, flatshare_envy, window,
    gadget, cover_to_outcome, outcome_to_cover, atlas_sweep, subsidy_against_houses,
    no_subsidy_needed, frontier, search_times, clique_to_outcome, outcome_to_clique, for_a_paper,
    sensitivity, cohort, network, bisection_forward, bisection_backward, arrangement_forward,
    arrangement_backward, bin_packing_forward, bin_packing_backward, clique_envious_forward,
    clique_envious_backward, envy_against_welfare, weights, worst_case, red_blue,
]  # fmt: skip


def main(names):
    builders = {build.__name__.replace("_", "-"): build for build in FIGURES}
    unknown = set(names) - set(builders)
    if unknown:
        sys.exit(f"there is no figure {min(unknown)}; choose from {', '.join(builders)}")
    for name in names or builders:
        with plt.rc_context(TEXT):
            drawing = builders[name]()
            hg.draw.save(drawing, HERE / f"{name}.pdf")
            hg.draw.save(drawing, HERE / f"{name}.png", dpi=200)
        plt.close("all")
        print(name)


if __name__ == "__main__":
    main(sys.argv[1:])
