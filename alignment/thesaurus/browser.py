"""A vocabulary as one self-contained web page: a searchable tree with labels, notes and images."""

import base64
import hashlib
import html
from collections import Counter
from collections.abc import Mapping
from importlib import resources
from string import Template
from typing import Any

import orjson

from alignment.model import aat
from alignment.model.concept import Concept
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus.rdf.terms import DC, DCT


def page(vocabulary: Vocabulary, **options: Any) -> str:
    """Options, for pages that embed it: `language`, `images` (show them at once), `theme`, `embedded`, `selected`
    (a URI), `linked` (the labels of linked concepts, by URI) and `review` (an address
    to which a concept's URI is appended).
    """
    folder = resources.files("alignment.thesaurus") / "page"
    script, style, frame = ((folder / f"tree.{end}").read_text(encoding="utf-8") for end in ("js", "css", "html"))
    settings = vocabulary.settings
    has_aat = any(x.uri.startswith(aat.NAMESPACE) for each in vocabulary.concepts.values() for x in each.links)
    credits = [settings.publisher, settings.licence, aat.ATTRIBUTION if has_aat or vocabulary.name == aat.NAME else ""]
    return Template(frame).substitute(
        title=html.escape(settings.title or vocabulary.name),
        credits=html.escape(" · ".join(filter(None, credits))),
        style=style,
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=orjson.dumps(_data(vocabulary, options)).decode().replace("<", "\\u003c"),
    )


def _data(vocabulary: Vocabulary, options: Mapping[str, Any]) -> dict[str, Any]:
    numbers = {uri: number for number, uri in enumerate(vocabulary.concepts)}
    concepts = [_concept(concept, vocabulary, numbers) for concept in vocabulary.concepts.values()]
    for subject, predicate, value, _ in vocabulary.statements:
        if subject in numbers and predicate in (DCT + "source", DC + "source") and not value.startswith("_:"):
            concepts[numbers[subject]].setdefault("sources", []).append(value)
    for collection in vocabulary.collections:
        for member in collection.members:
            if member in numbers and collection.labels:
                concepts[numbers[member]].setdefault("collections", []).append(collection.labels[0].text)
    if options.get("review"):
        for uri, concept in zip(numbers, concepts, strict=True):
            concept["key"] = uri
    spoken = Counter(x.lang for each in vocabulary.concepts.values() for x in each.labels if x.kind == "pref")
    return {
        **options,
        "selected": numbers.get(options.get("selected", "")),
        "languages": [lang for lang, _ in spoken.most_common() if lang],
        "roots": [numbers[uri] for uri in vocabulary.roots],
        "concepts": concepts,
    }


def _concept(concept: Concept, vocabulary: Vocabulary, numbers: Mapping[str, int]) -> dict[str, Any]:
    fields = {
        "uri": vocabulary.public_uri(concept.uri),
        "labels": [label[:3] for label in concept.labels],
        "notes": list(map(tuple, concept.notes)),
        "parents": [(numbers[parent.uri], parent.kind) for parent in vocabulary.parents(concept.uri)],
        "related": [numbers[uri] for uri in concept.related if uri in numbers],
        "successors": [numbers[uri] for uri in concept.replaced_by if uri in numbers],
        "links": [(link.relation, numbers.get(link.uri, link.uri)) for link in concept.links],
        "images": concept.images,
        "notations": concept.notations,
        "obsolete": concept.obsolete,
    }
    return {name: value for name, value in fields.items() if value}
