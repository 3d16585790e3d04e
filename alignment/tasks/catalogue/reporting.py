"""The report on the state and quality of the work."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.records.report import figures, page
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.review import Review
from alignment.storage import files
from alignment.tasks.review import spot_checks
from alignment.thesaurus import languages as tags


@dataclass(frozen=True)
class Report:
    html: str
    notices: Sequence[Notice]  # what keeps the work from being ready, each with its cure


def make(workspace: OpenWorkspace, review: Review, languages: Sequence[str] = ()) -> Report:
    """One self-contained page. `languages` are those of the labels in it."""
    languages = [tag for each in languages if (tag := tags.to_tag(each))]
    gathered = figures.gather(review, spot_checks.results(workspace, review), languages)
    return Report(page.render(gathered, languages), gathered.readiness.notices)


def write(workspace: OpenWorkspace, review: Review, out: Path, languages: Sequence[str] = ()) -> Report:
    if out.suffix.lower() not in (".html", ".htm"):
        raise AlignmentError(f"The report is a web page. End “{out.name}” with .html; a browser can print it as PDF.")
    report = make(workspace, review, languages)
    with files.replacing(out) as temporary:
        temporary.write_text(report.html, encoding="utf-8")
    return report
