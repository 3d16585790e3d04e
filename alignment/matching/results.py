"""The candidates of the last run, kept in the workspace so that a copied folder opens ready for review."""

import contextlib
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import orjson

from alignment.matching.options import MatchOptions
from alignment.model.candidate import Candidate, Evidence
from alignment.model.errors import DamagedError, StorageError
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.storage import files

FORMAT, VERSION = "alignment candidates", 2


@dataclass(frozen=True, slots=True)
class Run:
    """How a set of candidates came about."""

    source_release: str = ""
    target_release: str = ""
    options: MatchOptions = field(default_factory=MatchOptions)
    notices: tuple[Notice, ...] = ()  # for the user, such as that the run had no embeddings
    matched: int = 0  # concepts ranked in this run; the others kept their candidates
    setup: str = ""  # a digest of all that the candidates depend on besides the source


class Results:
    """Candidates by source URI. A line is parsed when it is asked for."""

    def __init__(self, run: Run | None = None, lines: Mapping[str, bytes] | None = None) -> None:
        self.run = run or Run()
        self.lines = lines or {}

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[str]:
        return iter(self.lines)

    @property
    def unfinished(self) -> bool:
        """Whether only the first terms of a long list have their candidates."""
        return bool(self.lines) and not self.run.source_release

    def candidates(self, uri: str) -> list[Candidate]:
        if uri not in self.lines:
            return []
        return [
            Candidate(target, Relation(relation), confidence, tuple(map(Evidence._make, evidence)))
            for target, relation, confidence, evidence in orjson.loads(self.lines[uri])[4]
        ]

    def best(self, uri: str) -> tuple[str, Relation, float] | None:
        """Target, relation and confidence of the first candidate: quick enough to sort a whole queue by."""
        best = self._head(uri)[2]
        return (best[0], Relation(best[1]), best[2]) if best else None

    def digest(self, uri: str) -> str:
        """A digest of the concept as it was when it was matched."""
        return str(self._head(uri)[1])

    def hints(self, uri: str) -> dict[int, float]:
        """What the first pass made of the concept, so that a rerun can rank its neighbours without it."""
        return dict(self._head(uri)[3])

    def _head(self, uri: str) -> list:
        if uri not in self.lines:
            return [uri, "", None, []]
        return orjson.loads(self.lines[uri].partition(b",\t")[0] + b"]")


def line(
    uri: str, candidates: Sequence[Candidate], digest: str = "", hints: Mapping[int, float] | None = None
) -> bytes:
    """A JSON array whose head ends at a tab, which JSON allows between values and never leaves inside one."""
    rows = [(each.target, each.relation, round(each.confidence, 4), each.evidence) for each in candidates]
    head = orjson.dumps([uri, digest, rows[0][:3] if rows else None, list((hints or {}).items())])
    return head[:-1] + b",\t" + orjson.dumps(rows, default=tuple) + b"]"


class ResultsFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp: object = None
        self._results = Results()
        self._lock = threading.Lock()

    def read(self) -> Results:
        """The stored results. A missing or damaged file reads as none, since matching again restores it."""
        with self._lock:
            stamp = files.stamp(self.path)
            if stamp != self._stamp:
                self._stamp, self._results = stamp, self._parse() if stamp else Results()
            return self._results

    def write(self, results: Results) -> None:
        if self.path.exists():  # what a newer release wrote is refused, not overwritten
            with contextlib.suppress(DamagedError):
                files.read_lines(self.path, FORMAT, VERSION, "")
        run = {**asdict(results.run), "notices": [each.as_json() for each in results.run.notices]}
        header = {"run": run, "count": len(results)}
        files.write_lines(self.path, FORMAT, VERSION, header, results.lines.values())

    def _parse(self) -> Results:
        try:
            header, lines = files.read_lines(self.path, FORMAT, VERSION, "Run the matching again.")
            by_uri = {orjson.loads(each.partition(b",\t")[0] + b"]")[0]: each for each in lines if each[-2:] == b"]]"}
            if len(by_uri) != header["count"]:
                raise ValueError("lines are missing")
            return Results(_run(header["run"]), by_uri)
        except (DamagedError, ValueError, KeyError, TypeError):
            return Results(Run(notices=(Notice("candidates-damaged", path=str(self.path)),)))
        except StorageError as error:
            return Results(Run(notices=(error.notice,)))


def _run(stored: Mapping[str, Any]) -> Run:
    """Version 1 kept the words of notices, and more keys."""
    notices = tuple(
        Notice.text(each) if isinstance(each, str) else Notice.from_json(each) for each in stored["notices"]
    )
    options = MatchOptions(**_with_tuples(stored["options"]))
    return Run(stored["source_release"], stored["target_release"], options, notices, stored["matched"], stored["setup"])


def _with_tuples(stored: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in stored.items()}
