"""The tag of a language that a cell names in any common language: "čeština", "Tschechisch" or "tchèque"."""

from functools import cache, lru_cache

from anyascii import anyascii

from alignment.thesaurus import languages

# The languages in which names are understood.
_WRITTEN_IN = "en de fr it es nl pt cs pl sk sl hr hu ro sv da no fi et lv lt el bg ru uk ca tr"


@lru_cache(maxsize=1024)
def tag(cell: str) -> str:
    """Empty if the cell names no language."""
    name = _plain(cell)
    if (known := languages.named(name)) or len(name) < 4:
        return known
    return next((found for each in _WRITTEN_IN.split() if (found := _names_in(each).get(name))), "")


def _plain(name: str) -> str:
    return anyascii(name).lower().strip()


@cache
def _names_in(language: str) -> dict[str, str]:
    from babel import Locale

    return {_plain(name): code for code, name in Locale(language).languages.items() if languages.named(code) == code}
