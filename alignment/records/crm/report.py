"""What a conversion did, and what it did not carry over."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from alignment.model.errors import InputError
from alignment.records.unresolved import Tally
from alignment.thesaurus.tables import writing
from alignment.wording import count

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
    warnings: list[str] = field(default_factory=list)
    _notes: dict[str, tuple[int, str, str]] = field(default_factory=dict)

    def note(self, cases: str, example: str, file: str, rdf: bool = False) -> None:
        """Counts one more of some cases, of which only the first is kept. `rdf`: it only matters to the RDF."""
        if rdf and self.terms_only:
            return
        number, example, file = self._notes.get(cases, (0, example, file))
        self._notes[cases] = number + 1, example, file

    @property
    def notices(self) -> list[str]:
        return self.warnings + [
            f"{cases[0].upper()}{cases[1:]}: {number:,}, such as “{example[:200]}” in {file}."
            for cases, (number, example, file) in self._notes.items()
        ]

    @property
    def summary(self) -> str:
        failed = f"; {count(len(self.failures), 'file')} left out" if self.failures else ""
        return f"{count(self.records, 'record')} from {count(self.files, 'file')}{failed}"

    def left_listed(self) -> list[tuple[str, int]]:
        return sorted(self.left.items(), key=lambda each: (-each[1], each[0]))

    def save(self, path: Path, folder: Path | None = None) -> None:
        """The whole report as a table. Files in `folder` are named without it."""
        rows: list[Sequence[object]] = [
            COLUMNS,
            *(("file left out", f"{x.cause}. {x.cure}", 1, f"{x.file} {x.place}".strip()) for x in self.failures),
            *(("unresolved term", x.text, x.frequency, ", ".join(x.fields)) for x in self.unresolved.listed()),
            *(("term without a link", x.text, x.frequency, ", ".join(x.fields)) for x in self.unmapped.listed()),
            *(("element not carried over", where, number, "") for where, number in self.left_listed()),
            *(("warning", notice, "", "") for notice in self.notices),
        ]
        if folder:
            rows = [[str(cell).replace(f"{folder}{os.sep}", "") for cell in row] for row in rows]
        if path.suffix.lower() == ".xlsx":
            writing.write_xlsx(path, {"Report": rows})
        else:
            writing.write_csv(path, rows, "," if path.suffix.lower() == ".csv" else "\t")
