"""Commands between ontologies and thesauri, in both directions."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli.common import Name, open_workspace, skip_collecting, warn
from alignment.cli.importing import Individuals, JoinNamespaces, Properties, pairs, report
from alignment.cli.review.shared import (
    Branch,
    By,
    Comment,
    Institution,
    Orcid,
    Settle,
    Source,
    choice,
    creator,
    print_row,
)
from alignment.model.decision import Creator

if TYPE_CHECKING:
    from alignment.review.ontology.questions import Answer, Description

commands = typer.Typer()
ontology = typer.Typer(no_args_is_help=True, help="Convert an imported ontology, ask it, or make one of a thesaurus.")
commands.add_typer(ontology, name="ontology")

_SHOWN = 10


@ontology.command()
def convert(
    context: typer.Context,
    name: Name,
    properties: Properties = None,
    individuals: Individuals = None,
    join_namespaces: JoinNamespaces = None,
    preview: Annotated[bool, typer.Option("--preview", help="Show the choices and the tree; store nothing.")] = False,
) -> None:
    """Convert the kept original again, with other choices. Every decision is kept."""
    from alignment.tasks import importing, ontologies
    from alignment.thesaurus.tables.recipe import Recipe

    skip_collecting()
    workspace, roles = open_workspace(context), pairs(properties, "--property", last=True)
    choices = Recipe(individuals=individuals, properties=roles, join_namespaces=join_namespaces)
    reading = ontologies.convert_again(workspace, name, choices)
    report(reading if preview else importing.store(workspace, reading), preview)


@ontology.command()
def ask(
    context: typer.Context,
    name: Name,
    of: Annotated[str, typer.Argument(metavar="CLASS", help="Its URI, id or label.")],
    within: Annotated[str, typer.Option("--in", metavar="WHOLE", help="Only those that are part of this.")] = "",
    properties: Properties = None,
) -> None:
    """List the individuals of a class, from the kept original. A --property holds for this question only."""
    from alignment.tasks import ontologies

    skip_collecting()
    workspace = open_workspace(context)
    members = ontologies.members(workspace, name, of, within, pairs(properties, "--property", last=True))
    vocabulary = workspace.vocabulary(name)
    print_row("uri", "label")
    for each in members:
        print_row(vocabulary.public_uri(each.uri), each.label([vocabulary.settings.language]))


@ontology.command()
def queue(
    context: typer.Context,
    name: Name,
    about: Annotated[str, typer.Option(metavar="WHAT", help="Only concepts, broader or related.")] = "",
    branch: Branch = "",
    answered: Annotated[bool, typer.Option("--answered", help="List the answers instead.")] = False,
    confirm: Annotated[
        str | None, typer.Option(metavar="ANSWER", help='Answer all that are open with this, or as "suggested".')
    ] = None,
    by: By = "",
    institution: Institution = "",
    orcid: Orcid = "",
) -> None:
    """List what a person must say before a thesaurus is an ontology, or answer for a whole branch."""
    from alignment.review.ontology import answering, questions
    from alignment.review.ontology.suggesting import Suggester

    skip_collecting()
    description = questions.description_of(open_workspace(context), name)
    source, kind = description.source, choice(questions.About, about, "--about") if about else None
    top = source.resolve(branch).uri if branch else ""
    if confirm is not None:
        person, answers = creator(by, institution, orcid), answering.for_all(description, confirm, kind, top)
        _answer(description, answers, person)
        return

    def ends(question: questions.Question) -> list[str]:
        return [text for uri in question[1:] for text in (source.public_uri(uri), source.label(uri))]

    print_row(
        "about", "source_uri", "label", "other_uri", "other", *(("answer", "by") if answered else ("suggestion", "why"))
    )
    suggester = Suggester(description)
    for each in description.listed(kind, top, answered):
        if answered:
            people = "; ".join(str(entry.creator) for entry in description.entries.get(each.key, ()))
            for known in description.known[each.key]:
                print_row(each.about, *ends(known.question), known.value, people)
        else:
            likely, reason = suggester.suggest(each)
            print_row(each.about, *ends(likely.question), likely.value, description.problems.get(each.key, reason))


@ontology.command()
def answer(
    context: typer.Context,
    name: Name,
    source: Source,
    written: Annotated[
        str, typer.Argument(metavar="ANSWER", help="class, individual, is-a, instance-of, part-of, or a property.")
    ],
    by: By,
    other: Annotated[str | None, typer.Argument(metavar="[OTHER]", help="The parent or the related concept.")] = None,
    settle: Settle = False,
    comment: Comment = "",
    institution: Institution = "",
    orcid: Orcid = "",
) -> None:
    """Say what a concept is, what its link to a parent is, or which property a related link is."""
    from alignment.review.ontology import answering, questions

    description = questions.description_of(open_workspace(context), name)
    given = answering.resolve(description, source, written, other)
    _answer(description, [given], creator(by, institution, orcid), comment, settle)


def _answer(
    before: "Description", answers: "list[Answer]", by: Creator, comment: str = "", settle: bool = False
) -> None:
    from alignment.review.ontology.answering import counted
    from alignment.tasks import ontologies

    answered = ontologies.answer(before, answers, by, comment, settle)
    for each in answers[:_SHOWN]:
        print(f"Recorded: {before.say(each)}.")
    if len(answers) > _SHOWN:
        print(f"…and {len(answers) - _SHOWN:,} more, {len(answers):,} in all.")
    if not answers:
        print("No open question fits, so nothing was recorded.")
    warn(*answered.notices)
    print(f"Still open: {counted(answered.now.listed()) or 'nothing'}.")


@ontology.command()
def export(
    context: typer.Context,
    name: Name,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="Ends in .ttl, .owl, .rdf, .jsonld or .nt.")],
) -> None:
    """Write the thesaurus as OWL. What is unanswered is reported, and stays SKOS."""
    from alignment.review.ontology import answering, questions
    from alignment.tasks import ontologies

    skip_collecting()
    exported = ontologies.export(questions.description_of(open_workspace(context), name), out)
    warn(*exported.notices)
    print(f"Wrote {out}. As OWL: {answering.counted(exported.written) or 'nothing yet'}.")
