"""Widgets for the long jobs of setting up and matching, with their progress and a way to cancel."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from pathlib import Path

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.matching.options import MatchOptions
from alignment.model import aat
from alignment.model.concept import primary_language
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.vocabulary import Vocabulary
from alignment.review.review import Review
from alignment.tasks import matching
from alignment.thesaurus import sample
from alignment.thesaurus.languages import name_of
from alignment.ui import context, shared
from alignment.ui.jobs.background import Job, match_key
from alignment.ui.widgets import changes, kept, next_step, text
from alignment.wording import count

AAT_JOB = "aat"
_DICTIONARY_JOB = "dictionaries"
_TROUBLES = ("setup-wordnets-failed", "setup-dictionaries-failed", "setup-not-downloaded", "setup-without-model")
_COPIES = (
    ("aat", "Upload explicit.zip", "Or its path on the computer that runs the workbench"),
    ("wordnets", "Upload the wordnet packages", "Or the folder that holds the wordnets"),
    ("dictionaries", "Upload dictionaries", "Or the folder that holds the dictionaries"),
)


def start_matching(name: str, target: str, options: MatchOptions, again: bool = False) -> None:
    """With `again`, a run that is under way is followed by another, as it cannot know of the latest change."""
    order = {"task": "match", "name": name, "target": target, "options": asdict(options)}
    shared.jobs().start(match_key(name, target), f"Matching {name}", order, again=again)


def running(key: str) -> bool:
    """Draw a job's progress if it is running. The whole page runs again when it ends or has its first candidates."""
    job = shared.jobs().get(key)
    if job and job.running:
        _progress(key, job, matching.FIRST_READY in job.steps)
    return bool(job and job.running)


def get_aat() -> None:
    """Download the AAT, or take it from uploaded or local files."""
    if running(AAT_JOB):
        return
    outcome(AAT_JOB, "The set-up has finished.")
    buttons = st.container(horizontal=True)
    model = st.checkbox(
        "With the model that compares meanings: better candidates, a few minutes more",
        True,
        key="aat/model",
        persist_state="session",
    )
    with buttons:
        if aat.NAME not in shared.workspace().library:
            changes.button("aat-download", "Download the AAT", lambda: _start_setup(embeddings=model), type="primary")
        else:
            changes.button(
                "aat-update",
                "Get Getty's latest release",
                lambda: _start_setup(embeddings=model, update=True),
                help="Decisions are kept; Re-check lists those it touches.",
            )
            changes.button(
                "aat-finish",
                "Finish the set-up",
                lambda: _start_setup(embeddings=model),
                help="Gets whatever is missing: wordnets, the common dictionaries, indexes, the model.",
            )
    with st.expander("No connection, or a newer release? Use files that you have"):
        _local_copies(model)


def _local_copies(model: bool) -> None:
    # These bring the numerical libraries, which the review page can do without.
    from alignment.matching.language.wordnets import PACKAGES
    from alignment.matching.sources import AAT_URL, WORDNETS_URL
    from alignment.tasks.setup import keep_uploads

    packages = ", ".join(f"[{name}]({WORDNETS_URL}{name})" for name in PACKAGES)
    st.markdown(
        f"Getty's dump is [explicit.zip]({AAT_URL}). The wordnet packages, {packages}, and the dictd files of "
        "[FreeDict](https://freedict.org/downloads/) translate your terms; matching works without them, but less well."
    )
    given = {}
    for option, upload, path in _COPIES:
        given[option] = (
            kept.uploads(upload, f"aat/{option}/files", multiple=option != "aat"),
            st.text_input(path, key=f"aat/{option}/path", persist_state="session").strip(' "'),
        )

    def use() -> None:
        if not any(uploads or path for uploads, path in given.values()):
            raise AlignmentError("Upload a file or give a path first.")
        folder, options = tempfile.TemporaryDirectory(prefix="align-", ignore_cleanup_errors=True), {}
        for option, (uploads, path) in given.items():
            if paths := keep_uploads(Path(folder.name) / option, ((each.name, each.getvalue()) for each in uploads)):
                options[option] = str(paths[0] if option == "aat" else paths[0].parent)
            elif path:
                options[option] = str(Path(path).expanduser().resolve())
            kept.forget(f"aat/{option}/files")
        _start_setup(folder.cleanup, embeddings=model, **options)

    changes.button("aat-files", "Use these files", use)


def get_dictionaries(wanted: Sequence[str] = ()) -> None:
    """Say which dictionaries are here, and download others. Those of the `wanted` languages are offered first."""
    from alignment.tasks import setup

    if running(_DICTIONARY_JOB):
        return
    outcome(_DICTIONARY_JOB, "The dictionaries are ready. Match again to use them.")
    offered = sorted(setup.dictionary_languages(shared.workspace())[1], key=name_of)
    credit = setup.dictionary_credit(shared.workspace())
    text.show(credit[0] if credit else "There is no dictionary on this computer yet.", "quiet")
    chosen = st.multiselect(
        "Languages of your terms",
        offered,
        [lang for lang in offered if lang in wanted],
        name_of,
        **kept.under(f"dictionaries/{changes.digest((offered, sorted(wanted)))}"),
    )

    def start() -> None:
        if not chosen:
            raise AlignmentError("Choose a language first.")
        shared.jobs().start(_DICTIONARY_JOB, "Getting dictionaries", {"task": "dictionaries", "languages": chosen})

    changes.button("dictionaries-download", "Download dictionaries", start, help="From freedict.org.")


