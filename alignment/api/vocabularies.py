"""A vocabulary's settings, faults and publication."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from alignment.api.common import AAT, File, Methods, choice, warn

if TYPE_CHECKING:
    from pandas import DataFrame


class Vocabularies(Methods):
    def settings(self, name: str, **changes: str) -> dict[str, str]:
        """Its `base_uri`, `title`, `licence` and `publisher`, and its `facet` if it has one, after changes."""
        from alignment.tasks import vocabularies

        for key in changes:
            choice(vocabularies.SETTINGS, key)
        now = vocabularies.settings(self._workspace, name, **changes)
        warn(now.notices)
        values = {key: getattr(now.vocabulary.settings, key) for key in vocabularies.SETTINGS}
        return {key: value for key, value in values.items() if value or key != "facet"}

    def check(self, name: str, *, repair: bool = False) -> DataFrame:
        """Faults in the vocabulary itself. With `repair`, the safe repairs are made first."""
        from alignment.exchange import frames
        from alignment.tasks import vocabularies

        checked = (vocabularies.repair if repair else vocabularies.check)(self._workspace, name)
        rows = (
            (each.severity, each.check, checked.vocabulary.public_uri(each.uri), each.place, each.message)
            for each in checked.faults
        )
        return frames.frame(rows, "severity", "check", "uri", "place", "message")

    def publish(self, name: str, out: File, *, mappings: bool = False, target: str = AAT) -> None:
        """Write the vocabulary itself, with its accepted mappings if asked. The extension picks the format."""
        from alignment.tasks import vocabularies

        warn(vocabularies.publish(self._workspace, name, Path(out), mappings, target).notices)
