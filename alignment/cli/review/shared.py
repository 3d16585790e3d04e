"""Options and output that the commands which record decisions share."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from alignment.cli.common import warn
from alignment.model.decision import Creator, Decision
from alignment.model.errors import AlignmentError

if TYPE_CHECKING:
    from alignment.review.review import Review
    from alignment.tasks.review.recorded import Recorded

By = Annotated[str, typer.Option("--by", metavar="WHO", help="The person or institution that decides.")]
Comment = Annotated[str, typer.Option("--comment", help="Kept with the decision.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Source = Annotated[str, typer.Argument(metavar="SOURCE", help="The concept's URI, id or label.")]
Branch = Annotated[str, typer.Option(metavar="CONCEPT", help="Only this concept and what is below it.")]
Settle = Annotated[bool, typer.Option("--settle", help="End a dispute: set aside others' opinions against this one.")]
Institution = Annotated[str, typer.Option("--institution", help="The creator's institution.")]
Orcid = Annotated[str, typer.Option("--orcid", help="The creator's ORCID.")]
_Choice = TypeVar("_Choice", bound=StrEnum)


def creator(by: str, institution: str, orcid: str) -> Creator:
    if not by.strip():
        raise AlignmentError("Say who decides, with --by WHO.")
    return Creator(by, institution, orcid)


def choice(options: Iterable[_Choice], text: str, option: str) -> _Choice:
    by_word = {each.value.replace(" ", "-"): each for each in options}
    word = text.strip().lower().replace(" ", "-").replace("_", "-")
    if word not in by_word:
        raise AlignmentError(f"{option} cannot be “{text}”. Choose one of: {', '.join(by_word)}.")
    return by_word[word]


def tell(review: "Review", entries: Sequence[Decision], done: str = "Recorded") -> None:
    """Say what was done: the first entries as sentences, the rest as a count."""
    from alignment.review.sentences import sentence

    for each in entries[:10]:
        print(f"{done}: {sentence(review, each)}.")
    if len(entries) > 10:
        print(f"…and {len(entries) - 10:,} more, {len(entries):,} in all.")
    if not entries:
        print("There was nothing to do.")


def show(review: "Review", done: "Recorded") -> None:
    tell(review, done.entries)
    warn(*done.notices)


def print_row(*cells: object) -> None:
    print("\t".join(" ".join(str(cell).split()) for cell in cells))
