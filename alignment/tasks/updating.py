"""After an update: saying which term is which, and taking the update back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from alignment.model import aat
from alignment.model.errors import AlignmentError, AmbiguousError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.terms import Look, Trace, fold
from alignment.model.vocabulary import Vocabulary
from alignment.review.findings.term_questions import TermQuestion, term_questions
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.storage import files
from alignment.thesaurus import changes
from alignment.thesaurus.importing import Imported
from alignment.thesaurus.updates import answering, releases

ALL = "all"


@dataclass(frozen=True, slots=True)
class Answers:
    """An earlier term is given by its question's id, its URI, its label or its path. ALL is every open proposal."""

    confirm: Sequence[str] = ()
    refuse: Sequence[str] = ()
    pairs: Sequence[tuple[str, str]] = ()  # an earlier term, and the term of today that it is

    def __bool__(self) -> bool:
        return bool(self.confirm or self.refuse or self.pairs)


@dataclass(frozen=True, slots=True)
class Changed:
    vocabulary: Vocabulary
    summary: Notice
    notices: Sequence[Notice] = field(default_factory=tuple)


def questions(workspace: OpenWorkspace, vocabulary: Vocabulary) -> list[TermQuestion]:
    """Of a stored vocabulary, or of one that an import would store. Removed terms without a proposal come last."""
    if vocabulary.name == aat.NAME:
        return []
    history = releases.history(workspace.library, vocabulary)
    return term_questions(vocabulary, history, _reviews(workspace, vocabulary))


def notices(asked: Sequence[TermQuestion]) -> list[Notice]:
    waiting = [each for each in asked if each.after and each.decisions]
    return [Notice("term-questions", number=len(waiting), name=waiting[0].vocabulary)] if waiting else []


def with_questions(workspace: OpenWorkspace, stored: Imported) -> Imported:
    """An import's result, telling of the decisions that now wait for an answer."""
    return replace(stored, passing=notices(questions(workspace, stored.vocabulary)))


def answered_preview(workspace: OpenWorkspace, reading: Imported, answers: Answers) -> Imported:
    """What the import would store with these answers."""
    vocabulary, _ = with_answers(workspace, reading.vocabulary, answers)
    changed = reading.changes and changes.compare(reading.changes.old, vocabulary)
    return replace(reading, vocabulary=vocabulary, changes=changed)


def answer(workspace: OpenWorkspace, name: str, answers: Answers) -> Changed:
    """Store answers. Decisions keep their creators; a term that was only reworded gets its old URI back."""
    library = workspace.library
    _refuse_aat(name)
    vocabulary, summary = with_answers(workspace, releases.with_history(library, name), answers)
    if not summary.facts["same"] + summary.facts["apart"]:
        return Changed(library.get(name), Notice("no-term-questions", name=name))
    files.copy(library.path(name), library.unanswered_path(name))
    saved = library.save(vocabulary, rotate=False)
    return Changed(saved, summary, notices(questions(workspace, saved)))


def answer_on_either(workspace: OpenWorkspace, name: str, target: str, answers: Answers) -> Changed:
    """The questions of a review are about its vocabulary's terms, or, once those are answered, its target's."""
    if target != aat.NAME:
        vocabulary = workspace.vocabulary(name)
        asked = questions(workspace, vocabulary)
        named = [text for text in (*answers.confirm, *answers.refuse, *dict(answers.pairs)) if text != ALL]
        try:
            own = bool(find(asked, vocabulary, named[0])) if named else any(each.after for each in asked)
        except NotFoundError:
            own = False
        name = name if own else target
    return answer(workspace, name, answers)


