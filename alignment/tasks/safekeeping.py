"""Looking after the decision log: restoring it from its backups, and handing out a copy."""

from alignment.review.history.backups import Restored
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus.updates import releases


def restore(workspace: OpenWorkspace) -> Restored:
    """Mend damaged vocabularies from their previous releases, and the log from its backups."""
    library, notices = workspace.library, []
    for name in filter(library.is_damaged, library.names()):
        found, notice = releases.recovered(library, name)
        notices.append(notice)
        if found is not None:
            library.save(found)
    done = (
        Restored()
        if notices and not workspace.log.path.exists() and not workspace.log.backups()
        else workspace.restore()
    )
    done.notices += notices
    return done


def log_copy(workspace: OpenWorkspace) -> bytes:
    """The log as a file that a colleague can merge."""
    return workspace.log.as_bytes()
