"""Runs a plan on XML, one record at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import quote

from alignment.model.concept import local_name
from alignment.model.notice import Notice
from alignment.records.crm import literals
from alignment.records.crm.authorities import Reference
from alignment.records.crm.ledger import Entry, Ledger
from alignment.records.crm.matches import Element, Match, count_left, digest, languages_in
from alignment.records.crm.report import Report
from alignment.records.crm.schema import CRM, CURRENT, LITERAL, Property
from alignment.records.crm.triples import LABEL, SEE_ALSO, A, Triple, literal
from alignment.records.crm.types import Types
from alignment.records.mdl.paths import XPath
from alignment.records.mdl.plan import Link, Maker, Plan, Step
from alignment.records.terms import Term, key

_REMEMBERED = 5_000
_TYPE = Maker(("E55",), frozenset(["E55"]), carries=True)


@dataclass
class Record:
    id: str
    uri: str
    title: str = ""
    terms: list[Term] = field(default_factory=list)
    triples: list[Triple] = field(default_factory=list)


class _Statement(NamedTuple):
    subject: str
    property: Property
    value: str


# By variable, an instance as its N-Triples term, or a statement.
_Scope = dict[str, Any]


class Engine:
    """Every URI follows from a record's id and content, never from the order or the time of a run."""

    def __init__(self, plan: Plan, base: str, ledger: Ledger, types: Types, report: Report) -> None:
        self._plan, self._schema, self._base = plan, plan.schema, base
        self._ledger, self._types, self._report = ledger, types, report
        self._classes = {code: f"<{uri}>" for code, uri in plan.schema.classes.items()}
        self._properties = {code: f"<{each.uri}>" for code, each in plan.schema.properties.items()}
        self._document: _Scope = {}
        self._named: dict[tuple[Maker, str], list[str]] = {}
        self._file = ""
        self._languages: dict[Element, str] = {}
        self._matched: set[Element] = set()
        self._carried: set[Element] = set()
        self._begin(Record("", f"{base}document"))

    def opening(self, root: Element) -> list[Triple]:
        """What the rules without a path say. Their instances are shared by all files."""
        for step in self._plan.opening:
            self._chain(step, Match(root), self._document, (step.last and step.last.constant) or "", False, False)
        return self._record.triples

    def entries(self, root: Element, file: str) -> Iterator[Entry]:
        for match, (step, *_) in self._roots(root):
            maker = step.start if isinstance(step.start, Maker) else _TYPE
            alias = " ".join(maker.paths["alias"].text(match.element).split()) if "alias" in maker.paths else ""
            yield Entry(self._id(step, match), alias, " ".join(maker.classes), digest(match.content()), file)
        self._carried.clear()

    def records(self, root: Element, file: str) -> Iterator[Record]:
        self._file, self._languages, self._matched, self._carried = file, languages_in(root), set(), set()
        roots = self._roots(root)
        for match, steps in roots:
            name = minted = self._id(steps[0], match)
            if not name:
                content = digest(match.content())
                minted = f"{content}-{self._ledger.times(content)}"
            self._begin(Record(name, self._record_uri(minted)))
            for step in steps:
                self._apply(step, match, self._document, False, step is steps[0])
            yield self._record
        count_left(root, {match.element for match, _ in roots}, self._matched, self._carried, self._report.left)

    def _begin(self, record: Record) -> None:
        self._record, self._say = record, record.triples.append
        self._labelled: set[str] = set()
        self._unknown: set[str] = set()  # instances of which only E1 is known
        self._made: dict[str, int] = {}
        self._kinds: dict[str, frozenset[str]] = {}  # of the other records that this one refers to

    def _roots(self, root: Element) -> list[tuple[Match, list[Step]]]:
        found: dict[object, tuple[Match, list[Step]]] = {}
        for step in self._plan.roots:
            assert step.path
            for match in map(Match, step.path.nodes(root)):
                found.setdefault(match.element, (match, []))[1].append(step)
        return list(found.values())

    def _id(self, step: Step, match: Match) -> str:
        if isinstance(step.start, Maker) and "id" in step.start.paths:
            return "".join(self._read(step.start.paths["id"], match).split())
        return match.id()

    def _record_uri(self, name: str) -> str:
        return f"{self._base}record/{quote(name, safe='')}"

    def _apply(self, step: Step, match: Match, scope: _Scope, is_part: bool, is_record: bool = False) -> None:
        """`is_part`: whether the element is a part of the record, which only its content tells from its like."""
        self._matched.add(match.element)
        for text in self._texts(step.last, match) if step.last else ("",):
            # No name is bound twice along one line of steps, so all steps can write to one scope.
            self._chain(step, match, scope, text, is_part, is_record)
            for below in step.steps:
                if (path := below.path) is None:
                    self._apply(below, match, scope, is_part)
                    continue
                for node in match.find(path):
                    if node is match.element:
                        self._apply(below, match, scope, is_part)
                    else:
                        self._apply(below, Match(node), scope, not path.leads_up)

    def _texts(self, maker: Maker, match: Match) -> list[str]:
        """The value of each instance that a match makes. An empty element has nothing to carry, so it makes none."""
        if maker.carries and not match.is_attribute:
            self._carried.add(match.owner)
        if maker.constant is not None or not (maker.carries or maker.computed):
            return [maker.constant or ""]
        text = self._read(maker.computed, match) if maker.computed else match.text()
        if maker.split and not (maker.carries and match.reference()):
            return list(dict.fromkeys(filter(None, map(str.strip, text.split(maker.split)))))
        return [text] if text or (maker.carries and (cited := match.reference()) and cited.uri) else []

    def _value(self, maker: Maker, match: Match) -> str:
        return self._read(maker.computed, match) if maker.computed else maker.constant or ""

    def _read(self, path: XPath, match: Match) -> str:
        if path.reads_own and not match.is_attribute:
            self._carried.add(match.owner)
        if path.reads:
            self._carried.update(match.element.iterdescendants(*path.reads))
        return " ".join(path.text(match.element).split())

    def _chain(self, step: Step, match: Match, scope: _Scope, text: str, is_part: bool, is_record: bool) -> None:
        if isinstance(start := step.start, Maker):
            own, value = f"<{self._record.uri}>", text if start is step.last else self._value(start, match)
            if is_record:
                holder = self._describe(own, start, value, match)
            else:
                holder = self._instances(step, start, match, value, own, is_part)[0]
            scope[start.variable] = holder
        elif not isinstance(holder := scope[start], str):
            holder = self._reified(holder)
        for link in step.links:
            said, maker, variable = link.property, link.to, link.variable
            if isinstance(maker, str):
                target = scope[maker]
                if self._fits(said, target):
                    self._say((holder, self._properties[said.code], target))
            else:
                value = text if maker is step.last else self._value(maker, match)
                if LITERAL in maker.kinds:
                    target = self._literal(holder, link, maker, value, match)
                else:
                    found = self._instances(step, maker, match, value, holder, is_part)
                    for each in found:
                        self._say((holder, self._properties[said.code], each))
                    target = scope[maker.variable] = found[0]
                    if value and "E41" in maker.kinds:
                        self._name(holder, maker, value, match)
            if variable:
                scope[variable] = _Statement(holder, said, target)
            holder = target

    def _instances(self, step: Step, maker: Maker, match: Match, value: str, holder: str, is_part: bool) -> list[str]:
        """One instance; or several for a term that stands for several concepts."""
        kinds = maker.kinds
        if value and "ref" in maker.paths:
            return [self._referred(maker, value)]
        if value and "E55" in kinds and not maker.carries:
            # Units and VRA's type attributes: a few names that nearly every element repeats.
            if (maker, value) not in self._named:
                if len(self._named) > _REMEMBERED:
                    self._named.clear()
                self._named[maker, value] = self._typed(maker, Term(value, match.field), match)
            return self._named[maker, value]
        cited = self._cited(maker, match, value) if maker is step.last else None
        if "E55" in kinds and (value or cited):
            text = "" if cited and match.is_attribute else value
            return self._typed(maker, Term(text, match.field, cited.uri if cited else ""), match)
        if cited and cited.names in kinds:
            node = f"<{cited.uri}>"
        elif "id" in maker.paths and (name := self._read(maker.paths["id"], match)):
            node = _shared(self._base, self._schema.classes[maker.classes[0]], name)
        else:
            name = digest(f"{holder}\0{step.key}\0{maker.classes[0]}\0{value}\0{match.content() if is_part else ''}")
            times = self._made[name] = self._made.get(name, 0) + 1
            node = f"<{self._record.uri}/{maker.classes[0]}-{name}{f'-{times}' if times > 1 else ''}>"
        self._describe(node, maker, value, match)
        if cited and f"<{cited.uri}>" not in (node, holder):
            if cited.names:
                self._say((node, SEE_ALSO, f"<{cited.uri}>"))
            else:
                for each in self._typed(_TYPE, Term("" if "E90" in kinds else value, match.field, cited.uri), match):
                    self._say((node, self._properties["P2"], each))
        return [node]

    def _cited(self, maker: Maker, match: Match, value: str) -> Reference | None:
        if maker.carries:
            cited = match.reference()
        elif "E39" in maker.kinds:
            cited = match.reference() or match.reference_below()
        else:
            return None
        if cited and not cited.uri:
            self._report.note(Notice("crm-foreign-ids"), value, self._file)
        return cited if cited and cited.uri else None

    def _describe(self, node: str, maker: Maker, value: str, match: Match) -> str:
        """A name is both the label and the content of its instance; a longer text is only the content."""
        self._classify(node, maker)
        if value:
            text, is_name = literal(value, self._lang(maker, match)), "E41" in maker.kinds
            if is_name or "E33" not in maker.kinds:
                self._labelled.add(node)
                self._say((node, LABEL, text))
            else:
                self._say((node, self._properties["P190" if self._schema.version == CURRENT else "P3"], text))
            if is_name and self._schema.version == CURRENT:
                self._say((node, self._properties["P190"], text))
        return node

    def _lang(self, maker: Maker, match: Match) -> str:
        return self._languages.get(match.owner, "") if maker.carries and not match.is_attribute else ""

    def _typed(self, maker: Maker, term: Term, match: Match) -> list[str]:
        """A term that `*` carried is looked up in the workspace. A constant or computed one is only a name."""
        is_term = maker.carries and maker.constant is None
        if is_term:
            self._record.terms.append(term)
        own = _shared(self._base, self._schema.classes[maker.classes[0]], term.text)
        classes = tuple(map(self._classes.__getitem__, maker.classes))
        return self._types.nodes(
            term, self._lang(maker, match), own, classes, is_term, self._record.triples, self._file
        )

    def _referred(self, maker: Maker, name: str) -> str:
        if entry := self._ledger.find(name, self._file, self._record.id):
            node = f"<{self._record_uri(entry.id)}>"
            self._kinds[node] = self._schema.kinds(tuple(entry.classes.split()))
            if maker.kinds <= self._kinds[node]:
                return node
            self._report.note(Notice("crm-other-class"), name, self._file, rdf=True)
        else:
            node = f"<{self._record_uri(name)}>"
            self._report.note(Notice("crm-absent-records"), name, self._file, rdf=True)
        return self._classify(node, maker)

    def _classify(self, node: str, maker: Maker) -> str:
        for code in maker.classes:
            self._say((node, A, self._classes[code]))
        if maker.classes == ("E1",):
            self._unknown.add(node)
        return node

    def _fits(self, said: Property, target: str) -> bool:
        """Whether a property may lead to an instance made before. What has no class yet gets that of the range."""
        if target not in self._kinds:
            if target in self._unknown:
                self._say((target, A, self._classes[said.range]))
        elif said.range not in self._kinds[target]:
            cause = Notice("crm-out-of-range", property=self._schema.title(said.code))
            self._report.note(cause, local_name(target[1:-1]), self._file, rdf=True)
            return False
        return True

    def _literal(self, subject: str, link: Link, maker: Maker, text: str, match: Match) -> str:
        code = link.property.code
        if "E60" in maker.kinds:
            pairs = literals.of_number(code, text, self._report, self._file)
        elif "E61" in maker.kinds:
            pairs = literals.of_date(code, text, self._schema.version, self._report, self._file)
        else:
            pairs = [(code, literal(text, self._lang(maker, match)))]
        for code, value in pairs:
            self._say((subject, self._properties[code], value))
        return pairs[0][1]

    def _name(self, holder: str, maker: Maker, text: str, match: Match) -> None:
        """The first name or title of a thing is its label too."""
        if holder not in self._labelled and "E42" not in maker.kinds:
            self._labelled.add(holder)
            self._say((holder, LABEL, literal(text, self._lang(maker, match))))
            if holder[1:-1] == self._record.uri:
                self._record.title = text

    def _reified(self, statement: _Statement) -> str:
        """The instance that stands for a statement, as the CRM's module for properties of properties has it."""
        subject, said, value = statement
        if said.code.endswith("i"):
            subject, value = value, subject
        code = "PC" + said.code[1:].removesuffix("i")
        node = f"<{self._record.uri}/{code}-{digest(subject + value)}>"
        self._say((node, A, self._classes[code]))
        self._say((node, f"<{CRM}P01_has_domain>", subject))
        self._say((node, f"<{CRM}{'P03_has_range_literal' if said.range == LITERAL else 'P02_has_range'}>", value))
        return node


@lru_cache(maxsize=20_000)
def _shared(base: str, class_uri: str, name: str) -> str:
    """The URI of something that all records know by one name."""
    kind = local_name(class_uri).split("_", 1)[-1].lower()
    return f"<{base}{quote(kind)}/{quote(key(name).replace(' ', '_'), safe='')}>"
