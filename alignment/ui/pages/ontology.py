"""Between an ontology and a thesaurus: convert again, ask the original, describe, and export OWL."""

import streamlit as st

from alignment.review.ontology.questions import Description
from alignment.storage import files
from alignment.thesaurus import importing, summary
from alignment.thesaurus.importing import Imported
from alignment.thesaurus.ontologies import original
from alignment.thesaurus.ontologies.asking import Questions
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.tables.recipe import Recipe
from alignment.ui import context, navigation
from alignment.ui.widgets import conversion_choices, ontology_questions, text, uploading


def render() -> None:
    st.title("Ontology")
    workspace, name = context.workspace(), context.name()
    has_original = original.exists(workspace.library, name)
    steps = [*(("Convert", "Ask") if has_original else ()), "Describe", "Export OWL"]
    asked = next((each for each in steps if each.lower().split()[0] == st.query_params.get("step")), steps[0])
    key = f"ontology-step/{name}/{has_original}"
    step = (
        st.segmented_control(
            "Step",
            steps,
            default=None if key in st.session_state else asked,
            key=key,
            required=True,
            label_visibility="collapsed",
        )
        or steps[0]
    )
    st.query_params["step"] = step.lower().split()[0]
    if step == "Convert":
        _convert(name)
    elif step == "Ask":
        _ask(_questions(name, _stamps(name)))
    else:
        description = Description(
            workspace.review_without_aat(name), _kept(name, _stamps(name)).ontology if has_original else None
        )
        (ontology_questions.queue if step == "Describe" else ontology_questions.export)(description)
    if not has_original:
        navigation.link("vocabularies", "To go the other way, import an OWL or RDFS file", step="import")


def _stamps(name: str) -> object:
    """Tells cached readings apart."""
    library = context.workspace().library
    return [files.stamp(path) for path in (library.original_path(name), library.recipe_path(name), library.path(name))]


@st.cache_resource(max_entries=2, show_spinner="Reading the ontology")
def _kept(name: str, stamps: object) -> Conversion:
    return importing.kept(context.workspace().library, name)


@st.cache_resource(max_entries=2, show_spinner="Reading the ontology")
def _questions(name: str, stamps: object) -> Questions:
    return Questions(_kept(name, stamps), name)


@st.cache_resource(max_entries=2, show_spinner="Converting", hash_funcs={Recipe: repr})
def _converted(name: str, changes: Recipe, stamps: object) -> Imported:
    return importing.convert_again(context.workspace().library, name, changes)


def _convert(name: str) -> None:
    key = f"ontology-choices/{name}"
    changes: Recipe = st.session_state.get(key, Recipe())

    def chosen(more: Recipe) -> None:
        st.session_state[key] = changes.corrected(more)

    def apply() -> None:
        with text.errors():
            importing.store(context.workspace().library, _converted(name, st.session_state.pop(key), _stamps(name)))
            st.toast("Converted. Every decision is kept.", icon=":material/check:")

    reading = None
    with text.errors():
        reading = _converted(name, changes, _stamps(name))
    if reading is None or reading.conversion is None:
        st.button("Back to the saved choices", on_click=st.session_state.pop, args=(key, None))
        return
    text.show("\n".join(summary.conversion(reading.conversion, reading.vocabulary)))
    for each in reading.conversion.near_misses:
        text.show(each.notice, "quiet")
    left, right = st.columns([6, 5], gap="large")
    with left:
        conversion_choices.choices(reading.conversion, key, chosen)
        st.button("Apply these choices", on_click=apply, type="primary", disabled=changes == Recipe())
        if reading.changes and changes != Recipe():
            text.show(
                "\n".join([f"This would change: {reading.changes.summary()}.", *reading.changes.lines(5)]), "quiet"
            )
    with right:
        uploading.tree(reading.vocabulary, height=480)


def _ask(questions: Questions) -> None:
    if not questions.classes:
        st.info("The ontology has no individuals, so there is nothing to ask for.")
        return
    st.caption("The original answers. Whether a part of a part counts depends on the choices under Convert.")
    terms, languages = questions.terms, context.languages()

    def label(uri: str) -> str:
        return terms.label(uri, languages) if uri else "Anywhere"

    left, right = st.columns(2)
    kind = left.selectbox("All members of", sorted(questions.classes, key=label), format_func=label)
    whole = right.selectbox("That are in", ["", *sorted(questions.wholes, key=label)], format_func=label)
    members = questions.members(kind, whole)
    names = [each.label(languages) for each in members]
    text.show(f"{len(members):,} found" + (f": {'; '.join(names)}" if 0 < len(names) <= 10 else ""), "strong")
    if members:
        st.dataframe({"Individual": names, "URI": [each.uri for each in members]})
