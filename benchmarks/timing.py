"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

DATA = Path(os.environ["HOUSEGRAPH_DATA"]) if os.environ.get("HOUSEGRAPH_DATA") else None


def timed(function, *arguments, repeat=1, **options):
    """The least time of ``repeat`` calls, and the result."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        result = function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times), result


def python(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True)


def own_peak():
    """This process's peak resident memory, in MB (Linux only)."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) // 1000


def peak_megabytes(code):
    """That of a new process which runs the code."""
    here = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r}); import timing"
    return int(python(f"{here}\nimport housegraph as hg\n{code}\nprint(timing.own_peak())"))


def seconds(value):
    if value >= 999.5:
        return f"{round(value, -1):,.0f} s"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def reached(solution):
    total, bound = (f"{float(x):g}" for x in (solution.total, solution.lower_bound))
    return total if solution.optimal else f"{bound} to {total}"


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def speed_ups(times, ratios):
    print(
        f"\nIn all {seconds(sum(times))}, and {seconds(max(times))} at most. The speed-up is "
        f"{geometric_mean(ratios):.0f} in the geometric mean, and {min(ratios):.1f} at the least."
    )
