"""The user's own table back, with the links on its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import streamlit as st

from alignment.model.notice import Notice
from alignment.records.catalogue.enriching import Filling
from alignment.tasks.catalogue import enriching, importing
from alignment.tasks.catalogue.enriching import Enriched, Options, Wanted
from alignment.tasks.catalogue.importing import Catalogue
from alignment.thesaurus import languages
from alignment.ui import context
from alignment.ui.widgets import kept, text
from alignment.ui.widgets.records import Uploads

_PREVIEW_ROWS = 200
# Those in which Getty has many labels. Any other tag can be typed.
_LANGUAGES = ("en", "nl", "es", "de", "zh", "fr", "it")


@dataclass
class _Upload:
    id: str
    uploads: Uploads
    path: Path
    catalogue: Catalogue | None = None
    columns: dict[object, list[str]] = field(default_factory=dict)  # the likely ones, by vocabulary and release
    asked: object = None
    result: tuple[Enriched, Sequence[Notice], Path] | None = None


def render() -> None:
    st.title("Enrich your table")
    context.review()
    given = kept.uploads("Your catalogue export or thesaurus sheet: CSV, XLSX or ODS", "enrich")
    if not given:
        st.caption(
            "You get the same file back, with columns added for the AAT id, label, relation and state of the terms in "
            "each row. None of your own cells changes."
        )
        return
    upload: _Upload | None = st.session_state.get("enrich-upload")
    if upload is None or upload.id != given[0].file_id:
        uploads = Uploads()
        upload = st.session_state["enrich-upload"] = _Upload(given[0].file_id, uploads, uploads.save_all(given)[0])
    with upload.uploads.errors():
        if upload.catalogue is None:
            with st.spinner("Reading"):
                upload.catalogue = enriching.read(context.workspace(), upload.path, context.name())
        choices, outcome = st.columns([1, 2.2], gap="large")
        with choices:
            wanted, options = _choices(upload, upload.catalogue)
        with outcome, upload.uploads.errors():
            if wanted and all(each.columns for each in wanted):
                _show(upload, *_result(upload, upload.catalogue, wanted, options))
            else:
                st.info("Choose a vocabulary, and the column that holds its terms.")


def _choices(upload: _Upload, catalogue: Catalogue) -> tuple[list[Wanted], Options]:
    workspace, key, target = context.workspace(), f"enrich/{upload.id}", context.target()

    def likely(name: str) -> list[str]:
        which = name, workspace.vocabulary(name).release
        if which not in upload.columns:
            upload.columns[which] = enriching.default_columns(workspace, catalogue, name)
        return upload.columns[which]

    known = [name for name in context.names() if name != target]
    from_it = [name for name in known if importing.origin_of(workspace, name) and likely(name)]
    usual = sorted(from_it, key=lambda name: name != context.name()) if context.name() in from_it else [context.name()]
    names = st.multiselect("Add the links of", known, usual, key=f"{key}/names", persist_state="session")
    wanted = []
    for name in names:
        found = catalogue.tables(likely(name))
        headers = list(dict.fromkeys([*(header for each in found for header in each.headers), *likely(name)]))
        label = f"The terms of {text.plain(name)} are in"
        columns = st.multiselect(label, headers, likely(name), key=f"{key}/of/{name}", persist_state="session")
        wanted.append(Wanted(name, tuple(columns), name if names[1:] else ""))
    chosen = st.multiselect(
        "Also add the labels in",
        _LANGUAGES,
        format_func=lambda tag: languages.name_of(tag) if tag in _LANGUAGES else tag,
        accept_new_options=True,
        placeholder="Choose languages, or type a tag",
        key="enrich/languages",
        persist_state="session",
    )
    derived = st.toggle(
        "Include derived links",
        True,
        help="They follow from a decision on a broader term or a group. Their state says “derived”.",
        key="enrich/derived",
        persist_state="session",
    )
    return wanted, Options(chosen, derived, target)


def _result(
    upload: _Upload, catalogue: Catalogue, wanted: Sequence[Wanted], options: Options
) -> tuple[Enriched, Sequence[Notice], Path]:
    """Made again whenever a choice or a decision has changed, so that the download is what the preview shows."""
    workspace = context.workspace()
    reviews = [workspace.review(each.name, options.target) for each in wanted]
    asked = wanted, options, [(each, len(each.entries)) for each in reviews]
    if upload.result is None or upload.asked != asked:
        out = upload.uploads.folder / "result" / f"{upload.path.stem}-aat{enriching.suffix_for(upload.path)}"
        with st.spinner("Adding the links"):
            enriched = enriching.fill(workspace, catalogue, wanted, options)
            notices = enriching.write(catalogue, enriched, out)
        upload.asked, upload.result = asked, (enriched, [*enriched.notices, *notices], out)
    return upload.result


def _show(upload: _Upload, enriched: Enriched, notices: Sequence[Notice], out: Path) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        icon = ":material/download:"
        st.download_button("Download the table", out.read_bytes, out.name, type="primary", icon=icon, on_click="ignore")
        text.show("\n".join(map(text.worded, enriched.summaries)))
    for notice in notices:
        st.warning(upload.uploads.plain(notice))
    st.dataframe(_preview(enriched.fillings[0]), hide_index=True, height=380)


def _preview(filling: Filling) -> dict[str, list[object]]:
    """The first rows: their terms, and what is added but the URIs."""
    table = filling.table
    numbers = list(islice((number for number in filling.rows if number >= table.start), _PREVIEW_ROWS))
    shown: dict[str, list[object]] = {"Row": [number + 1 for number in numbers]}
    shown |= {table.headers[at]: [table.sheet.rows[number][at] for number in numbers] for at in filling.term_columns}
    for index, header in enumerate(filling.headers):
        if not header.endswith("aat_uri"):
            shown[header] = [filling.rows[number][index] for number in numbers]
    return shown
