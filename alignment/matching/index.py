"""A target's labels, indexed by word. An entry is one set of words of one record in one language."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel
from scipy import sparse

from alignment.matching import arrays
from alignment.matching.query import content_words
from alignment.matching.text import fold, skeleton, split_qualifier, stem
from alignment.model.concept import Label, primary_language

# Loading a language's dictionary takes about a second, too long for a handful of labels in a large target.
_SHARE_TO_LEMMATISE = 0.002


def build(records: Iterable[Sequence[Label]]) -> dict[str, np.ndarray]:
    records = list(records)
    counts = Counter(primary_language(label.lang) for labels in records for label in labels)
    lemmatised = {lang for lang, count in counts.items() if count > _SHARE_TO_LEMMATISE * counts.total()} | {"en"}
    languages: dict[str, int] = {}
    words: dict[tuple[str, str], int] = {}
    rows, members, texts, skeletons = [], [], [], []
    for record, labels in enumerate(records):
        seen = set()
        for label in sorted(labels, key=lambda each: (each.kind != "pref", "," in each.text)):
            lang = primary_language(label.lang)
            written = content_words(split_qualifier(label.text)[0], lang)
            stems = [stem(word, lang) if lang in lemmatised else fold(word) for word in written]
            key = frozenset(words.setdefault((lang, each), len(words)) for each in stems)
            if key and key not in seen:
                seen.add(key)
                rows.append((record, languages.setdefault(lang, len(languages)), label.kind == "pref", len(key)))
                members.extend(key)
                texts.append(" ".join(label.text.split()))
                skeletons.append("".join(map(skeleton, stems)))
    table = np.array(rows, np.int32).reshape(-1, 4)
    columns = np.array(members, np.int32)
    rarity = np.log(2 + len(table) / np.maximum(np.bincount(columns, minlength=len(words)), 1))
    shares = sparse.csr_array((rarity[columns], columns, np.r_[0, np.cumsum(table[:, 3])]), (len(table), len(words)))
    return {
        "table": table,
        "languages": arrays.pack(languages),
        "words": arrays.pack(f"{lang}:{word}" for lang, word in words),
        "word_skeletons": arrays.pack(skeleton(word) for _, word in words),
        "rarity": rarity.astype(np.float32),
        "texts": arrays.pack(texts),
        "skeletons": arrays.pack(skeletons),
        **arrays.parts("postings", arrays.scale_rows(shares, shares.sum(axis=1)).T.tocsr()),
    }


class LabelIndex:
    def __init__(self, stored: arrays.Arrays) -> None:
        self.record, self.language, self.preferred, self.length = stored["table"].T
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
    def similar_words(self) -> "Spellings":
        return Spellings(arrays.unpack(self._stored["word_skeletons"]))

    @cached_property
    def similar_labels(self) -> "Spellings":
        return Spellings(arrays.unpack(self._stored["skeletons"]))


class Spellings:
    """Finds skeletons that are nearly alike. Only those with the same first letter are compared."""

    def __init__(self, skeletons: Sequence[str]) -> None:
        groups = defaultdict(list)
        for position, each in enumerate(skeletons):
            groups[each[:1]].append(position)
        self._groups = {first: (np.array(ids), [skeletons[each] for each in ids]) for first, ids in groups.items()}

    def near(self, skeletons: Iterable[str], floor: float, limit: int) -> dict[str, list[tuple[int, float]]]:
        """For each skeleton, the positions of the most similar ones, with their similarity."""
        groups = defaultdict(list)
        for each in set(skeletons):
            if each and each[0] in self._groups:
                groups[each[0]].append(each)
        found = defaultdict(list)
        for first, wanted in groups.items():
            ids, choices = self._groups[first]
            for start in range(0, len(wanted), 256):
                part = wanted[start : start + 256]
                scores = process.cdist(part, choices, scorer=Indel.normalized_similarity, score_cutoff=floor)
                for each, row in zip(part, scores, strict=True):
                    hits = np.flatnonzero(row > 0)
                    best = hits[np.argsort(-row[hits], kind="stable")[:limit]]
                    found[each] = list(zip(ids[best].tolist(), row[best].tolist(), strict=True))
        return found
