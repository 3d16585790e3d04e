"""Commands on the vocabularies themselves."""

import json
from pathlib import Path
from typing import Annotated

import typer

from alignment.cli.common import Name, Target, open_workspace, skip_collecting, warn
from alignment.model import aat

commands = typer.Typer()

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
_SHOWN = 15


def _option(metavar: str, help_text: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help_text, show_default=False)


@commands.command()
def check(
    context: typer.Context,
    name: Name,
    everything: Annotated[bool, typer.Option("--all", help=f"List every finding, not {_SHOWN} of a kind.")] = False,
    repair: Annotated[bool, typer.Option("--repair", help="Make the safe repairs first, and list them.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if there are errors.")] = False,
    as_json: AsJson = False,
) -> None:
    """Report a vocabulary's quality."""
    from alignment.tasks import vocabularies
    from alignment.thesaurus import checking

    skip_collecting()
    checked = (vocabularies.repair if repair else vocabularies.check)(open_workspace(context), name)
    vocabulary, findings, repairs = checked.vocabulary, checked.faults, checked.repairs
    if as_json:
        rows = {
            key: [
                {
                    "check": x.check,
                    "severity": x.severity,
                    "uri": vocabulary.public_uri(x.uri),
                    "place": x.place,
                    "message": x.worded("command"),
                }
                for x in listed
            ]
            for key, listed in (("findings", findings), ("repairs", repairs))
        }
        print(json.dumps(rows, ensure_ascii=False, indent=2))
    else:
        for each in repairs:
            print(f"Repaired {each.place or vocabulary.public_uri(each.uri)}: {each.message}")
        for key, group in checking.grouped(findings).items():
            print(f"{group[0].severity.capitalize()}: {checking.CHECKS[key].title}: {len(group):,}")
            for each in group if everything else group[:_SHOWN]:
                print(
                    "  "
                    + ": ".join(filter(None, (each.place or vocabulary.public_uri(each.uri), each.worded("command"))))
                )
            if len(group) > _SHOWN and not everything:
                print(f"  ... {len(group) - _SHOWN:,} more (--all lists them)")
        print(f"{name}: {len(vocabulary):,} concepts; {checking.totals(findings)}.")
        if not repair and checked.repairable:
            print("Some of these have a safe repair: add --repair.")
    if strict and checked.errors:
        raise typer.Exit(1)


@commands.command()
def publish(
    context: typer.Context,
    name: Name,
    out: Annotated[Path, _option("FILE", "Ends in .ttl, .rdf, .jsonld, .nt, .xlsx, .csv or .html.", "--out")],
    mappings: Annotated[bool, typer.Option("--mappings", help="Include the accepted mappings.")] = False,
    target: Target = aat.NAME,
) -> None:
    """Write the vocabulary itself, as SKOS, a spreadsheet or a web page."""
    from alignment.tasks import vocabularies

    skip_collecting()
    published = vocabularies.publish(open_workspace(context), name, out, mappings, target)
    warn(*published.notices)
    print(f"Wrote {len(published.vocabulary):,} concepts to {out}.")


@commands.command()
def settings(
    context: typer.Context,
    name: Name,
    base_uri: Annotated[str | None, _option("URI", "For concepts that came without a URI.")] = None,
    title: Annotated[str | None, _option("TEXT", "The vocabulary's title.")] = None,
    licence: Annotated[
        str | None, _option("URI", "The licence, best as its address.", "--licence", "--license")
    ] = None,
    publisher: Annotated[str | None, _option("TEXT", "The publisher's name or URI.")] = None,
    facet: Annotated[str | None, _option("FACET", "Match only objects, materials, techniques...; or any.")] = None,
) -> None:
    """Show or change the settings that every export uses, and the facet that matching stays within."""
    from alignment.tasks import vocabularies

    given = {"base_uri": base_uri, "title": title, "licence": licence, "publisher": publisher, "facet": facet}
    changes = {key: value for key, value in given.items() if value is not None}
    now = vocabularies.settings(open_workspace(context), name, **changes)
    warn(*now.notices)
    for key in (*given, "language"):
        print(f"{key.replace('_', '-')}: {getattr(now.vocabulary.settings, key)}")


@commands.command()
def compose(
    context: typer.Context,
    name: Name,
    words: Annotated[
        list[str], typer.Argument(metavar="TERM [SPECIFICATION]...", help='Or a value like "olla/ fondo".')
    ],
    target: Target = aat.NAME,
    as_json: AsJson = False,
) -> None:
    """Build or check an entry from a main term and its forms, functions and parts, and show their links."""
    from alignment.tasks import vocabularies

    composed = vocabularies.compose(open_workspace(context), name, ", ".join(words), target)
    vocabulary, entry, links, choices = composed.vocabulary, composed.entry, composed.links, composed.choices
    if as_json:
        concepts = [{"uri": vocabulary.public_uri(x), "label": vocabulary.label(x), "links": links[x]} for x in links]
        print(json.dumps({"entry": entry.text, "concepts": concepts}, ensure_ascii=False, indent=2))
        return
    print(entry.text)
    for uri in entry.concepts:
        print(f"  {vocabulary.label(uri)}  {vocabulary.public_uri(uri)}")
        for link in links[uri]:
            print("    {relation}  {uri}  {label} ({origin})".format(**link))
    if not entry.specifications and choices:
        for title, is_part in (("Forms and functions", False), ("Parts", True)):
            print(f"{title}: {'; '.join(x.text for x in choices if x.is_part == is_part) or 'none'}")
