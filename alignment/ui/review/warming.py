"""Indexes that take seconds to build are built after the first term is shown, and before anyone waits for them."""

import contextlib
import gc
import threading
from itertools import islice

from alignment.model.errors import AlignmentError
from alignment.review.findings.strays import neighbourhood
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.ui import shared

_DELAY_SECONDS = 0.5


def warm_soon(review: Review) -> None:
    """Once for each review, in the background."""
    review.view(_timer)


def prepare_warnings(review: Review) -> None:
    """Call this before taking the review's lock, which would otherwise hold up every reviewer while it works."""
    atlas = neighbourhood(review).atlas
    for uri in islice(review.target.concepts, 1):
        atlas.namesakes(uri)
        atlas.weight(uri)


def _timer(review: Review) -> threading.Timer:
    timer = threading.Timer(_DELAY_SECONDS, _warm, (review,))
    timer.daemon = True
    timer.start()
    return timer


def _warm(review: Review) -> None:
    prepare_warnings(review)
    with contextlib.suppress(AlignmentError):  # a real search reports it
        matching.search(shared.workspace(), review.target, "weighing")
    # These objects stay for long. Left to the collector, each of its full rounds would be a pause for everyone.
    if gc.get_freeze_count():
        gc.unfreeze()
        gc.collect()  # reviews that a new import has replaced
    gc.freeze()
