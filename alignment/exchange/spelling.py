"""The ways in which people and tools write relations, AAT ids, names, dates and numbers."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii

from alignment.exchange.statement import Assertion, OtherOpinion
from alignment.model import aat
from alignment.model.decision import Creator, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.relation import Relation

# English, the tools' own names, then Italian, German, French, Spanish and Dutch; without spaces or "match".
_WORDS = {
    Verdict.EXACT: "exact exactly same sameas equal equals equivalent equivalence equivalentclass equivalentproperty "
    "eq esatto esatta exakt exacte exacto exacta",
    Verdict.CLOSE: "close closely near similar inexact vicino vicina simile ahnlich proche cercano cercana",
    Verdict.BROAD: "broad broader bt bm subclassof subpropertyof ampio ampia piuampio weiter oberbegriff large "
    "pluslarge generique amplio amplia breder",
    Verdict.NARROW: "narrow narrower nt nm superclassof stretto stretta piustretto enger unterbegriff etroit "
    "etroite specifique estrecho estrecha nauwer",
    Verdict.RELATED: "related rt rm associated correlato correlata verwandt associe associee relacionado "
    "relacionada verwant",
    Verdict.REJECT: "reject rejected notvalid invalid wrong incorrect",
    Verdict.UNSURE: "unsure uncertain maybe",
    Verdict.NONE: "none notermfound nomapping nomatch nomatchfound notfound nessuno nessuna keine aucun aucune "
    "ninguno ninguna geen",
}
_VERDICTS = {word: verdict for verdict, words in _WORDS.items() for word in words.split()}
# As the Alignment API and S-Match read them: "<" says that the source is the narrower one.
_SIGNS = {
    **dict.fromkeys(("=", "==", "≡", "=eq"), Verdict.EXACT),
    **dict.fromkeys(("~", "≈", "≃", "~eq"), Verdict.CLOSE),
    **dict.fromkeys(("<", "⊂", "⊑"), Verdict.BROAD),
    **dict.fromkeys((">", "⊃", "⊒"), Verdict.NARROW),
    **dict.fromkeys(("%", "!", "≠", "⊥"), Verdict.REJECT),
    "?": Verdict.UNSURE,
}
_UNSTATED = ("", "mappingrelation", "hasdbxref", "seealso", "unknown", "unspecified")
_BLANKS = ("", "-", "n/a", "na", "nan", "null")
_FILLERS = re.compile(r"^(skos|has|is|corrispondenza|correspondance|correspondencia|match)|match(es)?$")
_AAT_ID = re.compile(r"(?<![\w.])(?:aat_?)?(3\d{8})(?:[.,]0+)?(?!\d)", re.IGNORECASE)
_GROUPED_ID = re.compile(r"3\d\d([,. '])\d{3}\1\d{3}")
_PERSON = re.compile(r"(.+?) \((.+)\)")
_NUMERIC_DATE = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)(?:[ T,]+\d.*)?")
_DATE_FORMS = ("%Y/%m/%d", "%Y.%m.%d", "%d %B %Y", "%d %b %Y", "%B %d, %Y", "%b %d, %Y", "%d-%b-%Y", "%d-%b-%y")


class Unreadable(AlignmentError):
    """A value that spoils its own row and no other."""


class Judgement(NamedTuple):
    verdict: Verdict | None
    rejected: Relation | None = None


@lru_cache(maxsize=1024)
def squeezed(text: str) -> str:
    """Lower-case letters and digits only, so that "Match_Label" and "match label" are one word."""
    return re.sub(r"[^a-z0-9]", "", anyascii(text).lower())


@lru_cache(maxsize=1024)
def judgement(text: str) -> Judgement:
    """What a relation cell says. "not exact match" rejects that relation alone."""
    text = text.strip()
    if sign := _SIGNS.get(text.lower()):
        return Judgement(sign)
    if text.lower().startswith("not ") and (negated := _verdict(text[4:])) and negated.relation:
        return Judgement(Verdict.REJECT, negated.relation)
    if verdict := _verdict(text):
        return Judgement(verdict)
    if _word(text) in _UNSTATED:
        return Judgement(None)
    raise Unreadable(f"“{text}” is not a relation. Write exact, close, broad, narrow, related, reject or no match.")


def _word(text: str) -> str:
    """The word in a phrase, a prefixed name or a URI. Signs that may change its sense are kept."""
    name = re.split(r"[#/:]", text.rstrip("/> "))[-1] if ":" in text else text
    return name if re.search(r"[<>=?!/]", name) else squeezed(name)


def _verdict(text: str) -> Verdict | None:
    word = _word(text)
    return _VERDICTS.get(word) or _VERDICTS.get(_FILLERS.sub("", word))


def says_no_match(target: str) -> bool:
    """Whether a target cell holds "no match" or sssom:NoTermFound in place of a concept."""
    return not target[-1:].isdigit() and _VERDICTS.get(_word(target)) is Verdict.NONE


def aat_uris(text: str) -> list[str]:
    """The AAT concepts in a cell: ids, any of Getty's addresses, "belts [300210002]", numbers from Excel."""
    text = unicodedata.normalize("NFKC", text)
    if uri := aat.to_uri(text):
        return [uri]
    if "://" in text and "getty.edu" not in text.lower():
        return []
    if _GROUPED_ID.fullmatch(text):
        text = re.sub(r"\D", "", text)
    elif re.fullmatch(r"3[.,]\d{8}E\+?0?8", text, re.IGNORECASE):
        text = text[0] + text[2:10]
    return [aat.NAMESPACE + number for number in dict.fromkeys(_AAT_ID.findall(text))]


