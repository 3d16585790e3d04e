"""The one error family. Each message is written for the user and says what to do next."""

from pathlib import Path

from alignment.model.notice import Notice
from alignment.wording import Face


class AlignmentError(Exception):
    """A failure that the user can understand and mend; shown without a traceback."""

    def __init__(self, notice: Notice | str = "") -> None:
        """Plain text will do where the cure is the same on every face."""
        super().__init__(notice)
        self.notice = notice if isinstance(notice, Notice) else Notice.text(str(notice))

    def worded(self, face: Face) -> str:
        return self.notice.worded(face)

    def __str__(self) -> str:
        return self.worded("python")


class InputError(AlignmentError):
    """A file that cannot be read as it is."""

    def __init__(self, file: Path | str, cause: str, cure: Notice | str, place: str = "") -> None:
        self.file, self.cause, self.cure, self.place = file, cause, cure, place
        where = f"{file}, {place}" if place else str(file)
        super().__init__(Notice("bad-input", where=where, cause=cause.rstrip("."), cure=cure))


class NotFoundError(AlignmentError):
    """A vocabulary, concept or decision that does not exist."""


class AmbiguousError(AlignmentError):
    """A label or id that fits several concepts."""


class StorageError(AlignmentError):
    """The workspace or cache cannot be read or written."""


class DamagedError(StorageError):
    """A stored file whose content is not what was written."""


class DamagedLogError(DamagedError):
    """The decision log is damaged or gone, which its backups can mend."""


class Cancelled(AlignmentError):
    """Raised by a progress callback to stop long work."""
