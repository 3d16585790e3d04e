"""Ask a language model for English words, and for its order of our candidates. It never records a decision."""

import contextlib
import os
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import filelock

from alignment.matching.assist import asking, questions
from alignment.matching.assist.client import TIMEOUT, Client, Service, ServiceError
from alignment.matching.assist.questions import Question
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.review import doubtful
from alignment.review.doubtful import Scope
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.storage import files
from alignment.tasks import glosses
from alignment.tasks.glosses import Changed

# Terms in one message. Servers on a laptop often take no more than 4,000 tokens; a chat window takes far more.
_SENT, _SENT_TO_ORDER, _PASTED, _PASTED_TO_ORDER = 10, 4, 50, 20


@dataclass(frozen=True)
class Wish:
    """What to ask about."""

    name: str
    target: str = aat.NAME
    scope: Scope = "doubtful"
    order: bool = False  # have the candidates ordered too
    limit: int = 0  # terms at most; 0 for no limit
    batch: int = 0  # terms in one message; 0 for the usual number


@dataclass(frozen=True)
class Plan:
    """What would be sent, and to whom. Making it sends nothing."""

    keys: Sequence[str]  # of the terms
    example: str  # the first message
    notices: Sequence[Notice]  # to be shown before the user agrees


def service(address: str, model: str, key: str = "", timeout: float = TIMEOUT, own_address: bool = True) -> Service:
    """Without a `key`, that of the environment is used.

    An address that is not `own_address` was typed by someone else than who set the environment, and gets no key of it.
    """
    found = Service.at(address, model, key, timeout)
    if not key.strip() and own_address:
        theirs = os.environ.get("OPENAI_API_KEY", "") if found.url.startswith("https://api.openai.com/") else ""
        found = Service.at(address, model, os.environ.get("ALIGN_ASSIST_KEY") or theirs, timeout)
    return found


def plan(workspace: OpenWorkspace, wish: Wish, to: Service) -> Plan:
    review = _review(workspace, wish)
    stored = workspace.glosses(wish.name).stored()
    words = doubtful.for_words(review, wish.scope, stored)
    orders = doubtful.for_order(review, wish.scope, stored) if wish.order else []
    if wish.limit:
        words = words[: wish.limit]
        orders = orders[: wish.limit - len(words)]
    if not words and not orders:
        return Plan((), "", [_nothing(review)])
    messages = [questions.prompt(each, True) for each in questions.batches(words, wish.batch or _SENT)]
    notices = [Notice("assist-to-local" if to.is_local else "assist-to-remote", model=to.model, host=to.host)]
    if words:
        size = sum(map(len, messages))
        notices.append(Notice("assist-sends-terms", terms=len(words), messages=len(messages), characters=size))
    if wish.order:
        # Which terms are still doubtful shows only once they have their words.
        later = (each.subject.uri for each in words if each.subject.uri)
        likely = [
            questions.about_candidates(review.source, uri, review.target, doubtful.candidates(review, uri))
            for uri in later
        ]
        messages += (more := [questions.prompt(x, True) for x in _batches([*orders, *likely], wish, _SENT_TO_ORDER)])
        terms, size = len(orders) + len(likely), sum(map(len, more))
        notices.append(Notice("assist-sends-candidates", terms=terms, messages=len(more), characters=size))
    if not to.is_local and not to.is_encrypted:
        notices.append(Notice("assist-not-encrypted"))
    return Plan([each.subject.key for each in (*words, *orders)], messages[0], notices)


