"""The vocabulary as a searchable tree, and the composer of catalogue entries."""

from urllib.parse import urlencode

import streamlit as st

from alignment.exchange.vocabulary import entry_links
from alignment.model import aat
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import coordination, sample
from alignment.ui import context
from alignment.ui.widgets import text, uploading


def render() -> None:
    st.title("Browse")
    vocabulary = context.workspace().vocabulary(context.name())
    tree, composer = st.tabs(["Tree", "Compose an entry"])
    with tree:
        review = f"./?{urlencode({'vocabulary': vocabulary.name, 'target': context.target()})}&term="
        uploading.tree(vocabulary, height=520, review=review, selected=st.query_params.get("term", ""))
    with composer:
        _compose(vocabulary)


@st.fragment
def _compose(vocabulary: Vocabulary) -> None:
    value = st.text_input(
        "A main term, an entry or a catalogue value",
        placeholder="olla/ fondo",
        help="An entry is a main term, then its forms and functions, then its parts after a comma or a slash.",
    )
    if not value.strip():
        return
    with text.errors():
        entry = coordination.resolve(vocabulary, value)
        choices, chosen = coordination.specifications(vocabulary, entry.term), []
        for column, title, is_part in zip(st.columns(2), ("Forms and functions", "Parts"), (False, True), strict=True):
            options = [each for each in choices if each.is_part == is_part]
            given = [each for each in entry.specifications if each in options]
            chosen += column.multiselect(title, options, given, lambda each: each.text, disabled=not options)
        entry = coordination.compose(vocabulary, entry.term, chosen)
        st.code(entry.text, language=None)
        has_target = (
            context.target() != aat.NAME or aat.NAME in context.workspace().library or vocabulary.name == sample.NAME
        )
        review = context.review() if has_target else None
        for uri in entry.concepts:
            text.show(vocabulary.label(uri, context.languages()), "strong")
            links = [
                "{relation} match: {label} {uri} ({origin})".format(**x) for x in entry_links(vocabulary, review, uri)
            ]
            text.show("\n".join(links) or "No link yet", "quiet")
