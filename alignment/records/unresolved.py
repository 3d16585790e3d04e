"""Terms that no vocabulary of the workspace has: counted, and turned into a vocabulary to align."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import quote

from alignment.model import aat
from alignment.model.concept import Concept, Label
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Settings, Vocabulary
from alignment.records.terms import Term, key
from alignment.storage import limits
from alignment.thesaurus import identity, languages, sample
from alignment.thesaurus.library import Library, check_name

_FREQUENCY, _FIELDS = "frequency", "catalogue fields"


class Tallied(NamedTuple):
    text: str
    frequency: int
    fields: tuple[str, ...]


class Tally:
    """Spellings that differ in case or spacing are one term."""

    def __init__(self) -> None:
        self._uses: Counter[Term] = Counter()

    def add(self, term: Term, times: int = 1) -> None:
        self._uses[term] += times

    def listed(self) -> list[Tallied]:
        """The most frequent first, each in its most frequent spelling."""
        found: dict[str, Tallied] = {}
        for term, times in sorted(self._uses.items(), key=lambda each: (-each[1], each[0])):
            text, count, fields = found.get(key(term.text), (term.text, 0, ()))
            found[key(term.text)] = Tallied(text, count + times, tuple(dict.fromkeys((*fields, term.field))))
        return sorted(found.values(), key=lambda each: (-each.frequency, key(each.text)))


def check_vocabulary(library: Library, name: str) -> Vocabulary | None:
    """The vocabulary that `as_vocabulary` would add to. One that came from elsewhere is never touched."""
    if check_name(name).casefold() in (aat.NAME, sample.NAME):
        raise AlignmentError(f"The name “{name}” is taken. Choose another for the unresolved terms.")
    library.check_spelling(name)
    before = library.get(name) if name in library else None
    if before is not None and not all(_FIELDS in dict(concept.columns) for concept in before.concepts.values()):
        raise AlignmentError(f"“{name}” is an imported vocabulary. Choose a new name for the unresolved terms.")
    return before


def as_vocabulary(library: Library, name: str, terms: Sequence[Tallied], lang: str = "") -> Vocabulary:
    """The terms as a vocabulary, or added to the one that was made so before. Stores nothing."""
    before = check_vocabulary(library, name)
    if not terms:
        raise AlignmentError("Every term is resolved, so there is nothing to make a vocabulary of.")
    usual = before.settings.language if before is not None else ""
    lang = languages.to_tag(lang) or usual or languages.detect(each.text for each in terms)
    new = {concept.uri: concept for concept in _concepts(name, terms, lang)}
    counts = {_uri(name, each.text): each.frequency for each in terms if len(each.text) <= limits.LABEL.most}
    if before is not None:
        return replace(before, concepts={**new, **before.concepts}, counts={**before.counts, **counts}, outline=None)
    return Vocabulary(name, new, Settings(language=lang), counts=counts)


def _uri(name: str, text: str) -> str:
    return identity.root(name) + quote(key(text).replace(" ", "_"), safe="")


def _concepts(name: str, terms: Sequence[Tallied], lang: str) -> Iterable[Concept]:
    for text, frequency, fields in terms:
        if len(text) <= limits.LABEL.most:
            uri = _uri(name, text)
            yield Concept(
                uri, (Label(text, lang),), columns=((_FREQUENCY, str(frequency)), (_FIELDS, ", ".join(fields)))
            )
