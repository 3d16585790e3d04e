"""The terms that are worth asking a language model about."""

from collections.abc import Mapping
from typing import Literal

from alignment.matching.assist import questions
from alignment.matching.assist.glosses import Gloss, Subject
from alignment.matching.assist.questions import Question
from alignment.model.candidate import SURE
from alignment.review.review import Review

# doubtful: undecided terms without a sure candidate. heads: of those in a group, only its head. all: every term.
Scope = Literal["doubtful", "heads", "all"]


def terms(review: Review, scope: Scope) -> list[str]:
    """URIs, of the terms with most objects first."""
    source = review.source
    chosen = [
        uri
        for uri, concept in source.concepts.items()
        if concept.labels and not concept.obsolete and (scope == "all" or _is_doubtful(review, uri))
    ]
    if scope == "heads":
        chosen = [uri for uri in chosen if not _follows_its_head(review, uri)]
    return sorted(chosen, key=lambda uri: -source.counts.get(uri, 0))


def unanswered(review: Review, scope: Scope, stored: Mapping[str, Gloss]) -> list[str]:
    source = review.source
    return [uri for uri in terms(review, scope) if uri not in stored or not stored[uri].subject.still_fits(source)]


def for_words(review: Review, scope: Scope, stored: Mapping[str, Gloss]) -> list[Question]:
    """The questions that have no answer yet."""
    source, heads = review.source, unanswered(review, scope, stored)
    if scope != "heads":
        return [questions.about_term(source, uri) for uri in heads]
    groups = review.groups
    for key, word in groups.words.items():
        if Subject("", word).key not in stored and any(_is_doubtful(review, each) for each in groups.under(key)):
            heads.append(key)
    heads.sort(key=lambda head: -sum(source.counts.get(uri, 1) for uri in (head, *groups.family(head))))
    found = (
        questions.about_word(groups.words[head], groups.language, [source.label(x) for x in groups.under(head)[:4]])
        if groups.is_word(head)
        else questions.about_term(source, head)
        for head in heads
    )
    return list({each.subject.key: each for each in found}.values())


def for_order(review: Review, scope: Scope, stored: Mapping[str, Gloss]) -> list[Question]:
    """The terms that have their words, and candidates that no model has ordered yet."""
    source, target = review.source, review.target
    glossed = (uri for uri in terms(review, scope) if uri in stored and stored[uri].subject.still_fits(source))
    choices = ((uri, candidates(review, uri)) for uri in glossed if not stored[uri].ordering(target.name))
    return [questions.about_candidates(source, uri, target, shown) for uri, shown in choices if len(shown) > 1]


def candidates(review: Review, uri: str) -> list[str]:
    found = (each.target for each in review.results.candidates(uri))
    return [each for each in found if review.target.available(each)][: questions.CANDIDATES]


def _is_doubtful(review: Review, uri: str) -> bool:
    best = review.results.best(uri)
    return not review.state(uri).stage.finished and not (best and best[2] >= SURE)


def _follows_its_head(review: Review, uri: str) -> bool:
    member = review.groups.members.get(uri)
    return bool(member and not member.doubt and not review.groups.under(uri))
