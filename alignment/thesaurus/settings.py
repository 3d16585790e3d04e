"""A vocabulary's base URI, title, licence, publisher and facet."""

from dataclasses import asdict, replace

from alignment.model import facets
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Settings, Statement, Vocabulary
from alignment.thesaurus.rdf import terms
from alignment.thesaurus.rdf.terms import DC, DCT, RDFS

# The scheme's properties that state each setting. The first is the one we write.
PROPERTIES = {
    "title": (DCT + "title", DC + "title", SKOS + "prefLabel", RDFS + "label"),
    "licence": (
        DCT + "license",
        DC + "license",
        "http://creativecommons.org/ns#license",
        DCT + "rights",
        DC + "rights",
    ),
    "publisher": (DCT + "publisher", DC + "publisher"),
}


def placeholder_notices(vocabulary: Vocabulary) -> list[Notice]:
    """For whatever writes the vocabulary's URIs into a file."""
    return [Notice("concepts-have-placeholders", name=vocabulary.name)] if vocabulary.has_placeholders else []


def statements_of(vocabulary: Vocabulary, setting: str) -> list[Statement]:
    """What the vocabulary's own file says of a setting, the best first."""
    order = PROPERTIES[setting]
    found = [x for x in vocabulary.statements if x.subject == vocabulary.scheme and x.predicate in order]
    found = [x for x in found if x.value.strip() and not x.value.startswith("_:")]
    return sorted(
        found, key=lambda x: (order.index(x.predicate), x.tag != terms.tag_for(vocabulary.settings.language), x)
    )


def stated(vocabulary: Vocabulary) -> dict[str, str]:
    return {name: next((x.value for x in statements_of(vocabulary, name)), "") for name in PROPERTIES}


def inherited(new: Vocabulary, old: Vocabulary | None) -> Settings:
    """The settings after an import: what the file says, unless the user had set something else."""
    values = stated(new)
    if old is not None:
        before, own = stated(old), asdict(old.settings)
        values = {name: value if value and own[name] == before[name] else own[name] for name, value in values.items()}
    kept = old.settings if old is not None else Settings()
    return replace(new.settings, base_uri=kept.base_uri, facet=kept.facet, **values)


def checked(values: dict[str, str]) -> dict[str, str]:
    values = {name: " ".join(value.split()) for name, value in values.items()}
    if base := values.get("base_uri"):
        if (
            not terms.is_uri(base)
            or not ("://" in base or base.startswith("urn:"))
            or base.startswith(PLACEHOLDER_ROOT)
        ):
            raise AlignmentError(f"“{base}” cannot be a base URI. Give an address such as https://example.org/terms/.")
        values["base_uri"] = base if base.endswith(("/", "#", ":", "=", "_", "-")) else base + "/"
    if "facet" in values:
        values["facet"] = facets.named(values["facet"])
    return values
