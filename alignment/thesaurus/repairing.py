"""The repairs that lose no concept, label text or note."""

from collections import Counter
from dataclasses import replace

from alignment.model.concept import Concept, Label, LinkKind
from alignment.model.relation import SKOS
from alignment.model.vocabulary import Statement, Vocabulary
from alignment.thesaurus import ancestry, checking, languages
from alignment.thesaurus.checking import Fault, clean_label
from alignment.thesaurus.rdf.terms import LABEL_KINDS


def repair(vocabulary: Vocabulary) -> tuple[Vocabulary, list[Fault]]:
    """The repaired vocabulary, and each thing that was done to it."""
    work = _Work(vocabulary)
    for concept in vocabulary.concepts.values():
        work.mend_texts(concept)
    work.break_cycles()
    for finding in checking.check(work.current()):
        work.mend(finding)
    work.drop_transitive_links()
    return work.current(), work.done


class _Work:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.concepts = vocabulary, dict(vocabulary.concepts)
        self.done: list[Fault] = []
        self.not_top: set[str] = set()
        self.dropped: set[Statement] = set()
        self.emptied: set[str] = set()

    def current(self) -> Vocabulary:
        statements = tuple(
            x
            for x in self.vocabulary.statements
            if not (x.predicate == SKOS + "topConceptOf" and x.subject in self.not_top)
            and not (x.predicate == SKOS + "hasTopConcept" and x.value in self.not_top)
            and x not in self.dropped
            and not (x.subject in self.emptied and x.tag is not None and not x.value.strip())
        )
        return replace(self.vocabulary, concepts=dict(self.concepts), statements=statements, outline=None)

    def _say(self, check: str, uri: str, message: str) -> None:
        self.done.append(Fault(check, uri, message, self.vocabulary.places.get(uri, "")))

    def mend_texts(self, concept: Concept) -> None:
        uri = concept.uri
        labels: dict[tuple[str, str], Label] = {}
        preferred = set()
        for label in sorted(concept.labels, key=lambda each: LABEL_KINDS.index(each.kind)):
            if (text := clean_label(label.text) or label.text) != label.text:
                self._say("stray-space", uri, f"{label.text!r} is now “{text}”.")
            lang = self._language(uri, label.lang)
            if (text, lang) in labels:
                self._say("label-clash", uri, f"“{text}” is kept once, as {labels[text, lang].kind}Label.")
                continue
            if (kind := label.kind) == "pref" and lang in preferred:
                kind = "alt"
                self._say("several-preferred", uri, f"“{text}” is now a synonym.")
            elif kind == "pref":
                preferred.add(lang)
            labels[text, lang] = label._replace(text=text, lang=lang, kind=kind)
        notes = [note._replace(text=note.text.strip(), lang=self._language(uri, note.lang)) for note in concept.notes]
        if any(note.text != note.text.strip() for note in concept.notes):
            self._say("stray-space", uri, f"The notes of “{concept.label()}” were trimmed.")
        if Counter(labels.values()) != Counter(concept.labels) or tuple(notes) != concept.notes:
            self.concepts[uri] = replace(concept, labels=tuple(labels.values()), notes=tuple(dict.fromkeys(notes)))

    def _language(self, uri: str, lang: str) -> str:
        meant = languages.named(lang)
        if meant and meant != lang and not languages.is_valid(lang):
            self._say("invalid-language", uri, f"The tag “{lang}” is now “{meant}”.")
            return meant
        return lang

    def break_cycles(self) -> None:
        """Cuts the links that lead back up to the concept by which a cycle hangs in the tree."""
        for uri, concept in list(self.concepts.items()):
            if any(parent.uri == uri for parent in concept.parents):
                self._unparent("cycle", uri, uri)
        tops = {x.value if x.predicate.endswith("#hasTopConcept") else x.subject for x in self.vocabulary.statements
                if x.predicate in (SKOS + "hasTopConcept", SKOS + "topConceptOf")}  # fmt: skip
        while found := ancestry.cycles(self.current()):
            for members in found:
                hanging = (
                    x for x in members if x in tops or any(p.uri not in members for p in self.concepts[x].parents)
                )
                top = next(hanging, members[0])
                for parent in self.concepts[top].parents:
                    if parent.uri in members:
                        self._unparent("cycle", top, parent.uri)

    def mend(self, finding: Fault) -> None:
        uri, other, label = finding.uri, finding.other, self.vocabulary.label
        if finding.check in ("related-in-hierarchy", "self-related"):
            for one, far in ((uri, other), (other, uri)):
                if concept := self.concepts.get(one):
                    self.concepts[one] = replace(concept, related=tuple(x for x in concept.related if x != far))
            self._say(finding.check, uri, f"“{label(uri)}” is no longer related to “{label(other)}”.")
        elif finding.check == "redundant-parent" and self._implied(uri, other):
            self._unparent(finding.check, uri, other)
        elif finding.check == "top-with-parent" or (finding.check == "dangling-link" and not other):
            self.not_top.add(uri)
            self._say(finding.check, uri, f"“{label(uri)}” is no longer a top concept.")
        elif finding.check == "empty-text":
            self.emptied.add(uri)
            self._say(finding.check, uri, "An empty text was removed.")

    def drop_transitive_links(self) -> None:
        """SKOS leaves these to inference. Those that no chain of parents supports stay, and are reported."""
        now = self.current()
        stated = checking.transitive_links(now)
        supported = ancestry.Ancestry(now).holding(stated.values()) if stated else set()
        for each, (lower, upper) in stated.items():
            if (lower, upper) in supported:
                self.dropped.add(each)
                self._say("redundant-parent", lower, f"The transitive link to “{now.label(upper)}” is left implied.")

    def _implied(self, uri: str, top: str) -> bool:
        """Whether other links of the same kind lead there. Being a kind of a part makes nothing a kind of the whole."""
        kind = next(parent.kind for parent in self.concepts[uri].parents if parent.uri == top)
        alike = (LinkKind.UNTYPED, LinkKind.KIND) if kind is LinkKind.UNTYPED else (kind,)

        def above(each: str) -> list[str]:
            parents = self.concepts[each].parents if each in self.concepts else ()
            return [x.uri for x in parents if x.kind in alike and (each, x.uri) != (uri, top)]

        # Nearest first and no further than needed, since the detour is seldom long.
        order, seen = [uri], {uri}
        for each in order:
            if top in (parents := above(each)):
                return True
            order += [x for x in parents if x not in seen]
            seen.update(parents)
        return False

    def _unparent(self, check: str, uri: str, parent: str) -> None:
        concept, label = self.concepts[uri], self.vocabulary.label
        self.concepts[uri] = replace(concept, parents=tuple(each for each in concept.parents if each.uri != parent))
        self._say(check, uri, f"“{label(uri)}” is no longer directly under “{label(parent)}”.")
