"""The user's own narrative pages: read from files and earlier builds, kept, and put into each build."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

import orjson
from filelock import FileLock

from alignment.model.errors import AlignmentError, InputError, StorageError
from alignment.model.notice import Notice
from alignment.records.archive.naming import IRI, KIND, LABEL, Tiddler
from alignment.storage import files, text
from alignment.storage.paths import WorkspacePaths
from alignment.thesaurus import identity
from alignment.thesaurus.library import check_name

FORMAT, VERSION = "alignment archive pages", 1
SUFFIXES = (".tid", ".txt", ".html", ".htm", ".json")

_STORE = re.compile(r"<script\b[^>]*\bclass=\"tiddlywiki-tiddler-store\"[^>]*>(.*?)</script>", re.DOTALL)
_OF_TIDDLYWIKI = re.compile(
    r"\$:/(core$|boot/|library/|themes/tiddlywiki/(vanilla|snowwhite)$|state/|temp/|status/Require|"
    r"(StoryList|HistoryList|Import|isEncrypted)$|build$)"
)
_LINK = re.compile(r"""\[\[(?:[^\]|\n]*\|)?([^\]|\n]+)\]\]|<<(?:cite|quote)\s+(?:"([^"\n]+)"|([^\s">]+))""")


@dataclass
class Kept:
    """What outlives a build."""

    pages: dict[str, Tiddler] = field(default_factory=dict)  # by title
    titles: dict[str, str] = field(default_factory=dict)  # of the records, by IRI
    title: str = ""  # of the archive

    def take(self, other: "Kept") -> None:
        """Of two pages with one title, the one changed last stays."""
        self.titles |= other.titles
        self.title = other.title or self.title
        for title, page in other.pages.items():
            if page.get("modified", "") >= self.pages.get(title, {}).get("modified", ""):
                self.pages[title] = page


def timestamp(seconds: float | None = None) -> str:
    time = datetime.now(UTC) if seconds is None else datetime.fromtimestamp(seconds, UTC)
    return f"{time:%Y%m%d%H%M%S}{time.microsecond // 1000:03}"


def read(path: Path, notices: list[Notice]) -> Kept:
    """From a .tid or text file, a folder of those, or an archive as it was built or saved from the browser."""
    kept = Kept()
    if path.is_dir():
        for file in sorted(path.iterdir()):
            if file.suffix.lower() in (".tid", ".txt") and not file.name.startswith("."):
                kept.take(read(file, notices))
        if not kept.pages:
            raise InputError(path, "the folder has no .tid or .txt files", "Give the folder that holds the pages.")
        return kept
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(path, "this is not a page", "Give a .tid or .txt file, or an archive's .html or .json.")
    content = text.decode(text.read_bytes(path), path, notices)
    if path.suffix.lower() in (".tid", ".txt"):
        page = _page(re.sub(r"\r\n?", "\n", content), path)
        return Kept({page["title"]: page})
    # A copy that the user made of a record has its IRI too, so the untouched one comes last.
    for each in sorted(_tiddlers(content, path), key=lambda x: "modified" not in x):
        if KIND in each and IRI in each and "draft.of" not in each:
            kept.titles[each[IRI]] = each["title"]
        if each.get(KIND) == "home":
            kept.title = each.get(LABEL, "")
        if page := _users_part(each):
            kept.pages[each["title"]] = page
    return kept


def tid(content: str) -> Tiddler:
    head, _, body = content.partition("\n\n")
    pairs = (line.partition(":") for line in head.splitlines())
    return {name.strip(): value.strip() for name, _, value in pairs} | {"text": body}


def merged(built: Iterable[Tiddler], pages: Mapping[str, Tiddler], notices: list[Notice]) -> list[Tiddler]:
    """A build with the pages in it. Text that was written on a record or a view goes back onto it."""
    found = {each["title"]: each for each in built}
    own = dict(found)
    for title, page in pages.items():
        if title not in own or own[title][KIND] == "template":
            found[title] = {name: value for name, value in page.items() if (name, value) != (KIND, "note")}
        elif page.get(KIND) == "note":
            found[title] = own[title] | {name: value for name, value in page.items() if name != KIND}
        else:
            other = f"{title} (page)"
            if other in own or pages.get(other, page).get("text") != page.get("text"):
                other = identity.unused(other, {*found, *pages})
            found[other] = page | {"title": other}
            notices.append(Notice("archive-page-renamed", title=title, other=other))
    for title, page in pages.items():
        targets = dict.fromkeys("".join(each).strip() for each in _LINK.findall(page.get("text", "")))
        broken = [x for x in targets if x not in found and not re.match(r"\$:/|[a-z]+:", x)]
        if broken and not title.startswith("$:/") and page.get("type", "text/vnd.tiddlywiki") == "text/vnd.tiddlywiki":
            notices.append(Notice("archive-broken-links", title=title, links=broken))
    return list(found.values())


class PageStore:
    """The pages of one archive that a workspace keeps, with the titles that they may link to."""

    def __init__(self, workspace: Path, name: str) -> None:
        self.path = self.folder(workspace) / f"{check_name(name, 'an archive')}.jsonl"

    @staticmethod
    def folder(workspace: Path) -> Path:
        return WorkspacePaths(workspace).archives

    def read(self) -> Kept:
        if not self.path.is_file():
            return Kept()
        cure = "Restore it from a backup, or remove it and take the pages from the archive's last build."
        header, lines = files.read_lines(self.path, FORMAT, VERSION, cure)
        try:
            return Kept(
                {page["title"]: page for page in map(orjson.loads, lines)}, dict(header["titles"]), header["title"]
            )
        except (ValueError, KeyError, TypeError) as error:
            raise StorageError(f"{self.path}: the file is damaged. {cure}") from error

    def change(self, added: Kept | None = None, removed: str = "") -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(self.path.with_name(f".{self.path.stem}.lock")):
            kept = self.read()
            kept.pages.pop(removed, None)
            kept.take(added or Kept())
            files.write_lines(
                self.path,
                FORMAT,
                VERSION,
                {"title": kept.title, "titles": kept.titles},
                map(orjson.dumps, kept.pages.values()),
            )

    def write_page(self, title: str, body: str, was: str = "") -> None:
        """Adds a page, or replaces the one that had the title `was`."""
        title, pages = " ".join(title.split()), self.read().pages
        if not title or title.startswith("$:/") or re.search(r"[\[\]{}|]", title):
            raise AlignmentError("A page needs a title, without any of [ ] { } | and not starting with $:/.")
        if title != was and title in pages:
            raise AlignmentError(f"There is already a page “{title}”. Choose another title, or edit that page.")
        self.change(Kept({title: pages.get(was, {}) | {"title": title, "text": body, "modified": timestamp()}}), was)


def merge_pages(workspace: Path, other: Path) -> None:
    """Take in the pages of a copy of the workspace."""
    for path in sorted(PageStore.folder(other).glob("[!.]*.jsonl")):
        PageStore(workspace, path.stem).change(PageStore(other, path.stem).read())


def _page(content: str, path: Path) -> Tiddler:
    """A file is all text, unless it is a .tid that starts with fields."""
    content = re.sub(r"(?m)[ \t]+$", "", content).strip("\n")
    head = content.partition("\n\n")[0].splitlines()
    has_fields = path.suffix.lower() == ".tid" and all(re.match(r"[\w.-]+ ?:", line) for line in head)
    page = {"modified": timestamp(path.stat().st_mtime)} | (tid(content) if has_fields else {"text": content})
    return page | {"title": page.get("title") or path.stem}


def _tiddlers(content: str, path: Path) -> list[Tiddler]:
    if 'id="encryptedStoreArea" type' in content:
        raise InputError(path, "the wiki is encrypted, so its pages cannot be read", "Clear its password and save it.")
    stores = [content] if path.suffix.lower() == ".json" else _STORE.findall(content)
    cure = "Give an archive that was built here, or a wiki saved by TiddlyWiki 5.2 or later."
    try:
        found = [each for store in stores for each in orjson.loads(store)]
    except orjson.JSONDecodeError as error:
        place = f"line {error.lineno}" if stores == [content] else ""
        raise InputError(path, "its tiddlers are damaged", "Use an earlier copy of it.", place) from error
    except TypeError:
        found = []
    if not found or not all(
        isinstance(x, dict) and "title" in x and all(isinstance(v, str) for v in x.values()) for x in found
    ):
        raise InputError(path, "this is not a TiddlyWiki", cure)
    return found


def _users_part(tiddler: Tiddler) -> Tiddler:
    """No build sets `modified`, and TiddlyWiki always does."""
    if _OF_TIDDLYWIKI.match(tiddler["title"]) or (KIND in tiddler and "modified" not in tiddler):
        return {}
    if tiddler.get(KIND, "template") == "template" or "draft.of" in tiddler:
        return tiddler
    note = {name: tiddler[name] for name in ("title", "text", "type", "modified") if name in tiddler}
    return note | {KIND: "note"} if note.get("text", "").strip() and tiddler[KIND] != "data" else {}
