"""Everything that is computed once for a release of a target, loaded from the cache when first needed."""

import contextlib
import hashlib
import shutil
from functools import cached_property
from pathlib import Path

from alignment.matching import arrays
from alignment.matching.encoding.encoder import Encoder, model_name
from alignment.matching.generators.embeddings import Embeddings
from alignment.matching.generators.lexicon import Lexicon
from alignment.matching.generators.strings import Strings
from alignment.matching.language.wordnets import Wordnets
from alignment.matching.target import index, senses, tree
from alignment.model.errors import AlignmentError
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary


class PreparedTarget:
    def __init__(self, target: Vocabulary, cache: Path) -> None:
        self._target, self._cache = target, cache
        # Without a release there is no telling when an index is stale, so the content stands in for it.
        release = target.release if len(target) > 1000 and target.release else repr(list(target.concepts.values()))
        self._folder = cache / "indexes" / f"{target.name}@{hashlib.sha256(release.encode()).hexdigest()[:12]}"
        self._lexicon: Lexicon | None = None
        self._embeddings: Embeddings | None = None

    @cached_property
    def labels(self) -> index.LabelIndex:
        def build() -> arrays.Arrays:
            records = [self._target[uri].labels for uri in tree.current(self._target)]
            if not records:
                raise AlignmentError(f"{self._target.name} has no labelled concept to match against.")
            return index.build(records)

        return index.LabelIndex(arrays.cached(self._folder / "labels", build))

    @cached_property
    def tree(self) -> tree.Tree:
        return tree.Tree(arrays.cached(self._folder / "tree", lambda: tree.build(self._target, self.labels)))

    @cached_property
    def strings(self) -> Strings:
        return Strings(self.labels, self.tree)

    @property
    def has_wordnets(self) -> bool:
        return Wordnets.are_in(self._cache / "wordnets")

    def lexicon(self) -> Lexicon | None:
        if self._lexicon is None and self.has_wordnets:
            wordnets = Wordnets(self._cache / "wordnets")
            path = self._folder / f"senses-{wordnets.release}"
            ties = arrays.cached(path, lambda: senses.build(wordnets, self.labels, self.tree))
            self._lexicon = Lexicon(wordnets, ties, self.labels, self.tree, self.strings.cognates)
        return self._lexicon

    @property
    def encoder(self) -> Encoder:
        return Encoder(model_name(self._cache), self._cache)

    def embeddings(self, progress: Progress = silent) -> Embeddings:
        encoder = self.encoder
        if self._embeddings is None or self._embeddings.encoder.name != encoder.name:
            self._embeddings = Embeddings(encoder, self.tree, self._folder / f"vectors-{encoder.key}", progress)
        self._embeddings.lexicon = self.lexicon()
        return self._embeddings

    @property
    def vectors_ready(self) -> bool:
        """Whether embeddings can be had without minutes of encoding."""
        return len(self._target) < 2000 or any(self._folder.glob(f"v{arrays.VERSION}-vectors-{self.encoder.key}.*"))

    def drop_other_releases(self) -> None:
        for folder in self._folder.parent.iterdir():
            if folder != self._folder and folder.name.rpartition("@")[0] == self._target.name:
                with contextlib.suppress(OSError):
                    shutil.rmtree(folder)