@lru_cache(maxsize=1024)
def person(name: str, identifier: str = "") -> Creator | None:
    """From "Name (Institution)" and an ORCID or other address. Either may stand alone."""
    name, identifier = " ".join(name.split()) or identifier.strip(), identifier.strip() or name
    if not name:
        return None
    parts = _PERSON.fullmatch(name)
    name, institution = parts.groups() if parts else (name, "")
    try:
        return Creator(name, institution, identifier)
    except AlignmentError:
        return Creator(name, institution)


def reviewers(names: Iterable[str], time: datetime | None = None) -> tuple[OtherOpinion, ...]:
    return tuple(OtherOpinion(creator, time) for name in names if (creator := person(name)))


def confidence(text: object) -> float | None:
    written = "" if text is None else unicodedata.normalize("NFKC", str(text)).strip()
    if written.lower() in _BLANKS:
        return None
    try:
        value = float(written.replace(",", ".").rstrip("% ")) / (100 if written.endswith("%") else 1)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise Unreadable(f"The confidence “{written}” is not a number from 0 to 1. Correct it or leave it empty.")
    return value


def day_comes_first(dates: Iterable[str]) -> bool | None:
    """How a file writes dates like 01/02/2024, if one of its other dates tells."""
    found = [parts for text in set(dates) if (parts := _NUMERIC_DATE.fullmatch(text.strip()))]
    days, months = any(int(each[1]) > 12 for each in found), any(int(each[3]) > 12 for each in found)
    return days if days != months else None


@lru_cache(maxsize=4096)
def time(text: str, day_first: bool | None = None) -> datetime | None:
    """A date or time in UTC. One without a zone is taken to be UTC."""
    text = unicodedata.normalize("NFKC", text).strip()
    if text.lower() in _BLANKS:
        return None
    try:
        parsed = _parsed(text, day_first)
        return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise Unreadable(f"“{text}” is not a date. Write it like 2024-03-05, or leave it empty.") from None


def _parsed(text: str, day_first: bool | None) -> datetime:
    if parts := _NUMERIC_DATE.fullmatch(text):
        first, second = int(parts[1]), int(parts[3])
        if parts[2] == "." or first > 12 or second > 12 or first == second:
            day_first = second <= 12
        if day_first is None:
            raise Unreadable(f"In “{text}”, either number may be the month. Write the dates like 2024-03-05.")
        year = datetime.strptime(parts[4], "%Y" if len(parts[4]) == 4 else "%y").year
        return datetime(year, second, first) if day_first else datetime(year, first, second)
    if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", text):  # a spreadsheet's count of days
        return datetime(1899, 12, 30) + timedelta(days=float(text))
    if re.fullmatch(r"\d{4}(-\d\d)?", text):
        return datetime(int(text[:4]), int(text[5:] or 1), 1)
    try:
        return datetime.fromisoformat(re.sub(r"^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$| UTC$", r"\1", text))
    except ValueError:
        for form in _DATE_FORMS:
            try:
                return datetime.strptime(text, form)
            except ValueError:
                continue
        raise


class row:
    """Gives a statement to fill in. An unreadable value becomes that statement's problem, and reading goes on."""

    def __init__(self, into: list[Assertion], place: str) -> None:
        self._statement = Assertion(place=place)
        into.append(self._statement)

    def __enter__(self) -> Assertion:
        return self._statement

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, Unreadable):
            self._statement.problem = str(error)
        return isinstance(error, Unreadable)
