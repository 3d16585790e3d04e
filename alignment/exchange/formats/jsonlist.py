"""JSON files that hold a list of records: as an array, one to a line, or a single one."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import orjson

from alignment.model.errors import InputError

LINES = (".ndjson", ".jsonl")
_START, _BETWEEN = re.compile(r"\s*\[?\s*"), re.compile(r"\s*,?\s*")
_END, _ARRAY_END = re.compile(r"\Z"), re.compile(r"\]\s*\Z")


def write(records: Iterable[dict[str, Any]], path: Path) -> None:
    """One record to a line in either form, so that versions diff well."""
    with path.open("wb") as file:
        if path.suffix.lower() in LINES:
            file.writelines(orjson.dumps(record) + b"\n" for record in records)
        else:
            file.write(b"[")
            file.writelines((b",\n" if n else b"\n") + orjson.dumps(record) for n, record in enumerate(records))
            file.write(b"\n]\n")


def parse(text: str, path: Path) -> Iterator[Any]:
    """One record at a time: as objects, a big file takes ten times its size."""
    decode = json.JSONDecoder().raw_decode
    position = _after(_START, text, 0)
    in_array = text[:position].strip() == "["
    try:
        while not (_ARRAY_END if in_array else _END).match(text, position):
            record, position = decode(text, position)
            wrapped = [record[key] for key in ("mappings", "data") if key in record] if isinstance(record, dict) else []
            yield from wrapped[0] if wrapped and isinstance(wrapped[0], list) else [record]
            position = _after(_BETWEEN, text, position)
    except json.JSONDecodeError as error:
        cure = "Correct it there, or export the file again."
        raise InputError(path, f"this is not valid JSON ({error.msg})", cure, f"line {error.lineno}") from error
    except (RecursionError, ValueError) as error:
        raise InputError(
            path, "this JSON is nested too deeply or holds an endless number", "Export it again."
        ) from error


def _after(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position
