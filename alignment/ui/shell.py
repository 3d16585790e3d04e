"""The frame around every page: sign-in, the menu, the choice of vocabulary, preferences and Getty's credit."""

import streamlit as st

from alignment.model import aat
from alignment.model.errors import AlignmentError, DamagedLogError
from alignment.tasks import safekeeping
from alignment.thesaurus import sample
from alignment.ui import context, navigation
from alignment.ui.access import identity
from alignment.ui.jobs import controls
from alignment.ui.review import tickets
from alignment.ui.widgets import changes, components, text

# Languages in which the AAT has many terms. Any other tag can be typed.
_LANGUAGES = {
    "": "As in my browser",
    "en": "English",
    "nl": "Nederlands",
    "es": "Español",
    "de": "Deutsch",
    "fr": "Français",
    "it": "Italiano",
    "pt": "Português",
    "zh": "中文",
}


def render() -> None:
    # Without an icon of its own, the tab would fetch the page's Material icon from Google.
    st.set_page_config(page_icon="🏺", layout="wide")
    st.html(f"<style>{components.css('shell')}</style>")
    page = st.navigation(navigation.menu(), position="top")
    with text.errors():
        if not identity.admitted():
            changes.forget_clicks()
            return
        st.session_state["page"] = page.url_path
        _follow_address()
        # Fixed for this visit and the next, or adding a vocabulary that sorts first would change every page.
        if context.name() != sample.NAME:
            context.choose(context.name(), context.target())
        with st.container(key="align-corner", horizontal=True, gap="small", width="content"):
            _vocabulary_menu()
            _reviewer_menu()
        st.html(f'<footer class="align-credit">{aat.ATTRIBUTION}</footer>')
        tickets.send_waiting(page.url_path)
        with changes.frame(page.url_path), text.errors():
            try:
                page.run()
            except context.NeedsAat:
                st.info("This vocabulary needs the full AAT, which is not on this computer yet.")
                controls.get_aat()
            except DamagedLogError as error:
                _offer_restore(error)


def _offer_restore(error: DamagedLogError) -> None:
    st.error(text.plain(error), icon=":material/error:")
    changes.button("log-restore", "Restore the decisions from the backups", _restore, type="primary")


def _restore() -> changes.Receipt:
    done = safekeeping.restore(context.workspace())
    return changes.Receipt(done.summary, done.notices)


def report(error: Exception) -> bool:
    """In place of Streamlit's notice of a failure that no page has handled."""
    if isinstance(error, AlignmentError):
        st.error(text.plain(error))
    else:
        st.error(
            "This page ran into a fault of the program. Saved decisions are safe. Reload the page; if that does "
            "not help, tell the person who runs the workbench, whose window shows the details."
        )
    return True


def _follow_address() -> None:
    """A link names its vocabulary. It is followed once, so that the visitor can then choose another."""
    named = st.query_params.get("vocabulary"), st.query_params.get("target", aat.NAME)
    followed, st.session_state["followed"] = st.session_state.get("followed"), named
    if named[0] and named != followed:
        if named[0] in context.names():
            context.choose(named[0], named[1])
        else:
            st.warning(f"The link names “{text.plain(named[0])}”, which is not in this workspace.")


def _vocabulary_menu() -> None:
    name, target, names = context.name(), context.target(), context.names()
    targets = [aat.NAME, *(each for each in names if each != name)]

    def title(each: str) -> str:
        return "AAT" if each == aat.NAME else each

    with st.popover(f"{text.plain(name)} → {text.plain(title(target))}", type="tertiary", key="vocabulary-menu"):
        chosen = (
            st.selectbox("Vocabulary", names, index=names.index(name)),
            st.selectbox("Aligned to", targets, index=targets.index(target), format_func=title),
        )
        navigation.link("vocabularies", "Add a vocabulary", step="import")
    if chosen != (name, target):
        context.choose(*chosen)
        st.query_params.clear()
        st.rerun()


def _reviewer_menu() -> None:
    person = context.reviewer()
    label = text.plain(person.name) if person else "Preferences"
    with st.popover(label, icon=":material/person:", type="tertiary", key="reviewer-menu"):
        before = context.preference("language", ""), context.images_allowed()
        tags = list(dict.fromkeys([*_LANGUAGES, before[0]]))
        language = st.selectbox(
            "Show labels in",
            tags,
            index=tags.index(before[0]),
            format_func=lambda tag: _LANGUAGES.get(tag, tag),
            accept_new_options=True,
            help="Choose one, or type a language tag such as sv. Labels that lack it show in another language.",
        )
        images = st.toggle("Load images from other sites", before[1], help="Those sites will see your address.")
        if (language or "", images) != before:
            context.prefer(language=language or "", images=images)
            st.rerun()
        if person:
            text.show(f"Deciding as {person}", "quiet")
            st.button("Sign out", icon=":material/logout:", on_click=identity.sign_out)
