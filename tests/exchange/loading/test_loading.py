import json
from dataclasses import replace

import pytest

from alignment.exchange.loading import planning, reading
from alignment.model.concept import Concept, Label, Parent, StatedLink
from alignment.model.errors import AlignmentError, InputError
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.history.undo import undo
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import loading
from tests.exchange.cases import (
    ADA,
    BELTS,
    BEN,
    CUPS,
    FINDS,
    LATER,
    THEN,
    VESSELS,
    applied,
    decided,
    links,
    opened,
    planned,
    term,
)
from tests.support import tree

HEADER = "sourceLabel,relation,targetURI,creator,date,comment\n"


@pytest.fixture
def plan(empty, tmp_path):
    def make(text, by=BEN, review=empty, name="in.csv", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return planned(review, tmp_path / name, by, **options)

    return make


def outcomes(plan):
    return [row.outcome for row in plan.rows]


def test_each_row_has_an_outcome_and_a_preview_records_nothing(plan, empty):
    empty.record([decided("belt", "exact", BELTS), decided("cup", "exact", CUPS)])
    found = plan(
        HEADER + "kylix,broad,aat:300043202\nbelt,exact,300210002\ncup,close,300043202\n"
        "jug,exact,aat:399999999\njug,exact,Q17291\nspoon,exact,300043202\njug,sort of,300043202\n"
        "jug,exact,http://www.wikidata.org/entity/Q1\njug,close,\n"
    )
    assert outcomes(found) == ["new", "same", "conflict", *["unreadable"] * 4, "skipped", "skipped"]
    assert found.rows[3].statement.place == "row 5"
    assert "399999999 is not in the AAT as it is loaded" in found.rows[3].note("python")
    assert len(empty.entries) == 2


def test_a_load_keeps_its_creators_and_is_undone_in_one_step_by_the_loader(plan, empty):
    text = HEADER + "belt,exact,300210002,Ada,2020-05-30\ncup,exact,300043202\n"
    applied(plan(text))
    belt, cup = empty.entries
    assert (belt.creator.name, belt.time, cup.creator) == ("Ada", THEN, BEN)
    assert applied(plan(text)) == []
    assert [(each.file, each.decisions) for each in loading.loads(empty, BEN)] == [("in.csv", 2)]
    assert loading.loads(empty, BEN)[0].time > LATER
    undo(empty, BEN)
    assert not links(empty) and not loading.loads(empty, BEN)
    assert len(applied(plan(text))) == 2


def test_nothing_is_loaded_without_a_creator(plan, empty):
    with pytest.raises(AlignmentError, match="who made 1 mapping"):
        applied(plan(HEADER + "belt,exact,300210002,Ada\ncup,exact,300043202\n", by=None))
    assert not empty.entries


def test_another_reviewers_opinion_becomes_a_dispute_once(plan, empty):
    empty.record([decided("cup", "exact", CUPS)])
    assert plan(HEADER + "cup,reject,300043202\n", skip_conflicts=True).decisions == []
    applied(plan(HEADER + "cup,reject,300043202\n"))
    assert empty.state(term("cup")).stage == "disputed"
    assert outcomes(plan(HEADER + "cup,reject,300043202\n")) == ["same"]


@pytest.mark.parametrize(("date", "stands"), [("2020-05-30", "exact"), ("", "exact"), ("2021-06-01", "close")])
def test_only_a_row_that_is_no_older_replaces_ones_own_decision(plan, empty, date, stands):
    empty.record([decided("cup", "exact", CUPS, BEN, LATER)])
    found = plan(HEADER + f"cup,close,300043202,Ben,{date}\n")
    applied(found)
    assert outcomes(found) == ["conflict"]
    assert links(empty) == {("cup", stands, CUPS)}


def test_an_undated_unsure_does_not_take_away_ones_own_link(plan, empty):
    empty.record([decided("cup", "exact", CUPS, BEN)])
    assert plan(HEADER + "cup,unsure,300043202\n").decisions == []


def test_an_old_file_does_not_bring_back_what_was_changed_since(plan, empty):
    text = HEADER + "cup,close,300043202,Ben,2020-05-30\n"
    applied(plan(text))
    empty.record([decided("cup", "exact", CUPS, BEN, THEN)])
    assert applied(plan(text)) == []


def test_a_file_that_contradicts_or_repeats_itself_loads_the_same_way_twice(plan, empty):
    text = HEADER + "cup,no match,\ncup,exact,300043202\ncup,close,300043202\ncup,exact,300043202\n"
    first = plan(text)
    applied(first)
    assert outcomes(first) == ["skipped", "new", "conflict", "same"]
    assert applied(plan(text)) == []
    assert links(empty) == {("cup", "exact", CUPS)}


def test_a_comment_added_in_the_file_is_kept(plan, empty):
    applied(plan(HEADER + "cup,exact,300043202\n"))
    text = HEADER + "cup,exact,300043202,,,seen in store\n"
    assert [each.comment for each in applied(plan(text))] == ["seen in store"]
    assert applied(plan(text)) == []


@pytest.mark.parametrize(
    "text",
    [
        f"<{CUPS}> <http://www.w3.org/2004/02/skos/core#narrowMatch> <{term('coffee cup')}> .",
        "sourceURI;matchURI;targetLabel\nhttps://vocab.getty.edu/page/aat/300043202;skos:narrowMatch;coffee cup\n",
        "sourceLabel,relation,targetLabel\ncups,narrow,coffee cup\n",
        "Our mappings\n\nTerm\tAAT ID\tMatch type\nCoffee Cup\t300043202.0\tBroader\n",
        "term,skos:exactMatch,skos:broadMatch\ncoffee cup,,cups [300043202]\n",
        "Livello1,Livello2,Livello3,targetlabel,ID,matchlabel\nvessel,cup,coffee,cups,300043202,broad match\n",
        '[{"sourceURI": "", "sourceLabel": "COFFEE CUP", "matchURI": "skos:broadMatch", "targetURI": "300043202"}]',
    ],
)
def test_one_link_in_many_forms(plan, empty, text):
    found = plan(text, name="in.txt")
    applied(found)
    assert links(empty) == {("coffee cup", "broad", CUPS)}
    assert not found.looks_reversed


def test_level_columns_tell_homonyms_apart(plan, tmp_path):
    concepts = dict(tree("finds", FINDS).concepts)
    for whole in ("cup", "jug"):
        concepts[term(whole + "-1")] = Concept(term(whole + "-1"), (Label("handle"),), parents=(Parent(term(whole)),))
    review = opened(tmp_path, Vocabulary("finds", concepts))
    found = plan("level1,level2,relation,AAT\njug,handle,related,300193015\n,handle,related,300193015\n", review=review)
    assert found.rows[0].statement.source == term("jug-1")
    assert "fits 2 concepts" in found.rows[1].note("python")


def test_reversed_links_are_noticed_and_can_be_flipped(plan, empty):
    empty.record([decided("vessel", "exact", VESSELS)])
    text = HEADER + "kylix,narrow,300193015\ncoffee cup,narrow,300043202\nbelt,exact,300210002\n"
    assert "2 of 2 links" in str(plan(text).notices[0])
    flipped = plan(text, flip=True)
    assert not flipped.looks_reversed
    applied(flipped)
    assert {("kylix", "broad", VESSELS), ("coffee cup", "broad", CUPS), ("belt", "exact", BELTS)} < links(empty)


def test_a_true_narrow_link_is_not_called_reversed(plan):
    assert not plan(HEADER + "vessel,narrow,300043202\ncup,exact,300043202\n").looks_reversed
    assert plan(HEADER + "vessel,broad,300043202\ncup,exact,300043202\n").looks_reversed


def test_a_missing_relation_is_never_guessed(plan):
    assert plan("term,AAT\ncup,300043202\n").lacks_relations
    assert [each.verdict for each in plan("term,AAT\ncup,300043202\n", relation=Relation.CLOSE).decisions] == ["close"]


def test_columns_that_disagree_are_not_chosen_between(plan):
    found = plan(
        f"sourceLabel,targetLabel,ID,matchlabel,matchURI,targetURI\ncup,,300043202,close match,skos:exactMatch,{CUPS}\n"
        f"cup,,300193015,exact match,skos:exactMatch,{CUPS}\n"
    )
    assert outcomes(found) == ["unreadable"] * 2


def test_links_that_came_with_the_vocabulary_become_decisions(tmp_path):
    source = tree("finds", FINDS)
    stated = (StatedLink(Relation.CLOSE, CUPS), StatedLink(Relation.EXACT, "http://www.wikidata.org/entity/Q1"))
    source.concepts[term("cup")] = replace(source[term("cup")], links=stated)
    review = opened(tmp_path, source)
    applied(planning.plan(review, reading.stated_links(review.source, review.target), ADA))
    assert links(review) == {("cup", "close", CUPS)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("subject_id\tpredicate_id\tobject_id\nlocal:1\tskos:exactMatch\taat:300043202\n", "row 2: the prefix “local”"),
        ('[\n{"from": }\n]', "line 2: this is not valid JSON"),
        ('{"name": "something else"}', "neither JSKOS"),
        ("colour,size\nred,3\n", "no header names both"),
        ("", "empty"),
        (
            '<!DOCTYPE r [<!ENTITY x SYSTEM "secret.txt">]><r xmlns="http://knowledgeweb.semanticweb.org/'
            'heterogeneity/alignment#"><Alignment><Cell><relation>&x;</relation></Cell></Alignment></r>',
            "not valid XML",
        ),
    ],
)
def test_a_bad_file_is_named_with_its_fault(plan, text, message):
    with pytest.raises(InputError, match=message):
        plan(text)


def test_one_broken_record_spoils_no_other(plan):
    sound = {"from": {"memberSet": [{"uri": term("cup")}]}, "to": {"memberSet": []}}
    broken = [{"from": 3}, {**sound, "to": {}}, {**sound, "creator": 5}, {**sound, "created": 7}, None]
    assert outcomes(plan(json.dumps([*broken, sound]))) == [*["unreadable"] * 5, "new"]


def test_a_large_load_is_stored_and_backed_up_whole(bench):
    bench.terms("Term\n" + "".join(f"term {number}\n" for number in range(600)))
    rows = "".join(f"term {number},related,{target}\n" for number in range(600) for target in ("T-one", "T-two"))
    stored = loading.store(bench.plan("term,relation,targetLabel\n" + rows))
    log = OpenWorkspace(bench.folder / "workspace").log
    assert stored.decisions == len(list(bench.review.links())) == log.verify() == 1200
    assert list(log.backups()[0].rows()) == list(log.rows())
