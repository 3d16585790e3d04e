from hypothesis import given, settings
from hypothesis import strategies as st

from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import checking
from alignment.thesaurus.ancestry import Ancestry
from tests.support import tree

NAMES = list("abcdefg")


@settings(max_examples=200, deadline=None)
@given(st.fixed_dictionaries({name: st.lists(st.sampled_from(NAMES), max_size=2, unique=True) for name in NAMES}))
def test_the_answers_are_those_of_a_walk_also_with_cycles(parents):
    vocabulary = tree("v", parents)
    pairs = [(low, high) for low in vocabulary.concepts for high in vocabulary.concepts]
    assert Ancestry(vocabulary).holding(pairs) == {(x, y) for x, y in pairs if y in vocabulary.ancestors(x)}


def test_the_work_of_a_check_grows_in_proportion_with_many_parents(monkeypatch):
    calls, parents = [], Vocabulary.parents
    monkeypatch.setattr(Vocabulary, "parents", lambda self, uri: calls.append(uri) or parents(self, uri))

    def work(levels):
        above = {
            f"{level} {n}": [f"{level - 1} {x}" for x in range(4) if level] for level in range(levels) for n in range(4)
        }
        above[f"{levels - 1} 0"].append("0 0")
        calls.clear()
        assert [each.check for each in checking.check(tree("v", above))] == ["redundant-parent"]
        return len(calls)

    assert work(80) < 4.2 * work(20)
