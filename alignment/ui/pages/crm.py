"""Catalogue records as CIDOC CRM: choose the rules, convert, and see what was not carried over."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from alignment.records.crm import converting
from alignment.records.crm.converting import SHIPPED, Options
from alignment.records.crm.report import Report
from alignment.records.crm.schema import VERSIONS
from alignment.storage import text as texts
from alignment.tasks.records import crm
from alignment.ui import context
from alignment.ui.widgets import records, text
from alignment.ui.widgets.records import Uploads
from alignment.wording import count

_OWN = "own"
_SYNTAXES = {".ttl": "Turtle", ".rdf": "RDF/XML", ".nt": "N-Triples", ".jsonld": "JSON-LD"}
_PREVIEW_BYTES = 6000


@dataclass
class _Result:
    asked: object
    uploads: Uploads
    out: Path
    report: Report


def render() -> None:
    st.title("CIDOC CRM")
    choices, outcome = st.columns([1, 1.7], gap="large")
    uploads = Uploads()
    with choices:
        given = st.file_uploader("Catalogue records in XML", accept_multiple_files=True)
        titles = {**{name: title for name, (title, _) in SHIPPED.items()}, _OWN: "My own rules"}
        chosen = st.radio("Rules", list(titles), format_func=titles.__getitem__)
        with st.container(horizontal=True):
            version = st.selectbox("CRM version", VERSIONS)
            suffix = st.selectbox("Syntax", list(_SYNTAXES), format_func=_SYNTAXES.__getitem__)
        base = st.text_input("Base URI of the records", placeholder="https://museum.example/data/")
        with st.expander("More options"):
            names = st.multiselect(
                "Look terms up in", context.workspace().library.names(), placeholder="All vocabularies"
            )
            extensions = st.file_uploader("RDFS of extensions that your rules use", accept_multiple_files=True)
        button = st.container()
    options = Options(version, base, names, ontologies=uploads.save_all(extensions))
    with outcome:
        rules, written = _own_rules(uploads, options) if chosen == _OWN else (chosen, "")
        asked = [each.file_id for each in (*given, *extensions)], chosen, written, version, suffix, base, names
        if button.button("Convert", type="primary", disabled=not (given and rules)) and rules:
            st.session_state.pop("crm-result", None)
            with uploads.errors(), records.progress() as progress:
                out = uploads.folder / "result" / f"records{suffix}"
                report = crm.convert(context.workspace(), uploads.save_all(given), rules, out, options, progress)
                st.session_state["crm-result"] = _Result(asked, uploads, out, report)
        elif chosen != _OWN and not given:
            st.info(
                "Choose files of VRA Core or ICCD RA records. Their terms are looked up in this workspace's "
                "vocabularies and written with the AAT links that you have accepted."
            )
        result = st.session_state.get("crm-result")
        if result and result.asked == asked:
            _show(result)
        elif chosen != _OWN:
            with st.expander("Read these rules"):
                st.code(converting.rules_path(chosen).read_text("utf-8"), language=None, height=360)


def _own_rules(uploads: Uploads, options: Options) -> tuple[Path | None, str]:
    """The file of the rules if they are sound, and their text."""
    file = st.file_uploader("A file of rules (.mdl), or write them below")
    start = ""
    with uploads.errors():
        start = texts.decode(file.getvalue(), Path(file.name), []) if file else ""
    written = st.text_area(
        "Rules in MDL", start, height=200, placeholder="/vra/work{X1} -- E24{C1}\n$X1/titleSet/title* -- $C1->P102->E35"
    )
    if not written.strip():
        return None, written
    path = uploads.save(file.name if file else "Rules", written.encode())
    with uploads.errors():
        converting.load_rules(path, options.version, options.ontologies)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.success(f"The rules fit the domains and ranges of CRM {options.version}.", icon=":material/check:")
            st.download_button("Save the rules", written, file.name if file else "rules.mdl", on_click="ignore")
        return path, written
    return None, written


def _show(result: _Result) -> None:
    report, out = result.report, result.out

    def table() -> bytes:
        crm.save_report(report, out.with_name("report.xlsx"), "page", result.uploads.folder)
        return out.with_name("report.xlsx").read_bytes()

    with st.container(horizontal=True, vertical_alignment="center"):
        icon = ":material/download:"
        st.download_button("Download", out.read_bytes, out.name, type="primary", icon=icon, on_click="ignore")
        st.download_button("Report", table, "report.xlsx", icon=icon, on_click="ignore")
        st.markdown(f"{text.plain(report.summary)}; {count(report.triples, 'triple')}")
    result.uploads.show_faults(report)
    unresolved, unmapped, left = report.unresolved.listed(), report.unmapped.listed(), report.left_listed()
    titles = f"Unresolved terms ({len(unresolved):,})", f"Without a link ({len(unmapped):,})"
    tabs = st.tabs([*titles, f"Not carried over ({report.left.total():,})", "How the file looks"])
    with tabs[0]:
        records.unresolved_terms(unresolved, report.language, "catalogue-terms", "crm-terms")
    with tabs[1]:
        records.unmapped_terms(unmapped)
    with tabs[2]:
        st.caption("No rule took the content of these elements." if left else "The rules took every element.")
        if left:
            rows = [{"element": path, "count": number} for path, number in left]
            st.dataframe(rows, hide_index=True, height=min(300, 38 + 35 * len(rows)))
    with tabs[3], out.open("rb") as file:
        st.code(file.read(_PREVIEW_BYTES).decode(errors="ignore"), language=None, height=320)
