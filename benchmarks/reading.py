"""Reading files: beside numpy.loadtxt, at ten times the size, and past the limits (Linux only)."""

import gzip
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
    "packed.csv.gz": lambda: gzip.compress(b"1" * 10**8, 1) * 20,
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


def ranking_files(rows, houses=100, top=5):
    draws = np.random.default_rng(0).random((rows, houses)).argsort(axis=1)[:, :top].tolist()
    lists = {f"s{i}": [f"p{h}" for h in row] for i, row in enumerate(draws)}
    headings = "".join(f",Choice {k + 1}" for k in range(top))
    columns = "".join(f"{agent},{','.join(row)}\n" for agent, row in lists.items())
    yield "choice columns.csv", f"Name{headings}\n{columns}"
    cells = "".join(f"{agent},{';'.join(row)};\n" for agent, row in lists.items())
    yield "lists in cells.csv", f"Name,Ranking\n{cells}"
    triples = (f"{a},{h},{k + 1}\n" for a, row in lists.items() for k, h in enumerate(row))
    yield "long ranks.csv", "student,project,rank\n" + "".join(triples)
    grid = ["Rank" + "".join(f",p{h}" for h in range(houses))]
    for agent, drawn in zip(lists, draws, strict=True):
        ranks = {h: str(k + 1) for k, h in enumerate(drawn)}
        grid.append(",".join([agent, *(ranks.get(h, "") for h in range(houses))]))
    yield "grid of ranks.csv", "\n".join(grid)
    yield "lists.json", json.dumps(lists)


def rankings(folder):
    heading("Top 5 of 100 houses", "10,000 rows", "100,000 rows", "Ratio")
    times = {}
    for rows in (10_000, 100_000):
        for name, text in ranking_files(rows):
            (path := folder / name).write_text(text)
            time = timed(hg.read_instance, path, house_counts=rows, repeat=2)[0]
            times.setdefault(name, []).append(time)
    for name, (small, large) in times.items():
        row(name, seconds(small), seconds(large), f"{large / small:.1f}")


def limits(folder):
    heading("File, under a 1 GB cap", "Time, with start-up", "Message")
    for name, text in HOSTILE.items():
        content = text()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        command = [sys.executable, "-c", CAPPED, "reduce" if name.endswith("gr") else "solve", name]
        time, run = timed(subprocess.run, command, cwd=folder, capture_output=True, text=True)
        if run.returncode != 2 or "too many" not in run.stderr:
            raise SystemExit(f"{name} was not refused: {run.stderr}")
        row(name, seconds(time), run.stderr[run.stderr.index("too many") :].strip())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sizes(Path(folder))
        rankings(Path(folder))
        limits(Path(folder))
