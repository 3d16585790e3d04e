"""Keeps each concept's URI, and so its decisions, when a table is edited and imported again."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from dataclasses import replace
from urllib.parse import quote

from rapidfuzz import process
from rapidfuzz.distance import OSA

from alignment.model.concept import Concept
from alignment.model.notice import Notice
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Statement, Vocabulary
from alignment.thesaurus.rdf import terms

_Signs = Callable[[Vocabulary, str], Iterable[Hashable]]
_MOST_COMPARED = 4_000_000


def root(name: str) -> str:
    """Where a vocabulary's concepts live when their file gives them no URI."""
    return f"{PLACEHOLDER_ROOT}{quote(name, safe='')}/"


def unused(uri: str, taken: Container[str], number: int = 1) -> str:
    while (candidate := uri if number == 1 else f"{uri}-{number}") in taken:
        number += 1
    return candidate


def carry_over(old: Vocabulary, new: Vocabulary, made: Container[str], notices: list[Notice]) -> Vocabulary:
    """The new release under the old one's URIs. `made` are the URIs that its file did not state."""
    names = {
        old.public_uri(uri): uri
        for uri in (
            *old.concepts,
            *(each.uri for each in old.collections),
            *(x.subject for x in old.statements),
            root(old.name),
        )
        if old.public_uri(uri) != uri
    }
    stated = {names.get(uri, uri) for uri in new.concepts if uri not in made}
    pairing = _Pairing(old, new, [x for x in old.concepts if x not in stated], [x for x in new.concepts if x in made])
    pairing.pairs.update({uri: names.get(uri, uri) for uri in new.concepts if uri not in made})
    pairing.run(notices)
    names |= pairing.pairs
    # A URI that was ever used goes only to the same term, should it come back.
    former = {(label, parent): uri for uri, (label, parent) in old.former.items()}
    by_label = _unique((label, uri) for uri, (label, _) in old.former.items())
    taken = {*old.concepts, *old.former, *stated}
    used = set(names.values())
    for uri in new.concepts:
        if uri not in names:
            label, parent = _whereabouts(new, uri)
            back = former.get((label, parent)) or by_label.get(label)
            names[uri] = back if back and back not in used else unused(uri, taken)
            taken.add(names[uri])
            used.add(names[uri])
    gone = {uri: _whereabouts(old, uri) for uri in old.concepts if uri.startswith(PLACEHOLDER_ROOT) and uri not in used}
    remembered = {uri: each for uri, each in {**old.former, **gone}.items() if uri not in used}
    return replace(renamed(new, {a: b for a, b in names.items() if a != b}), former=remembered)


def renamed(vocabulary: Vocabulary, names: Mapping[str, str]) -> Vocabulary:
    """The vocabulary with some URIs replaced wherever they occur."""
    if not names:
        return vocabulary

    def each(uris: Iterable[str]) -> tuple[str, ...]:
        return tuple(names.get(uri, uri) for uri in uris)

    def concept(old: Concept) -> Concept:
        return replace(
            old,
            uri=names.get(old.uri, old.uri),
            parents=tuple(x._replace(uri=names.get(x.uri, x.uri)) for x in old.parents),
            links=tuple(x._replace(uri=names.get(x.uri, x.uri)) for x in old.links),
            related=each(old.related),
            replaced_by=each(old.replaced_by),
        )

    return replace(
        vocabulary,
        concepts={x.uri: x for x in map(concept, vocabulary.concepts.values())},
        collections=tuple(
            replace(x, uri=names.get(x.uri, x.uri), members=each(x.members)) for x in vocabulary.collections
        ),
        scheme=names.get(vocabulary.scheme, vocabulary.scheme),
        statements=tuple(renamed_statements(vocabulary.statements, names)),
        level_of={names.get(uri, uri): level for uri, level in vocabulary.level_of.items()},
        places={names.get(uri, uri): place for uri, place in vocabulary.places.items()},
        counts={names.get(uri, uri): uses for uri, uses in vocabulary.counts.items()},
        keys={names.get(uri, uri): key for uri, key in vocabulary.keys.items()},
        outline=None,
    )


