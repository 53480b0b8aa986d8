"""The instances that several benchmarks share, by name."""

import warnings

import numpy as np
from timing import DATA

import housegraph as hg

TOP_FIVE = [5, 4, 3, 2, 1]
CORNELL = "cornell_2009_ballots.csv"
LISTED_ONLY = {"scoring": TOP_FIVE, "missing": "unacceptable"}
REAL = {
    "Sushi, 550 seats": ("sushi_00014-00000001.soc", {"house_counts": 550}),
    "Sushi, 750 seats": ("sushi_00014-00000001.soc", {"house_counts": 750}),
    "WPI 2019": (
        "wpi_2019_student_preference.csv",
        {"house_counts": "wpi_2019_project_capacity.csv"},
    ),
    "Cornell, 16 seats": (CORNELL, {"scoring": TOP_FIVE, "house_counts": 16}),
    "Cornell, 17 seats, scores 3, 2, 1": (CORNELL, {"scoring": [3, 2, 1], "house_counts": 17}),
    "Cornell, 18 seats": (CORNELL, {"scoring": TOP_FIVE, "house_counts": 18}),
    "Cornell, 18 seats, listed only": (CORNELL, {**LISTED_ONLY, "house_counts": 18}),
    "Cornell, 22 seats, listed only": (CORNELL, {**LISTED_ONLY, "house_counts": 22}),
    "SDU 2016": ("sdu_2016.json", {}),
    "Tutorial": ("matching_tutorial.json", {}),
}


def case(name):
    """A name in ``REAL``, "Glasgow 1", a graph's name or file, or such as "uniform 30 45 7"."""
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    kind, *numbers = name.split()
    if name in REAL:
        file, options = REAL[name]
        if isinstance(options.get("house_counts"), str):
            options = {"house_counts": DATA / "real" / options["house_counts"]}
        if file == CORNELL:
            options = {"layout": "choices", **options}
        return hg.read_instance(DATA / "real" / file, **options)
    if kind == "cohort":
        return made_up_cohort(seed=int(numbers[0]))
    if kind == "Glasgow":
        return hg.read_instance(
            DATA / "preflib" / f"00038-0000000{numbers[0]}.soi", scoring=TOP_FIVE
        )
    if numbers:
        n, m, seed = map(int, numbers)
        return hg.generate.FAMILIES[kind](n, m, seed=seed)
    return hg.reduction.from_graph(
        hg.read_graphs(DATA / "graphs" / name if "." in name else name)[0]
    ).instance


def made_up_cohort(seed):
    """300 agents list five of 180 houses with two seats. The k-th house has weight k ** -0.7."""
    source = np.random.default_rng(seed)
    popularity = -0.7 * np.log(source.permutation(180) + 1)
    order = np.argsort(-(popularity + source.gumbel(size=(300, 180))), axis=1)
    return hg.Instance(np.maximum(5 - order.argsort(axis=1), 0), house_counts=2)


def tenfold(instance):
    """Ten times the agents and the seats. Each new agent exchanges two of an old one's values."""
    source = np.random.default_rng(0)
    table = np.repeat(
        np.array(instance.utilities), 10 * np.array([*instance.agent_counts.values()]), 0
    )
    rows = np.arange(len(table))
    one, other = source.integers(table.shape[1], size=(2, len(table)))
    table[rows, one], table[rows, other] = table[rows, other], table[rows, one]
    return hg.Instance(table, house_counts=[10 * seats for seats in instance.house_counts.values()])
