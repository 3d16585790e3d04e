"""Read Princeton WordNet and the wordnets of other languages from NLTK's three packages."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import langcodes
import numpy as np

from alignment.matching import arrays
from alignment.matching.language.spellings import Spellings
from alignment.matching.language.text import fold, skeletons, tokens
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.storage import limits, zips

PACKAGES = {"wordnet.zip": "wordnet/data.noun", "omw-1.4.zip": "/wn-data-", "extended_omw.zip": "/wn-wikt-"}
# Tried for typed text whose language nobody gave.
COMMON_LANGUAGES = ("de", "es", "fr", "it", "nl", "pt", "la", "pl", "sv", "da", "fi", "cs", "hu", "tr", "ro")
_SCRIPTS = {
    "GREEK": ("el",),
    "CYRILLIC": ("ru", "bg", "uk"),
    "ARABIC": ("ar", "fa"),
    "HEBREW": ("he",),
    "CJK": ("zh", "ja"),
    "HIRAGANA": ("ja",),
    "KATAKANA": ("ja",),
    "HANGUL": ("ko",),
    "THAI": ("th",),
}
_WORD_LIST = re.compile(r"wn-(?:data|wikt)-([a-z]{3})\.tab$")
# Wordnets name these languages by another member of their family of tags.
_ALIASES = {"nb": "no", "nn": "no", "als": "sq", "sh": "hr", "sr": "hr", "bs": "hr", "zsm": "ms", "cmn": "zh"}
_CURE = Notice("wordnets-again")


def check(path: Path) -> None:
    with zips.opened(path, _CURE) as archive:
        if not any(PACKAGES[path.name] in name for name in archive.namelist()):
            raise InputError(path, "this zip file is not the wordnet package of that name", _CURE)
        limits.DOWNLOAD_SIZE.check(sum(each.file_size for each in archive.infolist()), path)
    zips.check(path, _CURE)


def languages_of_script(text: str) -> tuple[str, ...]:
    """The likely languages of a text that is not in Latin letters."""
    letter = next(filter(str.isalpha, text), "a")
    return _SCRIPTS.get(unicodedata.name(letter, "").partition(" ")[0], ())


def key(text: str) -> str:
    if text.isascii() and text.replace(" ", "").isalpha():
        return " ".join(text.lower().split())
    return " ".join(tokens(fold(text)))


class Words:
    """One language's words, each with its synsets and how many wordnets give each."""

    def __init__(self, stored: arrays.Arrays) -> None:
        self.sorted = arrays.unpack(stored["words"])
        self._senses = arrays.whole("senses", stored)
        self._skeletons = stored["skeletons"]

    @cached_property
    def spellings(self) -> Spellings:
        return Spellings(arrays.unpack(self._skeletons))

    def __contains__(self, word: str) -> bool:
        position = bisect_left(self.sorted, word)
        return position < len(self.sorted) and self.sorted[position] == word

    def senses(self, word: str) -> dict[int, float]:
        if word not in self:
            return {}
        return arrays.row(self._senses, bisect_left(self.sorted, word))

    def starting(self, prefix: str) -> list[str]:
        return self.sorted[bisect_left(self.sorted, prefix) : bisect_left(self.sorted, prefix + "\uffff")]


