"""The choices by which an ontology becomes a thesaurus, on the import page and on the ontology page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.ontologies.roles import Role
from alignment.thesaurus.tables.recipe import Recipe
from alignment.ui.widgets import text
from alignment.wording import count

_ROLES = {
    Role.RELATED: "Related",
    Role.PART_OF: "Part of, transitive",
    Role.HAS_PART: "Has part, transitive",
    Role.NONTRANSITIVE_PART_OF: "Part of, not transitive",
    Role.NONTRANSITIVE_HAS_PART: "Has part, not transitive",
}


def choices(conversion: Conversion, place: str, chosen: Callable[[Recipe], None]) -> None:
    """Shows the conversion's choices, and hands each change to `chosen`."""

    def control(
        widget: Callable[..., Any], label: str, key: str, now: object, change: Callable[[Any], Recipe], **more: Any
    ) -> None:
        st.session_state[key := f"{place}/{key}"] = now
        widget(text.plain(label), key=key, on_change=lambda: chosen(change(st.session_state[key])), **more)

    if conversion.ontology.individuals:
        label = f"Include the {count(len(conversion.ontology.individuals), 'individual')}"
        control(st.checkbox, label, "individuals", conversion.individuals, lambda x: Recipe(individuals=x))
    if conversion.near_misses:
        label = "Read nearly equal namespaces as one"
        control(st.checkbox, label, "join", conversion.joined, lambda x: Recipe(join_namespaces=x))
    if not conversion.properties:
        st.caption("No property links its concepts, so there is no part-of to choose.")
        return
    st.caption(
        "Part-of is transitive if a part of a part is a part of the whole. Only then does it become a broader link; "
        "every other property becomes a related link."
    )
    with st.container(height=400 if len(conversion.properties) > 6 else "content", border=False):
        for each in conversion.properties:
            about, role = st.columns(2, vertical_alignment="center")
            with about, st.container(gap=None):
                text.show(each.label, "strong")
                guessed = "" if each.chosen or each.role is Role.RELATED else ", guessed from its name"
                text.show(f"{each.name}: {count(each.links, 'link')}{guessed}", "quiet")

            def change(role: Role, uri: str = each.uri) -> Recipe:
                return Recipe(properties={uri: role})

            shown = {"options": list(_ROLES), "format_func": _ROLES.__getitem__, "label_visibility": "collapsed"}
            control(role.selectbox, f"Role of {each.name}", each.uri, each.role, change, **shown)
