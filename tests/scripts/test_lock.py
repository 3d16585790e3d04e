"""The lock file agrees with pyproject.toml, and pyproject.toml with what the code imports."""

import ast
import importlib.metadata
import re
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts import run

PROJECT = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PRODUCT, DEV = PROJECT["dependencies"], PROJECT["optional-dependencies"]["dev"]
RENEW = "run `python scripts/lock.py`"
SYSTEMS = [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")]


def applying(lines, **environment):
    return [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate(environment)]


def versions(*sections, **environment):
    pins = applying((line for section in sections for line in run.locked()[section]), **environment)
    return {canonicalize_name(each.name): str(each.specifier).removeprefix("==") for each in pins}


def unmet(requirements, locked):
    found = ((each, locked.get(canonicalize_name(each.name))) for each in requirements)
    return [str(each) for each, version in found if not version or not each.specifier.contains(version, True)]


@pytest.mark.parametrize(("system", "machine"), SYSTEMS)
def test_each_system_gets_what_is_declared(system, machine):
    on = {"sys_platform": system, "platform_machine": machine}
    product = versions("core", "embeddings", **on)
    assert unmet(applying(PRODUCT, **on), product) == [], RENEW
    assert unmet(applying(DEV, **on), versions("core", "dev", **on)) == [], RENEW
    assert ("torch" in product) == ((system, machine) != ("darwin", "x86_64"))


def test_the_lock_holds_only_versions_and_nothing_for_a_gpu():
    for line in (line for lines in run.locked().values() for line in lines):
        assert re.fullmatch(r"(?!nvidia|cuda|triton)[\w.-]+==[\w.]+( ; [^/\\@]+)?", line)
    assert "torch" not in versions("core", "dev")


def test_no_locked_package_needs_one_that_is_left_out():
    locked = versions("core", "embeddings", "dev")
    installed = {canonicalize_name(each.name): each for each in importlib.metadata.distributions()}
    same = [each for name, each in installed.items() if each.version.removesuffix("+cpu") == locked.get(name)]
    if len(same) < len(locked) / 2:
        pytest.skip("this environment was not installed from the lock file")
    assert unmet((need for each in same for need in applying(each.requires or (), extra="")), locked) == [], RENEW


@pytest.mark.parametrize(("folder", "declared"), [("alignment", PRODUCT), ("tests", PRODUCT + DEV)])
def test_every_imported_package_is_declared(folder, declared):
    imported = set()
    for path in (run.ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
                imported |= {name.partition(".")[0] for name in names if name}
    imported -= {*sys.stdlib_module_names, "alignment", "tests", "benchmarks", "scripts"}
    names = {canonicalize_name(Requirement(each).name) for each in declared}
    providers = importlib.metadata.packages_distributions()
    assert [x for x in imported if not names & set(map(canonicalize_name, providers.get(x, [x])))] == []
