"""Seeded properties of the table readers and of each round trip, on any text and any tree."""

import csv
import io
import tempfile
import unicodedata
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alignment.exchange.formats.abilities import FORMATS
from alignment.exchange.statement import Feature
from alignment.model.concept import Concept, Label, LinkKind, Note, Parent
from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import importing, publishing, store
from alignment.thesaurus.tables import grid, writing
from tests.exchange.cases import BELTS, BRONZE, CUPS, FINDS, applied, decided, export, opened, planned
from tests.thesaurus.samples import edges
from tests.thesaurus.tables.test_tables import LAYOUTS


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@contextmanager
def scratch():
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


AWKWARD = ["=1+1", "'", '"', "-", "@a", "007", "1e5", ";", ",", "|", "\\", "<b>", "&amp;", "#", "##", "_x0041_", "שלום"]
letters = st.characters(categories=["L", "N", "P", "S"], exclude_characters="\ufffd")
words = st.lists(st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=6), min_size=1, max_size=3)
phrases = words.map(lambda each: unicodedata.normalize("NFC", " ".join(each)))
paragraphs = st.lists(phrases, min_size=1, max_size=2).map("\n".join)


@seeded(60)
@given(st.lists(st.lists(paragraphs, min_size=3, max_size=3), min_size=1, max_size=5))
def test_cells_that_we_write_come_back_unchanged(rows):
    rows = [["one", "two", "three"], *rows]
    with scratch() as folder:
        writing.write_csv(folder / "t.csv", rows)
        assert grid.read_sheets(folder / "t.csv")[0].rows == rows


@seeded(60)
@given(
    st.lists(st.integers(0, 100), min_size=3, max_size=12),
    st.sampled_from(["parents", "levels", "staircase", "codes"]),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_any_tree_reads_the_same_in_any_layout_and_form(choices, layout, separator, encoding, quoting):
    paths = [(0,), (0, 1)]
    for number, choice in enumerate(choices, 2):
        paths.append((*[(), *paths][choice % (number + 1)], number))
    paths.sort()
    names, depth = [f'épée, "kind" {chr(97 + n)}' for n in range(len(paths))], max(map(len, paths))
    levels = [f"Level {n + 1}" for n in range(depth)]
    header, row = {
        "parents": (["id", "term", "parent"], lambda p: [p[-1] + 1, names[p[-1]], p[-2] + 1 if p[1:] else ""]),
        "levels": (levels, lambda p: [names[n] for n in p] + [""] * (depth - len(p))),
        "staircase": (levels, lambda p: [names[p[-1]] if n == len(p) - 1 else "" for n in range(depth)]),
        "codes": (["code", "term"], lambda p: [".".join(str(n + 1) for n in p), names[p[-1]]]),
    }[layout]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting).writerows([header, *map(row, paths)])
    with scratch() as folder:
        (folder / "t.csv").write_bytes(text.getvalue().encode(encoding))
        found = edges(importing.read([folder / "t.csv"], "v", "fr").vocabulary)
    assert found == sorted(" > ".join(names[n] for n in path[-2:]) for path in paths)


@seeded(200)
@given(
    st.sampled_from(list(LAYOUTS.values())),
    st.lists(
        st.tuples(st.integers(0, 120), st.integers(0, 9), st.text(',;\t\n\r" >/|.-01aé\0', max_size=4)), max_size=5
    ),
)
def test_a_mangled_table_is_read_or_refused_clearly(table, edits):
    for start, length, text in edits:
        table = table[:start] + text + table[start + length :]
    with scratch() as folder, suppress(AlignmentError):
        (folder / "t.csv").write_bytes(table.encode())
        vocabulary = importing.read([folder / "t.csv"], "v", "en").vocabulary
        assert len(vocabulary)
        assert all(label.text.strip() for each in vocabulary.concepts.values() for label in each.labels)


@st.composite
def vocabularies(draw):
    concepts = {}
    for number in range(draw(st.integers(1, 5))):
        above = draw(st.lists(st.sampled_from(list(concepts)), max_size=2, unique=True)) if concepts else []
        parents = tuple(Parent(each, draw(st.sampled_from(list(LinkKind)))) for each in above)
        pref, alt = draw(st.lists(phrases, min_size=2, max_size=2, unique=True))
        labels = (Label(pref, "it"), Label(alt, draw(st.sampled_from(["it", "zh-hant"])), "alt"))
        uri = f"http://example.org/c{number}"
        concepts[uri] = Concept(uri, labels, (Note(draw(paragraphs), "it"),), parents)
    return Vocabulary("v", concepts)


def content(vocabulary):
    return {uri: (set(x.labels), set(x.notes), set(x.parents)) for uri, x in vocabulary.concepts.items()}


@pytest.mark.parametrize("suffix", [".ttl", ".rdf", ".jsonld", ".nt", ".xlsx"])
@seeded(25)
@given(vocabularies())
def test_a_published_vocabulary_imports_back(suffix, vocabulary):
    with scratch() as folder:
        store.save(vocabulary, folder / "v.jsonl")
        publishing.publish(store.load(folder / "v.jsonl", "v"), folder / f"v{suffix}")
        assert content(importing.read([folder / f"v{suffix}"], "v", "it").vocabulary) == content(vocabulary)


verdicts = st.tuples(st.sampled_from(["exact", "close", "broad", "narrow"]), phrases, paragraphs)
pairs = st.tuples(st.sampled_from(list(FINDS)), st.sampled_from([BELTS, BRONZE, CUPS]))


@pytest.mark.parametrize(
    ("name", "suffix"), [(x.name, suffix) for x in FORMATS.values() if x.name != "review" for suffix in x.suffixes]
)
@seeded(12)
@given(st.dictionaries(pairs, verdicts, min_size=1, max_size=6))
def test_exported_decisions_load_back(name, suffix, made):
    lacks = FORMATS[name].lacks

    def said(review):
        return {
            (
                *(link.source, link.relation, link.target),
                Feature.CREATOR in lacks or str(link.decision.creator),
                Feature.COMMENT in lacks or link.decision.comment,
            )
            for link in review.links()
        }

    with scratch() as folder:
        here, there = opened(folder / "here"), opened(folder / "there")
        here.record(
            decided(source, verdict, target, Creator(f"Ada {who}"), comment=comment)
            for (source, target), (verdict, who, comment) in made.items()
        )
        export(here, name, folder / f"out{suffix}")
        applied(planned(there, folder / f"out{suffix}", Creator("Loader")))
        assert said(there) == said(here)
