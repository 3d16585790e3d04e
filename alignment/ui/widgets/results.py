"""The result of slow work, kept from one run of a page to the next."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

_Result = TypeVar("_Result")


def remembered(name: str, made_from: tuple[object, ...], make: Callable[[], _Result]) -> _Result:
    """The last result, until what it was made from changes."""
    if st.session_state.get(name, (None,))[0] != made_from:
        st.session_state[name] = made_from, make()
    result: _Result = st.session_state[name][1]
    return result
