"""Set up this checkout in `.venv`, then run something in it. Needs only Python 3.11 or later.

python scripts/run.py test [PYTEST ARGUMENTS]   the tests
python scripts/run.py lint                      ruff and mypy, then Biome and TypeScript
python scripts/run.py COMMAND [ARGUMENTS]       any `align` command, such as `review`
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "requirements.lock"
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CPU_TORCH_INDEX = "https://download.pytorch.org/whl/cpu"
TIDDLYWIKI = "tiddlywiki@5"
_WORKS = "import importlib.util, sys; sys.exit(sys.prefix == sys.base_prefix or not importlib.util.find_spec('pip'))"
_FAILED = "The installation failed; pip's message is above. Mend what it names, such as the connection, and try again."


def module(*arguments: str, quiet: bool = False, cwd: Path | None = ROOT) -> int:
    output = subprocess.DEVNULL if quiet else None
    return subprocess.call([PYTHON, "-m", *arguments], cwd=cwd, stdout=output, stderr=output)


def locked() -> dict[str, list[str]]:
    """The lines of the lock file, by section."""
    parts = re.split(r"^# \[(\w+)\]$", LOCK.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {name: lines.strip().splitlines() for name, lines in zip(parts[1::2], parts[2::2], strict=True)}


def environment_works() -> bool:
    """False if it is missing or half made, or if the Python that made it is gone."""
    try:
        return not subprocess.call([PYTHON, "-I", "-c", _WORKS], stderr=subprocess.DEVNULL)
    except OSError:
        return False


def make_environment() -> None:
    if ENVIRONMENT.exists():
        print(".venv does not work any more, so it is made again.", file=sys.stderr)
    try:
        # A copy of the interpreter may not find its libraries, as with uv's Python on macOS. A link does.
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make {ENVIRONMENT}: {error}. On Debian and Ubuntu, install python3-venv and try again.")


def install_lines(lines: list[str], *options: str, quiet: bool = False) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        (listed := Path(folder) / "requirements.txt").write_text("\n".join(lines), encoding="utf-8")
        return not module("pip", "install", "--quiet", "--no-deps", "-r", str(listed), *options, quiet=quiet)


def install_embeddings(lines: list[str]) -> bool:
    torch = [line for line in lines if line.startswith("torch==")]
    if sys.platform == "linux":
        # The default build of PyTorch needs gigabytes of GPU libraries, which the lock file leaves out.
        cpu = [re.sub(r"==[\w.]+", r"\g<0>+cpu", line, count=1) for line in torch]
        found = install_lines(cpu, quiet=True) or install_lines(cpu, "--index-url", CPU_TORCH_INDEX)
    else:
        found = install_lines(torch)
    return found and install_lines(lines)


def install(dev: bool) -> None:
    """Install the locked versions and the project, unless that was done for these files in this folder."""
    if not environment_works():
        make_environment()
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + LOCK.read_bytes() + bytes(ROOT)).hexdigest()[:12]
    record = ENVIRONMENT / "installed.txt"
    done = record.read_text().split() if record.exists() else []
    done = done if digest in done else [digest]
    # Where PyTorch could not be had, only the commands that need it most try again.
    retry = dev or "setup" in sys.argv[1:]
    wanted = ["core", *(["embeddings"] if retry or "core" not in done else []), *(["dev"] if dev else [])]
    if missing := [section for section in wanted if section not in done]:
        print("Installing into .venv. The first time takes a few minutes.", file=sys.stderr)
    for section in missing:
        lines = locked()[section]
        if not (install_embeddings if section == "embeddings" else install_lines)(lines):
            if section != "embeddings" or dev:
                sys.exit(_FAILED)
            print("PyTorch could not be installed, so matching runs without embeddings.", file=sys.stderr)
            continue
        if section == "core" and module("pip", "install", "--quiet", "--no-deps", "--editable", "."):
            sys.exit(_FAILED)
        done.append(section)
        record.write_text("\n".join(done))


def get_browser() -> None:
    """The page tests drive Chromium: the system's, else Playwright's own."""
    if any(map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))):
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.call(["apt-get", "update", "-qq"])
        if not subprocess.call(["apt-get", "install", "-y", "-qq", "chromium"]):
            return
    if module("playwright", "install", "chromium"):
        sys.exit("The page tests need Chromium. Install it, so that `chromium` is on the PATH, and run this again.")


def get_tiddlywiki() -> None:
    """The archive tests build with the real TiddlyWiki. Without Node.js they are skipped."""
    npm = shutil.which("npm")
    if not npm or (ENVIRONMENT / "node_modules" / "tiddlywiki").is_dir():
        return
    if subprocess.call([npm, "install", "--no-save", "--no-audit", "--no-fund", "--prefix", ENVIRONMENT, TIDDLYWIKI]):
        sys.exit("TiddlyWiki could not be installed; npm's message is above. Check the connection and run this again.")


def main(command: str = "--help", *arguments: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before anything has checked the version
        sys.exit("Python 3.11 or later is needed.")
    install(dev=command in ("test", "lint"))
    if command == "lint":
        python = module("ruff", "check", ".") or module("ruff", "format", "--check", ".") or module("mypy")
        return python or module("scripts.javascript")
    if command == "test":
        get_browser()
        get_tiddlywiki()
        return module("pytest", *(arguments or ("-q", "-n", "2", "--dist", "worksteal")))
    return module("alignment", command, *arguments, cwd=None)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
