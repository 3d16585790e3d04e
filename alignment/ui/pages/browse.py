"""The vocabulary as a searchable tree, and the composer of catalogue entries."""

from urllib.parse import urlencode

import streamlit as st

from alignment.model.vocabulary import Vocabulary
from alignment.tasks import vocabularies
from alignment.ui import context
from alignment.ui.widgets import kept, text, uploading


def render() -> None:
    st.title("Browse")
    vocabulary = context.workspace().vocabulary(context.name())
    tree, composer = st.tabs(["Tree", "Compose an entry"])
    with tree:
        review = f"./?{urlencode({'vocabulary': vocabulary.name, 'target': context.target()})}&term="
        mapped = vocabularies.with_links(context.workspace(), vocabulary.name, context.target())
        linked = vocabularies.link_labels(context.workspace(), mapped, context.target(), context.languages())
        uploading.tree(mapped, height=520, review=review, selected=st.query_params.get("term", ""), linked=linked)
        st.caption(
            "The number beside a term counts only the terms directly below it, and the total includes obsolete terms. "
            "Overview counts whole branches, without obsolete terms."
        )
    with composer:
        _compose(vocabulary)


@st.fragment
def _compose(vocabulary: Vocabulary) -> None:
    value = st.text_input(
        "A main term, an entry or a catalogue value",
        placeholder="olla/ fondo",
        **kept.under("compose"),
        help="An entry is a main term, then its forms and functions, then its parts after a comma or a slash.",
    )
    if not value.strip():
        return
    with text.errors():
        read = vocabularies.compose(context.workspace(), vocabulary.name, value, context.target())
        chosen = []
        for column, title, is_part in zip(st.columns(2), ("Forms and functions", "Parts"), (False, True), strict=True):
            options = [each for each in read.choices if each.is_part == is_part]
            given = [each for each in read.entry.specifications if each in options]
            chosen += column.multiselect(title, options, given, lambda each: each.text, disabled=not options)
        composed = vocabularies.compose(context.workspace(), vocabulary.name, value, context.target(), chosen)
        st.code(composed.entry.text, language=None)
        for uri, links in composed.links.items():
            text.show(vocabulary.label(uri, context.languages()), "strong")
            lines = ["{relation} match: {label} {uri} ({origin})".format(**each) for each in links]
            text.show("\n".join(lines) or "No link yet", "quiet")
