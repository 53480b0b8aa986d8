"""The kernels as one Cython module. ``setup.py`` runs this file, so it imports nothing of ours.

Their annotations become the declarations of a .pxd file, and their constants are written out.
"""

import ast
import copy
import hashlib
import re
import sys
from graphlib import TopologicalSorter
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from setuptools import Extension

KERNELS = Path(__file__).with_name("kernels")
C_TYPES = {
    "int": "long long",
    "bool": "bint",
    "float": "double",
    "None": "void",
    "Ints": "long long[::1]",
    "Matrix": "long long[:, ::1]",
    "Floats": "double[::1]",
    "Singles": "float[::1]",
    "Indices": "int[::1]",
}
PREAMBLE = "import cython\nimport numpy as np\nfrom cython.cimports.libc.math import log, sqrt\n"
# Without fused multiplication, floats come out as Python's do.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fstrict-aliasing", "-fno-wrapv"]
# Most of the C code is glue for Python: constructors, getters, setters and wrappers. Optimising it
# fully would take half of the build's time, and gain next to nothing.
GLUE = re.compile(r"^static ([\w *]*\b__pyx_(?:pf|pw|tp|getprop|setprop|pymod_exec)_\w+\()", re.M)
BARELY_OPTIMISED = """\
#if defined(__clang__)
#define BARELY_OPTIMISED __attribute__((optnone))
#elif defined(__GNUC__)
#define BARELY_OPTIMISED __attribute__((optimize("Og")))
#else
#define BARELY_OPTIMISED
#endif
"""


def digest() -> str:
    """Tells whether an extension was built from these kernels."""
    sources = (path.read_text("utf-8") for path in sorted(KERNELS.glob("*.py")))
    return hashlib.sha256("".join(sources).encode()).hexdigest()


def c_source(name: str, folder: Path, checked: bool = False) -> Path:
    """Write the module as C. ``checked`` raises on an index out of bounds, and on overflow."""
    from Cython.Build import cythonize
    from setuptools import Extension

    source = folder / f"{name.replace('.', '/')}.py"
    source.parent.mkdir(parents=True, exist_ok=True)
    for path, text in zip((source, source.with_suffix(".pxd")), _module(checked), strict=True):
        write_if_changed(path, text)
    checks = dict.fromkeys(("boundscheck", "overflowcheck", "initializedcheck"), checked)
    off = dict.fromkeys(("wraparound", "annotation_typing", "auto_pickle", "binding"), False)
    (built,) = cythonize(
        Extension(name, [str(source)]),
        compiler_directives={"language_level": 3, "show_performance_hints": False} | checks | off,
        include_path=[str(folder)],
        quiet=True,
    )
    translated = Path(built.sources[0])
    marked = translated.with_name(f"{translated.stem}_marked.c")
    write_if_changed(
        marked,
        BARELY_OPTIMISED + GLUE.sub(r"static BARELY_OPTIMISED \1", translated.read_text("utf-8")),
    )
    return marked


def extension(name: str, folder: Path, flags: list[str], checked: bool = False) -> "Extension":
    """The module, for the system's compiler with these further flags."""
    from setuptools import Extension

    flags = flags if sys.platform == "win32" else FLAGS + flags
    return Extension(name, [str(c_source(name, folder, checked))], extra_compile_args=flags)


