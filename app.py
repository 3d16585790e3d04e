"""The workbench. `streamlit run app.py` equals `align review`."""

import streamlit as st

from alignment.ui import server, shell

app = st.App(
    shell.render,
    routes=server.routes(),
    middleware=server.middleware(),
    lifespan=server.lifespan,
    on_script_error=shell.report,
)
