"""JSON files that hold a list of records: as an array, one to a line, or a single one."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import orjson

from alignment.model.errors import InputError

LINES = (".ndjson", ".jsonl")


def write(records: Iterable[dict[str, Any]], path: Path) -> None:
    """One record to a line in either form, so that versions diff well."""
    with path.open("wb") as file:
        if path.suffix.lower() in LINES:
            file.writelines(orjson.dumps(record) + b"\n" for record in records)
        else:
            file.write(b"[")
            file.writelines((b",\n" if n else b"\n") + orjson.dumps(record) for n, record in enumerate(records))
            file.write(b"\n]\n")


def parse(text: str, path: Path) -> list[Any]:
    try:
        whole = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        return _lines(text, path, error)
    if isinstance(whole, dict):
        whole = next((whole[key] for key in ("mappings", "data") if isinstance(whole.get(key), list)), [whole])
    return whole if isinstance(whole, list) else [whole]


def _lines(text: str, path: Path, error: orjson.JSONDecodeError) -> list[Any]:
    records = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            if line.strip():
                records.append(orjson.loads(line))
        except orjson.JSONDecodeError as own:
            cause, at = (own.msg, number) if records else (error.msg, error.lineno)
            cure = "Correct it there, or export the file again."
            raise InputError(path, f"this is not valid JSON ({cause})", cure, f"line {at}") from None
    return records
