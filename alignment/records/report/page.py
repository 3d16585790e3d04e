"""The report as one HTML page, with no script and nothing from elsewhere."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from importlib import resources

from alignment.exchange.statement import title_of
from alignment.model import aat
from alignment.model.concept import local_name
from alignment.model.relation import Relation
from alignment.records.report.figures import Figures, Lacking, Share
from alignment.records.report.markup import Html, bar, escaped, own, patterns, percent, swatch, table, tag
from alignment.review.findings.checks import TITLES
from alignment.review.standing import State
from alignment.wording import count

_PRINTED, _LISTED = 20, 2000  # rows of a long table: on paper, and on screen
_HIERARCHIES, _FINDINGS = 12, 10
_STATES = {
    State.DECIDED: "A person accepted a link.",
    State.DERIVED: "The link follows from a decision on a broader term or on a group.",
    State.NO_MATCH: "A person found that nothing fits.",
    State.HELD: "The term changed after it was decided. The decision waits for a check.",
    State.DISPUTED: "Reviewers disagree. The disputed link is not exported.",
    State.OPEN: "Not decided yet, or someone is unsure.",
}
_RELATIONS = {
    Relation.EXACT: "the same meaning",
    Relation.CLOSE: "nearly the same",
    Relation.BROAD: "the linked concept is broader",
    Relation.NARROW: "the linked concept is narrower",
    Relation.RELATED: "connected in another way",
}
_WAYS = {"group": "In a group", "bulk": "In bulk", "import": "From a file"}
_ONE_BY_ONE = "One by one"


def render(figures: Figures, languages: Sequence[str] = (), today: date | None = None) -> str:
    page = _Page(figures, languages)
    style = resources.files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    head = (
        f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
    )
    body = tag("main", patterns(), page.header(today or date.today()), list(page.sections()), page.footer())
    parts = tag("head", Html(head), tag("title", page.title), tag("style", Html(style))), tag("body", body)
    return f"<!doctype html>\n{tag('html', *parts, lang='en')}\n"


class _Page:
    def __init__(self, figures: Figures, languages: Sequence[str]) -> None:
        self._figures, self._languages = figures, languages
        self._source, self._target = figures.review.source, figures.review.target
        self._short = "the AAT" if self._target.name == aat.NAME else f"“{title_of(self._target)}”"
        self.title = f"{title_of(self._source)}: links to {self._short}"

    def header(self, today: date) -> Html:
        figures, publisher = self._figures, self._source.settings.publisher
        tiles = [
            _tile(_linked(counted), counted.total(), f"of the {count(counted.total(), noun)} have a link")
            for counted, noun in ((figures.terms, "term"), (figures.objects, "object"))
            if counted
        ]
        tiles.append(
            _tile(figures.terms[State.DECIDED], _linked(figures.terms), "of the linked terms were decided by a person")
        )
        tiles.append(_tile(figures.checked_twice, figures.answered, "of the answered terms were checked twice"))
        return tag(
            "header",
            tag("p", [own(publisher), " · "] * bool(publisher), f"State of the work on {_day(today)}", class_="quiet"),
            tag("h1", own(title_of(self._source)), f": links to {self._short}"),
            tag("p", self._verdict(), class_="verdict"),
            tag("div", tiles, class_="tiles"),
        )

    def sections(self) -> Iterator[Html]:
        for title, content in (
            ("Coverage", self._coverage()),
            ("Relations", self._relations()),
            (f"Hierarchies of {self._short}", self._hierarchies()),
            ("Who decided", self._people()),
            ("Spot checks", self._spot_checks()),
            ("Open findings", self._findings()),
            ("What remains", self._waiting()),
            (f"Terms that {self._short} lacks", self._lacking()),
        ):
            yield tag("section", tag("h2", title), content)

    def footer(self) -> Html:
        releases = [
            f"{title_of(each)}, release {each.release}. " for each in (self._source, self._target) if each.release
        ]
        licence = self._source.settings.licence
        credit = aat.ATTRIBUTION if aat.NAME in (self._source.name, self._target.name) else ""
        return tag("footer", tag("p", releases, f"Licence: {licence}" * bool(licence)), tag("p", credit))

    def _verdict(self) -> str:
        ready = self._figures.readiness
        left = [
            f"{count(number, noun)} {verb}"
            for number, noun, verb in (
                (ready.undecided + ready.unsure, "term", "undecided"),
                (ready.held, "term", "held"),
                (ready.disputed, "term", "disputed"),
                (ready.conflicts, "conflict", "between links"),
            )
            if number
        ]
        return (
            f"The work is not finished: {', '.join(left)}."
            if left
            else "Every term has an answer or a derived link, and nothing is in dispute."
        )

    def _coverage(self) -> list[object]:
        figures = self._figures
        counted = {name: each for name, each in (("Terms", figures.terms), ("Objects", figures.objects)) if each}
        bars = [
            (tag("b", name), bar({state: each[state] for state in State}, each.total(), "bar large"))
            for name, each in counted.items()
        ]
        rows = [
            (
                [swatch(state), state.capitalize()],
                *(cell for each in counted.values() for cell in (each[state], percent(each[state], each.total()))),
                tag("span", meaning, class_="quiet"),
            )
            for state, meaning in _STATES.items()
        ]
        headers = ["State", *(cell for name in counted for cell in (name, "Share")), "Meaning"]
        derived, notes = figures.terms[State.DERIVED], []
        if derived:
            notes.append(
                f"Of the derived terms, {figures.by_group:,} follow from a confirmed group and "
                f"{derived - figures.by_group:,} from the hierarchy. "
            )
        if figures.objects:
            notes.append("An object with several terms counts once for each.")
        return [
            tag("div", bars, class_="bars"),
            table(headers, rows, range(1, len(headers) - 1), "states"),
            _note(notes),
        ]

    def _relations(self) -> object:
        shares = self._figures.relations
        if not any(each.total for each in shares.values()):
            return _note("There is no link yet.")
        named = [
            ([x.value.capitalize(), tag("span", f" {_RELATIONS[x]}", class_="quiet")], shares[x]) for x in Relation
        ]
        return _shares("Links", named)

    def _hierarchies(self) -> object:
        shares = list(self._figures.hierarchies.items())
        if not shares:
            return _note("There is no link yet.")
        named: list[tuple[object, Share]] = [(self._theirs(uri), each) for uri, each in shares[:_HIERARCHIES]]
        if rest := [each for _, each in shares[_HIERARCHIES:]]:
            others = Share(sum(each.decided for each in rest), sum(each.derived for each in rest))
            named.append((count(len(rest), "other hierarchy", "other hierarchies"), others))
        return _shares("Terms with a link into", named)

    def _people(self) -> object:
        figures = self._figures
        if not figures.answered:
            return _note("Nobody has decided anything yet.")
        ways = [way for way in _WAYS if any(each.ways[way] for each in figures.contributions)]
        rows = [
            (
                own(each.creator),
                each.ways.total(),
                each.ways.total() - sum(each.ways[way] for way in ways),
                *(each.ways[way] for way in ways),
                each.second_opinions,
                " to ".join(dict.fromkeys(_day(time.date()) for time in (min(each.times), max(each.times)))),
            )
            for each in figures.contributions
        ]
        headers = ["Reviewer", "Decisions", _ONE_BY_ONE, *map(_WAYS.get, ways), "Confirmed for others", "When"]
        twice = (
            f"Checked twice, by two people: {figures.checked_twice:,} of {count(figures.answered, 'answered term')}."
        )
        pairs = [
            tag(
                "li",
                own(x.one),
                " and ",
                own(x.other),
                f" gave the same answer on {x.same:,} of {count(x.shared, 'term')}.",
            )
            for x in sorted(figures.agreement, key=lambda each: -each.shared)[:_FINDINGS]
        ]
        return [table(headers, rows, range(1, len(headers) - 1)), tag("p", twice), tag("ul", pairs) if pairs else ""]

    def _spot_checks(self) -> object:
        checks, bands = self._figures.spot_checks, [each for each in self._figures.uptake if each.answers]
        rows = [
            (
                _day(each.check.time.date()),
                own(each.check.scope[:1].upper() + each.check.scope[1:]),
                each.check.population,
                f"{each.right:,} of {each.judged:,}" + f", {each.waiting:,} to check" * bool(each.waiting),
                "{:.0%} to {:.0%}".format(*each.interval) if each.judged else "",
            )
            for each in checks
        ]
        sampled = [
            tag(
                "p", "A reviewer judged links drawn at random. The range is a 95% confidence interval for all of them."
            ),
            table(["Drawn on", "From", "Links", "Found right", "Right, of all"], rows, (2, 3, 4)),
        ]
        taken = [
            (
                f"{x.low:.0%} to {x.high:.0%}",
                x.answers,
                percent(x.taken, x.answers),
                bar({"taken": x.taken, "not taken": x.answers - x.taken}, x.answers),
            )
            for x in bands
        ]
        uptake = [
            tag(
                "p", "Where reviewers answered one term at a time, they took the program's first candidate this often:"
            ),
            table(["Confidence of the candidate", "Answers", "Taken", ""], taken, (1, 2), "shares"),
        ]
        return [sampled if checks else _note("No spot check has been made."), uptake if bands else ""]

    def _findings(self) -> object:
        found = self._figures.findings
        if not found:
            return _note("The automatic checks find nothing that contradicts or strays.")
        kinds = Counter(TITLES[each.kind] for each in found)
        rows = [(self._ours(each.source), TITLES[each.kind], own(each.reason)) for each in found]
        said = "; ".join(f"{title}: {number:,}" for title, number in kinds.items())
        return [
            tag("p", f"The automatic checks have {count(len(found), 'open finding')}, the most serious first. {said}."),
            _long(["Term", "Kind", "Why"], rows, printed=_FINDINGS),
        ]

    def _waiting(self) -> object:
        waiting, counts = self._figures.waiting, self._source.counts
        if not waiting:
            return _note("No term is waiting for a decision.")
        said = f"Waiting for a person: {count(len(waiting), 'term')}."
        if not self._figures.objects:
            return [tag("p", said), _long(["Term", "State"], [(self._ours(x.uri, True), x.stage) for x in waiting])]
        objects = [counts.get(each.uri, 0) for each in waiting]
        if waiting[_PRINTED:]:
            share = percent(sum(objects[:_PRINTED]), sum(objects))
            said += f" The {_PRINTED} commonest account for {share} of the {count(sum(objects), 'object')} that wait."
        rows = [
            (
                self._ours(each.uri, True),
                each.stage,
                number,
                bar({"objects": number}, objects[0] or 1) if at < _PRINTED else "",
            )
            for at, (each, number) in enumerate(zip(waiting, objects, strict=True))
        ]
        return [tag("p", said), _long(["Term", "State", "Objects", ""], rows, (2,))]

    def _lacking(self) -> object:
        lacking, counted = self._figures.lacking, bool(self._figures.objects)
        if not lacking:
            return _note(
                "Reviewers have found an equivalent for every term that they decided."
                if self._figures.answered
                else "None is known yet."
            )
        rows = [
            (
                self._ours(each.uri, True),
                *[self._source.counts.get(each.uri, 0)] * counted,
                "no match" if each.no_match else "no equivalent",
                self._nearest(each),
            )
            for each in lacking
        ]
        offer = " They are possible contributions to Getty." if self._target.name == aat.NAME else ""
        said = f"For {count(len(lacking), 'term')}, a reviewer found no exact or close match.{offer}"
        headers = ["Term", *["Objects"] * counted, "Answer", "Nearest broader concept"]
        return [tag("p", said), _long(headers, rows, [1] * counted, listed=len(rows))]

    def _nearest(self, lacking: Lacking) -> object:
        if not lacking.broader:
            return tag("span", "none recorded", class_="quiet")
        concepts = [
            tag("div", self._theirs(uri), " ", tag("span", local_name(uri), class_="quiet")) for uri in lacking.broader
        ]
        through = tag("div", "through ", self._ours(lacking.through), class_="quiet")
        return concepts if lacking.through == lacking.uri else [concepts, through]

    def _ours(self, uri: str, with_parent: bool = False) -> Html:
        parents = self._source.parents(uri)[:1] if with_parent else ()
        above = [tag("span", " under ", self._ours(each.uri), class_="quiet") for each in parents]
        return escaped([own(self._source.label(uri, self._languages)), above])

    def _theirs(self, uri: str) -> Html:
        return own(self._target.label(uri, (*self._languages, "en")).removesuffix(" (hierarchy name)"))


def _linked(counted: Counter[State]) -> int:
    return counted[State.DECIDED] + counted[State.DERIVED]


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _tile(part: int, whole: int, words: str) -> Html:
    return tag("div", tag("b", percent(part, whole) if whole else "–"), words)


def _note(words: object) -> Html:
    return tag("p", words, class_="quiet") if words else Html()


def _shares(header: str, named: Sequence[tuple[object, Share]]) -> Html:
    most = max(share.total for _, share in named)
    rows = [
        (name, x.decided, x.derived, bar({State.DECIDED: x.decided, State.DERIVED: x.derived}, most))
        for name, x in named
    ]
    headers = [header, [swatch(State.DECIDED), "Decided"], [swatch(State.DERIVED), "Derived"], ""]
    return table(headers, rows, (1, 2), "shares")


def _long(
    headers: Sequence[str],
    rows: Sequence[Sequence[object]],
    numbers: Sequence[int] = (),
    printed: int = _PRINTED,
    listed: int = _LISTED,
) -> object:
    """The first rows, and the rest folded away: they are printed only if the reader unfolds them."""
    if not rows[printed:]:
        return table(headers, rows, numbers)
    more = _note(f"And {len(rows) - listed:,} more." * (len(rows) > listed))
    rest = tag("summary", f"{len(rows) - printed:,} more"), table(headers, rows[printed:listed], numbers), more
    return [table(headers, rows[:printed], numbers), tag("details", *rest)]
