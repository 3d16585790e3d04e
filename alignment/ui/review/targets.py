"""Concepts of the target as the page shows them: rows to choose from, and the chosen one in its tree."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any

from alignment.model import aat
from alignment.model.candidate import Candidate
from alignment.model.concept import Concept, Label, local_name, primary_language
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review import deciding
from alignment.review.review import Review

Json = dict[str, Any]

_KIN_SHOWN = 8
_LEVEL_ROWS = 400
_STRANGER = Creator("a visitor")


@dataclass(frozen=True, slots=True)
class Targets:
    review: Review
    reviewer: Creator | None
    languages: tuple[str, ...]

    def label(self, uri: str) -> str:
        return self.review.target.label(uri, self._languages)

    def row(self, uri: str, relation: Relation, **more: object) -> Json:
        briefs = self.review.view(_briefs)
        if (uri, self.languages) not in briefs:
            briefs[uri, self.languages] = self._brief(uri)
        return {**briefs[uri, self.languages], "relation": relation, "evidence": [], **more}

    def candidate(self, candidate: Candidate, rank: int) -> Json:
        figures = {"rank": rank, "confidence": round(candidate.confidence, 3), "sure": candidate.sure}
        figures["poor"] = candidate.poor
        return self.row(candidate.target, candidate.relation, evidence=_evidence(candidate), **figures)

    def detail(self, uri: str) -> Json:
        target = self.review.target
        detail: Json = {"uri": uri, "note": "", "labels": [], "flagged": [], "distinct": []}
        parents = [parent.uri for parent in target.parents(uri)]
        siblings = [each for parent in parents[:1] for each in target.children(parent) if each != uri]
        for name, uris in (("parents", parents), ("siblings", siblings), ("children", target.children(uri))):
            items = [{"uri": each, "label": self._unqualified(each).text} for each in uris[:_KIN_SHOWN]]
            detail[name] = {"items": items, "count": len(uris)}
        if uri in target:
            note = target[uri].best_note(self.languages)
            detail["note"], detail["noteLang"] = (note.text, note.lang) if note else ("", "")
            detail["labels"] = other_labels(target[uri], self.label(uri), self._languages)
            detail["flagged"] = [tuple(each) for each in target[uri].term_flags]
            others = filter(target.available, target[uri].distinguished_from)
            detail["distinct"] = [{"uri": each, "label": self.label(each)} for each in others]
        return detail

    def told_apart(self, row: Json, offered: Container[str]) -> Json:
        """The row with a caution, if Getty distinguishes its record from another that is on offer."""
        target = self.review.target
        others = target[row["uri"]].distinguished_from if row["uri"] in target else ()
        if not (labels := [self.label(each) for each in others if each in offered]):
            return row
        caution = Notice("getty-distinguishes", labels=labels).worded("page")
        return row | {"evidence": [("caution", caution), *row["evidence"]]}

    def cautions(self, term: str, uri: str, components: Sequence[str] = ()) -> dict[str, list[str]]:
        """What would speak against accepting a target or a compound, for each relation."""

        def against(relation: Relation) -> list[Notice]:
            if not all(map(self.review.target.available, (uri, *components))):
                return [Notice("target-unavailable")]
            decision = Decision(term, Verdict(relation), uri, self.reviewer or _STRANGER, components=tuple(components))
            return deciding.warnings(self.review, decision, self.languages)

        return {relation.value: [each.worded("page") for each in against(relation)] for relation in Relation}

    def found(self, term: str, text: str, results: Sequence[Candidate]) -> Json:
        rows = [
            self.row(each.target, self._relation(term, each.target, Relation.CLOSE), evidence=_evidence(each))
            for each in results
        ]
        return self._listing(f"Results for “{text}”", rows, 0)

    def level(self, term: str, uri: str, below: bool, relation: str | None) -> Json:
        """A concept's children, or the concept among its siblings."""
        target = self.review.target
        parent = uri if below else next((each.uri for each in target.parents(uri)), None)
        members = target.children(parent) if parent else [each for each in target.roots if target.children(each)]
        uris = sorted(members if below else {*members, uri}, key=lambda each: self.label(each).casefold())
        start = 0 if below else max(0, uris.index(uri) - _LEVEL_ROWS // 2)
        shown = uris[start : start + _LEVEL_ROWS]
        fallback = Relation(relation or Relation.CLOSE)
        # Up must lead back to this parent, also from a child that prefers another.
        rows = [self.row(each, self._relation(term, each, fallback), parent=self._above(parent)) for each in shown]
        heading = f"Under “{self.label(parent)}”" if parent else "Top of the hierarchy"
        if len(shown) < len(uris):
            heading += f": {len(shown)} of {len(uris):,}; search for the others"
        return self._listing(heading, rows, 0 if below else shown.index(uri))

    @property
    def _languages(self) -> tuple[str, ...]:
        return (*self.languages, "en") if self.review.target.name == aat.NAME else self.languages

    def _listing(self, heading: str, rows: list[Json], index: int) -> Json:
        detail = self.detail(rows[index]["uri"]) if rows else None
        offered = {row["uri"] for row in rows}
        rows = [self.told_apart(row, offered) for row in rows]
        return {"heading": heading, "rows": rows, "index": index, "detail": detail}

    def _relation(self, term: str, uri: str, fallback: Relation) -> Relation:
        """The relation that the matching suggested for this very pair, if it ranked it."""
        return next((each.relation for each in self.review.results.candidates(term) if each.target == uri), fallback)

    def _above(self, uri: str | None) -> Json | None:
        return {"uri": uri, "name": self.label(uri)} if uri else None

    def _unqualified(self, uri: str) -> Label:
        """The label to show, with its qualifier apart from its text."""
        target, name = self.review.target, self.label(uri)
        label = next((each for each in (target[uri].labels if uri in target else ()) if each.text == name), Label(name))
        bare = name.removesuffix(f" ({label.qualifier})")
        return label._replace(text=bare, qualifier=label.qualifier if bare != name else "")

    def _brief(self, uri: str) -> Json:
        target = self.review.target
        label, path = self._unqualified(uri), target.path(uri)
        return {
            "uri": uri,
            "id": local_name(uri),
            "name": self.label(uri),
            "label": label.text,
            "qualifier": label.qualifier,
            "lang": label.lang,
            "type": target[uri].type if uri in target else "removed record",
            "path": [self._unqualified(each).text for each in path],
            "parent": self._above(path[-1] if path else None),
            "narrower": len(target.children(uri)),
            "url": aat.page_url(uri) if uri.startswith(aat.NAMESPACE) else "",
        }


def other_labels(
    concept: Concept, shown: str, languages: Sequence[str], limit: int = 12
) -> list[tuple[str, list[str]]]:
    """The labels besides the one shown, with their languages. Those that the reviewer can read come first.

    Those that Getty marks are no plain synonyms, and are shown apart.
    """
    marked = {each[:2] for each in concept.term_flags if each.marks}
    known = {"en", *map(primary_language, languages)}
    labels = [
        each for each in concept.labels if each.kind != "hidden" and each.text != shown and each[:2] not in marked
    ]
    labels.sort(key=lambda each: (primary_language(each.lang) not in known, each.kind != "pref"))
    tags: dict[str, dict[str, None]] = {}
    for each in labels:
        tags.setdefault(each.text, {})[each.lang] = None
    return [(text, list(filter(None, found))) for text, found in tags.items()][:limit]


def _evidence(candidate: Candidate) -> list[tuple[str, str]]:
    """Cautions come first, since a row has room for one line."""
    return sorted(((kind, text) for kind, text in candidate.evidence), key=lambda each: each[0] != "caution")


def _briefs(review: Review) -> dict[tuple[str, tuple[str, ...]], Json]:
    return {}
