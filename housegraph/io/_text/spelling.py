"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from ...model._acceptable import UNACCEPTABLE
from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_DIGITS, within
from ...model._numbers import Exact, Number, simplify

ABSENT = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?"})
SIGNS = "$¢£¤¥" + "".join(map(chr, range(0x20A0, 0x20C1)))
CURRENCY = rf"(?:US|CA|AU|NZ|HK|[ACRS])?[{SIGNS}]|USD|EUR|GBP|CHF|SGD|JPY|CNY|INR|PLN|zł|kr\.?|Kč"
SPACERS = " \xa0\u202f\u2009'’"
PLAIN = re.compile(r"([+-]?[0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
# Before Python 3.11.5, a possessive group backs out of a failed round only if it ends in |(?!).
NUMBER = re.compile(
    rf"(?P<sign>[-+−]?)\s*+(?P<before>{CURRENCY})?\s*+(?P<late_sign>[-+−]?)"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,]|[{SPACERS}](?=[0-9]{{3}})|(?!))*+)"
    r"(?P<power>[eE][+-]?[0-9]++)?"
    rf"(?:\s*+/\s*+(?P<under>[0-9]++))?\s*+(?P<after>{CURRENCY}|%)?"
)
GROUPED = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other}{SPACERS}][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}})(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0xFFE5: ord("¥")}
UNGROUP = {mark: str.maketrans(mark, ".", other + SPACERS) for mark, other in (".,", ",.")}

TIMESTAMP = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}\b|\d{1,2}:\d\d")
OTHER_SPACES = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")


def label_key(text: str) -> str:
    """The same for all labels that differ only by the kind of space or by normal form."""
    if text.isascii():
        return text
    return OTHER_SPACES.sub(" ", unicodedata.normalize("NFC", text))


def one_spelling_each(labels: Iterable[str]) -> dict[str, str]:
    """For each label with a twin, the spelling to use: the plain one, or else the first."""
    twins: dict[str, dict[str, None]] = {}
    for label in labels:
        twins.setdefault(label_key(label), {})[label] = None
    return {
        label: key if key in spellings else next(iter(spellings))
        for key, spellings in twins.items()
        if len(spellings) > 1
        for label in spellings
    }


def narrow(text: str) -> str:
    """With ASCII in place of full-width characters, and of any script's digits."""
    if text.isascii():
        return text
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text.translate(FULL_WIDTH))


def plain_id(text: str) -> str:
    """``12`` for ``12.0``, as pandas writes a column with gaps, and for full-width digits."""
    match = re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", narrow(text))
    return match[1] if match else text


def looks_numeric(text: str) -> bool:
    match = NUMBER.fullmatch(narrow(text))
    return match is not None and any(form.fullmatch(match["digits"]) for form in GROUPED.values())


def decimal_mark(numbers: Iterable[str], delimiter: str | None) -> str:
    """The mark that a file's numbers agree on. Only ``1,234`` and ``1.234`` can leave doubt."""
    witnesses: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    units: dict[str, str] = {}
    for text in numbers:
        match = NUMBER.fullmatch(narrow(text))
        assert match
        unit = match["before"] or match["after"]
        if unit:
            units.setdefault(unicodedata.normalize("NFKC", unit), text)
        digits = match["digits"]
        marks = [mark for mark, form in GROUPED.items() if form.fullmatch(digits)]
        if len(marks) == 1:
            witnesses.setdefault(marks[0], text)
        elif "." in digits or "," in digits:
            doubtful.setdefault(("." if "." in digits else ",") + ("$" if unit else ""), text)
    if len({unit for unit in units if not unit.isalpha()}) > 1 or len(units) > 2:
        raise InvalidInput(f"the numbers mix units: {' and '.join(map(repr, units.values()))}")
    if len(witnesses) > 1:
        raise InvalidInput(
            f"{witnesses['.']!r} has a decimal point, but {witnesses[',']!r} a decimal comma"
        )
    if witnesses:
        return next(iter(witnesses))
    # What each delimiter's users mean: with commas between cells, a comma is no decimal mark.
    mark, usual = {",": (".", {".", ",", ",$"}), ";": (",", {","})}.get(
        delimiter or "", (".", {"."})
    )
    for kind, text in doubtful.items():
        if kind not in usual:
            raise Unclear(
                f"{text!r} may have decimals or a thousands separator",
                Remedy({"decimal": "."}, "if decimals follow a point"),
                Remedy({"decimal": ","}, "if they follow a comma"),
            )
    return mark


def spelled_ratio(text: str, mark: str = ".") -> tuple[int, int]:
    """The numerator and denominator of a number with any sign, currency and grouping."""
    match = NUMBER.fullmatch(narrow(text))
    if not match or (match["sign"] and match["late_sign"]):
        raise InvalidInput(f"{text!r:.60} is not a number")
    if not GROUPED[mark].fullmatch(match["digits"]):
        raise InvalidInput(f"{text!r:.60} is not a number with the decimal mark {mark!r}")
    over, under = plain_ratio(match["digits"].translate(UNGROUP[mark]) + (match["power"] or ""))
    if match["under"]:
        under *= plain_ratio(match["under"])[0]
    if not under:
        raise InvalidInput(f"{text!r:.60} divides by zero")
    negative = (match["sign"] or match["late_sign"]) in ("-", "−")
    return -over if negative else over, under * (100 if match["after"] == "%" else 1)


def plain_ratio(text: str) -> tuple[int, int]:
    """For ``-12.5e3`` and the like. The limits are checked before any large power is taken."""
    match = PLAIN.fullmatch(text)
    assert match
    whole, places, power = match.groups("")
    within(len(whole.lstrip("+-")) + len(places), MOST_DIGITS, "digits in a number")
    if not power:
        return int(whole + places), 10 ** len(places)
    within(len(power), MOST_DIGITS, "digits in an exponent")
    exponent = int(power) - len(places)
    within(abs(exponent), MOST_DIGITS, "digits in a number")
    return int(whole + places) * 10 ** max(exponent, 0), 10 ** max(-exponent, 0)


def rough_value(text: str, mark: str) -> float:
    """Roughly the value of a number, as evidence only; NaN if it has none under this mark."""
    try:
        over, under = spelled_ratio(text, mark)
        return over / under
    except (InvalidInput, OverflowError):
        return math.nan


def read_number(text: str) -> Exact:
    """One number on its own, as in an option or a JSON string."""
    text = text.strip()
    mark = decimal_mark([text], None) if looks_numeric(text) else "."
    return simplify(Fraction(*spelled_ratio(text, mark)))


def infinity_in(text: str) -> int:
    """The sign, if the text is ``inf``, ``-inf`` or the like; else 0."""
    match = re.fullmatch(r"([-+−]?) ?(?:inf|infinity|∞)", text.strip(), re.IGNORECASE)
    if match is None:
        return 0
    return -1 if match[1] in ("-", "−") else 1


def read_utility(text: str) -> Number:
    """A number, or −∞ for an unacceptable house."""
    barred = infinity_in(text) < 0 or text.strip().lower() == UNACCEPTABLE
    return -math.inf if barred else read_number(text)


def common_denominator(denominators: Iterable[int]) -> int:
    scale = 1
    for denominator in set(denominators):
        scale = math.lcm(scale, denominator)
        within(digits_of(scale), MOST_DIGITS, "digits in the common denominator")
    return scale


def digits_of(value: int) -> int:
    return int(math.log10(abs(value) or 1)) + 1
