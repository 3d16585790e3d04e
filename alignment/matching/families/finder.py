"""Find the groups of a vocabulary from its labels. A stated hierarchy outranks whatever the wording suggests."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from alignment.matching.families import names
from alignment.matching.families.grammar import grammar
from alignment.matching.families.groups import Groups, Kind, Member
from alignment.matching.families.heads import Heads, Proposal
from alignment.matching.families.senses import Senses
from alignment.matching.families.words import Words
from alignment.matching.language.wordnets import Wordnets
from alignment.model.concept import LinkKind, primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import languages, parts


def find(source: Vocabulary, wordnets: Wordnets | None = None) -> Groups:
    """The groups among the preferred labels in the vocabulary's main language."""
    language, labels = _labels(source)
    return _Finder(source, language, labels, wordnets).groups() if len(labels) > 1 else Groups()


def _labels(source: Vocabulary) -> tuple[str, dict[str, str]]:
    default = primary_language(source.settings.language)
    by_language: dict[str, dict[str, str]] = defaultdict(dict)
    for uri, concept in source.concepts.items():
        for label in () if concept.obsolete else concept.labels:
            if label.kind == "pref":
                by_language[primary_language(label.lang) or default].setdefault(uri, label.text)
    most = max(map(len, by_language.values()), default=0)
    # The vocabulary's own language, if nearly all terms have it.
    language = max(sorted(by_language), key=lambda e: len(by_language[e]) + most / 10 * (e == default), default="")
    labels = by_language[""] | by_language[language]
    return language or primary_language(languages.detect(labels.values())), labels


class _Finder:
    def __init__(self, source: Vocabulary, language: str, labels: dict[str, str], wordnets: Wordnets | None) -> None:
        self._source, self._language, self._labels = source, language, labels
        divided = {uri: names.segments(label) for uri, label in labels.items()}
        used = Counter(token.word for found, _ in divided.values() for each in found for token in each.tokens)
        alone = Counter(each[0].tokens[0].word for each, _ in divided.values() if each and len(each[0].tokens) == 1)
        self._words = words = Words(grammar(language), used, alone)
        self._names = {uri: name for uri in labels if (name := names.read(labels[uri], divided[uri], words))}
        self._heads = Heads(words, Senses(wordnets, language))
        self._terms: dict[str, list[str]] = defaultdict(list)  # by key: one for each set of parents that has the name
        self._members: dict[str, Member] = {}
        self._word_heads: dict[str, str] = {}

    def groups(self) -> Groups:
        self._variants()
        self._heads.terms = self._terms
        for uris in list(self._terms.values()):
            for uri in uris:
                self._place(uri)
        sizes = Counter(member.head for member in self._members.values())
        words = {key: word for key, word in self._word_heads.items() if sizes[key] > 1}
        members = {uri: e for uri, e in self._members.items() if e.head in words or e.head not in self._word_heads}
        self._members = members
        self._stated_kinds()
        moved = {
            self._word_key(key, ""): uris[0]
            for key, uris in self._terms.items()
            if len(uris) == 1 and uris[0] in sizes and " " not in key
        }
        return Groups({uri: members[uri] for uri in self._labels if uri in members}, words, moved, self._language)

    def _variants(self) -> None:
        """Names with one key and the same parents are variants of the plainest and commonest among them."""
        alike: dict[tuple[str, frozenset[str]], list[str]] = defaultdict(list)
        for uri, name in self._names.items():
            parents = frozenset(each.uri for each in self._source.parents(uri))
            alike[self._heads.key(name, 0, len(name.words)), parents].append(uri)
        for (key, _), uris in alike.items():
            first, *others = sorted(uris, key=self._plainness) if len(uris) > 1 else uris
            self._terms[key].append(first)
            for uri in others:
                name = self._names[uri]
                doubt = name.doubt if name.doubt != self._names[first].doubt else ""
                doubt = "namesake" if self._labels[uri] == self._labels[first] else doubt
                self._members[uri] = Member(uri, first, Kind.VARIANT, self._difference(uri, first), doubt)

    def _plainness(self, uri: str) -> tuple[object, ...]:
        name, label = self._names[uri], self._labels[uri]
        plural = self._words.is_plural(name.words[name.head])
        count = self._source.counts.get(uri, 0)
        return bool(name.doubt), name.noise, len(name.starts), plural, -count, label.isupper(), len(label), label, uri

    def _difference(self, uri: str, standard: str) -> str:
        name, other = self._names[uri], self._names[standard]
        if name.noise:
            return "noise"
        if name.words == other.words:
            return "case" if self._labels[uri].lower() == self._labels[standard].lower() else "spelling"
        if name.head != other.head and len(name.words) == len(other.words):
            return "order"
        plural = self._words.is_plural
        return "number" if plural(name.words[name.head]) != plural(other.words[other.head]) else "spelling"

    def _place(self, uri: str) -> None:
        """Give a term the nearest head that the hierarchy allows."""
        name, source = self._names[uri], self._source
        parents = source.parents(uri)
        wholes = [each.uri for each in parents if parts.is_part(source, uri, each)]
        said_kind = bool(parents) and all(each.kind in (LinkKind.KIND, LinkKind.INSTANCE) for each in parents)
        for proposal in self._heads.propose(name, bool(wholes)):
            if proposal.kind is Kind.PART and said_kind:
                proposal = replace(proposal, kind=Kind.KIND, whole="")
            whole = next(iter(wholes or self._terms.get(proposal.whole, [])), "") if proposal.kind is Kind.PART else ""
            for head, reason in self._allowed(uri, proposal, wholes):
                if head != whole and not self._is_under(head, uri):
                    doubt = "" if reason == "stated" else proposal.doubt or name.doubt
                    self._members[uri] = Member(uri, head, proposal.kind, reason, doubt, whole if whole != uri else "")
                    return

    def _allowed(self, uri: str, proposal: Proposal, wholes: Sequence[str]) -> Iterator[tuple[str, str]]:
        source, part = self._source, proposal.kind is Kind.PART
        terms = [] if proposal.apart else self._terms.get(proposal.key, [])
        parents = {each.uri for each in source.parents(uri)}
        above = source.ancestors(uri) if parents and terms else []
        for term in terms:
            if term in wholes:
                continue
            if term in above:
                if not wholes:
                    yield term, "stated"
            elif not parents or part:
                if len(terms) == 1:
                    yield term, proposal.reason
            elif parents & {each.uri for each in source.parents(term)}:
                yield term, proposal.reason
        if proposal.word and (part or not terms):
            # Kinds share a word only among siblings: their parents say more than the word does.
            key = self._word_key(proposal.key, "part" if proposal.apart else "" if part else min(parents, default=""))
            self._word_heads.setdefault(key, proposal.word)
            yield key, proposal.reason

    def _word_key(self, key: str, scope: str) -> str:
        return f"word {self._language} {key} {scope}".rstrip()

    def _is_under(self, term: str, head: str) -> bool:
        while term != head and term in self._members:
            term = self._members[term].head
        return term == head

    def _stated_kinds(self) -> None:
        """The kinds of a member follow it into its group, whatever they are called."""
        source, waiting = self._source, list(self._members)
        for parent in waiting:
            for uri in source.children(parent):
                if uri in self._members or uri not in self._labels or self._is_under(parent, uri):
                    continue
                link = next(each for each in source.parents(uri) if each.uri == parent)
                if not parts.is_part(source, uri, link):
                    self._members[uri] = Member(uri, parent, Kind.KIND, "stated")
                    waiting.append(uri)
