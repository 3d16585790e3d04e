"""What every page needs to know: the workspace, the chosen vocabulary, the reviewer and their preferences."""

from typing import Any

import streamlit as st

from alignment.model import aat
from alignment.review.review import Review
from alignment.thesaurus import sample
from alignment.ui import navigation, shared
from alignment.ui.access import identity
from alignment.ui.widgets import kept

workspace = shared.workspace
reviewer = identity.reviewer
require_reviewer = identity.require_reviewer


class NeedsAat(Exception):
    """Ends a page that cannot go on without the AAT. The shell offers to get it."""


def preference(key: str, default: Any = None) -> Any:
    """This visit's choice, else the one that the reviewer made last time."""
    chosen = st.session_state.setdefault("preferences", {})
    if key in chosen:
        return chosen[key]
    person = reviewer()
    return shared.profiles().read(person).get(key, default) if person else default


def prefer(**choices: Any) -> None:
    chosen = st.session_state.setdefault("preferences", {})
    chosen.update(choices)
    if person := reviewer():
        shared.profiles().update(person, chosen)


def names() -> list[str]:
    """The workspace's vocabularies, then the sample."""
    return [*(each for each in workspace().library.names() if each != sample.NAME), sample.NAME]


def name() -> str:
    """The vocabulary that the pages are about."""
    known, chosen = names(), preference("vocabulary")
    if chosen in known:
        return str(chosen)
    return known[0] if aat.NAME in workspace().library else sample.NAME


def target() -> str:
    chosen = preference("target")
    return str(chosen) if chosen in names() and chosen != name() else aat.NAME


def choose(name: str, target: str = aat.NAME) -> None:
    prefer(vocabulary=name, target=target)


def review() -> Review:
    """The current review. If its target is the AAT and that is missing, the page ends here and offers to get it."""
    if target() == aat.NAME and name() != sample.NAME and aat.NAME not in workspace().library:
        raise NeedsAat
    return workspace().review(name(), target())


def languages() -> tuple[str, ...]:
    """For `label(...)`: the language that the reviewer chose, else the browser's."""
    chosen = preference("language") or st.context.locale
    return (chosen.lower(),) if chosen else ()


def images_allowed() -> bool:
    """Whether the reviewer lets pages load images from other sites."""
    return bool(preference("images", False))


def open_review(**place: str) -> None:
    """Go to the review page: at a `term`, or filtered by `branch`, `state` and the like. Not for callbacks."""
    navigation.go("review", vocabulary=name(), target=target(), **place)


def pick_branch(review: Review) -> str:
    """A menu of the terms that have others below them, kept in the page's address. "" is the whole vocabulary."""
    source, shown_in = review.source, languages()
    paths = {
        uri: " › ".join(source.label(each, shown_in) for each in (*source.path(uri)[-2:], uri))
        for uri in source.concepts
        if source.children(uri)
    }
    order = sorted(paths, key=lambda uri: (len(source.path(uri)), paths[uri].casefold()))
    key, asked = f"branch/{st.session_state['page']}/{source.name}", st.query_params.get("branch")
    if asked is not None and asked != st.session_state.get(f"{key}/address"):
        kept.forget(key)
    chosen = kept.choice("Branch", {"": "All branches"} | {uri: paths[uri] for uri in order}, key, asked or "")
    st.session_state[f"{key}/address"] = chosen
    if chosen != (asked or ""):
        st.query_params["branch"] = chosen
    if chosen and chosen not in paths:
        kept.forget(key)
        st.rerun()
    return chosen
