"""The Clique recipe on the whole atlas, with two jobs. Takes 2 minutes."""

from timing import heading, row, seconds, timed

import housegraph as hg

if __name__ == "__main__":
    time, rows = timed(hg.reduction.sweep, "atlas", recipe="clique", n_jobs=2)
    heading("Recipe", "Atlas graphs ok", "Cases", "Time")
    cases = sum(each.vertices - 1 for each in rows)
    row(
        "clique", f"{sum(each.ok for each in rows):,} of {len(rows):,}", f"{cases:,}", seconds(time)
    )
