"""Rules checked against the CRM, and arranged as a tree of steps for the engine."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from alignment.model.notice import Notice
from alignment.records.crm.schema import CURRENT, LITERAL, Property, Schema, code_of
from alignment.records.mdl.paths import XPath
from alignment.records.mdl.syntax import Class, Hop, Rule, Word
from alignment.storage import limits

_MOST_STEPS = 5_000
_DATE_PROPERTIES, _DATE_CLASSES = ("P78", "P1"), ("E49", "E50")


@dataclass(frozen=True, eq=False)
class Maker:
    """How to make an instance."""

    classes: tuple[str, ...]
    kinds: frozenset[str]  # with the superclasses
    variable: str = ""
    constant: str | None = None
    carries: bool = False
    split: str = ""
    paths: Mapping[str, XPath] = field(default_factory=dict)  # the options that are XPath

    @cached_property
    def computed(self) -> XPath | None:
        """What gives its value, in place of the element's text."""
        return self.paths.get("ref") or self.paths.get("value")


class Link(NamedTuple):
    property: Property
    variable: str
    to: Maker | str  # or a class variable


@dataclass(eq=False)
class Step:
    """One alternative of a rule, below the step that binds its variable."""

    key: str  # the same on every run, wherever the rule stands in its file
    path: XPath | None  # None for the element that is already matched
    start: Maker | str
    links: tuple[Link, ...]
    steps: list["Step"] = field(default_factory=list)

    @cached_property
    def last(self) -> Maker | None:
        last = self.links[-1].to if self.links else self.start
        return last if isinstance(last, Maker) else None


class _Statement(NamedTuple):
    """What a property variable holds."""

    code: str


_Scope = dict[str, Maker | _Statement]