def match(name: str, target: str = aat.NAME) -> None:
    """Run or rerun the matching of a vocabulary, with its options."""
    key, workspace = match_key(name, target), shared.workspace()
    if running(key):
        if workspace.review(name, target).results.unfinished:
            st.success(text.plain(Notice("first-candidates-ready")), icon=":material/check:")
        return
    if target == aat.NAME and target not in workspace.library and name != sample.NAME:
        st.info("Get the AAT first; then this vocabulary can be matched.")
        return
    review = workspace.review(name, target)
    job = shared.jobs().get(key)
    if len(review.results) and next_step.needs_matching(review):
        st.info(text.plain(Notice("matching-unfinished" if review.results.unfinished else "candidates-outdated")))
        job = job if job and job.state != "done" else None
    if job:
        outcome(key, f"Candidates are ready for {count(len(review.results), 'term')}.")
    # What was chosen is kept until a run has stored it.
    place = f"{key}/{changes.digest(review.results.run.options)}"
    with st.expander("Matching options"):
        options, uploads = _options(review, place)

    def start() -> None:
        added = [matching.keep_glossary(workspace, each.name, each.getvalue()) for each in uploads]
        glossaries = tuple(dict.fromkeys([*options["glossaries"], *added]))
        start_matching(name, target, replace(MatchOptions(**options), glossaries=glossaries))

    label, kind = ("Match again", "secondary") if len(review.results) else ("Find candidates", "primary")
    changes.button("match-start", label, start, key=key, type=kind)


def setup_troubles() -> None:
    """For the page that someone comes to after the set-up: what that could not get."""
    job = shared.jobs().get(AAT_JOB)
    troubles = [each for each in job.messages if each.code in _TROUBLES] if job and job.state == "done" else []
    if troubles and st.session_state.get("aat/told") is not job:
        st.session_state["aat/told"] = job
        link = changes.Link("vocabularies", "Finish the set-up", {"step": "match"})
        changes.tell(changes.Receipt("The AAT is ready, but the set-up is not complete.", troubles, links=[link]))
        st.rerun()


def _options(review: Review, key: str) -> tuple[dict, Sequence[UploadedFile]]:
    last, gone = matching.last_options(shared.workspace(), review)
    text.warn(gone)
    in_use, target, languages = list(last.glossaries), review.target, context.languages()
    within = st.multiselect(
        "Stay inside these branches of the target",
        list(dict.fromkeys([*last.within, *_top_branches(target)])),
        default=last.within,
        format_func=lambda each: target.label(each, languages) if each in target else each,
        accept_new_options=True,
        placeholder="Everywhere. Choose branches, or type any label or id",
        **kept.under(f"{key}/within"),
    )
    used = st.multiselect(
        "Use labels in these languages",
        sorted({*last.languages, *languages_of(review.source)}),
        default=last.languages,
        placeholder="All languages",
        **kept.under(f"{key}/languages"),
    )
    if in_use:
        in_use = st.multiselect(
            "Glossaries in use", in_use, in_use, lambda path: Path(path).name, **kept.under(f"{key}/kept")
        )
    about = "Tables of two columns: a term and its translation, or a target id and an extra label."
    uploads = kept.uploads("Add glossaries", f"{key}/glossaries", multiple=True, help=about)
    embeddings = st.checkbox(
        "Compare meanings too (better candidates; downloads a model the first time)", True, **kept.under(f"{key}/model")
    )
    chosen = {"within": tuple(within), "languages": tuple(used), "glossaries": in_use, "embeddings": embeddings}
    return {"top": last.top, **chosen}, uploads


@st.cache_resource(hash_funcs={Vocabulary: lambda each: each.release}, max_entries=8, show_spinner=False)
def _top_branches(vocabulary: Vocabulary) -> list[str]:
    roots = [root for root in vocabulary.roots if vocabulary.children(root)]
    below = (uri for root in roots for uri in (root, *vocabulary.children(root)))
    return [uri for uri in below if vocabulary.children(uri)][:300]


@st.cache_resource(hash_funcs={Vocabulary: lambda each: each.release}, max_entries=8, show_spinner=False)
def languages_of(vocabulary: Vocabulary) -> set[str]:
    return {primary_language(label.lang) for each in vocabulary.concepts.values() for label in each.labels} - {""}


def _start_setup(cleanup: Callable[[], None] = lambda: None, **options: object) -> None:
    shared.jobs().start(AAT_JOB, "Getting the AAT", {"task": "setup", "options": options}, cleanup)


@st.fragment(run_every=0.7)
def _progress(key: str, job: Job, ready: bool) -> None:
    if not job.running or ready != (matching.FIRST_READY in job.steps):
        st.rerun()
    share = min(job.done / job.total, 1.0) if job.total else 0.0
    words = f"{job.title}: {job.step}" + (f", {share:.0%}" if job.total else "…")
    if job.total and (left := job.seconds_left):
        words += f", about {f'{round(left / 60)} min' if left > 90 else f'{left:.0f} s'} left in this step"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(share, text.plain(words))
        changes.button("job-cancel", "Cancel", job.cancel, key=key, seen=id(job))


def outcome(key: str, success: str = "") -> None:
    """How the last job under a key ended. Without `success`, its first notice says what was done."""
    job = shared.jobs().get(key)
    if not job:
        return
    if job.state == "cancelled":
        st.info(f"{text.plain(job.title)} was cancelled.")
    elif job.state == "done":
        st.success(success or text.plain(job.messages[0]), icon=":material/check:")
    for message in job.messages[job.state == "done" and not success :]:
        (st.error if job.state == "failed" else st.warning)(text.plain(message))
