"""Users' files as a vocabulary."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from alignment.model.vocabulary import Notice, Vocabulary
from alignment.thesaurus.library import Library, check_name
from alignment.thesaurus.rdf import reading


@dataclass(frozen=True)
class Reading:
    vocabulary: Vocabulary

    @property
    def warnings(self) -> list[str]:
        return [str(notice) for notice in self.vocabulary.notices]


def read(files: Sequence[Path | str], name: str, lang: str = "") -> Reading:
    notices: list[Notice] = []
    vocabulary = reading.read([Path(each) for each in files], check_name(name), notices)
    return Reading(replace(vocabulary, notices=tuple(notices)))


def import_files(library: Library, files: Sequence[Path | str], name: str, lang: str = "") -> Reading:
    return Reading(library.save(read(files, name, lang).vocabulary))
