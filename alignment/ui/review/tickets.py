"""What our parts in the browser need to call the review route, and the part that every page has."""

import hashlib

import streamlit as st

from alignment.ui import context, shared
from alignment.ui.access import identity
from alignment.ui.review import routes
from alignment.ui.review.visit import Visit
from alignment.ui.widgets import components


def ticket() -> str:
    """The same one for as long as it holds, since a visit keeps the queue's order."""
    terms = context.name(), context.target(), context.reviewer(), context.languages()
    held_for, issued = st.session_state.get("ticket", (None, ""))
    if held_for != terms or not routes.holder(issued):
        issued = routes.issue(Visit(*terms, identity.permit()))
        st.session_state["ticket"] = terms, issued
    return str(issued)


def scope() -> str:
    """Names, in the browser's storage, the decisions of this reviewer in this review."""
    return "/".join([shared.workspace_id(), context.name(), context.target(), _reviewer()])


def digest(words: str) -> str:
    return hashlib.sha256(words.encode()).hexdigest()[:12]


def send_waiting(page: str) -> None:
    """Send the decisions that wait in the browser, or say that they wait. The review page sends its own."""
    data = {
        "url": components.route("ask"),
        "ticket": ticket(),
        "workspace": shared.workspace_id(),
        "reviewer": _reviewer(),
        "page": page,
        "except": "" if page else scope(),
    }
    with st.container(key="align-waiting"):
        components.mount("waiting", "waiting", data, ("base", "waiting"), event=True)


def _reviewer() -> str:
    return digest(person.key) if (person := context.reviewer()) else "-"
