"""Who is reviewing: a name given once, a name with the workspace password, or an OpenID Connect login."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitAuthError

from alignment.model.decision import Creator
from alignment.model.notice import Notice
from alignment.tasks import access
from alignment.ui import shared
from alignment.ui.access import admission, gate
from alignment.ui.access.admission import Visitor
from alignment.ui.access.gate import OPEN_KEY
from alignment.ui.widgets import components, text


def reviewer() -> Creator | None:
    held = _visitor().held()
    if not held or admission.login() is None:
        return held.holder if held else None
    details = shared.profiles().read(held.holder)
    return Creator(_provider_name(), details["institution"], details["orcid"]) if "institution" in details else None


def require_reviewer() -> Creator | None:
    """The reviewer, or None after drawing the form that asks who that is."""
    if known := reviewer():
        return known
    if not _ask_which():
        with st.form("introduction"), st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Who is reviewing?** Each decision carries your name.", width="content")
            _ask("Start reviewing", visibility="collapsed")
    return None


def is_admitted() -> bool:
    """Whether this visitor may read and change the workspace, at this moment."""
    return _visitor().admitted()


def admitted() -> bool:
    """Whether this visitor may see the workspace. If not, the way in has been drawn."""
    visitor, login = _visitor(), admission.login()
    if login is not None:
        _follow_provider(visitor)
    held = visitor.held()
    components.cookie(admission.cookie_name(), visitor.token if visitor.new and held else "", visitor.ended)
    if visitor.admitted():
        _forget_another(reviewer())
        return True
    with st.columns([1, 1.2, 1])[1]:
        st.title("Alignment workbench")
        if st.session_state.get("last reviewer"):
            st.warning(text.plain(Notice("sign-in-ended")))
        if login is not None:
            _offer_providers(login)
        elif not admission.needs_sign_in():
            st.error(text.plain(Notice("sign-in-needed")))
        elif not _ask_which():
            with st.form("sign-in"):
                _ask("Sign in", visibility="visible")
    return False


def permit() -> Callable[[], bool]:
    """Tells, outside any page, whether this visitor is still admitted under the same name."""
    visitor = replace(_visitor())
    held = visitor.held()
    return lambda: visitor.standing() == (True, held)


def sign_out() -> None:
    visitor = _visitor()
    if held := visitor.held():
        access.sign_out(shared.workspace(), held)
    visitor.token, visitor.ended = "", visitor.token
    st.session_state.clear()
    if admission.login() is not None:
        st.logout()


def _visitor() -> Visitor:
    """A run may outlast its connection."""
    if connected := gate.visitors.get(st.context.headers.get(gate.HEADER, "")):
        st.session_state["visitor"] = connected
    visitor: Visitor = st.session_state.get("visitor", Visitor())
    return visitor


def _forget_another(person: Creator | None) -> None:
    """What one reviewer typed, uploaded or could undo in this tab is not left for the next."""
    before = st.session_state.get("last reviewer")
    if before and before != person:
        st.session_state.clear()
        if not person:
            st.toast(text.plain(Notice("sign-in-ended")), duration="infinite")
    st.session_state["last reviewer"] = person


def _follow_provider(visitor: Visitor) -> None:
    """Give the login a pass of ours, which the gate can check and which signing out ends in every tab."""
    if not st.user.get("is_logged_in"):
        visitor.token = ""
        return
    claims = [str(st.user.get(each) or "") for each in ("sub", "iss", "iat", "nonce")]
    sign_in, held = hashlib.sha256(repr(claims).encode()).hexdigest(), visitor.held()
    if not held or held.id != sign_in:
        account = Creator(*claims[:2])
        visitor.token = access.signed_in_elsewhere(shared.workspace(), account, sign_in, admission.secret())
        visitor.new = True


def _provider_name() -> str:
    return str(st.user.get("name") or st.user.get("email") or st.user.get("sub"))


def _offer_providers(login: Mapping[str, Any]) -> None:
    named = [name for name, section in login.items() if isinstance(section, Mapping) and "client_id" in section]
    for name in [None, *named] if "client_id" in login or not named else named:
        label = f"Sign in with {text.plain(name.capitalize())}" if name and name != "default" else "Sign in"
        if st.button(label, key=f"{OPEN_KEY}provider-{name}", type="primary"):
            try:
                st.login(name)
            except StreamlitAuthError as error:
                st.error(text.plain(Notice("provider-incomplete", cause=" ".join(str(error).split()))))


def _ask(button: str, visibility: str) -> None:
    def field(label: str, **options: Any) -> str:
        options |= {"key": f"{OPEN_KEY}{label}", "placeholder": label, "label_visibility": visibility}
        return str(st.text_input(label, **options))

    login = admission.login() is not None
    name = _provider_name() if login else field("Your name", autocomplete="name")
    institution, orcid = field("Institution", autocomplete="organization"), field("ORCID (optional)")
    locked = not login and admission.needs_sign_in()
    password = field("Workspace password", type="password", autocomplete="current-password") if locked else ""
    if st.form_submit_button(button, key=f"{OPEN_KEY}submit", type="primary"):
        with text.errors():
            person = Creator(name, institution, orcid)
            token = _visitor().token if login else access.sign_in(shared.workspace(), person, password)
            if namesakes := access.namesakes(shared.workspace(), person):
                st.session_state["namesakes"] = token, person, namesakes
            else:
                _become(token, person)
            st.rerun()


def _ask_which() -> bool:
    """Someone who gives their institution differently would otherwise count as a second reviewer of their own work."""
    if "namesakes" not in st.session_state:
        return False
    token, person, namesakes = st.session_state["namesakes"]
    answers = {f"I am {each}": replace(each, orcid=person.orcid or each.orcid) for each in namesakes}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Have you reviewed here before?** Someone of your name has.", width="content")
        for number, (label, each) in enumerate([*answers.items(), (f"No, I am another {person.name}", person)]):
            if st.button(text.plain(label), key=f"{OPEN_KEY}namesake-{number}"):
                del st.session_state["namesakes"]
                with text.errors():
                    _become(token, each)
                    st.rerun()
    return True


def _become(token: str, person: Creator) -> None:
    visitor = _visitor()
    if admission.login() is None:
        visitor.token, visitor.new = access.sign_in_as(shared.workspace(), token, person), True
    elif held := visitor.held():
        shared.profiles().update(held.holder, {"institution": person.institution, "orcid": person.orcid})
