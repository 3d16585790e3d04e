"""The parser on generated rules, on damaged ones, and on noise."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from alignment.model.errors import InputError
from alignment.records.crm.schema import Schema
from alignment.records.mdl.parser import parse
from alignment.records.mdl.plan import Plan
from alignment.records.mdl.syntax import Class
from tests.records.cases import TABLE_1

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
SCHEMA = Schema()
variables = st.sampled_from(["X", "Y10", "j_5", "É"])
strings = st.text("a #{}[]*$|->'“é", max_size=8)
steps = st.sampled_from(["a", "b-c", "*", "..", "@d", "e[f/@g = 1]", "h[2]"]) | strings.map('i[@j="{}"]'.format)
classes = st.tuples(st.sampled_from(["E21", "S19", "E22_Human-Made_Object"]), st.none() | variables, st.none())
properties = st.tuples(st.sampled_from(["P14", "P108B", "P14.1", "O19i"]), st.none() | variables)


@st.composite
def rules(draw):
    """A rule as plain values, and its tokens."""
    sources = draw(st.lists(variables, max_size=3))
    path = "".join("/" + each for each in draw(st.lists(steps, min_size=0 if sources else 1, max_size=3)))
    carries, variable = draw(st.booleans()), draw(st.none() | variables)
    subjects = draw(st.lists(variables, min_size=len(sources), max_size=len(sources)) | st.just([]))
    first = None if subjects else draw(classes)
    hops = draw(st.lists(st.tuples(properties, classes), min_size=1 if subjects else 0, max_size=3))
    if hops and draw(st.booleans()):
        hops[-1] = hops[-1][0], (hops[-1][1][0], None, draw(strings))

    def written(name, bound, constant=None):
        return [
            name,
            *(["{", bound, "}"] if bound else []),
            *([] if constant is None else ["{=", f'"{constant}"', "}"]),
        ]

    tokens = ["|".join("$" + each for each in sources), *written(path + "*" * carries, variable)]
    tokens += ["--", *(written(*first) if first else [" | ".join("$" + each for each in subjects)])]
    for said, target in hops:
        tokens += ["->", *written(*said), "->", *written(*target)]
    return (sources, path, carries, variable, subjects, first, hops), tokens


def plain(rule):
    def text(word):
        return word.text if word else None

    def values(each):
        return (each.names[0].text, text(each.variable), each.constant) if isinstance(each, Class) else None

    hops = [((hop.name.text, text(hop.variable)), values(hop.to)) for hop in rule.hops]
    left = [*map(text, rule.sources)], rule.path.text, rule.carries, text(rule.variable)
    return *left, [*map(text, rule.subjects)], values(rule.first), hops


@seeded
@given(
    st.lists(rules(), min_size=1, max_size=3),
    st.sampled_from(["", " ", "\t "]),
    st.sampled_from(["->", "→", "\n  ->", "->\n"]),
    st.sampled_from(["\n", "\r\n", "  # it's -- no {rule\n\n"]),
)
def test_what_is_written_is_what_is_read_and_every_word_knows_its_place(written, gap, arrow, end):
    text = end.join(gap.join(arrow if each == "->" else each for each in tokens) for _, tokens in written)
    parsed = parse(text, "rules.mdl")
    assert [plain(rule) for rule in parsed] == [values for values, _ in written]
    lines = text.splitlines()
    for word in (word for rule in parsed for word in (rule.path, *(hop.name for hop in rule.hops))):
        assert lines[word.line - 1][word.column - 1 :].startswith(word.text)


PIECES = [*"{}[]()$|*/@=\"'“”#:+.\n\r\0 ", "--", "->", "E55", "E62", "P3", "P14.1", "$S2", "{id:", "..", "::"]


@st.composite
def damaged(draw):
    text = TABLE_1
    for at, cut, piece in draw(
        st.lists(
            st.tuples(st.integers(0, len(text)), st.integers(0, 4), st.sampled_from(PIECES)), min_size=1, max_size=2
        )
    ):
        text = text[:at] + piece + text[at + cut :]
    return text


@settings(seeded, max_examples=400)
@given(damaged() | st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_plan_or_an_error_at_a_place_in_it(text):
    try:
        plan = Plan(parse(text, "rules.mdl"), SCHEMA)
    except InputError as error:
        line, column = map(int, re.fullmatch(r"line (\d+), column (\d+)", error.place).groups())
        assert 1 <= column <= len(re.split(r"\r\n|\r|\n", text)[line - 1]) + 1
        assert error.cure
    else:
        assert plan.roots or plan.opening
