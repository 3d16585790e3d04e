"""Read FreeDict's dictd archives: an index of offsets, and the entries as plain text.

An entry's first line holds the headword. What follows depends on who made the dictionary. Ding and the older hand-made
ones give translations, with examples and cross-references indented. WikDict follows each line of translations with
definitions, which only their lack of a number tells apart.
"""

import gzip
import lzma
import re
import tarfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import langcodes

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.storage import limits

_NAME = re.compile(r"freedict-([a-z]{3})-([a-z]{3})(?:[-_ (][^/]*)?\.dictd\.tar(?: ?\(\d+\))?\.xz")
_DIGITS = {char: n for n, char in enumerate("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")}
_HEADWORD = re.compile(r"(.+?)(?: /.*?)?(?: <([^<>]*)>)?\s*")
_SENSE = re.compile(r"\d+\. ")
_ASIDES = re.compile(
    r"<[^<>]*>[^,;]*|\[[^\[\]]*\]|\([^()]*\)|\{[^{}]*\}| /[^/,]+/(?!\w)|\b(?:sb|sth|jdn|jdm|etw)\.| \d+\.$"
)
_HAS_ASIDE = re.compile(r"[<\[({/.]").search
_SEPARATOR = re.compile(r"[,;]")
_NOT_A_NOUN = re.compile(r"\b(?:v[tir]?|adj|adv|prep|conj|pron|int|interjection|phraseologicalUnit|proverb)\b")
_MAX_SPACES = 4  # a longer text is a saying or an explanation, and no term
_UNPACKED = limits.Limit(10**9, "the dictionary unpacks to over the limit of {} GB", "Download it again.", 10**9)
_CURE = Notice("dictionary-again")


class Pair(NamedTuple):
    headword: str
    translation: str
    weight: float  # up to 1, for a noun's first translation


def codes(path: Path) -> tuple[str, str] | None:
    """("deu", "eng") for freedict-deu-eng-1.9.dictd.tar.xz, and None for a file that is not named like that."""
    found = _NAME.fullmatch(path.name.lower())
    return (found[1], found[2]) if found else None


def language(code: str) -> str:
    return langcodes.standardize_tag(code, macro=True).partition("-")[0]


def read(path: Path) -> Iterator[Pair]:
    index, text = _unpack(path)
    spans, about = set(), b""
    try:
        for line in index.split("\n"):
            if line.strip():
                word, start, length = line.rstrip("\r").split("\t")[:3]
                span = _number(start), _number(length)
                if word.replace("-", "").startswith("00database"):
                    about += text[span[0] : sum(span)]
                else:
                    spans.add(span)
    except (ValueError, KeyError) as error:
        raise InputError(path, "its index is not that of a dictd dictionary", _CURE) from error
    with_definitions = b"wikdict" in about.lower()
    for offset, size in sorted(spans):
        yield from _pairs(text[offset : offset + size].decode("utf-8", "replace"), with_definitions)


def _unpack(path: Path) -> tuple[str, bytes]:
    index = text = None
    try:
        with tarfile.open(path, "r|xz") as archive:
            for member in archive:
                if member.name.endswith((".index", ".dict", ".dict.dz")) and not Path(member.name).name.startswith("."):
                    _UNPACKED.check(member.size, path)
                    if not member.isfile() or not (file := archive.extractfile(member)):
                        continue
                    if member.name.endswith(".index"):
                        index = file.read().decode("utf-8", "replace")
                    else:
                        with gzip.open(file) if member.name.endswith(".dz") else file as entries:
                            text = entries.read(_UNPACKED.most + 1)
                        _UNPACKED.check(len(text), path)
    except (tarfile.TarError, lzma.LZMAError, zlib.error, EOFError, OSError) as error:
        raise InputError(path, "this is not a whole .tar.xz archive", _CURE) from error
    if index is None or text is None:
        raise InputError(path, "the archive lacks the .index or the .dict.dz file of a dictionary", _CURE)
    return index, text


def _number(digits: str) -> int:
    number = 0
    for digit in digits:
        number = number * 64 + _DIGITS[digit]
    return number


def _pairs(entry: str, with_definitions: bool) -> Iterator[Pair]:
    first, *lines = entry.split("\n")
    if not (head := _HEADWORD.fullmatch(first)):
        return
    headwords = _terms(head[1])
    weight = 0.6 if head[2] and _NOT_A_NOUN.search(head[2]) else 1.0
    sense = 0
    for position, line in enumerate(lines if headwords else ()):
        if line[:1].isdigit() and (numbered := _SENSE.match(line)):
            line = line[numbered.end() :]
        elif not line or (position and with_definitions) or (line[0] == " " and not line.startswith(" [")):
            continue
        special = 0.8 if "[" in line else 1  # of one field or register
        for place, translation in enumerate(_terms(line)):
            for headword in headwords:
                yield Pair(headword, translation, weight * special / (1 + 0.15 * sense) / (1 + 0.15 * place))
        sense += 1


def _terms(line: str) -> list[str]:
    if line.isalpha():
        return [line]
    pieces = (piece.split() for piece in _SEPARATOR.split(_ASIDES.sub("", line) if _HAS_ASIDE(line) else line))
    return [" ".join(words) for words in pieces if 0 < len(words) <= _MAX_SPACES]
