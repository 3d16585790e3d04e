"""Looking after the decision log: restoring it from its backups, and handing out a copy."""

from alignment.review.history.backups import Restored
from alignment.review.open_workspace import OpenWorkspace


def restore(workspace: OpenWorkspace) -> Restored:
    return workspace.restore()


def log_copy(workspace: OpenWorkspace) -> bytes:
    """The log as a file that a colleague can merge."""
    return workspace.log.as_bytes()
