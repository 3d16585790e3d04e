import base64
import json
import time

import pytest

from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError
from alignment.storage import access as stored
from alignment.tasks import access

ADA, BEN = Creator("Ada", "Museum"), Creator("Ben")


def holder(workspace, token):
    held = access.read_pass(workspace, token)
    return held and held.holder


def test_a_pass_holds_only_as_issued_and_until_the_password_changes(workspace, monkeypatch):
    unsigned = access.sign_in(workspace, ADA)
    assert holder(workspace, unsigned) == ADA
    with pytest.raises(AlignmentError, match="too short"):
        access.set_password(workspace, "short")
    access.set_password(workspace, "open sesame")
    assert "sesame" not in workspace.paths.access.read_text()
    signed, bens = (access.sign_in(workspace, each, "open sesame") for each in (ADA, BEN))
    renamed = ".".join([bens.rsplit(".", 2)[0], *signed.rsplit(".", 2)[1:]])
    assert [holder(workspace, each) for each in (signed, unsigned, renamed, "", "é.é")] == [ADA, *[None] * 4]
    with monkeypatch.context() as later:
        later.setattr(time, "time", lambda then=time.time(): then + stored.PASS_SECONDS + 2)  # noqa: B008
        assert holder(workspace, signed) is None
    access.set_password(workspace, "open sesame")
    assert holder(workspace, signed) is None
    with pytest.raises(AlignmentError, match="no longer signed in"):
        access.sign_in_as(workspace, signed, BEN)


def test_signing_out_ends_one_sign_in_and_no_other(workspace):
    here, at_home = access.sign_in(workspace, ADA), access.sign_in(workspace, ADA)
    renamed = access.sign_in_as(workspace, here, BEN)
    access.sign_out(workspace, access.read_pass(workspace, here))
    assert [holder(workspace, each) for each in (here, renamed, at_home)] == [None, None, ADA]


def test_the_name_that_the_first_release_left_in_a_browser_is_still_read(workspace):
    body = base64.urlsafe_b64encode(json.dumps([1700000000, "Ada", "Museum", ""]).encode()).decode().rstrip("=")
    assert holder(workspace, f"{body}.") == ADA


@pytest.mark.parametrize("content", ["", '{"format": "alignment access", "version": 1, "key": ""}'])
def test_a_damaged_password_file_admits_nobody(workspace, content):
    unsigned = access.sign_in(workspace, ADA)
    workspace.paths.reviews.mkdir(parents=True)
    workspace.paths.access.write_text(content)
    with pytest.raises(AlignmentError, match="damaged"):
        access.read_pass(workspace, unsigned)


def test_a_known_name_with_another_institution_is_asked_about(workspace):
    workspace.log.append("finds", "aat", [Decision("x:1", Verdict.NONE, None, each) for each in (ADA, BEN)])
    for person, known in {
        Creator("ada"): [ADA],
        Creator("Ada", "The Museum"): [ADA],
        Creator("Ben", "Archive"): [BEN],
        Creator("Ada (Museum)"): [],
        Creator("Adam"): [],
    }.items():
        assert access.namesakes(workspace, person) == known