def renamed_statements(statements: Iterable[Statement], names: Mapping[str, str]) -> list[Statement]:
    return [
        Statement(names.get(subject, subject), predicate, names.get(value, value) if tag is None else value, tag)
        for subject, predicate, value, tag in statements
    ]


def _label(vocabulary: Vocabulary, uri: str) -> str:
    return vocabulary.label(uri).casefold()


def _whereabouts(vocabulary: Vocabulary, uri: str) -> tuple[str, str]:
    return _label(vocabulary, uri), next((_label(vocabulary, x.uri) for x in vocabulary.parents(uri)), "")


def _unique(signs: Iterable[tuple[Hashable, str]]) -> dict[Hashable, str]:
    """The signs that belong to one concept only."""
    owners = defaultdict(set)
    for sign, uri in signs:
        owners[sign].add(uri)
    return {sign: next(iter(uris)) for sign, uris in owners.items() if len(uris) == 1}


class _Pairing:
    """Pairs new concepts with old ones, by the surest sign first. A sign counts only if it singles out both."""

    def __init__(self, old: Vocabulary, new: Vocabulary, before: Iterable[str], after: Iterable[str]) -> None:
        self.old, self.new = old, new
        self.before, self.after = dict.fromkeys(before), dict.fromkeys(after)
        self.pairs: dict[str, str] = {}
        self._shifted = False
        self._identifiers: dict[tuple[bool, str], list[str]] = defaultdict(list)
        for vocabulary in (old, new):
            for each in vocabulary.statements:
                if each.predicate == terms.DCT + "identifier":
                    self._identifiers[vocabulary is new, each.subject].append(each.value)

    def run(self, notices: list[Notice]) -> None:
        self._by(lambda v, uri: [(v.keys[uri], _label(v, uri))] if uri in v.keys else [])
        if self._renumbered():
            notices.append(
                Notice.text("The ids have shifted, as row numbers do. Concepts were recognised by their terms.")
            )
        else:
            self._by(lambda v, uri: [v.keys[uri]] if uri in v.keys else [])
        self._by(lambda v, uri: [(v[uri].labels[:1], *(v[parent.uri].labels[:1] for parent in v.parents(uri)))])
        self._by(lambda v, uri: [tuple(v.label(each) for each in (*v.path(uri), uri))])
        self._by(lambda v, uri: [(_label(v, uri), _label(v, parent.uri)) for parent in v.parents(uri)])
        self._by(lambda v, uri: [(_label(v, uri), each) for each in (*v[uri].notes, *v[uri].notations)])
        self._by(lambda v, uri: [_label(v, uri)])
        self._twins()
        self._by(lambda v, uri: self._identifiers.get((v is self.new, uri), ()))
        self._by(lambda v, uri: [x.text.casefold() for x in v[uri].labels if x.kind == "pref"])
        self._by(lambda v, uri: [(self._parent(v, uri), x.text.casefold()) for x in v[uri].labels])
        self._by(lambda v, uri: [note.text for note in v[uri].notes if len(note.text) > 20])
        self._by(lambda v, uri: [(self._parent(v, uri), _label(v, uri).partition(" (")[0])])
        while self.before and self.after:
            count = len(self.pairs)
            self._by_children()
            self._by(self._as_specification)
            self._by_spelling()
            if count == len(self.pairs):
                break

    def _pair(self, after: str, before: str) -> None:
        if after in self.after and before in self.before:
            self.pairs[after] = before
            del self.after[after], self.before[before]

    def _by(self, signs: _Signs) -> None:
        if self.before and self.after:
            olds = _unique((sign, uri) for uri in self.before for sign in signs(self.old, uri))
            news = _unique((sign, uri) for uri in self.after for sign in signs(self.new, uri))
            for sign, uri in news.items():
                if sign in olds and self._may_be(uri, olds[sign]):
                    self._pair(uri, olds[sign])

    def _may_be(self, after: str, before: str) -> bool:
        """Two ids that differ are two concepts, unless the term is the same."""
        keys = self.new.keys.get(after), self.old.keys.get(before)
        return (
            None in keys or keys[0] == keys[1] or self._shifted or _label(self.new, after) == _label(self.old, before)
        )

    def _renumbered(self) -> bool:
        """Whether the ids count the rows, and terms have passed their numbers on to others."""
        numbers = [int(key) for key in self.new.keys.values() if key.isdecimal()]
        if not numbers or len(numbers) < len(self.new.keys) or max(numbers) - min(numbers) >= len(numbers):
            return False
        olds = {_label(self.old, uri) for uri in self.before if uri in self.old.keys}
        self._shifted = any(_label(self.new, uri) in olds for uri in self.after if uri in self.new.keys)
        return self._shifted

    def _twins(self) -> None:
        """Namesakes that nothing tells apart keep their order; so do namesakes that were merged or split."""
        olds = defaultdict(list)
        for uri in self.before:
            olds[_whereabouts(self.old, uri)].append(uri)
        for uri in list(self.after):
            if waiting := olds.get(_whereabouts(self.new, uri)):
                self._pair(uri, waiting.pop(0))

    def _parent(self, vocabulary: Vocabulary, uri: str) -> str | None:
        """The preferred parent under its old URI; None if that is not known yet."""
        parent = next((each.uri for each in vocabulary.parents(uri)), "")
        return self.pairs.get(parent) if parent and vocabulary is self.new else parent

    def _as_specification(self, vocabulary: Vocabulary, uri: str) -> list[Hashable]:
        """A form or part follows its main term when that is renamed."""
        label, parent = _whereabouts(vocabulary, uri)
        return [(self._parent(vocabulary, uri), label.replace(parent, "\0"))] if parent and parent in label else []

    def _by_children(self) -> None:
        """A heading is the same if most of its children are, on both sides."""
        self._by(_children)
        for uri in list(self.after):
            children = self.new.children(uri)
            olds = Counter(x.uri for child in children for x in self.old.parents(self.pairs.get(child, "")))
            for before, shared in olds.most_common(1):
                most = 2 * shared > len(children) and 2 * shared > len(self.old.children(before))
                in_place = shared > 1 or self._parent(self.new, uri) == self._parent(self.old, before)
                if most and in_place and self._may_be(uri, before):
                    self._pair(uri, before)

    def _by_spelling(self) -> None:
        """Corrected spellings: among siblings first, then anywhere for longer terms."""
        siblings: dict[str | None, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, (vocabulary, uris) in enumerate(((self.old, self.before), (self.new, self.after))):
            for uri in uris:
                siblings[self._parent(vocabulary, uri)][side].append(uri)
        for before, after in siblings.values():
            self._nearest(before, after, shortest=4)
        self._nearest(list(self.before), list(self.after), shortest=7)

    def _nearest(self, before: list[str], after: list[str], shortest: int) -> None:
        if len(before) * len(after) > _MOST_COMPARED:
            return
        olds = {uri: _label(self.old, uri) for uri in before}
        found = []
        for uri in after:
            label = _label(self.new, uri)
            near = process.extract(label, olds, scorer=OSA.distance, score_cutoff=1 if len(label) < 9 else 2, limit=2)
            if near and len(label) >= shortest and (len(near) == 1 or near[0][1] < near[1][1]):
                found += [(near[0][2], uri)] if _marks(label) == _marks(near[0][0]) else []
        for old, uri in _unique(found).items():
            if self._may_be(uri, str(old)):
                self._pair(uri, str(old))


def _children(vocabulary: Vocabulary, uri: str) -> list[Hashable]:
    """The children's labels without the concept's own. One child says little, so the label must then start alike."""
    label = _label(vocabulary, uri)
    below = frozenset(_label(vocabulary, child).replace(label, "") for child in vocabulary.children(uri))
    return [(below, label[:4] if len(below) == 1 else "")] if below else []


def _marks(label: str) -> list[str]:
    """Numbers and lone letters: "Dressel 2" is no correction of "Dressel 1", nor "type B" of "type A"."""
    return re.findall(r"\d+|\b[ivx]+\b|\b\w$", label)
