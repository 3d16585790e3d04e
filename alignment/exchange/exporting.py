"""A review's decisions, fitted to a format, with an account of what is left out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce

from alignment.exchange.formats import abilities, workbook
from alignment.exchange.formats.abilities import Format
from alignment.exchange.readiness import naming
from alignment.exchange.statement import JUSTIFICATION, Assertion, Feature, MappingSet, OtherOpinion, printable
from alignment.model import aat
from alignment.model.concept import Label, local_name
from alignment.model.decision import Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.snapshot import SEEN
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.review import Review
from alignment.review.selection import Mode, Selection, select
from alignment.review.sentences import sentence
from alignment.wording import count

_NO_PLACE = {
    Feature.RELATED: "export-no-place-related",
    Feature.REJECTION: "export-no-place-rejections",
    Feature.NO_MATCH: "export-no-place-no-match",
}
_DETAILS = (Feature.CREATOR, Feature.DATE, Feature.REVIEWER, Feature.COMMENT, Feature.CONFIDENCE)
# Why a term has no link in the file, where its stage does not say it.
_STATES = {Stage.OPEN: "undecided", Stage.MAPPED: "follows from another link"}


@dataclass(frozen=True)
class Export:
    format: Format
    mappings: MappingSet
    notices: tuple[Notice, ...]  # what is left out and why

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

    def file_name(self, suffix: str = "") -> str:
        kind = "" if self.format.name in ("skos", "xlsx", "csv", "sssom") else f"-{self.format.name}"
        return f"{self.mappings.source.name}-{self.mappings.target.name}{kind}{suffix or self.format.suffixes[0]}"


def prepare(
    review: Review, format_name: str, mode: Mode = "decided", branch: str | None = None, *, rejections: bool = False
) -> Export:
    """What an export would hold; `branch` limits it to one source concept and those below. Nothing is written."""
    chosen, source = abilities.named(format_name), review.source
    top = source.resolve(branch).uri if branch else ""
    if chosen is abilities.REVIEW:
        if mode != "decided":
            raise AlignmentError(f"The review workbook holds candidates, not links, so it cannot be {mode}.")
        notices = [] if review.results else [Notice("export-no-candidates", name=source.name, review=naming(review))]
        return Export(chosen, MappingSet(source, review.target, workbook.ballot(review, top)), tuple(notices))
    if top:
        raise AlignmentError("Only the review workbook can be limited to a branch.")
    selection = select(review, mode)
    statements, notices = _fitted(list(_statements(review, selection)), chosen, rejections)
    notices = [*selection.notices, *notices]
    notices += [
        Notice("export-placeholders", name=each.name) for each in (source, review.target) if each.has_placeholders
    ]
    if chosen.name == "vmt" and review.target.name == aat.NAME:
        notices.append(Notice("export-attribution", attribution=aat.ATTRIBUTION))
    if chosen.name == "alignment" and (
        signless := sum(e.verdict in (Verdict.CLOSE, Verdict.RELATED) for e in statements)
    ):
        notices.append(Notice("export-signless", number=signless))
    unmapped = _unmapped(review, statements) if chosen.lists_unmapped else []
    _describe(review, statements, unmapped)
    return Export(chosen, MappingSet(source, review.target, statements, unmapped), tuple(notices))


def _kind(each: Assertion) -> str:
    if each.relation:
        return "derived link" if each.derived_from else "decided link"
    return Feature.NO_MATCH if each.verdict is Verdict.NONE else Feature.REJECTION


def _statements(review: Review, selection: Selection) -> Iterator[Assertion]:
    for link in selection.links:
        yield _stated(link.decision, link.comment, link.confirmations)
    for each in selection.derived:
        yield Assertion(each.source, Verdict(each.relation), each.target, derived_from=each.support.source)
    for decision in (*selection.no_matches, *selection.rejections):
        yield _stated(decision, review.state(decision.source).comment_on(decision))


def _stated(decision: Decision, comment: str, confirmations: tuple[Decision, ...] = ()) -> Assertion:
    return Assertion(
        decision.source,
        decision.verdict,
        decision.target or "",
        decision.components,
        decision.rejected,
        decision.creator,
        decision.time,
        comment,
        decision.origin.confidence,
        tuple(OtherOpinion(each.creator, each.time) for each in confirmations),
        justification=decision.details.get(JUSTIFICATION, "") if decision.origin.kind == "import" else "",
    )


def _unmapped(review: Review, statements: Sequence[Assertion]) -> list[Assertion]:
    """The terms on which the statements say nothing, or only what they are not."""
    told = {each.source for each in statements if each.verdict is not Verdict.REJECT}
    stages = coverage(review).stages
    return [
        Assertion(uri, state=_STATES.get(stage, stage.value), comment=_open_points(review, uri))
        for uri, stage in stages.items()
        if uri not in told
    ]


def _open_points(review: Review, uri: str) -> str:
    """What people have said on a term that has no link yet, so that the reader knows whom to ask."""
    state = review.state(uri)
    said = [each for each in state.opinions if each.verdict is not Verdict.REJECT or state.disputes]
    said += [each for each in state.remarks if not each.topic]
    return "\n".join(
        f"{each.creator}: {sentence(review, each)}." + f" {each.comment}" * bool(each.comment) for each in said
    )


def _fitted(statements: list[Assertion], chosen: Format, rejections: bool) -> tuple[list[Assertion], list[Notice]]:
    notices: list[Notice] = []
    if Feature.COMPOUND in chosen.lacks and any(each.components for each in statements):
        statements = _flattened(statements, notices)
    for kind, code in _NO_PLACE.items():
        if kind in chosen.lacks:
            kept = [each for each in statements if not each.has(kind)]
            if lost := len(statements) - len(kept):
                notices.append(Notice(code, number=lost))
            statements = kept
    if chosen.rejections_mislead and (number := sum(each.has(Feature.REJECTION) for each in statements)):
        notices.append(
            Notice("export-rejections-included" if rejections else "export-rejections-left-out", number=number)
        )
        statements = [each for each in statements if rejections or not each.has(Feature.REJECTION)]
    missing = {detail: sum(each.has(detail) for each in statements) for detail in _DETAILS if detail in chosen.lacks}
    if details := [
        Notice("export-detail", detail=detail, number=number) for detail, number in missing.items() if number
    ]:
        notices.append(Notice("export-not-carried", details=details))
    return statements, notices


def _flattened(statements: list[Assertion], notices: list[Notice]) -> list[Assertion]:
    """Each compound as its plain links. A link that was also decided by itself is written once, as that."""
    heads = Counter(next((piece.verdict for piece in each.flattened()), None) for each in statements if each.components)
    codes = {
        Verdict.BROAD: "export-compounds-broad",
        Verdict.RELATED: "export-compounds-related",
        None: "export-no-place-rejected-compounds",
    }
    notices += [Notice(code, number=heads[head]) for head, code in codes.items() if heads[head]]
    pieces: dict[object, Assertion] = {}
    for each in sorted(statements, key=lambda each: bool(each.components)):
        for piece in each.flattened():
            pieces.setdefault((piece.source, piece.verdict, piece.target, piece.rejected), piece)
    return list(pieces.values())


def _last_labels(review: Review, statements: Sequence[Assertion]) -> dict[str, str]:
    """For concepts that a new release removed, the label that the latest decision on each saw."""
    labels: dict[str, str] = {}
    gone = (e for e in statements if e.source not in review.source or (e.target and e.target not in review.target))
    for uri in dict.fromkeys(each.source for each in gone):
        for entry in review.history(uri):
            if seen := entry.details.get(SEEN):
                portraits = {uri: seen["source"], **seen["targets"]}
                labels |= {each: portrait["label"] for each, portrait in portraits.items() if portrait}
    return labels


def _describe(review: Review, statements: list[Assertion], unmapped: list[Assertion]) -> None:
    """Give them labels and public URIs, and an order that depends on nothing but what they say."""
    source, target, last = review.source, review.target, _last_labels(review, statements)

    @cache
    def label(vocabulary: Vocabulary, uri: str) -> Label:
        if uri not in vocabulary:
            return Label(printable(last.get(uri) or local_name(uri)))
        best = vocabulary[uri].best_label(("en",) if vocabulary.name == aat.NAME else (vocabulary.settings.language,))
        return Label(printable(best.text), best.lang or vocabulary.settings.language)

    def placed(above: tuple[str, ...], uri: str) -> tuple[str, ...]:
        """A path with one more label, after the levels that the source's table left empty."""
        return *above, *[""] * (source.level_of.get(uri, 0) - len(above)), label(source, uri).text

    @cache
    def path_to(uri: str) -> tuple[str, ...]:
        return reduce(placed, (*source.path(uri), uri), ())

    for each in (*statements, *unmapped):
        uri = each.source
        parents = source.parents(uri)
        each.source_label, each.source_language, *_ = label(source, uri)
        each.target_label, each.target_language, *_ = label(target, each.target)
        each.source_path = placed(path_to(parents[0].uri) if parents else (), uri)
        if uri in source:
            concept = source[uri]
            each.columns, each.source_id = concept.columns, source.keys.get(uri) or "; ".join(concept.notations)
        each.source, each.derived_from = source.public_uri(uri), source.public_uri(each.derived_from)
        each.target, each.components = target.public_uri(each.target), tuple(map(target.public_uri, each.components))
    statements.sort(key=Assertion.order)
