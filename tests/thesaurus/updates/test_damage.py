"""A damaged vocabulary is recovered, and the cure moves no decision."""

import pytest

from alignment.model.errors import DamagedError
from alignment.tasks import doctor, safekeeping
from tests.sheets import Sheets

FIRST, SECOND = "ID,Term / 1,axe / 2,cup / 3,jug", "ID,Term / 1,axe / 2,bowl / 3,cup / 4,jug"
DAMAGE = {
    "cut short": lambda data: data[:-40],
    "empty": lambda data: b"",
    "first line": lambda data: b"\0" * 20 + data[20:],
    "a key of the first line": lambda data: data.replace(b'"settings"', b'"settinXs"', 1),
    "one byte of a type": lambda data: data.replace(b'"concept"', b'"concXpt"', 1),
    "one byte of a label": lambda data: data.replace(b'[["jug"', b'[["jXg"', 1),
}


def damaged(work, how):
    path = work.workspace.library.path("v")
    path.write_bytes(DAMAGE[how](path.read_bytes()))
    return Sheets(work.folder)


@pytest.fixture
def decided(work):
    work.imp(FIRST)
    work.decide("cup")
    work.imp(SECOND)
    work.decide("bowl", "T2")
    work.api.settings("v", base_uri="https://m.example/v/")
    return work


@pytest.mark.parametrize("how", DAMAGE)
def test_damage_is_named_and_importing_again_cures_it(decided, how):
    before, work = decided.uris(), damaged(decided, how)
    with pytest.raises(DamagedError, match="is damaged"):
        work.api.status("v", target="t")
    assert next(each for each in doctor.examine(work.workspace) if each.subject == "Vocabulary v").state == "problem"
    assert "damaged" in str(work.imp(SECOND).notices[0])
    assert (work.uris(), work.links()) == (before, [("bowl", "T2"), ("cup", "T1")])
    assert work.vocabulary.settings.base_uri == "https://m.example/v/"
    assert len(work.workspace.library.previous("v")) == 3


def test_restoring_mends_it_without_the_users_file(decided):
    work = damaged(decided, "cut short")
    assert [each.code for each in safekeeping.restore(work.workspace).notices] == ["vocabulary-salvaged"]
    assert (len(work.vocabulary), work.links()) == (4, [("bowl", "T2"), ("cup", "T1")])


def test_a_corrected_term_keeps_its_decision_through_the_cure(work):
    work.imp("Level 1,Level 2 / vessels,amphroa / vessels,cup")
    work.decide("amphroa")
    work.imp("Level 1,Level 2 / vessels,cup / vessels,amphora")
    work = damaged(work, "cut short")
    work.imp("Level 1,Level 2 / vessels,cup / vessels,amphora")
    assert work.links() == [("vessels > amphora", "T1")]


def test_with_nothing_to_recover_from_a_decision_is_held_and_not_moved(work):
    work.imp(FIRST)
    work.decide("cup")
    work = damaged(work, "empty")
    work.imp(SECOND)
    assert (work.links(), work.questions()) == ([], [("cup", "cup")])
    work.answer(confirm=["all"])
    assert work.links() == [("cup", "T1")]
