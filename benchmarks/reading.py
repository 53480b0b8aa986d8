"""Reading files: beside numpy.loadtxt, at ten times the size, and past the limits (Linux only)."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import heading, peak_megabytes, row, seconds, timed

import housegraph as hg

SHAPES = [(1000, 1000), (2000, 5000)]
HOSTILE = {
    "exponent.csv": lambda: "name,x\nA,1e999999999\n",
    "houses.soi": lambda: "# NUMBER ALTERNATIVES: 1000000000\n1: 1\n",
    "vertices.gr": lambda: "p tw 1000000000 1\n1 2\n",
    "nested.json": lambda: "[" * 10**7,
    "cells.csv": lambda: ("1," * 5999 + "1\n") * 6000,
    "sparse.csv": lambda: "agent,house,value\n" + "".join(f"a{k},h{k},1\n" for k in range(10**5)),
    "bytes.csv": lambda: "1" * 16 * 10**7,
}
CAPPED = (
    "import resource, sys; from housegraph._cli import main;"
    "resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9)); sys.exit(main(sys.argv[1:]))"
)


def writers(table):
    def lines(cell, delimiter):
        return "".join(delimiter.join(map(cell, line)) + "\n" for line in table.tolist())

    yield "integers.csv", lambda: lines(str, ",")
    yield "decimal commas.csv", lambda: lines(lambda u: f"{u // 100},{u % 100:02}", ";")
    yield "lists.json", lambda: json.dumps(table.tolist())


def sizes(folder):
    heading("File", "Size", "`read_instance`", "Peak memory", "`numpy.loadtxt`", "Ratio")
    base = peak_megabytes("")
    for shape in SHAPES:
        table = np.random.default_rng(0).integers(0, 1001, shape)
        for name, text in writers(table):
            (path := folder / name).write_text(text())
            ours = timed(hg.read_instance, path, repeat=3)[0]
            memory = peak_megabytes(f"hg.read_instance({str(path)!r})") - base
            beside = "", ""
            if name == "integers.csv":
                theirs = timed(np.loadtxt, path, delimiter=",", dtype=np.int64, repeat=3)[0]
                beside = seconds(theirs), f"{ours / theirs:.1f}"
            row(name, "×".join(map(str, shape)), seconds(ours), f"{memory} MB", *beside)


def limits(folder):
    heading("File, under a 1 GB cap", "Time, with start-up", "Message")
    for name, text in HOSTILE.items():
        (folder / name).write_text(text())
        command = [sys.executable, "-c", CAPPED, "reduce" if name.endswith("gr") else "solve", name]
        time, run = timed(subprocess.run, command, cwd=folder, capture_output=True, text=True)
        if run.returncode != 2 or "too many" not in run.stderr:
            raise SystemExit(f"{name} was not refused: {run.stderr}")
        row(name, seconds(time), run.stderr[run.stderr.index("too many") :].strip())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sizes(Path(folder))
        limits(Path(folder))
