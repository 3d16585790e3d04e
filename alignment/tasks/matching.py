"""Rank candidates, search a target, and measure the ranking against known mappings."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from alignment.matching.options import MatchOptions
from alignment.matching.results import Results, Run
from alignment.model import aat, facets
from alignment.model.candidate import SURE, Candidate
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.model.vocabulary import Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.review.queue import first_questions
from alignment.review.review import Review
from alignment.storage import files
from alignment.thesaurus import sample

if TYPE_CHECKING:
    from alignment.matching.generators.earlier import Lent
    from alignment.matching.matcher import Term

LONG_LIST = 5000  # terms; from here on, the first questions are ranked ahead of the rest
FIRST_READY = "The commonest terms are ready for review"


@dataclass(frozen=True)
class Matched:
    review: Review
    ranked: int  # terms ranked in this run; the others kept their candidates
    notices: Sequence[Notice]

    @property
    def summary(self) -> Notice:
        results = self.review.results
        firsts = [best for uri in results if (best := results.best(uri))]
        sure = sum(confidence >= SURE for _, _, confidence in firsts)
        return Notice("matched", found=len(firsts), terms=len(self.review.source), sure=sure)


@dataclass(frozen=True)
class Evaluated:
    report: str
    notices: Sequence[Notice]


def match(
    workspace: OpenWorkspace,
    name: str,
    target: str = aat.NAME,
    options: MatchOptions | None = None,
    progress: Progress = silent,
    out: Path | None = None,
) -> Matched:
    """Rank candidates and store them, and write them to the table `out`. Only what has changed is ranked again."""
    from alignment.exchange import candidates

    options = options or MatchOptions()
    if options.top < 1:
        raise AlignmentError(Notice("no-candidates-wanted"))
    if out:
        candidates.check_path(out)
    review, glosses = workspace.review(name, target), workspace.glosses(name)
    glossaries = [Path(each).expanduser().resolve() for each in options.glossaries]
    within, about_facet = (options.within, []) if options.within else _own_facet(review)
    used = replace(options, glossaries=tuple(map(str, glossaries)), within=within)
    stored = replace(options, glossaries=tuple(_portable(workspace, each) for each in glossaries))
    run = partial(
        workspace.matcher(review.target).match,
        review.source,
        lent=_lent(workspace, name, target),
        progress=progress,
        glosses=glosses.read(review.source),
        head_words=glosses.words(),
    )

    def keep(results: Results) -> None:
        workspace.results_file(name, target).write(Results(replace(results.run, options=stored), results.lines))
        review.refresh()

    if len(review.source) > LONG_LIST and not len(review.results):
        progress("Finding the groups of terms", 0, 0)
        first = run(options=replace(used, embeddings=False), only=first_questions(review))
        # With no release and no setup they count as unfinished, and the whole run ranks these terms again.
        keep(Results(Run(), first.lines))
        progress(FIRST_READY, 1, 1)
    keep(results := run(options=used, before=review.results))
    review.groups  # noqa: B018 - found now and cached, so that the page need not wait for them
    if out:
        candidates.write(review, out, options.top)
    return Matched(review, results.run.matched, [*about_facet, *results.run.notices])


def last_options(workspace: OpenWorkspace, review: Review) -> tuple[MatchOptions, list[Notice]]:
    """The options of the last run, with its glossaries where they are now. Those that are gone are left out."""
    options = review.results.run.options
    paths = [_found(workspace, each) for each in options.glossaries]
    gone = [Notice("glossary-gone", path=str(path)) for path in paths if not path.is_file()]
    return replace(options, glossaries=tuple(str(path) for path in paths if path.is_file())), gone


def keep_glossary(workspace: OpenWorkspace, name: str, content: bytes) -> str:
    """Store an uploaded glossary in the workspace, for this run and the next. Returns its path."""
    path = workspace.paths.glossaries / hashlib.sha256(content).hexdigest()[:12] / files.plain_name(name)
    with files.replacing(path) as temporary:
        temporary.write_bytes(content)
    return str(path)


def search(
    workspace: OpenWorkspace, target: Vocabulary, text: str, limit: int = 10, languages: Sequence[str] = ()
) -> list[Candidate]:
    """Concepts of the target by words in any language, by id or by URI."""
    return workspace.matcher(target).search(text, limit, languages)


def suggest(
    workspace: OpenWorkspace, target: Vocabulary, terms: Sequence["Term"], limit: int = 10
) -> list[list[Candidate]]:
    """Candidates for terms from outside any vocabulary, ranked as `match` ranks. Nothing is stored."""
    return workspace.matcher(target).suggest(terms, limit)


def warm(workspace: OpenWorkspace, target: Vocabulary) -> None:
    """Load the indexes and the model, so that the first question does not wait for them."""
    workspace.matcher(target).warm()


def evaluate(
    workspace: OpenWorkspace, name: str, gold: Path, target: str = aat.NAME, progress: Progress = silent
) -> Evaluated:
    """Match with the last run's options, and compare the candidates with the mappings in a file."""
    from alignment.exchange.loading import gold as answers
    from alignment.matching import evaluation

    review = workspace.review(name, target)
    expected, unread = answers.read(review, gold)
    options, gone = last_options(workspace, review)
    matched = match(workspace, name, target, options, progress)
    # Not `review.candidates`: those are steered by decisions, which may be these very mappings.
    report = evaluation.report(expected, matched.review.results.candidates)
    return Evaluated(report, [*unread, *gone, *matched.notices])


def _own_facet(review: Review) -> tuple[tuple[str, ...], list[Notice]]:
    """The facet that the vocabulary's settings name, as a branch to stay within."""
    facet = review.source.settings.facet
    if not facet or review.target.name != aat.NAME:
        return (), []
    if facets.uri(facet) not in review.target:
        return (), [Notice("facet-not-loaded", facet=facet)]
    return (facets.uri(facet),), []


def _lent(workspace: OpenWorkspace, name: str, target: str) -> list["Lent"]:
    """The links accepted in other vocabularies. Those on the sample are only practice."""
    from alignment.matching.generators.earlier import Lent

    mapped = workspace.log.vocabularies(target) if target in workspace.library else []
    others = [each for each in mapped if each not in (name, sample.NAME) and each in workspace.library]
    return [
        Lent(other.source[link.source].labels, link.target, link.relation, other.source.name)
        for other in (workspace.review(each, target) for each in others)
        for link in other.links()
        if link.source in other.source and not link.components
    ]


def _portable(workspace: OpenWorkspace, path: Path) -> str:
    """A file inside the workspace is remembered by its place there, so that it moves with the folder."""
    return path.relative_to(workspace.folder).as_posix() if path.is_relative_to(workspace.folder) else str(path)


def _found(workspace: OpenWorkspace, given: str) -> Path:
    """Where a glossary is now. Earlier releases stored whole paths, perhaps those of another system."""
    written = PureWindowsPath(given)  # reads both kinds of slash
    if not written.anchor:
        return workspace.folder / given
    if (uploaded := workspace.paths.glossaries.joinpath(*written.parts[-2:])).is_file():
        return uploaded
    moved = (workspace.folder.joinpath(*written.parts[start:]) for start in range(1, len(written.parts)))
    return next((each for each in (Path(given), *moved) if each.is_file()), Path(given))
