"""Every notice has words on every face, and each face speaks of its own controls."""

import ast
import re
import string
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from alignment import wording
from alignment.model.errors import InputError
from alignment.model.notice import Notice

PACKAGE = Path(wording.__file__).parents[1]
TERMINAL = re.compile(r"`align\b|(?<![\w-])--[a-z]{2}")


def trees():
    return [(path.relative_to(PACKAGE), ast.parse(path.read_text("utf-8"))) for path in PACKAGE.rglob("*.py")]


def test_each_code_stands_once():
    files = (PACKAGE / "wording").glob("*.toml")
    codes = Counter(code for path in files for code in tomllib.loads(path.read_text("utf-8")))
    assert [code for code, times in codes.items() if times > 1] == []


def test_each_notice_in_the_code_has_words_for_its_facts():
    faults = []
    for path, tree in trees():
        for call in ast.walk(tree):
            if not (isinstance(call, ast.Call) and getattr(call.func, "id", "") == "Notice" and call.args):
                continue
            if not isinstance(call.args[0], ast.Constant):
                continue
            entry, given = wording.catalogue().get(call.args[0].value), {each.arg for each in call.keywords}
            texts = entry.values() if entry else ()
            named = {name for text in texts for _, name, *_ in string.Formatter().parse(text) if name}
            if entry is None or not (named <= given or None in given):
                faults.append(f"{path}:{call.lineno}")
    assert faults == []


def test_no_page_names_a_terminal_command_and_no_face_is_left_without_a_cure():
    for code, entry in wording.catalogue().items():
        assert set(entry) <= {"says", "cure", "command", "page", "python"}, code
        assert not any(TERMINAL.search(entry.get(key, "")) for key in ("says", "cure", "page")), code
        assert "command" not in entry or "cure" in entry or {"page", "python"} <= set(entry), code


@pytest.fixture
def words(monkeypatch):
    entries = {
        "lost": {"says": "Lost: {number:#entry/entries} in {names:quoted}.", "cure": "Look.", "command": "Run it."},
        "by-option": {"cure": "Choose one.", "command": "Pass --one."},
    }
    monkeypatch.setattr(wording, "catalogue", lambda known=wording.catalogue(): known | entries)  # noqa: B008


def test_a_notice_is_worded_for_each_face(words):
    notice = Notice("lost", "row 2", number=1200, names=["a {b}", "c"])
    assert notice.worded("command") == "row 2: Lost: 1,200 entries in “a {b}”, “c”. Run it."
    assert notice.message("page") == "Lost: 1,200 entries in “a {b}”, “c”. Look."


def test_an_error_keeps_its_cure_for_each_face_through_json(words):
    stored = InputError("a.csv", "two columns fit", Notice("by-option"), "row 1").notice.as_json()
    assert Notice.from_json(stored).worded("command") == "a.csv, row 1: two columns fit. Pass --one."
    assert Notice.from_json(stored).worded("page") == "a.csv, row 1: two columns fit. Choose one."
