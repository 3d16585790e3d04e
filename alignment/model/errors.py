"""The one error family. Each message is written for the user and says what to do next."""

from pathlib import Path


class AlignmentError(Exception):
    """A failure that the user can understand and mend; shown without a traceback."""


class InputError(AlignmentError):
    """A file that cannot be read as it is."""

    def __init__(self, file: Path | str, cause: str, cure: str, place: str = "") -> None:
        self.file, self.cause, self.cure, self.place = file, cause, cure, place
        where = f"{file}, {place}" if place else str(file)
        super().__init__(f"{where}: {cause.rstrip('.')}. {cure}")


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
