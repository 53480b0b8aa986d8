"""A set system: the sets in one column, joined to their elements in another."""

from collections.abc import Collection, Hashable, Mapping, Set
from typing import NamedTuple

from ...model._display import in_order
from ...reduction import problems
from ...reduction._checking.evidence import Evidence
from ...reduction.problems._problem import Witness
from ...reduction.problems._red_blue import coloured
from ...reduction.problems._sources import named_sets, set_system
from .._render.look import Positions
from .._render.marks import LegendEntry, Link, Paint, Point, swatch
from .._render.picture import MARGIN, Picture, fitted
from .._render.style import CHOSEN, FIRST, INK, MEDIUM, MUTED, PAPER, SECOND, THICK, THIN
from .._render.text import formula

PLAIN = Paint(PAPER, INK, MEDIUM)
IN_SOLUTION = Paint(CHOSEN, INK, THICK)
RED = Paint(SECOND, INK, THIN)
BLUE = Paint(FIRST, INK, THIN)
MOST_NAMED = 40  # in a column


class SetSystem(NamedTuple):
    """``red`` is None where the elements have no colours."""

    sets: dict[Hashable, set[Hashable]]
    elements: list[Hashable]
    red: list[Hashable] | None = None


def set_system_of(shown: Evidence) -> SetSystem | None:
    """None if the source is no set system. For a user's own problem, the sets must be sets."""
    source = shown.source
    if shown.problem is problems.red_blue_set_cover:
        sets, red, blue = coloured(source)
        return SetSystem(sets, blue + red, red)
    if shown.problem not in (problems.set_cover, problems.exact_cover):
        has_universe = isinstance(source, tuple) and len(source) == 2 and _are_sets(source[1])
        if has_universe and not isinstance(source[0], Set | range | list):
            return None
        if shown.problem is problems.sat or not (has_universe or _are_sets(source)):
            return None
    universe, sets = set_system(source)
    return SetSystem(sets, in_order(universe.union(*sets.values())))


def _are_sets(family: object) -> bool:
    if not isinstance(family, Collection) or not named_sets(family):
        return False
    members = family.values() if isinstance(family, Mapping) else family
    return all(isinstance(each, Set) for each in members)


def chosen_sets(system: SetSystem, solution: Witness) -> set[Hashable]:
    """The names of the sets in a solution. It is empty if the solution is something else."""
    if not isinstance(solution, Set | list | tuple):
        return set()
    if all(isinstance(x, Hashable) and x in system.sets for x in solution):
        return set(solution)
    return set()


def set_system_panel(
    picture: Picture, system: SetSystem, chosen: set[Hashable], height: float, pos: Positions | None
) -> list[LegendEntry]:
    """Draw it below what the picture has. Returns the entries of its legend."""
    look, em = picture.look, picture.em
    names: dict[Hashable, str] = {}
    for key in system.sets:
        is_numbered = type(key) is int and key not in (look.labels or {})
        names[key] = formula(f"S_{{{key}}}") if is_numbered else look.name(key)
    names |= {("element", x): look.name(x) for x in system.elements}
    rows = max(len(system.sets), len(system.elements), 1)
    if rows > MOST_NAMED:
        names = dict.fromkeys(names, "")
    height = max(min(height, 2.4 * picture.line * rows), picture.line * min(rows, MOST_NAMED))
    room = min(picture.widest(names.values()), picture.width / 3)
    radius = min(0.42 * em, 0.4 * height / rows)
    points = _places(picture, system, room + radius + 0.4 * em, height, pos)

    for key, members in system.sets.items():
        for x in in_order(members):
            colour, weight = (INK, THICK) if key in chosen else (MUTED, THIN)
            link = Link(points[key], points["element", x], colour, weight)
            picture.links.append(link.trimmed(radius, radius))
    nodes: list[tuple[Hashable, str, Paint]] = [
        (key, "ellipse", IN_SOLUTION if key in chosen else PLAIN) for key in system.sets
    ]
    nodes += [(("element", x), *_look_of(x, system)) for x in system.elements]
    for key, kind, paint in nodes:
        x, y = points[key]
        picture.node(
            kind, (x, y), radius * (1.25 if kind == "diamond" else 1), paint, [("vertex", key)]
        )
        side, align = (-1, "right") if key in system.sets else (1, "left")
        picture.write(picture.wrap(names[key], room, 1), (x + side * (radius + 0.4 * em), y), align)
    picture.height += height + 0.3 * em
    return _legend(system, chosen, (0.8 * em, 0.8 * em))


def _places(
    picture: Picture, system: SetSystem, side: float, height: float, pos: Positions | None
) -> dict[Hashable, Point]:
    """``side`` is the room for the names, to the left and to the right."""
    columns: list[list[Hashable]] = [list(system.sets), [("element", x) for x in system.elements]]
    across = min(picture.width - 2 * (side + MARGIN), 12 * picture.em)
    left, top = (picture.width - across) / 2, picture.height + 0.3 * picture.em
    if pos is not None:
        keys = columns[0] + columns[1]
        box = left, top + picture.line / 2, left + across, top + height - picture.line / 2
        return dict(zip(keys, fitted(pos, keys, box), strict=True))
    return {
        key: (x, top + height * (at + 0.5) / len(keys))
        for x, keys in zip((left, left + across), columns, strict=True)
        for at, key in enumerate(keys)
    }


def _look_of(element: Hashable, system: SetSystem) -> tuple[str, Paint]:
    """The two colours have two shapes, for print in grey."""
    if system.red is None:
        return "ellipse", PLAIN
    return ("diamond", RED) if element in system.red else ("ellipse", BLUE)


def _legend(system: SetSystem, chosen: set[Hashable], size: Point) -> list[LegendEntry]:
    legend: list[LegendEntry] = []
    if chosen:
        legend.append((swatch(size, IN_SOLUTION, "ellipse"), "in the solution"))
    if system.red is not None:
        legend.append((swatch(size, BLUE, "ellipse"), "blue element"))
        legend.append((swatch(size, RED, "diamond"), "red element"))
    return legend
