"""The open parts of a workspace, which the API, the commands and the pages share."""

import os
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from alignment.matching.results import ResultsFile
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.terms import TermHistory
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.backups import BackedUpLog, Restored
from alignment.review.review import Review
from alignment.storage.paths import WorkspacePaths
from alignment.thesaurus import sample
from alignment.thesaurus.library import Library, check_name, default_cache

if TYPE_CHECKING:
    from alignment.matching.assist.glosses import GlossFile
    from alignment.matching.matcher import Matcher


class OpenWorkspace:
    """Keeps vocabularies, reviews and matchers in memory, and renews each when its files change."""

    def __init__(self, folder: Path | str | None = None, cache: Path | str | None = None) -> None:
        self.folder = Path(folder or os.environ.get("ALIGN_WORKSPACE") or ".").expanduser().resolve()
        self.paths = WorkspacePaths(self.folder)
        self.cache = Path(cache or default_cache()).expanduser().resolve()
        self.library = Library(self.paths.vocabularies, self.cache)
        self.log = BackedUpLog(self.paths.log)
        self._reviews: dict[tuple[str, str], Review] = {}
        self._matchers: dict[str, Matcher] = {}
        self._glosses: dict[str, GlossFile] = {}
        self._lock = threading.RLock()

    def vocabulary(self, name: str) -> Vocabulary:
        """A vocabulary by name. The sample joins the workspace when it is first asked for."""
        with self._lock:
            if name == sample.NAME and name not in self.library:
                self.library.save(sample.source())
        return self.library.get(name)

    def target_for(self, name: str, target: str = aat.NAME) -> Vocabulary:
        """Until the AAT is loaded, a few of its records stand in for it, for the sample alone."""
        if name == sample.NAME and target == aat.NAME and target not in self.library:
            return sample.target()
        if name == target:
            raise AlignmentError(f"“{name}” cannot be aligned to itself. Choose another target.")
        return self.vocabulary(target)

    def review(self, name: str, target: str = aat.NAME) -> Review:
        """The review of a vocabulary, up to date with the log."""
        with self._lock:
            source, other = self.vocabulary(name), self.target_for(name, target)
            review = self._reviews.get((name, target))
            if review is None or review.source is not source or review.target is not other:
                review = self._reviews[name, target] = self.review_of(source, other)
                return review
        review.refresh()
        return review

    def review_without_aat(self, name: str, target: str = aat.NAME) -> Review:
        """For remarks and undoing, which are logged in the review against the AAT but do not need it loaded."""
        if target != aat.NAME or target in self.library or name == sample.NAME:
            return self.review(name, target)
        return self.review_of(self.vocabulary(name), Vocabulary(target, {}))

    def opened(self, name: str, target: str) -> Review | None:
        """The review, if it is in memory already."""
        return self.review(name, target) if (name, target) in self._reviews else None

    def review_of(self, source: Vocabulary, target: Vocabulary) -> Review:
        """Read afresh and not kept. The vocabularies need not be the stored ones."""
        return Review(source, target, self.log, self.results_file(source.name, target.name), self.cache, self._history)

    def _history(self, vocabulary: Vocabulary) -> TermHistory:
        from alignment.thesaurus.updates import releases

        return releases.history(self.library, vocabulary)

    def restore(self) -> Restored:
        """Mend the log from its backups. Open reviews read it afresh."""
        with self._lock:
            self._reviews.clear()
            return self.log.restore()

    def matcher(self, target: Vocabulary) -> "Matcher":
        """What searches and ranks in a target. Its indexes and model load on first use."""
        from alignment.matching.matcher import Matcher

        with self._lock:
            if target.name not in self._matchers or self._matchers[target.name].target is not target:
                self._matchers[target.name] = Matcher(target, self.cache)
            return self._matchers[target.name]

    def glosses(self, name: str) -> "GlossFile":
        """What a language model said about a vocabulary's terms."""
        from alignment.matching.assist.glosses import GlossFile

        with self._lock:
            return self._glosses.setdefault(name, GlossFile(self.paths.glosses_of(check_name(name))))

    def results_file(self, name: str, target: str) -> ResultsFile:
        return ResultsFile(self.paths.candidates_of(check_name(name), check_name(target)))
