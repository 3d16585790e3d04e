"""Finding the concepts of one vocabulary by what a file says of them: an identifier, a label, a path."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, cached_property

from alignment.exchange import spelling
from alignment.exchange.statement import printable
from alignment.model import aat
from alignment.model.concept import local_name
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.thesaurus import identity
from alignment.thesaurus.rdf.terms import escaped_uri

_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0+")  # as a spreadsheet saves an id
_WORD = re.compile(r"\w+")
_QUALIFIER = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\])\s*$")

Path = tuple[str, ...]


class Side:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._is_aat = vocabulary.name == aat.NAME
        self.labelled, self.placed = cache(self._labelled), cache(self._placed)
        self._by_parent, self._above = cache(self._group_by_parent), cache(self._fits_above)
        self._names_above = cache(self._all_names_above)

    def identified(self, text: str) -> list[str]:
        """What a URI names, or a cell of AAT ids, of which there may be several. They need not exist."""
        if text in self.vocabulary.concepts:
            return [text]
        if self._is_aat:
            return spelling.aat_uris(text)
        text = text.strip("<> ")
        rest = text.partition("://")[2]
        spellings = (text, escaped_uri(text), f"http://{rest}", f"https://{rest}", text.rstrip("/")) if rest else ()
        return next(([self._addresses[each]] for each in spellings if each in self._addresses), [])

    def numbered(self, text: str) -> list[str]:
        """The concepts with this id: that of today's table, then one whose URI was made from it, else a notation."""
        if self._is_aat or "://" in text:
            return []
        number = _WHOLE_NUMBER.fullmatch(text)
        for wanted in (text.casefold(), *([number[1]] if number else [])):
            keys, in_uris, notations = (each.get(wanted, []) for each in self._ids)
            if found := list(dict.fromkeys([*keys, *in_uris])) or notations:
                return found
        return []

    def rebased(self, uri: str) -> str:
        """The concept that had this URI, if the base URI was another one then. Nothing says that it was."""
        own = identity.root(self.vocabulary.name) + local_name(uri)
        return own if "://" in uri and own in self.vocabulary else ""

    def is_foreign(self, text: str) -> bool:
        return "://" in text and _host(text) not in self._hosts

    def was_removed(self, text: str) -> bool:
        gone = self.vocabulary.history.gone if self.vocabulary.history else {}
        return text in gone or identity.root(self.vocabulary.name) + local_name(text) in gone

    def has_own_id(self, uri: str) -> bool:
        """Whether the vocabulary's file gave it an id or a URI. Otherwise its URI was made from its label."""
        return uri in self.vocabulary.keys or not uri.startswith(PLACEHOLDER_ROOT)

    def shown(self, uri: str) -> str:
        """A label with what stands above it, which tells homonyms apart."""
        return " > ".join(map(self.vocabulary.label, [*self.vocabulary.path(uri)[-2:], uri]))

    def is_preferred(self, uri: str, text: str) -> bool:
        """Whether the text is a preferred label of the concept."""
        labels = self.vocabulary.concepts[uri].labels
        if labels and labels[0].text == text and labels[0].kind == "pref":
            return True
        preferred = [each.text for each in labels if each.kind == "pref"] or [self.vocabulary.label(uri)]
        return plain(text) in map(plain, preferred)

    def is_called(self, uri: str, text: str) -> bool:
        """Whether the text is any of its labels. A qualifier may be missing on one side, but may not differ."""
        wanted, bare = plain(text), plain(_QUALIFIER.sub("", text))
        return any(
            plain(label.text) in (wanted, bare) or plain(_QUALIFIER.sub("", label.text)) == wanted
            for label in self.vocabulary[uri].labels
        )

    def fits(self, uri: str, above: Path) -> bool:
        """Whether these labels stand above the concept. Levels may be left out."""
        if not above:
            return True
        parents = tuple(each.uri for each in self.vocabulary.parents(uri))
        if self._above(parents, above):
            return True
        # The last levels may be pieces of the concept's own name: "cintura", "multipla".
        own = _words(self.vocabulary.label(uri))
        return self._above(parents, tuple(each for each in above if not _words(each) < own or self.labelled(each)))

    def _fits_above(self, parents: Path, above: Path) -> bool:
        """A label that the vocabulary lacks may be a title over all terms, but not a term's parent."""
        names = frozenset().union(*map(self._names_above, parents))
        for number, text in enumerate(above, 1):
            if plain(text) in names or any(_words(text) < _words(name) for name in names if not self.labelled(text)):
                continue
            if self.labelled(text) or (parents and number == len(above)):
                return False
        return True

    def _all_names_above(self, parent: str) -> frozenset[str]:
        vocabulary = self.vocabulary
        texts = [each.text for uri in (parent, *vocabulary.ancestors(parent)) for each in vocabulary[uri].labels]
        return frozenset(plain(form) for text in texts for form in (text, _QUALIFIER.sub("", text)))

    def _labelled(self, text: str) -> list[str]:
        """The concepts with this label, the current ones if there are any."""
        vocabulary = self.vocabulary
        found = [uri for uri in vocabulary.find(text) if self.is_called(uri, text)] or self._loosely.get(
            plain(text), []
        )
        return [uri for uri in found if not vocabulary[uri].obsolete] or found

    def _placed(self, text: str, above: Path) -> list[str]:
        """The concepts with this label that stand below those labels. Each step is a look-up, however many share it."""
        if not above:
            return self.labelled(text)
        vocabulary, by_parent = self.vocabulary, self._by_parent(text)
        parents = self.placed(above[-1], above[:-1])
        if direct := list(dict.fromkeys(uri for parent in parents for uri in by_parent.get(parent, ()))):
            return direct
        if not self.labelled(above[-1]):
            return (
                [uri for uri in self.labelled(text)[:2] if self.fits(uri, above)] if not self.labelled(text)[1:] else []
            )
        lower = {uri for parent in parents for uri in vocabulary.descendants(parent)} if by_parent else set()
        if below := [uri for parent in sorted(lower) for uri in by_parent.get(parent, ())]:
            return list(dict.fromkeys(below))
        # A specification such as "multipla" under "cintura" is the concept "cintura multipla".
        words = _words(f"{above[-1]} {text}")
        children = [child for parent in parents for child in vocabulary.children(parent)]
        spare = {child: len(own) for child in children if words <= (own := _words(vocabulary.label(child)))}
        return [child for child, count in spare.items() if count == min(spare.values()) <= len(words) + 1]

    def _group_by_parent(self, text: str) -> dict[str, list[str]]:
        grouped = defaultdict(list)
        for uri in self.labelled(text):
            for parent in self.vocabulary.parents(uri):
                grouped[parent.uri].append(uri)
        return dict(grouped)

    @cached_property
    def _addresses(self) -> dict[str, str]:
        public = self.vocabulary.public_uri
        return {address: uri for uri in self.vocabulary.concepts for address in (uri, public(uri))}

    @cached_property
    def _hosts(self) -> set[str]:
        return {_host(aat.NAMESPACE)} if self._is_aat else set(map(_host, self._addresses))

    @cached_property
    def _ids(self) -> list[dict[str, list[str]]]:
        keys, in_uris, notations = found = [defaultdict[str, list[str]](list) for _ in range(3)]
        for uri, concept in self.vocabulary.concepts.items():
            if uri in self.vocabulary.keys:
                keys[self.vocabulary.keys[uri].casefold()].append(uri)
            if self.has_own_id(uri):
                in_uris[concept.id.casefold()].append(uri)
            for notation in concept.notations:
                notations[notation.casefold()].append(uri)
        return list(found)

    @cached_property
    def _loosely(self) -> dict[str, list[str]]:
        """For labels that an id hides from `Vocabulary.find`, or that were written without their control characters."""
        found = defaultdict(list)
        for uri, concept in () if self._is_aat else self.vocabulary.concepts.items():
            for text in dict.fromkeys(plain(label.text) for label in concept.labels):
                found[text].append(uri)
        return found


def plain(text: str) -> str:
    """A label without what saving a file may change: letter case, spacing, control characters, the form of accents."""
    return " ".join(unicodedata.normalize("NFKC", printable(text)).casefold().replace("’", "'").split())


def _host(uri: str) -> str:
    return uri.partition("://")[2].partition("/")[0].lower()


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold()))
