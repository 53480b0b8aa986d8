"""The flags for reading files, made from the one list of reading options."""

import argparse
import re
import shlex
import sys
from collections.abc import Callable, Mapping
from dataclasses import fields

from ..io._options import FileOptions, GraphOptions, InstanceOptions, NetworkOptions, listed
from ..io._read import read_instance
from ..io._text.spelling import read_number, read_utility
from ..model._errors import HousegraphError, HousegraphWarning, InvalidInput, advice_text
from ..model._instance import Instance
from ..model._numbers import Exact, Number
from ..model._types import Unchecked
from .options import say, typed

NAMES = {each.name for options in (InstanceOptions, GraphOptions) for each in fields(options)}
NETWORK_NAMES = [f"network_{each.name}" for each in fields(NetworkOptions)]
NAMES.update(NETWORK_NAMES)
# An option as Python spells it in a message, unless it is part of a quoted label.
MENTION = re.compile(
    rf"(?<![\w'\"])({'|'.join(sorted(NAMES))}|n_jobs|resume|retry|tries|efficient|then|workers)="
    r"(?:(True|False)|([0-9]+)\b|'([^' ]*)')?"
)
COMMANDS_FOR_CALLS = {
    "preview()": "housegraph preview FILE",
    "call least_envy()": "use --least-envy envious",
    "raise time_limit": "raise --time-limit",
}


def _scores(text: str) -> str | list[Exact]:
    if text.lower() == "borda":
        return "borda"
    return [read_number(score) for score in text.strip("[] ").replace(",", " ").split()]


def _pairs(text: str) -> dict[str, Number]:
    # A comma ends a pair only after its value, since a word may hold one.
    pairs = re.findall(r"(.+?)=([^,=]*)(?:,|$)", text)
    if ",".join(map("=".join, pairs)) != text:
        raise InvalidInput(f"{text!r} is not of the form name=1,other=2")
    return {name.strip(): read_utility(value) for name, value in pairs}


def _counts(text: str) -> str | dict[str, Number]:
    return _pairs(text) if "=" in text and text.rpartition("=")[2].isdigit() else text


PARSERS: dict[str, Callable[[str], object]] = {
    "UTILITY": read_utility,
    "SCORES": _scores,
    "WORDS": _pairs,
    "COUNTS": _counts,
}


class _OneOrSeveral(argparse.Action):
    """A flag's value, or the list of its values if it is repeated."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        earlier = getattr(namespace, self.dest)
        setattr(namespace, self.dest, [*listed(earlier), values] if earlier else values)


def add_reading(parser: argparse.ArgumentParser, options: type[FileOptions]) -> None:
    """A flag for each of these options."""
    _add_flags(parser, "reading the file (found from it unless given)", options)
    if options is InstanceOptions:
        _add_flags(parser, "reading the network's file", NetworkOptions, prefix="network_")


def _add_flags(
    parser: argparse.ArgumentParser, title: str, options: type[FileOptions], prefix: str = ""
) -> None:
    add = parser.add_argument_group(title).add_argument
    for each in fields(options):
        flag = _flag(prefix + each.name)
        takes = each.metadata["takes"]
        help = each.metadata["help"]
        if isinstance(takes, tuple):
            add(flag, choices=takes, help=help)
        elif takes == "YES OR NO":
            add(flag, action=argparse.BooleanOptionalAction, default=each.default, help=help)
        elif takes == "COLUMN OR NO":
            add(
                flag,
                action=_OneOrSeveral,
                metavar="COLUMN",
                help=f"{help}; repeat it to join several",
            )
            denial = _flag(f"no_{each.name}")
            add(denial, dest=each.name, action="store_const", const=False, help="there is none")
        elif takes.endswith("..."):
            add(flag, nargs="*", action="extend", metavar=takes.removesuffix("..."), help=help)
        else:
            parse = typed(PARSERS.get(takes, str))
            add(flag, type=parse, default=each.default, metavar=takes, help=help)


def given(arguments: argparse.Namespace, options: type[FileOptions]) -> dict[str, Unchecked]:
    """The values of those flags, as keyword arguments."""
    return {each.name: getattr(arguments, each.name) for each in fields(options)}


def read(arguments: argparse.Namespace) -> Instance:
    """Read the instance, and say how it was read: that is how a user spots a misreading."""
    of_network = {name: getattr(arguments, name) for name in NETWORK_NAMES}
    instance = read_instance(arguments.file, **given(arguments, InstanceOptions), **of_network)
    print(instance.reading, file=sys.stderr)
    return instance


def refuse_features(arguments: argparse.Namespace) -> None:
    """For a file that holds an outcome with its instance."""
    told = [name for name in NETWORK_NAMES if getattr(arguments, name) not in (None, False)]
    if arguments.weight_column is not None:
        raise InvalidInput(
            f"{arguments.file} has its own instance, so --weight-column does not apply"
        )
    if arguments.network is not None or told:
        raise InvalidInput(
            f"{arguments.file} has its own instance, so --network does not apply; that flag goes "
            "with an instance's file"
        )


def report(problem: HousegraphError | Warning | str, start: str = "") -> None:
    """Print an error or a warning, with flags in place of Python's options."""
    if not isinstance(problem, HousegraphError | HousegraphWarning):
        say(f"{start}{problem}")
        return
    say(start + with_flags(str(problem.args[0])) + advice_text(problem.advice, as_flags))
    if problem.guide:
        table, _, ways = problem.guide.rpartition("\n")
        print(table, with_flags(ways), sep="\n", file=sys.stderr)


def with_flags(text: str) -> str:
    """The text with a flag for each option that it mentions."""
    text = re.sub(r"instance\.without\((\w+)=True\) leaves \w+ out", r"leave the \1 out", text)
    for call, command in COMMANDS_FOR_CALLS.items():
        text = text.replace(call, command)

    def flag(match: re.Match[str]) -> str:
        name, truth, number, word = match.groups()
        if truth:
            return as_flags({name: truth == "True"})
        return f"{_flag(name)} {number or word or ''}".rstrip()

    return MENTION.sub(flag, text)


def as_flags(options: Mapping[str, object]) -> str:
    """The options as they are typed in a shell."""
    words = []
    for name, value in options.items():
        if isinstance(value, bool):
            words.append(_flag(name if value else f"no_{name}"))
            continue
        if isinstance(value, Mapping):
            value = ",".join(f"{word}={score}" for word, score in value.items())
        texts = list(map(str, value if isinstance(value, list) else [value]))
        if any(text.startswith("-") and not text[1:].isdigit() for text in texts):
            words += [f"{_flag(name)}={shlex.quote(text)}" for text in texts]
        elif name == "label_column":  # it takes one value, so that FILE may follow it
            words += [f"{_flag(name)} {shlex.quote(text)}" for text in texts]
        else:
            words += [_flag(name), *map(shlex.quote, texts)]
    return " ".join(words)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
