"""A source concept as the generators see it: phrases to look for, and the context around them."""

import hashlib
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from alignment.matching.assist.glosses import Gloss, plain
from alignment.matching.language import definitions
from alignment.matching.language.grammar import HEAD_FIRST, is_function_word
from alignment.matching.language.text import fold, split_qualifier, tokens
from alignment.model.concept import Label, StatedLink, primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.parts import is_part, suspected

_AND = r"\s+(?:&|and|or|und|oder|et|ou|e|y)\s+"
_ALTERNATIVES = re.compile(rf"\s*[/;]\s*|,\s+|\s+[-–:]\s+|{_AND}", re.IGNORECASE)
_MAX_WORDS, _MAX_PHRASES, _NOTE_WORDS = 12, 40, 30


class Phrase(NamedTuple):
    text: str
    lang: str  # primary subtag
    words: tuple[str, ...]  # as written, without function words
    head: int = 0  # the word that names the kind of thing
    weight: float = 1.0  # 1 for a whole preferred label
    whole: bool = True  # False for one item of a label that lists several; a slash stands between names for one thing
    given_by: str = ""  # who supplied it, if it is not the vocabulary's own

    @property
    def own(self) -> bool:
        """Whether it is all of one of the concept's own labels."""
        return self.whole and not self.given_by


class Glossed(NamedTuple):
    english: tuple[Phrase, ...]
    kind: tuple[Phrase, ...]
    qualifiers: tuple[Phrase, ...]


class Choice(NamedTuple):
    """A language model's ordering of earlier candidates."""

    ranked: tuple[str, ...]
    shown: tuple[str, ...]
    by: str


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
    defined: Phrase | None = None  # the noun group that its definition opens with
    gloss: Glossed | None = None
    choice: Choice | None = None
    links: tuple[StatedLink, ...] = ()
    dictionaries: str = ""  # a stamp of those that its languages have

    @property
    def languages(self) -> set[str]:
        return {each.lang for each in (*self.phrases, *self.above, *filter(None, [self.note]))}

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()[:12]


def content_words(text: str, lang: str) -> list[str]:
    """The words that carry meaning. A first word always does: "as coins" are not just coins."""
    words = tokens(text)
    return words[:1] + [word for word in words[1:] if not is_function_word(word, lang)]


@lru_cache(maxsize=1 << 14)
def phrase(text: str, lang: str, weight: float = 1.0, limit: int = _MAX_WORDS) -> Phrase:
    words = content_words(text, lang)[:limit]
    head = 0
    if lang not in HEAD_FIRST:
        # The last word of the first group: "case" in "comb case" and in "case for combs".
        for position, word in enumerate(tokens(text.partition(", ")[0].partition(" - ")[0])):
            if position and (is_function_word(word, lang) or not word.isalpha()):
                break
            head = min(position, len(words) - 1)
    return Phrase(text, lang, tuple(words), head, weight)


def is_list(phrase: Phrase) -> bool:
    return bool(_ALTERNATIVES.search(phrase.text))


def is_enumeration(phrase: Phrase) -> bool:
    """ "tools and weapons" is one. "felt, 3 mm" only adds a detail."""
    return bool(re.search(_AND, phrase.text, re.IGNORECASE))


def phrases_of(labels: Sequence[Label], glossary: Mapping[str, Sequence[Label]]) -> tuple[Phrase, ...]:
    """Whole preferred labels first, then other labels, the user's translations, and the parts of lists."""
    found: dict[tuple[str, str], Phrase] = {}

    def add(text: str, lang: str, weight: float, whole: bool = True, given_by: str = "") -> None:
        each = phrase(text, primary_language(lang), weight)._replace(whole=whole, given_by=given_by)
        if each.words:
            found.setdefault((fold(text), each.lang), each)

    terms = [(split_qualifier(label.text)[0], label) for label in sorted(labels, key=lambda each: each.kind != "pref")]
    for term, label in terms:
        add(term, label.lang, 1.0 if label.kind == "pref" else 0.9)
    for term, label in terms:
        for translation in glossary.get(fold(label.text)) or glossary.get(fold(term), ()):
            add(split_qualifier(translation.text)[0], translation.lang, 1.0, given_by="your glossary")
    for term, label in terms:
        parts = _ALTERNATIVES.split(term)
        for position, part in enumerate(parts if 1 < len(parts) < 5 else ()):
            add(
                part,
                label.lang,
                0.8 if position else 0.85,
                whole=not is_list(phrase(term.replace("/", " "), label.lang)),
            )
    return tuple(found.values())[:_MAX_PHRASES]


