"""The public Python API: a workspace and what can be done in it.

Each method imports what it needs, so that `import alignment` stays quick.
"""

from __future__ import annotations

import logging
import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError

if TYPE_CHECKING:
    from pandas import DataFrame

File = Path | str
Who = Creator | str
Mode = Literal["decided", "minimal", "expanded"]

_AAT = "aat"
_log = logging.getLogger("alignment")


class Workspace:
    """A folder with `vocabularies/` and `reviews/`; by default ALIGN_WORKSPACE, then the current folder.

    `name` is always a vocabulary of the workspace, and `target` the one that it is aligned to. Concepts are given by
    URI, id or unambiguous label. Warnings go to the logger "alignment", and failures raise `AlignmentError`.
    """

    def __init__(self, folder: File | None = None, *, cache: File | None = None) -> None:
        from alignment.review.open_workspace import OpenWorkspace

        self._workspace = OpenWorkspace(folder, cache)

    def __repr__(self) -> str:
        return f"Workspace({str(self._workspace.folder)!r})"

    def setup(self, *, aat: File | None = None, wordnets: File | None = None, embeddings: bool = True) -> None:
        """Download what is missing of the AAT and the wordnets, or take local copies, and build the indexes."""
        from alignment.matching import setup

        _warn(setup.run(self._workspace.cache, aat, wordnets, embeddings=embeddings))

    def import_vocabulary(self, name: str, data: File | Sequence[File] | DataFrame, *, lang: str = "") -> DataFrame:
        """Add or update a vocabulary from files or a table. Returns its concepts."""
        from pandas import DataFrame

        from alignment.exchange import frames
        from alignment.thesaurus import importing
        from alignment.thesaurus.tables import writing

        with tempfile.TemporaryDirectory() as folder:
            if isinstance(data, DataFrame):
                files: Sequence[File] = [Path(folder, "DataFrame.csv")]
                writing.write_csv(Path(files[0]), frames.text_rows(data))
            else:
                files = [Path(data)] if isinstance(data, str | os.PathLike) else list(data)
            reading = importing.import_files(self._workspace.library, files, name, lang)
        _warn(reading.warnings)
        vocabulary = reading.vocabulary
        rows = (
            (*frames.named(vocabulary, uri), " > ".join(map(vocabulary.label, vocabulary.path(uri))))
            for uri in vocabulary.concepts
        )
        return frames.frame(rows, "uri", "label", "path")

    def settings(self, name: str, **changes: str) -> dict[str, str]:
        """A vocabulary's `base_uri`, `title`, `licence` and `publisher`, after any changes."""
        from alignment.thesaurus import settings

        vocabulary, known = self._workspace.vocabulary(name), ("base_uri", *settings.PROPERTIES)
        for key in changes:
            _choice(known, key)
        if changes:
            vocabulary = settings.change(self._workspace.library, name, **changes)
        return {key: getattr(vocabulary.settings, key) for key in known}

    def check(self, name: str) -> DataFrame:
        """Faults in the vocabulary itself."""
        from alignment.exchange import frames
        from alignment.thesaurus import checking

        vocabulary = self._workspace.vocabulary(name)
        rows = (
            (each.severity, each.check, vocabulary.public_uri(each.uri), each.place, each.message)
            for each in checking.check(vocabulary)
        )
        return frames.frame(rows, "severity", "check", "uri", "place", "message")

    def publish(self, name: str, out: File) -> None:
        """Write the vocabulary itself. The extension picks the format."""
        from alignment.thesaurus import publishing

        _warn(publishing.publish(self._workspace.vocabulary(name), Path(out)))

    def match(
        self, name: str, *, top: int = 10, within: Sequence[str] = (), embeddings: bool = True, target: str = _AAT
    ) -> DataFrame:
        """Rank candidates and store them for the workbench. `within` names branches of the target to stay inside."""
        from alignment.exchange import candidates, frames
        from alignment.matching.options import MatchOptions

        if top < 1:
            raise AlignmentError("`top` is the number of candidates for each term. Give 1 or more.")
        _warn(self._workspace.match(name, target, MatchOptions(top, _several(within), embeddings=embeddings)).notices)
        rows = candidates.rows(self._workspace.review(name, target), top)
        return frames.frame(rows, *candidates.COLUMNS).astype({"rank": int, "confidence": float})

    def find_concepts(self, text: str, *, limit: int = 10, target: str = _AAT) -> DataFrame:
        """Concepts of the target by words in any language, by id or by URI."""
        from alignment.exchange import frames

        vocabulary = self._workspace.vocabulary(target)
        uris = [each.target for each in self._workspace.matcher(vocabulary).search(text, limit)]
        rows = (
            (
                *frames.named(vocabulary, uri),
                vocabulary[uri].type,
                " > ".join(map(vocabulary.label, vocabulary.path(uri))),
            )
            for uri in uris
        )
        return frames.frame(rows, "uri", "label", "type", "path")

    def queue(self, name: str, *, target: str = _AAT) -> DataFrame:
        """The concepts that wait for a decision, first those that settle most."""
        from alignment.exchange import frames
        from alignment.review.inheritance.coverage import coverage
        from alignment.review.queue import queue

        review = self._workspace.review(name, target)
        covered = coverage(review)
        rows = ((*frames.named(review.source, uri), covered.stages[uri], covered.settles(uri)) for uri in queue(review))
        return frames.frame(rows, "source_uri", "source_label", "state", "settles")

    def decide(
        self,
        name: str,
        source: str,
        verdict: str,
        *concepts: str,
        by: Who,
        comment: str = "",
        settle: bool = False,
        target: str = _AAT,
    ) -> None:
        """Record exact, close, broad, narrow, related, reject, unsure or none. Several concepts make a compound."""
        from alignment.review import deciding

        review, (head, *rest) = self._workspace.review(name, target), [str(each) for each in concepts] or [""]
        decision = deciding.resolve(
            review, str(source), verdict, head or None, _who(by), components=rest, comment=comment, settles=settle
        )
        review.record([decision])
        _warn(deciding.warnings(review, decision))

    def undo(self, name: str, *, by: Who, target: str = _AAT) -> int:
        """Take back one's latest decision, load or other batch. Returns the number of entries withdrawn."""
        return len(self._workspace.review(name, target).undo(_who(by)))

    def status(self, name: str, *, target: str = _AAT) -> dict[str, Any]:
        """Progress, and counts by relation."""
        from alignment.review.status import status

        now = status(self._workspace.review(name, target))
        return asdict(now) | {"done": now.done, "waiting": now.waiting, "links": now.links}

    def load(
        self,
        name: str,
        data: File | DataFrame | None,
        *,
        by: Who | None = None,
        relation: str | None = None,
        flip: bool = False,
        skip_conflicts: bool = False,
        preview: bool = False,
        target: str = _AAT,
    ) -> DataFrame:
        """Take in mappings as one batch: from a file, a table, or with None, those that came with the vocabulary.

        Returns each row's outcome. `by` and `relation` fill in where the data gives none.
        """
        from alignment.exchange import frames
        from alignment.exchange.loading import planning, reading
        from alignment.exchange.preview import PLAN_COLUMNS, planned
        from alignment.model.relation import Relation

        review = self._workspace.review(name, target)
        if isinstance(data, str | os.PathLike):
            origin, found = str(data), reading.read(Path(data), review.source.levels)
        elif data is None:
            origin, found = name, reading.stated_links(review.source, review.target)
        else:
            origin, found = "DataFrame", frames.read(data, review.source.levels)
        assumed = Relation(_choice(Relation, relation)) if relation else None
        plan = planning.plan(
            review, found, _who(by) if by else None, flip=flip, relation=assumed, skip_conflicts=skip_conflicts
        )
        _warn([*map(str, found.notices), *filter(None, [plan.reversal])])
        if plan.rows and not preview:
            plan.require_readable(origin)
            plan.apply()
            if plan.counts[planning.Outcome.CONFLICT] or plan.counts[planning.Outcome.UNREADABLE]:
                _warn([f"{origin}: {plan.summary}."])
        return frames.frame((planned(plan, row) for row in plan.rows), *PLAN_COLUMNS)

    def export(self, name: str, out: File, *, format: str, mode: Mode = "decided", target: str = _AAT) -> None:
        """Write the mappings as skos, xlsx, csv, ariadne, vmt, sssom, jskos or alignment, or the review workbook."""
        from alignment.exchange import exporting

        _warn(
            exporting.save(
                exporting.prepare(self._workspace.review(name, target), format, mode), Path(out), self._workspace
            )
        )

    def mappings(self, name: str, *, mode: Mode = "decided", target: str = _AAT) -> DataFrame:
        """The links that an export would hold. A derived one has `derived_from` and no creator."""
        from alignment.exchange import exporting, frames

        export = exporting.prepare(self._workspace.review(name, target), "csv", mode)
        _warn(export.notices)
        return frames.mappings(export.mappings.statements)

    def derived(self, name: str, *, full: bool = False, target: str = _AAT) -> DataFrame:
        """The links that cover undecided concepts; with `full`, all that follow through both hierarchies."""
        from alignment.exchange import frames
        from alignment.review.inheritance.coverage import coverage
        from alignment.review.selection import closure

        review = self._workspace.review(name, target)
        rows = (
            (
                *frames.link(review, each.source, each.relation, each.target),
                review.source.public_uri(each.support.source),
            )
            for each in (closure(review) if full else coverage(review).all_derived())
        )
        return frames.frame(rows, *frames.LINK, "derived_from")

    def suspected_parts(self, name: str, *, target: str = _AAT) -> DataFrame:
        """Concepts that are named like parts of their parents. They inherit nothing until someone rules."""
        from alignment.exchange import frames
        from alignment.model.concept import LinkKind
        from alignment.review.inheritance.coverage import coverage

        review = self._workspace.review(name, target)
        links = coverage(review).inheritance.suspected(LinkKind.PART)
        rows = ((*frames.named(review.source, each.child), *frames.named(review.source, each.parent)) for each in links)
        return frames.frame(rows, "source_uri", "source_label", "parent_uri", "parent_label")

    def rule(
        self, name: str, sources: str | Iterable[str], ruling: str, *, by: Who, parent: str = "", target: str = _AAT
    ) -> None:
        """Record stop, resume, part-of or kind-of on concepts, as one batch. An only parent needs no naming."""
        from alignment.review.inheritance import rules

        review, said = self._workspace.review(name, target), rules.Ruling(_choice(rules.Ruling, ruling))
        pairs = [rules.resolve(review, each, said, parent) for each in _several(sources)]
        rules.rule(review, said, pairs, _who(by))

    def findings(self, name: str, *, target: str = _AAT) -> DataFrame:
        """Accepted links that stray from their neighbours or conflict, each with the reason."""
        from alignment.exchange import frames
        from alignment.review.findings.listing import findings

        review = self._workspace.review(name, target)
        rows = (
            (
                *(each.id, each.kind, *frames.named(review.source, each.source)),
                *(*frames.named(review.target, each.target), each.reason, *frames.named(review.target, each.better)),
            )
            for each in findings(review)
        )
        ends = ("source_uri", "source_label", "target_uri", "target_label")
        return frames.frame(rows, "id", "kind", *ends, "reason", "better_uri", "better_label")

    def dismiss(self, name: str, ids: str | Iterable[str], *, by: Who, reason: str, target: str = _AAT) -> None:
        """Take findings off the list."""
        from alignment.review.findings.listing import dismiss

        dismiss(self._workspace.review(name, target), _several(ids), _who(by), reason)

    def recheck(self, name: str, *, target: str = _AAT) -> DataFrame:
        """The decisions that a new release of either side touches. Nothing changes."""
        from alignment.exchange import frames
        from alignment.review.findings import recheck

        review = self._workspace.review(name, target)
        _warn(recheck.notices(review))
        rows = (
            (
                *(each.id, *frames.link(review, each.source, each.decisions[0].verdict, each.target)),
                *(", ".join(each.causes), " ".join(each.reasons), each.proposed),
            )
            for each in recheck.recheck(review)
        )
        return frames.frame(rows, "id", *frames.LINK, "causes", "reasons", "proposal")

    def answer_recheck(
        self, name: str, ids: str | Iterable[str], answer: Literal["accept", "keep"], *, by: Who, target: str = _AAT
    ) -> None:
        """Accept what `recheck` proposes, or keep the decisions as they are."""
        from alignment.review.findings import recheck

        actions = {"accept": recheck.accept, "keep": recheck.keep}
        actions[_choice(actions, answer)](self._workspace.review(name, target), _several(ids), _who(by))


def _warn(notices: Iterable[str]) -> None:
    for notice in notices:
        _log.warning("%s", notice)


def _who(by: Who) -> Creator:
    return by if isinstance(by, Creator) else Creator(by)


def _several(values: str | Iterable[str]) -> tuple[str, ...]:
    return (values,) if isinstance(values, str) else tuple(values)


def _choice(options: Iterable[str], word: str) -> str:
    if word not in list(options):
        raise AlignmentError(f"“{word}” is none of: {', '.join(options)}. Choose one of those.")
    return word
