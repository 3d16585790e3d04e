"""The SKOS mapping relations."""

from enum import StrEnum

SKOS = "http://www.w3.org/2004/02/skos/core#"


class Relation(StrEnum):
    """How a source concept stands to a target. BROAD says that the target is the broader one."""

    EXACT = "exact"
    CLOSE = "close"
    BROAD = "broad"
    NARROW = "narrow"
    RELATED = "related"

    @property
    def uri(self) -> str:
        return f"{SKOS}{self.value}Match"

    @property
    def inverse(self) -> "Relation":
        """The same link, read from the target's side."""
        return {Relation.BROAD: Relation.NARROW, Relation.NARROW: Relation.BROAD}.get(self, self)

    def sentence(self, source: str, target: str) -> str:
        return SENTENCES[self].format(source=source, target=target)


SENTENCES = {
    Relation.EXACT: "“{source}” means the same as “{target}”",
    Relation.CLOSE: "“{source}” means nearly the same as “{target}”",
    Relation.BROAD: "“{target}” is broader than “{source}”",
    Relation.NARROW: "“{target}” is narrower than “{source}”",
    Relation.RELATED: "“{source}” is related to “{target}”",
}
