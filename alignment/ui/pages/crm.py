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
from alignment.ui.widgets import kept, records, text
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
        given = kept.uploads("Catalogue records in XML", "crm-records", multiple=True)
        titles = {**{name: title for name, (title, _) in SHIPPED.items()}, _OWN: "My own rules"}
        chosen = st.radio("Rules", list(titles), format_func=titles.__getitem__, **kept.under("crm-rules"))
        with st.container(horizontal=True):
            version = st.selectbox("CRM version", VERSIONS, **kept.under("crm-version"))
            suffix = kept.choice("Syntax", _SYNTAXES, "crm-syntax")
        example = "https://museum.example/data/"
        base = st.text_input("Base URI of the records", placeholder=example, **kept.under("crm-base"))
        with st.expander("More options"):
            names = records.look_up_in("crm-vocabularies")
            extensions = kept.uploads("RDFS of extensions that your rules use", "crm-extensions", multiple=True)
        button = st.container()
    options = Options(version, base, names, ontologies=uploads.save_all(extensions))
    with outcome:
        rules, written = _own_rules(uploads, options) if chosen == _OWN else (chosen, "")
        asked = [each.file_id for each in (*given, *extensions)], chosen, written, version, suffix, base, names
        if button.button("Convert", key="crm-convert", type="primary", disabled=not (given and rules)) and rules:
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
    file = next(iter(kept.uploads("A file of rules (.mdl), or write them below", "crm-rules-file")), None)
    start = ""
    with uploads.errors():
        start = texts.decode(file.getvalue(), Path(file.name), []) if file else ""
    example = "/vra/work{X1} -- E24{C1}\n$X1/titleSet/title* -- $C1->P102->E35"
    own = kept.under(f"crm-written/{file and file.file_id}")
    written = st.text_area("Rules in MDL", start, height=200, placeholder=example, **own) or ""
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