def glossed(gloss: Gloss, as_kind: bool = False) -> Glossed | None:
    """With `as_kind`, the gloss is that of the term's head word."""
    by = "a reviewer" if gloss.corrected else gloss.model or "an answers table"

    def phrases(texts: Sequence[str]) -> tuple[Phrase, ...]:
        made = (phrase(text, "en", 1 - 0.1 * place)._replace(given_by=by) for place, text in enumerate(texts))
        return tuple(each for each in made if each.words)

    names, kinds = ([split_qualifier(each) for each in texts] for texts in (gloss.english, [gloss.kind]))
    names, kinds = ([], names[:1]) if as_kind else (names, kinds)
    found = Glossed(
        phrases([term for term, _ in names]),
        phrases([term for term, _ in kinds]),
        phrases([qualifier for _, qualifier in (*names, *kinds) if qualifier]),
    )
    return found if found.english or found.kind else None


def with_glosses(
    queries: Sequence[Query], glosses: Mapping[str, Gloss], words: Mapping[str, Gloss], target: str
) -> list[Query]:
    """`glosses` are by URI, and `words` by head word."""
    changed = []
    for query in queries:
        label = query.phrases[0]
        if gloss := glosses.get(query.uri):
            order = gloss.ordering(target)
            choice = Choice(order.ranked, order.shown, order.model or "a language model") if order else None
            changed.append(replace(query, gloss=glossed(gloss), choice=choice))
        elif gloss := words.get(plain(label.words[label.head])):
            changed.append(replace(query, gloss=glossed(gloss, as_kind=len(label.words) > 1)))
        else:
            changed.append(query)
    return changed


class Reader:
    """Builds the queries of one vocabulary."""

    def __init__(
        self, source: Vocabulary, untagged: str, languages: Sequence[str], glossary: Mapping[str, Sequence[Label]]
    ) -> None:
        self._source, self._untagged, self._glossary = source, untagged, glossary
        self._parts = suspected(source)
        self._labels = lru_cache(1 << 12)(self._read_labels)
        self._languages = {primary_language(each.lower()) for each in languages}

    def queries(self, only: Collection[str] | None = None) -> list[Query]:
        """One for each concept with a usable label, parents before their children."""
        chosen = self._source.concepts if only is None else only
        uris = sorted(chosen, key=lambda uri: (len(self._source.ancestors(uri)), uri))
        return [query for query in map(self._query, uris) if query.phrases]

    def _query(self, uri: str) -> Query:
        labels = self._labels(uri)
        phrases = phrases_of(labels, self._glossary)
        order = ("en", *(each.lang for each in phrases[:1]))
        qualified = [(split_qualifier(each.text)[1], each.lang) for each in labels if each.kind == "pref"]
        qualifier = next((phrase(text, primary_language(lang)) for text, lang in qualified if text), None)
        path = [self._labels(each) for each in self._source.path(uri)[::-1][:3]]
        above = tuple(phrase(each[0].text, primary_language(each[0].lang)) for each in path if each)
        note, defined, found = None, None, self._source[uri].best_note(order)
        if found and self._wanted(lang := primary_language(found.lang or self._untagged)):
            text = definitions.without_preamble(found.text[:700])
            note = phrase(text[:400], lang, limit=_NOTE_WORDS)
            note = note if note.words else None
            group = definitions.opening(text, phrases[0].text if phrases else "", lang)
            defined = phrase(" ".join(group), lang) if group else None
        parents = tuple(parent.uri for parent in self._source.parents(uri))
        part = uri in self._parts and is_part(self._source, uri, self._source.parents(uri)[0])
        has_children, links = bool(self._source.children(uri)), self._source[uri].links
        return Query(uri, phrases, qualifier, above, note, parents, has_children, part, defined, links=links)

    def _read_labels(self, uri: str) -> list[Label]:
        """Labels in the wanted languages; the preferred English one first, as the AAT is richest in English."""
        labels = [label if label.lang else label._replace(lang=self._untagged) for label in self._source[uri].labels]
        wanted = [label for label in labels if self._wanted(primary_language(label.lang))]
        return sorted(wanted, key=lambda each: (each.kind != "pref", primary_language(each.lang) != "en"))

    def _wanted(self, lang: str) -> bool:
        return not self._languages or lang in self._languages
