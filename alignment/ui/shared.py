"""What all visitors of one server share."""

import hashlib
from functools import cache

from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import access
from alignment.ui.jobs.background import Jobs


@cache
def workspace() -> OpenWorkspace:
    return OpenWorkspace()


@cache
def jobs() -> Jobs:
    return Jobs(workspace().folder, workspace().cache)


@cache
def profiles() -> access.Profiles:
    return access.profiles(workspace())


def workspace_id() -> str:
    """Tells workspaces apart in what a browser stores, as several may be served at one address in turn."""
    return hashlib.sha256(str(workspace().folder).encode()).hexdigest()[:12]
