"""A stored vocabulary's own life: check, repair, settings, publish, and composing entries from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from weakref import WeakKeyDictionary

from alignment.exchange.vocabulary import entry_links, with_mappings
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.vocabulary import PLACEHOLDER_ROOT, Vocabulary
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import checking, coordination, importing, publishing, repairing, sample
from alignment.thesaurus import settings as stored_settings
from alignment.thesaurus.checking import Fault
from alignment.thesaurus.coordination import Entry, Specification
from alignment.thesaurus.tables import recipe as recipes

SETTINGS = ("base_uri", *stored_settings.PROPERTIES, "facet")
FORMATS = publishing.FORMATS  # that a vocabulary is published in, by extension

# A page asks again at every click, and a stored vocabulary never changes.
_faults: WeakKeyDictionary[Vocabulary, list[Fault]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Checked:
    vocabulary: Vocabulary
    faults: Sequence[Fault]
    repairs: Sequence[Fault] = ()

    @property
    def errors(self) -> int:
        return sum(each.severity == "error" for each in self.faults)

    @property
    def repairable(self) -> bool:
        return any(checking.CHECKS[each.check].repairable for each in self.faults)


@dataclass(frozen=True)
class Outcome:
    vocabulary: Vocabulary
    notices: Sequence[Notice]


@dataclass(frozen=True)
class Composed:
    vocabulary: Vocabulary
    entry: Entry
    links: Mapping[str, list[dict[str, str]]]  # of each concept in the entry
    choices: Sequence[Specification]  # all that may be added to its main term


def check(workspace: OpenWorkspace, name: str) -> Checked:
    vocabulary = workspace.vocabulary(name)
    if vocabulary not in _faults:
        _faults[vocabulary] = checking.check(vocabulary)
    return Checked(vocabulary, _faults[vocabulary])


def repair(workspace: OpenWorkspace, name: str) -> Checked:
    """Makes the safe repairs, and has later imports make them too. Returns what is left, and what was done."""
    if name == aat.NAME:
        raise AlignmentError("The AAT is Getty's and stays as it is. Name one of your own vocabularies.")
    library = workspace.library
    repaired, repairs = repairing.repair(workspace.vocabulary(name))
    recipes.save(replace(importing.saved_recipe(library, name), repair=True), library.recipe_path(name))
    library.save(repaired)
    return replace(check(workspace, name), repairs=repairs)


def settings(workspace: OpenWorkspace, name: str, **changes: str) -> Outcome:
    """The vocabulary after any changes to its `SETTINGS`. No concept or decision changes."""
    vocabulary = workspace.vocabulary(name)
    if not changes:
        return Outcome(vocabulary, [])
    if name == aat.NAME:
        raise AlignmentError("The AAT's settings are Getty's. Name one of your own vocabularies.")
    changed = replace(vocabulary.settings, **stored_settings.checked(changes))
    unused = changes.get("base_uri") and not any(uri.startswith(PLACEHOLDER_ROOT) for uri in vocabulary.concepts)
    saved = workspace.library.save(replace(vocabulary, settings=changed))
    return Outcome(saved, [Notice("base-uri-unused")] if unused else [])


def to_publish(workspace: OpenWorkspace, name: str, mappings: bool = False, target: str = aat.NAME) -> Outcome:
    """What `publish` would write, and what to know before it does."""
    checked = check(workspace, name)
    vocabulary, notices = checked.vocabulary, stored_settings.placeholder_notices(checked.vocabulary)
    if checked.errors:
        notices.append(Notice("published-with-faults", name=name, number=checked.errors))
    if mappings:
        vocabulary, left_out = with_mappings(workspace.review(name, target))
        notices += [each if isinstance(each, Notice) else Notice.text(each) for each in left_out]
    return Outcome(vocabulary, notices)


def publish(workspace: OpenWorkspace, name: str, out: Path, mappings: bool = False, target: str = aat.NAME) -> Outcome:
    """Writes the vocabulary itself, in the format that the extension names."""
    ready = to_publish(workspace, name, mappings, target)
    linked = link_labels(workspace, ready.vocabulary, target) if out.suffix.lower() in (".html", ".htm") else {}
    notices = [*ready.notices, *publishing.publish(ready.vocabulary, out, linked)]
    return replace(ready, notices=list(dict.fromkeys(notices)))


def with_links(workspace: OpenWorkspace, name: str, target: str = aat.NAME) -> Vocabulary:
    """With its accepted links, once there is a target to have any."""
    if _has_target(workspace, name, target):
        return with_mappings(workspace.review(name, target))[0]
    return workspace.vocabulary(name)


def link_labels(
    workspace: OpenWorkspace, vocabulary: Vocabulary, target: str = aat.NAME, languages: Sequence[str] = ()
) -> dict[str, str]:
    """The labels of the target's concepts that a vocabulary links to, by the URI in the link."""
    uris = {link.uri for concept in vocabulary.concepts.values() for link in concept.links}
    if not uris or vocabulary.name == target or not _has_target(workspace, vocabulary.name, target):
        return {}
    other = workspace.target_for(vocabulary.name, target)
    stored = {other.public_uri(uri): uri for uri in other.concepts}
    languages = (*languages, vocabulary.settings.language, "en")
    return {
        uri: other.label(stored[key], languages) for uri in sorted(uris) if (key := aat.to_uri(uri) or uri) in stored
    }


def compose(
    workspace: OpenWorkspace,
    name: str,
    value: str,
    target: str = aat.NAME,
    chosen: Sequence[Specification] | None = None,
) -> Composed:
    """The entry that a value means, with its links. `chosen` replaces the forms, functions and parts that it names."""
    vocabulary = workspace.vocabulary(name)
    entry = coordination.resolve(vocabulary, value)
    if chosen is not None:
        entry = coordination.compose(vocabulary, entry.term, chosen)
    review = workspace.review(name, target) if _has_target(workspace, name, target) else None
    links = {uri: entry_links(vocabulary, review, uri) for uri in entry.concepts}
    return Composed(vocabulary, entry, links, coordination.specifications(vocabulary, entry.term))


def _has_target(workspace: OpenWorkspace, name: str, target: str) -> bool:
    return target != aat.NAME or target in workspace.library or name == sample.NAME
