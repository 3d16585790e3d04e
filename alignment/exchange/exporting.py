"""A review's decisions, fitted to a format, with an account of what is left out."""

import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path

from alignment.exchange.formats import abilities, workbook
from alignment.exchange.formats.abilities import Format
from alignment.exchange.statement import Assertion, Feature, MappingSet, OtherOpinion
from alignment.model import aat
from alignment.model.concept import Label, local_name
from alignment.model.decision import Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.review.selection import Mode, Selection, select
from alignment.storage import files
from alignment.wording import count

_KINDS = (Feature.RELATED, Feature.REJECTION, Feature.NO_MATCH)
_DETAILS = (Feature.CREATOR, Feature.DATE, Feature.REVIEWER, Feature.COMMENT, Feature.CONFIDENCE)


@dataclass(frozen=True)
class Export:
    format: Format
    mappings: MappingSet
    notices: tuple[str, ...]  # what is left out and why

    @property
    def summary(self) -> str:
        statements = self.mappings.statements
        if self.format is abilities.REVIEW:
            terms = len({each.source for each in statements})
            return f"{count(terms, 'waiting term')} with {count(len(statements) - terms, 'candidate')}"
        kinds = Counter(map(_kind, statements))
        nouns = ("derived link", Feature.NO_MATCH, Feature.REJECTION)
        others = [count(kinds[noun], noun) for noun in nouns if kinds[noun]]
        return ", ".join([count(kinds["decided link"], "decided link"), *others])

    def write(self, path: Path) -> None:
        """Where a format has several syntaxes, the extension picks one."""
        with files.replacing(path) as temporary:
            self.format.write(self.mappings, temporary)

    def file_name(self, suffix: str = "") -> str:
        kind = "" if self.format.name in ("skos", "xlsx", "csv", "sssom") else f"-{self.format.name}"
        return f"{self.mappings.source.name}-{self.mappings.target.name}{kind}{suffix or self.format.suffixes[0]}"

    def content(self, suffix: str = "") -> bytes:
        """The file, for a download."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, self.file_name(suffix))
            self.format.write(self.mappings, path)
            return path.read_bytes()


def prepare(review: Review, format_name: str, mode: Mode = "decided", branch: str | None = None) -> Export:
    """What an export would hold; `branch` limits it to one source concept and those below. Nothing is written."""
    chosen, source = abilities.named(format_name), review.source
    top = source.resolve(branch).uri if branch else ""
    if chosen is abilities.REVIEW:
        if mode != "decided":
            raise AlignmentError(f"The review workbook holds candidates, not links, so it cannot be {mode}.")
        notices = [] if review.results else [f"{source.name} has no candidates yet. Run the matching first."]
        return Export(chosen, MappingSet(source, review.target, workbook.ballot(review, top)), tuple(notices))
    if top:
        raise AlignmentError("Only the review workbook can be limited to a branch.")
    selection = select(review, mode)
    statements, notices = _fitted(list(_statements(selection)), chosen)
    notices = [*selection.notices, *notices]
    for vocabulary in (source, review.target):
        if vocabulary.has_placeholders:
            notices.append(
                f"{vocabulary.name} has placeholder URIs. Set its base URI in its settings (`align settings`) and "
                "export again; every decision is kept."
            )
    if chosen.name == "vmt" and review.target.name == aat.NAME:
        notices.append(f"This format has no place for Getty's attribution, so pass it on: {aat.ATTRIBUTION}")
    _describe(statements, source, review.target)
    return Export(chosen, MappingSet(source, review.target, statements), tuple(notices))


def save(export: Export, path: Path, workspace: OpenWorkspace) -> list[str]:
    """Write an export where the user says, but never over the workspace's own files. Returns the notices."""
    own = [workspace.log.path, *map(workspace.library.path, [aat.NAME, *workspace.library.names()])]
    if path.is_dir() or path.resolve() in own:
        what = "a folder" if path.is_dir() else "one of the workspace's own files"
        raise AlignmentError(f"{path} is {what}. Name another file, such as {export.file_name()}.")
    export.write(path)
    if path.name.lower().endswith(export.format.suffixes):
        return list(export.notices)
    usual = " or ".join(export.format.suffixes)
    return [*export.notices, f"Other programs expect the name of this format's file to end in {usual}."]


