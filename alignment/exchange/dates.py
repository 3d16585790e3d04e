"""Dates as people and tools write them. One whose numbers can be read in two orders is never guessed."""

import contextlib
import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import lru_cache

from alignment.exchange.spelling import BLANKS, Unreadable
from alignment.exchange.statement import Assertion, Choice, Question, day
from alignment.model.decision import now
from alignment.model.notice import Notice

ORDERS = frozenset({"dmy", "mdy", "ymd"})
_NUMERIC = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)(?:[ T,]+\d.*)?")
_FORMS = ("%Y/%m/%d", "%Y.%m.%d", "%d %B %Y", "%d %b %Y", "%B %d, %Y", "%b %d, %Y", "%d-%b-%Y", "%d-%b-%y")


class Ambiguous(Unreadable):
    def __init__(self, text: str, readings: dict[str, datetime]) -> None:
        super().__init__(Notice("load-date-ambiguous", text=text, dates=sorted(set(map(day, readings.values())))))
        self.readings = readings


def orders(texts: Iterable[str]) -> frozenset[str]:
    """The orders of day, month and year that fit every date of a file. All of them, if none does."""
    fitting = ORDERS
    for text in set(texts):
        fitting = fitting.intersection(_readings(text.strip()) or ORDERS)
    return fitting or ORDERS


def read_into(each: Assertion, text: str, allowed: frozenset[str] = ORDERS) -> None:
    """Give a statement its time, or a question about it."""
    try:
        each.time = time(text, allowed)
    except Ambiguous as doubt:
        each.questions += (Question(doubt.notice, tuple(map(_choice, doubt.readings, doubt.readings.values()))),)


def _choice(order: str, moment: datetime) -> Choice:
    return Choice(
        order, Notice("choice-date", date=f"{moment.day} {moment:%B %Y}"), lambda each: each.changed(time=moment)
    )


@lru_cache(maxsize=4096)
def time(text: str, allowed: frozenset[str] = ORDERS) -> datetime | None:
    """A date or time in UTC. One without a zone is taken to be UTC."""
    text = unicodedata.normalize("NFKC", text).strip()
    if text.lower() in BLANKS:
        return None
    if readings := _readings(text):
        readings = {order: each for order, each in readings.items() if order in allowed} or readings
        if len(set(readings.values())) > 1:
            raise Ambiguous(text, readings)
        return readings.popitem()[1]
    try:
        parsed = _parsed(text)
        return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise Unreadable(f"“{text}” is not a date. Write it like 2024-03-05, or leave it empty.") from None


def _readings(text: str) -> dict[str, datetime]:
    """What a date such as 24-03-05 may be, by order. A reading in the future counts only if all are."""
    if not (parts := _NUMERIC.fullmatch(text)):
        return {}
    first, mark, second, last = parts.groups()
    tried = {"dmy": (last, second, first), "mdy": (last, first, second)}
    if len(first) == len(last) == 2:
        tried["ymd"] = (first, second, last)
    found = {}
    for order, (year, month, date) in tried.items():
        with contextlib.suppress(ValueError):
            whole = datetime.strptime(year, "%Y" if len(year) == 4 else "%y").year
            found[order] = datetime(whole, int(month), int(date), tzinfo=UTC)
    if mark == "." and "dmy" in found:  # where dates have full stops, the day comes first
        return {"dmy": found["dmy"]}
    return {order: each for order, each in found.items() if each <= now()} or found


def _parsed(text: str) -> datetime:
    if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", text):  # a spreadsheet's count of days
        return datetime(1899, 12, 30) + timedelta(days=float(text))
    if re.fullmatch(r"\d{4}(-\d\d)?", text):
        return datetime(int(text[:4]), int(text[5:] or 1), 1)
    try:
        return datetime.fromisoformat(re.sub(r"^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$| UTC$", r"\1", text))
    except ValueError:
        for form in _FORMS:
            with contextlib.suppress(ValueError):
                return datetime.strptime(text, form)
        raise
