"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from pathlib import Path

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


def peak_megabytes(code):
    """The peak resident memory of a new process that runs the code (Linux only)."""
    status = python(f"import housegraph as hg\n{code}\nprint(open('/proc/self/status').read())")
    return int(status.partition("VmHWM:")[2].split()[0]) // 1000


def seconds(value):
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
