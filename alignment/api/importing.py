"""Bringing a vocabulary in."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import File, Methods, warn

if TYPE_CHECKING:
    from pandas import DataFrame


class Importing(Methods):
    def import_vocabulary(self, name: str, data: File | Sequence[File] | DataFrame, *, lang: str = "") -> DataFrame:
        """Add or update a vocabulary from files or a table. Returns its concepts."""
        from pandas import DataFrame

        from alignment.exchange import frames
        from alignment.thesaurus import importing
        from alignment.thesaurus.tables import writing

        with tempfile.TemporaryDirectory() as folder:
            if isinstance(data, DataFrame):
                files: Sequence[File] = [Path(folder, "DataFrame.csv")]
                writing.write_csv(Path(files[0]), frames.text_rows(data))
            else:
                files = [Path(data)] if isinstance(data, str | os.PathLike) else list(data)
            reading = importing.import_files(self._workspace.library, files, name, lang)
        warn(reading.warnings)
        vocabulary = reading.vocabulary
        rows = (
            (*frames.named(vocabulary, uri), " > ".join(map(vocabulary.label, vocabulary.path(uri))))
            for uri in vocabulary.concepts
        )
        return frames.frame(rows, "uri", "label", "path")
