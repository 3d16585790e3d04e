"""Users' text and our errors on a page. Most Streamlit labels read Markdown, so a term's label must pass here."""

import contextlib
import html
import re
from collections.abc import Iterable, Iterator, Sequence

import streamlit as st

from alignment.model.concept import Note, primary_language
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.thesaurus import languages

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into emoji, icons, arrows and links even when they are escaped.
_REWRITTEN = re.compile(r":(?=[\w+/-]+:|//)|-(?=[->])|<(?=[-=])|[>~](?==)|(?<=www)\.|@", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def worded(text: object) -> str:
    """A notice or an error in a page's words; anything else as it is."""
    return text.worded("page") if isinstance(text, Notice | AlignmentError) else str(text)


def plain(text: object) -> str:
    """Markdown that shows exactly this text: for labels, captions, alerts and toasts."""
    broken = _REWRITTEN.sub(lambda found: _WORD_JOINER + found[0] + _WORD_JOINER, worded(text))
    lines = _PUNCTUATION.sub(r"\\\g<0>", broken).splitlines()
    return "  \n".join(line.strip() for line in lines)


def show(text: object, style: str = "body") -> None:
    """A block of text as written, in its own direction. Styles: body, term, strong and quiet."""
    st.html(f'<div class="align-text align-{style}" dir="auto">{html.escape(worded(text))}</div>')


def note(found: Note, known: Sequence[str]) -> str:
    """A scope note, with its language unless the reader has asked for that one."""
    foreign = found.lang and primary_language(found.lang) not in map(primary_language, known or ["en"])
    return f"{found.text} (in {languages.name_of(found.lang)})" if foreign else found.text


def warn(notices: Iterable[Notice | str]) -> None:
    for notice in notices:
        st.warning(plain(notice))


@contextlib.contextmanager
def errors() -> Iterator[None]:
    """Show a failure that the user can mend in place, and go on with the page."""
    try:
        yield
    except AlignmentError as error:
        st.error(plain(error), icon=":material/error:")
