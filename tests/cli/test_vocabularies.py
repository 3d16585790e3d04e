import json

import rdflib
from rdflib import SKOS, URIRef

from tests.thesaurus.samples import ICCD, PREFIXES, write


def test_from_a_table_to_published_skos_with_mappings(align, tmp_path):
    table = write(tmp_path, ICCD)
    assert "livello5=specification" in align("import", table, "--name", "ra", "--lang", "it", "--preview").stdout
    align("check", "ra", fails=True)
    assert "15 concepts" in align("import", table, "--name", "ra", "--lang", "it").stdout
    align("import", write(tmp_path, PREFIXES + ':pots skos:prefLabel "pots"@en .', "t.ttl"), "--name", "other")
    align("decide", "ra", "olla", "close", "pots", "--by", "Ada", "--target", "other")

    again = align("import", write(tmp_path, ICCD.replace("CONTENITORI;;;olla", "ARMI;;;ollae")), "--name", "ra")
    assert "renamed: olla → ollae" in again.stdout
    assert "are held" in again.stderr
    align("recheck", "ra", "--confirm", "all")
    align("settings", "ra", "--base-uri", "https://museum.example/")
    entry = json.loads(align("compose", "ra", "ollae/ fondo", "--target", "other", "--json").stdout)
    assert entry["entry"] == "Ollae, fondo"
    assert entry["concepts"][0]["links"][0]["label"] == "pots"

    link = URIRef("https://museum.example/olla"), SKOS.closeMatch, URIRef("http://example.org/pots")
    for options, included in (((), False), (("--mappings", "--target", "other"), True)):
        align("publish", "ra", "--out", tmp_path / "ra.ttl", *options)
        assert (link in rdflib.Graph().parse(tmp_path / "ra.ttl")) == included
    assert ".ttl" in align("publish", "ra", "--out", tmp_path / "ra.doc", fails=True).stderr


def test_corrections_and_repairs_hold_for_later_imports(align, tmp_path):
    table = write(tmp_path, "Ours,Over,Theirs\ncups,jugs,Becher\njugs,cups,Krug")
    assert "--column" in align("import", table, "--name", "v", "--lang", "en", fails=True).stderr
    align("import", table, "--name", "v", "--lang", "en", "--column", "Ours=label", "--column", "Over=parent")
    report = json.loads(align("check", "v", "--json", "--strict", fails=True).stdout)
    assert (report["findings"][0]["check"], report["findings"][0]["place"]) == ("cycle", "row 2")
    assert "Repaired row 2" in align("check", "v", "--repair", "--strict").stdout
    assert "no changes" in align("import", table, "--name", "v").stdout
