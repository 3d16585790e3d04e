import json

from tests.archives import studio
from tests.ontologies import THESAURUS, TRENTO, saved


def test_import_convert_and_ask(align, tmp_path):
    said = align("import", saved(tmp_path, TRENTO), "--name", "t", "--lang", "en").stdout
    assert "This is an ontology" in said
    assert "part_of=part-of (2 links, guessed)" in said
    assert align("ontology", "ask", "t", "organization", "--in", "Italy").stdout.endswith("\tUniversity of Trento\n")
    assert "0 part-of" in align("ontology", "convert", "t", "--property", "part_of=nontransitive-part-of").stdout
    assert align("ontology", "ask", "t", "organization", "--in", "Italy").stdout == "uri\tlabel\n"


def test_queue_answer_and_export(align, tmp_path):
    align("import", saved(tmp_path, THESAURUS), "--name", "t")
    assert "Italy\t\t\tindividual\t" in align("ontology", "queue", "t").stdout
    align("ontology", "answer", "t", "FBK", "funds", "University of Trento", "--by", "Ada")
    said = align("ontology", "queue", "t", "--branch", "country", "--confirm", "suggested", "--by", "Ben").stdout
    assert "Still open: 4 concepts, 4 broader links." in said
    assert (
        "Unanswered, and left as SKOS: 4 concepts"
        in align("ontology", "export", "t", "--out", tmp_path / "o.owl").stderr
    )


def test_archive(align, tmp_path):
    result = align("archive", *studio(tmp_path), "--out", tmp_path / "a.json")
    assert "add --join-namespaces" in result.stderr
    assert "hill" in [each["title"] for each in json.loads((tmp_path / "a.json").read_bytes())]


def test_an_answer_is_undone_without_the_aat(align, tmp_path):
    (tmp_path / "t.csv").write_text("term,broader\ncity,\nTrento,city\n")
    align("import", tmp_path / "t.csv", "--name", "t", "--lang", "en")
    align("ontology", "answer", "t", "Trento", "instance-of", "--by", "Ada")
    assert align("undo", "t", "--by", "Ada").stdout == "Undone: “Trento” is an instance of “city”.\n"
