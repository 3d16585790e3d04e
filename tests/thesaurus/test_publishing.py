import pytest
import rdflib
import skosify
from rdflib import SKOS, BNode, Literal, URIRef

from alignment import Workspace
from alignment.model.errors import AlignmentError
from alignment.tasks import vocabularies
from alignment.thesaurus import changes, importing, publishing, sample
from alignment.thesaurus.tables.recipe import Recipe
from tests.support import tree
from tests.thesaurus.samples import ICCD, RICH, read, write

ISO = rdflib.Namespace("http://purl.org/iso25964/skos-thes#")


def named(graph):
    return {triple for triple in graph if not any(isinstance(term, BNode) for term in triple)}


def published(vocabulary, path):
    publishing.publish(vocabulary, path)
    return rdflib.Graph().parse(path)


@pytest.mark.parametrize("suffix", [".ttl", ".rdf", ".jsonld", ".nt"])
def test_nothing_that_the_source_said_is_lost(tmp_path, suffix):
    source = rdflib.Graph().parse(data=RICH)
    graph = published(read(tmp_path, RICH, "v.ttl", lang="").vocabulary, tmp_path / f"out{suffix}")
    assert named(source) <= named(graph)
    assert (None, rdflib.FOAF.name, Literal("Ada")) in graph
    assert (URIRef("http://example.org/belt"), ISO.narrowerPartitive, URIRef("http://example.org/buckle")) in graph
    assert len(set(graph.objects(None, SKOS.notation))) == 2


@pytest.mark.parametrize(("content", "name"), [(RICH, "v.ttl"), (ICCD, "v.csv")], ids=["rdf", "table"])
def test_the_workbook_imports_back_without_loss(tmp_path, content, name):
    vocabulary = read(tmp_path, content, name, "it").vocabulary
    publishing.publish(vocabulary, tmp_path / "out.xlsx")
    again = importing.read([tmp_path / "out.xlsx"], "finds", "it").vocabulary
    assert not changes.compare(vocabulary, again)
    assert again.collections == vocabulary.collections
    assert named(published(again, tmp_path / "b.ttl")) == named(published(vocabulary, tmp_path / "a.ttl"))


def test_settings_shape_the_output(workspace, tmp_path):
    vocabulary = importing.import_files(workspace.library, [write(tmp_path, ICCD)], "finds", "it").vocabulary
    assert "placeholder" in str(publishing.publish(vocabulary, tmp_path / "out.ttl")[0])
    values = {"base_uri": "https://museum.example/ra", "title": "Reperti", "licence": "https://licence.example/by"}
    changed = vocabularies.settings(workspace, "finds", **values).vocabulary
    assert changed.release == vocabulary.release
    graph = published(changed, tmp_path / "out.ttl")
    scheme = URIRef("https://museum.example/ra/")
    assert graph.value(scheme, rdflib.DCTERMS.title) == Literal("Reperti", lang="it")
    assert graph.value(scheme, rdflib.DCTERMS.license) == URIRef(values["licence"])
    assert graph.value(scheme + "borchia-di-cintura", ISO.broaderPartitive) == scheme + "cintura"
    assert "placeholder" not in (tmp_path / "out.ttl").read_text(encoding="utf-8")
    with pytest.raises(AlignmentError, match="base URI"):
        vocabularies.settings(workspace, "finds", base_uri="our terms")


def unchanged_by_skosify(vocabulary, folder):
    before = published(vocabulary, folder / "out.ttl")
    # Enriching mappings is no repair: it states each link again about the other vocabulary's concept.
    after = skosify.skosify(
        str(folder / "out.ttl"), break_cycles=True, eliminate_redundancy=True, enrich_mappings=False
    )
    assert named(after) ^ named(before) == set()


def test_skosify_finds_nothing_to_repair(tmp_path):
    unchanged_by_skosify(read(tmp_path, ICCD, lang="it").vocabulary, tmp_path)


@pytest.mark.parametrize(
    "file",
    [
        "tables/defc/DEFC_app_thesaurus_v04.ods",
        "tables/pactols/Chronologie.csv",
        "tables/tematres/tbci_tesauro_final.txt",
        "tables/iccd/ICCD_Thesaurus_ACQT.xlsx",
        "tables/opentheso/sampleCSV.csv",
        "skos/skosify/milk.in.ttl",
        "skos/skosmos/cycle.ttl",
        "skos/pactols/processus_naturels.rdf",
        "skos/qskos/topConceptsHavingBroaderConcept.rdf",
    ],
)
def test_skosify_finds_nothing_to_repair_in_real_thesauri(shared, tmp_path, file):
    unchanged_by_skosify(importing.read([shared / file], "v", recipe=Recipe(repair=True)).vocabulary, tmp_path)


def test_every_face_is_told_of_faults_and_a_page_names_what_a_term_links_to(workspace, tmp_path):
    workspace.library.save(sample.target())
    workspace.library.save(tree("v", {"belt": "dress", "dress": "belt"}))
    Workspace().decide("v", "belt", "exact", "300210002", by="Ada")
    published = vocabularies.publish(workspace, "v", tmp_path / "v.html", mappings=True)
    assert "published-with-faults" in [each.code for each in published.notices]
    assert "belts (costume accessories)" in (tmp_path / "v.html").read_text("utf-8")