def with_answers(workspace: OpenWorkspace, vocabulary: Vocabulary, answers: Answers) -> tuple[Vocabulary, Notice]:
    """Stores nothing."""
    asked = questions(workspace, vocabulary)
    given: dict[str | Look, str] = {}  # the URI of today, or "" for a refusal

    def give(question: TermQuestion, uri: str) -> None:
        if given.setdefault(question.name, uri) != uri:
            raise AlignmentError(Notice("answers-contradict", label=question.before.label))

    for before, after in answers.pairs:
        give(find(asked, vocabulary, before), vocabulary.resolve(after).uri)
    for text in answers.refuse:
        if text != ALL:
            give(find(asked, vocabulary, text), "")
    for question in (find(asked, vocabulary, text) for text in answers.confirm if text != ALL):
        if not question.after:
            raise AlignmentError(Notice("nothing-to-confirm", label=question.before.label))
        give(question, question.after.uri)
    paired = set(given.values())
    for question in asked:
        if question.after and question.name not in given and question.after.uri not in paired:
            if ALL in answers.confirm:
                give(question, question.after.uri)
            if ALL in answers.refuse:
                give(question, "")
    proposed = {each.name: each.after.uri if each.after else "" for each in asked}
    strangers = {
        look: Trace(uri) if uri else Trace.refusing(proposed[look])
        for look, uri in given.items()
        if isinstance(look, Look)
    }
    removed = {name: uri for name, uri in given.items() if isinstance(name, str)}
    same = {name: uri for name, uri in removed.items() if uri}
    changed = answering.answered(answering.with_traces(vocabulary, strangers), same, removed.keys() - same.keys())
    confirmed = sum(map(bool, given.values()))
    summary = Notice("terms-answered", same=confirmed, apart=len(given) - confirmed, name=vocabulary.name)
    return replace(changed, release=""), summary


def find(asked: Sequence[TermQuestion], vocabulary: Vocabulary, text: str) -> TermQuestion:
    wanted = fold(text)
    for names in (
        lambda each: (each.id,),
        lambda each: (each.before.uri, vocabulary.public_uri(each.before.uri), each.before.place, each.before.label),
        lambda each: (each.before.key,),
    ):
        found = [each for each in asked if wanted in map(fold, filter(None, names(each)))]
        if len(found) > 1:
            choices = [f"{each.id} ({each.before.place})" for each in found[:10]]
            raise AmbiguousError(Notice("several-questions", text=text, choices=choices))
        if found:
            return found[0]
    raise NotFoundError(Notice("no-such-question", text=text))


def undo_update(workspace: OpenWorkspace, name: str, seen: object = None, whole: bool = False) -> Changed:
    """Take back the last answers if there are any, else the last update; with `whole`, both. No decision is lost.

    `seen` is the stamp that the vocabulary's file must still have.
    """
    _refuse_aat(name)
    if seen is not None and seen != files.stamp(workspace.library.path(name)):
        raise AlignmentError(Notice("changed-meanwhile"))
    undone = workspace.vocabulary(name)
    restored, was_update = releases.undo(workspace.library, name, whole)
    summary = Notice("answers-undone", name=name)
    if was_update:
        summary = Notice("update-undone", name=name, changes=changes.compare(undone, restored).summary())
    return Changed(restored, summary, notices(questions(workspace, restored)))


def _refuse_aat(name: str) -> None:
    if name == aat.NAME:
        raise AlignmentError("The AAT is Getty's and stays as it is. Name one of your own vocabularies.")


def _reviews(workspace: OpenWorkspace, vocabulary: Vocabulary) -> Iterator[Review]:
    """Every review that has this vocabulary on either side."""
    library, own = workspace.library, vocabulary.name
    stored = own in library and not library.is_damaged(own) and library.get(own) is vocabulary

    def side(name: str) -> Vocabulary:
        readable = name != aat.NAME and name in library and not library.is_damaged(name)
        return vocabulary if name == own else library.get(name) if readable else Vocabulary(name, {})

    for name, target in workspace.log.reviews():
        if own in (name, target):
            known = stored and workspace.opened(name, target)
            yield known or workspace.review_of(side(name), side(target))
