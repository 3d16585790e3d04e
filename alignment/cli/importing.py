"""The command that brings a vocabulary in."""

import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from alignment.cli import catalogue, updating
from alignment.cli.common import open_workspace, skip_collecting, warn
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.wording import count

if TYPE_CHECKING:
    from alignment.tasks.importing import Imported
    from alignment.thesaurus.tables.recipe import SheetRecipe

commands = typer.Typer()

Properties = Annotated[
    list[str] | None,
    typer.Option(
        "--property",
        metavar="NAME=ROLE",
        help="Of an ontology: part-of, has-part, nontransitive-part-of, nontransitive-has-part or related.",
    ),
]
Individuals = Annotated[bool | None, typer.Option(help="Whether an ontology's individuals become concepts.")]
JoinNamespaces = Annotated[bool | None, typer.Option(help="Read nearly equal namespaces as one.")]
_SHOWN = 15


def _option(metavar: str, help_text: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help_text, show_default=False)


@commands.command("import")
def import_(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="SKOS, OWL, tables or system exports.")],
    name: Annotated[str, _option("NAME", "What the workspace calls the vocabulary.", "--name")],
    lang: Annotated[str, _option("TAG", "The language of untagged labels. Default: detected.")] = "",
    terms_in: Annotated[
        list[str] | None,
        _option("COLUMN[=NAME]", "The files are a catalogue: this column's values become terms. May be repeated."),
    ] = None,
    facet: Annotated[
        list[str] | None, _option("[COLUMN=]FACET", "Of a catalogue: match only objects, materials, techniques...")
    ] = None,
    split: Annotated[
        list[str] | None, _option("MARK", 'Of a catalogue: between values in a cell, or "none". May be repeated.')
    ] = None,
    show: Annotated[list[str] | None, _option("COLUMN", "Of a catalogue: shown to reviewers. May be repeated.")] = None,
    preview: Annotated[bool, typer.Option("--preview", help="Show the guess and the tree; store nothing.")] = False,
    column: Annotated[list[str] | None, _option("HEADER=ROLE", 'Correct a role, as in "Voce=label@it".')] = None,
    sheet: Annotated[list[str] | None, _option("NAME", "Read only this sheet. May be repeated.")] = None,
    header_row: Annotated[int | None, _option("N", "The header's row; 0 if there is none.")] = None,
    separator: Annotated[str | None, _option("MARK", 'Between columns of text: a character, "tab" or "none".')] = None,
    encoding: Annotated[str, _option("NAME", "Of text that is not Unicode, such as cp1250.")] = "",
    repeated: Annotated[str, _option("merge|apart", "Whether a term that recurs is one concept.")] = "",
    keep_apart: Annotated[list[str] | None, _option("TERM", "A homonym that is never merged.")] = None,
    join: Annotated[list[str] | None, _option("KIND=PATTERN", 'As in "part={specification} di {term}".')] = None,
    read_as: Annotated[str, _option("ontology|skos", "How to read RDF. Default: recognised.")] = "",
    properties: Properties = None,
    individuals: Individuals = None,
    join_namespaces: JoinNamespaces = None,
    repair: Annotated[bool | None, typer.Option(help="Make the safe repairs, now and at later imports.")] = None,
    mend_accents: Annotated[bool | None, typer.Option(help="Mend accents that an earlier save garbled.")] = None,
    recipe: Annotated[Path | None, _option("FILE", "Use this recipe in place of the saved one.")] = None,
    confirm: updating.Confirm = None,
    refuse: updating.Refuse = None,
    pair: updating.Pair = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Ignore the saved recipe and guess again.")] = False,
) -> None:
    """Add or update a vocabulary. Corrections are saved in a recipe, which later imports reuse."""
    from alignment.records.catalogue.table import ReadOptions
    from alignment.tasks import importing
    from alignment.tasks.catalogue.importing import remembered, repeats_terms
    from alignment.tasks.updating import answered_preview, questions
    from alignment.thesaurus import languages
    from alignment.thesaurus.tables import recipe as recipes

    skip_collecting()
    workspace = open_workspace(context)
    of_thesaurus = column or repeated or keep_apart or join or read_as or properties or recipe
    again = [] if fresh or of_thesaurus else remembered(workspace, files, name)
    if columns := terms_in or [f"{each.column}={name}" for each in again]:
        if of_thesaurus:
            raise AlignmentError("With --terms-in the file is a catalogue. Leave out the options for a thesaurus.")
        terms = catalogue.terms_of(name, columns, facet or (), split or ())
        how = ReadOptions(
            tuple(sheet or ()), header_row, catalogue.separator_of(separator), encoding, languages.to_tag(lang)
        )
        catalogue.import_terms(workspace, files, terms, how, show or (), preview)
        return
    if facet or split or show:
        raise AlignmentError("--facet, --split and --show are for a catalogue. Name its column with --terms-in.")
    sheets = []
    if column or header_row is not None:
        roles = {header: recipes.Column.parse(role) for header, role in pairs(column, "--column", last=True).items()}
        sheets.append(recipes.SheetRecipe("", roles, header_row))
    corrections = recipes.Recipe(
        language=languages.to_tag(lang),
        encoding=encoding,
        separator=catalogue.separator_of(separator),
        repeated=repeated,
        keep_apart=tuple(keep_apart or ()),
        joining=pairs(join, "--join"),
        sheets=(*_only(sheet or []), *sheets),
        repair=repair,
        mend_accents=mend_accents,
        read_as=read_as.lower(),
        individuals=individuals,
        properties=pairs(properties, "--property", last=True),
        join_namespaces=join_namespaces,
    )
    given = recipes.load(recipe) if recipe else recipes.Recipe() if fresh else None
    reading = importing.preview(workspace, files, name, corrections, given)
    if answers := updating.answers(confirm, refuse, pair):
        reading = answered_preview(workspace, reading, answers)
    reading = reading if preview else importing.store(workspace, reading)
    report(reading, preview)
    updating.show(questions(workspace, reading.vocabulary), every=preview, stored=not preview)
    if repeats_terms(reading):
        warn(Notice("looks-like-catalogue"))


