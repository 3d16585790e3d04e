import csv
import random
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from alignment import Workspace
from alignment.cli.main import app
from alignment.matching.results import Results, Run, line
from alignment.model.errors import AlignmentError, NotFoundError
from alignment.review.findings.checks import CONFLICTS
from alignment.review.findings.listing import findings
from alignment.review.groups.family import family
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.inheritance.rules import Ruling
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import Filter, queue
from alignment.review.selection import closure, select
from alignment.review.sentences import explain
from alignment.review.status import status
from alignment.tasks.review import deciding, groups
from alignment.tasks.review.rulings import rule
from tests.review.belts import ADA, BEN, decide, offer, open_review, s, t
from tests.support import tree

COUNTS = {
    "spoon": 10,
    "Spoons": 4,
    "silver spoon": 30,
    "small silver spoon": 2,
    "spoon, wooden": 3,
    "toy spoon": 5,
    "toy spoon, painted": 1,
    "jug": 40,
    "cup": 1,
    "jug handle": 7,
    "handle of a cup": 8,
    "knife handle": 2,
    "knife": 1,
}
TARGETS = {
    "objects": None,
    "costume": None,
    "materials": None,
    **dict.fromkeys(["spoons", "jugs", "handles", "toys", "lures"], "objects"),
    "teaspoons": "spoons",
}
SURE = {"Spoons", "silver spoon", "small silver spoon", "spoon, wooden"}


def listed(counts):
    return replace(tree("finds", dict.fromkeys(counts)), counts={s(label): n for label, n in counts.items()})


@pytest.fixture
def review(workspace):
    return open_review(workspace, listed(COUNTS), tree("terms", TARGETS))


def confirm(review, head="spoon", verdict="exact", target="spoons", by=ADA, **options):
    return groups.confirm_named(review, head, verdict, [target], by, **options)


def derived(review):
    return {
        review.source.label(each.source): (each.relation, review.target.label(each.target))
        for each in coverage(review).all_derived()
    }


def decided(review):
    return {review.source.label(each.source): each.relation for each in review.links()}


def test_ticked_members_are_decided_and_the_unseen_rest_is_derived(review):
    done = confirm(review, members=["silver spoon"])
    assert decided(review) == {"spoon": "exact", "silver spoon": "broad"}
    assert derived(review) == {
        "Spoons": ("exact", "spoons"),
        "small silver spoon": ("broad", "spoons"),
        "spoon, wooden": ("broad", "spoons"),
    }
    assert (done.decided, done.derived, done.objects) == (2, 3, 49)
    now = status(review)
    assert (now.done, now.covered, now.objects, now.objects_done, now.objects_covered) == (2, 3, 114, 40, 9)
    assert (len(select(review).links), select(review).covered, len(select(review, "expanded").derived)) == (2, 3, 3)
    wooden = {(each.relation, each.target) for each in closure(review) if each.source == s("spoon, wooden")}
    assert wooden == {("broad", t("spoons")), ("broad", t("objects"))}
    assert "Nobody decided this" in explain(review, coverage(review).derived(s("Spoons"))[0])


def test_it_is_one_step_with_one_undo_and_a_repeat_adds_nothing(review):
    send = (review, s("spoon"), "exact", t("spoons"), ADA, [s("Spoons")], [s("silver spoon")])
    first = groups.confirm(*send, step="one")
    assert {each.batch for each in first.entries} == {"one"}
    deciding.undo(review, ADA)
    assert not groups.confirm(*send, step="one").entries
    assert (decided(review), derived(review)) == ({}, {})
    confirm(review)
    assert set(derived(review)) == SURE


def test_a_doubtful_member_and_those_under_it_wait_until_it_is_ticked(review):
    confirm(review)
    assert set(derived(review)) == SURE
    confirm(review, members=["toy spoon"])
    assert set(derived(review)) == SURE | {"toy spoon, painted"}


