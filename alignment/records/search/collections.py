"""A workspace's collections. A record keeps its terms as written, so every later decision counts at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import orjson

from alignment.model.errors import AlignmentError, DamagedError, NotFoundError
from alignment.model.notice import Notice
from alignment.records.terms import Term
from alignment.storage import files
from alignment.storage.paths import WorkspacePaths
from alignment.thesaurus.library import check_name

FORMAT, VERSION = "alignment collection", 1
_CURE = "Add the collection again from its files, or remove it."


class Item(NamedTuple):
    id: str
    title: str
    terms: Sequence[int]  # positions in the collection's terms


@dataclass(frozen=True, eq=False)
class Collection:
    name: str
    kind: str  # "table", or the rules that read it
    vocabularies: tuple[str, ...]  # where its terms are looked up; none for all
    language: str
    terms: list[Term]
    items: list[Item]


def gathered(records: Iterable[tuple[str, str, Iterable[Term]]]) -> tuple[list[Term], list[Item]]:
    """Records with one id are one record, with the terms of them all."""
    numbers: dict[Term, int] = {}
    items: dict[str, Item] = {}
    for name, title, terms in records:
        before = items.get(name, Item(name, "", ()))
        own = (numbers.setdefault(term, len(numbers)) for term in terms)
        items[name] = Item(name, before.title or title, list(dict.fromkeys([*before.terms, *own])))
    return list(numbers), list(items.values())


class CollectionStore:
    def __init__(self, workspace: Path) -> None:
        self.folder = WorkspacePaths(workspace).collections

    def path(self, name: str) -> Path:
        return self.folder / f"{check_name(name, 'a collection')}.jsonl"

    def names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("[!.]*.jsonl"))

    def check_new(self, name: str) -> None:
        """On Windows and macOS, names that differ only in case would share their file."""
        self.path(name)
        for other in self.names():
            if other != name and other.casefold() == name.casefold():
                raise AlignmentError(f"The workspace already has “{other}”. Use that spelling, or another name.")

    def require(self, name: str) -> Path:
        if name not in self.names():
            known = Notice("collections-known", names=self.names()) if self.names() else Notice("no-collections")
            raise NotFoundError(Notice("unknown-collection", name=name, known=known))
        return self.path(name)

    def save(self, collection: Collection) -> None:
        self.check_new(collection.name)
        header = {
            "count": len(collection.items),
            "kind": collection.kind,
            "vocabularies": collection.vocabularies,
            "language": collection.language,
            "terms": list(map(tuple, collection.terms)),
        }
        lines = (orjson.dumps(tuple(item)) for item in collection.items)
        files.write_lines(self.path(collection.name), FORMAT, VERSION, header, lines)

    def load(self, name: str) -> Collection:
        path = self.require(name)
        header, lines = files.read_lines(path, FORMAT, VERSION, _CURE)
        items: list[Item] = []
        try:
            terms = [Term(*map(str, each)) for each in header["terms"]]
            known = set(range(len(terms)))
            for line in lines:
                item = Item(*orjson.loads(line))
                if not known.issuperset(item.terms):
                    raise ValueError("an unknown term")
                items.append(item)
            if len(items) != header["count"]:
                raise ValueError("records are missing")
            return Collection(name, header["kind"], tuple(header["vocabularies"]), header["language"], terms, items)
        except (ValueError, KeyError, TypeError) as error:
            raise DamagedError(f"{path}, line {len(items) + 2}: the file is damaged. {_CURE}") from error

    def remove(self, name: str) -> None:
        self.require(name).unlink()
