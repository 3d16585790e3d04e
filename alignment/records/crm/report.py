"""What a conversion did, and what it did not carry over."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from alignment.model.errors import InputError
from alignment.model.notice import Notice
from alignment.records.unresolved import Tally
from alignment.wording import Face, count

COLUMNS = ("finding", "what", "count", "where")


@dataclass
class Report:
    terms_only: bool = False
    files: int = 0
    records: int = 0
    triples: int = 0
    language: str = ""  # of the terms, where the rules imply it
    failures: list[InputError] = field(default_factory=list)  # one for each file that was left out
    left: Counter[str] = field(default_factory=Counter)  # by path, the elements that no rule carried over
    unresolved: Tally = field(default_factory=Tally)  # terms that no vocabulary has
    unmapped: Tally = field(default_factory=Tally)  # terms whose concepts have no accepted link yet
    placeholders: set[str] = field(default_factory=set)  # vocabularies whose placeholder URIs were written
    warnings: list[Notice] = field(default_factory=list)
    _notes: dict[Notice, tuple[int, Notice | str, str]] = field(default_factory=dict)

    def note(self, cases: Notice, example: Notice | str, file: str, rdf: bool = False) -> None:
        """Counts one more of some cases, of which only the first is kept. `rdf`: it only matters to the RDF."""
        if rdf and self.terms_only:
            return
        number, example, file = self._notes.get(
            cases, (0, example[:200] if isinstance(example, str) else example, file)
        )
        self._notes[cases] = number + 1, example, file

    @property
    def notices(self) -> list[Notice]:
        return [
            *self.warnings,
            *(Notice("crm-placeholder-terms", name=name) for name in sorted(self.placeholders)),
            *(
                Notice("crm-cases", cases=cases, number=number, example=example, file=file)
                for cases, (number, example, file) in self._notes.items()
            ),
        ]

    @property
    def summary(self) -> str:
        failed = f"; {count(len(self.failures), 'file')} left out" if self.failures else ""
        return f"{count(self.records, 'record')} from {count(self.files, 'file')}{failed}"

    def left_listed(self) -> list[tuple[str, int]]:
        return sorted(self.left.items(), key=lambda each: (-each[1], each[0]))

    def rows(self, face: Face) -> list[Sequence[object]]:
        """The whole report, under `COLUMNS`."""
        return [
            *(("file left out", x.worded(face), 1, f"{x.file} {x.place}".strip()) for x in self.failures),
            *(("unresolved term", x.text, x.frequency, ", ".join(x.fields)) for x in self.unresolved.listed()),
            *(("term without a link", x.text, x.frequency, ", ".join(x.fields)) for x in self.unmapped.listed()),
            *(("element not carried over", where, number, "") for where, number in self.left_listed()),
            *(("warning", notice.worded(face), "", "") for notice in self.notices),
        ]
