"""Giving the mappings to other programs, and saying whether the work is ready for that."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.exchange import exporting
from alignment.exchange.exporting import Export
from alignment.exchange.formats import abilities, skos
from alignment.exchange.readiness import Readiness, readiness
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.review.selection import Mode
from alignment.storage import files
from alignment.tasks.vocabularies import to_publish
from alignment.thesaurus.rdf import terms, writing

if TYPE_CHECKING:
    from rdflib import Graph


@dataclass(frozen=True)
class Prepared:
    export: Export
    readiness: Readiness | None  # None for the review workbook, which is made of unfinished work
    notices: Sequence[Notice]  # those of both


@dataclass(frozen=True)
class Graphed:
    graph: "Graph"
    notices: Sequence[Notice]


def prepare(
    review: Review, format_name: str, mode: Mode = "decided", branch: str | None = None, *, rejections: bool = False
) -> Prepared:
    """What an export would hold. `rejections` adds them where other programs may take them for links."""
    with review.lock:
        export = exporting.prepare(review, format_name, mode, branch, rejections=rejections)
        ready = None if export.format is abilities.REVIEW else readiness(review)
    unready = (ready.verdict, *ready.notices) if ready and not ready.ready else ()
    return Prepared(export, ready, (*export.notices, *unready))


def save(workspace: OpenWorkspace, prepared: Prepared, path: Path) -> Prepared:
    """Write it where the user says, but never over the workspace's own files. The extension picks the syntax."""
    export = prepared.export
    own = [workspace.log.path, *map(workspace.library.path, [aat.NAME, *workspace.library.names()])]
    if path.is_dir() or path.resolve() in own:
        what = "a folder" if path.is_dir() else "one of the workspace's own files"
        raise AlignmentError(f"{path} is {what}. Name another file, such as {export.file_name()}.")
    with files.replacing(path) as temporary:
        export.format.write(export.mappings, temporary)
    if path.name.lower().endswith(export.format.suffixes):
        return prepared
    unusual = Notice("export-suffix", suffixes=" or ".join(export.format.suffixes))
    return replace(prepared, notices=(*prepared.notices, unusual))


def content(export: Export, suffix: str = "", first: int | None = None) -> bytes:
    """The file, for a download; or with only its first statements, to show how it looks."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, export.file_name(suffix))
        export.format.write(replace(export.mappings, statements=export.mappings.statements[:first]), path)
        return path.read_bytes()


def mappings_graph(review: Review, mode: Mode = "decided") -> Graphed:
    """What the SKOS export holds."""
    prepared = prepare(review, "skos", mode)
    return Graphed(skos.graph(prepared.export.mappings), prepared.notices)


def vocabulary_graph(workspace: OpenWorkspace, name: str, mappings: bool = False, target: str = aat.NAME) -> Graphed:
    """The vocabulary in SKOS, as it is published."""
    from alignment.exchange import graphs

    ready = to_publish(workspace, name, mappings, target)
    return Graphed(graphs.graph(writing.statements(ready.vocabulary), terms.PREFIXES), ready.notices)
