"""Commands on the vocabularies themselves."""

import json
import shlex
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
    from alignment.thesaurus import checking, importing

    skip_collecting()
    workspace = open_workspace(context)
    vocabulary = workspace.vocabulary(name)
    vocabulary, repairs = importing.repair_stored(workspace.library, name) if repair else (vocabulary, [])
    findings = checking.check(vocabulary)
    if as_json:
        rows = {
            key: [
                {
                    "check": x.check,
                    "severity": x.severity,
                    "uri": vocabulary.public_uri(x.uri),
                    "place": x.place,
                    "message": x.message,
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
                print("  " + ": ".join(filter(None, (each.place or vocabulary.public_uri(each.uri), each.message))))
            if len(group) > _SHOWN and not everything:
                print(f"  ... {len(group) - _SHOWN:,} more (--all lists them)")
        print(f"{name}: {len(vocabulary):,} concepts; {checking.totals(findings)}.")
        if not repair and any(checking.CHECKS[each.check].repairable for each in findings):
            print("Some of these have a safe repair: add --repair.")
    if strict and any(each.severity == "error" for each in findings):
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
    from alignment.thesaurus import checking, publishing

    skip_collecting()
    workspace = open_workspace(context)
    vocabulary, warnings = workspace.vocabulary(name), list[str]()
    if errors := sum(each.severity == "error" for each in checking.check(vocabulary)):
        warnings.append(
            f"Faults against SKOS: {errors:,}. `align check {shlex.quote(name)} --repair` mends what it safely can."
        )
    if mappings:
        from alignment.exchange.vocabulary import with_mappings

        vocabulary, notices = with_mappings(workspace.review(name, target))
        warnings += notices
    for warning in warnings + publishing.publish(vocabulary, out):
        warn(warning)
    print(f"Wrote {len(vocabulary):,} concepts to {out}.")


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
) -> None:
    """Show or change the settings that every export uses."""
    from alignment.model.vocabulary import PLACEHOLDER_ROOT
    from alignment.thesaurus.settings import change

    workspace = open_workspace(context)
    vocabulary = workspace.vocabulary(name)
    given = {"base_uri": base_uri, "title": title, "licence": licence, "publisher": publisher}
    if values := {key: value for key, value in given.items() if value is not None}:
        vocabulary = change(workspace.library, name, **values)
    if base_uri and not any(uri.startswith(PLACEHOLDER_ROOT) for uri in vocabulary.concepts):
        warn("The concepts came with URIs of their own, which they keep.")
    for key in (*given, "language"):
        print(f"{key.replace('_', '-')}: {getattr(vocabulary.settings, key)}")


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
    from alignment.exchange.vocabulary import entry_links
    from alignment.thesaurus import coordination, sample

    workspace = open_workspace(context)
    vocabulary = workspace.vocabulary(name)
    entry = coordination.resolve(vocabulary, ", ".join(words))
    has_target = target != aat.NAME or target in workspace.library or name == sample.NAME
    review = workspace.review(name, target) if has_target else None
    links = {uri: entry_links(vocabulary, review, uri) for uri in entry.concepts}
    if as_json:
        concepts = [{"uri": vocabulary.public_uri(x), "label": vocabulary.label(x), "links": links[x]} for x in links]
        print(json.dumps({"entry": entry.text, "concepts": concepts}, ensure_ascii=False, indent=2))
        return
    print(entry.text)
    for uri in entry.concepts:
        print(f"  {vocabulary.label(uri)}  {vocabulary.public_uri(uri)}")
        for link in links[uri]:
            print("    {relation}  {uri}  {label} ({origin})".format(**link))
    if not entry.specifications and (choices := coordination.specifications(vocabulary, entry.term)):
        for title, is_part in (("Forms and functions", False), ("Parts", True)):
            print(f"{title}: {'; '.join(x.text for x in choices if x.is_part == is_part) or 'none'}")