def test_an_unticked_member_stays_out_with_those_under_it(review):
    confirm(review, without=["silver spoon"])
    confirm(review, by=BEN)
    assert set(derived(review)) == {"Spoons", "spoon, wooden"}
    assert confirm(review, by=BEN, members=["silver spoon"]).notices[0].code == "group-skipped-refused"
    confirm(review, "silver spoon", target="teaspoons")
    assert derived(review)["small silver spoon"] == ("broad", "teaspoons")


def test_an_unticked_child_does_not_inherit_the_target_either(workspace):
    parents = {"spoon": None, "fishing spoon": "spoon", "spinner": "fishing spoon", "ladle": "spoon"}
    review = open_review(workspace, tree("finds", parents), tree("terms", TARGETS))
    confirm(review, without=["fishing spoon"])
    assert set(derived(review)) == {"ladle"}
    assert {each.source for each in closure(review)} == {s("spoon"), s("ladle")}


@pytest.mark.parametrize("verdict", [("unsure", None), ("reject", "spoons"), ("none", None), ("exact", "lures")])
def test_an_answer_against_a_member_cuts_off_its_branch(review, verdict):
    confirm(review)
    decide(review, "silver spoon", *verdict, by=BEN)
    assert set(derived(review)) == {"Spoons", "spoon, wooden"}
    assert not any(each.source == s("silver spoon") for each in confirm(review, members=["silver spoon"]).entries)


def test_stopping_inheritance_also_stops_a_group(review):
    confirm(review)
    rule(review, Ruling.STOP, [(s("silver spoon"), None)], ADA)
    assert set(derived(review)) == {"Spoons", "spoon, wooden"}


@pytest.mark.parametrize("how", ["withdrawn", "disputed", "doubted"])
def test_a_group_covers_only_while_its_heads_link_stands(review, how):
    confirm(review, members=["silver spoon"])
    if how == "withdrawn":
        deciding.withdraw(review, "spoon", ADA)
    elif how == "disputed":
        decide(review, "spoon", "reject", "spoons", BEN)
    else:
        decide(review, "spoon", "unsure")
    assert derived(review) == {}
    assert decided(review) == ({} if how == "withdrawn" else {"silver spoon": "broad"})


def test_withdrawing_a_heads_link_takes_back_those_ticked_with_it_and_one_undo_restores_them(review):
    confirm(review, members=["silver spoon", "spoon, wooden", "Spoons"])
    decide(review, "Spoons", "exact", "spoons", BEN)
    decide(review, "spoon, wooden", "close", "spoons")
    decide(review, "spoon", "close", "spoons")
    before = decided(review)
    (notice,) = deciding.withdraw(review, "spoon", ADA).notices
    assert (notice.code, notice.facts["terms"]) == ("group-members-withdrawn", ["silver spoon", "Spoons"])
    assert decided(review) == {"Spoons": "exact", "spoon, wooden": "close"}
    deciding.undo(review, ADA)
    assert decided(review) == before


def test_rejecting_a_heads_link_says_that_the_ticked_members_keep_theirs(review):
    confirm(review, members=["silver spoon"])
    assert not deciding.decide(review, "spoon", "reject", ["jugs"], ADA).notices
    (notice,) = deciding.decide(review, "spoon", "reject", ["spoons"], ADA).notices
    assert (notice.code, notice.facts["terms"]) == ("group-members-keep", ["silver spoon"])


def test_a_second_meaning_is_not_offered_to_the_members_that_were_not_given_it(review):
    confirm(review, "spoon", "broad", "lures", members=["silver spoon"], split=True)
    assert not review.candidates(s("spoon, wooden"))
    assert not review.candidates(s("spoon"))
    assert [each.target for each in review.candidates(s("small silver spoon"))] == [t("lures")]
    assert not confirm(review).notices


def test_a_single_decision_covers_no_group(review):
    decide(review, "spoon", "exact", "spoons")
    assert derived(review) == {}
    assert queue(review)[0] == s("jug")
    assert family(review, queue(review)[1]).head == s("spoon")


