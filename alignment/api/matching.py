"""Setting up, ranking candidates and searching the target."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, several, warn
from alignment.model.errors import AlignmentError

if TYPE_CHECKING:
    from pandas import DataFrame


class Matching(Methods):
    def setup(self, *, aat: File | None = None, wordnets: File | None = None, embeddings: bool = True) -> None:
        """Download what is missing of the AAT and the wordnets, or take local copies, and build the indexes."""
        from alignment.matching import setup

        warn(setup.run(self._workspace.cache, aat, wordnets, embeddings=embeddings))

    def match(
        self, name: str, *, top: int = 10, within: Sequence[str] = (), embeddings: bool = True, target: str = AAT
    ) -> DataFrame:
        """Rank candidates and store them for the workbench. `within` names branches of the target to stay inside."""
        from alignment.exchange import candidates, frames
        from alignment.matching.options import MatchOptions

        if top < 1:
            raise AlignmentError("`top` is the number of candidates for each term. Give 1 or more.")
        warn(self._workspace.match(name, target, MatchOptions(top, several(within), embeddings=embeddings)).notices)
        rows = candidates.rows(self._workspace.review(name, target), top)
        return frames.frame(rows, *candidates.COLUMNS).astype({"rank": int, "confidence": float})

    def find_concepts(self, text: str, *, limit: int = 10, target: str = AAT) -> DataFrame:
        """Concepts of the target by words in any language, by id or by URI."""
        from alignment.exchange import frames

        vocabulary = self._workspace.vocabulary(target)
        uris = [each.target for each in self._workspace.matcher(vocabulary).search(text, limit)]
        rows = (
            (
                *frames.named(vocabulary, uri),
                vocabulary[uri].type,
                " > ".join(map(vocabulary.label, vocabulary.path(uri))),
            )
            for uri in uris
        )
        return frames.frame(rows, "uri", "label", "type", "path")
