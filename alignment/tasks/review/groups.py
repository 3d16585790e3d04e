"""Listing a vocabulary's groups, and answering once for one of them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from alignment.matching.families.groups import Groups, Kind
from alignment.matching.families.stored import groups_of
from alignment.model.candidate import Candidate, Evidence
from alignment.model.decision import Creator, Decision, Origin, Verdict, new_id, now
from alignment.model.errors import AlignmentError, AmbiguousError, NotFoundError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review import deciding
from alignment.review.groups import family
from alignment.review.groups.confirmed import CONFIRMED, LEFT_OUT, WITHIN, left_out
from alignment.review.history import undo as steps
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.storage import files
from alignment.tasks.review.recorded import Recorded

COLUMNS = (
    *("source_uri", "source_label", "head", "kind", "reason", "doubt", "count"),
    *("head_uri", "top_head", "whole"),
)
_VOTERS = 200  # members whose candidates have a say on a head that is no term


@dataclass(frozen=True, slots=True)
class Listed:
    rows: Sequence[tuple[str | int | None, ...]]  # as COLUMNS; the family with most objects first
    families: int  # top heads
    terms: int  # in the vocabulary
    notices: Sequence[Notice] = ()


@dataclass(frozen=True, slots=True)
class Confirmed(Recorded):
    decided: int = 0  # terms that got a decision, the head included
    derived: int = 0  # members that have a derived link from the group
    left_out: int = 0
    objects: int = 0  # of the decided and the derived terms


def listing(workspace: OpenWorkspace, name: str, head: str = "") -> Listed:
    """Every member with its nearest head, or only the family of one head. It needs no target vocabulary."""
    source = workspace.vocabulary(name)
    groups = groups_of(source, workspace.cache)
    tops = [find_head(groups, source, head)] if head else [each for each in groups.heads if each not in groups.members]
    families, counts = {top: groups.family(top) for top in tops}, source.counts
    order = sorted(tops, key=lambda e: (-sum(counts.get(uri, 0) for uri in (e, *families[e])), -len(families[e])))
    rows = []
    for top in order:
        for uri in sorted(families[top], key=lambda each: -counts.get(each, 0)):
            member = groups.members[uri]
            doubt = family.doubt(groups, member, source)
            rows.append(
                (
                    *(source.public_uri(uri), source.label(uri), groups.label(member.head, source), member.kind.value),
                    family.reason(groups, member, source).message("python"),
                    doubt.message("python") if doubt else "",
                    counts.get(uri),
                    "" if groups.is_word(member.head) else source.public_uri(member.head),
                    groups.label(top, source),
                    source.label(member.whole) if member.whole else "",
                )
            )
    notices = [] if groups.language or len(source) < 2 else [Notice("group-language-unknown", name=name)]
    return Listed(rows, len(tops), len(source), notices)


def lines(listed: Listed) -> Iterator[str]:
    """The listing as tab-separated lines."""
    for row in (COLUMNS, *listed.rows):
        yield "\t".join("" if cell is None else " ".join(str(cell).split()) for cell in row)


def write(listed: Listed, path: Path) -> None:
    with files.replacing(path) as temporary:
        temporary.write_text("".join(f"{line}\n" for line in lines(listed)), "utf-8")


def find_head(groups: Groups, source: Vocabulary, text: str) -> str:
    """A head by its key, by a term's URI, id or label, or by its word. "part:WORD" means the parts of that name."""
    if groups.is_word(text):
        return text
    word = text.strip().casefold().removeprefix("part:").strip()
    words = [key for key, each in groups.words.items() if each.casefold() == word]
    if text.strip().casefold().startswith("part:"):
        words = [key for key in words if any(groups.members[e].kind is Kind.PART for e in groups.under(key))]
    elif source.find(text):
        uri = groups.standard(source.resolve(text).uri)
        if groups.under(uri):
            return uri
    if len(words) > 1:
        examples = [f"“{key}” for {source.label(groups.under(key)[0])}" for key in words]
        raise AmbiguousError(Notice("group-ambiguous", head=text, keys=examples))
    if not words:
        raise NotFoundError(Notice("group-unknown", head=text, name=source.name))
    return words[0]


