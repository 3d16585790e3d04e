"""A person's word on which term is which, written into the vocabulary's history."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from alignment.model.terms import Look, Question, Reason, Term, TermHistory, Trace
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.thesaurus import identity
from alignment.thesaurus.updates.carrying import reserved, unused_name, with_parents
from alignment.thesaurus.updates.terms import describe, history_of


def with_traces(vocabulary: Vocabulary, traces: Mapping[Look, Trace]) -> Vocabulary:
    """For looks that come from elsewhere, such as another copy. No URI changes."""
    history = history_of(vocabulary)
    return replace(vocabulary, history=replace(history, looks={**history.looks, **traces}), former={})


def answered(vocabulary: Vocabulary, same: Mapping[str, str], apart: Iterable[str] = ()) -> Vocabulary:
    """`same` gives the URI that a removed term has turned into; `apart` are removed terms whose question is refused."""
    history, terms = history_of(vocabulary), describe(vocabulary)
    refused = set(apart)
    same = _with_followers(history, terms, same, refused)
    closed = [each for each in history.questions if each.before in refused or each.before in same]
    free_to_change = {*history.added, *(each.after for each in history.questions)}
    taken, uris = reserved(history, (*terms.values(), *history.gone.values())), dict[str, str]()
    # A term that had another's URI while the question was open gives it back.
    for each in closed:
        borrowed = each.after == history.gone[each.before].uri and each.after.startswith(PLACEHOLDER_ROOT)
        if borrowed and same.get(each.before) != each.after:
            uris[each.after] = identity.unused(each.after, taken)
            taken.add(uris[each.after])
    keeping = {uri for name, uri in same.items() if history.gone[name].uri == uri}
    for name, uri in same.items():
        wanted = history.gone[name].uri
        is_free = (wanted not in terms or wanted in uris) and wanted not in uris.values()
        if is_free and uri in free_to_change and uri not in keeping and uri.startswith(PLACEHOLDER_ROOT):
            uris[uri] = wanted
            keeping.add(uri)
    moves = uris | {name: uris.get(uri, uri) for name, uri in same.items()}
    names, gone = {uris.get(uri, uri) for uri in terms}, dict[str, Term]()
    for name, term in history.gone.items():
        if name not in same:
            moves[name] = unused_name(term.uri, names)
            gone[moves[name]] = term
            names.add(moves[name])
    looks = {**history.looks, **{terms[uri].look: Trace(uri) for uri in uris}}
    looks |= {history.gone[name].look: Trace(name) for name in same}
    paired = set(same.values())
    still_open = (each for each in history.questions if each not in closed and each.after not in paired)
    changed = replace(
        history,
        gone={name: with_parents(term, moves) for name, term in gone.items()},
        looks={look: each._replace(name=moves.get(each.name, each.name)) for look, each in looks.items()},
        questions=tuple(Question(moves[e.before], moves.get(e.after, e.after), e.reason) for e in still_open),
        added=tuple(moves.get(uri, uri) for uri in history.added if uri not in paired),
        releases=tuple(dict.fromkeys((*history.releases, *filter(None, [vocabulary.release])))),
    )
    return replace(identity.renamed(vocabulary, uris), history=changed, former={})


def _with_followers(
    history: TermHistory, terms: Mapping[str, Term], same: Mapping[str, str], refused: set[str]
) -> dict[str, str]:
    """Once a heading is the same, so are the terms that were in doubt only because it was."""
    same = dict(same)
    waiting = [each for each in history.questions if each.reason in (Reason.MOVED, Reason.FOLLOWS)]
    while True:
        paired = set(same.values())
        following = {
            each.before: each.after
            for each in waiting
            if each.before not in same and each.before not in refused and each.after not in paired
            if any(same.get(parent) in terms[each.after].above for parent in history.gone[each.before].above)
        }
        if not following:
            return same
        same |= following
