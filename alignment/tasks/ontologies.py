"""Converting an imported ontology again, asking it, and making one of a thesaurus."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from alignment.model.concept import Concept
from alignment.model.decision import Creator, Decision
from alignment.model.notice import Notice
from alignment.review.ontology import answering
from alignment.review.ontology.questions import Answer, Description, Question
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import importing, settings
from alignment.thesaurus.ontologies import original, writing
from alignment.thesaurus.ontologies.asking import Questions
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.tables.recipe import Recipe

_LISTED = 10


@dataclass(frozen=True)
class Answered:
    entries: Sequence[Decision]
    now: Description
    notices: Sequence[Notice]  # the disputes and conflicts that the answers began


@dataclass(frozen=True)
class Exported:
    written: Sequence[Question]
    left: Sequence[Question]  # their concepts and links stayed SKOS
    notices: Sequence[Notice]


def has_original(workspace: OpenWorkspace, name: str) -> bool:
    return original.exists(workspace.library, name)


def conversion(workspace: OpenWorkspace, name: str) -> Conversion:
    """The kept original under the saved choices."""
    return importing.kept(workspace.library, name)


def convert_again(workspace: OpenWorkspace, name: str, choices: Recipe) -> importing.Imported:
    """A preview under other choices, which is stored like any import."""
    return importing.convert_again(workspace.library, name, choices)


def members(
    workspace: OpenWorkspace, name: str, of: str, within: str = "", properties: Mapping[str, str] | None = None
) -> list[Concept]:
    """The individuals of a class, from the kept original. The properties' roles hold for this question only."""
    kept = importing.kept(workspace.library, name, Recipe(properties=dict(properties or {})))
    return Questions(kept, name).members(of, within)


def answer(
    description: Description, answers: Sequence[Answer], by: Creator, comment: str = "", settles: bool = False
) -> Answered:
    """Records the answers as one batch, which one undo takes back."""
    entries = description.review.record(answering.entries(description, answers, by, comment, settles))
    now = Description(description.review, description.ontology)
    new = [(key, text) for key, text in now.problems.items() if description.problems.get(key) != text]
    notices = [
        Notice("answers-disputed" if key in now.disputed else "answers-conflict", problem=text) for key, text in new
    ]
    return Answered(entries, now, notices[:_LISTED])


def export(description: Description, out: Path) -> Exported:
    """Writes OWL. Nothing is guessed: what is unanswered stays SKOS."""
    source, (meaning, left) = description.source, description.meaning()
    notices = settings.placeholder_notices(source)
    writing.write(source, meaning, out, notices)
    notices += [Notice("question-left", why=answering.why_left(description, each)) for each in left[:_LISTED]]
    if left:
        notices.append(Notice("left-as-skos", name=source.name, counted=answering.counted(left)))
    unwritten = set(left)
    return Exported([each for each in description.questions if each not in unwritten], left, notices)
