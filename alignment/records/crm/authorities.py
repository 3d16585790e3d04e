"""The URI that a `vocab` and a `refid` stand for."""

import re
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from alignment.model import aat


class _Authority(NamedTuple):
    namespace: str
    pattern: str
    names: str = ""  # the class of what it lists, if that is not types


_KNOWN = {
    "ulan": _Authority("http://vocab.getty.edu/ulan/", r"[0-9]+", "E39"),
    "tgn": _Authority("http://vocab.getty.edu/tgn/", r"[0-9]+", "E53"),
    "viaf": _Authority("http://viaf.org/viaf/", r"[0-9]+", "E39"),
    "iconclass": _Authority("https://iconclass.org/", r"[0-9].*"),
    "marcrelator": _Authority("http://id.loc.gov/vocabulary/relators/", r"[a-z]{3}"),
}


class Reference(NamedTuple):
    uri: str  # "" if the id is malformed
    names: str


@lru_cache(maxsize=4096)
def reference(vocab: str, refid: str, text: str = "") -> Reference | None:
    """None if the vocabulary is unknown or no id is given. A MARC relator's code is the element's text."""
    vocab = vocab.strip().lower().removeprefix("getty").strip()
    refid = refid.strip() or (text if vocab == "marcrelator" and len(text) == 3 else "")
    if not refid:
        return None
    if vocab == aat.NAME:
        return Reference(aat.to_uri(refid) or "", "")
    if not (known := _KNOWN.get(vocab)):
        return None
    found = re.fullmatch(rf"(?:.*\b{vocab}[:/] ?)?({known.pattern})/?", refid, re.IGNORECASE)
    return Reference(known.namespace + quote(found[1], safe="()") if found else "", known.names)
