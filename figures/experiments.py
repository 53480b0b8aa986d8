"""A paper's section of experiments: python figures/experiments.py [FOLDER].

The instances are made up, by seeded generators.
"""

import sys
from pathlib import Path

import networkx as nx

import housegraph as hg


def on_a_random_network(n, m, *, seed, density):
    """Each two agents see each other with the chance ``density``."""
    network = nx.gnp_random_graph(n, density, seed=seed)
    return hg.generate.ratings(n, m, seed=seed).replace(network=network)


def main(folder):
    likes = hg.analysis.experiment(
        ["total", "largest"],
        families="binary",
        sizes=[(12, 13)],
        parameters={"p": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4]},
        seeds=200,
    )
    networks = hg.analysis.experiment(
        ["total", "amount", "envious"],
        families=on_a_random_network,
        sizes=[(8, 10)],
        parameters={"density": [0.2, 0.4, 0.6, 0.8, 1.0]},
        seeds=100,
        time_limit=5,
    )
    plots = {
        "likes": hg.draw.experiment(likes, x="p", labels={"p": "chance of liking a house"}),
        "networks": hg.draw.experiment(networks, x="density"),
    }
    for name, plot in plots.items():
        hg.draw.save(plot, folder / f"experiment-{name}.pdf")
        hg.draw.save(plot, folder / f"experiment-{name}.png", dpi=200)
    hg.draw.save(networks, folder / "experiment-networks.tex", x="density", paper=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
