"""Sphinx's settings. The source is the repository's root, so links work here as they do there."""

import ast
import inspect
import re
import shutil
import sys
from pathlib import Path

from sphinx.application import Sphinx

import housegraph

sys.path.insert(0, str(Path(__file__).parent))

project = "housegraph"
author = "the housegraph developers"
release = housegraph.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "reference_pages",
]
root_doc = "README"
include_patterns = ["README.md", "docs/**", "figures/README.md", "notebooks/*"]
exclude_patterns = [".*", "build", "**/.ipynb_checkpoints"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the tests run the notebooks
# A widget needs a running Python, so its still picture is shown instead.
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]

autosummary_generate = False  # reference_pages.py writes the pages
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_use_rtype = False
add_module_names = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 80

# Every link to a function, method or datum must resolve. Types may be private, or other libraries'.
nitpicky = True
nitpick_ignore_regex = [("py:(class|obj|exc)", r"(?!housegraph\.).*|.*\._.*")]

html_theme = "pydata_sphinx_theme"
html_title = f"housegraph {release}"
html_show_sourcelink = False
html_show_copyright = False
html_theme_options = {"header_links_before_dropdown": 6, "navigation_with_keys": False}
html_sidebars: dict[str, list[str]] = {"README": [], "figures/README": [], "docs/benchmarks": []}

# The tables of contents are added here, so that the pages stay plain Markdown.
CONTENTS = {
    "README": [
        "Guide <docs/README>",
        "Lessons <notebooks/README>",
        "figures/README",
        "docs/reference",
        "docs/benchmarks",
    ],
    "docs/README": [
        "model",
        "solving",
        "envy",
        "weights",
        "reading",
        "analysis",
        "drawing",
        "reduction",
        "paper",
        "open-questions",
        "algorithms",
        "catalogue",
        "certificates",
        "formats",
        "pictures",
        "architecture",
    ],
    "notebooks/README": ["[0-9]*"],
    "docs/reference": [
        "api/housegraph",
        "api/analysis",
        "api/reduction",
        "api/problems",
        "api/draw",
        "api/generate",
        "api/types",
    ],
}


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    if page in CONTENTS:
        entries = "\n".join(CONTENTS[page])
        source[0] += f"\n```{{toctree}}\n:hidden:\n:glob:\n\n{entries}\n```\n"


def add_code_of_figures(app: Sphinx, page: str, source: list[str]) -> None:
    """Below each picture of the gallery stands the function that draws it."""
    if page != "figures/README":
        return
    script = Path(app.srcdir, "figures", "build.py").read_text("utf-8")
    functions = {
        node.name: ast.get_source_segment(script, node)
        for node in ast.parse(script).body
        if isinstance(node, ast.FunctionDef)
    }

    def with_code(line: re.Match[str]) -> str:
        names = re.findall(r'src="([\w-]+)\.png"', line[0])
        if all(name.startswith("experiment-") for name in names):
            own_script = Path(app.srcdir, "figures", "experiments.py").read_text("utf-8")
            return f"{line[0]}\n\n```python\n{own_script}```"
        code = "\n\n\n".join(functions[name.replace("-", "_")] for name in names)
        return f"{line[0]}\n\n```python\n{code}\n```"

    shared = script[script.index("import csv") : script.index("\n\n\ndef ")]
    source[0] = re.sub(r"(?m)^<img .*$", with_code, source[0])
    source[0] += f"\n## What the functions share\n\n```python\n{shared}\n```\n"


def is_a_field(app: Sphinx, kind: str, name: str, thing: object, *rest: object) -> bool | None:
    """The docstring of a named tuple describes its fields already."""
    return True if str(getattr(thing, "__doc__", "")).startswith("Alias for field") else None


def keep_bars(
    app: Sphinx, kind: str, name: str, thing: object, options: object, lines: list[str]
) -> None:
    """reStructuredText would take |V| for a substitution."""
    lines[:] = [
        line if ">>>" in line else re.sub(r"(?<![`×])\|(\w)\|", r"\\|\1\\|", line) for line in lines
    ]


def signature_as_written(
    app: Sphinx, kind: str, name: str, thing: object, *rest: object
) -> tuple[str, str | None] | None:
    """With the names of types, such as InstanceLike, where autodoc would spell them out."""
    if not callable(thing) or kind not in ("function", "method", "class"):
        return None
    if kind == "class" and "Args:" not in (thing.__doc__ or ""):
        return "", None  # users get these as results, and do not build them
    signature = inspect.signature(thing)
    kept = [each for each in signature.parameters.values() if each.name != "self"]
    shown = [
        each.replace(annotation=_Text(each.annotation))
        if isinstance(each.annotation, str)
        else each
        for each in kept
    ]
    arguments = str(inspect.Signature(shown))
    result = signature.return_annotation
    return arguments, result if isinstance(result, str) and kind != "class" else None


class _Text(str):
    """Prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def add_index_page(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("source-read", add_code_of_figures)
    app.connect("autodoc-skip-member", is_a_field)
    app.connect("autodoc-process-docstring", keep_bars)
    app.connect("autodoc-process-signature", signature_as_written)
    app.connect("build-finished", add_index_page)
