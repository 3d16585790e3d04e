"""How a language builds the names of things. `grammar.toml` explains each field."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from alignment.thesaurus import parts

TABLE = Path(__file__).with_name("grammar.toml")
_UMLAUT = re.compile(r"[äöü](?=u?[^äöü]*$)")
_PLAIN = {"ä": "a", "ö": "o", "ü": "u"}


class Ending(NamedTuple):
    ending: str
    replacement: str
    umlaut: bool


@dataclass(frozen=True, slots=True)
class Grammar:
    language: str
    dictionary: str
    head: str
    closed: bool
    solid: bool
    genitive: bool
    doubling: bool  # a letter is doubled or dropped before an ending: pot and potten, schaal and schalen
    irregular: bool
    drifting: bool
    links: tuple[str, ...]
    adjectives: tuple[str, ...]
    plurals: tuple[Ending, ...]
    diminutives: tuple[Ending, ...]
    actions: tuple[Ending, ...]
    soft: tuple[Ending, ...]
    participles: re.Pattern[str]
    prepositions: frozenset[str]
    conjunctions: frozenset[str]
    of: frozenset[str]
    openers: frozenset[str]
    unpaired: frozenset[str]
    articles: frozenset[str]
    before: frozenset[str]
    counting: frozenset[str]
    bundles: frozenset[str]
    prefixes: frozenset[str]
    suffixes: frozenset[str]
    parts: frozenset[str]
    limbs: frozenset[str]
    pieces: frozenset[str]
    materials: frozenset[str]
    things: frozenset[str]
    empty: frozenset[str]
    portions: frozenset[str]
    sorts: frozenset[str]
    likenesses: frozenset[str]

    def without(self, word: str, endings: tuple[Ending, ...]) -> Iterator[str]:
        """What the word would be without each of the endings that it has."""
        for ending, replacement, umlaut in endings:
            if word.endswith(ending) and len(stem := word[: len(word) - len(ending)]) > 1:
                if umlaut and (plain := _UMLAUT.sub(lambda found: _PLAIN[found[0]], stem)) != stem:
                    yield plain + replacement
                if self.doubling and not replacement and stem[-1] != stem[-2] and ending.startswith("e"):
                    yield stem[:-1] + stem[-2:]  # first, since "poten" is from "poot" and "pot" has "potten"
                if ending:
                    yield stem + replacement
                if self.doubling and not replacement and stem[-1] == stem[-2]:
                    yield stem[:-1]
                elif self.doubling and replacement and stem[-1] in "aeou":
                    yield stem + stem[-1] + replacement


@cache
def grammar(language: str) -> Grammar:
    table = _table(language)

    def words(field: str) -> frozenset[str]:
        return frozenset(table.get(field, "").split())

    def endings(field: str) -> tuple[Ending, ...]:
        pairs = (each.partition(">") for each in table.get(field, "").split())
        return tuple(Ending(old.lstrip("¨"), new, old.startswith("¨")) for old, _, new in pairs)

    sets = "of articles before counting bundles prefixes suffixes parts limbs pieces materials empty sorts"
    sets += " things portions likenesses openers unpaired"
    return Grammar(
        language,
        table.get("dictionary", language),
        table["head"],
        table.get("closed", False),
        table.get("solid", False),
        table.get("genitive", False),
        table.get("doubling", False),
        table.get("irregular", False),
        table.get("drifting", False),
        ("", *table.get("links", "").split()),
        tuple(table.get("adjectives", "").split()),
        endings("plurals"),
        endings("diminutives"),
        endings("actions"),
        endings("soft"),
        re.compile(table.get("participles", "(?!)")),
        frozenset(parts.PREPOSITIONS.get(language, "").split()) | words("of") | words("others"),
        parts.CONJUNCTIONS | words("joining"),
        **{field: words(field) for field in sets.split()},
    )


def _table(language: str) -> dict[str, Any]:
    table = _tables().get(language, _tables()["und"])
    return _table(table["like"]) | table if "like" in table else table


@cache
def _tables() -> dict[str, dict[str, Any]]:
    return tomllib.loads(TABLE.read_text("utf-8"))
