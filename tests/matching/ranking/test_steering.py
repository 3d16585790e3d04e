from alignment.matching.families.finder import find
from alignment.matching.ranking.steering import Steering
from alignment.model.candidate import Candidate, Evidence
from alignment.model.relation import Relation
from tests.support import tree, uri

NAMES = ["bowl", "Bowls", "wooden bowl", "tea bowl", "picture, man with bowl", "picture", "jug", "cup"]
SOURCE = tree(
    "s",
    {"arms": None, "axe": "arms", "sword": "arms", "sabre": "sword", "sword hilt": "sword"}
    | dict.fromkeys([*NAMES, "jug handle", "cup handle"]),
)
TARGET = tree(
    "t",
    dict.fromkeys(["weapons", "tools", "bowls", "pictures", "handles", "jugs", "cups", "balls"])
    | {"war axes": "weapons", "swords": "weapons", "felling axes": "tools", "tea bowls": "bowls"},
)
GROUPS = find(SOURCE)


def offered(**chances):
    return [Candidate(uri("t", name.replace("_", " ")), Relation.EXACT, each) for name, each in chances.items()]


def steered(candidates, label, links, relation=Relation.EXACT):
    accepted = {uri("s", ours): [(uri("t", theirs), relation)] for ours, theirs in links.items()}
    steering = Steering(SOURCE, TARGET, lambda: GROUPS, lambda each: accepted.get(each, []))
    steering.follow(accepted)
    return steering.steer(candidates, uri("s", label))


def first(*arguments):
    best = steered(*arguments)[0]
    return TARGET.label(best.target), best.relation


def test_a_variant_gets_the_same_target_and_relation():
    assert first(offered(balls=0.7), "Bowls", {"bowl": "bowls"}) == ("bowls", "exact")
    assert first(offered(balls=0.7), "bowl", {"Bowls": "bowls"}, Relation.CLOSE) == ("bowls", "close")


def test_a_kind_gets_its_heads_target_unless_it_has_a_better_one():
    assert first(offered(balls=0.15), "wooden bowl", {"bowl": "bowls"}) == ("bowls", "broad")
    assert first(offered(tea_bowls=0.4), "tea bowl", {"bowl": "bowls"}) == ("tea bowls", "exact")


def test_one_part_teaches_the_same_part_of_another_whole():
    assert (
        first(offered(cups=0.5, handles=0.05), "cup handle", {"jug handle": "handles"}, Relation.BROAD)[0] == "handles"
    )


def test_nothing_moves_for_a_term_that_only_shares_a_word_or_a_parent():
    own = offered(balls=0.3, bowls=0.2, war_axes=0.1)
    assert steered(own, "bowl", {"picture, man with bowl": "pictures"}) == own
    assert steered(own, "picture, man with bowl", {"bowl": "bowls"}) == own
    assert steered(own, "axe", {"sword": "swords"}) == own


def test_a_parent_draws_candidates_to_its_branch():
    best = steered(offered(felling_axes=0.45, war_axes=0.4), "axe", {"arms": "weapons"})[0]
    assert best.target == uri("t", "war axes")
    assert best.evidence == (Evidence("mapping", "under “weapons”, accepted for “arms”"),)


def test_a_parents_target_is_offered_to_kinds_and_never_to_parts():
    assert first([], "sabre", {"sword": "swords"}) == ("swords", "broad")
    assert steered([], "sword hilt", {"sword": "swords"}) == []
    assert steered([], "jug handle", {"jug": "jugs", "cup handle": "jugs"}) == []


def test_steering_makes_nothing_sure():
    assert not steered(offered(bowls=0.85), "Bowls", {"bowl": "bowls"})[0].sure
