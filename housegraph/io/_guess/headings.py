"""What the words of a heading say."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .._tables.sheet import JSON_CORNER
from .._text.spelling import narrow

# fmt: off
AGENT_WORDS = {
    "agent", "student", "person", "people", "tenant", "resident", "user", "voter", "participant",
    "worker", "employee", "player", "applicant", "respondent", "candidate", "bidder", "member",
    "client", "who",
}
HOUSE_WORDS = {
    "house", "room", "project", "item", "good", "office", "object", "course", "alternative",
    "flat", "apartment", "option",
}
VALUE_WORDS = {
    "value", "utility", "score", "point", "rating", "weight", "bid", "valuation", "preference",
}
LABEL_WORDS = {
    "id", "name", "label", "index", "key", "no", "nr", "number", "num", "matric", "email", "nom",
    "nombre", "response",
}
COUNT_WORDS = {
    "count", "capacity", "capacitie", "cap", "seat", "place", "slot", "spot", "space", "copie",
    "quota", "max", "maximum", "upper", "limit", "bed", "vacancie", "quantity", "qty",
}
NAME_WORDS = {"name", "surname", "forename", "given", "family", "and", "label", "nom", "nombre"}
KEYS = {"email", "mail", "username", "matric", "login"}
ORDINALS = (
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
    "eleventh", "twelfth",
)
CARDINALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
# fmt: on
RANK_WORDS = {"rank", "ranking", "choice", "position", "order"}
COST_WORDS = {"cost", "disutility"}
FILLERS = {"first", "last", "full", "your", "of", "recipient"}
# After these, a heading has said what it is about: "Cost in EUR", "Rank of the project".
QUALIFIER = re.compile(
    r"\(.*?\)|\[.*?\]|\b(in|of|per|for|to|by)\b.*|\b(eur|usd|gbp|chf)\b"
    r"|(?<=\w )(after|before|minus|less|plus|with|without|at|over|given|(in|ex)cl\w*)\b.*"
)
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
GENERIC = {"matrix", "table", "value", "number", "no", "nr", "amount", "estimate", "total"}
CHOICE = "choices?|pref(?:erence)?s?|picks?|ranks?|priority|wish|favou?rite|wahl|wunsch|choix|voeu"
IN_BRACKETS = re.compile(r"(?s)(.*?)\s*\[(.+)\]")
ASIDE = re.compile(
    r"timestamp|^(start|completion|last modified|submission) time$|^(time|date)$|^(total )?points$"
    r"|^points - |feedback|\b(comments?|remarks?|notes?|why|reasons?|explain|motivation)\b"
    r"|anything else"
)


def words_of(heading: str) -> set[str]:
    tokens = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\w", heading)
    return {token.lower().removesuffix("s") or "s" for token in tokens}


def names(heading: str, vocabulary: set[str]) -> bool:
    """Whether the heading is "StudentID" and the like, rather than "Student 1"."""
    words = words_of(heading)
    return bool(words & vocabulary) and words <= vocabulary | LABEL_WORDS | FILLERS


def is_corner(heading: str) -> bool:
    return (
        heading in ("#", JSON_CORNER, "Unnamed: 0")
        or "\\" in heading
        or names(heading, AGENT_WORDS | HOUSE_WORDS | LABEL_WORDS)
    )


def plain(heading: str) -> str:
    """In lower case, with a space between words and numbers."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])|_", " ", narrow(heading))
    return " ".join(spaced.casefold().split())


def is_aside(heading: str) -> bool:
    """Whether a form's column holds no preferences, such as the time or a comment."""
    return bool(ASIDE.search(plain(heading)))


def identity(heading: str) -> str | None:
    """``"name"``, ``"key"`` (an e-mail address or a student's number) or ``"row"`` (a counter)."""
    text = re.sub(r"^(what is|please enter|enter) |\be-mail|[?:*]|\(.*\)", _mail, plain(heading))
    words = words_of(text) - {"addres", "your", "of"}
    if heading in ("", "#", "Unnamed: 0") or (words and words <= LABEL_WORDS - NAME_WORDS - KEYS):
        return "row"
    if not words <= AGENT_WORDS | LABEL_WORDS | NAME_WORDS | KEYS | FILLERS or words <= FILLERS:
        return None
    return "key" if words & (KEYS | LABEL_WORDS - NAME_WORDS) else "name"


def _mail(match: re.Match[str]) -> str:
    return "email" if match[0] == "e-mail" else ""


def rank_in(text: str) -> int | None:
    """The place that a whole cell or heading names: "2nd", "Second choice", "Choice #2"."""
    if text.isdigit():
        return None
    ordinal = rf"([0-9]{{1,6}})(?:st|nd|rd|th|\.(?= \w))|({'|'.join(ORDINALS)})"
    match = re.fullmatch(
        rf"(?:(?:{ordinal})(?: (?:{CHOICE}|place|option))?|(?:{CHOICE}) ?#? ?([0-9]{{1,6}})"
        rf"|#?([0-9]{{1,6}})(?: (?:{CHOICE})| ?(?=\(|[-–] ))|#([0-9]{{1,6}}))"
        r"(?: ?\(.*\)| ?[-–] .*)?",
        plain(text),
    )
    return None if match is None else _number(next(filter(None, match.groups())))


