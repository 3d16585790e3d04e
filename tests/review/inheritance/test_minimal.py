"""The reducer and the expander, against a reference that tries every pair of links."""

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from alignment.model.relation import Relation
from alignment.review.inheritance.minimal import Hierarchy, Reducer, Triple, expand

NODES = "abcdef"
EXACT, BROAD, NARROW = Relation.EXACT, Relation.BROAD, Relation.NARROW
node = st.sampled_from(NODES)
cyclic = st.sets(st.tuples(node, node).filter(lambda edge: edge[0] != edge[1]), max_size=9)
acyclic = cyclic.map(lambda edges: {(max(edge), min(edge)) for edge in edges})
graphs = acyclic | cyclic
links = st.lists(st.builds(Triple, node, st.sampled_from([*Relation, BROAD, BROAD, NARROW, NARROW]), node), max_size=16)
thorough = settings(max_examples=250, deadline=None)


def hierarchy(edges):
    return Hierarchy(lambda n: [b for a, b in edges if a == n], lambda n: [a for a, b in edges if b == n])


def at_or_below(edges):
    """The reflexive and transitive closure, by Warshall's method."""
    pairs = set(edges) | {(each, each) for each in NODES}
    for middle, low, high in product(NODES, repeat=3):
        if (low, middle) in pairs and (middle, high) in pairs:
            pairs.add((low, high))
    return pairs


def reference_closure(given_links, source, target):
    below, under = at_or_below(source), at_or_below(target)
    found = set(given_links)
    for (a, relation, b), x, y in product(given_links, NODES, NODES):
        if relation in (EXACT, BROAD) and (x, a) in below and (b, y) in under:
            found.add(Triple(x, BROAD, y))
        if relation in (EXACT, NARROW) and (a, x) in below and (y, b) in under:
            found.add(Triple(x, NARROW, y))
    return {e for e in found if e.relation not in (BROAD, NARROW) or Triple(e.source, EXACT, e.target) not in found}


def reduce(given_links, source, target):
    return Reducer(given_links, hierarchy(source), hierarchy(target)).minimal()


@thorough
@given(links, graphs, graphs)
def test_expanding_the_minimal_set_gives_the_full_closure(given_links, source, target):
    minimal = reduce(given_links, source, target)
    assert minimal <= set(given_links)
    closure = expand(minimal, hierarchy(source), hierarchy(target))
    assert closure.keys() == reference_closure(given_links, source, target)
    assert all(link in reference_closure([support], source, target) for link, support in list(closure.items())[-5:])


@thorough
@given(links, graphs, graphs)
def test_no_link_can_be_dropped(given_links, source, target):
    minimal = reduce(given_links, source, target)
    whole = reference_closure(minimal, source, target)
    assert all(reference_closure(minimal - {link}, source, target) != whole for link in minimal)


@thorough
@given(links, graphs, graphs, st.randoms())
def test_the_order_of_links_and_parents_does_not_matter(given_links, source, target, chance):
    shuffled = [chance.sample(sorted(each), len(each)) for each in (given_links, source, target)]
    assert reduce(*shuffled) == reduce(given_links, source, target)


@thorough
@given(st.lists(st.tuples(st.integers(0, 15), links), max_size=5), graphs, graphs)
def test_following_changes_equals_starting_afresh(steps, source, target):
    reducer, current = Reducer([], hierarchy(source), hierarchy(target)), []
    for cut, added in steps:
        removed = set(current[:cut])
        reducer.change(removed, added)
        current = [each for each in current if each not in removed] + added
        assert reducer.minimal() == reduce(current, source, target)


@given(cyclic)
def test_cycles_are_reported(edges):
    below = at_or_below(edges)
    groups = {tuple(b for b in NODES if (a, b) in below and (b, a) in below) for a in NODES}
    assert hierarchy(edges).cycles(NODES) == sorted(group for group in groups if len(group) > 1)


def test_the_s_match_sample_goes_from_43_links_to_its_8(shared):
    def read(name):
        text = (shared / "mappings" / "s-match" / name).read_text(encoding="utf-8")
        rows = (line.split("\t") for line in text.splitlines())
        return {Triple(a, {"=": EXACT, "<": BROAD, ">": NARROW}[sign], b) for a, sign, b in rows}

    full, minimal = read("result-SMatchDefault-cw.txt"), read("result-SMatchDefaultMinimal-cw.txt")
    paths = [{link[side] for link in full} for side in (0, 2)]
    source, target = (hierarchy({(p, p.rpartition("\\")[0]) for p in each if p.count("\\") > 1}) for each in paths)
    assert (len(full), len(minimal)) == (43, 8)
    assert Reducer(full, source, target).minimal() == minimal
    assert expand(minimal, source, target).keys() == full


@given(cyclic)
def test_ancestry_as_bits_equals_climbing_also_with_cycles(edges):
    tree = Hierarchy(lambda child: [above for below, above in sorted(edges) if below == child], lambda _: NODES)
    for each in NODES:
        assert {each, *tree.nodes(tree.ancestry(each))} == tree.above(each)
        assert {other for other in NODES if tree.is_within(each, other)} == tree.above(each)