class Plan:
    def __init__(self, rules: Sequence[Rule], schema: Schema) -> None:
        self.schema = schema
        self._below: dict[str, list[tuple[Rule, int]]] = defaultdict(list)
        self._reached: set[tuple[int, int]] = set()
        self._count, self._stays_inside = 0, True
        for rule in rules:
            for number, source in enumerate(rule.sources):
                self._below[source.text].append((rule, number))
        roots, scope = [rule for rule in rules if not rule.sources], _Scope()
        # A rule with no path matches the document, and every other match lies within that.
        self.opening = [self._step(rule, 0, scope, (), 0, shared=True) for rule in roots if rule.path.text in ("", "/")]
        self.roots = [self._step(rule, 0, scope, (), 0) for rule in roots if rule.path.text not in ("", "/")]
        self._check_reached(rules)
        names = {step.path.record_name() for step in self.roots if step.path}
        # The elements at which a large file can be cut; none if a rule needs to see it whole.
        self.record_names = sorted(names) if self._stays_inside and "" not in names else []

    def _step(
        self, rule: Rule, number: int, outer: _Scope, trail: tuple[str, ...], depth: int, shared: bool = False
    ) -> Step:
        self._reached.add((id(rule), number))
        self._count += 1
        if self._count > _MOST_STEPS or len(trail) > limits.NESTING.most:
            raise rule.path.error("the rules branch or nest too much", "Bind each variable in fewer rules.")
        path = None
        if rule.path.text and not shared:
            path = XPath(rule.path, "" if not rule.sources else "." if rule.path.text[0] == "/" else "self::node()")
            depth = self._inside(path, depth) if rule.sources else 0
        scope = outer if shared else dict(outer)
        start: Maker | str
        if rule.first:
            start = holder = self._maker(rule.first, rule, scope, depth)
            if LITERAL in start.kinds:
                raise rule.first.names[0].error("a chain cannot start at a literal", "Start at a class or $variable.")
            links = self._links(holder, rule, scope, depth)
        else:
            subject = rule.subjects[number if len(rule.subjects) > 1 else 0]
            start, links = subject.text, self._links(_bound(subject, scope, rule, number), rule, scope, depth)
        written = [rule.path.text, *(code_of(hop.name.text) for hop in rule.hops)]
        step = Step(" ".join("".join(each.split()) for each in written), path, start, links)
        if rule.variable:
            name = rule.variable.text
            if name in trail:
                raise rule.variable.error(f"${name} would be bound within its own match", "Give this one a new name.")
            step.steps = [self._step(*each, scope, (*trail, name), depth) for each in self._below[name]]
        return step

    def _links(self, holder: Maker | _Statement, rule: Rule, scope: _Scope, depth: int) -> tuple[Link, ...]:
        links = []
        for hop in rule.hops:
            if self._is_date(holder, hop, rule):
                assert isinstance(hop.to, Class)
                hop = Hop(hop.name._replace(text="P82"), None, _as_time_primitive(hop.to))
            found = self._property(hop, holder, rule)
            if hop.variable:
                _bind(hop.variable, _Statement(found.code), scope)
            if isinstance(hop.to, Word):
                target, word = _bound(hop.to, scope, rule, 0), hop.to
                if isinstance(target, _Statement):
                    raise word.error(f"${word.text} holds a statement", "A chain can only end at an instance.")
            else:
                target, word = self._maker(hop.to, rule, scope, depth), hop.to.names[0]
            # What is only known to be an E1 may be anything. The engine judges it when it has the record.
            open_ended = isinstance(hop.to, Word) and target.classes == ("E1",) and found.range != LITERAL
            if found.range not in target.kinds and not open_ended:
                wanted = "a literal: E62, E60 or E61" if found.range == LITERAL else self.schema.title(found.range)
                cause = f"{self.schema.title(found.code)} leads to {wanted}, not to {self._titles(target)}"
                raise word.error(cause, self._turned(found, holder, target) or "Choose that class or a subclass.")
            variable = hop.variable.text if hop.variable else ""
            links.append(Link(found, variable, hop.to.text if isinstance(hop.to, Word) else target))
            holder = target
        return tuple(links)

    def _is_date(self, holder: Maker | _Statement, hop: Hop, rule: Rule) -> bool:
        """Today's CRM has no E50 Date: the date is a literal on the time-span."""
        return (
            self.schema.version == CURRENT
            and isinstance(holder, Maker)
            and "E52" in holder.kinds
            and code_of(hop.name.text) in _DATE_PROPERTIES
            and hop is rule.hops[-1]
            and isinstance(hop.to, Class)
            and code_of(hop.to.names[0].text) in _DATE_CLASSES
            and not (hop.variable or hop.to.variable)
            and bool(rule.carries or hop.to.constant or "value" in hop.to.options)
        )

    def _property(self, hop: Hop, holder: Maker | _Statement, rule: Rule) -> Property:
        schema, word = self.schema, hop.name
        found = schema.properties.get(schema.code(word.text))
        if not found:
            raise self._unknown(word, "property", schema.code(word.text) in schema.classes)
        if isinstance(holder, _Statement):
            if found.domain != "PC" + holder.code.removesuffix("i")[1:]:
                cause = f"{schema.title(found.code)} is not a property of {schema.title(holder.code)}"
                raise word.error(cause, "A property variable is followed by that property's own, as P14 by P14.1.")
            if len(rule.hops) > 1:
                raise rule.hops[1].name.error("a property of a property ends at its E55", "Go on in another rule.")
        elif found.domain.startswith("PC") and found.domain not in holder.kinds:
            cure = f"Bind the statement, as in P{found.domain[2:]}{{S}}, and start another rule at $S."
            raise word.error(f"{schema.title(found.code)} is a property of a property", cure)
        elif found.domain not in holder.kinds:
            cause = f"{schema.title(found.code)} starts at {schema.title(found.domain)}, not at {self._titles(holder)}"
            raise word.error(cause, self._turned(found, holder) or "Choose another property or class.")
        return found

    def _maker(self, written: Class, rule: Rule, scope: _Scope, depth: int) -> Maker:
        schema = self.schema
        for name in written.names:
            if schema.code(name.text) not in schema.classes:
                raise self._unknown(name, "class", schema.code(name.text) in schema.properties)
        classes = tuple(schema.code(name.text) for name in written.names)
        last = rule.hops[-1].to if rule.hops else rule.first
        is_last = isinstance(last, Class) and last.names[0][1:] == written.names[0][1:]
        options = dict(written.options)
        split = options.pop("split").text if "split" in options else ""
        paths = {key: XPath(word, text=True) for key, word in options.items()}
        for path in paths.values():
            self._inside(path, depth)
        variable = written.variable.text if written.variable else ""
        maker = Maker(
            classes, schema.kinds(classes), variable, written.constant, rule.carries and is_last, split, paths
        )
        word = written.names[0]
        if split and not is_last:
            raise word.error("only the last class of a chain can be split", "Go on from it in another rule.")
        if LITERAL in maker.kinds:
            if classes[1:] or variable:
                raise word.error("a literal takes no variable and no second class", "Delete it.")
            if not (maker.carries or maker.constant is not None or "value" in paths):
                raise word.error("this literal gets no text", 'End the XML path with *, or add {="text"}.')
        if written.variable:
            _bind(written.variable, maker, scope)
        return maker

    def _inside(self, path: XPath, depth: int) -> int:
        reached = path.depth_from(depth)
        self._stays_inside &= reached is not None
        return reached or 0

    def _check_reached(self, rules: Sequence[Rule]) -> None:
        bound = {rule.variable.text for rule in rules if rule.variable}
        missed = [x for rule in rules for n, x in enumerate(rule.sources) if (id(rule), n) not in self._reached]
        for source in sorted(missed, key=lambda each: each.text in bound)[:1]:
            cure = f"Bind it on the left of a rule, as in /vra/work{{{source.text}}}."
            raise source.error(f"no rule that starts from the document binds ${source.text} to an element", cure)

    def _unknown(self, word: Word, wanted: str, misplaced: bool) -> Exception:
        if misplaced:
            return word.error(f"a {wanted} belongs here, and {word.text} is none", "Classes and properties alternate.")
        cure = Notice("give-crm-extension")
        return word.error(f"CRM {self.schema.version} has no {wanted} {word.text}", cure)

    def _turned(self, found: Property, holder: Maker | _Statement, target: Maker | None = None) -> str:
        """The cure, if the inverse would fit."""
        code = found.code[:-1] if found.code.endswith("i") else found.code + "i"
        inverse = self.schema.properties.get(code)
        fits = inverse and isinstance(holder, Maker) and inverse.domain in holder.kinds
        if inverse and fits and (target is None or inverse.range in target.kinds):
            return f"Its inverse fits: write {code.replace('i', 'B')}."
        return ""

    def _titles(self, maker: Maker) -> str:
        return " and ".join(map(self.schema.title, maker.classes))


def _as_time_primitive(date: Class) -> Class:
    return Class((date.names[0]._replace(text="E61"),), None, date.constant, date.options)


def _bind(variable: Word, value: Maker | _Statement, scope: _Scope) -> None:
    if variable.text in scope:
        raise variable.error(f"${variable.text} is bound already for this match", "Give this one a new name.")
    scope[variable.text] = value


def _bound(variable: Word, scope: _Scope, rule: Rule, number: int) -> Maker | _Statement:
    if variable.text not in scope:
        where = f"the match that ${rule.sources[number].text} comes from" if rule.sources else "any enclosing match"
        cure = f"Known here: {', '.join('$' + name for name in scope)}." if scope else "Start the chain with a class."
        raise variable.error(f"${variable.text} is not bound by {where}", cure)
    return scope[variable.text]
