"""Who is reviewing: a name given once, a name with the workspace password, or an OpenID Connect login."""

import threading
import time
from collections.abc import Callable
from urllib.parse import urlsplit

import streamlit as st

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.ui import shared
from alignment.ui.access.password import Access, is_loopback
from alignment.ui.widgets import components, text

_guessing = threading.Lock()


def has_login() -> bool:
    """Whether Streamlit's secrets name an OpenID Connect provider."""
    return st.secrets.load_if_toml_exists() and "auth" in st.secrets


def reviewer() -> Creator | None:
    if has_login():
        if not st.user.get("is_logged_in"):
            return None
        name = str(st.user.get("name") or st.user.get("email") or st.user.get("sub"))
        details = shared.profiles().read(_account())
        return Creator(name, details["institution"], details["orcid"]) if "institution" in details else None
    return _access().holder(_pass())


def require_reviewer() -> Creator | None:
    """The reviewer, or None after drawing the form that asks who that is."""
    if known := reviewer():
        return known
    with st.form("introduction"), st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Who is reviewing?** Each decision carries its maker's name.", width="content")
        _ask("Start reviewing", visibility="collapsed")
    return None


def is_admitted() -> bool:
    """Whether this visitor may read and change the workspace, at this moment."""
    if has_login():
        return bool(st.user.get("is_logged_in"))
    return bool(reviewer()) if _access().has_password else _is_local()


def admitted() -> bool:
    """Whether this visitor may see the workspace. If not, the way in has been drawn."""
    if not has_login():
        components.cookie(_cookie_name(), _pass())
    if is_admitted():
        return True
    with st.columns([1, 1.2, 1])[1]:
        st.title("Alignment workbench")
        if has_login():
            st.button("Sign in", type="primary", on_click=st.login)
        elif _access().has_password:
            with st.form("sign-in"):
                _ask("Sign in", visibility="visible")
        else:
            st.error(
                "This workbench can be reached from other computers, so it needs sign-in. On the computer that "
                "runs it, set a password with `align password`, then reload this page."
            )
    return False


def permit() -> Callable[[], bool]:
    """Tells, outside any page, whether this visitor is still admitted: not after signing out or a new password."""
    access, token, login = _access(), _pass(), has_login()
    signed_out = st.session_state.setdefault("signed out", threading.Event())
    return lambda: not signed_out.is_set() and (login or not access.has_password or bool(access.holder(token)))


def sign_out() -> None:
    st.session_state.setdefault("signed out", threading.Event()).set()
    if has_login():
        st.logout()
    st.session_state.clear()
    st.session_state["pass"] = ""


def _ask(button: str, visibility: str) -> None:
    def field(label: str, **options: object) -> str:
        return st.text_input(label, placeholder=label, label_visibility=visibility, **options)  # type: ignore[call-overload]

    login = has_login()
    name = "" if login else field("Your name", autocomplete="name")
    institution, orcid = field("Institution", autocomplete="organization"), field("ORCID (optional)")
    locked = not login and _access().has_password
    password = field("Workspace password", type="password", autocomplete="current-password") if locked else ""
    if st.form_submit_button(button, type="primary"):
        with text.errors():
            if login:
                checked = Creator(_account().name, institution, orcid)
                shared.profiles().update(_account(), {"institution": checked.institution, "orcid": checked.orcid})
            else:
                person = Creator(name, institution, orcid)
                if locked:
                    _check(password)
                st.session_state["pass"] = _access().issue(person)
            st.rerun()


def _check(password: str) -> None:
    """One attempt at a time, and a pause after a wrong one, make guessing slow."""
    with _guessing:
        if not _access().admits(password):
            time.sleep(1)
            raise AlignmentError("That is not the workspace's password. Ask the person who runs the workbench.")


def _is_local() -> bool:
    """The server listens on loopback only, and no proxy or foreign host name leads to it."""
    host = urlsplit("//" + st.context.headers.get("host", "")).hostname or ""
    forwarded = any(header in st.context.headers for header in ("forwarded", "x-forwarded-for"))
    return is_loopback(st.get_option("server.address") or "") and is_loopback(host) and not forwarded


def _account() -> Creator:
    return Creator(str(st.user.get("sub")), str(st.user.get("iss") or ""))


def _access() -> Access:
    return Access(shared.workspace().folder)


def _cookie_name() -> str:
    """Browsers share cookies between ports. A name may serve every workspace, but a signed pass only its own."""
    return f"align_pass_{shared.workspace_id()}" if _access().has_password else "align_reviewer"


def _pass() -> str:
    return str(st.session_state.get("pass", st.context.cookies.get(_cookie_name(), "")))
