"""For tests that damage a certificate."""

import io
import json

from housegraph.certificates import checker


def holds(lines):
    """The claim that these lines prove, or None."""
    try:
        return checker.check(io.BytesIO("".join(json.dumps(x) + "\n" for x in lines).encode()))
    except checker.Invalid:
        return None


def numbers_in(value):
    """Where each integer of some nested lists stands: its list, and its position there."""
    for at, item in enumerate(value):
        if isinstance(item, list):
            yield from numbers_in(item)
        elif type(item) is int:
            yield value, at
