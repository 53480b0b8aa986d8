"""Which format a graph's text is in, and which of its lines are comments."""

import re

from ...model._errors import InvalidInput
from ...model._warnings import warn
from .headings import words_of

ENDINGS = {
    **dict.fromkeys((".gr", ".clq", ".col", ".dimacs"), "dimacs"),
    **dict.fromkeys((".g6", ".s6", ".d6", ".graph6"), "graph6"),
    **{f".{name}": name for name in ("graphml", "gml", "gexf", "metis", "adjlist", "wmd")},
}
SIGNS = {
    r"(?s)\A<.{0,2000}?<(\w+:)?gexf\b|\A<gexf\b": "gexf",
    r"\A<": "graphml",
    r"(?i)\A%%?MatrixMarket": "mtx",
    r"(?im)^# *DATA TYPE *: *wmd": "wmd",
    r"(?m)^[ \t]*graph\s*\[": "gml",
    # "p q 3" may be an edge, so the line needs a known problem, or numbered edges below it.
    r"(?im)^[ \t]*p[ \t]+(edges?|col|tw|td|vc|sp|ds|cep)[ \t]+[0-9]+\b": "dimacs",
    r"(?im)^[ \t]*p[ \t]+[a-z_-]+([ \t]+[0-9]+){1,2}\s*\n(c\b.*\n\s*)*"
    r"([eanv][ \t]+)?[0-9]+[ \t]+[0-9]+\b": "dimacs",
    r"(?im)^[ \t]*p([ \t]+[0-9]+){1,2}\s*\n(c\b.*\n\s*)*e[ \t]+[0-9]+[ \t]+[0-9]": "dimacs",
    r"(?i)\A(c\b.*\n\s*)*p[ \t]+[a-z_-]+[ \t]+[0-9]+[ \t]+0\s*\Z": "dimacs",
}
UNREAD = {
    r"(?im)^\*(Vertices|Network)\b": "Pajek",
    r"(?im)^(strict +)?(di)?graph\b[^\n,;]*\s*\{(?!\}|')": "Graphviz's DOT",
    r"(?m)^LEDA\.GRAPH": "LEDA",
    r"(?i)\Adl\s+n\s*=": "UCINET's DL",
    r"(?i)\Anodedef>": "GDF",
    r"\A\(tlp\b": "Tulip",
    r"\A(\{\s*\"|\[\s*[\[{])": "JSON",
    r"(?m)^(NODE_COORD|EDGE_DATA|EDGE_WEIGHT)_SECTION": "TSPLIB",
    r"(?i)\A33D32945|\ASECTION Graph": "SteinLib's STP",
    r"(?im)^# *DATA TYPE *: *(so[ci]|to[ci]|cat)": "a PrefLib file of rankings",
    r"(?s)\A<.{0,2000}?<(gxl|xgmml)\b|\A<gxl\b": "GXL or XGMML",
    r"\A(?:[0-9]+(?: [^\n]*[^\d\s][^\n]*)?\n)+#[ \t]*\n[0-9]+ [0-9]": "the Trivial Graph Format",
}
ATTRIBUTES = re.compile(r"""[ \t,;|]"?\{(?:\}|['"].*\})"?\s*$| \{.*""")
NEIGHBOURS = re.compile(r"""["']?([^\s:"']+)["']? *:(?:\s+|$|(?=\[)|(?<= :))\[?(.*?)\]?,?\s*""")
SIZES = re.compile(r"[0-9]{1,18}(\s+[0-9]{1,18})?")
NOTE_WORDS = {"node", "edge", "source", "from", "vertex", "vertice", "directed", "undirected"}


def format_of(text: str, ending: str) -> str | None:
    """None stands for a table of some kind."""
    start = text[: 10**5].lstrip()
    for sign, name in UNREAD.items():
        if re.search(sign, start):
            raise InvalidInput(
                f"this is {name}, which is not read as a graph; save it as GraphML or an edge list"
            )
    found = (name for sign, name in SIGNS.items() if re.search(sign, start))
    return next(found, ENDINGS.get(ending))


def data_lines(text: str) -> list[str]:
    """Without comments, or the attributes that networkx writes after an edge."""
    lines = [ATTRIBUTES.sub("", x) if "{" in x else x for x in text.split("\n")]
    marked = [at for at, line in enumerate(lines) if line.lstrip()[:1] in ("#", "%")]
    cells = {at: re.split(r"[\s,;|]+", lines[at].strip()) for at in marked}
    # "#red" is a label, and no comment, if labels like it also stand after a delimiter.
    labelled = {
        mark
        for line in lines
        if "#" in line or "%" in line
        if not re.match(r"\s*[#%]+(\s|$)", line)
        for mark in re.findall(r"\w[\"']?[\s,;|]+[\"']?([#%])\w", line)
    }
    sample = next((x for x in reversed(lines) if x.strip() and x.lstrip()[0] not in "#%"), "")
    width = len(re.split(r"[\s,;|]+", sample.strip()))
    doubtful = []
    for at in marked:
        glued = re.match(r"[#%]\w", cells[at][0]) is not None
        if glued and cells[at][0][0] in labelled:
            continue
        if glued and len(cells[at]) == width and not words_of(lines[at]) & NOTE_WORDS:
            doubtful.append((at + 1, lines[at].strip()))
        lines[at] = ""
    if doubtful:
        number, line = doubtful[0]
        place = f"line {number}, {line!r:.40},"
        warn(f"{place} is taken for a comment; if it is an edge, quote its ends")
    return [line.partition(" # ")[0] for line in lines]


def lists_after_colons(lines: list[str]) -> tuple[list[str], int | None] | None:
    """Lines such as ``1: 2, 3`` without their punctuation, if all are of that kind.

    The first may give the number of vertices, which is returned too.
    """
    order = None
    lists = []
    any_yet = False
    for line in map(str.strip, lines):
        match = NEIGHBOURS.fullmatch(line)
        if match:
            lists.append(re.sub("[,;'\t]", " ", f"{match[1]} {match[2]}"))
            any_yet = True
            continue
        if SIZES.fullmatch(line) and order is None and not any_yet:
            order = int(line.split()[0])
            line = ""
        elif re.search(r"[\s:,;]", line):  # or else it is a vertex without neighbours
            return None
        lists.append(line)
    return (lists, order) if any_yet else None
