"""Ranking candidates and searching the target."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, several, warn

if TYPE_CHECKING:
    from pandas import DataFrame


class Matching(Methods):
    def match(
        self,
        name: str,
        *,
        top: int = 10,
        within: Sequence[str] = (),
        embeddings: bool = True,
        target: str = AAT,
        languages: Sequence[str] = (),
        glossaries: Sequence[File] = (),
    ) -> DataFrame:
        """Rank candidates and store them for the workbench. `within` names branches of the target to stay inside."""
        from alignment.exchange import candidates, frames
        from alignment.matching.options import MatchOptions
        from alignment.tasks import matching

        tables = (glossaries,) if isinstance(glossaries, str | Path) else glossaries
        options = MatchOptions(top, several(within), several(languages), tuple(map(str, tables)), embeddings)
        matched = matching.match(self._workspace, name, target, options)
        warn(matched.notices)
        rows = candidates.rows(matched.review, top)
        return frames.frame(rows, *candidates.COLUMNS).astype({"rank": int, "confidence": float})

    def find_concepts(self, text: str, *, limit: int = 10, target: str = AAT) -> DataFrame:
        """Concepts of the target by words in any language, by id or by URI."""
        from alignment.exchange import frames
        from alignment.tasks import matching

        vocabulary = self._workspace.vocabulary(target)
        uris = [each.target for each in matching.search(self._workspace, vocabulary, text, limit)]
        rows = (
            (
                *frames.named(vocabulary, uri),
                vocabulary[uri].type,
                " > ".join(map(vocabulary.label, vocabulary.path(uri))),
            )
            for uri in uris
        )
        return frames.frame(rows, "uri", "label", "type", "path")