def pairs(values: list[str] | None, option: str, last: bool = False) -> dict[str, str]:
    for value in values or ():
        if "=" not in value:
            raise AlignmentError(f"{option} “{value}” needs an = between the name and its value. See --help.")
    return {a.strip(): b for a, _, b in (x.rpartition("=") if last else x.partition("=") for x in values or ())}


def _only(names: list[str]) -> list["SheetRecipe"]:
    from alignment.thesaurus.tables.recipe import SheetRecipe

    return [SheetRecipe(skip=True), *(SheetRecipe(name, skip=False) for name in names)] if names else []


def report(reading: "Imported", preview: bool) -> None:
    from alignment.thesaurus import summary

    vocabulary, warnings = reading.vocabulary, reading.notices
    name = shlex.quote(vocabulary.name)
    shown = warnings[:_SHOWN] if sys.stderr.isatty() and not preview else warnings
    for warning in shown:
        warn(warning)
    if len(warnings) > len(shown):
        warn(f"{len(warnings) - len(shown):,} more; `align check {name} --all` lists them.")
    for table in reading.tables:
        print(f"{table.name}: {summary.layout(table)}")
        if roles := list(summary.roles(table)):
            print("  " + ("\n  " if preview else "; ").join(roles))
    if reading.conversion:
        print(*summary.conversion(reading.conversion, vocabulary), sep="\n")
        roles = [summary.role(each) for each in reading.conversion.properties]
        if len(roles) > _SHOWN and not preview:
            roles[_SHOWN:] = [f"... {len(roles) - _SHOWN:,} more (`align ontology convert {name} --preview`)"]
        if roles:
            print("Properties (change one with --property NAME=ROLE):", *roles, sep="\n  ")
    if preview:
        print("", *summary.tree(vocabulary), "", sep="\n")
    for each in reading.repairs:
        print(f"Repaired {each.place or each.uri}: {each.message}")
    print(f"{'Would import' if preview else 'Imported'} {vocabulary.name}: {summary.counts(vocabulary)}.")
    if reading.changes is not None:
        print(f"Since the last import: {reading.changes.summary()}.")
        for line in reading.changes.lines():
            print(f"  {line}")
        if reading.changes and not preview:
            print(f"Every decision is kept. `align recheck {name}` lists any that these changes touch.")
            print(f"If this was the wrong file, `align undo-update {name}` takes the update back.")
    if (links := summary.aat_links(vocabulary)) and not preview:
        print(
            f"The file has {count(links, 'link')} to the AAT. To make them decisions: "
            f"align load {name} --from-vocabulary --by WHO"
        )
