"""Take in, list, correct and remove the English words of a vocabulary's terms."""

import contextlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from alignment.matching.assist import answers, codes, replies
from alignment.matching.assist.glosses import Gloss, GlossFile, Ordering, Subject
from alignment.matching.assist.questions import Question
from alignment.matching.assist.replies import Row
from alignment.model import aat
from alignment.model.errors import AlignmentError, Cancelled, InputError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.review import doubtful
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.thesaurus.tables import writing

TABLES = (".xlsx", ".csv", ".tsv")
COLUMNS = ("term", "label", "english", "kind", "model", "date", "corrected")


@dataclass(frozen=True)
class Changed:
    summary: Notice
    notices: Sequence[Notice] = ()


def listing(workspace: OpenWorkspace, name: str) -> list[Gloss]:
    """The glosses in use: those of the terms as they stand now, then those of head words."""
    file = workspace.glosses(name)
    return [*file.read(workspace.vocabulary(name)).values(), *file.words().values()]


def rows(workspace: OpenWorkspace, name: str) -> list[tuple[str, ...]]:
    """As COLUMNS, which can be read back as answers."""
    source = workspace.vocabulary(name)
    return [
        (
            source.public_uri(each.subject.uri) or codes.of_term(each.subject),
            *(each.subject.label, "|".join(each.english), each.kind, each.model, each.date),
            "yes" if each.corrected else "",
        )
        for each in listing(workspace, name)
    ]


def status(workspace: OpenWorkspace, name: str, target: str = aat.NAME) -> Notice:
    waiting = doubtful.unanswered(
        workspace.review_without_aat(name, target), "doubtful", workspace.glosses(name).stored()
    )
    return Notice("assist-status", name=name, answered=len(listing(workspace, name)), waiting=len(waiting))


def write(workspace: OpenWorkspace, name: str, path: Path) -> Changed:
    if path.suffix.lower() not in TABLES:
        raise InputError(path, "a table cannot be written under this name", "End it with .xlsx, .csv or .tsv.")
    write_rows(path, [COLUMNS, *(listed := rows(workspace, name))])
    return Changed(Notice("assist-answers-written", terms=len(listed), path=str(path)))


def write_rows(path: Path, table: writing.Rows) -> None:
    if path.suffix.lower() == ".xlsx":
        writing.write_xlsx(path, {"Terms": table})
    else:
        writing.write_csv(path, table, "\t" if path.suffix.lower() == ".tsv" else ",")


def holds_answers(path: Path) -> bool:
    with contextlib.suppress(InputError):
        return any(not row.blank for row in replies.read(path, []))
    return False


def take_answers(
    workspace: OpenWorkspace, name: str, given: Path | str, model: str = "", target: str = aat.NAME
) -> Changed:
    """Store the answers in a file, or in a text that was pasted. A later answer replaces an earlier one.

    A row that changes stored words, and comes from no named model and no question, counts as a correction.
    """
    review, file, notices = workspace.review_without_aat(name, target), workspace.glosses(name), list[Notice]()
    if isinstance(given, Path):
        origin, found = given.name, replies.read(given, notices, review.source.settings.language)
    else:
        origin, found = "", replies.parse(given)
    if all(row.blank for row in found):
        raise InputError(given if origin else "The reply", "no answer was found in it", Notice("assist-answer-shape"))
    tied = answers.tie(found, review.source, origin=origin)
    if tied.left_out:  # they may be about the heads of groups, which take a moment to find
        words = [*review.groups.words.values(), *(each.subject.label for each in file.words().values())]
        tied = answers.tie(found, review.source, words, origin)
    if not tied.rows and not tied.orders:
        raise AlignmentError(Notice("assist-no-row-fits", name=name, first=tied.notices[0]))
    notices += tied.notices
    with file.changing() as stored:
        kept = [not _put(stored, review.source, each, row, model.strip()) for each, row in tied.rows.items()]
        ordered = [_put_order(stored, review, each, row, model.strip()) for each, row in tied.orders.items()]
    if any(kept):
        notices.append(Notice("assist-corrections-kept", number=sum(kept)))
    if not all(ordered):
        notices.append(Notice("assist-orders-left-out", number=ordered.count(False)))
    return Changed(stored_notice(kept.count(False), sum(ordered)), notices)


def keep_replies(file: GlossFile, replied: Iterable[tuple[Question, Row]], model: str, target: str) -> None:
    """Store what a model has just answered. What someone corrected or removed meanwhile stays so."""
    with file.changing() as stored:
        for question, row in replied:
            before = stored.get(key := question.subject.key)
            if row.order is not None:
                ranked = codes.ranked(row.order, question.candidates)
                if before:
                    ordering = Ordering(target, ranked, question.candidates, model, answers.today())
                    stored[key] = before.with_ordering(ordering)
            elif not (before and before.corrected and before.subject == question.subject):
                stored[key] = Gloss(question.subject, row.english, row.kind, model, answers.today())


