import json

import pytest

from alignment.model.errors import AlignmentError, InputError, StorageError
from alignment.records.archive import pages
from alignment.records.archive.pages import PageStore
from alignment.tasks.records import archives
from tests.archives import studio
from tests.ontologies import saved


@pytest.fixture
def build(workspace, tmp_path):
    def run(more="", files=None, **options):
        built = archives.publish(workspace, files or studio(tmp_path, more), tmp_path / "a.json", **options)
        listed = json.loads((tmp_path / "a.json").read_bytes())
        assert len({each["title"] for each in listed}) == len(listed)
        return {each["title"]: each for each in listed}, " ".join(map(str, (*built.near_misses, *built.notices)))

    return run


def test_individuals_are_tiddlers_with_fields_and_tags(build):
    found, _ = build()
    plan = found["plan"]
    assert (plan["tags"], plan["rico-title"], plan["isOrWasIncludedIn"]) == ("FloorPlan", "Ground floor", "file2")
    assert plan["iri"] == "https://studio.example/data#plan"
    assert found[found["hill"]["isCommissionedBy"]]["label"] == "the town"


def test_equal_tails_and_reserved_fields_do_not_collide(build):
    found, _ = build(
        """<http://other.example/plan> a :Thing ; :text "a" ; :tags "b" ; :type "c" ; :archive-label "d" ;
            :colour "e", "f" ; <http://other.example/colour> "g" ; :of :plan .
        <http://third.example/x/GettingStarted> a :Thing ; :of <http://other.example/plan> ."""
    )
    other = found[found["GettingStarted (third)"]["of"].strip("[]")]
    assert (other["title"], other["tags"], other["of"]) == ("plan (other)", "Thing", "plan")
    assert [other[f"data-{x}"] for x in ("text", "tags", "type", "archive-label")] == list("abcd")
    assert (other["colour"], other["other-colour"]) == ("e\nf", "g")
    assert not {"text", "type"} & other.keys()


def test_near_misses_are_reported_and_joined_on_request(build):
    found, said = build()
    assert (
        "<https://studio.example/ontology#> looks like another spelling of <https://studio.example/ontology/#>" in said
    )
    assert "Photographs (perhaps Photograph)" in said
    assert "subClassOf" not in found["FloorPlan"]
    found, _ = build(join_namespaces=True, lang="it")
    assert (found["FloorPlan"]["subClassOf"], found["FloorPlan"]["archive-label"]) == ("Record", "Pianta")
    assert found[found["hill"]["hasFunctionalBuildingType"]]["label"] == "schools"


def test_the_views(build):
    found, said = build(
        """:lost a rico:Place ; rico:latitude "north" ; rico:longitude 3 .
        :x rico:isOrWasIncludedIn :y . :y rico:isOrWasIncludedIn :x .""",
        join_namespaces=True,
    )
    assert found["$:/archive/Inventory"]["archive-tree"] == "fonds x"
    assert (found["fonds"]["archive-children"], found["file10"]["archive-children"]) == ("file2 file10", "photo")
    assert found["hill"]["archive-sentence"] == (
        "“Hill school” is an architectural project located at Hill Road, commissioned by the town, begun in 1956 and "
        "ended in 1959. Its scale is “building” and its use is “schools”. It was carried out."
    )
    assert [found[x]["archive-records"] for x in found["hill"]["archive-phases"].split()] == ["", "plan", "photo"]
    headings = [found[f"$:/archive/By {x}/1"]["archive-label"] for x in ("scale", "use", "date", "place")]
    assert headings == ["building", "schools", "1950s", "Hill Road"]
    crowd, far = json.loads(found["$:/archive/Map"]["archive-map"])["marks"]
    assert far["to"] == "far"
    assert far["x"] < crowd["x"]
    top, foot = json.loads(found[crowd["to"]]["archive-map"])["marks"]
    assert (top["to"], top["y"] < foot["y"], top["x"] < foot["x"]) == ("top", True, True)
    assert "data#lost: its coordinates cannot be read" in said


def test_other_data_gets_no_rico_views(build, tmp_path):
    found, _ = build(files=[saved(tmp_path, "<urn:x:ada> a <urn:x:Person> ; <urn:x:likes> (1 <urn:x:ada>) .")])
    assert found["$:/archive/Home"]["archive-menu"] == "$:/archive/Types"
    assert found["ada"]["likes"] == "1\nada"


def test_pages_and_the_titles_they_link_to_survive(build, workspace, tmp_path):
    PageStore(workspace.folder, "a").write_page("From the workbench", "[[hill]]")
    (story := tmp_path / "story.tid").write_bytes(
        "title: Città\r\ntags: walk\r\n\r\n[[see|plan]] [[gone]]".encode("utf-16")
    )
    _, said = build(page_files=[story, saved(tmp_path, "Mine.", "hill.txt")], title="Studio")
    assert "“Città” links to what the archive lacks: gone." in said
    found, _ = build("".join(f"<http://a.example/{x}> a :Thing ." for x in ("plan", *range(30))))
    assert (found["Città"]["text"], found["Città"]["tags"]) == ("[[see|plan]] [[gone]]", "walk")
    assert (found["hill (page)"]["text"], found["From the workbench"]["text"]) == ("Mine.", "[[hill]]")
    assert found["plan"]["rico-title"] == "Ground floor"
    assert found["$:/archive/Home"]["archive-label"] == "Studio"


def test_a_file_that_is_no_archive_is_never_replaced(build, tmp_path):
    out = saved(tmp_path, '{"my": "work"}', "a.json")
    with pytest.raises(InputError, match="left as it is"):
        build()
    assert out.read_text() == '{"my": "work"}'
    with pytest.raises(InputError, match="encrypted"):
        pages.read(saved(tmp_path, '<pre id="encryptedStoreArea" type="text/plain">', "locked.html"), [])


def test_newer_stored_pages_are_refused(workspace):
    (shelf := PageStore(workspace.folder, "a")).write_page("One", "text")
    shelf.path.write_bytes(shelf.path.read_bytes().replace(b'"version":1', b'"version":2'))
    with pytest.raises(StorageError, match="newer release"):
        shelf.read()


def test_a_missing_tiddlywiki_is_named(workspace, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(AlignmentError, match="npm install --global tiddlywiki"):
        archives.publish(workspace, studio(tmp_path), tmp_path / "a.html")


@pytest.mark.parametrize("join", [False, True])
def test_every_individual_of_the_tamburini_data_is_there(build, shared, join):
    import rdflib

    files = [shared / "ontologies" / name for name in ("dt.ttl", "itdt.ttl")]
    found, said = build(files=files, join_namespaces=join)
    graph = rdflib.Graph().parse(files[0])
    assert len(graph) == 5433
    assert all(found[str(uri).partition("#")[2]]["iri"] == str(uri) for uri in graph.subjects())
    assert "DetailsPhotograph (perhaps DetailPhotograph), Rendering, ResearchPhoto" in said
    assert sum("archive-here" in each for each in found.values()) == 25
