"""Put questions to a model, batch by batch, and hand over each answer as soon as it has come."""

from collections import deque
from collections.abc import Iterator, Sequence

from alignment.matching.assist import codes, questions, replies
from alignment.matching.assist.client import Client, NoReply, ServiceError, TooSlow
from alignment.matching.assist.glosses import plain
from alignment.matching.assist.questions import Question
from alignment.matching.assist.replies import Row
from alignment.model.notice import Notice

# Messages in a row that may bring nothing before the run ends. One that took the whole time limit counts twice.
_PATIENCE = 8


def ask(client: Client, asked: Sequence[Question], size: int) -> Iterator[list[tuple[Question, Row]]]:
    """Yields the answers of each reply. What a reply leaves out is asked again at the end, in smaller batches.

    A question is given up when it has failed twice on its own.
    """
    waiting = deque((batch, False) for batch in questions.batches(asked, size))
    barren = answered = 0
    failed_alone: set[str] = set()
    while waiting:
        batch, repeated = waiting.popleft()
        if len(batch) > size:
            waiting.extendleft((part, repeated) for part in reversed(questions.batches(batch, size)))
            continue
        answers, cause = [], Notice("assist-no-answer-in-reply")
        try:
            answers = _answers(batch, client.ask(questions.prompt(batch, as_json=True), questions.schema(batch)))
        except TooSlow as error:
            size, barren, cause = max(1, len(batch) // 2), barren + 1, error.notice
        except NoReply as error:
            cause = error.notice
        barren, answered = 0 if answers else barren + 1, answered + len(answers)
        yield answers
        done = {question.code for question, _ in answers}
        if (missing := [each for each in batch if each.code not in done]) and batch[0].code not in failed_alone:
            failed_alone.update(each.code for each in batch if len(batch) == 1)
            waiting.extend((part, True) for part in questions.batches(missing, -(-len(missing) // 2)))
        if barren >= _PATIENCE or not waiting:
            if not answered or any(not again for _, again in waiting):
                raise ServiceError(Notice("assist-no-answers", cause=cause))
            return


def _answers(batch: Sequence[Question], reply: str) -> list[tuple[Question, Row]]:
    """A reply can speak only of the terms that it was asked about, by their code or by a label that is theirs alone."""
    labels = [plain(each.subject.label) for each in batch]
    named = {label: each for label, each in zip(labels, batch, strict=True) if labels.count(label) == 1}
    named |= {each.code: each for each in batch}
    found = {}
    for row in replies.parse(reply):
        question = named.get(plain(row.term))
        if not question or row.refused or row.blank or (row.order is None) == bool(question.candidates):
            continue
        if not row.order or codes.ranked(row.order, question.candidates):
            found[question.code] = question, row
    return list(found.values())
