"""The public Python API: a workspace and what can be done in it."""

from alignment.api.assist import Assist
from alignment.api.auditing import Auditing
from alignment.api.bulk import Bulk
from alignment.api.catalogue import Catalogue
from alignment.api.common import File
from alignment.api.deciding import Deciding
from alignment.api.exchange import Exchange
from alignment.api.groups import Grouping
from alignment.api.importing import Importing
from alignment.api.matching import Matching
from alignment.api.ontologies import Ontologies
from alignment.api.progress import Progress
from alignment.api.records import Records
from alignment.api.setup import Setup
from alignment.api.updating import Updating
from alignment.api.upkeep import Upkeep
from alignment.api.vocabularies import Vocabularies


class Workspace(
    Setup,
    Importing,
    Updating,
    Vocabularies,
    Matching,
    Assist,
    Deciding,
    Grouping,
    Bulk,
    Progress,
    Auditing,
    Exchange,
    Catalogue,
    Ontologies,
    Records,
    Upkeep,
):
    """A folder with `vocabularies/` and `reviews/`; by default ALIGN_WORKSPACE, then the current folder.

    `name` is always a vocabulary of the workspace, and `target` the one that it is aligned to. Concepts are given by
    URI, id or unambiguous label. Warnings go to the logger "alignment", and failures raise `AlignmentError`.
    """

    def __init__(self, folder: File | None = None, *, cache: File | None = None) -> None:
        from alignment.review.open_workspace import OpenWorkspace

        self._workspace = OpenWorkspace(folder, cache)

    def __repr__(self) -> str:
        return f"Workspace({str(self._workspace.folder)!r})"
