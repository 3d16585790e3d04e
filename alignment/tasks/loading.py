"""Taking in mappings made elsewhere: read them, see what they would do, answer what is in doubt, and record them."""

import getpass
import tempfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from alignment.exchange.formats import skos
from alignment.exchange.loading import planning, reading
from alignment.exchange.loading.columns import Unclear
from alignment.exchange.loading.lookup import Lookup
from alignment.exchange.loading.planning import Plan
from alignment.exchange.loading.reading import MappingFile
from alignment.exchange.loading.rows import Answers, Outcome
from alignment.model.decision import Creator, new_id
from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review.history.undo import RECORDED_BY
from alignment.review.review import Review
from alignment.tasks.review import deciding
from alignment.tasks.review.recorded import Recorded
from alignment.thesaurus.tables.grid import Sheet

_FILE = "file"  # in the details of a loaded decision


@dataclass(frozen=True, slots=True)
class Load:
    """An earlier load that can be undone."""

    batch: str
    file: str  # empty for a load of a release that did not keep it
    time: datetime
    decisions: int
    creators: Sequence[str]  # the one with the most decisions first


@dataclass(frozen=True, slots=True)
class Stored:
    decisions: int
    batch: str
    loader: Creator  # who can undo it


def read(review: Review, data: Path | Sheet | None, columns: Mapping[str, str] | None = None) -> MappingFile:
    """A file, a table, or with None the links that came with the vocabulary. `columns` gives roles by header."""
    if data is None:
        return reading.stated_links(review.source, review.target)
    if isinstance(data, Sheet):
        return reading.read_sheets([data], Lookup(review), columns)
    return reading.read(data, Lookup(review), columns)


def read_upload(review: Review, name: str, content: bytes, columns: Mapping[str, str] | None = None) -> MappingFile:
    with tempfile.TemporaryDirectory() as folder:
        suffix = Path(name).suffix
        path = Path(folder, "upload" + (suffix if suffix[1:].isalnum() else ""))
        path.write_bytes(content)
        try:
            return replace(read(review, path, columns), name=name)
        except Unclear as error:
            raise Unclear(name, error.cause, error.cure, error.headers) from error
        except InputError as error:
            raise InputError(name, error.cause, error.cure, error.place) from error


def read_triples(name: str, triples: Iterable[tuple[str, str, str]]) -> MappingFile:
    return MappingFile(name, "SKOS", skos.read_triples(triples))


def preview(
    review: Review,
    file: MappingFile,
    by: Creator | None = None,
    *,
    flip: bool = False,
    relation: Relation | None = None,
    skip_conflicts: bool = False,
    answers: Answers | None = None,
) -> Plan:
    """What loading would do with each row, and what it needs to ask. Nothing is recorded."""
    return planning.plan(review, file, by, flip=flip, relation=relation, skip_conflicts=skip_conflicts, answers=answers)


def apply(plan: Plan, loader: Creator | None = None) -> Recorded:
    """Record a plan as one batch that `loader` can undo. Rows with an open question are left out."""
    _sign(plan, loader)
    asked, unreadable = plan.counts[Outcome.QUESTION], plan.counts[Outcome.UNREADABLE]
    left = Notice("load-left-questions", number=asked), Notice("load-left-unreadable", number=unreadable)
    notices = [each for each in left if each.facts["number"]]
    return Recorded(plan.review.record(plan.decisions), notices)


def store(plan: Plan) -> Stored:
    """As `apply`, for a caller that has no use for the entries: the review reads them only when it is next opened."""
    loader, batch = _sign(plan, None), new_id()
    return Stored(len(plan.review.append(plan.decisions, batch)), batch, loader)


def _sign(plan: Plan, loader: Creator | None) -> Creator:
    """Refuse a plan that cannot be recorded, or else note in its decisions who loaded them, and from what."""
    counts = plan.counts
    if not (counts[Outcome.NEW] or counts[Outcome.SAME] or counts[Outcome.CONFLICT]):
        raise _nothing_in(plan)
    if nameless := plan.nameless:
        raise AlignmentError(Notice("load-nameless", number=nameless))
    loader = loader or _default_loader(plan)
    plan.details.update({RECORDED_BY: loader.key, _FILE: plan.file.name})
    return loader


def _default_loader(plan: Plan) -> Creator:
    """Who can undo a load: whoever gave a name, else the file's one creator, else the computer's user."""
    if plan.by:
        return plan.by
    creators = {each.key: each for each in {decision.creator for decision in plan.decisions}}
    if len(creators) == 1:
        return creators.popitem()[1]
    try:
        return Creator(getpass.getuser())
    except (OSError, KeyError, ImportError):
        return Creator("loader")


def loads(review: Review, by: Creator, limit: int | None = None) -> list[Load]:
    """A person's loads that still stand, the latest first."""
    return [
        Load(
            entries[0].batch,
            entries[0].details.get(_FILE, ""),
            datetime.fromtimestamp(entries[0].recorded / 1e6, UTC),
            len(entries),
            [name for name, _ in Counter(str(each.creator) for each in entries).most_common()],
        )
        for entries in deciding.batches(review, by, "import", limit)
    ]


def _nothing_in(plan: Plan) -> AlignmentError:
    """As when the file was meant for another vocabulary."""
    if asked := plan.counts[Outcome.QUESTION]:
        return AlignmentError(Notice("load-only-questions", file=plan.file.name, number=asked))
    first = next((row for row in plan.rows if row.outcome is Outcome.UNREADABLE), None)
    return InputError(
        plan.file.name,
        f"it holds no readable decision between {plan.review.source.name} and {plan.review.target.name}",
        Notice("load-first-fault", row=first.statement.place, fault=first.notes[0])
        if first
        else "Check that it is the right one.",
    )
