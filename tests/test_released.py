"""What was released keeps working. `released.json` only ever gains entries."""

import json
from pathlib import Path

import pytest
from starlette.testclient import TestClient

from alignment import Workspace
from alignment.review.open_workspace import OpenWorkspace
from alignment.service.reconciler import Reconciler
from alignment.service.server import application
from alignment.ui import navigation, server
from alignment.ui.review import filters
from tests import surface

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


@pytest.fixture(scope="module")
def commands():
    return surface.commands()


@pytest.mark.parametrize("words", RELEASED["commands"])
def test_a_command_takes_what_it_took_and_demands_nothing_new(commands, words):
    then, now = RELEASED["commands"][words], commands[words]
    assert len(now["arguments"]) >= len(then["arguments"])
    for old, new in zip(then["arguments"], now["arguments"], strict=False):
        assert new["required"] <= old["required"] and new["many"] >= old["many"]
    assert not any(each["required"] for each in now["arguments"][len(then["arguments"]) :])
    for spelling, old in then["options"].items():
        new = now["options"][spelling]
        assert new["flag"] == old["flag"] and new["many"] >= old["many"] and new["required"] <= old["required"]
        assert old["required"] or new["default"] == old["default"], spelling
    assert not [name for name, each in now["options"].items() if each["required"] and name not in then["options"]]


@pytest.mark.parametrize("name", RELEASED["callables"])
def test_a_public_function_takes_what_it_took_and_demands_nothing_new(name):
    then, now = RELEASED["callables"][name], surface.callables()[name]
    by_position = [each[:2] for each in then if each[1] in POSITIONAL]
    assert [each[:2] for each in now[: len(by_position)]] == by_position
    defaults = {argument: default for argument, _, default in now}
    for argument, _, default in then:
        assert default in (None, defaults[argument])
    new = [each for each in now if each[0] not in [argument for argument, *_ in then]]
    assert all(default is not None or kind.startswith("VAR") for _, kind, default in new)


def test_the_public_names_stay():
    assert set(RELEASED["attributes"]) <= set(surface.attributes())


def test_the_pages_keep_their_addresses():
    assert set(RELEASED["pages"]) <= {address for _, _, address, _ in navigation._PAGES.values()}
    assert set(RELEASED["review filters"]) <= set(filters.NAMES)
    for state in RELEASED["review states"]:
        assert filters.known({"state": state}) == {"state": state}
    assert set(RELEASED["workbench routes"]) <= {each.path for each in server.routes()}


def test_the_service_keeps_its_routes():
    client = TestClient(application(Reconciler(OpenWorkspace(), "sample", "")))
    for method, path in RELEASED["service routes"]:
        assert client.request(method, path).status_code == 200, path


def test_tables_and_reports_keep_their_columns(tmp_path, align):
    terms = tmp_path / "terms.csv"
    terms.write_text("term,broader\nbelt,\nsword belt,belt\n", encoding="utf-8")
    work, to = Workspace(), {"target": "things"}
    work.import_vocabulary("things", terms, lang="en")
    tables = {"import_vocabulary": work.import_vocabulary("finds", terms, lang="en"), "check": work.check("finds")}
    tables["match"] = work.match("finds", embeddings=False, **to)
    tables["find_concepts"] = work.find_concepts("belt", **to)
    tables["load"] = work.load("finds", tables["match"].head(1), by="Ada", **to)
    for method in ("queue", "status", "mappings", "derived", "suspected_parts", "findings", "recheck"):
        tables[method] = getattr(work, method)("finds", **to)
    tables["settings"] = work.settings("finds")
    tables["align status"] = json.loads(align("status", "finds", "--json", "--target", "things").stdout)
    tables["align queue"] = align("queue", "finds", "--target", "things").stdout.splitlines()[0].split("\t")
    for name, columns in RELEASED["columns"].items():
        assert set(columns) <= set(tables[name]), name
