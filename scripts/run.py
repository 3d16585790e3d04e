"""Set up this checkout in `.venv`, then run something in it. Needs only Python 3.11 or later.

python scripts/run.py test [PYTEST ARGUMENTS]   the tests
python scripts/run.py lint                      ruff and mypy
python scripts/run.py COMMAND [ARGUMENTS]       any `align` command, such as `review`
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CPU_TORCH = "torch==2.13.0+cpu"
CPU_TORCH_INDEX = "https://download.pytorch.org/whl/cpu"
TIDDLYWIKI = "tiddlywiki@5"


def module(*arguments: str, quiet: bool = False, cwd: Path | None = ROOT) -> int:
    output = subprocess.DEVNULL if quiet else None
    return subprocess.call([PYTHON, "-m", *arguments], cwd=cwd, stdout=output, stderr=output)


def install(extras: str) -> None:
    """Install the project, unless that was done for this pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()[:12]
    if any((ENVIRONMENT / f"installed-{digest}{each}").exists() for each in (extras, "[dev]")):
        return
    print("Installing into .venv. The first time takes a few minutes.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    # On Linux the default build of PyTorch brings gigabytes of GPU libraries that are not needed here.
    if sys.platform == "linux" and module("pip", "show", "torch", quiet=True):
        for source in ((), ("--index-url", CPU_TORCH_INDEX)):
            if not module("pip", "install", CPU_TORCH, *source, quiet=True):
                break
    if module("pip", "install", "--quiet", "--editable", f".{extras}"):
        sys.exit("The installation failed; pip's message is above. Check the connection and run this again.")
    (ENVIRONMENT / f"installed-{digest}{extras}").touch()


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
    install("[dev]" if command in ("test", "lint") else "")
    if command == "lint":
        return module("ruff", "check", ".") or module("ruff", "format", "--check", ".") or module("mypy")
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
