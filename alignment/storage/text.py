"""The bytes of a user's file, and its text in whatever encoding it was saved."""

import codecs
import re
import unicodedata
from itertools import pairwise
from pathlib import Path

from alignment.model.concept import primary_language
from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.storage import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1250": "cs hr hu pl ro sk sl",
    "cp1251": "be bg mk ru sr uk",
    "cp1253": "el",
    "cp1254": "tr",
    "cp1255": "he",
    "cp1256": "ar fa",
    "cp1257": "et lt lv",
    "cp932": "ja",
    "cp949": "ko",
    "gb18030": "zh",
}
# The letters beyond ASCII that each language in the Latin script uses.
_ALPHABETS = re.findall(
    r"\S+",
    "àâæçéèêëîïôœùûü äöüßé àèéìíòóù áéíñóúü áàâãçéêíóôõúü åäöé æøåé áðéíóúýþæö àçèéíïòóúü āēīōū "
    "áčďéěíňóřšťúůýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ áäčďéíĺľňóôŕšťúýž çğıöşüâî ąčęėįšųūž āčēģīķļņšūž äöõüšž",
)
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257", "iso8859_2")
_ALPHABETIC = ("cp1251", "cp1253", "cp1255", "cp1256", "koi8_r", "cp866")
_EAST_ASIAN = ("cp932", "gb18030", "big5", "cp949")
_PUNCTUATION = "’‘“”„«»–—…°§€£©®·•\xa0´ºª½¼¾×"
_CONFLICT = re.compile(r"^<{7}(?: .*)?\r?\n(?s:.*?)^={7}\r?\n(?s:.*?)^>{7}", re.MULTILINE)


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(path, "this is a folder", "Give the files in it.")
    try:
        limits.FILE_SIZE.check(path.stat().st_size, path)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(path, error.strerror or str(error), "Check the path and that you may open it.") from error
    if not data.removeprefix(codecs.BOM_UTF8).strip():
        raise InputError(path, "the file is empty", "Check that it was saved or downloaded whole.")
    return data


def decode(data: bytes, path: Path, notices: list[Notice], encoding: str = "", lang: str = "") -> str:
    """A file's text. Unless it is Unicode, it is read as `encoding`, or by a guess that `lang` guides."""
    encoding = _unicode_encoding(data) or encoding
    if b"\0" in data and not encoding.startswith(("utf-16", "utf-32")):
        line = data.count(b"\n", 0, data.index(0)) + 1
        cure = "Save it again as CSV, XLSX, ODS or RDF."
        raise InputError(path, "there is a zero byte, so this is not text or is damaged", cure, f"line {line}")
    if not encoding:
        encoding = _legacy_encoding(data, lang)
        shown = re.search(r"\w*[^\x00-\x7f]\w*", data.decode(encoding, "replace"))
        notices.append(Notice("not-utf-8", path.name, encoding=encoding, example=shown[0] if shown else ""))
    try:
        text = data.decode(encoding).lstrip("\ufeff")
    except LookupError as error:
        raise InputError(path, f"“{encoding}” is not an encoding", "Use a name like utf-8 or cp1252.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(path, f"this is not valid {encoding}", "Save the file as UTF-8.", f"line {line}") from error
    if "<<<<<<<" in text and (conflict := _CONFLICT.search(text)):
        cure = "Keep one side of each conflict and delete the lines with <<<<<<<, ======= and >>>>>>>."
        raise InputError(path, "the file has merge conflict markers", cure, f"line {line_at(text, conflict.start())}")
    return text


def encoding_of(data: bytes, encoding: str = "", lang: str = "") -> str:
    """The one that `decode` reads with."""
    return _unicode_encoding(data) or encoding or _legacy_encoding(data, lang)


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    text = data.decode("utf-8", "replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    if not faults:
        return "utf-8"
    # Mostly sound UTF-8 is a damaged file, which a code page would garble throughout.
    return "utf-8" if len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * faults else ""


def _legacy_encoding(data: bytes, lang: str) -> str:
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:1_000_000])[:2000]
    sample = b" ".join(words)
    hinted = [page for page, tags in _CODE_PAGES.items() if primary_language(lang) in tags.split()]
    if len(re.findall(rb"[\x80-\xff]{3}", sample)) > len(words) / 2:
        if hinted:
            return hinted[0]
        from charset_normalizer import from_bytes

        # A few words in any alphabet also pass for Chinese, but alphabets keep to the highest bytes.
        alphabetic = sum(byte >= 0xC0 for byte in sample) > 0.9 * sum(byte >= 0x80 for byte in sample)
        pages = [*_ALPHABETIC, *(() if alphabetic else _EAST_ASIAN)]
        if best := from_bytes(data[:200_000].rpartition(b"\n")[0] or data, cp_isolation=pages).best():
            return best.encoding
    return min((*hinted, *_LATIN), key=lambda page: _oddness(sample.decode(page, "replace")))


def _oddness(text: str) -> float:
    """How unlike words in one or two European languages a text is."""
    beyond = [char for char in text if not char.isascii()]
    letters = [char.lower()[0] for char in beyond if char.isalpha() and char not in _PUNCTUATION]
    symbols = sum(not char.isalpha() and char not in _PUNCTUATION for char in beyond) + 9 * text.count("\ufffd")
    foreign = min(([char for char in letters if char not in alphabet] for alphabet in _ALPHABETS), key=len)
    unknown = sum(not any(char in alphabet for alphabet in _ALPHABETS) for char in foreign)
    pairs = pairwise(text)
    capitals = sum(a.islower() and unicodedata.category(b) == "Lu" and not (a + b).isascii() for a, b in pairs)
    inside = len(re.findall(f"[A-Za-z][{_PUNCTUATION.replace('’', '')}][a-z]", text))
    return 2 * symbols + capitals + inside + unknown + len(foreign) / 2
