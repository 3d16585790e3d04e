"""Where the term that a decision's maker saw stands in today's vocabulary."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from alignment.model.concept import local_name
from alignment.model.terms import Look, Reason, Term, TermHistory, Trace, fold
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.review.history.snapshot import Portrait, portrait


class Doubt(NamedTuple):
    """A term that cannot be placed for sure."""

    vocabulary: str
    term: Term
    name: str | Look  # a removed term's name in the history, or a look that the history does not know
    likely: str = ""  # the URI of the term that it may be
    reason: Reason | None = None


class Placer:
    def __init__(self, vocabulary: Vocabulary, history: Callable[[Vocabulary], TermHistory]) -> None:
        self.vocabulary, self._read_history = vocabulary, history

    def place(self, uri: str, seen: Portrait | None, release: str, kept: Portrait | None = None) -> str | Doubt:
        """The term's URI today, which may be that of a removed one. `kept` is a later look that a person accepted."""
        vocabulary = self.vocabulary
        if not seen or (release and release == vocabulary.release):
            return uri
        term = seen_term(uri, seen)
        look, exact = term.look, exact_look(uri, seen)
        unchanged = uri in vocabulary and look == self.term(uri).look
        if unchanged and vocabulary.history is None:
            return self._among_twins(term, seen)
        history = self.history
        trace = history.looks.get(exact)
        if unchanged and not trace:
            return uri if release in history.releases else self._among_twins(term, seen)
        trace = trace or history.looks.get(look)
        if not trace:
            return self._unknown(term, seen, release in history.foreign, kept)
        if trace.name in history.gone:
            return self._removed(trace.name)
        if trace.name not in vocabulary:
            arrived = self.standing_as(term)
            if arrived and trace != Trace.refusing(arrived):
                return Doubt(vocabulary.name, term, exact, arrived, Reason.ELSEWHERE)
            return Doubt(vocabulary.name, term, exact)
        if trace.by_id and (other := self.standing_as(term, but=trace.name)):
            return Doubt(vocabulary.name, term, exact, other, Reason.ELSEWHERE)
        return trace.name

    @cached_property
    def history(self) -> TermHistory:
        return self._read_history(self.vocabulary)

    def term(self, uri: str) -> Term:
        return seen_term(uri, portrait(self.vocabulary, uri))

    def standing_as(self, term: Term, but: str = "") -> str:
        """The one concept that has this term's label and place, if there is one."""
        found = [self.term(uri) for uri in self._namesakes.get(fold(term.label), ()) if uri != but]
        found = [each for each in found if each.look.parents == term.look.parents]
        if len(found) > 1:
            found = [each for each in found if each.path == term.path]
        return found[0].uri if len(found) == 1 else ""

    @cached_property
    def _namesakes(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for uri in self.vocabulary.concepts:
            found[fold(self.vocabulary.label(uri))].append(uri)
        return found

    @cached_property
    def _questions(self) -> dict[str, tuple[str, Reason]]:
        return {each.before: (each.after, each.reason) for each in self.history.questions}

    def _removed(self, name: str) -> str | Doubt:
        """A removed term keeps its decisions under its own URI, unless it may live on or another has that URI."""
        term = self.history.gone[name]
        if name in self._questions:
            return Doubt(self.vocabulary.name, term, name, *self._questions[name])
        return name if name == term.uri else Doubt(self.vocabulary.name, term, name)

    def _among_twins(self, term: Term, seen: Portrait) -> str | Doubt:
        """Namesakes under parents of the same name differ in their notes, or further up."""

        def fit(uri: str) -> int:
            now = portrait(self.vocabulary, uri)
            return int(now["notes"] == seen["notes"]) + int(now["path"] == seen.get("path"))

        if fit(term.uri) == 1 + ("path" in seen) or not term.uri.startswith(PLACEHOLDER_ROOT):
            return term.uri
        twins = [uri for uri in self._namesakes[fold(term.label)] if self.term(uri).look.parents == term.look.parents]
        best = max(twins, key=fit)
        if fit(best) > fit(term.uri):
            return Doubt(self.vocabulary.name, term, exact_look(term.uri, seen), best, Reason.ELSEWHERE)
        return term.uri

    def _unknown(self, term: Term, seen: Portrait, foreign: bool, kept: Portrait | None) -> str | Doubt:
        """A look from before the history began, or from another copy. It is never moved to another URI unasked."""
        uri, name, exact = term.uri, self.vocabulary.name, exact_look(term.uri, seen)
        stated = not uri.startswith(PLACEHOLDER_ROOT)
        if uri not in self.vocabulary:
            was = self.history.gone.get(uri)
            if was and (stated or fold(was.label) == fold(term.label)):
                return self._removed(uri)
            if stated:
                return uri
        if other := self.standing_as(term, but=uri):
            return Doubt(name, term, exact, other, Reason.ELSEWHERE)
        if uri in self.vocabulary and (stated or self._surely_is(term, self.term(uri), foreign)):
            return uri
        if kept and uri in self.vocabulary and self.place(uri, kept, "") == uri:
            return uri
        namesakes = self._namesakes.get(fold(term.label), [])
        if uri in namesakes or len(namesakes) == 1:
            return Doubt(name, term, exact, uri if uri in namesakes else namesakes[0], Reason.MOVED)
        return Doubt(name, term, exact, uri, Reason.ID) if uri in self.vocabulary else Doubt(name, term, exact)

    def _surely_is(self, was: Term, now: Term, foreign: bool) -> bool:
        from alignment.thesaurus.updates import pairing, spelling, terms

        if not terms.same_wording(was, now):
            return was.look.parents == now.look.parents and spelling.corrected(was, now)
        if set(map(fold, was.parents)) & set(map(fold, now.parents)) or was.parents == now.parents:
            return True
        if len(self._namesakes[fold(now.label)]) == 1 and pairing.on_one_line(was, now):
            return True
        # Two copies give out the same ids, so only one's own say anything.
        has_its_id = self.vocabulary.keys.get(now.uri) == local_name(now.uri)
        return not foreign and (has_its_id or bool(set(was.above) & set(now.above)))


def seen_term(uri: str, seen: Portrait) -> Term:
    """A portrait of format 1 has no path."""
    parents = tuple(seen["parents"].values())
    preferred = tuple((lang, text) for lang, text in seen["labels"])
    path = tuple(seen.get("path", parents[:1]))
    return Term(uri, seen["label"], path, parents, tuple(seen["parents"]), preferred=preferred)


def exact_look(uri: str, seen: Portrait) -> Look:
    detail = "\n".join(["as seen", *seen.get("path", ()), *(digest for _, digest in seen["notes"])])
    return Look.of(uri, seen["label"], seen["parents"].values())._replace(detail=detail)
