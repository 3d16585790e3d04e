"""Main terms and their forms, functions and parts: joined into labels, and composed into catalogue entries."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rapidfuzz import process

from alignment.model.concept import LinkKind, primary_language
from alignment.model.errors import AlignmentError, AmbiguousError, NotFoundError
from alignment.model.vocabulary import Vocabulary

_OF = {"it": "di", "en": "of", "fr": "de", "es": "de", "pt": "de", "ca": "de", "ro": "de", "de": "von", "nl": "van",
       "da": "af", "no": "av", "sv": "av"}  # fmt: skip
# Where adjectives come before the noun, a specification follows it only if it starts with a preposition.
_PREPOSITIONS = {
    "en": ("for", "with", "without", "of", "in", "on", "to"),
    "de": ("für", "mit", "ohne", "aus", "zum", "zur", "in", "von"),
    "nl": ("voor", "met", "zonder", "van", "in"),
}
_QUALIFIED = re.compile(r"(.+?)(\s*\([^()]*\))?")


def joined(term: str, specification: str, kind: str, lang: str, patterns: Mapping[str, str]) -> str | None:
    """A label that stands alone, such as "borchia di cintura". None for a part in a language with no pattern."""
    found = _QUALIFIED.fullmatch(term)
    bare, qualifier = (found[1], found[2] or "") if found else (term, "")
    lang = primary_language(lang)
    if re.search(rf"(?<!\w){re.escape(bare)}(?!\w)", specification, re.IGNORECASE) and " " in specification:
        return specification
    if kind in patterns:
        pattern = patterns[kind]
    elif kind != "part":
        before = lang in _PREPOSITIONS and specification.split()[0].lower() not in _PREPOSITIONS[lang]
        pattern = "{specification} {term}" if before else "{term} {specification}"
    elif lang in ("fr", "ca") and bare[0].lower() in "aeiouàâéèêîô":
        pattern = "{specification} d'{term}"
    elif lang in _OF:
        pattern = f"{{specification}} {_OF[lang]} {{term}}"
    else:
        return None
    return re.sub(r"\{(term|specification)\}", lambda x: bare if x[1] == "term" else specification, pattern) + qualifier


@dataclass(frozen=True)
class Specification:
    uri: str
    text: str  # without the main term: "borchia", "per la sospensione delle armi"
    is_part: bool


@dataclass(frozen=True)
class Entry:
    """A main term, any of its forms and functions, and any of its parts."""

    text: str
    term: str
    specifications: tuple[Specification, ...]

    @property
    def concepts(self) -> list[str]:
        return [self.term, *(each.uri for each in self.specifications)]


def specifications(vocabulary: Vocabulary, term: str) -> list[Specification]:
    """What may be added to a main term, read from the labels of its children."""
    whole = re.escape(_bare(vocabulary.label(term)))
    found = []
    for uri in vocabulary.children(term):
        label = _bare(vocabulary.label(uri))
        kind = next(parent.kind for parent in vocabulary.parents(uri) if parent.uri == term)
        of = r"\S+ |\w+['’]" if kind is LinkKind.PART else "|".join([*(f"{word} " for word in _OF.values()), "d['’]"])
        part = re.fullmatch(rf"(.+?) (?:{of}){whole}", label, re.IGNORECASE) if kind is not LinkKind.KIND else None
        rest = " ".join(re.sub(rf"(?<!\w){whole}(?!\w)", " ", label, count=1, flags=re.IGNORECASE).split()).strip(
            ",:- "
        )
        found.append(Specification(uri, part[1] if part else rest or label, bool(part) or kind is LinkKind.PART))
    return found


def compose(vocabulary: Vocabulary, term: str, chosen: Sequence[Specification]) -> Entry:
    """Forms and functions follow the main term, and parts follow commas."""
    allowed = specifications(vocabulary, term)
    for each in chosen:
        if each not in allowed:
            raise AlignmentError(f"“{each.text}” does not specify “{vocabulary.label(term)}”. Choose one of its own.")
    kinds = [each for each in dict.fromkeys(chosen) if not each.is_part]
    parts = [each for each in dict.fromkeys(chosen) if each.is_part]
    label = _bare(vocabulary.label(term)) if chosen else vocabulary.label(term)
    text = ", ".join([" ".join([label, *(each.text for each in kinds)]), *(each.text for each in parts)])
    return Entry(text[0].upper() + text[1:], term, (*kinds, *parts))


def resolve(vocabulary: Vocabulary, value: str) -> Entry:
    """Reads an entry, or a catalogue value such as "olla/ fondo", and checks it against the vocabulary."""
    words = _words(value)
    failure: AlignmentError = NotFoundError(
        f"“{value}” does not start with a term of {vocabulary.name}. Check its spelling."
    )
    explained = False
    for start in _beginnings(value):
        entries = []
        rest = words[len(_words(start)) :]
        for uri in vocabulary.find(start):
            # "cintura multipla, borchia" starts with a specification, whose parts are those of its main term.
            for term, text in [*_as_specification(vocabulary, uri), (uri, [])]:
                try:
                    entries.append(compose(vocabulary, term, _read(vocabulary, term, text + rest)))
                    break
                except NotFoundError as error:
                    failure, explained = failure if explained else error, True
        if len(entries) > 1:
            options = "\n".join(
                f"  {x.text}  ({' > '.join(map(vocabulary.label, vocabulary.path(x.term)))})" for x in entries
            )
            raise AmbiguousError(
                f"“{value}” fits {len(entries)} entries. Give the term with its qualifier, or its id:\n{options}"
            )
        if entries:
            return entries[0]
    raise failure


def _bare(label: str) -> str:
    return re.sub(r"(?<=\S)\s*\([^()]*\)$", "", label)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,/;()]+", text.casefold().replace("’", "'"))


def _beginnings(value: str) -> list[str]:
    """Each start of a value that ends with a word, the longest first."""
    return [value[: found.end()] for found in re.finditer(r"[^\s,/;()]+\)?", value)][::-1]


def _as_specification(vocabulary: Vocabulary, uri: str) -> list[tuple[str, list[str]]]:
    return [
        (parent.uri, _words(each.text))
        for parent in vocabulary.parents(uri)
        if set(_words(_bare(vocabulary.label(parent.uri)))) < set(_words(_bare(vocabulary.label(uri))))
        for each in specifications(vocabulary, parent.uri)
        if each.uri == uri
    ]


def _read(vocabulary: Vocabulary, term: str, words: list[str]) -> list[Specification]:
    known = sorted(specifications(vocabulary, term), key=lambda each: -len(_words(each.text)))
    chosen = []
    while words:
        found = next((x for x in known if (own := _words(x.text)) and words[: len(own)] == own), None)
        if found is None:
            rest = " ".join(words)
            near = [text for text, _, _ in process.extract(rest, [each.text for each in known], limit=8)]
            cure = f"The nearest are: {'; '.join(near)}." if near else "It has none, so use it alone."
            raise NotFoundError(f"“{rest}” is not a form, function or part of “{vocabulary.label(term)}”. {cure}")
        chosen.append(found)
        words = words[len(_words(found.text)) :]
    return chosen
