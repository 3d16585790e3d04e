"""The ways into an archive: its types and, for RiC-O data, the inventory, the lists of projects and the map."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from alignment.model.notice import Notice
from alignment.model.vocabulary import reachable
from alignment.records.archive import maps, rico
from alignment.records.archive.naming import Tiddler, title_list
from alignment.records.archive.projects import Projects, in_order
from alignment.records.archive.rico import Rico, Sense
from alignment.records.archive.tiddlers import SYSTEM, Tiddlers, made
from alignment.thesaurus.ontologies.ontology import SAME

_RECORDS = ("RecordSet", "Record", "RecordPart", "RecordResource")
_NOT_STATED = "Not stated"


def views(tiddlers: Tiddlers, notices: list[Notice]) -> list[Tiddler]:
    """Those of the kind "view" go into the menu, in this order."""
    found: list[Tiddler] = []
    data = Rico(tiddlers.dataset)
    if rico.uses_rico(tiddlers.dataset):
        projects = Projects(data, tiddlers)
        projects.describe()
        found += _inventory(data, tiddlers)
        if projects.all:
            found.append(made(SYSTEM + "Projects", "view", "Projects", items=tiddlers.listed(projects.all)))
        records = in_order((uri for uri in tiddlers.titles if data.is_a(uri, *_RECORDS)), tiddlers)
        found += _lists(data, tiddlers, "Projects" if projects.all else "Records", projects.all or records)
    found += _map(data, tiddlers, notices)
    shown = [uri for uri, each in tiddlers.by_uri.items() if uri in tiddlers.uses or "archive-aat" in each]
    if shown:
        found.append(made(SYSTEM + "Types", "view", "Types", types=tiddlers.listed(in_order(shown, tiddlers))))
    dataset = tiddlers.dataset
    if untyped := [x for x in dataset.described if not dataset.types(x) and not dataset.graph.values(x, SAME)]:
        found.append(made(SYSTEM + "Untyped", "view", "Without a type", items=tiddlers.listed(untyped)))
    return found


def _inventory(data: Rico, tiddlers: Tiddlers) -> Iterator[Tiddler]:
    children = data.below(rico.INCLUDED_IN)
    for whole, parts in data.below(rico.PART_OF).items():
        if data.is_a(whole, *_RECORDS):
            children[whole] += parts
    for uri in (x for x in tiddlers.titles if data.is_a(x, "RecordSet")):
        children.setdefault(uri, [])
    inside = {each for members in children.values() for each in members}
    sets = in_order(children, tiddlers, data)
    roots, seen = [], set[str]()
    # Sets that include each other have no top, so one of them stands in for it.
    for uri in sorted(sets, key=inside.__contains__):
        if uri not in seen:
            roots.append(uri)
            seen.update((uri, *reachable(uri, lambda each: children.get(each, ()) if each in tiddlers.titles else ())))
    for uri in sets:
        tiddlers.by_uri[uri]["archive-children"] = tiddlers.listed(in_order(children[uri], tiddlers, data))
    for uri in seen & tiddlers.titles.keys():
        begun, ended = data.year(uri, rico.BEGINNING, rico.DATE), data.year(uri, rico.END)
        codes = [each.value for each in data.said(uri, rico.IDENTIFIER) if each.tag is not None]
        years = "–".join(str(year) for year in dict.fromkeys((begun, ended)) if year)
        tiddlers.by_uri[uri]["archive-brief"] = ", ".join(filter(None, (*codes[:1], years)))
    if roots:
        yield made(SYSTEM + "Inventory", "view", "Inventory", tree=tiddlers.listed(roots))


def _lists(data: Rico, tiddlers: Tiddlers, noun: str, items: Sequence[str]) -> Iterator[Tiddler]:
    years = {uri: data.year(uri, rico.BEGINNING, rico.DATE) for uri in items}

    def decade(uri: str) -> list[str]:
        return [f"{year // 10 * 10}s"] if (year := years[uri]) else []

    def by(sense: Sense) -> Callable[[str], list[str]]:
        return lambda uri: [tiddlers.label(x.value) if x.tag is None else x.value for x in data.said(uri, sense)]

    for uri, year in years.items():
        tiddlers.by_uri[uri].setdefault("archive-brief", str(year or ""))
    by_date = sorted(items, key=lambda uri: years[uri] or 0)
    for name, headings in (
        ("scale", by(rico.SCALE)),
        ("use", by(rico.USE)),
        ("date", decade),
        ("place", by(rico.PLACE)),
    ):
        groups = defaultdict(list)
        for uri in by_date if name == "date" else items:
            for heading in headings(uri) or [_NOT_STATED]:
                groups[heading].append(uri)
        if groups.keys() - {_NOT_STATED}:
            yield from _grouped(f"{SYSTEM}By {name}", f"{noun} by {name}", groups, tiddlers)


def _grouped(title: str, label: str, groups: Mapping[str, Sequence[str]], tiddlers: Tiddlers) -> Iterator[Tiddler]:
    headings = sorted(groups, key=lambda each: (each == _NOT_STATED, each.casefold()))
    parts = [made(f"{title}/{n}", "part", x, items=tiddlers.listed(groups[x])) for n, x in enumerate(headings, 1)]
    yield made(title, "view", label, groups=title_list(each["title"] for each in parts))
    yield from parts


def _map(data: Rico, tiddlers: Tiddlers, notices: list[Notice]) -> Iterable[Tiddler]:
    points, there = [], data.below(rico.PLACE)
    for uri in in_order(data.places, tiddlers):
        try:
            found = data.coordinates(uri)
        except ValueError:
            notices.append(Notice("archive-bad-coordinates", uri))
            continue
        if found:
            points.append(maps.Point(tiddlers.titles[uri], tiddlers.label(uri), *found))
            tiddlers.by_uri[uri]["archive-here"] = tiddlers.listed(in_order(there.get(uri, ()), tiddlers))
    return maps.panels(points, SYSTEM + "Map", "Map") if points else ()