def test_a_related_head_gives_only_its_variants_a_link(review):
    done = confirm(review, verdict="related", members=["silver spoon"])
    assert [each.code for each in done.notices] == ["group-skipped-relation"]
    assert (decided(review), derived(review)) == ({"spoon": "related"}, {"Spoons": ("related", "spoons")})


def test_a_word_heads_the_same_part_of_different_wholes(review):
    with pytest.raises(AlignmentError, match="at least one"):
        confirm(review, "handle", "broad", "handles")
    confirm(review, "handle", "broad", "handles", members=["jug handle"])
    assert derived(review) == dict.fromkeys(["handle of a cup", "knife handle"], ("broad", "handles"))
    deciding.withdraw(review, "jug handle", ADA)
    assert derived(review) == {}


def test_a_part_never_takes_the_target_of_its_whole(review):
    confirm(review, "handle", "broad", "jugs", members=["knife handle"])
    assert "jug handle" in derived(review)
    decide(review, "jug", "exact", "jugs")
    assert "jug handle" not in derived(review)
    done = confirm(review, "handle", "broad", "jugs", members=["jug handle", "handle of a cup"])
    assert done.notices[0].code == "group-skipped-whole"
    assert "jug handle" not in decided(review)


def test_after_a_split_nothing_unseen_is_given_either_sense(review):
    confirm(review)
    done = confirm(review, verdict="broad", target="lures", members=["silver spoon"], split=True)
    assert done.notices[0].code == "group-split"
    assert decided(review) == {"spoon": "exact", "silver spoon": "broad"}
    assert derived(review) == {"Spoons": ("exact", "spoons"), "small silver spoon": ("broad", "lures")}
    deciding.undo(review, ADA)
    assert set(derived(review)) == SURE


def test_members_of_a_later_import_are_covered(workspace, review):
    confirm(review)
    confirm(review, "handle", "broad", "handles", members=["jug handle"])
    workspace.library.save(listed(COUNTS | {"horn spoon": 1, "handle": 1, "spoon handle": 1, "SPOON": 99}))
    now = derived(workspace.review("finds", "terms"))
    assert (now["horn spoon"], now["spoon handle"]) == (("broad", "spoons"), ("broad", "handles"))


def test_a_group_covers_nothing_while_its_heads_decision_is_held(workspace, review):
    confirm(review)
    source, swapped = review.source, {s("spoon"): s("jug"), s("jug"): s("spoon")}
    concepts = {uri: replace(source[swapped.get(uri, uri)], uri=uri) for uri in source.concepts}
    workspace.library.save(replace(source, concepts=concepts))
    after = workspace.review("finds", "terms")
    assert not any("jug" in label for label in (*decided(after), *derived(after)))
    assert bool(derived(after)) == (decided(after) == {"spoon": "exact"})


