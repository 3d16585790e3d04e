import zipfile
from collections import Counter

import pytest

from alignment.model.concept import Association, Label, LinkKind, Note, Parent, RecordType, TermFlag
from alignment.model.errors import InputError
from alignment.model.relation import Relation
from alignment.storage import limits
from alignment.thesaurus import getty, store
from tests.dumps import AAT, GVP, RDF, REMARKS, SKOS, XL, write_dump

ANVILS, TOOLS, OBJECTS = AAT + "300023119", AAT + "300024841", AAT + "300264092"


def test_labels_in_every_language_and_spelling_of_tags(tmp_path):
    terms = f"""<{ANVILS}> <{XL}altLabel> <{AAT}term/1-zh-Latn-pinyin> .
<{AAT}term/1-zh-Latn-pinyin> <{XL}literalForm> "zh\\u0113n"@zh-Latn-pinyin-x-hanyu .
<{ANVILS}> <{XL}prefLabel> <{AAT}term/2-nl> .
<{AAT}term/2-nl> <{XL}literalForm> "aambeelden (gereedschap)"@nl .
<{AAT}term/2-nl> <{GVP}qualifier> "gereedschap"@nl .
<{ANVILS}> <{XL}altLabel> <{AAT}term/3> .
<{AAT}term/3> <{XL}literalForm> "incus" .
<{AAT}300000009> <{GVP}prefLabelGVP> <{AAT}term/4-en-US> .
<{AAT}term/4-en-US> <{XL}literalForm> "color"@en-US .
"""
    subjects = f"<{AAT}300000009> <{RDF}type> <{GVP}GuideTerm> .\n"
    read = getty.read(write_dump(tmp_path / "a.zip", **{"2Terms": terms, "1Subjects": subjects})).vocabulary
    assert set(read[ANVILS].labels) == {
        Label("anvils (tools)", "en"),
        Label("aambeelden (gereedschap)", "nl", "pref", "gereedschap"),
        Label("zhēn", "zh-latn-pinyin-x-hanyu", "alt"),
        Label("incus", "", "alt"),
    }
    assert read.label(ANVILS, ["nl"]) == "aambeelden (gereedschap)"
    assert read.label(AAT + "300000009", ["de"]) == "color"
    assert read[AAT + "300000009"].type is RecordType.GUIDE_TERM


def test_parents_notes_associations_and_obsolete_records(tmp_path):
    dump = write_dump(
        tmp_path / "a.zip",
        HierarchicalRels=f"""<{ANVILS}> <{GVP}broaderNonPreferred> <{OBJECTS}> .
<{ANVILS}> <{GVP}broaderPartitive> <{OBJECTS}> .
<{ANVILS}> <{GVP}broaderGeneric> <{TOOLS}> .
<{OBJECTS}> <{GVP}broaderPreferred> <{AAT}300000000> .
""",
        ScopeNotes=f'<{AAT}note/1> <{RDF}value> "Blocks."@en .\n<{ANVILS}> <{SKOS}scopeNote> <{AAT}note/1> .\n',
        AssociativeRels=f"<{ANVILS}> <{GVP}aat2000_related_to> <{AAT}300024823> .\n",
        ObsoleteSubjects=f"""<{AAT}300000001> <{RDF}type> <{GVP}ObsoleteSubject> .
<{AAT}300000001> <{SKOS}prefLabel> "stithies" .
<{AAT}300000001> <http://purl.org/dc/terms/isReplacedBy> <https://vocab.getty.edu/aat/300023119> .
""",
        RevisionHistory="never read, so not even N-Triples",
    )
    read = getty.read(dump)
    anvils, old = read.vocabulary[ANVILS], read.vocabulary[AAT + "300000001"]
    assert anvils.parents == (Parent(TOOLS, LinkKind.KIND), Parent(OBJECTS, LinkKind.PART))
    assert anvils.notes == (Note("Blocks.", "en"),)
    assert anvils.related == (AAT + "300024823",)
    assert (old.obsolete, old.label(), old.replaced_by) == (True, "stithies", (ANVILS,))
    assert read.vocabulary.path(ANVILS) == [OBJECTS, TOOLS]
    assert read.notices == []