def correct(workspace: OpenWorkspace, name: str, term: str, english: Sequence[str], kind: str = "") -> Changed:
    """Set a term's words by hand. With none, the term has no gloss and is not asked about again."""
    source, file = workspace.vocabulary(name), workspace.glosses(name)
    subject = _subject(source, file, term)
    if bad := [each for each in (*english, kind) if each.strip() and not replies.phrases(each)]:
        raise AlignmentError(Notice("assist-no-phrase", text=bad[0][:100], most=replies.LONGEST_PHRASE))
    with file.changing() as stored:
        before = _current(stored, source, subject) or Gloss(subject)
        words, kind = replies.phrases(list(english)), next(iter(replies.phrases([kind])), "")
        stored[subject.key] = replace(before, english=words, kind=kind, date=answers.today(), corrected=True)
    return Changed(Notice("assist-corrected", term=subject.label))


def remove(workspace: OpenWorkspace, name: str, terms: Sequence[str]) -> Changed:
    """Forget the answers for some terms, which may then be asked about again."""
    source, file = workspace.vocabulary(name), workspace.glosses(name)
    subjects = {_subject(source, file, term) for term in terms}
    with file.changing() as stored:
        for subject in subjects:
            if not stored.pop(subject.key, None):
                raise NotFoundError(Notice("assist-no-gloss", term=subject.label))
    return Changed(Notice("assist-removed", number=len(subjects)))


def remove_all(workspace: OpenWorkspace, name: str, model: str = "") -> Changed:
    """Forget all answers, or those of one model. What people corrected stays."""
    workspace.vocabulary(name)
    with workspace.glosses(name).changing() as stored:
        chosen = [key for key, each in stored.items() if not model or each.model == model]
        gone = [stored.pop(key) for key in chosen if not stored[key].corrected]
    kept = [Notice("assist-corrections-kept", number=len(chosen) - len(gone))] if len(gone) < len(chosen) else []
    return Changed(Notice("assist-removed", number=len(gone)), kept)


def merge(workspace: OpenWorkspace, name: str, theirs: Path) -> list[Notice]:
    """Take in the answers of another copy of the workspace: those that this one lacks, and its corrections."""
    try:
        if not (offered := GlossFile(theirs).stored()):
            return []
        source = workspace.vocabulary(name)
        with workspace.glosses(name).changing() as stored:
            for key, gloss in offered.items():
                ours = _current(stored, source, gloss.subject)
                better = not ours or (gloss.corrected and not ours.corrected)
                if key not in stored or (better and _current(offered, source, gloss.subject)):
                    stored[key] = gloss
    except AlignmentError as error:  # the decisions are merged all the same
        return [Notice("assist-not-merged", name=name, cause=error.notice)]
    return []


def renew_candidates(workspace: OpenWorkspace, name: str, target: str, progress: Progress = silent) -> list[Notice]:
    """Match again as last time, so that the candidates follow the words. Only changed terms are ranked again."""
    review = workspace.review_without_aat(name, target)
    if not (len(review.results) and len(review.target)):
        return [Notice("assist-match-next", name=name)]
    try:
        options, gone = matching.last_options(workspace, review)
        return [*gone, *matching.match(workspace, name, target, options, progress).notices]
    except Cancelled:
        raise
    except AlignmentError as error:
        return [Notice("assist-not-matched", cause=error.notice)]


def stored_notice(words: int, orders: int) -> Notice:
    return Notice("assist-stored-both" if orders else "assist-stored", terms=words, orders=orders)


def _subject(source: Vocabulary, file: GlossFile, term: str) -> Subject:
    words = (each.subject for each in file.words().values())
    named = [each for each in words if term in (each.key, codes.of_term(each), each.label)]
    return named[0] if named and not source.find(term) else Subject.of(source, source.resolve(term).uri)


def _current(stored: Mapping[str, Gloss], source: Vocabulary, subject: Subject) -> Gloss | None:
    gloss = stored.get(subject.key)
    return gloss if gloss and (not subject.uri or gloss.subject.still_fits(source)) else None


def _put(stored: dict[str, Gloss], source: Vocabulary, subject: Subject, row: Row, model: str) -> bool:
    """False if a correction stays in place of the answer."""
    before, replied = _current(stored, source, subject), bool(model or codes.TERM.fullmatch(row.term))
    if before and (before.english, before.kind) == (row.english, row.kind):
        return True
    if before and before.corrected and replied:
        return False
    corrected = bool(before) and not replied
    before = before or Gloss(subject)
    model = before.model if corrected else model
    stored[subject.key] = Gloss(subject, row.english, row.kind, model, answers.today(), corrected, before.orderings)
    return True


def _put_order(stored: dict[str, Gloss], review: Review, subject: Subject, row: Row, model: str) -> bool:
    before, shown = _current(stored, review.source, subject), doubtful.candidates(review, subject.uri)
    ranked = codes.ranked(row.order or (), shown)
    # Without its first choice, the rest would pass for an opinion that the model never gave.
    if not before or not shown or (row.order and not codes.ranked(row.order[:1], shown)):
        return False
    stored[subject.key] = before.with_ordering(
        Ordering(review.target.name, ranked, tuple(shown), model, answers.today())
    )
    return True
