"""Check that an outcome is envy-free, or that a certificate holds."""

import argparse

from ..certificates._certify import check_certificate, is_certificate
from ..io._options import InstanceOptions
from ..io._outcomes import read_assignments
from ..io._text.files import located, name_of
from ..model._checker import check
from .options import say
from .reading import add_reading, read, refuse_features


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="an instance, an outcome saved as JSON, or a certificate")
    text = "the outcome for that instance: JSON, a certificate, or agent,house,subsidy"
    add("outcome", metavar="OUTCOME", nargs="?", help=text)
    add_reading(parser, InstanceOptions)


def run(options: argparse.Namespace) -> int:
    path = options.outcome or options.file
    if not options.outcome:
        refuse_features(options)
    given = read(options) if options.outcome else None
    if is_certificate(path):
        proof = check_certificate(path, given)
        print(proof.to_text())
        return 0 if proof else 1
    instance, rows, _ = read_assignments(path, given)
    with located(name_of(path)):
        report = check(instance, rows)
    print(report.to_text())
    if report:
        say("checked envy-freeness only; solve --certificate proves that a total is minimal")
    return 0 if report else 1
