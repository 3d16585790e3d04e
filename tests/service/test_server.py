import json
import subprocess
import sys
from dataclasses import replace

import pytest
import requests
from starlette.testclient import TestClient

from alignment.model.candidate import Candidate
from alignment.model.concept import Association, Label, RecordType, TermFlag
from alignment.model.relation import Relation
from alignment.service.queries import Query
from alignment.service.reconciler import Reconciler, results
from alignment.service.server import application
from alignment.thesaurus import sample
from tests.exchange.schemas import validator
from tests.support import tree, uri

BELTS, TOOL_BELTS, COMPONENTS = "300210002", "300024878", "300241490"


@pytest.fixture
def client(workspace):
    workspace.library.save(sample.target())
    return TestClient(application(Reconciler(workspace, "aat", "en")))


def ask(client, **query):
    reply = client.post("/", data={"queries": json.dumps({"q": query})})
    assert reply.status_code == 200, reply.text
    return reply.json()["q"]["result"]


def test_every_answer_fits_the_specifications_schema(client, shared):
    folder = shared / "mappings/reconciliation"
    batch = json.loads((folder / "examples/query-batch.json").read_bytes()) | {"ours": {"query": "belt"}}
    offered = client.get("/properties?type=concept").json()["properties"]
    answers = {
        "manifest": client.get("/"),
        "reconciliation-result-batch": client.get("/", params={"queries": json.dumps(batch)}),
        "suggest-entities-response": client.get("/suggest/entity?prefix=bel"),
        "suggest-types-response": client.get("/suggest/type?prefix=obj"),
        "suggest-properties-response": client.get("/suggest/property?prefix=bro"),
        "data-extension-property-proposal": client.get("/properties"),
        "data-extension-response": client.post(
            "/", data={"extend": json.dumps({"ids": [BELTS], "properties": offered})}
        ),
    }
    for name, reply in answers.items():
        validator(folder / "schemas", f"{name}.json").validate(reply.json())
        assert reply.json().get("result", True), name


def test_a_type_or_a_broader_term_chooses_between_homonyms(client):
    assert {BELTS, TOOL_BELTS} <= {each["id"] for each in ask(client, query="belt")}
    typed = ask(client, query="belt", type=COMPONENTS)
    assert typed[0]["id"] == TOOL_BELTS
    assert all(COMPONENTS in [kind["id"] for kind in each["type"]] for each in typed)
    for broader, expected in (("costume accessories", BELTS), ({"id": "300024871"}, TOOL_BELTS)):
        assert ask(client, query="belt", properties=[{"pid": "broader", "v": broader}])[0]["id"] == expected
    assert ask(client, query="belt", type="nothing known") == []


def test_an_id_is_a_match_and_a_homonym_is_not(client):
    assert [(each["id"], each["match"]) for each in ask(client, query=f"aat:{BELTS}")] == [(BELTS, True)]
    assert [each["match"] for each in ask(client, query="belt", limit=2)] == [False, False]


@pytest.mark.parametrize(
    ("relation", "confidences", "matches"),
    [
        ("exact", (0.9, 0.1), True),
        ("exact", (0.89, 0.1), False),
        ("exact", (0.95, 0.91), False),
        ("broad", (1, 0), False),
    ],
)
def test_only_a_lone_sure_equivalent_is_a_match(client, workspace, relation, confidences, matches):
    entities = Reconciler(workspace, "aat").entities
    found = [
        Candidate(entities.uri(key), Relation(relation), c)
        for key, c in zip((BELTS, TOOL_BELTS), confidences, strict=True)
    ]
    assert [each["match"] for each in results(found, Query("belt", 1, (), False, {}), entities)] == [matches]


def test_a_workspace_vocabulary_is_served_and_its_text_stays_text(workspace):
    vocabulary = tree("finds", {"vessel": None, "jug": "vessel", "<b>cup": "vessel"})
    workspace.library.save(replace(vocabulary, settings=replace(vocabulary.settings, language="en")))
    client = TestClient(application(Reconciler(workspace, "finds")))
    assert [each["id"] for each in client.get("/").json()["defaultTypes"]] == ["concept", "vessel"]
    assert ask(client, query="jugs")[0]["id"] == "jug"
    assert len(ask(client, properties=[{"pid": "broader", "v": "vessel"}])) == 2
    page = client.get("/preview", params={"id": "<b>cup"}).text
    assert "&lt;b&gt;cup" in page and "<b>cup" not in page
    extend = {
        "ids": ["jug", "gone"],
        "properties": [{"id": "broader"}, {"id": "prefLabel", "settings": {"language": "nl"}}],
    }
    assert client.get("/", params={"extend": json.dumps(extend)}).json()["rows"] == {
        "jug": {"broader": [{"id": "vessel", "name": "vessel"}], "prefLabel": []},
        "gone": {"broader": [], "prefLabel": []},
    }
    assert not (workspace.folder / "reviews").exists()