def head_candidates(workspace: OpenWorkspace, review: Review, head: str, limit: int = 10) -> list[Candidate]:
    """A term's own candidates. For a word: what it means alone, weighed by what its members were offered or given."""
    groups = review.groups
    if not groups.is_word(head):
        return review.candidates(head, limit)
    offered, given = Counter[str](), Counter[str]()
    with review.lock:
        members = groups.under(head)
        for uri in members:
            given.update(link.target for link in review.state(uri).links if link.relation in WITHIN)
        voters = members[:_VOTERS]
        for uri in voters:
            whole = groups.members[uri].whole
            theirs = {each.target for each in review.results.candidates(whole)[:3]}
            offered.update({e.target for e in review.results.candidates(uri)[:5]} - theirs)
        firsts = [best.target for uri in voters if (best := coverage(review).ranked(uri))]
    found = {each.target: each for each in _for_word(workspace, review, head, firsts, 2 * limit)}
    for target, _ in (*given.most_common(2), *offered.most_common(3)):
        if given[target] or offered[target] > 1:
            found.setdefault(target, Candidate(target, Relation.BROAD, 0.0))
    ranked = []
    for target, each in found.items():
        shares = offered[target] / (len(voters) + 1), given[target] / (given.total() + 1)
        confidence = 1 - (1 - 0.7 * each.confidence) * (1 - 0.5 * shares[0]) * (1 - shares[1])
        why = [Evidence("mapping", f"accepted for {given[target]} of this group")] * bool(given[target])
        why += [Evidence("hierarchy", f"offered for {offered[target]} of this group")] * (offered[target] > 1)
        ranked.append(Candidate(target, Relation.BROAD, confidence, (*each.evidence, *why)))
    return sorted((e for e in ranked if review.target.available(e.target)), key=lambda e: -e.confidence)[:limit]


def _for_word(
    workspace: OpenWorkspace, review: Review, head: str, firsts: Sequence[str], limit: int
) -> list[Candidate]:
    """Candidates for a word and its gloss, the best last. They come from the facet that most members lead to."""
    from alignment.matching.assist.glosses import plain
    from alignment.matching.matcher import Term

    word, target = review.groups.words[head], review.target
    facets = Counter(path[0] for uri in firsts if (path := target.path(uri)))
    within = tuple(top for top, n in facets.most_common(1) if 2 * n > len(firsts) and target[top].type == "facet")
    gloss = workspace.glosses(review.source.name).words().get(plain(word))
    terms = [Term(word, review.groups.language, within=within)]
    terms += [Term(each, "en", within=within) for each in (gloss.english[:1] if gloss else ())]
    # The model knows little of single words that the word lists lack, and a reviewer would wait for it to load.
    found = workspace.matcher(target).suggest(terms, limit, embeddings=False)
    return sorted((each for ranked in found for each in ranked), key=lambda each: each.confidence)


def confirm_named(
    review: Review,
    head: str,
    verdict: str,
    targets: Sequence[str],
    by: Creator,
    *,
    members: Iterable[str] = (),
    without: Iterable[str] = (),
    comment: str = "",
    split: bool = False,
) -> Confirmed:
    """`confirm` from URIs, ids or unambiguous labels. Only the members that are named count as seen."""
    key = find_head(review.groups, review.source, head)
    first, *rest = [review.target.resolve(each).uri for each in targets] or [""]
    ticked, unticked = ([review.source.resolve(each).uri for each in named] for named in (members, without))
    return confirm(review, key, verdict, first or None, by, ticked, unticked, rest, comment, split=split)


