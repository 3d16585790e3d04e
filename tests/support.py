"""Small vocabularies for tests."""

from pathlib import Path

from alignment.model.concept import Concept, Label, Parent
from alignment.model.vocabulary import Vocabulary

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


def uri(name, label):
    return f"http://example.org/{name}/{label.replace(' ', '_')}"


def tree(name, parents, lang="en"):
    """A vocabulary from {label: its parent's label, a list of them, or None}."""
    concepts = {}
    for label, above in parents.items():
        above = [above] if isinstance(above, str) else above or []
        links = tuple(Parent(uri(name, each)) for each in above)
        concepts[uri(name, label)] = Concept(uri(name, label), (Label(label, lang),), parents=links)
    return Vocabulary(name, concepts)
