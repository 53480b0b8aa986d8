"""A Sphinx extension: a page for each public name, tables of those pages, and links to them."""

import inspect
import re
import shutil
from pathlib import Path
from types import ModuleType

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import housegraph as hg

MODULES = {
    "housegraph": hg,
    "analysis": hg.analysis,
    "reduction": hg.reduction,
    "problems": hg.reduction.problems,
    "draw": hg.draw,
    "generate": hg.generate,
}
FOLDER = Path(__file__).parent / "api" / "generated"
NOT_INHERITED = "tuple, Exception, BaseException, Mapping, Warning, Sequence, Iterator"
# On these pages, a name without a module is looked up in that module first.
HOME = {"docs/drawing": hg.draw, "docs/reduction": hg.reduction, "docs/analysis": hg.analysis}


def groups(module: ModuleType) -> dict[str, list[str]]:
    """The functions and classes in ``__all__``, under the comments that stand between them."""
    listing = inspect.getsource(module).partition("__all__ = [")[2].partition("]")[0]
    found: dict[str, list[str]] = {}
    title = "Functions and classes"
    for comment, name in re.findall(r'# (.*)|"(\w+)"', listing):
        title = comment or title
        thing = getattr(module, name, None)
        if inspect.isclass(thing) or inspect.isfunction(thing):
            found.setdefault(title, []).append(name)
    return found | ({"In Jupyter": ["explore"]} if module is hg else {})


def file_name(module: ModuleType, name: str) -> str:
    """Some file systems cannot tell ``sweep`` from ``Sweep``."""
    return f"{module.__name__}.{name}" + ("-class" if name[0].isupper() else "")


def write_pages(app: Sphinx) -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    for module in MODULES.values():
        for name in (name for names in groups(module).values() for name in names):
            entry = f".. autofunction:: {name}\n"
            if inspect.isclass(getattr(module, name)):
                kind = "exception" if issubclass(getattr(module, name), Exception) else "class"
                entry = f".. auto{kind}:: {name}\n   :members:\n"
                entry += f"   :inherited-members: {NOT_INHERITED}\n"
            page = f"{name}\n{'=' * len(name)}\n\n.. currentmodule:: {module.__name__}\n\n{entry}"
            (FOLDER / f"{file_name(module, name)}.rst").write_text(page)


def add_tables(app: Sphinx, page: str, source: list[str]) -> None:
    module = MODULES.get(page.removeprefix("docs/api/")) if page.startswith("docs/api/") else None
    for title, names in groups(module).items() if module else ():
        rows = "".join(f"   {name}\n" for name in names)
        pages = "".join(f"   generated/{file_name(module, name)}\n" for name in names)
        source[0] += f"\n{title}\n{'-' * len(title)}\n\n.. autosummary::\n   :nosignatures:\n\n"
        source[0] += f"{rows}\n.. toctree::\n   :hidden:\n\n{pages}"


def link_names(app: Sphinx, tree: nodes.document) -> None:
    """In the guide, a public name in code font leads to its page."""
    page = app.env.docname
    if page.startswith("docs/api/"):
        return
    targets = {}
    for module in (*MODULES.values(), hg, HOME.get(page, hg)):
        prefix = module.__name__.removeprefix("housegraph").removeprefix(".")
        for name in (name for names in groups(module).values() for name in names):
            full = f"{module.__name__}.{name}"
            targets[f"{prefix}.{name}".removeprefix(".")] = full
            if module is HOME.get(page):
                targets[name] = full
    for literal in list(tree.findall(nodes.literal)):
        name = re.fullmatch(r"(?:hg\.)?([\w.]+)(?:\(.*\))?", literal.astext())
        is_free = not isinstance(literal.parent, nodes.reference | nodes.title | nodes.inline)
        if name and name[1] in targets and is_free:
            link = addnodes.pending_xref(
                "", literal.deepcopy(), refdomain="py", reftype="obj", reftarget=targets[name[1]]
            )
            literal.replace_self(link)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", write_pages)
    app.connect("source-read", add_tables)
    app.connect("doctree-read", link_names)
