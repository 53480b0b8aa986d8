"""The notebooks run, and still print what is committed."""

import nbformat
import pytest
from nbclient import NotebookClient
from places import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def shown(cell):
    """Warnings and progress apart, the text of each output, or the fact that it is a picture."""
    printed = "".join(output.text for output in cell.outputs if output.get("name") == "stdout")
    return [printed] + [  # Jupyter splits what is printed wherever it happens to flush
        "image/png" in output.data or output.data["text/plain"]
        for output in cell.outputs
        if "data" in output and "jupyter.widget" not in str(list(output.data))
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_still_prints_what_is_committed(path, monkeypatch, tmp_path, request):
    if "find_counterexample(recipe" in path.read_text("utf-8"):
        request.getfixturevalue("compiled")
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    committed, notebook = (nbformat.read(path, 4) for _ in range(2))
    NotebookClient(notebook, timeout=280, resources={"metadata": {"path": path.parent}}).execute()
    for before, after in zip(committed.cells, notebook.cells, strict=True):
        if before.cell_type == "code" and "time_limit" not in before.source:
            assert shown(after) == shown(before), before.source