def ask(
    workspace: OpenWorkspace, wish: Wish, to: Service, agreed: Collection[str], progress: Progress = silent
) -> Changed:
    """Ask about the terms of a plan that the user `agreed` to, and renew the candidates.

    Each reply is stored as it comes, so a run that ends early goes on from there the next time.
    """
    review, file, agreed = _review(workspace, wish), workspace.glosses(wish.name), set(agreed)
    answered, notices = [0, 0], list[Notice]()

    def tell() -> None:
        progress(step, answered[number], len(asked))

    client = Client(to, tell)
    steps = (
        ("Asking for English words", doubtful.for_words, _SENT),
        ("Asking for the order of the candidates", doubtful.for_order, _SENT_TO_ORDER),
    )
    with _alone(file.path, wish.name):
        for number, (step, pending, size) in enumerate(steps[: 1 + wish.order]):  # noqa: B007 - `tell` reads it
            asked = [each for each in pending(review, wish.scope, file.stored()) if each.subject.key in agreed]
            tell()
            try:
                for answers in asking.ask(client, asked, wish.batch or size):
                    glosses.keep_replies(file, answers, to.model, wish.target)
                    answered[number] += len(answers)
                    tell()
            except ServiceError as error:
                if not sum(answered):
                    raise
                glosses.renew_candidates(workspace, wish.name, wish.target, progress)
                raise ServiceError(Notice("assist-stopped", cause=error.notice, answers=sum(answered))) from None
            if answered[number] < len(asked):
                notices.append(Notice("assist-unanswered", number=len(asked) - answered[number]))
            # Also without new answers, as an earlier run may have ended before this.
            notices += glosses.renew_candidates(workspace, wish.name, wish.target, progress)
            review = _review(workspace, wish)
    return Changed(glosses.stored_notice(*answered), list(dict.fromkeys(notices)))


def messages(workspace: OpenWorkspace, wish: Wish) -> list[str]:
    """The open questions, as messages to paste into a chat. With `order`, they ask for that and not for words."""
    return _messages(_open_questions(workspace, wish), wish)


def as_one_text(texts: Sequence[str]) -> str:
    return "".join(f"===== Message {number} of {len(texts)} =====\n\n{x}\n\n" for number, x in enumerate(texts, 1))


def write_questions(workspace: OpenWorkspace, wish: Wish, path: Path) -> Changed:
    """As messages for a chat, or for a name that ends in .xlsx, .csv or .tsv as a table for a colleague to fill in."""
    asked = _open_questions(workspace, wish)
    if path.is_file() and glosses.holds_answers(path):
        raise AlignmentError(Notice("assist-file-has-answers", str(path)))
    if not asked and not path.exists():
        return Changed(_nothing(_review(workspace, wish), wish.order))
    texts = _messages(asked, wish)
    if path.suffix.lower() in glosses.TABLES:
        told = ("label", "broader", "note", "candidates" if wish.order else "as in")
        header = ["term", *told, *(("order",) if wish.order else ("english", "kind"))]
        rows = [[each.code, *(_cell(each.told.get(name, "")) for name in told)] for each in asked]
        glosses.write_rows(path, [header, *(row + [""] * (len(header) - len(row)) for row in rows)])
        written = Notice("assist-table-written", terms=len(asked), path=str(path))
    else:
        with files.replacing(path) as temporary:
            temporary.write_text(as_one_text(texts), encoding="utf-8")
        written = Notice("assist-questions-written", terms=len(asked), messages=len(texts), path=str(path))
    return Changed(written if asked else _nothing(_review(workspace, wish), wish.order))


def _cell(value: str | list[str]) -> str:
    return value if isinstance(value, str) else "; ".join(value)


def _messages(asked: Sequence[Question], wish: Wish) -> list[str]:
    return [questions.prompt(each) for each in _batches(asked, wish, _PASTED_TO_ORDER if wish.order else _PASTED)]


def _batches(asked: Sequence[Question], wish: Wish, usual: int) -> list[Sequence[Question]]:
    return questions.batches(asked, wish.batch or usual)


def _open_questions(workspace: OpenWorkspace, wish: Wish) -> list[Question]:
    pending = doubtful.for_order if wish.order else doubtful.for_words
    return pending(_review(workspace, wish), wish.scope, workspace.glosses(wish.name).stored())[: wish.limit or None]


def _review(workspace: OpenWorkspace, wish: Wish) -> Review:
    if wish.limit < 0 or wish.batch < 0:
        raise AlignmentError(Notice("assist-negative-number"))
    review = workspace.review_without_aat(wish.name, wish.target)
    if wish.order and not (len(review.results) and len(review.target)):
        raise AlignmentError(Notice("assist-order-needs-candidates", name=wish.name))
    return review


def _nothing(review: Review, order: bool = False) -> Notice:
    return Notice("assist-nothing-to-order" if order else "assist-nothing-to-ask", name=review.source.name)


@contextlib.contextmanager
def _alone(path: Path, name: str) -> Iterator[None]:
    """Two runs at once would ask, and pay, twice."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(path.with_suffix(".asking")).acquire(timeout=0)
    except filelock.Timeout:
        raise AlignmentError(Notice("assist-running", name=name)) from None
    with lock:
        yield
