"""Which of two copies' decisions on one term came last, also where a computer's clock was once wrong.

An entry's place in the log is never before those that it knew, so one clock that ran ahead pushes all later entries
of that copy into the future. The time that each entry states is then the better witness.
"""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from heapq import merge

from alignment.model.decision import Decision, now

_TOLERANCE = timedelta(minutes=10)
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


def by_the_clock(ours: Sequence[Decision], theirs: Sequence[Decision]) -> tuple[list[Decision], bool]:
    """Both copies' entries by when they were made, each copy's in its own order; and whether every time is credible."""
    (one, sure), (other, also_sure) = _timed(ours), _timed(theirs)
    return [entry for _, _, entry in merge(one, other)], sure and also_sure


def _timed(entries: Sequence[Decision]) -> tuple[list[tuple[datetime, str, Decision]], bool]:
    """A time in the future, or before that of an earlier entry, counts as the last credible one."""
    timed, latest, credible = [], _LONG_AGO, True
    for entry in entries:
        # A loaded decision states when it was first made, not when it was taken in.
        made = datetime.fromtimestamp(entry.recorded / 1e6, UTC) if entry.origin.kind == "import" else entry.time
        if made > now() + _TOLERANCE or made + _TOLERANCE < latest:
            credible = False
        else:
            latest = max(latest, made)
        timed.append((latest, entry.id, entry))
    return timed, credible
