"""Satisfiability: formulas as in DIMACS, a plain oracle, and all small formulas."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, permutations, product
from typing import TypeAlias

from ...model._errors import InvalidInput
from ...model._limits import MOST_VERTICES, within
from ._sources import is_whole

#: Clauses, each a list of literals: 3 is the third variable, and -3 its negation.
Formula: TypeAlias = Sequence[Sequence[int]]
LONGEST_CLAUSE = 3


def checked_formula(source: object) -> list[list[int]]:
    """A copy as lists of plain integers."""
    if not isinstance(source, Sequence) or isinstance(source, str):
        raise InvalidInput(f"a formula is a list of clauses, not {source!r:.60}")
    for number, clause in enumerate(source, 1):
        if not isinstance(clause, Collection) or not all(map(_is_literal, clause)):
            raise InvalidInput(
                f"clause {number} is {clause!r:.60}, not a list of non-zero integers"
            )
    return [[int(literal) for literal in clause] for clause in source]


def _is_literal(value: object) -> bool:
    return is_whole(value) and value != 0


def variables(formula: Formula) -> range:
    """As in DIMACS, they run from 1 to the highest that occurs."""
    highest = max((abs(literal) for clause in formula for literal in clause), default=0)
    return range(1, within(highest, MOST_VERTICES, "variables") + 1)


def satisfies(formula: Formula, k: None, true: object) -> bool:
    if not isinstance(true, Collection) or isinstance(true, str | Mapping):
        return False
    known = variables(formula)
    if not all(_is_literal(variable) and variable in known for variable in true):
        return False
    return all(any((abs(x) in true) == (x > 0) for x in clause) for clause in formula)


def satisfying_assignment(formula: Formula, k: None = None) -> set[int] | None:
    """The true variables. It branches on a shortest clause, so unit clauses come first."""
    stack: list[tuple[list[frozenset[int]], set[int]]] = [(list(map(frozenset, formula)), set())]
    while stack:
        clauses, true = stack.pop()
        if not clauses:
            return true
        shortest = min(clauses, key=len)
        if shortest:  # an empty clause ends this branch
            literal = min(shortest, key=abs)
            for chosen in (-literal, literal):
                rest = [clause - {-chosen} for clause in clauses if chosen not in clause]
                stack.append((rest, true | {chosen} if chosen > 0 else true))
    return None


def all_formulas(size: int) -> Iterator[list[list[int]]]:
    """List every small formula whose clauses differ, and have one to three variables each.

    Each comes once, up to the order of the clauses and to renaming or negating variables.

    Args:
        size: The most variables and clauses together.

    Yields:
        Each formula as a list of clauses, the smallest first.

    Examples:
        >>> list(all_formulas(3))
        [[[1]], [[1], [-1]], [[1, 2]]]
    """
    for total in range(2, size + 1):
        for count in range(1, total):
            yield from _formulas(count, total - count)


def _formulas(count: int, length: int) -> Iterator[list[list[int]]]:
    """Those of ``length`` clauses in which all of ``count`` variables occur."""
    if count > LONGEST_CLAUSE * length:
        return
    names = range(1, count + 1)
    clauses = [
        tuple(sign * variable for sign, variable in zip(signs, chosen, strict=True))
        for width in range(1, LONGEST_CLAUSE + 1)
        for chosen in combinations(names, width)
        for signs in product((1, -1), repeat=width)
    ]
    seen: set[frozenset[frozenset[int]]] = set()
    for formula in combinations(clauses, length):
        occurring = {abs(literal) for clause in formula for literal in clause}
        if len(occurring) == count and frozenset(map(frozenset, formula)) not in seen:
            yield [list(clause) for clause in formula]
            seen.update(_renamings(formula, count))


def _renamings(formula: Formula, count: int) -> Iterator[frozenset[frozenset[int]]]:
    for order in permutations(range(1, count + 1)):
        for signs in product((1, -1), repeat=count):
            new = {old: signs[old - 1] * name for old, name in enumerate(order, 1)}
            new |= {-old: -name for old, name in new.items()}
            yield frozenset(frozenset(new[literal] for literal in clause) for clause in formula)
