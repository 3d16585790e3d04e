"""A mirror of FreeDict with one word in each dictionary. The catalogue has the fields that FreeDict writes."""

import gzip
import hashlib
import io
import json
import tarfile

DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
INTO_ENGLISH = ("deu", "fra", "ita", "spa", "nld", "por", "pol", "ces", "swe", "lat", "hun")


def _number(value):
    return (_number(value // 64) if value >= 64 else "") + DIGITS[value % 64]


def write_dictionary(path, word, translation):
    return _write(path, [f"{word}\n{translation}"], "")


def write_entries(folder, pair, entries, about="Made by hand"):
    """`entries` are whole texts, each beginning with its headword."""
    folder.mkdir(exist_ok=True)
    return _write(folder / f"freedict-{pair}-0.1.dictd.tar.xz", entries, about)


def _write(path, entries, about):
    text, index = b"", ""
    for word, entry in (("00databaseinfo", about), *((each.split()[0].lower(), each) for each in entries)):
        packed = entry.encode() + b"\n"
        index += f"{word}\t{_number(len(text))}\t{_number(len(packed))}\n"
        text += packed
    members = {"x/x.index": index.encode(), "x/x.dict.dz": gzip.compress(text)}
    with tarfile.open(path, "w:xz", preset=0) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def write_catalogue(folder):
    entries = [{"software": {"tools": {"URL": "tools.tar.gz"}}}]
    for name in (*(f"{code}-eng" for code in INTO_ENGLISH), "eng-ita", "eng-deu", "kor-rus"):
        words = ("anvil", "incus") if name.startswith("eng") else ("incus", "anvil")
        path = write_dictionary(folder / f"freedict-{name}-1.0.dictd.tar.xz", *words)
        dictd = {"platform": "dictd", "URL": path.name, "checksum": hashlib.sha512(path.read_bytes()).hexdigest()}
        releases = [{"platform": "slob", "URL": "other.slob", "date": "2025-01-01"}, dictd | {"date": "2024-01-01"}]
        entries.append({"name": name, "headwords": "500000" if "deu" in name else "1", "releases": releases})
    (folder / "freedict-database.json").write_text(json.dumps(entries))
    return folder / "freedict-database.json"
