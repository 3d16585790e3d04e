"""Reads the text of a rule file."""

import re
from bisect import bisect_right
from pathlib import Path

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.records.mdl.syntax import OPTIONS, Class, Hop, Rule, Word
from alignment.storage import limits
from alignment.storage import text as texts

_QUOTED = r""""[^"\n]*"|'[^'\n]*'"""
_TYPESET = re.compile(rf"{_QUOTED}|[“„”]([^\"“”\n]*)[“”\"]|[‘’]([^'‘’\n]*)[’']|#[^\n]*|[^\S\n]|[\u200b\ufeff]")
_STRING = re.compile(_QUOTED)
_LABEL = re.compile(r"\w[\w.-]*:(?!:)(?= *(?:[/$]|--|[–—])| *\n)")
_SEPARATOR = re.compile(r"-{2,3}(?![->])|[–—](?!>)")
_ARROW = re.compile(r"-{1,2}>|[–—]>|→")
_VARIABLE = re.compile(r"\w+")
_NAME = re.compile(r"[^\W\d_](?:[\w.]|-(?=\w))*")
_OPTION = re.compile(r"(\w+) *:")
_CLOSING = {"[": "]", "(": ")"}
_FORM = "A rule looks like /vra/work{X} -- E24{C}, or $X/titleSet/title* -- $C->P102->E35."


def read(path: Path, notices: list[Notice]) -> list[Rule]:
    return parse(texts.decode(texts.read_bytes(path), path, notices), str(path))


def parse(text: str, file: str) -> list[Rule]:
    return _Parser(text, file).rules()


def _as_typed(found: re.Match[str]) -> str:
    """Blanks comments and undoes a word processor's quotation marks. Every character keeps its column."""
    if found[1] is not None:
        return f'"{found[1]}"'
    if found[2] is not None:
        return f"'{found[2]}'"
    return found[0] if found[0][0] in "\"'" else " " * len(found[0])


