import json
import re
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from alignment.matching.matcher import Term
from alignment.matching.options import MatchOptions
from alignment.matching.ranking import ranker
from alignment.model.concept import Concept, Label, Note, Parent
from alignment.model.decision import Creator, Decision, Verdict
from alignment.model.errors import AlignmentError, Cancelled
from alignment.model.relation import Relation
from alignment.model.vocabulary import Vocabulary
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import matching
from tests.dumps import AAT
from tests.support import tree, uri

QUICK = MatchOptions(embeddings=False)
ANVILS, HAMMERS, GIFTS, POISON = (AAT + each for each in ("300023119", "300024823", "300417701", "300412103"))
ADA = Creator("Ada")


def matched(workspace, terms, lang="en", options=QUICK, target="aat"):
    workspace.library.save(tree("own", terms, lang))
    matching.match(workspace, "own", target, options)
    return lambda label: workspace.review("own", target).candidates(uri("own", label))


def said(candidate):
    return "; ".join(each.text for each in candidate.evidence)


def on_sample(workspace, options=QUICK):
    matching.match(workspace, "sample", options=options)
    review = workspace.review("sample")
    return lambda label: review.candidates(review.source.resolve(label).uri)[0], review.target.label


def test_context_and_qualifiers_tell_homonyms_apart(workspace):
    first, label = on_sample(workspace)
    assert label(first("belt").target) == "belts (costume accessories)"
    assert label(first("axe (weapon)").target) == "axes (weapons)"
    assert label(first("axe (tool)").target) == "axes (tools)"
    assert first("sword").relation is Relation.EXACT


def test_a_specialised_term_gets_its_broader_concept(workspace):
    first, label = on_sample(workspace)
    assert label(first("table amphora").target) == "amphorae (storage vessels)"
    assert first("table amphora").relation is Relation.BROAD


@pytest.mark.parametrize(("kind", "relation"), [("anvil", Relation.EXACT), ("hammer", Relation.CLOSE)])
def test_a_heading_is_not_suggested_to_pass_its_link_to_terms_that_belong_elsewhere(small_aat, kind, relation):
    below = {
        f"{size} {metal} {kind}": "anvil" for size in ("small", "large", "old") for metal in ("iron", "steel", "tin")
    }
    (first, *_) = matched(small_aat, {"anvil": None, **below})("anvil")
    assert (first.target, first.relation) == (ANVILS, relation)
    assert ("belong elsewhere" in said(first)) == (relation is Relation.CLOSE)


def test_a_part_is_not_taken_for_its_whole(small_aat):
    (whole, *_) = matched(small_aat, {"anvil": None, "anvil horn": "anvil"})("anvil horn")
    assert (whole.target, whole.relation) == (ANVILS, Relation.RELATED)
    assert whole.confidence <= 0.5


def test_a_term_with_no_counterpart_gets_low_confidence(workspace):
    first, _ = on_sample(workspace, MatchOptions())
    assert first("unidentified lump").confidence < 0.3 < 0.7 < first("sword").confidence


def test_translations_sister_languages_and_compounds(small_aat):
    found = matched(small_aat, {"incudini": None, "martello": None}, "it")
    assert found("incudini")[0].target == ANVILS
    assert "anvil" in said(found("incudini")[0])
    assert found("martello")[0].target == HAMMERS  # only the Spanish wordnet has its like
    assert matched(small_aat, {"Steinamboss": None}, "de")("Steinamboss")[0].target == ANVILS


def test_a_look_alike_across_languages_is_marked_and_never_sure(small_aat):
    found = {each.target: each for each in matched(small_aat, {"Gift": None}, "de")("Gift")}
    assert POISON in found
    assert not found[GIFTS].sure
    assert "only the spelling agrees" in said(found[GIFTS])


def test_the_model_finds_what_no_spelling_or_wordnet_does(workspace):
    workspace.library.save(tree("things", dict.fromkeys(["swords", "mirrors", "coins", "bottles"])))
    found = matched(workspace, {"зеркало": None}, "ru", MatchOptions(), "things")("зеркало")
    assert found[0].target == uri("things", "mirrors")
    assert found[0].evidence[0].kind == "meaning"


