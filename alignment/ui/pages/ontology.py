"""Between an ontology and a thesaurus: convert again, ask the original, describe, and export OWL."""

import streamlit as st

from alignment.review.ontology.questions import Description
from alignment.storage import files
from alignment.tasks import importing as tasks
from alignment.tasks import ontologies
from alignment.tasks.importing import Imported
from alignment.thesaurus import summary
from alignment.thesaurus.ontologies.asking import Questions
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.tables.recipe import Recipe
from alignment.ui import context, navigation
from alignment.ui.widgets import changes, conversion_choices, kept, next_step, ontology_questions, text, uploading


def render() -> None:
    st.title("Ontology")
    workspace, name = context.workspace(), context.name()
    has_original = ontologies.has_original(workspace, name)
    steps = [*(("Convert", "Ask") if has_original else ()), "Describe", "Export OWL"]
    step = kept.step("Step", steps, f"ontology-step/{name}")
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
    return ontologies.conversion(context.workspace(), name)


@st.cache_resource(max_entries=2, show_spinner="Reading the ontology")
def _questions(name: str, stamps: object) -> Questions:
    return Questions(_kept(name, stamps), name)


@st.cache_resource(max_entries=2, show_spinner="Converting", hash_funcs={Recipe: repr})
def _converted(name: str, wanted: Recipe, stamps: object) -> Imported:
    return ontologies.convert_again(context.workspace(), name, wanted)


def _convert(name: str) -> None:
    key = f"ontology-choices/{name}"
    wanted: Recipe = st.session_state.get(key, Recipe())

    def chosen(more: Recipe) -> None:
        st.session_state[key] = wanted.corrected(more)

    def apply() -> changes.Receipt:
        workspace = context.workspace()
        stored = tasks.store(workspace, _converted(name, wanted, _stamps(name)))
        del st.session_state[key]
        links = next_step.after_import(name, context.target())
        changed = f": {stored.changes.summary()}" if stored.changes else ""
        return changes.Receipt(f"Converted {name} again{changed}.", links=links)

    reading = None
    with text.errors():
        reading = _converted(name, wanted, _stamps(name))
    if reading is None or reading.conversion is None:
        st.button("Back to the saved choices", key="ontology-back", on_click=st.session_state.pop, args=(key, None))
        return
    text.show("\n".join(summary.conversion(reading.conversion, reading.vocabulary)))
    for each in reading.conversion.near_misses:
        text.show(each.notice, "quiet")
    left, right = st.columns([6, 5], gap="large")
    with left:
        conversion_choices.choices(reading.conversion, key, chosen)
        changes.button(
            "ontology-apply",
            "Apply these choices",
            apply,
            seen=(name, _stamps(name)),
            confirm=f"This replaces the terms and the hierarchy of {name}. No decision is deleted.",
            type="primary",
            disabled=wanted == Recipe(),
        )
        if reading.changes and wanted != Recipe():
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
    with left:
        classes = {uri: label(uri) for uri in sorted(questions.classes, key=label)}
        kind = kept.choice("All members of", classes, f"ask/class/{terms.name}/{changes.digest(classes)}")
    with right:
        wholes = {uri: label(uri) for uri in ["", *sorted(questions.wholes, key=label)]}
        whole = kept.choice("That are in", wholes, f"ask/whole/{terms.name}")
    members = questions.members(kind, whole)
    names = [each.label(languages) for each in members]
    text.show(f"{len(members):,} found" + (f": {'; '.join(names)}" if 0 < len(names) <= 10 else ""), "strong")
    if members:
        st.dataframe({"Individual": names, "URI": [each.uri for each in members]})
