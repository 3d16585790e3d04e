"""Widgets for the two long jobs, getting the AAT and matching, with their progress and a way to cancel."""

import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.matching.options import MatchOptions
from alignment.model import aat
from alignment.model.concept import primary_language
from alignment.model.vocabulary import Vocabulary
from alignment.review.review import Review
from alignment.storage import files
from alignment.tasks import matching
from alignment.thesaurus import sample
from alignment.ui import context, shared
from alignment.ui.jobs.background import Job
from alignment.ui.widgets import text
from alignment.wording import count

AAT_JOB = "aat"
_WITH_MODEL = "aat-with-model"


def match_key(name: str, target: str) -> str:
    return f"match/{name}/{target}"


def start_matching(name: str, target: str, options: MatchOptions) -> None:
    order = {"task": "match", "name": name, "target": target, "options": asdict(options)}
    shared.jobs().start(match_key(name, target), f"Matching {name}", order)


def running(key: str) -> bool:
    """Draw a job's progress if it is running. The whole page runs again when it ends."""
    job = shared.jobs().get(key)
    if job and job.running:
        _progress(key, job)
    return bool(job and job.running)


def get_aat() -> None:
    """Download the AAT, or take it from uploaded or local files."""
    # These bring the numerical libraries, which the review page can do without.
    from alignment.matching.language.wordnets import PACKAGES
    from alignment.matching.setup import AAT_URL, WORDNETS_URL

    if running(AAT_JOB):
        return
    _outcome(AAT_JOB, "The AAT is ready.")
    buttons = st.container(horizontal=True)
    st.checkbox("With the language model: better candidates, a few minutes more", True, key=_WITH_MODEL)
    if aat.NAME not in shared.workspace().library:
        if buttons.button("Download the AAT", type="primary"):
            _start_setup()
    elif buttons.button("Get Getty's latest release", help="Decisions are kept; Re-check lists those it touches."):
        _start_setup(update=True)
    elif buttons.button("Finish the set-up", help="Gets whatever is missing: wordnets, indexes, the language model."):
        _start_setup()
    with st.expander("No connection, or a newer release? Use files that you have"), st.form("aat-files", border=False):
        packages = ", ".join(f"[{name}]({WORDNETS_URL}{name})" for name in PACKAGES)
        st.markdown(
            f"Getty's dump is [explicit.zip]({AAT_URL}). The wordnet packages, {packages}, translate your terms; "
            "matching works without them, but less well."
        )
        left, right = st.columns(2)
        dump = left.file_uploader("Upload explicit.zip")
        dump_path = left.text_input("Or its path on the computer that runs the workbench")
        wordnets = right.file_uploader("Upload the wordnet packages", accept_multiple_files=True)
        wordnets_path = right.text_input("Or the folder that holds them")
        if st.form_submit_button("Use these files"):
            if dump or dump_path or wordnets or wordnets_path:
                _start_setup(dump_path, wordnets_path, [dump] if dump else [], wordnets)
            st.error("Upload a file or give a path first.")


def match(name: str, target: str = aat.NAME) -> None:
    """Run or rerun the matching of a vocabulary, with its options."""
    key, workspace = match_key(name, target), shared.workspace()
    if running(key):
        return
    if target == aat.NAME and target not in workspace.library and name != sample.NAME:
        st.info("Get the AAT first; then this vocabulary can be matched.")
        return
    review = workspace.review(name, target)
    _outcome(key, f"Candidates are ready for {count(len(review.results), 'term')}.")
    with st.form(key, border=False):
        with st.expander("Matching options"):
            options, uploads = _options(review, key)
        first = not len(review.results)
        if st.form_submit_button(
            "Find candidates" if first else "Match again", type="primary" if first else "secondary"
        ):
            with text.errors():
                added = [matching.keep_glossary(workspace, each.name, each.getvalue()) for each in uploads]
                options["glossaries"] = (*options["glossaries"], *added)
                start_matching(name, target, MatchOptions(**options))
                st.rerun()


