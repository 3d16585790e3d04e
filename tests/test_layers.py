import ast
import re
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path


def test_imports_point_one_way():
    # In a process of its own, since the linter turns off all loggers.
    script = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))"
    result = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[1], capture_output=True)
    assert result.returncode == 0, result.stdout.decode(errors="replace")


PACKAGE = Path(__file__).parents[1] / "alignment"
FACES = ("cli", "ui", "service", "api")
WRITES = re.compile(r"(review\.record|library\.save|files\.(replacing|write_lines|copy)|\breplacing|\bwrite_lines)\(")
# Faces take values and readers from these, and put uploads on disk. Caches fill by themselves.
HARMLESS = tuple(
    f"alignment.{each}"
    for each in (
        *("storage.files", "thesaurus.tables.recipe", "review.open_workspace", "matching.assist.glosses"),
        *("matching.sources", "matching.arrays", "matching.encoding", "matching.language", "matching.families"),
    )
)


def modules(*folders):
    for path in (path for folder in folders for path in (PACKAGE / folder).rglob("*.py")):
        yield ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts), path.read_text("utf-8")


def test_every_module_that_writes_is_closed_to_the_faces():
    contracts = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]
    (closed,) = (each["forbidden_modules"] for each in contracts["contracts"] if each["type"] == "forbidden")
    below = modules("storage", "thesaurus", "matching", "review", "exchange", "records")
    assert [name for name, text in below if WRITES.search(text) and not name.startswith((*closed, *HARMLESS))] == []


def test_no_face_writes_through_the_objects_that_it_holds():
    writing = re.compile(r"(review\.record|library\.save|log\.(append|add_rows|restore)|workspace(\(\))?\.restore)\(")
    assert [name for name, text in modules(*FACES) if writing.search(text)] == []


def test_only_the_commands_name_commands_and_options():
    terminal = re.compile(r"`align [a-z]|\b(with|pass|add|give|use) --[a-z]", re.IGNORECASE)
    others = (each.name for each in PACKAGE.iterdir() if each.is_dir() and each.name != "cli")
    for name, text in modules(*others):
        tree = ast.parse(text)
        described = {id(each.value) for each in ast.walk(tree) if isinstance(each, ast.Expr)}
        said = (each.value for each in ast.walk(tree) if isinstance(each, ast.Constant) and id(each) not in described)
        assert [each for each in said if isinstance(each, str) and terminal.search(each)] == [], name


def test_no_folder_holds_over_twenty_modules():
    sizes = Counter(name.rpartition(".")[0] for name, _ in modules(".") if not name.endswith("__init__"))
    assert [folder for folder, size in sizes.items() if size > 20] == []
