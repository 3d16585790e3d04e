"""From RDF files and a workspace's accepted links to an archive."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

import orjson

from alignment.model import aat
from alignment.model.notice import Notice
from alignment.records.archive import dataset as datasets
from alignment.records.archive import pages, views, wiki
from alignment.records.archive.naming import IRI, KIND, LABEL, Tiddler, title_list
from alignment.records.archive.pages import Kept, PageStore
from alignment.records.archive.tiddlers import SYSTEM, AatLink, Tiddlers, made
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import languages
from alignment.thesaurus.ontologies import names
from alignment.wording import count

SUFFIXES = (".html", ".htm", ".json")
_SETTINGS = {
    "$:/SiteTitle": f'<$view tiddler="{SYSTEM}Home" field="{LABEL}"/>',
    "$:/SiteSubtitle": "",
    "$:/DefaultTiddlers": f"{SYSTEM}Home",
    "$:/config/DefaultSidebarTab": f"{SYSTEM}templates/menu",
    "$:/config/SearchResults/Default": f"{SYSTEM}templates/search",
}


@dataclass(frozen=True)
class Archive:
    tiddlers: Sequence[Tiddler]
    notices: Sequence[Notice]
    near_misses: Sequence[Notice]  # found in the files, whether or not they were joined

    def of_kind(self, *kinds: str) -> list[Tiddler]:
        return [each for each in self.tiddlers if each.get(KIND) in kinds and "draft.of" not in each]

    @property
    def titles(self) -> dict[str, str]:
        return {each[IRI]: each["title"] for each in self.of_kind("thing", "type", "mention") if IRI in each}

    def summary(self) -> str:
        own = [x for x in self.tiddlers if KIND not in x and not x["title"].startswith("$:/")]
        linked = sum("archive-aat" in each for each in self.tiddlers)
        counts = [
            count(len(self.of_kind("thing")), "individual"),
            count(len(self.of_kind("type")), "class", "classes"),
            count(linked, "type") + " with accepted AAT links",
            count(len(own), "page") + " of your own",
        ]
        return f"{', '.join(counts)}. Views: {', '.join(each[LABEL] for each in self.of_kind('view')) or 'none'}."

    def content(self, suffix: str) -> bytes:
        if suffix.lower() == ".json":
            return orjson.dumps(self.tiddlers, option=orjson.OPT_INDENT_2)
        return wiki.render(self.tiddlers)


def build(
    workspace: OpenWorkspace,
    sources: Sequence[Path],
    title: str,
    kept: Kept,
    join_namespaces: bool = False,
    lang: str = "",
) -> Archive:
    notices: list[Notice] = []
    dataset = datasets.read(sources, join_namespaces, notices)
    tiddlers = Tiddlers(dataset, _accepted(workspace), kept.titles, languages.to_tag(lang))
    shown = views.views(tiddlers, notices)
    credit = aat.ATTRIBUTION if any("archive-aat" in each for each in tiddlers.by_uri.values()) else ""
    menu = title_list(each["title"] for each in shown if each[KIND] == "view")
    home = made(SYSTEM + "Home", "home", title, menu=menu, credit=credit)
    built = [*tiddlers.all(), home, *shown, *_templates()]
    return Archive(pages.merged(built, kept.pages, notices), notices, dataset.near_misses)


def shelves(workspace: OpenWorkspace) -> list[str]:
    """The archives whose pages the workspace keeps."""
    return sorted(path.stem for path in PageStore.folder(workspace.folder).glob("[!.]*.jsonl"))


def _accepted(workspace: OpenWorkspace) -> dict[str, list[AatLink]]:
    """From every vocabulary of the workspace."""
    found: dict[str, dict[AatLink, None]] = defaultdict(dict)
    for name in workspace.log.vocabularies(aat.NAME):
        if name in workspace.library:
            review = workspace.review_without_aat(name)
            for link in review.links():
                for relation, target in link.decision.plain_links:
                    shown = AatLink(relation.value, target, review.target.label(target, ["en"]))
                    found[names.loose_uri(review.source.public_uri(link.source))][shown] = None
    return {uri: list(links) for uri, links in found.items()}


def _templates() -> Iterator[Tiddler]:
    for each in sorted((resources.files(__package__) / "templates").iterdir(), key=lambda file: file.name):
        if each.name.endswith(".tid"):
            yield pages.tid(each.read_text(encoding="utf-8")) | {KIND: "template"}
    yield from ({"title": title, "text": text, KIND: "template"} for title, text in _SETTINGS.items())
    for part, name in (("Body", "body"), ("Title", "title"), ("Subtitle", "nothing"), ("Tags", "tags")):
        yield {
            "title": f"{SYSTEM}filters/{part}",
            "tags": f"$:/tags/ViewTemplate{part}Filter",
            "list-before": "",
            "text": f"[has[{LABEL}]then[{SYSTEM}templates/{name}]]",
            KIND: "template",
        }