class Wordnets:
    """Synsets are positions. A language is read from the packages when it is first needed, then cached.

    Without a folder there are no synsets and no words, and whatever builds on them finds nothing.
    """

    def __init__(self, folder: Path | None) -> None:
        self._folder, self._absent = folder or Path(), folder is None
        self.release = "-".join(str((folder / name).stat().st_size) for name in PACKAGES) if folder else "none"
        self._stored = arrays.cached(folder and folder / f"synsets-{self.release}", self._read_synsets)
        self._english = arrays.unpack(self._stored["english"])
        self._affinity = arrays.whole("affinity", self._stored)
        self.hypernyms = arrays.whole("hypernyms", self._stored)
        self.is_noun = self._stored["is_noun"]
        self._words: dict[str, Words] = {}

    @staticmethod
    def are_in(folder: Path) -> bool:
        return all((folder / name).is_file() for name in PACKAGES)

    def __len__(self) -> int:
        return len(self._english)

    def english(self, synset: int) -> list[tuple[str, float]]:
        """A synset's English words, each with how usual this sense is for it."""
        affinity = self._affinity.data[self._affinity.indptr[synset] : self._affinity.indptr[synset + 1]]
        return list(zip(self._english[synset].split("\t"), affinity.tolist(), strict=True))

    def above(self, synset: int) -> list[int]:
        return self.hypernyms.indices[self.hypernyms.indptr[synset] : self.hypernyms.indptr[synset + 1]].tolist()

    def glosses(self) -> list[str]:
        return arrays.unpack(self._stored["glosses"])

    def words(self, lang: str) -> Words:
        lang = _ALIASES.get(lang, lang)
        if lang not in self._words:
            listed = not self._absent and (lang == "en" or lang in self._lists)
            path = self._folder / f"{lang}-{self.release}" if listed else None
            self._words[lang] = Words(arrays.cached(path, lambda: self._read_words(lang)))
        return self._words[lang]

    @cached_property
    def _lists(self) -> dict[str, list[tuple[str, str]]]:
        lists = defaultdict(list)
        for package in () if self._absent else list(PACKAGES)[1:]:
            with zips.opened(self._folder / package, _CURE) as archive:
                for name in archive.namelist():
                    if found := _WORD_LIST.search(name):
                        lang = _ALIASES.get(found[1]) or langcodes.standardize_tag(found[1], macro=True).split("-")[0]
                        lists[_ALIASES.get(lang, lang)].append((package, name))
        return dict(lists)

    def _lines(self, package: str, name: str) -> Iterator[str]:
        path = self._folder / package
        with zips.opened(path, _CURE) as archive:
            if name not in archive.namelist():
                raise InputError(path, "the zip file is damaged", _CURE, name)
            text = archive.read(name).decode("utf-8", "replace")
        return (line for line in text.split("\n") if line and line[0] not in " #")

    def _read_words(self, lang: str) -> arrays.Arrays:
        senses: dict[str, dict[int, float]] = defaultdict(dict)
        if lang == "en":
            for synset in range(len(self)):
                for word, affinity in self.english(synset):
                    senses[key(word)][synset] = affinity
        elif lang in self._lists:
            position = {name: number for number, name in enumerate(arrays.unpack(self._stored["ids"]))}
            for package, name in self._lists[lang]:
                for line in self._lines(package, name):
                    fields = line.split("\t")
                    if len(fields) > 2 and fields[1].endswith("lemma"):
                        known = position.get(fields[0].replace("-s", "-a"))
                        if known is not None and (word := key(fields[2])):
                            senses[word][known] = senses[word].get(known, 0) + 1
        words = sorted(senses)
        matrix = arrays.from_rows([senses[word] for word in words], len(self))
        shapes = skeletons(["" if " " in word else word for word in words])
        return {"words": arrays.pack(words), "skeletons": arrays.pack(shapes), **arrays.parts("senses", matrix)}

    def _read_synsets(self) -> arrays.Arrays:
        ids, english, glosses, affinities, above = [], [], [], [], []
        for name, pos in () if self._absent else (("noun", "n"), ("adj", "a"), ("verb", "v")):
            order = {}  # a word's synsets, the commonest first
            for line in self._lines("wordnet.zip", f"wordnet/index.{name}"):
                fields = line.split()
                order[fields[0]] = fields[-int(fields[2]) :]
            for line in self._lines("wordnet.zip", f"wordnet/data.{name}"):
                data, _, gloss = line.partition(" | ")
                fields = data.split()
                end = 4 + 2 * int(fields[3], 16)
                words = [word.partition("(")[0] for word in fields[4:end:2]]
                ids.append(f"{fields[0]}-{pos}")
                english.append("\t".join(words).replace("_", " "))
                glosses.append(gloss.partition('"')[0].strip())
                rarer = (order[word.lower()].index(fields[0]) for word in words)
                affinities.append({i: 1 / (1 + 0.4 * rank) / (1 + 0.1 * i) for i, rank in enumerate(rarer)})
                above.append([f"{fields[i + 1]}-{pos}" for i in range(end + 1, len(fields), 4) if fields[i][0] == "@"])
        position = {name: number for number, name in enumerate(ids)}
        hypernyms = [{position[each]: 1.0 for each in row if each in position} for row in above]
        return {
            "ids": arrays.pack(ids),
            "english": arrays.pack(english),
            "glosses": arrays.pack(glosses),
            "is_noun": np.array([name.endswith("n") for name in ids], bool),
            **arrays.parts("affinity", arrays.from_rows(affinities, max(map(len, affinities), default=0))),
            **arrays.parts("hypernyms", arrays.from_rows(hypernyms, len(ids))),
        }
