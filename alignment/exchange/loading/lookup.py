"""Which concepts a file's statement means: by URI, id, label or path, and from either side."""

import re
from dataclasses import replace
from functools import cache

from alignment.exchange import spelling
from alignment.exchange.spelling import Unreadable
from alignment.exchange.statement import Assertion
from alignment.model import aat
from alignment.model.decision import Verdict
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.rdf.terms import escaped_uri


class Elsewhere(Unreadable):
    """A link into a third vocabulary. Files often hold some, and they are no fault."""


class Side:
    """Finds concepts of one vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._is_aat = vocabulary.name == aat.NAME
        self._find = cache(vocabulary.find)
        self._hosts = cache(lambda: {_host(vocabulary.public_uri(uri)) for uri in vocabulary.concepts})

    def identified(self, text: str) -> list[str]:
        """What a cell of identifiers names, where it may hold several AAT ids. They need not exist."""
        if text in self.vocabulary:
            return [text]
        if self._is_aat and (uris := spelling.aat_uris(text)):
            return uris
        text = text.strip("<> ")
        if "://" in text:
            rest = text.partition("://")[2]
            for uri in (text, escaped_uri(text), f"http://{rest}", f"https://{rest}", text.rstrip("/")):
                if not self._is_aat and (found := self._find(uri)):
                    return found[:1]
        return []

    def is_foreign(self, text: str) -> bool:
        return "://" in text and _host(text) not in self._hosts()

    def named(self, text: str, path: tuple[str, ...] = ()) -> str:
        """The one concept with this id or label. Where several have it, the labels above it choose."""
        found = self._named(text, path)
        if not found:
            raise Unreadable(f"“{text}” is not in {self.vocabulary.name}. Give a URI, id or label that it has.")
        if len(found) > 1:
            uris = ", ".join(map(self.vocabulary.public_uri, found[:3])) + ("…" if found[3:] else "")
            raise Unreadable(f"“{text}” fits {len(found)} concepts of {self.vocabulary.name} ({uris}). Give its URI.")
        return found[0]

    def _named(self, text: str, above: tuple[str, ...]) -> list[str]:
        vocabulary = self.vocabulary
        found = [uri for uri in self._find(text) if not vocabulary[uri].obsolete] or self._find(text)
        if not above:
            return found
        parents = self._named(above[-1], above[:-1])
        if direct := [uri for uri in found if any(each.uri in parents for each in vocabulary.parents(uri))]:
            return direct
        # A specification such as "multipla" under "cintura" is the concept "cintura multipla".
        words = _words(f"{above[-1]} {text}")
        children = [child for parent in parents for child in vocabulary.children(parent)]
        spare = {child: len(own) for child in children if words <= (own := _words(vocabulary.label(child)))}
        below = [uri for uri in found if set(parents) & set(vocabulary.ancestors(uri))]
        joined = [child for child, count in spare.items() if count == min(spare.values()) <= len(words) + 1]
        return below or joined or found


def _host(uri: str) -> str:
    return uri.partition("://")[2].partition("/")[0].lower()


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))


def swapped(each: Assertion) -> Assertion:
    """The same statement, read from the other side."""
    return replace(
        flipped(each),
        source=each.target,
        source_label=each.target_label,
        source_path=each.target_path,
        target=each.source,
        target_label=each.source_label,
        target_path=each.source_path,
    )


def flipped(each: Assertion) -> Assertion:
    """Broad for narrow and narrow for broad."""
    verdict = Verdict(each.relation.inverse) if each.relation else each.verdict
    return replace(each, verdict=verdict, rejected=each.rejected and each.rejected.inverse)


class Lookup:
    def __init__(self, source: Vocabulary, target: Vocabulary) -> None:
        self.source, self.target = Side(source), Side(target)

    def resolved(self, each: Assertion) -> tuple[list[Assertion], str]:
        """The statement with the vocabularies' own URIs, once for each target, and a note on how it was read."""
        if each.source not in self.source.vocabulary and self._is_reversed(each):
            if each.components:
                raise Unreadable("This maps a combination of several source concepts. Map each one by itself.")
            statements, note = self._resolved(swapped(each))
            return statements, f"Written from the side of {self.target.vocabulary.name}. {note}".strip()
        return self._resolved(each)

    def _is_reversed(self, each: Assertion) -> bool:
        if self.source.identified(each.source) or self.target.identified(each.target):
            return False
        if self.target.identified(each.source) or self.source.identified(each.target):
            return True
        first, second = each.source or each.source_label, each.target or each.target_label
        ours, theirs = self.source.vocabulary.find, self.target.vocabulary.find
        return bool(first and second and not ours(first) and ours(second) and theirs(first))

    def _resolved(self, each: Assertion) -> tuple[list[Assertion], str]:
        if each.target and each.target not in self.target.vocabulary and spelling.says_no_match(each.target):
            each = replace(each, verdict=Verdict.NONE, rejected=None)
        targets = [""] if each.verdict is Verdict.NONE else self._targets(each)
        source, note = self._source(each)
        components = tuple(self._targets(Assertion(target=text))[0] for text in each.components)
        if (source, targets, components) == (each.source, [each.target], each.components):
            return [each], note
        return [replace(each, source=source, target=uri, components=components) for uri in targets], note

    def _source(self, each: Assertion) -> tuple[str, str]:
        side, path = self.source, each.source_path
        if found := side.identified(each.source):
            return found[0], ""
        label, above = (each.source_label, path) if each.source_label else ("".join(path[-1:]), path)
        above = above[:-1] if above[-1:] == (label,) else above
        if not each.source and not label:
            raise Unreadable("It names no source. Give the concept's URI or label.")
        if each.source and "://" not in each.source and side.vocabulary.find(each.source):
            return side.named(each.source, above), ""
        note = f"{each.source} is unknown, so the label was used." if each.source else ""
        return side.named(label or each.source, above), note

    def _targets(self, each: Assertion) -> list[str]:
        """An identifier that is given must be right: no label stands in for it."""
        side, name = self.target, self.target.vocabulary.name
        uris = side.identified(each.target)
        if not uris:
            if side.is_foreign(each.target):
                raise Elsewhere(f"It leads to another vocabulary than {name}.")
            text = each.target or each.target_label or "".join(each.target_path[-1:])
            uris = [side.named(text, each.target_path[:-1]) if text else ""]
        for uri in filter(None, uris):
            if uri not in side.vocabulary:
                raise Unreadable(f"{uri} is not in the loaded {name}. Check the id, or load a newer release.")
        return uris
