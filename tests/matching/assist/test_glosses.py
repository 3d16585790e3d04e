from dataclasses import replace

import pytest

from alignment.matching.assist.glosses import Gloss, GlossFile, Ordering, Subject
from alignment.model.concept import Label, Parent
from alignment.model.errors import DamagedError, StorageError
from tests.support import tree, uri

SOURCE = tree("finds", {"vaso": None, "statua": None, "piede": "vaso"}, "it")
FOOT, VASE, STATUE = (uri("finds", each) for each in ("piede", "vaso", "statua"))
GLOSS = Gloss(Subject.of(SOURCE, FOOT), ("foot",), "vessel part", "m", "2026-01-02").with_ordering(
    Ordering("aat", ("b",), ("a", "b"), "m", "2026-01-03")
)


def edited(concept, **changes):
    return replace(SOURCE, concepts={**SOURCE.concepts, concept: replace(SOURCE[concept], **changes)})


@pytest.fixture
def path(tmp_path):
    with GlossFile(tmp_path / "finds.jsonl").changing() as stored:
        stored[FOOT] = GLOSS
    return tmp_path / "finds.jsonl"


def test_a_gloss_comes_back_as_it_was_stored(path):
    assert GlossFile(path).read(SOURCE) == {FOOT: GLOSS}


def test_a_renamed_or_moved_term_loses_its_gloss(path):
    assert GlossFile(path).read(edited(FOOT, labels=(Label("orlo", "it"), Label("piede", "it", "alt")))) == {}
    assert GlossFile(path).read(edited(FOOT, parents=(Parent(STATUE),))) == {}


def test_a_gloss_outlasts_changes_that_leave_the_meaning(path):
    assert FOOT in GlossFile(path).read(edited(FOOT, labels=(Label("Fuß", "de"), Label("Piede", "it"))))
    assert FOOT in GlossFile(path).read(edited(VASE, labels=(Label("vasi", "it"),)))


def test_two_writers_keep_each_others_changes(path):
    first, second = GlossFile(path), GlossFile(path)
    first.stored()
    with second.changing() as stored:
        stored[VASE] = Gloss(Subject.of(SOURCE, VASE), ("vase",))
    with first.changing() as stored:
        del stored[FOOT]
    assert list(second.read(SOURCE)) == [VASE]


@pytest.mark.parametrize(
    ("damage", "error"),
    [
        (lambda data: data[:-20], DamagedError),
        (lambda data: data.splitlines()[0], DamagedError),
        (lambda data: data.replace(b'"version":1', b'"version":2'), StorageError),
    ],
)
def test_a_damaged_or_newer_file_is_never_overwritten(path, damage, error):
    path.write_bytes(damaged := damage(path.read_bytes()))
    with pytest.raises(error, match=r"finds\.jsonl"), GlossFile(path).changing() as stored:
        stored.clear()
    assert path.read_bytes() == damaged
