"""Writes a vocabulary in the format that the file's extension names."""

from pathlib import Path

from alignment.model.errors import AlignmentError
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


def publish(vocabulary: Vocabulary, out: Path | str) -> list[str]:
    """Returns warnings."""
    path = Path(out)
    suffix = path.suffix.lower()
    warnings = [settings.PLACEHOLDER_WARNING.format(name=vocabulary.name)] if vocabulary.has_placeholders else []
    if suffix in skos.FORMATS:
        skos.write(vocabulary, path, warnings)
    elif suffix in workbook.SUFFIXES:
        workbook.write(vocabulary, path, warnings)
    elif suffix in (".html", ".htm"):
        with files.replacing(path) as temporary:
            temporary.write_text(browser.page(vocabulary), encoding="utf-8")
    else:
        raise AlignmentError(f"“{path.name}” names no format. End it with one of {', '.join(FORMATS)}.")
    return warnings
