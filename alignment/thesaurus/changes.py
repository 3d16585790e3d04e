"""What differs between two releases of a vocabulary."""

from collections.abc import Sequence
from dataclasses import dataclass

from alignment.model.concept import Concept
from alignment.model.vocabulary import Vocabulary


@dataclass(frozen=True, eq=False)
class Changes:
    """URIs by kind of change. One concept may be renamed, moved and retired at once."""

    old: Vocabulary
    new: Vocabulary
    added: Sequence[str]
    removed: Sequence[str]
    renamed: Sequence[str]  # a preferred label was changed or taken away; a new translation is an edit
    moved: Sequence[str]  # other parents, or another kind of link to one
    retired: Sequence[str]  # newly obsolete
    edited: Sequence[str]  # changed in none of those ways: synonyms, notes, links

    def __bool__(self) -> bool:
        return any(self.by_kind().values())

    def by_kind(self) -> dict[str, Sequence[str]]:
        return {kind: getattr(self, kind) for kind in ("added", "removed", "renamed", "moved", "retired", "edited")}

    def summary(self) -> str:
        return ", ".join(f"{len(uris):,} {kind}" for kind, uris in self.by_kind().items() if uris) or "no changes"

    def describe(self, kind: str, uri: str) -> str:
        if kind == "removed":
            return self.old.label(uri)
        if kind == "renamed":
            lang = _lost_names(self.old[uri], self.new[uri])[0]
            return f"{self.old[uri].label([lang])} → {self.new[uri].label([lang])}"
        if kind == "moved":
            before, after = (
                ", ".join(each.label(parent.uri) for parent in each[uri].parents) or "the top"
                for each in (self.old, self.new)
            )
            return f"{self.new.label(uri)}: " + (f"from {before} to {after}" if before != after else f"under {after}")
        return self.new.label(uri)

    def lines(self, limit: int = 10) -> list[str]:
        """A line for each change, up to `limit` of each kind."""
        lines = []
        for kind, uris in self.by_kind().items():
            lines += [f"{kind}: {self.describe(kind, uri)}" for uri in uris[:limit]]
            if len(uris) > limit:
                lines.append(f"{kind}: {len(uris) - limit:,} more")
        return lines


def compare(old: Vocabulary, new: Vocabulary) -> Changes:
    renamed, moved, retired, edited = (list[str]() for _ in range(4))
    for uri in new.concepts:
        if uri not in old or (before := old[uri]) == (after := new[uri]):
            continue
        kinds = (
            (renamed, bool(_lost_names(before, after))),
            (moved, set(before.parents) != set(after.parents)),
            (retired, after.obsolete and not before.obsolete),
        )
        for uris, applies in kinds:
            if applies:
                uris.append(uri)
        if not any(applies for _, applies in kinds) and _content(before) != _content(after):
            edited.append(uri)
    added = [uri for uri in new.concepts if uri not in old]
    removed = [uri for uri in old.concepts if uri not in new]
    return Changes(old, new, added, removed, renamed, moved, retired, edited)


def _lost_names(before: Concept, after: Concept) -> list[str]:
    """The languages whose preferred label is gone. Giving an untagged label its language loses nothing."""
    now = {label.text for label in after.labels if label.kind == "pref"}
    return [label.lang for label in before.labels if label.kind == "pref" and label.text not in now]


def _content(concept: Concept) -> list[object]:
    """A concept's fields, whatever order a file lists their values in."""
    values = (getattr(concept, name) for name in Concept.__dataclass_fields__)
    return [frozenset(value) if isinstance(value, tuple) else value for value in values]
