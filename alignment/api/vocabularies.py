"""A vocabulary's settings, faults and publication."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import File, Methods, choice, warn

if TYPE_CHECKING:
    from pandas import DataFrame


class Vocabularies(Methods):
    def settings(self, name: str, **changes: str) -> dict[str, str]:
        """A vocabulary's `base_uri`, `title`, `licence` and `publisher`, after any changes."""
        from alignment.thesaurus import settings

        vocabulary, known = self._workspace.vocabulary(name), ("base_uri", *settings.PROPERTIES)
        for key in changes:
            choice(known, key)
        if changes:
            vocabulary = settings.change(self._workspace.library, name, **changes)
        return {key: getattr(vocabulary.settings, key) for key in known}

    def check(self, name: str) -> DataFrame:
        """Faults in the vocabulary itself."""
        from alignment.exchange import frames
        from alignment.thesaurus import checking

        vocabulary = self._workspace.vocabulary(name)
        rows = (
            (each.severity, each.check, vocabulary.public_uri(each.uri), each.place, each.message)
            for each in checking.check(vocabulary)
        )
        return frames.frame(rows, "severity", "check", "uri", "place", "message")

    def publish(self, name: str, out: File) -> None:
        """Write the vocabulary itself. The extension picks the format."""
        from alignment.thesaurus import publishing

        warn(publishing.publish(self._workspace.vocabulary(name), Path(out)))
