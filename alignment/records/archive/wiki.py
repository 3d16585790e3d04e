"""One HTML file, rendered by TiddlyWiki itself."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import orjson

from alignment.model.errors import AlignmentError
from alignment.records.archive.naming import Tiddler

_OLDEST = (5, 3, 2)  # the first with the conditional syntax that the templates use
_INSTALL = "npm install --global tiddlywiki"
_MEANWHILE = "A .json archive needs neither, and can be dropped onto any TiddlyWiki."
_SETTINGS = {"themes": ["tiddlywiki/vanilla", "tiddlywiki/snowwhite"]}


def program() -> str:
    """TiddlyWiki's command: in the Python environment's own node_modules, else on the PATH."""
    if not shutil.which("node"):
        raise AlignmentError(
            "An HTML archive is built by TiddlyWiki, which needs Node.js, and Node.js is not installed. Install it "
            f"from nodejs.org, then run `{_INSTALL}`. {_MEANWHILE}"
        )
    folders = (str(Path(sys.prefix, "node_modules", ".bin")), os.environ.get("PATH", ""))
    if found := shutil.which("tiddlywiki", path=os.pathsep.join(folders)):
        return found
    raise AlignmentError(
        f"An HTML archive is built by TiddlyWiki, which is not installed. Run `{_INSTALL}`. "
        + _MEANWHILE.replace("needs neither", "does not need it")
    )


def render(tiddlers: Sequence[Tiddler]) -> bytes:
    command = program()
    with tempfile.TemporaryDirectory(prefix="align-") as name:
        folder = Path(name)
        (folder / "tiddlywiki.info").write_bytes(orjson.dumps(_SETTINGS))
        (folder / "tiddlers").mkdir()
        (folder / "tiddlers" / "archive.json").write_bytes(orjson.dumps(tiddlers))
        arguments = [command, ".", "--version", "--render", "$:/core/save/all", "archive.html", "text/plain"]
        done = subprocess.run(
            arguments, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False
        )
        version = re.match(r"(\d+)\.(\d+)\.(\d+)", done.stdout)
        if version and tuple(map(int, version.groups())) < _OLDEST:
            needed = ".".join(map(str, _OLDEST))
            raise AlignmentError(f"TiddlyWiki {version[0]} is too old; {needed} or later is needed. Run `{_INSTALL}`.")
        page = folder / "output" / "archive.html"
        if done.returncode or not page.is_file():
            said = " ".join((done.stderr or done.stdout).split())[:400]
            raise AlignmentError(
                f"TiddlyWiki could not build the archive: {said}. Update Node.js, and run `{_INSTALL}`."
            )
        return page.read_bytes()