class _Parser:
    def __init__(self, text: str, file: str) -> None:
        self._text = _TYPESET.sub(_as_typed, re.sub(r"\r\n?", "\n", text).rstrip("\x1a"))
        self._file, self._at = file, 0
        self._lines = [0, *(found.end() for found in re.finditer("\n", self._text))]

    def rules(self) -> list[Rule]:
        rules = []
        while self._skip(lines=True) < len(self._text):
            self._take(_LABEL)
            rules.append(self._rule())
            if self._next() not in ("", "\n"):
                raise self._expected("-> or the end of the line", "Write one rule on a line, and classes as E24.")
        if not rules:
            raise self._word("", 0).error("the file holds no rule", _FORM)
        return rules

    def _rule(self) -> Rule:
        self._skip(lines=True)
        sources = self._alternatives()
        path = self._xpath(stops="{\n")
        # After a slash, a colon or @, an asterisk is XPath's own: any element.
        carries = bool(re.search(r"(?<![/:@])\*$", path.text))
        if carries:
            path = path._replace(text=path.text[:-1].rstrip())
        if path.text[:1] == "$":
            raise path.error("two variables stand side by side", "Put | between alternatives.")
        if path.text[:1] not in ("", "/", "[" if sources else "/"):
            raise path.error("a path starts with / or with a $variable and a /", _FORM)
        variable = self._binding()
        if not sources and not path.text.strip("/") and (variable or carries):
            raise path.error("the path is missing", "Name an element, as in /vra/work.")
        if self._next() == "*":
            raise self._word("*").error("the * stands after the variable", "Write it before, as in name*{N}.")
        if not self._take(_SEPARATOR, lines=True):
            raise self._expected("-- between the XML path and the CRM path", _FORM)
        self._skip(lines=True)
        subjects = self._alternatives()
        if len(subjects) > 1 and len(subjects) != len(sources):
            cause = f"there are {len(subjects)} alternatives on the right and {len(sources)} on the left"
            raise subjects[0].error(cause, "They pair by position, so give as many on each side.")
        first = None if subjects else self._class()
        hops = self._hops(first)
        if subjects and not hops:
            raise self._expected("-> and a property", _FORM)
        return Rule(sources, path, carries, variable, subjects, first, hops)

    def _hops(self, last: Class | Word | None) -> tuple[Hop, ...]:
        hops: list[Hop] = []
        while arrow := self._take(_ARROW, lines=True):
            if isinstance(last, Word) or (last and last.constant is not None):
                cure = "Bind the instance to a variable, and go on from that in another rule."
                raise arrow.error("a constant or a variable ends the chain", cure)
            name, variable = self._name("a property, such as P108B"), self._binding()
            if not self._take(_ARROW, lines=True):
                raise self._expected(f"-> and a class after {name.text}", "A chain ends with a class.")
            self._skip(lines=True)
            last = self._reference() or self._class()
            hops.append(Hop(name, variable, last))
        return tuple(hops)

    def _class(self) -> Class:
        names = [self._name("a class, such as E24")]
        while self._mark("+"):
            names.append(self._name("a class, such as E53"))
        variable, constant, options = None, None, dict[str, Word]()
        while brace := self._mark("{", lines=True):
            repeated = False
            if self._mark("="):
                repeated, constant = constant is not None, self._string().text
            elif option := self._take(_OPTION):
                key = option.text.rstrip(": ")
                if key not in OPTIONS:
                    raise option.error(f"“{key}” is not an option", f"The options are: {', '.join(OPTIONS)}.")
                repeated = key in options
                options[key] = self._string() if key == "split" else self._xpath(stops="}\n")
                if not options[key].text:
                    raise options[key].error(f"“{key}” is empty", "Fill it in, or delete the option.")
            else:
                repeated, variable = variable is not None, self._variable()
            if repeated or (constant is not None and "value" in options):
                raise brace.error("this class has such a variable, value or option already", "Delete one of them.")
            self._close()
        return Class(tuple(names), variable, constant, options)

    def _alternatives(self) -> tuple[Word, ...]:
        found = [first] if (first := self._reference()) else []
        while found and self._mark("|"):
            self._skip(lines=True)
            if not (another := self._reference()):
                raise self._expected("a $variable after |", "Write alternatives like $A|$B.")
            found.append(another)
        return tuple(found)

    def _reference(self) -> Word | None:
        dollar = self._mark("$")
        return dollar._replace(text=self._variable().text) if dollar else None

    def _binding(self) -> Word | None:
        if not self._mark("{"):
            return None
        variable = self._variable()
        self._close()
        return variable

    def _variable(self) -> Word:
        if not (word := self._take(_VARIABLE)):
            raise self._expected("the name of a variable", "Use letters and digits, as in {X1} and $X1.")
        return word

    def _close(self) -> None:
        if not self._mark("}"):
            raise self._expected("}", "Close the brace.")

    def _name(self, wanted: str) -> Word:
        self._skip(lines=True)
        if not (word := self._take(_NAME)):
            raise self._expected(wanted, _FORM)
        return word

    def _string(self) -> Word:
        if not (word := self._take(_STRING)):
            raise self._expected("a text in quotation marks", 'Write it like {="height"}, on one line.')
        return word._replace(text=word.text[1:-1])

    def _xpath(self, stops: str) -> Word:
        """Up to a stop or the rule's separator, outside brackets and strings."""
        start, text, opened = self._skip(), self._text, list[int]()
        while self._at < len(text) and not _SEPARATOR.match(text, self._at):
            char = text[self._at]
            if char in "\"'":
                self._string()
                continue
            if char in "{}" or (char in stops and not opened) or _ARROW.match(text, self._at):
                break
            if char in _CLOSING:
                opened.append(self._at)
                limits.NESTING.check(len(opened), self._file, self._word("").error("", "").place)
            elif char in "])" and (not opened or _CLOSING[text[opened.pop()]] != char):
                raise self._word(char).error(f"this {char} closes nothing", "Check the brackets before it.")
            self._at += 1
        if opened:
            bracket = self._word(text[opened[-1]], opened[-1])
            raise bracket.error(f"this {bracket.text} is never closed", f"Add {_CLOSING[bracket.text]}.")
        written = text[start : self._at].rstrip()
        self._at = start + len(written)
        return self._word(written, start)

    def _skip(self, lines: bool = False) -> int:
        while self._text[self._at : self._at + 1] in (" ", "\n" if lines else " "):
            self._at += 1
        return self._at

    def _next(self) -> str:
        return self._text[self._skip() : self._at + 1]

    def _mark(self, mark: str, lines: bool = False) -> Word | None:
        return self._take(re.compile(re.escape(mark)), lines)

    def _take(self, pattern: re.Pattern[str], lines: bool = False) -> Word | None:
        before = self._at
        found = pattern.match(self._text, self._skip(lines))
        self._at = found.end() if found else before
        return self._word(found[0], found.start()) if found else None

    def _word(self, text: str, at: int | None = None) -> Word:
        at = self._at if at is None else at
        line = bisect_right(self._lines, at)
        return Word(text, self._file, line, at - self._lines[line - 1] + 1)

    def _expected(self, wanted: str, cure: str) -> InputError:
        rest = self._text[self._skip() : self._at + 20].partition("\n")[0].strip()
        return self._word("").error(f"expected {wanted}, but {f'found “{rest}”' if rest else 'the line ends'}", cure)
