"""Short codes that stand for terms and candidates in a question, so that a reply names neither by its id.

A code is computed from what it stands for. A reply that comes back after a term was renamed therefore fits no term,
and a code that a model made up fits none either.
"""

import hashlib
import re
from collections.abc import Sequence

from alignment.matching.assist.glosses import Subject, plain

_SIGNS = "23456789abcdefghjkmnpqrstuvwxyz"  # without those that look alike
TERM = re.compile(r"t-[0-9a-z]{8}")
CANDIDATE = re.compile(r"\bc\d[0-9a-z]{3}\b")
EXAMPLE = "t-00000000"  # in the instructions; never the code of a term


def of_term(subject: Subject) -> str:
    return "t-" + _code(f"{subject.uri}\n{plain(subject.label)}\n{subject.parent_uri}", 8)


def of_candidate(uri: str) -> str:
    """Its digit keeps it apart from any English word."""
    code = _code(uri, 4)
    return f"c{_SIGNS[_SIGNS.index(code[0]) % 8]}{code[1:]}"


def ranked(order: Sequence[str], candidates: Sequence[str]) -> tuple[str, ...]:
    """The candidates that a reply's codes stand for. A code that fits none of them, or two, is dropped."""
    fitting = ([uri for uri in candidates if of_candidate(uri) == code] for code in dict.fromkeys(order))
    return tuple(uris[0] for uris in fitting if len(uris) == 1)


def _code(text: str, length: int) -> str:
    return "".join(_SIGNS[byte % len(_SIGNS)] for byte in hashlib.sha256(text.encode()).digest()[:length])