def test_flags_kinds_of_association_and_outside_links_are_kept_and_stored(tmp_path):
    store.save(getty.read(write_dump(tmp_path / "a.zip", **REMARKS)).vocabulary, tmp_path / "aat.jsonl")
    read = store.load(tmp_path / "aat.jsonl", "aat")
    anvils, hammers = read[ANVILS], read[AAT + "300024823"]
    assert anvils.term_flags == (
        TermFlag("stithies", "en", ("historical",)),
        TermFlag("dull blocks", "en", ("offensive",), "Now considered pejorative."),
    )
    assert anvils.flag_of(anvils.labels[0]) is None
    assert (anvils.distinguished_from, hammers.distinguished_from) == ((hammers.uri,), (ANVILS,))
    assert Association("used with", TOOLS) in anvils.associations
    assert anvils.links == (
        (Relation.EXACT, "http://www.wikidata.org/entity/Q1"),
        (Relation.CLOSE, "http://id.loc.gov/authorities/subjects/sh1"),
    )


@pytest.mark.parametrize("end", ["\n", ""])
def test_the_limit_on_a_line_holds_to_the_byte(tmp_path, end):
    line = "#" * limits.DUMP_LINE.most
    assert getty.read(write_dump(tmp_path / "a.zip", ScopeNotes=f"\n{line}{end}")).notices == []
    with pytest.raises(InputError, match=r"ScopeNotes\.nt, line 2: a line is over the limit of 10 MB"):
        getty.read(write_dump(tmp_path / "a.zip", ScopeNotes=f"\n{line}#{end}"))


def test_a_malformed_line_costs_only_itself_and_is_named(tmp_path):
    lines = f'<{ANVILS}> "broken\n<{ANVILS}> <{XL}altLabel> <{AAT}t> .\n<{AAT}t> <{XL}literalForm> "anvil"@en .\n'
    read = getty.read(write_dump(tmp_path / "a.zip", **{"2Terms": lines}))
    assert [label.text for label in read.vocabulary[ANVILS].labels] == ["anvils (tools)", "anvil"]
    assert "AATOut_2Terms.nt, line 15" in str(read.notices[0])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_text("<!DOCTYPE html><p>Sorry"), "web page"),
        (lambda path: path.write_bytes(path.read_bytes()[:500]), "incomplete"),
        (lambda path: zipfile.ZipFile(path, "w").close(), "lacks AATOut_1Subjects.nt"),
        (lambda path: path.unlink(), "no such file"),
    ],
)
def test_other_files_are_refused(tmp_path, spoil, cause):
    spoil(write_dump(tmp_path / "a.zip"))
    with pytest.raises(InputError, match=rf"a\.zip.*{cause}"):
        getty.read(tmp_path / "a.zip")


def test_gettys_own_files(shared):
    read = getty.read(shared / "aat" / "native")
    assert read.notices == []
    photographs = read.vocabulary[AAT + "300046300"]
    assert photographs.label() == "photographs"
    assert {"en", "es", "fr", "nl", "zh-hant", "zh-latn-wadegile"} <= {label.lang for label in photographs.labels}
    assert photographs.parents[0].kind is LinkKind.KIND
    assert photographs.distinguished_from == (AAT + "300215302",)
    assert photographs.links == ((Relation.EXACT, "http://id.loc.gov/authorities/subjects/sh85101195"),)
    assert photographs.best_note(["nl"]).lang == "nl"
    assert read.vocabulary[AAT + "300111078"].type is RecordType.GUIDE_TERM
    assert read.vocabulary[AAT + "300015646"].type is RecordType.HIERARCHY


def test_the_whole_dump(shared):
    concepts = getty.read(shared / "aat" / "explicit.zip").vocabulary.concepts.values()
    assert Counter(concept.obsolete for concept in concepts) == {False: 59_389, True: 47}
    assert sum(len(concept.notes) for concept in concepts) == 21_009
    assert sum(len(concept.parents) for concept in concepts) == 63_604
    assert sum(len(concept.labels) for concept in concepts if not concept.obsolete) == 188_625
