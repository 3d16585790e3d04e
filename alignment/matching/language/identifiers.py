"""Addresses of concepts in other vocabularies, as people copy them from a browser."""

import re

_WIKIDATA = re.compile(r"(?:https?://(?:www\.|m\.)?wikidata\.org/(?:entity|wiki)/(?:Special:\w+/)?|wd:)(Q\d+)\b", re.I)
_LCSH = re.compile(r"https?://id\.loc\.gov/authorities/(?:subjects/)?(sh\d+)", re.I)


def canonical(uri: str) -> str:
    """The same text for every spelling of one address."""
    uri = "".join(uri.split())
    if found := _WIKIDATA.match(uri):
        return f"Wikidata {found[1].upper()}"
    if found := _LCSH.match(uri):
        return f"LCSH {found[1].lower()}"
    return re.sub("^https:", "http:", uri).rstrip("/")
