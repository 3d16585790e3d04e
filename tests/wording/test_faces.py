"""Only the commands speak of the terminal."""

import ast
import re
from pathlib import Path

import alignment

PACKAGE = Path(alignment.__file__).parent
# A text that begins with an option is an argument for a program, and no message.
TERMINAL = re.compile(r"`align\b|(?<=\s)--[a-z]{2}")


def test_no_message_outside_the_commands_names_a_command_or_an_option():
    named = []
    for path in (each for each in PACKAGE.rglob("*.py") if "cli" not in each.relative_to(PACKAGE).parts):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {each.value for each in nodes if isinstance(each, ast.Expr)}
        for each in (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings):
            if TERMINAL.search(str(each.value)) and not str(each.value).startswith("npm "):
                named.append(f"{path.relative_to(PACKAGE)}:{each.lineno}")
    assert named == []