def confirm(
    review: Review,
    head: str,
    verdict: str,
    target: str | None,
    by: Creator,
    ticked: Iterable[str] = (),
    unticked: Iterable[str] = (),
    components: Sequence[str] = (),
    comment: str = "",
    origin: Origin | None = None,
    split: bool = False,
    step: str = "",
    time: datetime | None = None,
    checks: bool = True,
) -> Confirmed:
    """Answer for a head and its family as one batch, which `step` names so that a repeat adds nothing.

    Ticked members become the reviewer's decisions, unticked ones stay out for good, and the rest is derived.
    With `split`, the ticked members have another sense than the head: they alone get the target.
    Without `checks`, the caller asks for the warnings later, as they may take seconds at first.
    """
    with review.lock:
        review.refresh()
        if steps.recorded(review, step):
            return Confirmed(())
        groups, said = review.groups, deciding.parse_verdict(verdict)
        ticked, unticked = list(dict.fromkeys(ticked)), list(dict.fromkeys(unticked))
        _require_members(review, head, ticked, unticked)
        on_head = not split and not groups.is_word(head)
        if not (said.relation in WITHIN or (on_head and (said.relation or said is Verdict.NONE))):
            raise AlignmentError(Notice("group-verdict", verdict=said.value))
        answer = Decision(
            head, said, target, by, comment, origin or Origin("group"), tuple(components), time=time or now()
        )
        answer = replace(answer, batch=step or new_id())
        decisions, notices = _for_members(review, answer, ticked, on_head)
        if not on_head and not decisions:
            raise AlignmentError(Notice("group-needs-member", head=groups.label(head, review.source), why=notices))
        out = [] if split or not target else unticked
        remarks = [_remark(answer, uri, LEFT_OUT) for uri in out]
        if target:
            remarks.append(_remark(answer, head if on_head else decisions[0].source, CONFIRMED, split=split))
        decisions = [answer] * on_head + decisions
        was_split = coverage(review).confirmations.is_split(head)
        entries = review.record([*decisions, *remarks])
        covered, members = coverage(review), groups.family(head)
        derived = [uri for uri in members if any(e.group == head and e.target == target for e in covered.derived(uri))]
        if covered.confirmations.is_split(head) and not was_split:
            notices.append(Notice("group-split", head=groups.label(head, review.source)))
        notices += (deciding.warnings if checks else deciding.disputes)(review, decisions[0])
        objects = sum(review.source.counts.get(uri, 0) for uri in (*(each.source for each in decisions), *derived))
        return Confirmed(entries, notices, len(decisions), len(derived), len(out), objects)


def _require_members(review: Review, head: str, ticked: Sequence[str], unticked: Sequence[str]) -> None:
    groups, source = review.groups, review.source
    if not groups.under(head):
        raise NotFoundError(Notice("group-unknown", head=groups.label(head, source), name=source.name))
    if strangers := [uri for uri in (*ticked, *unticked) if head not in groups.above(uri)]:
        labels = [source.label(uri) for uri in strangers[:5]]
        raise NotFoundError(Notice("group-strangers", terms=labels, head=groups.label(head, source)))
    if both := sorted(set(ticked) & set(unticked)):
        raise AlignmentError(Notice("group-in-and-out", terms=[source.label(uri) for uri in both[:5]]))


def _for_members(
    review: Review, answer: Decision, ticked: Sequence[str], on_head: bool
) -> tuple[list[Decision], list[Notice]]:
    """The decisions on the ticked members, and which of them got none. Nobody's earlier work is overruled."""
    groups, covered, target = review.groups, coverage(review), answer.target or ""
    decisions, skipped = [], dict[str, list[str]]()
    for uri in ticked:
        state, decision = review.state(uri), replace(answer, source=uri, origin=Origin("group"), id=new_id())
        variant = on_head and groups.kind_within(uri, answer.source) is Kind.VARIANT
        if not variant:
            decision = replace(decision, verdict=Verdict.BROAD, components=())
        if covered.stages.get(uri) not in family.UNDECIDED:
            cause = "" if any(link.target == target for link in state.links) else "decided"
        elif not variant and answer.verdict.relation not in WITHIN:
            cause = "relation"
        elif state.rejects(target, decision.verdict.relation) or any(
            each.creator.key != answer.creator.key and each.details["target"] == target for each in left_out(state)
        ):
            cause = "refused"
        elif any(covered.confirmations.names_whole(each, target) for each in (uri, *groups.above(uri))):
            cause = "whole"
        else:
            decisions.append(decision)
            continue
        if cause:
            skipped.setdefault(cause, []).append(review.source.label(uri))
    return decisions, [Notice(f"group-skipped-{cause}", number=len(e), terms=e[:5]) for cause, e in skipped.items()]


def _remark(answer: Decision, uri: str, topic: str, **facts: object) -> Decision:
    details = {"head": "" if uri == answer.source else answer.source, "target": answer.target, **facts}
    return Decision(
        uri,
        Verdict.REMARK,
        None,
        answer.creator,
        origin=Origin("group"),
        topic=topic,
        details=details,
        time=answer.time,
        batch=answer.batch,
    )
