"""The facets of the AAT, by the words that a cataloguer has for them."""

from alignment.model import aat
from alignment.model.errors import AlignmentError

# Each word, with the facet's id and what it holds.
FACETS = {
    "objects": ("300264092", "Objects"),
    "materials": ("300264091", "Materials"),
    "techniques": ("300264090", "Activities, with techniques"),
    "styles": ("300264088", "Styles and periods"),
    "attributes": ("300264087", "Physical attributes, with colours"),
    "agents": ("300264089", "People and organisations"),
    "concepts": ("300264086", "Associated concepts"),
    "brands": ("300343372", "Brand names"),
}
_OTHER_WORDS = {
    "activities": "techniques",
    "processes and techniques": "techniques",
    "periods": "styles",
    "styles and periods": "styles",
    "physical attributes": "attributes",
    "associated concepts": "concepts",
    "brand names": "brands",
}


def uri(facet: str) -> str:
    return aat.NAMESPACE + FACETS[facet][0]


def named(text: str) -> str:
    """The word for a facet that is given by that word, by Getty's name or by its id; "" for "any"."""
    word = " ".join(text.lower().split()).removesuffix(" facet")
    if word in ("", "any", "none"):
        return ""
    word = _OTHER_WORDS.get(word, word)
    for facet in FACETS:
        if facet in (word, word + "s") or uri(facet) == aat.to_uri(text):
            return facet
    raise AlignmentError(f"“{text}” is no facet of the AAT. Choose one of: {', '.join(FACETS)}; or any.")