def write_if_changed(path: Path, text: str) -> None:
    """An unchanged file keeps its date, and is not compiled again."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.write_text(text, "utf-8")


def _kernel_source() -> list[ast.stmt]:
    """The statements of all kernel files, each file after those that it imports."""
    trees = {path.stem: ast.parse(path.read_text("utf-8")) for path in sorted(KERNELS.glob("*.py"))}
    uses = {
        name: [part.module for part in tree.body if isinstance(part, ast.ImportFrom) and part.level]
        for name, tree in trees.items()
    }
    in_order = TopologicalSorter(uses).static_order()
    return [part for name in in_order for part in trees[str(name)].body]


def _module(checked: bool) -> tuple[str, str]:
    """The text of the module, and of its .pxd file."""
    parts = _kernel_source()
    constants = {
        ast.unparse(part.targets[0]): part.value
        for part in parts
        if isinstance(part, ast.Assign) and ast.unparse(part.targets[0]).isupper()
    }

    # Cython's check for overflow needs the GIL.
    constants["nogil"] = ast.parse("np.errstate()" if checked else "cython.nogil", mode="eval").body

    class Inline(ast.NodeTransformer):
        def visit_Name(self, name: ast.Name) -> ast.expr:
            return constants.get(name.id, name)

    code = [Inline().visit(part) for part in _without_bases(parts)]
    fields = {
        part.name: {ast.unparse(f.target): _c_type(f.annotation) for f in _fields(part)}
        for part in code
        if isinstance(part, ast.ClassDef)
    }
    aliased = [C_TYPES[name] for name in ("Ints", "Matrix", "Floats")]  # a local may name these
    arrays = {
        name: kind for each in fields.values() for name, kind in each.items() if kind in aliased
    }
    ending = "" if checked else " noexcept nogil"
    lines = ["cimport cython"]
    for part in code:
        if isinstance(part, ast.FunctionDef):
            lines += _signature(part, arrays, ending)
            continue
        lines += ["@cython.final", f"cdef class {part.name}:"]
        lines += [f"    cdef public {kind} {name}" for name, kind in fields[part.name].items()]
        part.body = [line for line in part.body if line not in _fields(part)]
        for method in part.body:
            if isinstance(method, ast.FunctionDef) and _is_compiled(method):
                lines += [f"    {line}" for line in _signature(method, arrays, ending)]
    source = "\n".join([PREAMBLE, f"DIGEST = {digest()!r}", *map(ast.unparse, code)])
    return source + "\n", "\n".join(lines) + "\n"


def _without_bases(parts: list[ast.stmt]) -> list[ast.ClassDef | ast.FunctionDef]:
    """The classes and functions. A base class is copied into its heirs, so no call is virtual."""
    classes = {part.name: part for part in parts if isinstance(part, ast.ClassDef)}
    bases = set()
    for heir in classes.values():
        own = {getattr(line, "name", "") for line in heir.body} - {""}
        for base in map(ast.unparse, heir.bases):
            bases.add(base)
            inherited = (x for x in classes[base].body[1:] if getattr(x, "name", "") not in own)
            heir.body += map(copy.deepcopy, inherited)
        heir.bases = []
    return [
        x for x in parts if isinstance(x, ast.ClassDef | ast.FunctionDef) and x.name not in bases
    ]


def _fields(kernel: ast.ClassDef) -> list[ast.AnnAssign]:
    return [line for line in kernel.body if isinstance(line, ast.AnnAssign)]


def _is_compiled(method: ast.FunctionDef) -> bool:
    """Constructors, and the methods that allocate for them, work on Python's objects."""
    return method.name != "__init__" and not _c_type(method.returns).startswith("Python")


def _c_type(annotation: ast.expr | None) -> str:
    name = ast.unparse(annotation).strip("'") if annotation else ""
    return C_TYPES.get(name, name)


def _signature(function: ast.FunctionDef, arrays: dict[str, str], ending: str) -> list[str]:
    """The function's lines in the .pxd file, with a C type for each argument and local."""
    given = {a.arg: _c_type(a.annotation) for a in function.args.args}
    nodes = list(ast.walk(function))
    stored = (n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    local = {name: C_TYPES["int"] for name in stored if name not in given}
    for node in nodes:
        if isinstance(node, ast.AnnAssign):
            local[ast.unparse(node.target)] = _c_type(node.annotation)
        elif isinstance(node, ast.Assign):
            targets, values = (getattr(x, "elts", [x]) for x in (node.targets[0], node.value))
            for target, value in zip(targets, values, strict=False):
                if isinstance(target, ast.Name) and getattr(value, "attr", None) in arrays:
                    local[target.id] = arrays[value.attr]
    arguments = ", ".join(f"{kind} {name}".strip() for name, kind in given.items())
    declared = ", ".join(f"{name}={kind}" for name, kind in local.items())
    declared = declared.replace("long long", "cython.longlong").replace("double", "cython.double")
    # Public methods can be called from Python too, so that each class can be tested alone.
    keyword = "cpdef" if "self" in given and not function.name.startswith("_") else "cdef"
    header = f"{keyword} {_c_type(function.returns)} {function.name}({arguments}){ending}"
    return [f"@cython.locals({declared})", header] if local else [header]
