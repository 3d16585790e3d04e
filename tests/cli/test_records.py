import json

import rdflib

from alignment.thesaurus import sample
from tests.ontologies import TRENTO
from tests.records.cases import AAT, find, write


def test_from_records_to_a_vocabulary_to_linked_crm(align, workspace, tmp_path):
    workspace.library.save(sample.target())
    (folder := tmp_path / "records").mkdir()
    write(folder, "a.xml", f"<schede>{find(1, '=cinta')}{find(2, '=cinta')}</schede>")
    broken, out, report = write(tmp_path, "b.xml", "<schede>"), tmp_path / "out.ttl", tmp_path / "report.csv"
    first = align(
        "crm", broken, folder, "--rules", "iccd-ra", "--out", out, "--unresolved", "new", "--report", report, fails=True
    )
    assert "2 records from 1 file; 1 file left out" in first.stdout
    assert "2  =cinta" in first.stdout
    assert "b.xml, line 1" in first.stderr
    assert {"unresolved term,'=cinta,2,OGTD", "element not carried over,RA/CD/TSK,2,"} < set(
        report.read_text("utf-8").splitlines()
    )

    align("decide", "new", "=cinta", "exact", "300210002", "--by", "Ada")
    align("crm", folder, "--rules", "iccd-ra", "--out", out, "--crm-version", "5.0.4")
    assert list(rdflib.Graph().parse(out).objects(None, rdflib.SKOS.exactMatch)) == [rdflib.URIRef(AAT + "300210002")]
    assert "E22_Man-Made_Object" in out.read_text("utf-8")
    rules = write(tmp_path, "mine.mdl", "//RA -- E22->P14->E21")
    assert "mine.mdl, line 1, column 14" in align("crm", folder, "--rules", rules, "--out", out, fails=True).stderr


def test_the_documents_about_italy_through_an_imported_ontology(align, tmp_path):
    ontology = write(tmp_path, "places.ttl", TRENTO.replace(":part_of :Trento", ":located_in :Trento"))
    table = write(tmp_path, "d.csv", "id,subject\nd1,Italy\nd2,Trento\nd3,FBK\nd4,University of Trento")
    assert "4 records" in align("collection", "add", "papers", table).stdout
    for role, expected in (("part-of", ["d1", "d2", "d4"]), ("nontransitive-part-of", ["d1", "d2"])):
        choices = "--property", "part_of=part-of", "--property", f"located_in={role}"
        align("import", ontology, "--name", "places", "--lang", "en", "--individuals", *choices)
        answer = json.loads(align("search", "Italy", "--target", "places", "--json").stdout)
        assert [each["id"] for each in answer["records"]] == expected
    shown = align("search", "Italy", "--target", "places", "--related").stdout
    assert "d4\t\tIndexed with “University of Trento”, which is related to “Trento”" in shown
    assert align("collection", "list").stdout == "papers\ttable\t4 records\t4 terms\n"
    align("collection", "remove", "papers")
    assert "collection add" in align("search", "Italy", fails=True).stderr
