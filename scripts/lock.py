"""Write requirements.lock from pyproject.toml, for Linux, Windows and macOS. Needs uv: `pip install uv`.

python scripts/lock.py                          follows a change in pyproject.toml, and keeps the other versions
python scripts/lock.py --upgrade-package NAME   takes the newest release of one package
python scripts/lock.py --upgrade                takes the newest release of all
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "requirements.lock"
TORCH = "torch==2.13.0"  # changed by hand, since its CPU build for Linux must exist too
EMBEDDINGS = ("huggingface-hub", "safetensors", "sentence-transformers", "tokenizers", "torch", "transformers")
SYSTEMS = ("x86_64-manylinux_2_28", "x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin")
_GPU = re.compile(r"nvidia-|cuda-|triton\b")  # the CPU build does without them, and the GPU build pins its own
_HEAD = "# Written by scripts/lock.py. scripts/run.py installs the sections that it needs.\n"


def name_of(requirement: str) -> str:
    return re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def _resolve(wanted: list[str], pins: list[str], *options: str, preferred: str = "") -> list[str]:
    if not (uv := shutil.which("uv")):
        sys.exit("This needs uv. Install it with `pip install uv`, and run this again.")
    with tempfile.TemporaryDirectory() as folder:
        files = {"wanted.in": "\n".join(wanted), "pins.txt": "\n".join(pins), "result.txt": preferred}
        for name, text in files.items():
            (Path(folder) / name).write_text(text)
        command = [uv, "pip", "compile", "wanted.in", "--constraints=pins.txt", "--output-file=result.txt", "--quiet"]
        command += ["--python-version=3.11", "--no-header", "--no-annotate", *options]
        if subprocess.call(command, cwd=folder, env={"MACOSX_DEPLOYMENT_TARGET": "14.0", **os.environ}):
            sys.exit(f"Resolving with {' '.join(options)} failed; uv's message is above. The lock file is unchanged.")
        lines = (Path(folder) / "result.txt").read_text().splitlines()
        return [line for line in lines if re.match(r"\w", line) and not _GPU.match(line)]


def main(options: list[str]) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    product, dev = project["dependencies"], project["optional-dependencies"]["dev"]
    before = LOCK.read_text() if LOCK.exists() else ""
    everything = _resolve([*product, *dev], [TORCH], "--universal", *options, preferred=before)
    core = [each for each in product if name_of(each) not in EMBEDDINGS]
    # Each section holds what the earlier ones lack. A package comes again where more systems need it.
    sections = {
        "core": _resolve(core, everything, "--universal"),
        "embeddings": _resolve(product, everything, "--universal"),
        "dev": _resolve([*core, *dev], everything, "--universal"),
    }
    for system in SYSTEMS:  # users have no compiler
        _resolve(sections["embeddings"], [], f"--python-platform={system}", "--only-binary=:all:", "--no-deps")
    text = _HEAD
    for section, lines in sections.items():
        new = lines if section == "core" else [line for line in lines if line not in sections["core"]]
        text += f"\n# [{section}]\n" + "".join(line + "\n" for line in new)
    LOCK.write_text(text, newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
