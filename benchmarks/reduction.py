"""The reduction's instances beside CP-SAT on types. Takes about 10 minutes; needs `bench`."""

import warnings
from fractions import Fraction

import baselines
from timing import DATA, heading, peak_megabytes, row, seconds, timed

import housegraph as hg

PEER_LIMIT, LIMIT = 20, 60


def cp_sat(report):
    """CP-SAT's time for the minimum subsidy alone, or None. A different total is an error."""
    instance = report.reduction.instance
    scale = len(report.graph) ** 3
    table = [[int(utility * scale) for utility in line] for line in instance.utilities]
    counts = list(instance.agent_counts.values()), list(instance.house_counts.values())
    time, total = timed(baselines.cp_sat, table, PEER_LIMIT, *counts)
    if total is not None and report.minimum_subsidy not in (None, Fraction(total, scale)):
        raise SystemExit(f"CP-SAT proves {total}/{scale} on {list(report.graph.edges)}")
    return None if total is None else time


def atlas():
    ours = theirs = proved = 0
    for graph in hg.reduction.atlas():
        time, report = timed(hg.reduction.verify, graph)
        ours = ours + time
        theirs = theirs + (cp_sat(report) or PEER_LIMIT)
        proved += report.ok
    heading("Atlas graphs ok", "`verify`", "CP-SAT", "Speed-up")
    row(proved, seconds(ours), seconds(theirs), f"{theirs / ours:.1f}")


def single_graphs():
    graphs = {name: hg.read_graph(name) for name in ("petersen", "dodecahedron", "karate")}
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    for path in sorted((DATA / "graphs").iterdir()) if DATA else ():
        graphs[path.name] = hg.read_graphs(path)[0]
    heading("Graph", "Vertices", "Edges", "Agents", "Cover", "Status", "`verify`", "CP-SAT")
    for name, graph in graphs.items():
        time, report = timed(hg.reduction.verify, graph, time_limit=LIMIT)
        theirs = cp_sat(report)
        sizes = len(graph), len(graph.edges), f"{report.solution.instance.n:,}"
        peer = seconds(theirs) if theirs else f"> {PEER_LIMIT} s"
        row(name, *sizes, report.cover_number, report.status, seconds(time), peer)


def main():
    single_graphs()
    code = "assert hg.reduction.verify(hg.read_graph('karate'))"
    print(f"\nPeak memory for the karate club: {peak_megabytes(code)} MB")
    atlas()


if __name__ == "__main__":
    main()