def test_without_its_model_a_run_goes_on_and_says_so(small_aat, tmp_path, monkeypatch):
    monkeypatch.setenv("ALIGN_MODEL", str(tmp_path))
    assert matched(small_aat, {"anvil": None}, options=MatchOptions())("anvil")[0].target == ANVILS
    assert "used no embeddings" in str(small_aat.review("own").results.run.notices[0])


def test_a_rerun_ranks_only_what_changed_and_keeps_decisions(small_aat):
    matched(small_aat, {"tool": None, "anvil": "tool", "gift": None})
    small_aat.review("own").record([Decision(uri("own", "anvil"), Verdict.REJECT, ANVILS, ADA)])
    found = matched(small_aat, {"tool": None, "anvil": "tool", "gift": None, "hammer": "tool"})
    assert small_aat.review("own").results.run.matched == 1
    assert found("hammer")[0].target == HAMMERS
    assert ANVILS not in [each.target for each in found("anvil")]
    assert matching.match(small_aat, "own", options=MatchOptions(top=3, embeddings=False)).ranked == 4


def test_a_run_stays_within_branches_and_languages(small_aat):
    inside = MatchOptions(within=("Materials Facet",), embeddings=False)
    found = matched(small_aat, {"Gift": None}, "de", inside)("Gift")
    assert found[0].target == POISON
    assert GIFTS not in [each.target for each in found]
    with pytest.raises(AlignmentError, match="no labels to match in fr"):
        matching.match(small_aat, "own", options=MatchOptions(languages=("French",)))


@pytest.mark.parametrize(
    "table",
    [
        "yunque,anvil\n",
        "English;Spanish\nanvil;yunque\n",
        "AAT id\tlabel\naat:300023119\tyunque\n",
        "300023119.0;yunque;checked\n",
    ],
)
def test_a_glossary_gives_translations_or_labels(small_aat, tmp_path, table):
    assert matched(small_aat, {"yunque": None}, "es")("yunque") == []
    (tmp_path / "glossary.csv").write_text(table, "utf-8")
    options = MatchOptions(glossaries=(str(tmp_path / "glossary.csv"),), embeddings=False)
    assert matched(small_aat, {"yunque": None}, "es", options)("yunque")[0].target == ANVILS


def test_other_vocabularies_lend_their_labels(small_aat):
    small_aat.library.save(tree("museo", {"yunque": None}, "es"))
    small_aat.review("museo").record([Decision(uri("museo", "yunque"), Verdict.EXACT, ANVILS, ADA)])
    first = matched(small_aat, {"yunques": None}, "es")("yunques")[0]
    assert first.target == ANVILS
    assert "of museo was accepted as exact" in said(first)


def test_untagged_labels_cycles_and_labels_without_words(small_aat):
    found = matched(small_aat, {"anvil": "hammer", "hammer": "anvil", "???": None, "x" * 5000: None}, "")
    assert found("anvil")[0].target == ANVILS
    notices = " ".join(map(str, small_aat.review("own").results.run.notices))
    assert "no language tag" in notices
    assert "no label to match" in notices


def test_a_damaged_cache_is_built_again(small_aat):
    for path in small_aat.cache.rglob("*.npz"):
        path.write_bytes(path.read_bytes()[:100])
    assert matched(small_aat, {"incudine": None}, "it")("incudine")[0].target == ANVILS


@pytest.mark.parametrize(
    "typed", ["anvil", "anv", "ANVILS (tools)", "incudine", "incudini", "Amboss", "Ambosse", "300023119", ANVILS]
)
def test_search(small_aat, typed):
    assert small_aat.matcher(small_aat.vocabulary("aat")).search(typed)[0].target == ANVILS


@pytest.mark.parametrize("typed", ["", "  ", "aat:399999999", '"*(', "https://example.org/nothing"])
def test_search_finds_nothing(small_aat, typed):
    assert small_aat.matcher(small_aat.vocabulary("aat")).search(typed) == []


