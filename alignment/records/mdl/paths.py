"""The XPath of a rule: checked, compiled, and examined for whether it stays inside one record."""

import re
from typing import Any

from lxml import etree

from alignment.records.mdl.syntax import Word

_NAME = r"[^\W\d][\w.-]*"
_TOKEN = re.compile(rf""""[^"]*"|'[^']*'|{_NAME}(?::(?:{_NAME}|\*))?|\.\.|::|//|\d+|\S""")
_PREFIXED = re.compile(rf""""[^"]*"|'[^']*'|(@ *)?({_NAME})(?::({_NAME}|\*))?""")
_FUNCTIONS = frozenset(
    re.findall(
        r"\S+",
        "last position count id local-name namespace-uri name string concat starts-with contains substring-before "
        "substring-after substring string-length normalize-space translate boolean not true false lang number sum "
        "floor ceiling round node text comment processing-instruction and or div mod",
    )
)
# The axes that stay near, and how far down each goes at least.
_AXES = {"child": 1, "descendant": 1, "parent": -1} | dict.fromkeys(
    ("self", "descendant-or-self", "attribute", "following-sibling", "preceding-sibling"), 0
)
_BEFORE_OPERAND = {"(", "[", ",", "|", "=", "<", ">", "+", "-", "and", "or", "div", "mod"}
_CURE = "Write an XPath 1.0 path, such as agentSet/agent[name/@type='personal']."


class XPath:
    """Elements are known by their names alone, so a prefix in a rule is dropped."""

    def __init__(self, word: Word, start: str = "", text: bool = False) -> None:
        self._word = word
        source = start + _PREFIXED.sub(_without_prefix, word.text)
        self._tokens = tokens = _TOKEN.findall(source)
        self._check_words()
        try:
            self._compiled = etree.XPath(source, smart_strings=not text, regexp=False)
            self._text = etree.XPath(f"string({source})", smart_strings=False, regexp=False)
        except (etree.XPathError, ValueError) as error:
            raise word.error(f"“{word.text}” is not a valid XPath", _CURE) from error
        if not isinstance(self._run(self._compiled, etree.Element("any")), list) and not text:
            raise word.error(f"“{word.text}” is a value or a condition, not a path", "Put a condition in [ ].")
        self.outline = _outside_predicates(tokens)
        plain = re.fullmatch(rf"\./({_NAME})(?:/(?:{_NAME}|@{_NAME}))*", "".join(self.outline))
        self.child = plain[1] if plain else ""  # the child without which nothing can match
        self.is_child = bool(plain) and len(tokens) == 3
        plain = re.fullmatch(rf"(?:\./)?@({_NAME})", "".join(tokens))
        self.attribute = plain[1] if plain else ""  # if the path is only that
        self.leads_up = self.outline[-1:] == [".."]
        self.reads = self._read_names() - {"."}  # the elements below the match whose text it may take
        self.reads_own = "." in self._read_names()

    def nodes(self, context: etree._Element) -> list[Any]:
        return self._run(self._compiled, context)

    def text(self, context: etree._Element) -> str:
        return context.get(self.attribute, "") if self.attribute else self._run(self._text, context)

    def depth_from(self, depth: int) -> int | None:
        """The least depth of a match within its record; None if the path may look outside the record."""
        tokens, outer = self._tokens, list[tuple[int, int, int]]()
        start = here = least = depth  # within the innermost predicate
        for before, token, after in zip(["(", *tokens], tokens, [*tokens[1:], ""], strict=False):
            opens = before in _BEFORE_OPERAND
            if (token in ("/", "//") and opens) or (token, after) == ("id", "("):
                return None
            if token == "[":
                outer.append((start, here, least))
                start = least = here
            elif token == "]":
                start, here, least = outer.pop()
            elif token == ")":
                here = least
            elif token in _BEFORE_OPERAND:
                here = start
            elif after == "::":
                if token not in _AXES or (token.endswith("-sibling") and not here):
                    return None
                here += _AXES[token]
            elif token == "..":
                here -= 1
            elif re.fullmatch(rf"{_NAME}|\*", token) and after != "(" and before not in ("::", "@"):
                here = here + 1 if opens or before in ("/", "//") else start
            least = min(least, here)
            if least < 0:
                return None
        return least if "|" in self.outline else here

    def record_name(self) -> str:
        """Of an absolute path: its last element's name, if each match can be judged without the rest of the file."""
        found = re.fullmatch(rf"(?://?{_NAME})*//?({_NAME})", "".join(self.outline))
        tokens = self._tokens
        if not found or tokens[: len(self.outline)] != self.outline:
            return ""
        conditions = tokens[len(self.outline) :]
        if conditions and any(token.isdigit() or token in ("position", "last", "count") for token in conditions):
            return ""
        return (
            found[1]
            if XPath(self._word._replace(text=" ".join(conditions)), "self::*").depth_from(0) is not None
            else ""
        )

    def _run(self, compiled: etree.XPath, context: etree._Element) -> Any:
        try:
            return compiled(context)
        except etree.XPathError as error:
            raise self._word.error(f"“{self._word.text}” cannot be evaluated ({error})", _CURE) from error

    def _check_words(self) -> None:
        found = list(_TOKEN.finditer(self._word.text))
        for token, after in zip(found, [*(each[0] for each in found[1:]), ""], strict=False):
            here = self._word
            if "\n" not in here.text[: token.start()]:
                here = here._replace(column=here.column + token.start())
            if token[0] == "$":
                raise here.error("a variable stands inside a path", "Only the start of a path can be a variable.")
            if after == "(" and re.match(_NAME, token[0]) and token[0] not in _FUNCTIONS:
                raise here.error(f"XPath 1.0 has no function {token[0]}()", "Check its spelling.")

    def _read_names(self) -> frozenset[str]:
        tokens = self.outline
        return frozenset(
            token
            for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False)
            if (token == "." or re.fullmatch(_NAME, token)) and before != "@" and after not in ("(", "/", "//", "::")
        )


def _without_prefix(found: re.Match[str]) -> str:
    attribute, prefix, name = found.groups()
    if not name or prefix == "xml":
        return found[0]
    return f"@*[local-name() = '{name}']" if attribute and name != "*" else f"{attribute or ''}{name}"


def _outside_predicates(tokens: list[str]) -> list[str]:
    outside, depth = [], 0
    for token in tokens:
        depth += token == "["
        if not depth:
            outside.append(token)
        depth -= token == "]"
    return outside
