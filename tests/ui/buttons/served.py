"""`align review`, with a tally of the changes that its buttons carry out. Run as a module, by the test of the buttons.

Background jobs have tests of their own. Here they only wait while a file named `busy` exists, and fetch nothing.
"""

import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import streamlit as st

from alignment.cli.main import run
from alignment.ui.access import gate, identity
from alignment.ui.jobs import background
from alignment.ui.widgets import changes

WAIT = """
import json, os, sys, time
stop = json.load(sys.stdin)["stop"]
while os.path.exists(sys.argv[1]) and not os.path.exists(stop):
    time.sleep(0.05)
print('["cancelled"]')
"""


def tallied(name, label, do, button=changes.button, **options):
    def counted():
        with Path("..", "tally").open("a") as tally:
            print(name, file=tally)
        return do()

    button(name, label, counted, **options)


def waiting(command, **options):
    return subprocess.Popen([sys.executable, "-S", "-c", WAIT, Path("..", "busy").resolve()], **options)


def afresh(admitted=identity.admitted):
    """`?fresh=` empties the page and forgets the visit. Loading it again would too, at several times the cost."""
    if "fresh" in st.query_params:
        st.session_state.clear()
        return False
    return admitted()


if __name__ == "__main__":
    changes.button, identity.admitted = tallied, afresh
    background.subprocess = SimpleNamespace(Popen=waiting, PIPE=subprocess.PIPE)
    # The page must still be there when the test clicks on it after a new password.
    gate._LOOK_SECONDS = 3600
    run()
