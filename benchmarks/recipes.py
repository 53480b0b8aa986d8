"""The Clique recipe on the whole atlas, with two jobs. Takes 2 minutes."""

from collections import Counter

from timing import heading, row, seconds, timed

import housegraph as hg

if __name__ == "__main__":
    time, rows = timed(hg.reduction.sweep, "atlas", recipe="clique", n_jobs=2)
    heading("Recipe", "Atlas graphs ok", "Unchecked", "Cases", "Time")
    statuses = Counter(each.status for each in rows)
    cases = sum(each.vertices - 1 for each in rows)
    ok = f"{statuses['ok']:,} of {len(rows):,}"
    row("clique", ok, str(statuses["unchecked"]), f"{cases:,}", seconds(time))
