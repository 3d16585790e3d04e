"""Match vocabularies, single terms and typed searches against one target."""

import contextlib
import hashlib
import logging
import threading
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from alignment.matching import arrays
from alignment.matching.assist.glosses import Gloss
from alignment.matching.encoding.encoder import ModelError
from alignment.matching.generators import glossary
from alignment.matching.generators.earlier import Earlier, Lent
from alignment.matching.language.text import split_qualifier
from alignment.matching.options import MatchOptions
from alignment.matching.prepared import PreparedTarget
from alignment.matching.query import Query, Reader, phrase, phrases_of, with_glosses
from alignment.matching.ranking import pipeline, ranker
from alignment.matching.results import Results, Run, line
from alignment.matching.search import Search, by_identifier
from alignment.model.candidate import Candidate
from alignment.model.concept import Label, primary_language
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import languages

_SPARE = 5  # candidates kept beyond those asked for, to follow rejections and steering


class Term(NamedTuple):
    """A term from outside any vocabulary."""

    text: str
    lang: str = ""
    broader: str = ""
    within: tuple[str, ...] = ()  # URIs of the target's branches


class Matcher:
    """Safe for several threads, which take turns. `trained` stands in for the shipped ranker."""

    def __init__(self, target: Vocabulary, cache: Path, trained: ranker.Ranker | None = None) -> None:
        self.target = target
        self._indexes = PreparedTarget(target, cache)
        self._trained = trained
        self._no_model = False
        self._lock = threading.RLock()

    def match(
        self,
        source: Vocabulary,
        options: MatchOptions,
        lent: Sequence[Lent] = (),
        before: Results | None = None,
        progress: Progress = silent,
        glosses: Mapping[str, Gloss] | None = None,
        head_words: Mapping[str, Gloss] | None = None,
        only: Collection[str] | None = None,
    ) -> Results:
        """Concepts that are as they were `before` keep their candidates, unless anything else has changed.

        A concept's gloss and the dictionaries of its languages count as part of it. `only` names the concepts to rank.
        """
        notices: list[Notice] = []
        untagged = _untagged_language(source, notices)
        wanted = tuple(map(languages.to_tag, options.languages))
        known = glossary.read(options.glossaries, self.target, wanted[0] if wanted else _language(source, untagged))
        notices += known.notices
        queries = Reader(source, untagged, wanted, known.translations).queries(only)
        queries = with_glosses(queries, glosses or {}, head_words or {}, self.target.name)
        if not queries and only is not None:
            return Results()
        if not queries and wanted:
            raise AlignmentError(Notice("nothing-to-match-in", name=source.name, languages=wanted))
        if not queries:
            raise AlignmentError(Notice("nothing-to-match", name=source.name))
        if len(queries) < len(source):
            notices.append(Notice("terms-without-label", number=len(source) - len(queries)))
        lent = [*lent, *known.labels]
        if not self._indexes.has_wordnets:
            notices.append(Notice("matched-without-wordnets"))
        with self._lock:
            progress("Loading the indexes", 0, 0)
            shelf = self._indexes.lexicon().lookup.dictionaries
            queries = [replace(each, dictionaries=shelf.stamp(each.languages)) for each in queries]
            try:
                found = self._rank(queries, options, lent, before or Results(), progress)
            except ModelError as error:
                notices.append(Notice("matched-without-model", cause=error.notice))
                found = self._rank(queries, replace(options, embeddings=False), lent, before or Results(), progress)
            notices += shelf.damaged
            if missing := shelf.would_help(self._translated(queries)):
                names = [languages.name_of(each) for each in missing]
                notices.append(Notice("dictionary-would-help", names=names, first=missing[0], languages=missing))
        run = replace(found.run, source_release=source.release, options=options, notices=tuple(notices))
        return Results(run, {uri: found.lines[uri] for uri in source.concepts if uri in found.lines})

    def suggest(self, terms: Sequence[Term], limit: int = 10, embeddings: bool = True) -> list[list[Candidate]]:
        """The full ranking for single terms. A term's result does not depend on the others beside it."""
        results: list[list[Candidate]] = [[] for _ in terms]
        with self._lock, arrays.on_one_thread():
            groups = [self._queries(term) for term in terms]
            embeddings = embeddings and self._indexes.vectors_ready and not self._no_model
            generators = self._indexes.generators()
            if embeddings:
                try:
                    self._indexes.embeddings().prepare([query for group in groups for query in group])
                    generators.append(self._indexes.embeddings())
                except ModelError as error:
                    logging.getLogger("alignment").warning("%s Terms are ranked without embeddings.", error)
                    self._no_model, embeddings = True, False
            trained = self._ranker(embeddings)
            for within in dict.fromkeys(term.within for term in terms):
                chosen = [number for number, term in enumerate(terms) if term.within == within and groups[number]]
                parts = [groups[number] for number in chosen]
                found = pipeline.rank_apart(parts, generators, self._indexes.tree, trained, limit, self._inside(within))
                for number, candidates in zip(chosen, found, strict=True):
                    results[number] = candidates
        return results

    def search(self, text: str, limit: int = 10, languages: Sequence[str] = ()) -> list[Candidate]:
        """Quick enough to type into. It uses the embedding model only if that is loaded already."""
        named = by_identifier(text.strip(), self.target) if text.strip() else []
        if named is not None:
            return named
        with self._lock, arrays.on_one_thread():
            return self._search(text, limit, languages)

    def warm(self) -> None:
        """Load the indexes and the model now, so that the first question is as quick as the rest."""
        self.suggest([Term("term", "en")])
        self.search("term")

    @cached_property
    def _search(self) -> Search:
        return Search(self._indexes)

    def _queries(self, term: Term) -> list[Query]:
        """The term's query, after its broader term's if it has one."""
        text, qualifier = split_qualifier(term.text)
        lang = primary_language(term.lang.lower()) or self._search.language(text)
        own, above = (phrases_of([Label(each, lang)], {}) for each in (term.text, term.broader))
        parent = [Query(f"above {term}", above, has_children=True)] if above else []
        query = Query(str(term), own, phrase(qualifier, lang) if qualifier else None, above[:1])
        return [*parent, replace(query, parents=tuple(each.uri for each in parent))] if own else []

    def _rank(
        self, queries: Sequence[Query], options: MatchOptions, lent: Sequence[Lent], before: Results, progress: Progress
    ) -> Results:
        allowed = self._inside([self.target.resolve(each).uri for each in options.within])
        setup = self._setup(replace(options, glossaries=()), lent)
        kept = _unchanged(queries, before) if before.run.setup == setup else {}
        lines = {queries[number].uri: before.lines[queries[number].uri] for number in kept}
        fresh = [query for query in queries if query.uri not in lines]
        generators, tree = self._indexes.generators(), self._indexes.tree
        if lent:
            generators.append(Earlier(lent, tree))
        with contextlib.ExitStack() as stack:
            if options.embeddings and fresh:
                generators.append(embeddings := self._indexes.embeddings(progress))
                stack.enter_context(embeddings.preparing(fresh, progress))
            trained, top = self._ranker(options.embeddings), options.top + _SPARE
            for number, found, hints in pipeline.rank(queries, generators, tree, trained, top, kept, allowed, progress):
                lines[queries[number].uri] = line(queries[number].uri, found, queries[number].digest, hints)
        return Results(Run(target_release=self.target.release, matched=len(fresh), setup=setup), lines)

    def _translated(self, queries: Sequence[Query]) -> list[str]:
        """The languages that many of a run's labels are translated from, on either side."""
        ours, theirs = Counter(each.phrases[0].lang for each in queries), self._indexes.bridged
        many = [lang for lang, number in ours.most_common() if number > 0.1 * len(queries)]
        return [] if set(many) <= set(theirs) else list(dict.fromkeys([*many, *theirs]))

    def _ranker(self, embeddings: bool) -> ranker.Ranker:
        return self._trained or ranker.load(ranker.path_for(self._indexes.has_wordnets, embeddings))

    def _inside(self, branches: Sequence[str]) -> np.ndarray | None:
        tree = self._indexes.tree
        return tree.inside([tree.position[uri] for uri in branches if uri in tree.position]) if branches else None

    def _setup(self, options: MatchOptions, lent: Sequence[Lent]) -> str:
        model = self._indexes.encoder.name if options.embeddings else ""
        weights = self._ranker(options.embeddings).second.weights.tobytes()
        words = self._indexes.lexicon().lookup.dictionaries.stamp(self._indexes.bridged)
        return hashlib.sha256(repr((self.target.release, options, model, lent, words)).encode() + weights).hexdigest()[
            :12
        ]


def _unchanged(queries: Sequence[Query], before: Results) -> dict[int, pipeline.Hints]:
    same = (number for number, query in enumerate(queries) if before.digest(query.uri) == query.digest)
    return {number: before.hints(queries[number].uri) for number in same}


def _untagged_language(source: Vocabulary, notices: list[Notice]) -> str:
    untagged = [label.text for concept in source.concepts.values() for label in concept.labels if not label.lang]
    if not untagged or source.settings.language:
        return source.settings.language
    detected = languages.detect(untagged)
    if detected:
        notices.append(Notice("matched-in-detected-language", number=len(untagged), language=detected))
    else:
        notices.append(Notice("matched-as-english", number=len(untagged)))
    return detected or "en"


def _language(source: Vocabulary, untagged: str) -> str:
    """The language of most preferred labels."""
    tags = [
        each.lang or untagged for concept in source.concepts.values() for each in concept.labels if each.kind == "pref"
    ]
    return primary_language(max(sorted(set(tags)), key=tags.count, default=untagged))
