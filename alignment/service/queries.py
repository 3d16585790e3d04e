"""Requests of the Reconciliation API as checked values."""

from dataclasses import dataclass
from typing import Any

import orjson

from alignment.model.errors import AlignmentError

MOST_BYTES = 1_000_000
MOST_QUERIES = 100
MOST_IDS = 1000
MOST_RESULTS = 100
LONGEST_TEXT = 1000


class BadRequest(AlignmentError):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Query:
    text: str
    limit: int
    types: tuple[str, ...]
    all_types: bool
    properties: dict[str, list[str]]


def batch(text: str) -> dict[str, Query]:
    queries = _object(text, "queries", '{"q0": {"query": "amphora"}}')
    if len(queries) > MOST_QUERIES:
        raise BadRequest(f"This batch has {len(queries):,} queries. Send at most {MOST_QUERIES} at a time.", 413)
    return {key: _query(f"Query “{key[:40]}”", value) for key, value in queries.items()}


def extension(text: str) -> tuple[list[str], list[tuple[str, str]]]:
    """The ids, and each property with the language that was asked for."""
    example = '{"ids": ["300210002"], "properties": [{"id": "scopeNote"}]}'
    request = _object(text, "extend", example)
    ids, properties = request.get("ids"), request.get("properties")
    if not (_list_of(ids, str) and _list_of(properties, dict)):
        raise BadRequest(f"“extend” needs a list of ids and a list of properties, like {example}.")
    if len(request["ids"]) > MOST_IDS or len(request["properties"]) > MOST_RESULTS:
        raise BadRequest(f"Ask for at most {MOST_IDS:,} ids and {MOST_RESULTS} properties at a time.", 413)
    wanted = []
    for each in request["properties"]:
        settings = each.get("settings") or {}
        if not isinstance(each.get("id"), str) or not isinstance(settings, dict):
            raise BadRequest(f"Each property needs an id, and any settings as an object, like {example}.")
        wanted.append((each["id"], str(settings.get("language") or "").strip().lower()))
    return request["ids"], wanted


def number(text: str, name: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise BadRequest(f"“{name}” must be a whole number, 0 or more.")
    return int(text)


def short(text: str, name: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise BadRequest(f"{name} has {len(text):,} characters. Send a term of at most {LONGEST_TEXT:,}.", 413)
    return text.strip()


def _term(cell: str) -> str:
    """A cell that is too long to be a term finds nothing. Refusing it would fail the other cells of its batch."""
    return cell.strip() if len(cell.strip()) <= LONGEST_TEXT else ""


def _object(text: str, name: str, example: str) -> dict[str, Any]:
    try:
        value = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise BadRequest(f"“{name}” is not valid JSON ({error}). Send an object like {example}.") from error
    if not isinstance(value, dict):
        raise BadRequest(f"“{name}” must be a JSON object, like {example}.")
    return value


def _list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and all(isinstance(each, kind) for each in value)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value in (None, "") else [value]


def _query(name: str, query: Any) -> Query:
    if not isinstance(query, dict) or not ("query" in query or query.get("properties")):
        raise BadRequest(f'{name} needs "query" or "properties", like {{"query": "amphora"}}.')
    text, limit, types = query.get("query", ""), query.get("limit", 5), _listed(query.get("type"))
    strictness, listed = query.get("type_strict", "any"), query.get("properties", [])
    for sound, rule in (
        (isinstance(text, str), '"query" must be text'),
        (type(limit) in (int, float) and limit >= 0, '"limit" must be a number, 0 or more'),
        (_list_of(types, str) and len(types) <= MOST_RESULTS, f'"type" must be an id or up to {MOST_RESULTS} ids'),
        (strictness in ("any", "should", "all"), '"type_strict" must be any, should or all'),
        (
            _list_of(listed, dict) and all(isinstance(each.get("pid"), str) and "v" in each for each in listed),
            '"properties" must be a list like [{"pid": "broader", "v": "vessels"}]',
        ),
    ):
        if not sound:
            raise BadRequest(f"{name}: {rule}.")
    properties: dict[str, list[str]] = {}
    for each in listed:
        values = [value.get("id", "") if isinstance(value, dict) else value for value in _listed(each["v"])]
        properties.setdefault(each["pid"], []).extend(filter(None, (_term(str(value)) for value in values if value)))
    if text.strip() and not _term(text):
        limit = 0
    return Query(_term(text), min(int(limit), MOST_RESULTS), tuple(types), strictness == "all", properties)
