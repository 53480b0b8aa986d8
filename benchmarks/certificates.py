"""Times and sizes of certificates. Takes 2 minutes; two rows need the data."""

import tempfile
from pathlib import Path

from cases import case
from timing import heading, row, seconds, timed

import housegraph as hg

FAMILIES = "uniform", "correlated", "ratings"
ROWS = {
    f"{family} {n}×{m}": [f"{family} {n} {m} {seed}" for seed in range(100, 106)]
    for n, m in ((15, 23), (20, 30))
    for family in FAMILIES
}
ROWS |= {name: [name] for name in ("petersen", "Sushi, 550 seats", "SDU 2016")}
ROWS["rankings 50×75"] = [f"rankings 50 75 {seed}" for seed in range(100, 106)]
ROWS["identical 100×2000"] = ["identical 100 2000 100"]


def measured(name, path):
    solving, solution = timed(hg.solve, case(name))
    certifying, _ = timed(hg.certify, solution, path)
    checking, report = timed(hg.check_certificate, path)
    if not report or report.total != solution.total:
        raise SystemExit(f"{name}: {report}")
    return solving, certifying, checking, path.stat().st_size


if __name__ == "__main__":
    heading("Instances", "Solve", "Certify", "Check", "File")
    with tempfile.TemporaryDirectory() as folder:
        for title, names in ROWS.items():
            runs = [measured(name, Path(folder) / "proof") for name in names]
            *times, size = map(max, zip(*runs, strict=True))
            row(title, *map(seconds, times), f"{size / 1000:,.0f} kB")
