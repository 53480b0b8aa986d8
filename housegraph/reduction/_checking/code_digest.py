"""A digest of a user's functions, by which a resumed sweep knows that they are unchanged.

It follows a function into everything that it names: its constants, its closure, its globals, and
the user's other functions, classes and modules. Installed libraries count by name and version.
A difference only means that rows are checked again, so in doubt the digest differs.
"""

import dis
import hashlib
import os
import pickle
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Set
from contextlib import suppress
from functools import partial
from importlib.util import find_spec, resolve_name
from numbers import Number
from types import CodeType, FunctionType, MethodType, ModuleType

from ...model._conversions import is_networkx

LIBRARY_FOLDERS = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def code_digest(thing: object) -> str:
    """The same text for the same code and data, in any process."""
    try:
        description = repr(_Describer().describe(thing))
    except Exception:  # it holds something that cannot be compared
        description = os.urandom(16).hex()
    return hashlib.sha256(description.encode(errors="backslashreplace")).hexdigest()


class _Describer:
    def __init__(self) -> None:
        self._open: list[int] = []  # what is being described, so that recursion ends

    def describe(self, thing: object) -> object:
        if thing is None or isinstance(thing, str | bytes | Number):
            return thing
        if id(thing) in self._open:
            return "again", self._open.index(id(thing))
        self._open.append(id(thing))
        try:
            return type(thing).__name__, [self.describe(part) for part in self._parts(thing)]
        finally:
            self._open.pop()

    def _parts(self, thing: object) -> list[object]:
        if isinstance(thing, Set):
            return sorted(repr(self.describe(member)) for member in thing)  # type: ignore[return-value]
        if isinstance(thing, list | tuple):
            return list(thing)
        if is_networkx(thing):
            return [thing.graph, list(thing.nodes(data=True)), list(thing.edges(data=True))]  # type: ignore[attr-defined]
        if isinstance(thing, Mapping):
            return list(thing.items())
        if isinstance(thing, CodeType):
            return [thing.co_code, thing.co_consts, thing.co_names]
        return _parts_of_object(thing)


def _parts_of_object(thing: object) -> list[object]:
    if isinstance(thing, partial):
        return [thing.func, thing.args, thing.keywords]
    if isinstance(thing, MethodType):
        return [thing.__func__, thing.__self__]
    if isinstance(thing, FunctionType):
        return _parts_of_function(thing)
    if isinstance(thing, ModuleType | type):
        return _parts_of_namespace(thing)
    return _parts_of_instance(thing)


def _parts_of_instance(thing: object) -> list[object]:
    for wrapped in ("__wrapped__", "fget", "func"):  # a cache, a property and the like
        if callable(getattr(thing, wrapped, None)):
            return [getattr(thing, wrapped)]
    if hasattr(thing, "__dict__") and not hasattr(thing, "__qualname__"):
        return [type(thing), vars(thing)]
    return [type(thing), pickle.dumps(thing)]


def _parts_of_function(function: FunctionType) -> list[object]:
    closure = [cell.cell_contents for cell in function.__closure__ or ()]
    code = function.__code__
    home = function.__globals__.get("__name__", "")  # functools.wraps copies ``__module__``
    if _is_library(home):
        ours = home.startswith("housegraph")
        inner = [closure, code.co_code] if ours else getattr(function, "__wrapped__", None)
        return [_release(home), function.__qualname__, inner]
    names = sorted(set(_names_in(code)))
    named = [(name, function.__globals__[name]) for name in names if name in function.__globals__]
    imported = list(_imported_by(code, function.__globals__.get("__package__")))
    return [code, function.__defaults__, function.__kwdefaults__, closure, named, imported]


def _parts_of_namespace(thing: ModuleType | type) -> list[object]:
    module = thing.__name__ if isinstance(thing, ModuleType) else thing.__module__
    if _is_library(module):
        return [_release(module), thing.__name__]
    members = {
        name: value
        for name, value in vars(thing).items()
        if callable(value) or not (name.startswith("__") or name == "_abc_impl")
    }
    return [members, getattr(thing, "__bases__", None)]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _imported_by(code: CodeType, package: str | None) -> Iterator[ModuleType]:
    """The user's modules that the code imports as it runs. They may not be loaded yet."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for at, step in enumerate(steps):
        if step.opname == "IMPORT_NAME":
            level, members = steps[at - 2].argval, steps[at - 1].argval or ()
            name = resolve_name("." * level + step.argval, package)
            if not _is_library(name):
                with suppress(ImportError):  # if it matters, the function will raise it too
                    yield __import__(name, fromlist=["__name__", *members])
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _imported_by(constant, package)


def _is_library(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    if package == "housegraph" or package in sys.stdlib_module_names:
        return True
    if package in sys.modules or not package.isidentifier():
        file = getattr(sys.modules.get(package), "__file__", None) or ""
    else:
        file = getattr(find_spec(package), "origin", None) or ""
    return package != "__main__" and file.startswith(LIBRARY_FOLDERS)


def _release(module: str) -> str:
    package = sys.modules.get(module.partition(".")[0])
    return f"{module} {getattr(package, '__version__', '')}"
