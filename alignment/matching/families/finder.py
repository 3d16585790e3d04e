"""Find the groups of a vocabulary from its labels. A stated hierarchy outranks whatever the wording suggests."""

import gc
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from alignment.matching.families import names
from alignment.matching.families.grammar import grammar
from alignment.matching.families.groups import Groups, Kind, Member
from alignment.matching.families.heads import Heads, Proposal
from alignment.matching.families.senses import Senses
from alignment.matching.families.words import Words
from alignment.matching.language.text import fold
from alignment.matching.language.wordnets import Wordnets
from alignment.model.concept import LinkKind, primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import languages, parts

_RARE_SINGULAR = 3  # a plural heads its variants if it is this many times commoner than the singular
_HEADING = 3  # a term with more children than this joins no head by its wording
_NAMES_FOR_ONE = 2000  # a word that is no term needs one kind under it for so many names of the list


def find(source: Vocabulary, wordnets: Wordnets | None = None) -> Groups:
    """The groups among the preferred labels in the vocabulary's main language."""
    # Nearly all objects made here are kept until the end, so looking for garbage would only cost time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        language, labels = _labels(source)
        return _Finder(source, language, labels, wordnets).groups() if len(labels) > 1 else Groups()
    finally:
        if collecting:
            gc.enable()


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
        bare = {each[0].tokens[0].word for each, _ in divided.values() if len(each) == 1 == len(each[0].tokens)}
        self._senses = senses = Senses(wordnets, language)
        self._words = words = Words(grammar(language), senses, used, alone, bare)
        self._names = {uri: name for uri in labels if (name := names.read(labels[uri], divided[uri], words))}
        self._usage: Counter[str] = Counter()  # by the form of a head word: the objects of all names that have it
        for uri, name in self._names.items():
            self._usage[name.words[name.head]] += source.counts.get(uri, 0)
        self._heads = Heads(words, senses)
        self._terms: dict[str, list[str]] = defaultdict(list)  # by key: one for each set of parents that has the name
        self._qualified: dict[str, list[str]] = defaultdict(list)  # by their key without the bracket
        # Where many labels begin in lower case, a capital marks a proper name.
        self._cased = words.grammar.head != "capital" and 3 * sum(e[:1].islower() for e in labels.values()) > len(
            labels
        )
        self._members: dict[str, Member] = {}
        self._word_heads: dict[str, str] = {}

    def groups(self) -> Groups:
        self._variants()
        for uri in (uri for uris in self._terms.values() for uri in uris if self._names[uri].qualified):
            self._qualified[self._heads.key(self._names[uri], 0, self._names[uri].main)].append(uri)
        self._heads.terms, self._heads.qualified = self._terms, self._qualified
        self._heads.learn_parts(self._names.values())
        for uris in list(self._terms.values()):
            for uri in uris:
                self._place(uri)
        sizes = Counter(member.head for member in self._members.values())
        # The longer a list, the surer it has each real name of a thing alone. The names of parts are another matter.
        least, part_heads = (
            max(2, len(self._names) // _NAMES_FOR_ONE),
            {e.head for e in self._members.values() if e.kind is Kind.PART},
        )
        words = {
            key: word for key, word in self._word_heads.items() if sizes[key] >= (2 if key in part_heads else least)
        }
        members = {uri: e for uri, e in self._members.items() if e.head in words or e.head not in self._word_heads}
        left = {uri: self._word_heads[e.head] for uri, e in self._members.items() if uri not in members}
        self._members = members
        for uri, word in left.items():
            if self._words.larger(word.lower()):
                self._place(uri, terms_only=True)  # a rare diminutive heads nothing, but what it is made from may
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
            written = {self._names[first].words: first}
            for uri in others:
                name = self._names[uri]
                # "2 coins" is nearest to "coins", which is a variant of "coin".
                head = written.get(name.words, first)
                if not name.doubt:
                    written.setdefault(name.words, uri)
                doubt = name.doubt if name.doubt != self._names[first].doubt else ""
                doubt = "namesake" if self._labels[uri] == self._labels[head] else doubt
                doubt = doubt or ("meaning" if self._may_differ(uri, head) else "")
                self._members[uri] = Member(uri, head, Kind.VARIANT, self._difference(uri, head), doubt)

    def _may_differ(self, uri: str, other: str) -> bool:
        """Whether two names with one key may be two things: by a plural's own meaning, or as proper names."""
        first, second = (self._head_word(each) for each in (uri, other))
        if fold(first) == fold(second):
            return False
        if self._words.has_own_meaning(first) != self._words.has_own_meaning(second):
            return True
        return (self._is_proper(uri) or self._is_proper(other)) and self._difference(uri, other) == "spelling"

    def _may_mislead(self, uri: str, head: str, reason: str) -> bool:
        """Whether a head only looks right: "glass" for "reading glasses", or the god "Pan" for "saucepan"."""
        word = self._head_word(head) if head in self._names else self._word_heads[head].lower()
        if reason == "compound":
            return head in self._names and self._is_proper(head) and self._senses.may_be(word, "living")
        unpaired = self._words.grammar.unpaired
        return (self._head_word(uri) in unpaired) != (word in unpaired)

    def _head_word(self, uri: str) -> str:
        name = self._names[uri]
        return name.words[name.head]

    def _is_proper(self, uri: str) -> bool:
        return self._cased and self._names[uri].capital and not self._labels[uri].isupper()

    def _plainness(self, uri: str) -> tuple[object, ...]:
        name, label = self._names[uri], self._labels[uri]
        plural = self._words.is_plural(name.words[name.head])
        usage = self._usage[name.words[name.head]] / (_RARE_SINGULAR if plural else 1)
        odd = bool(name.doubt), name.noise, len(name.starts), not self._words.is_noun(name.words[name.head])
        inverted = self._words.grammar.genitive and name.head > 0 and not self._words.is_adjective(name.words[0])
        return *odd, inverted, -usage, plural, -self._source.counts.get(uri, 0), label.isupper(), len(label), label, uri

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

    def _place(self, uri: str, terms_only: bool = False) -> None:
        """Give a term the nearest head that the hierarchy allows."""
        name, source = self._names[uri], self._source
        parents = source.parents(uri)
        wholes = [each.uri for each in parents if parts.is_part(source, uri, each)]
        said_kind = bool(parents) and all(each.kind in (LinkKind.KIND, LinkKind.INSTANCE) for each in parents)
        for proposal in self._heads.propose(name, bool(wholes)):
            if proposal.doubt == "material" and source.counts:
                return  # where objects are counted, the names are those of things
            if proposal.kind is Kind.PART and said_kind:
                proposal = replace(proposal, kind=Kind.KIND, whole="")
            whole = next(iter(wholes or self._terms.get(proposal.whole, [])), "") if proposal.kind is Kind.PART else ""
            for head, reason, doubt in self._allowed(uri, proposal, wholes):
                if head != whole and not (terms_only and head not in self._labels) and not self._is_under(head, uri):
                    if (
                        not doubt
                        and reason != "stated"
                        and not wholes
                        and any(map(source.children, source.children(uri)))
                    ):
                        doubt = "heading"
                    if not doubt and reason != "stated" and self._may_mislead(uri, head, reason):
                        doubt = "meaning"
                    self._members[uri] = Member(uri, head, proposal.kind, reason, doubt, whole if whole != uri else "")
                    return

    def _allowed(self, uri: str, proposal: Proposal, wholes: Sequence[str]) -> Iterator[tuple[str, str, str]]:
        """The terms or the word that a proposal can mean here, each with the reason and the doubt."""
        source, name, key, part = self._source, self._names[uri], proposal.key, proposal.kind is Kind.PART
        terms, senses = self._terms.get(key, []), self._qualified.get(key, [])
        parents, doubt = {each.uri for each in source.parents(uri)}, proposal.doubt or name.doubt
        if parents and not wholes and (terms or senses):
            yield from ((each, "stated", "") for each in source.ancestors(uri) if each in terms or each in senses)
        if len(source.children(uri)) > _HEADING and not part:
            return  # a guess about it would be one about all that is below it
        # A term with a place in the hierarchy has the sense of that place: a flint "blade" heads no blades of axes.
        apart = proposal.apart or (part and any(source.parents(each) for each in terms))
        for term in () if apart else terms:
            theirs = {each.uri for each in source.parents(term)}
            if term not in wholes and (parents & theirs or ((part or not parents) and len(terms) == 1)):
                yield term, proposal.reason, doubt
        if not proposal.word or (terms and not part) or (uri in senses and not part):
            return
        if not self._is_proper(uri) or self._words.is_known(proposal.word):
            # Kinds share a word only among siblings: their parents say more than the word does.
            head = self._word_key(key, "part" if apart else "" if part else min(parents, default=""))
            self._word_heads.setdefault(head, proposal.word)
            yield head, proposal.reason, doubt or ("two-senses" if len(senses) > 1 and not part and not parents else "")

    def _word_key(self, key: str, scope: str) -> str:
        return f"word {self._language} {key} {scope}".rstrip()

    def _is_under(self, term: str, head: str) -> bool:
        while term != head and term in self._members:
            term = self._members[term].head
        return term == head

    def _stated_kinds(self) -> None:
        """The kinds of a member follow it into its group, whatever they are called."""
        source = self._source
        # Below a stated head, the hierarchy passes links on by itself.
        waiting = [each.uri for each in self._members.values() if each.reason != "stated"]
        for parent in waiting:
            for uri in source.children(parent):
                if uri in self._members or uri not in self._labels or self._is_under(parent, uri):
                    continue
                link = next(each for each in source.parents(uri) if each.uri == parent)
                if not parts.is_part(source, uri, link):
                    self._members[uri] = Member(uri, parent, Kind.KIND, "stated")
                    waiting.append(uri)