def choice_place(heading: str) -> int | None:
    """The place of a column of choices: "Choice 2", "preference3", "Your plots [First]"."""
    if heading.isdigit():
        return None
    bracketed = IN_BRACKETS.fullmatch(heading)
    if bracketed:
        return None if is_aside(bracketed[2]) else choice_place(bracketed[2])
    text = plain(heading)
    if is_aside(text):
        return None
    if not re.search(rf"\b({CHOICE})\b", text):
        return rank_in(text) if text.isalnum() else None
    number = f"[0-9]{{1,6}}|{'|'.join(CARDINALS)}"
    match = re.search(
        rf"\b(?:{CHOICE})\W*(?:(?:no|nr|number)\W*)?({number})\W*(?:\(.*\))?$"
        rf"|\b([0-9]{{1,6}})(?:st|nd|rd|th)\b|\b({'|'.join(ORDINALS)})\b"
        rf"|(?:^|#)([0-9]{{1,6}})\.? (?:{CHOICE})(?<!s)\b|^(?:{CHOICE}) #?([0-9]{{1,6}})\b",
        text,
    )
    # "Rank the plots, your first choice at the top" asks for a whole list.
    if match is None or re.search(r"^(please )?(rank|order|list|sort) (the|your|all|th)", text):
        return None
    return _number(next(filter(None, match.groups())))


def _number(word: str) -> int:
    spelled = next((words for words in (ORDINALS, CARDINALS) if word in words), None)
    return spelled.index(word) + 1 if spelled else int(word)


def mentioned(question: str) -> str | None:
    """``"ranks"`` or ``"costs"``, if a form's question speaks of one and not the other."""
    words = words_of(question)
    ranks = bool(words & {"rank", "ranking"})
    costs = bool(words & COST_WORDS)
    if ranks == costs:
        return None
    return "ranks" if ranks else "costs"


def meaning(heading: str) -> str | None:
    """What the numbers under a heading are, by its last noun; None if we cannot tell.

    A "Travel cost" is a cost, but a "Cost Center" is a center.
    """
    words = re.findall(r"[^\W\d]+", QUALIFIER.sub("", plain(heading)))
    words = [word.removesuffix("s") for word in words]
    if words and set(words) <= VALUE_WORDS | LABEL_WORDS | FILLERS and VALUE_WORDS & set(words):
        return "utilities"
    while words and words[-1] in GENERIC:
        words.pop()
    if not words:
        return None
    if words[-1] in COST_WORDS:
        return "costs"
    return "ranks" if words[-1] in RANK_WORDS else None


class GridHeading(NamedTuple):
    """A heading that holds a question and a house. ``marked`` if more than a space parts them."""

    question: str
    house: str
    marked: bool = True


def is_sentence(question: str) -> bool:
    return len(question.split()) > 2 or question.endswith(("?", ":"))


def grid_heading(heading: str, dashed: bool = False) -> GridHeading | None:
    """For "Rank the plots [moss]", "Rank the plots - moss", "cost_moss" and "moss (rank)".

    ``dashed`` says that a dash always ends the question, as it does in Qualtrics.
    """
    if heading.isdigit():
        return None
    question, dash, house = re.sub(" [–—] ", " - ", heading, count=1).partition(" - ")
    bracketed = IN_BRACKETS.fullmatch(heading)
    if bracketed and not (dash and dashed):
        return GridHeading(bracketed[1], bracketed[2].strip())
    if dash and (dashed or mentioned(question) or is_sentence(question)):
        return GridHeading(question, house.strip())
    word = r"\(?(?P<word>ranks?|ranking|costs?)\)?"
    gap = r"(?P<gap>[\s_:.-]+)"
    for form in (rf"{word}(?: of| for)?{gap}(?P<house>.+)", rf"(?P<house>.+?){gap}{word}"):
        match = re.fullmatch(form, heading, re.IGNORECASE)
        if match:
            only_a_space = re.fullmatch(r"[\w ]+", heading) and match["gap"].isspace()
            return GridHeading(match["word"].lower(), match["house"], not only_a_space)
    return None


def is_bare_ordinal(heading: str) -> bool:
    """Whether it is "First" or "2nd", which may as well be a floor as a choice."""
    return plain(heading).isalnum() and not re.search(rf"\b({CHOICE})\b", plain(heading))


def differ_by_a_counter(headings: Sequence[str]) -> bool:
    """Whether the headings are "Opción 1", "Opción 2" and so on, perhaps beside one other."""
    numbers = sorted(series(headings).values())
    return len(numbers) >= len(headings) - 1 and numbers[:2] in ([0, 1], [1, 2])


def series(headings: Sequence[str]) -> dict[int, int]:
    """The longest family such as "Project 1", "Project 2": each one's position and number."""
    families: dict[str, dict[int, int]] = {}
    for at, heading in enumerate(headings):
        words = (str(ROMAN.index(x) + 1) if x in ROMAN else x for x in plain(heading).split())
        text = plain(heading) if re.search("[0-9]", heading) else " ".join(words)
        match = re.fullmatch(r"(?s)(\D*?) ?([0-9]{1,6})(?:\.0)?(\D*)", text)
        if match:
            families.setdefault(match[1] + match[3], {})[at] = int(match[2])
    longest = max(families.values(), key=len, default={})
    return longest if len(set(longest.values())) == len(longest) > 1 else {}
