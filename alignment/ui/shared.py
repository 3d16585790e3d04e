"""What all visitors of one server share."""

import hashlib
from functools import cache

from alignment.review.open_workspace import Desk
from alignment.ui.access.profiles import Profiles
from alignment.ui.jobs.background import Jobs


@cache
def desk() -> Desk:
    return Desk()


@cache
def jobs() -> Jobs:
    return Jobs(desk().folder, desk().cache)


@cache
def profiles() -> Profiles:
    return Profiles(desk().folder / "reviews" / "reviewers")


def workspace_id() -> str:
    """Tells workspaces apart in what a browser stores, as several may be served at one address in turn."""
    return hashlib.sha256(str(desk().folder).encode()).hexdigest()[:12]
