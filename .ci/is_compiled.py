"""Fails unless the installed housegraph runs its compiled search."""

import housegraph as hg
from housegraph.solvers._search.loading import compiled

if not compiled() or not hg.solve(hg.generate.correlated(20, 30, seed=0)).optimal:
    raise SystemExit("the search is not compiled")
