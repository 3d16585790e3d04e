"""Are the suspected parts really parts?

ICCD's published file sorts its specific terms into the collections Parte, Morfologia and Funzione. The guess sees
only labels and notes. The other thesauri have no such answers; their rows show how much is held back for a reviewer.
"""

import tempfile

from alignment.model.concept import LinkKind
from alignment.review.inheritance.coverage import coverage
from alignment.review.open_workspace import OpenWorkspace
from alignment.thesaurus import importing
from benchmarks.gold_review import GOLD, load


def main() -> None:
    published = importing.read(sorted((GOLD / "iccd-ra" / "original").glob("*.rdf")), "published").vocabulary
    members = {each.labels[0].text: set(each.members) for each in published.collections}
    parts, kinds = members["Parte"], members["Morfologia"] | members["Funzione"]
    print("| thesaurus | parent links | suspected parts | listed parts found | listed kinds suspected |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = OpenWorkspace(folder)
        for name in ("iccd-ra", "fish-objects", "pactols", "silknow", "oeai-materials"):
            source, _ = load(workspace, name)
            inheritance = coverage(workspace.review(name)).inheritance
            suspected = {link.child for link in inheritance.suspected(LinkKind.PART)}
            known = [each & source.concepts.keys() for each in (parts, kinds)]
            shares = [f"{len(suspected & each):,} of {len(each):,}" if each else "" for each in known]
            print(f"| {name} | {len(inheritance.unconfirmed()):,} | {len(suspected):,} | {' | '.join(shares)} |")


if __name__ == "__main__":
    main()
