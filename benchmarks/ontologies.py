"""Time and memory of converting the real ontologies and a generated one of 100,000 terms, and of an archive."""

import random
import tempfile
from pathlib import Path

from benchmarks.importing import DATA, measure, word

CLASSES = INDIVIDUALS = 50_000
REAL = DATA / "ontologies"


def generate(path: Path) -> None:
    """Labels in two languages, a comment and a parent for each class, with a restriction on every fifth.

    Each individual has a class, a label, a whole that it is part of, and one other relation.
    """
    chance = random.Random(1)
    lines = [
        "@prefix : <http://example.org/large#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .",
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        ":partOf a owl:ObjectProperty, owl:TransitiveProperty . :knows a owl:ObjectProperty .",
    ]
    for number in range(CLASSES):
        comment = " ".join(word(chance) for _ in range(10))
        parents = f":C{number // 8}" if number else "owl:Thing"
        if number % 5 == 4:
            parents += (
                f", [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :C{chance.randrange(number)} ]"
            )
        lines.append(
            f':C{number} a owl:Class ; rdfs:label "{word(chance)} {word(chance)}"@en, "{word(chance)}"@it ; '
            f'rdfs:comment "{comment}"@en ; rdfs:subClassOf {parents} .'
        )
    for number in range(INDIVIDUALS):
        lines.append(
            f':i{number} a owl:NamedIndividual, :C{chance.randrange(CLASSES)} ; rdfs:label "{word(chance)}"@en ; '
            f":partOf :i{number // 6} ; :knows :i{chance.randrange(INDIVIDUALS)} ."
        )
    path.write_text("\n".join(lines), encoding="utf-8")


def main() -> None:
    print("| command | seconds | CPU seconds | peak MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number, path in enumerate(sorted([*REAL.glob("*.rdf*"), *REAL.glob("itdt.ttl")])):
            measure(f"import {path.name}", folder, "import", path, "--name", f"real{number}")
        if (REAL / "dt.ttl").is_file():
            for out in ("dt.json", "dt.html"):
                files = REAL / "dt.ttl", REAL / "itdt.ttl"
                measure(f"archive as {out}", folder, "archive", *files, "--join-namespaces", "--out", folder / out)
        generate(large := folder / "large.ttl")
        measure(f"import {CLASSES + INDIVIDUALS:,} classes and individuals", folder, "import", large, "--name", "large")
        measure("ask them", folder, "ontology", "ask", "large", "C1", "--in", "i1")
        measure("convert them again", folder, "ontology", "convert", "large", "--property", "partOf=related")


if __name__ == "__main__":
    main()
