"""A target's labels, indexed by word. An entry is one set of words of one record in one language."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.language.spellings import Spellings
from alignment.matching.language.text import fold, skeletons, split_qualifier, stem
from alignment.matching.query import content_words, phrase
from alignment.model.concept import Label, primary_language

# Loading a language's dictionary takes about a second, too long for a handful of labels in a large target.
_SHARE_TO_LEMMATISE = 0.002


def build(records: Iterable[Sequence[Label]]) -> dict[str, np.ndarray]:
    records = list(records)
    counts = Counter(primary_language(label.lang) for labels in records for label in labels)
    lemmatised = {lang for lang, count in counts.items() if count > _SHARE_TO_LEMMATISE * counts.total()} | {"en"}
    languages: dict[str, int] = {}
    words: dict[tuple[str, str], int] = {}
    members: list[int] = []
    rows, texts, spelled = [], [], []
    for record, labels in enumerate(records):
        seen = set()
        for label in sorted(labels, key=lambda each: (each.kind != "pref", "," in each.text)):
            lang = primary_language(label.lang)
            written = phrase(split_qualifier(label.text)[0], lang)
            stems = [stem(word, lang) if lang in lemmatised else fold(word) for word in written.words]
            key = frozenset(words.setdefault((lang, each), len(words)) for each in stems)
            if key and key not in seen:
                seen.add(key)
                language, head = languages.setdefault(lang, len(languages)), words[lang, stems[written.head]]
                rows.append((record, language, label.kind == "pref", len(key), head))
                members.extend(key)
                texts.append(" ".join(label.text.split()))
                spelled.append([words[lang, each] for each in stems])
    table = np.array(rows, np.int32).reshape(-1, 5)
    shapes = skeletons([word for _, word in words])
    columns = np.array(members, np.int32)
    rarity = np.log(2 + len(table) / np.maximum(np.bincount(columns, minlength=len(words)), 1))
    shares = sparse.csr_array((rarity[columns], columns, np.r_[0, np.cumsum(table[:, 3])]), (len(table), len(words)))
    return {
        "table": table,
        "languages": arrays.pack(languages),
        "words": arrays.pack(f"{lang}:{word}" for lang, word in words),
        "word_skeletons": arrays.pack(shapes),
        "rarity": rarity.astype(np.float32),
        "texts": arrays.pack(texts),
        "skeletons": arrays.pack("".join(shapes[word] for word in each) for each in spelled),
        **arrays.parts("postings", arrays.scale_rows(shares, shares.sum(axis=1)).T.tocsr()),
    }


class LabelIndex:
    def __init__(self, stored: arrays.Arrays) -> None:
        self.record, self.language, self.preferred, self.length, self.head = stored["table"].T
        self.languages = arrays.unpack(stored["languages"])
        self.words = arrays.unpack(stored["words"])  # as "en:belt"
        self.word_ids = {word: position for position, word in enumerate(self.words)}
        self.rarity = stored["rarity"]
        self.texts = arrays.unpack(stored["texts"])
        # For each word, the entries that hold it and its share of each; rare words count for more.
        self.postings = arrays.whole("postings", stored)
        self._stored = stored

    def __len__(self) -> int:
        return len(self.texts)

    def word(self, lang: str, stemmed: str) -> int | None:
        return self.word_ids.get(f"{lang}:{stemmed}")

    def is_in(self, lang: str, entries: np.ndarray) -> np.ndarray:
        return self.language[entries] == (self.languages.index(lang) if lang in self.languages else -1)

    def named(self, text: str, lang: str) -> list[int]:
        """Entries with just the words of a text."""
        words = {self.word(lang, stem(word, lang)) for word in content_words(text, lang)}
        found = None
        for word in words:
            if word is None:
                return []
            entries = self.postings.indices[self.postings.indptr[word] : self.postings.indptr[word + 1]]
            entries = entries[self.length[entries] == len(words)]
            found = set(entries.tolist()) if found is None else found.intersection(entries.tolist())
        return sorted(found or ())

    def describe(self, entry: int) -> str:
        lang = self.languages[self.language[entry]]
        return f"“{self.texts[entry]}” ({lang})" if lang else f"“{self.texts[entry]}”"

    @cached_property
    def similar_words(self) -> Spellings:
        return Spellings(arrays.unpack(self._stored["word_skeletons"]))

    @cached_property
    def similar_labels(self) -> Spellings:
        return Spellings(arrays.unpack(self._stored["skeletons"]))
