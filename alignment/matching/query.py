"""A source concept as the generators see it: phrases to look for, and the context around them."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from alignment.matching.language.text import fold, split_qualifier, tokens
from alignment.model.concept import Label, primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.parts import is_part, suspected

# Articles, prepositions and conjunctions. In other languages, words of one or two Latin letters count as such.
_FUNCTION_WORDS = {
    lang: frozenset(words.split())
    for lang, words in {
        "en": "a an the of for with by in on to from at as and or is are which that",
        "de": "der die das des dem den ein eine einer eines einem von vom fur mit aus in im an am auf zu zum zur "
        "und oder",
        "nl": "de het een van voor met uit in op aan te en of",
        "fr": "le la les l un une de du des d a au aux en pour par sur avec dans et ou qui que",
        "it": "il lo la i gli le l un una uno di del dello della dei degli delle dell d da dal dalla a ad al alla all "
        "ai alle in nel nella con su per e ed o che",
        "es": "el la los las un una de del a al en con para por y o que",
        "pt": "o a os as um uma de do da dos das em no na com para por e ou que",
    }.items()
}
# Languages that put the noun before what describes it.
_HEAD_FIRST = frozenset(
    {"it", "fr", "es", "pt", "ca", "gl", "ro", "la", "ar", "he", "fa", "sq", "id", "ms", "vi", "th"}
)
_ALTERNATIVES = re.compile(r"\s*[/;]\s*|,\s+|\s+[-–:&]\s+|\s+(?:and|or|und|oder|et|ou|e|y)\s+", re.IGNORECASE)
_MAX_WORDS, _MAX_PHRASES, _NOTE_WORDS = 12, 40, 30


class Phrase(NamedTuple):
    text: str
    lang: str  # primary subtag
    words: tuple[str, ...]  # as written, without function words
    head: int = 0  # the word that names the kind of thing
    weight: float = 1.0  # 1 for a whole preferred label


@dataclass(frozen=True, slots=True)
class Query:
    uri: str
    phrases: tuple[Phrase, ...]
    qualifier: Phrase | None = None
    above: tuple[Phrase, ...] = ()  # the ancestors' labels, nearest first
    note: Phrase | None = None
    parents: tuple[str, ...] = ()
    has_children: bool = False
    is_part: bool = False  # of its parent, as stated or as its name suggests

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()[:12]


def is_function_word(word: str, lang: str) -> bool:
    if lang in _FUNCTION_WORDS:
        return fold(word) in _FUNCTION_WORDS[lang]
    return len(word) < 3 and word.isascii() and word.isalpha()


def content_words(text: str, lang: str) -> list[str]:
    """The words that carry meaning. A first word always does: "as coins" are not just coins."""
    words = tokens(text)
    return words[:1] + [word for word in words[1:] if not is_function_word(word, lang)]


@lru_cache(maxsize=1 << 14)
def phrase(text: str, lang: str, weight: float = 1.0, limit: int = _MAX_WORDS) -> Phrase:
    words = content_words(text, lang)[:limit]
    head = 0
    if lang not in _HEAD_FIRST:
        # The last word of the first group: "case" in "comb case" and in "case for combs".
        for position, word in enumerate(tokens(text.partition(", ")[0].partition(" - ")[0])):
            if position and (is_function_word(word, lang) or not word.isalpha()):
                break
            head = min(position, len(words) - 1)
    return Phrase(text, lang, tuple(words), head, weight)


def is_list(phrase: Phrase) -> bool:
    return bool(_ALTERNATIVES.search(phrase.text))


def phrases_of(labels: Sequence[Label], glossary: Mapping[str, Sequence[Label]]) -> tuple[Phrase, ...]:
    """Whole preferred labels first, then other labels, the user's translations, and the parts of lists."""
    found: dict[tuple[str, str], Phrase] = {}

    def add(text: str, lang: str, weight: float) -> None:
        each = phrase(text, primary_language(lang), weight)
        if each.words:
            found.setdefault((fold(text), each.lang), each)

    terms = [(split_qualifier(label.text)[0], label) for label in sorted(labels, key=lambda each: each.kind != "pref")]
    for term, label in terms:
        add(term, label.lang, 1.0 if label.kind == "pref" else 0.9)
    for term, label in terms:
        for translation in glossary.get(fold(label.text)) or glossary.get(fold(term), ()):
            add(split_qualifier(translation.text)[0], translation.lang, 1.0)
    for term, label in terms:
        parts = _ALTERNATIVES.split(term)
        for position, part in enumerate(parts if 1 < len(parts) < 5 else ()):
            add(part, label.lang, 0.8 if position else 0.85)
    return tuple(found.values())[:_MAX_PHRASES]


class Reader:
    """Builds the queries of one vocabulary."""

    def __init__(
        self, source: Vocabulary, untagged: str, languages: Sequence[str], glossary: Mapping[str, Sequence[Label]]
    ) -> None:
        self._source, self._untagged, self._glossary = source, untagged, glossary
        self._parts = suspected(source)
        self._labels = lru_cache(1 << 12)(self._read_labels)
        self._languages = {primary_language(each.lower()) for each in languages}

    def queries(self) -> list[Query]:
        """One for each concept with a usable label, parents before their children."""
        uris = sorted(self._source.concepts, key=lambda uri: (len(self._source.ancestors(uri)), uri))
        return [query for query in map(self._query, uris) if query.phrases]

    def _query(self, uri: str) -> Query:
        labels = self._labels(uri)
        phrases = phrases_of(labels, self._glossary)
        order = ("en", *(each.lang for each in phrases[:1]))
        qualified = [(split_qualifier(each.text)[1], each.lang) for each in labels if each.kind == "pref"]
        qualifier = next((phrase(text, primary_language(lang)) for text, lang in qualified if text), None)
        path = [self._labels(each) for each in self._source.path(uri)[::-1][:3]]
        above = tuple(phrase(each[0].text, primary_language(each[0].lang)) for each in path if each)
        note, found = None, self._source[uri].best_note(order)
        if found and self._wanted(lang := primary_language(found.lang or self._untagged)):
            note = phrase(found.text[:400], lang, limit=_NOTE_WORDS)
            note = note if note.words else None
        parents = tuple(parent.uri for parent in self._source.parents(uri))
        part = uri in self._parts and is_part(self._source, uri, self._source.parents(uri)[0])
        return Query(uri, phrases, qualifier, above, note, parents, bool(self._source.children(uri)), part)

    def _read_labels(self, uri: str) -> list[Label]:
        """Labels in the wanted languages; the preferred English one first, as the AAT is richest in English."""
        labels = [label if label.lang else label._replace(lang=self._untagged) for label in self._source[uri].labels]
        wanted = [label for label in labels if self._wanted(primary_language(label.lang))]
        return sorted(wanted, key=lambda each: (each.kind != "pref", primary_language(each.lang) != "en"))

    def _wanted(self, lang: str) -> bool:
        return not self._languages or lang in self._languages