def test_single_terms_do_not_affect_each_other(workspace):
    matcher = workspace.matcher(workspace.target_for("sample"))
    weapon, tool, nothing = matcher.suggest([Term("axe", broader="weapons"), Term("axe", broader="tools"), Term("")])
    assert [matcher.target.label(each[0].target) for each in (weapon, tool)] == ["axes (weapons)", "axes (tools)"]
    assert nothing == []
    (alone,) = matcher.suggest([Term("axe", broader="tools")])
    assert alone[0].confidence == pytest.approx(tool[0].confidence, abs=0.01)


def test_the_shipped_rankers_hold_only_feature_names_and_numbers():
    paths = [ranker.path_for(lexicon, embeddings) for lexicon in (0, 1) for embeddings in (0, 1)]
    for path in paths:
        text = path.read_text("utf-8")
        assert json.loads(text)["version"] == ranker.VERSION
        assert not re.search(r"\d{9}", text)
        assert set(re.findall(r'"([^"]*)"(?!:)[,\]}]', text)) <= {"alignment ranker"}


def test_a_heading_that_lists_several_things_is_not_exactly_one_of_them(small_aat):
    first = matched(small_aat, {"tools and toys": None, "anvil": "tools and toys"})("tools and toys")[0]
    assert (first.target, first.relation) == (AAT + "300024841", Relation.CLOSE)


ODD_TEXT = st.lists(st.sampled_from([*"()<>/-,.?3é \n\0ß剑", "of", "di", "XIV", "سيف", "anvil", "tool", "hammer"]))


@settings(max_examples=25, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(ODD_TEXT, ODD_TEXT, st.sampled_from(["en", "it", "de", "zh", "xx"])), max_size=8))
def test_any_labels_and_notes_can_be_matched_and_searched(small_aat, terms):
    long_note = Note("one two three four five six seven eight nine ten eleven twelve", "en")
    concepts = [Concept("urn:0", (Label("anvil", "en"),), (long_note,))]
    for number, (label, note, lang) in enumerate(terms, 1):
        texts = (Label(" ".join(label), lang),), (Note("".join(note), lang),)
        concepts.append(Concept(f"urn:{number}", *texts, (Parent(f"urn:{number // 2}"),)))
    matcher = small_aat.matcher(small_aat.vocabulary("aat"))
    results = matcher.match(Vocabulary("odd", {each.uri: each for each in concepts}), QUICK)
    assert results.best("urn:0")[0] == ANVILS
    for each in concepts:
        assert all(
            0 <= found.confidence <= 1 for found in (*results.candidates(each.uri), *matcher.search(each.label()))
        )


def test_parts_are_remembered_only_for_the_release_that_they_were_read_from(small_aat):
    matched(small_aat, {"anvil": None, "anvil horn": "anvil", "small anvil": "anvil"})
    small_aat.review("own").record([Decision(uri("own", "anvil"), Verdict.EXACT, ANVILS, ADA)])
    assert [each.source for each in coverage(OpenWorkspace().review("own")).all_derived()] == [
        uri("own", "small anvil")
    ]
    small_aat.library.save(tree("own", {"anvil": None, "anvil face": "anvil"}))
    assert coverage(OpenWorkspace().review("own")).all_derived() == []


def test_a_long_list_has_its_commonest_heads_first_and_ends_as_without_that(small_aat, monkeypatch):
    counts = {"anvil": 50, "small anvil": 9, "hammer": 2} | {f"thing{'x' * n}": 3 for n in range(70)}
    source = replace(tree("own", dict.fromkeys(counts)), counts={uri("own", k): n for k, n in counts.items()})
    small_aat.library.save(source)
    plain = matching.match(small_aat, "own", options=QUICK).review.results.lines
    small_aat.paths.candidates_of("own", "aat").unlink()
    monkeypatch.setattr(matching, "LONG_LIST", 10)

    def stop(step, done, total):
        if step == matching.FIRST_READY:
            raise Cancelled("Cancelled.")

    with pytest.raises(Cancelled):
        matching.match(small_aat, "own", options=QUICK, progress=stop)
    first = OpenWorkspace().review("own")
    assert first.candidates(uri("own", "anvil"))[0].target == ANVILS
    assert first.candidates(uri("own", "small anvil"))
    assert uri("own", "hammer") not in first.results.lines
    assert first.results.unfinished
    assert matching.match(small_aat, "own", options=QUICK).review.results.lines == plain
