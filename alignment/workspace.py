"""The public Python API: a workspace and what can be done in it."""

from pathlib import Path


class Workspace:
    """A folder with `vocabularies/` and `reviews/`; by default ALIGN_WORKSPACE, then the current folder."""

    def __init__(self, folder: Path | str | None = None, *, cache: Path | str | None = None) -> None:
        from alignment.review.desk import Desk

        self._desk = Desk(folder, cache)
