"""Lint and type-check the JavaScript with Biome and TypeScript. Nothing is built: browsers get the files as they are.

python scripts/javascript.py          checks
python scripts/javascript.py --write  also formats, and mends what Biome safely can
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOOLS = {"@biomejs/biome": "2.6.11", "typescript": "7.1.2"}
FOLDER = ROOT / ".venv" / "javascript"
_ASSETS = (
    "charts choices commands connection cookie deciding dom keys outbox queue review "
    "view view-bar view-choices view-controls view-drawer view-term"
)
# These are older than the checks. The list never grows.
UNCHECKED = {"alignment/thesaurus/page/tree.js", *(f"alignment/ui/assets/{name}.js" for name in _ASSETS.split())}
_TYPE_CHECK = {
    "allowJs": True,
    "checkJs": True,
    "noEmit": True,
    "strict": True,
    "target": "es2023",
    "module": "preserve",
    "lib": ["es2023", "dom"],
    "types": [],
}


def checked_files(root: Path) -> list[str]:
    found = (path for folder in ("alignment", "tests", "benchmarks", "scripts") for path in (root / folder).rglob("*"))
    return sorted({x.relative_to(root).as_posix() for x in found if x.suffix in (".js", ".mjs", ".cjs")} - UNCHECKED)


def installed() -> bool:
    manifests = {FOLDER / "node_modules" / name / "package.json": version for name, version in TOOLS.items()}
    return all(x.is_file() and json.loads(x.read_bytes())["version"] == version for x, version in manifests.items())


def install() -> None:
    if installed():
        return
    if not (npm := shutil.which("npm")):
        sys.exit("Checking the JavaScript needs Node.js. Install it, so that `npm` is on the PATH, and run this again.")
    packages = [f"{name}@{version}" for name, version in TOOLS.items()]
    if subprocess.call([npm, "install", "--no-save", "--no-audit", "--no-fund", "--prefix", FOLDER, *packages]):
        sys.exit("Biome and TypeScript could not be installed; npm's message is above.")


def _tool(name: str) -> Path:
    return FOLDER / "node_modules" / ".bin" / (f"{name}.cmd" if os.name == "nt" else name)


def _type_faults(root: Path, files: list[str]) -> list[str]:
    """TypeScript also reads the older files that a checked one imports. What it finds inside those is dropped."""
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder) / "tsconfig.json"
        settings.write_text(json.dumps({"compilerOptions": _TYPE_CHECK, "files": [str(root / x) for x in files]}))
        command = [_tool("tsc"), "--project", settings, "--pretty", "false"]
        result = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8", check=False)
    faults = [each for each in re.split(r"\n(?=\S)", result.stdout.strip()) if each]
    if result.returncode and not faults:
        return [f"TypeScript stopped with exit code {result.returncode}. {result.stderr}"]
    return [each for each in faults if each.partition("(")[0] not in UNCHECKED]


def check(root: Path = ROOT, write: bool = False) -> int:
    install()
    if not (files := checked_files(root)):
        return 0
    command = [_tool("biome"), "check", "--error-on-warnings", *(["--write"] if write else []), *files]
    failed = subprocess.call(command, cwd=root)
    faults = _type_faults(root, files)
    print(*faults or [f"TypeScript found no fault in {len(files)} of the files."], sep="\n")
    return failed or bool(faults)


if __name__ == "__main__":
    sys.exit(check(write="--write" in sys.argv))