@pytest.fixture
def german(workspace):
    things = tree("things", {"vessel": None, "jug": "vessel", "old1": None, "old2": None})
    for label, fields in {
        "vessel": {"labels": (Label("vessel", "en"), Label("Gefäß", "de"))},
        "jug": {
            "labels": (Label("jug", "en"), Label("Krug", "de"), Label("ewer", "en", "alt"), Label("pot", "en", "alt")),
            "term_flags": (TermFlag("pot", "en", ("offensive",)),),
            "associations": (Association("distinguished from", uri("things", "vessel")),),
        },
        "old1": {"type": RecordType.OBSOLETE, "replaced_by": (uri("things", "old2"),)},
        "old2": {"type": RecordType.OBSOLETE, "replaced_by": (uri("things", "jug"),)},
    }.items():
        things.concepts[uri("things", label)] = replace(things[uri("things", label)], **fields)
    workspace.library.save(things)
    return TestClient(application(Reconciler(workspace, "things", "de")))


def test_an_obsolete_id_offers_its_replacement_and_matches_nothing(german):
    found = ask(german, query="old1")
    assert [(each["id"], each["match"]) for each in found] == [("jug", False), ("old1", False)]
    assert found[1]["description"] == "[obsolete] Replaced by Krug."
    assert "Replaced by Krug (jug)" in german.get("/preview?id=old1").text


def test_names_are_in_the_language_asked_for(german):
    first = ask(german, query="Krug")[0]
    assert (first["name"], first["description"]) == ("Krug", "Gefäß (not to be confused with Gefäß)")
    for language, name in (("English", "jug"), ("EN", "jug"), ("n/a", "Krug")):
        assert ask(german, query="jug", properties=[{"pid": "language", "v": language}])[0]["name"] == name
    assert german.get("/suggest/entity?prefix=jug").json()["result"][0]["name"] == "Krug"


def test_every_suggested_property_makes_a_column_and_a_marked_label_is_no_plain_synonym(german):
    offered = [each for at in (0, 10) for each in german.get(f"/suggest/property?cursor={at}").json()["result"]]
    row = german.post("/", data={"extend": json.dumps({"ids": ["jug"], "properties": offered})}).json()["rows"]["jug"]
    assert [row[name] for name in ("prefLabel", "language", "altLabel", "markedLabel")] == [
        [{"str": text}] for text in ("Krug", "de", "ewer", "pot [offensive]")
    ]
    assert row["distinguishedFrom"] == [{"id": "vessel", "name": "Gefäß"}]
    assert "Not to be confused with</b> Gefäß" in german.get("/preview?id=jug").text


def test_an_overlong_cell_finds_nothing_and_spares_its_batch(client):
    long, under = "belt " * 300, [{"pid": "broader", "v": "300024871"}]
    batch = {
        "long": {"query": long, "properties": under},
        "beside": {"query": "belt", "properties": [{"pid": "broader", "v": long}]},
    }
    answers = client.post("/", data={"queries": json.dumps(batch)}).json()
    assert answers["long"]["result"] == [] and BELTS in [each["id"] for each in answers["beside"]["result"]]


def test_bad_requests_get_a_clear_refusal(client):
    many = json.dumps({str(number): {"query": "belt"} for number in range(101)})
    for status, words, reply in [
        (400, "not valid JSON", client.post("/", data={"queries": "{"})),
        (400, "JSON object", client.post("/", data={"queries": "[]"})),
        (400, "needs", client.post("/", data={"queries": '{"q": {}}'})),
        (400, "must be text", client.post("/", data={"queries": '{"q": {"query": 5}}'})),
        (400, "limit", client.post("/", data={"queries": '{"q": {"query": "a", "limit": -1}}'})),
        (400, "properties", client.post("/", data={"queries": '{"q": {"query": "a", "properties": [1]}}'})),
        (400, "not a property", client.post("/", data={"extend": '{"ids": [], "properties": [{"id": "x"}]}'})),
        (400, "queries", client.post("/", data={"query": "belt"})),
        (400, "cursor", client.get("/suggest/entity?prefix=a&cursor=x")),
        (404, "not an id", client.get("/preview?id=1")),
        (405, "Not Allowed", client.delete("/")),
        (413, "101 queries", client.post("/", data={"queries": many})),
        (413, "characters", client.get("/suggest/entity", params={"prefix": "a" * 1001})),
        (413, "bytes", client.post("/", data={"queries": "a" * 1_100_000})),
        (415, "form field", client.post("/", json={"q": {"query": "belt"}})),
    ]:
        assert (reply.status_code, words in reply.json()["message"]) == (status, True), reply.text


def test_the_command_serves_on_loopback_with_cors(workspace, align):
    # A large vocabulary that was never encoded is served without the model.
    workspace.library.save(tree("big", dict.fromkeys(["knives", *(f"term {number}" for number in range(2000))])))
    arguments = ["serve", "--target", "big", "--lang", "en", "--port"]
    command = [sys.executable, "-m", "alignment", *arguments, "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().split()[-1]
            assert url.startswith("http://127.0.0.1:")
            form = {"queries": (None, '{"q": {"query": "knives"}}')}
            reply = requests.post(url, files=form, headers={"Origin": "http://127.0.0.1:3333"}, timeout=60)
            assert reply.headers["access-control-allow-origin"] == "*"
            assert reply.json()["q"]["result"][0]["name"] == "knives"
            assert "--port" in align(*arguments, url.rstrip("/").rpartition(":")[2], fails=True).stderr
        finally:
            server.terminate()
