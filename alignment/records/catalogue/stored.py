"""What a vocabulary keeps of the catalogue that it came from: how it was read, and a few rows for each term."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache
from pathlib import Path

import orjson

from alignment.model.errors import DamagedError
from alignment.storage import files
from alignment.thesaurus.library import Library

FORMAT, VERSION = "alignment catalogue", 1
_CURE = "Delete it, then import the catalogue again and name its column of terms. Decisions are kept."

Example = Sequence[tuple[str, str]]  # some cells of one row, under their headers


@dataclass(frozen=True)
class CatalogueRecipe:
    columns: tuple[str, ...]  # those of the terms
    marks: tuple[str, ...]  # between the values in one cell
    shown: tuple[str, ...]  # the columns of the example rows, if the user chose them
    encoding: str  # if the user stated one


def save(library: Library, name: str, origin: CatalogueRecipe, examples: Mapping[str, Sequence[Example]]) -> None:
    lines = (orjson.dumps([uri, rows]) for uri, rows in examples.items())
    files.write_lines(library.catalogue_path(name), FORMAT, VERSION, asdict(origin), lines)


def origin(library: Library, name: str) -> CatalogueRecipe | None:
    """None for a vocabulary that came from no catalogue."""
    path = library.catalogue_path(name)
    return _load(path, stamp)[0] if (stamp := files.stamp(path)) else None


def examples(library: Library, name: str, uri: str) -> list[Example]:
    """A few rows that use the term."""
    path = library.catalogue_path(name)
    line = _load(path, stamp)[1].get(uri) if (stamp := files.stamp(path)) else None
    return [[(header, cell) for header, cell in row] for row in orjson.loads(line)[1]] if line else []


@lru_cache(maxsize=8)
def _load(path: Path, stamp: object) -> tuple[CatalogueRecipe, dict[str, bytes]]:
    header, lines = files.read_lines(path, FORMAT, VERSION, _CURE)
    try:
        found = CatalogueRecipe(
            tuple(header["columns"]), tuple(header["marks"]), tuple(header["shown"]), header["encoding"]
        )
        return found, {orjson.loads(line)[0]: line for line in lines}
    except (ValueError, LookupError, TypeError) as error:
        raise DamagedError(f"{path}: the file is damaged. {_CURE}") from error
