from alignment.matching.ranking.steering import steer
from alignment.model.candidate import Candidate, Evidence
from alignment.model.relation import Relation
from tests.support import tree, uri

SOURCE = tree(
    "s", {"armi": None, "ascia": "armi", "spada": "armi", "spada corta": "spada", "elsa di spada": "spada"}, "it"
)
TARGET = tree(
    "t", {"weapons": None, "tools": None, "war axes": "weapons", "swords": "weapons", "felling axes": "tools"}
)
AXES = [Candidate(uri("t", "felling axes"), Relation.EXACT, 0.5), Candidate(uri("t", "war axes"), Relation.EXACT, 0.4)]


def steered(candidates, label, **links):
    accepted = {uri("s", ours): [(uri("t", theirs), Relation.EXACT)] for ours, theirs in links.items()}
    return steer(candidates, uri("s", label), SOURCE, TARGET, lambda each: accepted.get(each, []))


def test_nothing_moves_without_decisions():
    assert steered(AXES, "ascia") == AXES


def test_a_parent_or_sibling_draws_candidates_to_its_branch():
    first = steered(AXES, "ascia", armi="weapons")[0]
    assert first.target == uri("t", "war axes")
    assert first.evidence == (Evidence("mapping", "under “weapons”, accepted for “armi”"),)
    assert steered(AXES, "ascia", spada="swords")[0].target == uri("t", "war axes")


def test_a_parents_target_is_offered_as_broad():
    (offered,) = steered([], "spada corta", spada="swords")
    assert (offered.target, offered.relation) == (uri("t", "swords"), Relation.BROAD)
    assert steered([], "elsa di spada", spada="swords") == []


def test_a_look_alike_stays_unsure():
    alike = Candidate(uri("t", "war axes"), Relation.EXACT, 0.85, (Evidence("caution", "spelling only"),))
    assert not steered([alike], "ascia", armi="weapons", spada="swords")[0].sure
