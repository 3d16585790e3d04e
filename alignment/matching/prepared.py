"""Everything that is computed once for a release of a target, loaded from the cache when first needed."""

import contextlib
import hashlib
import shutil
from functools import cached_property
from pathlib import Path

from alignment.matching import arrays
from alignment.matching.encoding.encoder import Encoder, model_name
from alignment.matching.generators import notes, opinions
from alignment.matching.generators.base import Generator
from alignment.matching.generators.dictionary import Dictionary
from alignment.matching.generators.embeddings import Embeddings
from alignment.matching.generators.glosses import Glosses
from alignment.matching.generators.kinds import Kinds
from alignment.matching.generators.lexicon import Lexicon
from alignment.matching.generators.strings import Strings
from alignment.matching.language import dictionaries
from alignment.matching.language.lookup import Lookup
from alignment.matching.language.wordnets import Wordnets
from alignment.matching.target import bridge, index, senses, tree
from alignment.model.errors import AlignmentError
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files


class PreparedTarget:
    def __init__(self, target: Vocabulary, cache: Path) -> None:
        self._target, self._cache = target, cache
        # Without a release there is no telling when an index is stale, so the content stands in for it.
        release = target.release if len(target) > 1000 and target.release else repr(list(target.concepts.values()))
        self._folder = cache / "indexes" / f"{target.name}@{hashlib.sha256(release.encode()).hexdigest()[:12]}"
        self._lexicon: Lexicon | None = None
        self._has: object = None
        self._generators: list[Generator] = []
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

    def lexicon(self) -> Lexicon:
        """Made again when wordnets or dictionaries have come or changed. With neither, it translates nothing."""
        shelf = dictionaries.Dictionaries(dictionaries.folder_in(self._cache))
        has = self.has_wordnets, shelf.stamps
        if self._lexicon is None or has != self._has:
            self._lexicon, self._has = self.lexicon_from(self._cache / "wordnets" if has[0] else None, shelf), has
            self._generators = []
        return self._lexicon

    def lexicon_from(self, wordnets_folder: Path | None, shelf: dictionaries.Dictionaries) -> Lexicon:
        lookup = Lookup(wordnets := Wordnets(wordnets_folder), shelf)
        name = f"{wordnets.release}{shelf.stamp(self.bridged)}" + "-bridged" * bool(self.bridged)
        path = self._folder / f"bridge-{name}" if self.bridged else None
        english = bridge.Bridge(arrays.cached(path, lambda: bridge.build(lookup, self.labels)), self.labels)
        path = self._folder / f"senses-{name}"
        ties = arrays.cached(path, lambda: senses.build(wordnets, self.labels, self.tree, english))
        return Lexicon(lookup, english, ties, self.labels, self.tree, self.strings.cognates)

    @cached_property
    def bridged(self) -> list[str]:
        """The target's languages that are reached through English."""
        return bridge.languages(self.labels)

    def generators(self) -> list[Generator]:
        """All but those that need the embedding model or the workspace."""
        lexicon = self.lexicon()
        self._generators = self._generators or self.generators_with(lexicon)
        return list(self._generators)

    def generators_with(self, lexicon: Lexicon) -> list[Generator]:
        labels, tree = self.labels, self.tree
        return [
            self.strings,
            lexicon,
            Dictionary(lexicon, labels),
            Kinds(lexicon),
            Glosses(lexicon, labels, tree, self.strings.cognates),
            notes.Notes(lexicon, labels, self.notes),
            opinions.Opinions(tree, self.links),
        ]

    def notes(self, lang: str) -> arrays.Arrays:
        path = self._folder / f"notes-{files.plain_name(lang)}"
        return arrays.cached(path, lambda: notes.build(self._target, self.labels, self.tree, lang))

    def links(self) -> arrays.Arrays:
        return arrays.cached(self._folder / "links", lambda: opinions.build(self._target, self.tree))

    @property
    def encoder(self) -> Encoder:
        return Encoder(model_name(self._cache), self._cache)

    def embeddings(self, progress: Progress = silent, lexicon: Lexicon | None = None) -> Embeddings:
        encoder = self.encoder
        if self._embeddings is None or self._embeddings.encoder.name != encoder.name:
            self._embeddings = Embeddings(encoder, self.tree, self._folder / f"vectors-{encoder.key}", progress)
        self._embeddings.lexicon = lexicon or self.lexicon()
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
