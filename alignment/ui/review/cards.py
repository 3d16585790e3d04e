"""A card is all that the page needs to show one term, without asking again."""

import hashlib
import unicodedata
from collections.abc import Mapping, Sequence
from urllib.parse import urlsplit

import orjson

from alignment.matching.assist.glosses import GlossFile, Subject
from alignment.model.candidate import Candidate
from alignment.model.concept import Concept, LinkKind, Note
from alignment.model.relation import Relation
from alignment.review import sentences, team
from alignment.review.history.state import Stage
from alignment.review.inheritance.coverage import coverage
from alignment.review.inheritance.rules import Ruling
from alignment.review.spot_checks import Item
from alignment.tasks.catalogue.importing import examples
from alignment.ui import shared
from alignment.ui.jobs.background import match_key
from alignment.ui.review import families
from alignment.ui.review.entries import doubted, entries
from alignment.ui.review.targets import Json, Targets, other_labels

_CHILDREN_SHOWN = 14
_ORIGINS = ("inherited from a broader term", "derived from its group")


class Cards:
    """Use it while holding the review's lock."""

    def __init__(self, targets: Targets, glosses: GlossFile, sample: Mapping[str, Item]) -> None:
        """`sample` holds the links of a spot check, by term."""
        self._targets, self._glosses, self._sample = targets, glosses, sample
        self._review, self._reviewer, self._languages = targets.review, targets.reviewer, targets.languages
        self._coverage = coverage(self._review)
        self._others = team.presence(self._review).others(self._reviewer)

    def card(self, uri: str) -> Json:
        """Of a term, or of a word that heads a group."""
        review, targets = self._review, self._targets
        word = review.groups.is_word(uri)
        candidates = families.word_candidates(review, uri) if word else review.candidates(uri)
        rows = self._rows(uri, candidates or ())
        # A spot check asks about one link at a time.
        grouped = uri not in self._sample
        card = {
            **(self._word(uri) if word else self._term(review.source[uri])),
            **entries(targets, uri),
            "word": word,
            "finding": candidates is None or (not word and self._awaits_matching(uri)),
            "family": families.members(targets, uri, rows[0]["uri"] if rows else "") if grouped else None,
            "membership": families.membership(targets, uri),
            "gloss": self._gloss(uri),
            "examples": examples(shared.workspace(), review.source.name, uri),
            "cover": None if word else self._cover(uri),
            "rulings": [] if word else self._rulings(uri),
            "watchers": [str(seat.reviewer) for seat in self._others if seat.term == uri],
            "rows": rows,
            "detail": targets.detail(rows[0]["uri"]) if rows else None,
        }
        digest = hashlib.blake2b(orjson.dumps(card), digest_size=8).hexdigest()
        return {**card, "digest": digest, "version": len(review.entries)}

    def _awaits_matching(self, uri: str) -> bool:
        review = self._review
        job = shared.jobs().get(match_key(review.source.name, review.target.name))
        return bool(job and job.running and uri not in review.results.lines)

    def _word(self, head: str) -> Json:
        groups, confirmed = self._review.groups, self._coverage.confirmations.targets(head)
        standing = Stage.MAPPED if confirmed else Stage.OPEN
        return self._term(Concept(head)) | {"label": groups.words[head], "lang": groups.language, "standing": standing}

    def _named(self, uri: str) -> Json:
        return {"uri": uri, "label": self._review.source.label(uri, self._languages)}

    def _term(self, concept: Concept) -> Json:
        source, uri = self._review.source, concept.uri
        name, children = source.label(uri, self._languages), source.children(uri)
        image = next((each for each in concept.images if each.lower().startswith(("http://", "https://"))), "")
        return {
            "uri": uri,
            "label": name,
            "standing": self._coverage.stages.get(uri, Stage.OPEN),
            "lang": next((each.lang for each in concept.labels if each.text == name), ""),
            "labels": other_labels(concept, name, self._languages),
            "path": [self._named(each) for each in source.path(uri)],
            "notes": [(note.text, note.lang) for note in _notes(concept, name, self._languages)],
            "image": image,
            "imageHost": _host(image),
            "columns": concept.columns,
            "children": [self._named(each) for each in children[:_CHILDREN_SHOWN]],
            "childCount": len(children),
            "settles": self._coverage.passes_to(uri),
            "count": source.counts.get(uri, 0),
        }

    def _rows(self, uri: str, offered: Sequence[Candidate]) -> list[Json]:
        """Targets that somebody has accepted, then the candidates. A covered term starts with what covers it."""
        review, targets = self._review, self._targets
        ranked = {each.target: targets.candidate(each, rank) for rank, each in enumerate(offered, 1)}
        rows: dict[frozenset[str], Json] = {}
        for each in (*review.state(uri).opinions, *doubted(targets, uri)):
            if each.verdict.relation and each.target and each.components:
                row = targets.row(each.target, each.verdict.relation, origin="manual", components=each.components)
                name = "” AND “".join(map(targets.label, each.targets))
                row |= {"name": name, "label": " AND ".join(map(targets.label, each.targets)), "qualifier": ""}
                row["parts"] = [{"uri": part, "name": targets.label(part)} for part in each.targets]
                rows.setdefault(frozenset(each.targets), row)
            elif each.verdict.relation and each.target:
                row = ranked.get(each.target) or targets.row(each.target, each.verdict.relation, origin="manual")
                rows.setdefault(frozenset(each.targets), row | {"relation": each.verdict.relation, "poor": False})
        for target in self._coverage.confirmations.targets(uri) if review.groups.is_word(uri) else ():
            why = [("mapping", "accepted for this group")]
            rows.setdefault(frozenset([target]), targets.row(target, Relation.BROAD, origin="manual", evidence=why))
        if (item := self._sample.get(uri)) and not review.state(uri).rejects(item.target, item.relation):
            row = ranked.get(item.target) or targets.row(item.target, item.relation, origin="manual")
            why = [("hierarchy", "the link to be checked"), *row["evidence"]]
            rows.setdefault(frozenset([item.target]), row | {"relation": item.relation, "poor": False, "evidence": why})
        inherited = {
            frozenset([each.target]): targets.row(
                each.target, each.relation, origin="manual", evidence=[("hierarchy", _ORIGINS[bool(each.group)])]
            )
            for each in self._coverage.derived(uri)
        }
        candidates = {frozenset([target]): row for target, row in ranked.items()}
        covered = bool(inherited) and not self._coverage.improvable(uri)
        for key, row in [*(inherited.items() if covered else ()), *candidates.items(), *inherited.items()]:
            rows.setdefault(key, row)
        listed = {row["uri"] for row in rows.values()}
        return [targets.told_apart(row, listed) for row in rows.values()]

    def _gloss(self, uri: str) -> Json | None:
        word = self._review.groups.words.get(uri)
        gloss = (
            self._glosses.stored().get(Subject("", word).key) if word else self._glosses.of(self._review.source, uri)
        )
        if not gloss or not (gloss.english or gloss.kind):
            return None
        maker = f"the language model {gloss.model}" if gloss.model else "an answers file"
        origin = "English words as corrected by a person" if gloss.corrected else f"English words from {maker}"
        return {"english": gloss.english, "kind": gloss.kind, "origin": ", ".join(filter(None, (origin, gloss.date)))}

    def _cover(self, uri: str) -> Json | None:
        """What the term inherits and from which decision, or why it inherits nothing."""
        review, languages, inheritance = self._review, self._languages, self._coverage.inheritance
        if derived := self._coverage.derived(uri):
            title = "Covered, but might be improved." if self._coverage.improvable(uri) else "Covered."
            text = " ".join(sentences.explain(review, each, languages) for each in derived)
            return {"title": title, "text": text, "from": derived[0].support.source}
        if inheritance.stop(uri):
            return {"title": "Inheritance stops here.", "text": "Nothing passes down from broader terms."}
        for link in inheritance.parent_links(uri):
            if link.kind is LinkKind.PART:
                parent = self._named(link.parent)["label"]
                title = "Probably a part" if link.guessed else "A part"
                return {"title": title, "text": f"of “{parent}”, so it inherits no link from it."}
        return None

    def _rulings(self, uri: str) -> list[Json]:
        """What the reviewer could rule on the hierarchy here."""
        inheritance, name = self._coverage.inheritance, self._named(uri)["label"]
        offers: list[tuple[str, Ruling, str | None, str, str]] = []
        if inheritance.stop(uri):
            offers.append(("inheritance", Ruling.RESUME, None, "Inherit again", "inherits links again"))
        elif self._coverage.derived(uri):
            offers.append(("inheritance", Ruling.STOP, None, "Stop inheritance", "inherits no links"))
        for link in inheritance.parent_links(uri)[:1]:
            ruling, noun = (Ruling.KIND_OF, "kind") if link.kind is LinkKind.PART else (Ruling.PART_OF, "part")
            text = f"is a {noun} of “{self._named(link.parent)['label']}”"
            offers.append(("part", ruling, link.parent, f"Mark as {noun}-of", text))
        return [
            {"name": key, "topic": ruling, "parent": parent, "label": label, "text": f"“{name}” {text}"}
            for key, ruling, parent, label, text in offers
        ]


def _notes(concept: Concept, label: str, languages: Sequence[str]) -> list[Note]:
    """The meaning, at worst in a language written like the label, then other notes in that note's language."""
    legible = (note.lang for note in concept.notes if _script(note.text) == _script(label))
    meaning = concept.best_note((*languages, "en", *legible))
    rest = [note for note in concept.notes if note != meaning and (not meaning or note.lang in ("", meaning.lang))]
    return [*([meaning] if meaning else []), *rest][:4]


def _script(text: str) -> str:
    return next((unicodedata.name(each, "").partition(" ")[0] for each in text if each.isalpha()), "")


def _host(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return url