def _options(review: Review, key: str) -> tuple[dict, Sequence[UploadedFile]]:
    last, gone = matching.last_options(shared.workspace(), review)
    text.warn(gone)
    kept, target, languages = list(last.glossaries), review.target, context.languages()
    within = st.multiselect(
        "Stay inside these branches of the target",
        list(dict.fromkeys([*last.within, *_top_branches(target)])),
        default=last.within,
        format_func=lambda each: target.label(each, languages) if each in target else each,
        accept_new_options=True,
        placeholder="Everywhere. Choose branches, or type any label or id",
        key=f"{key}/within",
    )
    used = st.multiselect(
        "Use labels in these languages",
        sorted({*last.languages, *_languages(review.source)}),
        default=last.languages,
        placeholder="All languages",
        key=f"{key}/languages",
    )
    if kept:
        kept = st.multiselect("Glossaries in use", kept, kept, lambda path: Path(path).name, key=f"{key}/kept")
    uploads = st.file_uploader(
        "Add glossaries",
        accept_multiple_files=True,
        help="Tables of two columns: a term and its translation, or a target id and an extra label.",
        key=f"{key}/glossaries",
    )
    embeddings = st.checkbox(
        "Compare meanings too (better candidates; downloads a language model the first time)", True, key=f"{key}/model"
    )
    chosen = {"within": tuple(within), "languages": tuple(used), "glossaries": kept, "embeddings": embeddings}
    return {"top": last.top, **chosen}, uploads


@st.cache_resource(hash_funcs={Vocabulary: lambda each: each.release}, max_entries=8, show_spinner=False)
def _top_branches(vocabulary: Vocabulary) -> list[str]:
    roots = [root for root in vocabulary.roots if vocabulary.children(root)]
    below = (uri for root in roots for uri in (root, *vocabulary.children(root)))
    return [uri for uri in below if vocabulary.children(uri)][:300]


@st.cache_resource(hash_funcs={Vocabulary: lambda each: each.release}, max_entries=8, show_spinner=False)
def _languages(vocabulary: Vocabulary) -> set[str]:
    return {primary_language(label.lang) for each in vocabulary.concepts.values() for label in each.labels} - {""}


def _save(upload: UploadedFile, folder: Path) -> Path:
    path = folder / files.plain_name(upload.name)
    with files.replacing(path) as temporary:
        temporary.write_bytes(upload.getbuffer())
    return path


def _start_setup(
    dump: str = "",
    wordnets: str = "",
    dumps: Sequence[UploadedFile] = (),
    packages: Sequence[UploadedFile] = (),
    update: bool = False,
) -> None:
    folder = Path(tempfile.mkdtemp(prefix="align-"))
    dump, wordnets = (
        str(Path(path).expanduser().resolve()) if (path := each.strip(' "')) else "" for each in (dump, wordnets)
    )
    for upload in dumps:
        dump = str(_save(upload, folder))
    for upload in packages:
        wordnets = str(_save(upload, folder / "wordnets").parent)
    order = {
        "task": "setup",
        "aat": dump,
        "wordnets": wordnets,
        "update": update,
        "model": st.session_state[_WITH_MODEL],
    }
    shared.jobs().start(AAT_JOB, "Getting the AAT", order, lambda: shutil.rmtree(folder, ignore_errors=True))
    st.rerun()


@st.fragment(run_every=0.7)
def _progress(key: str, job: Job) -> None:
    if not job.running:
        st.rerun()
    share = min(job.done / job.total, 1.0) if job.total else 0.0
    words = f"{job.title}: {job.step}" + (f", {share:.0%}" if job.total else "…")
    if job.total and (left := job.seconds_left):
        words += f", about {round(left / 60)} min left" if left > 90 else f", about {left:.0f} s left"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(share, text.plain(words))
        st.button("Cancel", key=f"{key}/cancel", on_click=job.cancel)


def _outcome(key: str, success: str) -> None:
    job = shared.jobs().get(key)
    if not job:
        return
    if job.state == "cancelled":
        st.info(f"{text.plain(job.title)} was cancelled.")
    elif job.state == "done":
        st.success(success, icon=":material/check:")
    for message in job.messages:
        (st.error if job.state == "failed" else st.warning)(text.plain(message))
    if key == AAT_JOB and job.state == "failed":
        st.caption("No terminal is needed: give such files under “Use files that you have”, below.")
