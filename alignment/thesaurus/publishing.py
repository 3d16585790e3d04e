"""Writes a vocabulary in the format that the file's extension names."""

from collections.abc import Mapping
from pathlib import Path

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files
from alignment.thesaurus import browser, settings
from alignment.thesaurus.rdf import writing as skos
from alignment.thesaurus.tables import workbook

FORMATS = {
    ".ttl": "SKOS as Turtle",
    ".rdf": "SKOS as RDF/XML",
    ".jsonld": "SKOS as JSON-LD",
    ".nt": "SKOS as N-Triples",
    ".xlsx": "Workbook that imports back",
    ".csv": "CSV of the concepts",
    ".html": "Web page with a searchable tree",
}


def publish(vocabulary: Vocabulary, out: Path | str, linked: Mapping[str, str] | None = None) -> list[Notice]:
    """`linked` has the labels of the concepts that it links to, which a web page shows."""
    path = Path(out)
    suffix = path.suffix.lower()
    notices = settings.placeholder_notices(vocabulary)
    if suffix in skos.FORMATS:
        skos.write(vocabulary, path, notices)
    elif suffix in workbook.SUFFIXES:
        workbook.write(vocabulary, path, notices)
    elif suffix in (".html", ".htm"):
        with files.replacing(path) as temporary:
            temporary.write_text(browser.page(vocabulary, linked=linked), encoding="utf-8")
    else:
        raise AlignmentError(f"“{path.name}” names no format. End it with one of {', '.join(FORMATS)}.")
    return notices
