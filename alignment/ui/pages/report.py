"""The report that can be handed over: read it here, and download it."""

import streamlit as st

from alignment.tasks.catalogue import reporting
from alignment.tasks.review import spot_checks
from alignment.ui import context


def render() -> None:
    st.title("Report")
    review, languages = context.review(), context.languages()
    checks = [each.check.id for each in spot_checks.results(context.workspace(), review)]
    asked = review, len(review.entries), review.results, languages, checks
    if st.session_state.get("report", (None,))[0] != asked:
        with st.spinner("Counting and checking"):
            st.session_state["report"] = asked, reporting.make(context.workspace(), review, languages).html
    page: str = st.session_state["report"][1]
    with st.container(horizontal=True, vertical_alignment="center"):
        name, icon = f"{review.source.name}-report.html", ":material/download:"
        st.download_button("Download the report", page, name, "text/html", type="primary", icon=icon, on_click="ignore")
        st.caption("One file that opens in any browser, also offline. To get a PDF, print it from there.")
    st.iframe(page, height=640)
