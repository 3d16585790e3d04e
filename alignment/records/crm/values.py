"""Numbers and dates as cataloguers write them."""

import calendar
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

_BEFORE = r"a\.? ?c\.?|b\.? ?c\.?(?: ?e\.?)?"
_ERA = re.compile(rf"(?<![a-z])(?:({_BEFORE})|d\.? ?c\.?|a\.? ?d\.?|c\.? ?e\.?)$")
_FILLERS = re.compile(r"\b(?:secoli|secolo|secc|sec|ca|circa)\b\.?")
_DAY = re.compile(r"(-?\d{4})([-/])(\d\d)(?:\2(\d\d)(?:t[\d:.+z-]+)?)?")
_CENTURY = re.compile(r"(x{0,3})(ix|iv|v?i{0,3})")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def number(text: str) -> str | None:
    """As xsd:decimal writes it: "5,7", "35 1/4". None for "1,200", which has two readings."""
    if fraction := re.fullmatch(r"(?:([0-9]{1,15}) )?([0-9]{1,6})/([1-9][0-9]{0,5})", text):
        value = int(fraction[1] or 0) + Fraction(int(fraction[2]), int(fraction[3]))
        return f"{round(Decimal(value.numerator) / value.denominator, 6).normalize():f}"
    if re.fullmatch(r"-?[0-9]*[.,]?[0-9]+", text) and not re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", text):
        return text.replace(",", ".")
    return None


@lru_cache(maxsize=4096)
def bounds(text: str) -> tuple[str, str] | None:
    """The first and last second of a day, month, year, century in Roman numerals, or range of years or centuries."""
    text = _FILLERS.sub("", text.lower()).strip()
    if not text.isascii():
        return None
    if (day := _DAY.fullmatch(text)) and int(day[3]) <= 12:
        return _of_day(int(day[1]), int(day[3]), int(day[4] or 0))
    pieces = re.split(r"(?<=[\w.]) ?[/-] ?", text)
    if len(pieces) > 2:
        return None
    # "XVI/ XIII a.C" names its era once, at the end.
    era = _ERA.search(pieces[-1])
    first, last = (_years(piece, bool(era and era[1])) for piece in (pieces[0], pieces[-1]))
    if not first or not last or first[0] > last[1]:
        return None
    return _moment(first[0], 1, 1), _moment(last[1], 12, 31, end=True)


def _years(text: str, before: bool) -> tuple[int, int] | None:
    if era := _ERA.search(text):
        text, before = text[: era.start()].strip(), bool(era[1])
    if re.fullmatch(r"-?\d{1,12}", text):
        year = -abs(int(text)) if before else int(text)
        return year, year
    if text and (roman := _CENTURY.fullmatch(text)):
        end = 100 * (10 * len(roman[1]) + _UNITS.index(roman[2]))
        return (-end, 99 - end) if before else (end - 99, end)
    return None


def _of_day(year: int, month: int, day: int) -> tuple[str, str] | None:
    """A month or day of 0 is unknown, as in ICCD's 1988/00/00."""
    length = calendar.monthrange(2000 if calendar.isleap(year) else 2001, month or 12)[1]
    if day > length:
        return None
    return _moment(year, month or 1, day or 1), _moment(year, month or 12, day or length, end=True)


def _moment(year: int, month: int, day: int, end: bool = False) -> str:
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}T{'23:59:59' if end else '00:00:00'}"