def test_the_command_line_and_the_api_list_and_confirm_groups(review, tmp_path):
    def run(*words):
        result = CliRunner().invoke(app, words, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.output

    assert "9 of 13 terms are members of 2 groups" in run("groups", "finds", "--out", str(tmp_path / "groups.tsv"))
    rows = list(csv.DictReader((tmp_path / "groups.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
    assert [rows[0][column] for column in ("source_uri", "source_label", "head", "kind")] == [
        *(s("silver spoon"), "silver spoon", "spoon", "kind")
    ]
    said = run("decide-group", "finds", "spoon", "exact", "spoons", "--without=Spoons", "--by=Ada", "--target=terms")
    assert "A derived link follows for 3 members" in said
    assert "Objects: 114, of which 10 (9%) done and 35 (31%) covered" in run("status", "finds", "--target=terms")
    work = Workspace()
    assert set(work.groups("finds", head="handle").kind) == {"part"}
    done = work.decide_group("finds", "handle", "broad", "handles", by="Ada", members="jug handle", target="terms")
    assert done == {"decided": 1, "derived": 2, "left_out": 0, "objects": 17}
    links = work.mappings("finds", mode="expanded", target="terms").set_index("source_label")
    assert (links.creator["jug handle"], links.creator["knife handle"]) == ("Ada", "")
    assert links.derived_from["knife handle"] == s("jug handle")


def test_a_stranger_records_nothing(review):
    with pytest.raises(NotFoundError, match="jug"):
        confirm(review, members=["silver spoon", "jug"])
    assert review.entries == []


def test_variants_on_one_target_are_no_conflict(review):
    confirm(review, members=["Spoons"])
    assert findings(review, kinds=CONFLICTS) == []
    decide(review, "jug", "exact", "spoons")
    assert [each.kind for each in findings(review, kinds=CONFLICTS)] == ["two-sources"]


def test_the_queue_asks_first_what_covers_most_objects(review):
    assert [review.source.label(uri) for uri in queue(review)[:4]] == [
        "spoon",
        "jug",
        "silver spoon",
        "handle of a cup",
    ]
    assert [coverage(review).reach(uri) for uri in queue(review)[:4]] == [49, 40, 32, 17]
    assert family(review, s("handle of a cup")).label == "handle"


def test_a_family_comes_commonest_first_with_doubts_and_better_targets(workspace, review):
    offer(workspace, {"spoon": {"spoons": 0.9}, "silver spoon": {"teaspoons": 0.6}})
    shown = family(review, s("spoon"), size=3)
    assert (shown.terms, shown.objects, shown.waiting, shown.doubtful) == (6, 55, 6, 2)
    rows = [(e.label, e.kind, e.ticked, e.better and e.better.target, e.doubt and e.doubt.code) for e in shown.rows]
    assert rows == [
        ("silver spoon", "kind", False, t("teaspoons"), None),
        ("toy spoon", "kind", False, None, "group-doubt-likeness"),
        ("Spoons", "variant", True, None, None),
    ]
    nested = next(each for each in family(review, s("spoon")).rows if each.label == "small silver spoon")
    assert (nested.ticked, nested.better.target) == (False, t("teaspoons"))
    assert family(review, s("spoon"), start=5).rows[0].doubt is not None
    confirm(review)
    assert queue(review, Filter(improvable=True)) == [s("silver spoon")]
    assert coverage(review).stages[s("silver spoon")] is Stage.COVERED
    assert family(review, s("jug")) is None


def test_a_word_gets_candidates_of_its_own(workspace, review):
    head = review.groups.members[s("jug handle")].head
    assert groups.head_candidates(workspace, review, head)[0].target == t("handles")


@pytest.mark.parametrize("seed", range(3))
def test_following_the_log_equals_reading_it_afresh(review, seed):
    def picture(each):
        return derived(each), status(each), [(uri, coverage(each).gain(uri)) for uri in queue(each)]

    chance, heads = random.Random(seed), review.groups.heads
    for _ in range(25):
        by, target, head = chance.choice([ADA, BEN]), chance.choice(["spoons", "jugs"]), chance.choice(heads)
        members = chance.sample(review.groups.family(head), 1)
        lists = chance.choice([(members, []), ([], members), ([], [])])
        try:
            match chance.randrange(4):
                case 0:
                    decide(
                        review, chance.choice(list(COUNTS)), chance.choice(["exact", "reject", "unsure"]), target, by
                    )
                case 1:
                    deciding.undo(review, by)
                case _:
                    groups.confirm(review, head, "exact", t(target), by, *lists, split=chance.random() < 0.2)
        except AlignmentError:
            continue
        assert picture(review) == picture(OpenWorkspace().review("finds", "terms"))


def test_a_kind_that_is_not_ranked_yet_is_not_proposed_as_a_decision(workspace, review):
    ranked = {uri: line(uri, []) for uri in (s("spoon"), s("spoon, wooden"))}
    workspace.results_file("finds", "terms").write(Results(Run(), ranked))
    review.refresh()
    assert {each.label for each in family(review, s("spoon")).rows if each.ticked} == {"Spoons", "spoon, wooden"}
