"""Looking after the workspace: merging a copy, and restoring the log."""

from pathlib import Path

from alignment.api.common import File, Methods, warn


class Upkeep(Methods):
    def merge(self, other: File) -> int:
        """Take in a copy that was reviewed apart: its folder, or its log. Returns the number of entries added."""
        from alignment.tasks.merging import merge

        done = merge(self._workspace, Path(other))
        warn(done.notices)
        return done.added

    def restore(self) -> int:
        """Rebuild a damaged or missing decision log from its backups. Returns the number of entries in it."""
        from alignment.tasks.safekeeping import restore

        done = restore(self._workspace)
        warn(done.notices)
        return done.entries