def _kind(each: Assertion) -> str:
    if each.relation:
        return "derived link" if each.derived_from else "decided link"
    return Feature.NO_MATCH if each.verdict is Verdict.NONE else Feature.REJECTION


def _statements(selection: Selection) -> Iterator[Assertion]:
    for link in selection.links:
        yield _stated(link.decision, link.confirmations)
    for each in selection.derived:
        yield Assertion(each.source, Verdict(each.relation), each.target, derived_from=each.support.source)
    yield from map(_stated, (*selection.no_matches, *selection.rejections))


def _stated(decision: Decision, confirmations: tuple[Decision, ...] = ()) -> Assertion:
    return Assertion(
        decision.source,
        decision.verdict,
        decision.target or "",
        decision.components,
        decision.rejected,
        decision.creator,
        decision.time,
        decision.comment,
        decision.origin.confidence,
        tuple(OtherOpinion(each.creator, each.time) for each in confirmations),
    )


def _fitted(statements: list[Assertion], chosen: Format) -> tuple[list[Assertion], list[str]]:
    notices = []
    compounds = [each for each in statements if each.components]
    if compounds and Feature.COMPOUND in chosen.lacks:
        if accepted := sum(bool(each.relation) for each in compounds):
            notices.append(
                f"Written as a broad link to the head and related links to the rest: {count(accepted, 'compound')}."
            )
        if rejected := len(compounds) - accepted:
            notices.append(f"Left out, as the format has no place for them: {count(rejected, 'rejected compound')}.")
        plain = sorted(statements, key=lambda each: bool(each.components))
        pieces: dict[object, Assertion] = {}
        for piece in (piece for each in plain for piece in each.flattened()):
            pieces.setdefault((piece.source, piece.verdict, piece.target, piece.rejected), piece)
        statements = list(pieces.values())
    for kind in _KINDS:
        if kind in chosen.lacks:
            kept = [each for each in statements if not each.has(kind)]
            if lost := len(statements) - len(kept):
                notices.append(f"Left out, as the format has no place for them: {count(lost, kind)}.")
            statements = kept
    missing = {detail: sum(each.has(detail) for each in statements) for detail in _DETAILS if detail in chosen.lacks}
    if details := [f"the {detail} of {count(number, 'link')}" for detail, number in missing.items() if number]:
        notices.append(f"Not carried, as the format has no place for it on a link: {', '.join(details)}.")
    return statements, notices


def _describe(statements: list[Assertion], source: Vocabulary, target: Vocabulary) -> None:
    """Give them labels and public URIs, and an order that depends on nothing but what they say."""

    @cache
    def label(vocabulary: Vocabulary, uri: str) -> Label:
        if uri not in vocabulary:
            return Label(local_name(uri))
        best = vocabulary[uri].best_label(("en",) if vocabulary.name == aat.NAME else (vocabulary.settings.language,))
        return Label(best.text, best.lang or vocabulary.settings.language)

    def placed(above: tuple[str, ...], uri: str) -> tuple[str, ...]:
        """A path with one more label, after the levels that the source's table left empty."""
        return *above, *[""] * (source.level_of.get(uri, 0) - len(above)), label(source, uri).text

    @cache
    def path_to(uri: str) -> tuple[str, ...]:
        return reduce(placed, (*source.path(uri), uri), ())

    for each in statements:
        uri = each.source
        parents = source.parents(uri)
        each.source_label, each.source_language, *_ = label(source, uri)
        each.target_label, each.target_language, *_ = label(target, each.target)
        each.source_path = placed(path_to(parents[0].uri) if parents else (), uri)
        each.columns = source[uri].columns if uri in source else ()
        each.source, each.derived_from = source.public_uri(uri), source.public_uri(each.derived_from)
        each.target, each.components = target.public_uri(each.target), tuple(map(target.public_uri, each.components))
    statements.sort(
        key=lambda each: (
            *("\t".join(each.source_path).casefold(), each.source),
            *(not each.relation, each.target, each.components, each.predicate),
        )
    )
