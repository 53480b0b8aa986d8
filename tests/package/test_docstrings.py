"""``help()`` on any public function, class or method is enough to use it."""

import inspect
import re
from functools import cached_property

import pytest

import housegraph as hg

MODULES = [hg, hg.analysis, hg.draw, hg.generate, hg.reduction, hg.reduction.problems]
SECTION = re.compile(r"^([A-Z][a-z]+(?: [A-Z][a-z]+)?):\n", re.MULTILINE)


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("housegraph")


def public_things():
    """Each function and class under its public name."""
    things = {"housegraph.explore": hg.explore}
    for module in MODULES:
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isclass(thing) or inspect.isfunction(thing):
                things[f"{module.__name__}.{name}"] = thing
    return things


THINGS = public_things()
CLASSES = {name: thing for name, thing in THINGS.items() if inspect.isclass(thing)}
FUNCTIONS = {name: thing for name, thing in THINGS.items() if name not in CLASSES}
METHODS = {
    f"{owner}.{name}": member
    for owner, kind in CLASSES.items()
    for name, member in inspect.getmembers(kind, inspect.isroutine)
    if not name.startswith("_")
    and is_ours(member)
    and name not in getattr(kind, "__dataclass_fields__", ())
    and not isinstance(member, cached_property)
}


def sections(thing):
    summary, *rest = SECTION.split(inspect.getdoc(thing) or "")
    return {"Summary": summary.strip(), **dict(zip(rest[::2], rest[1::2], strict=True))}


def described(section):
    return re.findall(r"^    \**(\w+): \S", section, re.MULTILINE)


def parameters(thing):
    listed = inspect.signature(thing).parameters.values()
    return [each for each in listed if each.name not in ("self", "cls") and each.name[0] != "_"]


def faults_of_function(function, needs_example):
    parts = sections(function)
    names = [each.name for each in parameters(function)]
    result = inspect.signature(function).return_annotation
    faults = [
        f"{name} is not described" for name in set(names) - set(described(parts.get("Args", "")))
    ]
    faults += [
        f"{name} is no parameter" for name in set(described(parts.get("Args", ""))) - set(names)
    ]
    if not parts["Summary"]:
        faults.append("there is no summary")
    if result not in (None, "None") and not {"Returns", "Yields"} & set(parts):
        faults.append("the result is not described")
    if needs_example and ">>>" not in parts.get("Examples", ""):
        faults.append("there is no example")
    return faults


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_result_and_has_an_example(name):
    assert faults_of_function(FUNCTIONS[name], needs_example=True) == []


@pytest.mark.parametrize("name", METHODS)
def test_a_method_describes_its_parameters_and_result(name):
    method = METHODS[name]
    assert faults_of_function(method, needs_example=bool(parameters(method))) == []


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_its_parameters_and_attributes(name):
    kind = CLASSES[name]
    ancestors = [each for each in kind.__mro__ if is_ours(each)]
    parts = [sections(each) for each in ancestors]
    told = {
        x for part in parts for key in ("Args", "Attributes") for x in described(part.get(key, ""))
    }
    wanted = {field for each in ancestors for field in vars(each).get("__annotations__", {})}
    if "Args" in parts[0]:
        wanted |= {each.name for each in parameters(kind)}
    for attribute, member in inspect.getmembers(kind):
        if isinstance(member, property | cached_property):
            wanted.add(attribute)
            if member.__doc__:
                told.add(attribute)
    assert vars(kind)["__doc__"] and not vars(kind)["__doc__"].startswith(f"{kind.__name__}(")
    assert {field for field in wanted - told if not field.startswith("_")} == set()


@pytest.mark.parametrize("name", FUNCTIONS | METHODS | CLASSES)
def test_no_signature_says_any(name):
    """A user's own sources and solutions have the aliases ``Source`` and ``Witness``."""
    thing = inspect.unwrap((FUNCTIONS | METHODS | CLASSES)[name])
    code = thing.__init__ if inspect.isclass(thing) else thing
    if is_ours(code) and code.__code__.co_filename.endswith(".py"):
        signature = re.split(r":\n", inspect.getsource(code), maxsplit=1)[0]
        assert not re.search(r"\bAny\b", signature)


def test_the_check_can_fail():
    def careless(first, second) -> int:
        """A summary.

        Args:
            first: Described.
            third: Gone.
        """

    assert len(faults_of_function(careless, needs_example=True)) == 4
